import pytest

from paper.papers import labels, numbers, read, stated

YES, NO = stated("yes"), stated("no")


@pytest.mark.parametrize(
    "body",
    [
        rf"\iffalse $a \iff b$ \ifx ab \else \fi {NO}\else {YES}\fi",
        rf"\iftrue {YES}\else {NO}\fi",
        f"\\if0\n{NO}\\fi {YES}",
        rf"\newif\iflong \iflong {NO}\fi \longtrue \iflong {YES}\fi",
        rf"\newif\iflong \unless\iflong {YES}\else {NO}\fi",
        rf"\def\full{{1}}\ifnum\full=1 {YES}\else {NO}\fi",
        rf"\def\full{{}}\ifdefined\full {YES}\else {NO}\fi",
        rf"\def\full{{}}\ifx\full\undefined {NO}\else {YES}\fi",
        rf"\newtoggle{{t}}\iftoggle{{t}}{{{NO}}}{{{YES}}}",
        rf"\newboolean{{b}}\setboolean{{b}}{{true}}\ifthenelse{{\boolean{{b}}}}{{{YES}}}{{{NO}}}",
        rf"\newcommand{{\hide}}{{\iffalse}}\hide {NO}\fi {YES}",
        rf"\IfFileExists{{main.tex}}{{{YES}}}{{{NO}}}",
    ],
)
def test_only_the_branch_taken_is_read(body: str) -> None:
    paper = read(body)
    assert (labels(paper), numbers(paper)) == (["yes"], ["1"])


@pytest.mark.parametrize(
    "body",
    [
        rf"\ifplastex {YES}\else {YES}\fi",
        rf"\ifdefined\short {YES}\fi \ifdefined\long {YES}\fi",
        rf"\@ifundefined{{short}}{{{YES}}}{{{YES}}}",
    ],
)
def test_undecided_branches_define_no_label_twice(body: str) -> None:
    paper = read(body)
    assert (labels(paper), len(paper.labels["yes"])) == (["yes"], 1)


def test_a_number_that_depends_on_an_undecided_branch_is_left_out() -> None:
    assert numbers(read(rf"\ifpdf {NO}\fi {YES}")) == ["1", None]
    assert numbers(read(rf"\ifpdf {NO}\else {NO}\fi {YES}")) == ["1", "2"]


def test_a_branch_not_taken_is_no_part_of_a_statement() -> None:
    paper = read(r"\begin{lemma}\label{a}One \iffalse two\else three\fi.\end{lemma}")
    assert paper.objects[0].statement.split() == ["One", "three."]
