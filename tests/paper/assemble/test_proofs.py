import pytest

from paper.papers import read, stated

BOTH = stated("first", "theorem") + stated("second")


def proved(body: str, preamble: str = r"\newtheorem{theorem}{Theorem}") -> list[str]:
    return [item.label for item in read(body, preamble).objects for _ in item.proofs]


@pytest.mark.parametrize(
    ("opening", "expected"),
    [
        ("", ["second"]),
        ("[Sketch]", ["second"]),
        (r"[Proof of Theorem~\ref{first}]", ["first"]),
        (r"[Proof of \cref{first} using \cref{second}]", ["first"]),
        (r"[Proof, using \cref{first}]", ["second"]),
        ("[Proof of Theorem 1]", ["first"]),
        (r"[Proof of \ref{elsewhere}]", []),
        (r"\proves{first}", ["first"]),
    ],
)
def test_what_a_proof_proves(opening: str, expected: list[str]) -> None:
    assert proved(f"{BOTH}\\begin{{proof}}{opening} So.\\end{{proof}}") == expected


def test_a_proof_passes_over_a_remark_but_not_an_unlabelled_result() -> None:
    proof = r"\begin{proof}\end{proof}"
    assert proved(stated("a") + stated("b", "remark") + proof) == ["a"]
    assert proved(stated("a") + r"\begin{lemma}\end{lemma}" + proof) == []


@pytest.mark.parametrize(
    "definition",
    [r"{\begin{proof}[Proof of \ref{#1}]}{\end{proof}}", r"{\emph{Proof of \ref{#1}.}}{\qed}"],
)
def test_the_papers_own_proof_environment(definition: str) -> None:
    body = BOTH + r"\begin{later}{first} So. \end{later}"
    assert proved(body, r"\newenvironment{later}[1]" + definition) == ["first"]


def test_citations_leave_out_the_title() -> None:
    body = BOTH + r"\begin{proof}[Of \ref{first}]\uses{x}\leanok By \ref{second}.\end{proof}"
    [proof] = read(body).objects[0].proofs
    assert [found.text for found in proof.citations] == ["x", "second"]
    assert proof.leanok is not None


def test_what_stands_in_a_proof_supports_its_result() -> None:
    inner = stated("inner", "claim") + r"\begin{proof}\end{proof} So. \label{lem:prose}"
    paper = read(stated("outer") + f"\\begin{{proof}}{inner}\\end{{proof}}")
    found = [(item.label, item.supports, len(item.proofs)) for item in paper.objects]
    assert found == [("outer", None, 1), ("inner", "outer", 1), ("lem:prose", "outer", 0)]


def test_a_proof_inside_its_theorem_is_no_part_of_the_statement() -> None:
    [item] = read(r"\begin{lemma}\label{a} A. \begin{proof} B. \end{proof}\end{lemma}").objects
    assert (item.statement, len(item.proofs)) == ("A.", 1)
