from lea_sample import BOTH_PAPERS, LAYOUT, LEA, SECOND_PAPER, entries, spans


def test_it_links_only_where_one_name_holds_the_labels_words(empty):
    empty.write({**LAYOUT, "lean/More.lean": "theorem monotonous : True := trivial"})
    assert empty.run("init-ledger").status == 0
    found = entries(empty)
    assert [each["lean_decls"] for each in found.values()] == [[], ["Sq.square_mono"], []]
    assert found["def:square"]["candidate_lean_decls"] == [
        "Sq.le_square",
        "Sq.square",
        "Sq.square_mono",
    ]
    assert spans(empty)[1] == ("lem:mono", "Sq.square_mono", "coherent")


def test_it_replaces_a_ledger_only_by_force(empty):
    empty.write({**LAYOUT, LEA: "broken"})
    assert (empty.run("init-ledger").status, empty.read(LEA)) == (1, "broken")
    assert empty.run("init-ledger", "--force").status == 0
    assert len(entries(empty)) == 3


def test_a_shared_label_is_not_ambiguous_in_it(empty):
    empty.write({**LAYOUT, **SECOND_PAPER, "lean/More.lean": "theorem grows : 1 = 1 := rfl"})
    empty.run("init-ledger", *BOTH_PAPERS)
    assert ("extra:thm:grows", "grows", "coherent") in spans(empty)
    assert empty.problems() == []


def test_the_vocabulary_needs_no_project(empty):
    words = empty.json("vocabulary", "--json")
    assert words["kind_compatibility"]["axiom"] == ["axiom"]
    assert "lemma" in words["kind_compatibility"]["theorem"]
    assert words["checks"]["C12"] == "coherence"
    assert words["diagnostics"]["uses-sorry"]["severity"] == "warning"
    assert "missing-declaration" in empty.run("vocabulary").out
