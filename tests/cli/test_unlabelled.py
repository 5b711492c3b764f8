import pytest

from sample import CONTENT, document

BARE = r"\begin{lemma} $n + n = 2n$. \end{lemma}"


@pytest.fixture
def bare(sample):
    sample.replace("main.tex", "% more", BARE)
    return sample


def test_it_is_reported_but_is_no_span(bare):
    [found] = bare.found("unlabelled")
    assert (found["subject"], found["severity"]) == ("Lemma 4", "info")
    assert bare.check()["summary"]["paper_objects"] == 3


@pytest.mark.parametrize(
    "text",
    [
        r"\begin{remark} Aside. \end{remark}",
        r"\begin{theorem}[Theorem~\ref{thm:grows}, restated] Again. \end{theorem}",
    ],
)
def test_a_remark_or_a_restatement_needs_no_label(sample, text):
    sample.replace("main.tex", "% more", text)
    assert not sample.found("unlabelled")


def test_coverage_counts_it_and_the_json_keeps_its_meaning(bare):
    assert "Coverage: 75.0%" in bare.run("stats").out
    stats = bare.json("stats", "--json")
    assert stats["coverage"]["coverage_pct"] == 100
    assert stats["unlabelled"] == {
        "statements": 1,
        "by_kind": {"lemma": 1},
        "coverage_pct_with_them": 75,
    }


def test_it_gets_suggestions(bare):
    bare.replace("Sq/Basic.lean", "-- more", "theorem add_self (n) : n + n = 2 * n := by omega")
    [found] = bare.json("suggest", "--format", "json")["suggestions"]
    assert (found["paper"], found["labelled"]) == ("Lemma 4", False)
    assert found["candidates"][0]["lean"] == "Sq.add_self"


@pytest.mark.parametrize("heading", ["Lemma 4", "lemma~4", "Lem. 4", "Lem.4", "4"])
def test_linking_writes_a_label(bare, heading):
    said = bare.run("link", heading, "Sq.mul_self_le").out
    assert r"Wrote \label{lem:mul-self-le} for Lemma 4 at main.tex:" in said
    assert r"\begin{lemma}\label{lem:mul-self-le} $n" in bare.read("main.tex")
    assert bare.check()["summary"]["coherent"] == 4
    assert "lem:mul-self-le" not in [d["subject"] for d in bare.check()["diagnostics"]]


@pytest.mark.parametrize("heading", ["Theorem 4", "Lemma 5", "Lem", "lem:4", "Lemma 4 #2"])
def test_another_heading_is_refused_and_nothing_is_written(bare, heading):
    before = bare.read("main.tex")
    assert bare.run("link", heading, "Sq.mul_self_le").status == 2
    assert bare.read("main.tex") == before


@pytest.mark.parametrize(
    ("model", "written"),
    [
        (r"\label{l.two_words}", r"\label{t.pigeonhole_principle}"),
        (r" \label{Lemma:twoWords}", r" \label{Theorem:pigeonholePrinciple}"),
        ("\n  \\label{lem-two-words}", "\n  \\label{thm-pigeonhole-principle}"),
        (r"\label{plain}", r"\label{pigeonhole-principle}"),
        (r"\label{thm:pigeonhole-principle}", r"\label{thm:pigeonhole-principle-2}"),
    ],
)
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_the_label_is_in_the_papers_style(empty, model, written, newline):
    opening = r"\begin{theorem}[The pigeonhole principle, $n > 1$]"
    body = f"\\begin{{lemma}}{model}\nA.\n\\end{{lemma}}\n{opening}\nB.\n\\end{{theorem}}"
    empty.write({"a.tex": document(body).replace("\n", newline), "A.lean": "axiom b : True"})
    assert empty.run("link", "Theorem 2", "b").status == 0
    wanted = document(body.replace(opening, opening + written))
    assert empty.read("a.tex") == wanted.replace("\n", newline)


def test_statements_with_one_heading_are_told_apart(empty):
    body = "\\newtheorem*{main}{Main Theorem}\n" + "\\begin{main} So. \\end{main}\n" * 2
    empty.write({"a.tex": document(body), "b.tex": document(body), "A.lean": "axiom b : True"})
    assert "a:Main Theorem #2" in empty.run("link", "Main Theorem", "b").err
    assert empty.run("link", "b:Main Theorem #2", "b").status == 0
    assert "{main} So. \\end{main}\n\\begin{main}\\label{thm:b}" in empty.read("b.tex")


def test_a_statement_that_a_macro_opens_is_left_to_the_author(sample):
    macro = r"\newcommand{\fact}[1]{\begin{lemma}#1\end{lemma}} \fact{So.}"
    sample.replace("main.tex", "% more", macro)
    assert "by hand" in sample.run("link", "Lemma 4", "Sq.mul_self_le").err
    assert macro in sample.read("main.tex")


def test_its_tag_is_kept_when_it_is_linked(blueprint):
    blueprint.replace(CONTENT, "% more", BARE.replace("$n", r"\lean{Sq.square} $n"))
    assert blueprint.run("link", "Lemma 4", "Sq.mul_self_le").status == 0
    assert blueprint.check()["spans"][-1]["lean"] == ["Sq.square", "Sq.mul_self_le"]


def test_a_printed_number_works_wherever_a_label_does(sample):
    sample.replace("span.yaml", "thm:grows", "Theorem 3")
    assert sample.run("accept", "Thm 3").status == 0
    assert sample.run("suggest", "Definition 1").status == 0
    assert sample.check()["spans"][-1]["paper"] == ["thm:grows"]
    assert "thm:grows" not in [d["subject"] for d in sample.check()["diagnostics"]]
