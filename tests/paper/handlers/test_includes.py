import pytest

from paper.papers import DECLARATIONS, document, labels, read, read_files, stated


@pytest.mark.parametrize(
    "command",
    [
        r"\input{parts/a}",
        r"\input{./parts/a.tex}",
        "\\input parts/a\n",
        r"\include{parts/a}",
        r"\import{parts/}{a}",
        r"\subimport{parts}{a.tex}",
        r"\subfile{parts/a}",
        r"\def\folder{parts}\input{\folder/a}",
        r"\newcommand{\chap}[1]{\input{parts/#1}}\chap{a}",
        r"\def\input@path{{parts/}}\input{a}",
        r"\InputIfFileExists{parts/a}{}{}",
    ],
)
def test_ways_to_include_a_file(command: str) -> None:
    part = stated("a") + "\\endinput\n" + stated("unread")
    paper = read_files(
        {"paper/main.tex": document(command + stated("b")), "paper/parts/a.tex": part}
    )
    assert (labels(paper), paper.problems) == (["a", "b"], ())
    assert paper.files == ("paper/main.tex", "paper/parts/a.tex")


def test_imports_nest_and_a_subfile_ends_only_itself() -> None:
    files = {
        "main.tex": document(r"\subimport{x/}{one}\subfile{child}" + stated("c")),
        "x/one.tex": r"\subimport{y/}{two}",
        "x/y/two.tex": r"\input{three}",
        "x/y/three.tex": stated("a"),
        "three.tex": stated("wrong"),
        "child.tex": document(stated("b"), r"\setcounter{theorem}{9}", "[main]{subfiles}"),
    }
    found = [(item.label, item.number) for item in read_files(files).objects]
    assert found == [("a", "1"), ("b", "2"), ("c", "3")]


def test_a_statement_runs_through_an_input() -> None:
    body = r"\begin{lemma}\label{a}One \input{rest} three.\end{lemma}"
    paper = read_files({"main.tex": document(body), "rest.tex": "two"})
    assert paper.objects[0].statement == "One two three."


def test_a_missing_file_and_a_loop_are_problems() -> None:
    paper = read_files({"main.tex": document(r"\input{gone}\input{a}"), "a.tex": r"\input{a}"})
    assert [(problem.argument.text, problem.cause) for problem in paper.problems] == [
        ("gone", "There is no file gone"),
        ("a", "a.tex includes itself"),
    ]


@pytest.mark.parametrize(
    "body",
    [
        r"\IfFileExists{gone}{\input{gone}}{}",
        r"\InputIfFileExists{gone}{}{}",
        r"\ifdefined\extra \input{gone}\fi",
        r"\input{\somewhere/gone}",
        r"\input{\jobname.bbl}",
        r"\input{glyphtounicode}",
        r"\input{../.lake/build/blueprint/library/Demo}\inputleanmodule{Demo}",
    ],
)
def test_inputs_that_need_not_be_there(body: str) -> None:
    assert read(body, r"\input{also-gone}").problems == ()


def test_a_later_root_adds_only_what_is_new() -> None:
    files = {
        "web.tex": document(r"\input{content}" + stated("both")),
        "print.tex": document(
            r"\input{content}\input{extra}" + stated("both"), DECLARATIONS + r"\def\own{x}"
        ),
        "content.tex": stated("a"),
        "extra.tex": stated("b"),
    }
    paper = read_files(files, "web.tex", "print.tex")
    assert labels(paper) == ["a", "both", "b"]
    assert {len(places) for places in paper.labels.values()} == {1}
    assert (paper.objects[-1].number, paper.macros["own"].body) == (None, "x")


def test_rank_is_reading_order() -> None:
    body = stated("a") + r"\input{part}" + stated("c")
    paper = read_files({"main.tex": document(body), "part.tex": " " * 999 + stated("b")})
    ranked = sorted(paper.objects, key=lambda item: paper.rank(item.location), reverse=True)
    assert [item.label for item in ranked] == ["c", "b", "a"]
