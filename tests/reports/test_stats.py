from collections import Counter

from span_lsp.alignment.graph.coverage import Coverage


def unfinished(sample):
    sample.replace("main.tex", r"\begin{definition}[", "\\section{Set-up}\\begin{definition}[")
    sample.replace("main.tex", r"\begin{lemma}", "\\section{On $\\alpha$}\\begin{lemma}")
    sample.replace("main.tex", "% more", r"\begin{lemma}\label{lem:new} New. \end{lemma}")
    sample.replace("Sq/Basic.lean", "Nat.mul_le_mul h h", "sorry")
    sample.replace(
        "Sq/Basic.lean", "-- more", "structure S where\n  x : Nat\ninstance : Inhabited S := ⟨⟨0⟩⟩"
    )
    sample.replace("span.yaml", "Sq.le_square", "Sq.gone")
    return sample


def test_coverage_by_kind_section_and_state(sample):
    stats = unfinished(sample).json("stats", "--json")
    coverage = stats["coverage"]
    assert stats["alignment"]["coverage_pct"] == coverage["coverage_pct"] == 50.0
    assert coverage["by_state"] == {"defined": 1, "sorry": 1, "incoherent": 1, "paper_half": 1}
    assert coverage["by_kind"]["lemma"]["by_state"] == {"sorry": 1, "paper_half": 1}
    sections = [(s["section"], s["covered"], s["objects"]) for s in coverage["by_section"]]
    assert sections == [("Set-up", 1, 1), ("On $\\alpha$", 1, 3)]
    assert stats["alignment"]["fully_formalized_matches"] == 1
    assert (stats["lean"]["nodes"], stats["lean"]["proof_formalized"]) == (5, "1/3")


def test_the_table(sample):
    outcome = unfinished(sample).run("stats")
    rows = [" ".join(line.split()) for line in outcome.out.splitlines()]
    assert outcome.status == 0
    assert rows[0] == "Kind objects covered defined sorry incoherent paper only"
    assert "On α 3 33.3% - 1 1 1" in rows


def test_an_object_in_two_spans_counts_once_by_the_worse(sample):
    sample.write({"span.yaml": sample.read("span.yaml") + "  - {paper: lem:mono, lean: Sq.gone}\n"})
    coverage = sample.json("stats", "--json")["coverage"]
    assert (coverage["objects"], coverage["covered"]) == (3, 2)


def test_nearly_all_is_not_rounded_up_to_all():
    assert Coverage(Counter(proved=9999, paper_half=1)).percent == 99.9
