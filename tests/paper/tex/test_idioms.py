"""Ways of writing that papers have picked up from classes and from each other."""

import pytest

from paper.papers import DECLARATIONS, labels, read, read_files, stated

PROOF = r"\begin{proof}So.\end{proof}"


@pytest.mark.parametrize(
    ("preamble", "later"),
    [
        ("", r"\main*" + PROOF),
        (r"\newtheorem*{again}{Theorem \ref{a}}", r"\begin{again}A\end{again}" + PROOF),
        ("", r"\begin{theorem}[Theorem~\ref{a}, restated]A\end{theorem}" + PROOF),
        (r"\newproof{pot}{Proof of Theorem \ref{a}}", r"\begin{pot}So.\end{pot}"),
        (
            r"\newenvironment{of}[1]{\def\proofname{Proof of \ref{#1}}\proof}{\endproof}",
            r"\begin{of}{a}So.\end{of}",
        ),
    ],
)
def test_a_late_proof_goes_to_the_theorem_that_is_named_again(preamble: str, later: str) -> None:
    first = r"\begin{restatable}{theorem}{main}\label{a}A\end{restatable}"
    paper = read(first + stated("b") + later, DECLARATIONS + preamble)
    assert [len(item.proofs) for item in paper.objects] == [1, 0]


def test_a_proof_whose_handmade_heading_has_an_accent() -> None:
    preamble = r"\newenvironment{dem}{{\it D\'emonstration.}}{}"
    assert read(stated("a") + r"\begin{dem}So.\end{dem}", preamble).objects[0].proofs


@pytest.mark.parametrize(
    ("inside", "expected"),
    [
        (r"\begin{itemize}\item A\label{lem:a}\end{itemize}", ["lem:a"]),
        (r"\begin{equation*}x\label{lem:a}\end{equation*}", ["lem:a"]),
        (r"\begin{equation}x\label{lem:a}\end{equation}", []),
        (r"\begin{itemize}\item A\label{it:a}\end{itemize}", []),
    ],
)
def test_a_label_where_only_the_theorem_has_a_number(inside: str, expected: list[str]) -> None:
    assert labels(read(rf"\begin{{lemma}}{inside}\end{{lemma}}")) == expected


@pytest.mark.parametrize("header", ["<2->[Name]", "[Name]<+->"])
def test_beamer_overlays(header: str) -> None:
    [item] = read(rf"\begin{{lemma}}{header}\label<2>{{a}} A\end{{lemma}}", "", "{beamer}").objects
    assert (item.label, item.title, item.statement) == ("a", "Name", "A")


@pytest.mark.parametrize(
    "opening",
    [
        r"\ifx\relax#1\relax\begin{lemma}\else\begin{lemma}[#1]\fi",
        r"\ifthenelse{\isempty{#1}}{\begin{lemma}}{\begin{lemma}[#1]}",
    ],
)
def test_a_wrapper_that_tests_for_a_title(opening: str) -> None:
    preamble = DECLARATIONS + rf"\newenvironment{{lem}}[1][]{{{opening}}}{{\end{{lemma}}}}"
    paper = read(r"\begin{lem}[Name]\label{a}A\end{lem}\begin{lem}\label{b}B\end{lem}", preamble)
    found = [(item.number, item.title, item.statement) for item in paper.objects]
    assert found == [("1", "Name", "A"), ("2", None, "B")]


def test_a_label_in_a_footnote_leaves_the_statement_as_it_was() -> None:
    paper = read(r"\begin{lemma}\label{a}A\footnote{B\label{f}}.\end{lemma}")
    assert paper.objects[0].statement == r"A\footnote{B}."


@pytest.mark.parametrize(
    "declaration",
    [r"\newdefinition{r}{Remark}", r"\newtheorem{r}{\iflanguage{french}{Remarque}{Remark}}"],
)
def test_printed_names(declaration: str) -> None:
    [item] = read(stated("a", "r"), declaration).objects
    assert (item.name, item.number) == ("Remark", "1")


def test_what_a_subfile_has_only_when_it_is_set_alone() -> None:
    part = stated("a") + r"\ifSubfilesClassLoaded{\input{absent}\label{a}}{}"
    paper = read_files({"main.tex": r"\subfile{part}", "part.tex": part})
    assert (paper.problems, len(paper.labels["a"])) == ((), 1)


def test_a_heading_keeps_the_label_at_the_top_of_the_next_file() -> None:
    paper = read_files({"main.tex": r"\section{A}\input{part}", "part.tex": r"\label{def:a} B"})
    assert (labels(paper), paper.numbers) == ([], {"def:a": "1"})
