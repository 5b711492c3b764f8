from lea_sample import BOTH_PAPERS, SECOND_PAPER, WITH_LEA

SOURCE = """-- é
structure Pair where
  left : Nat -- a comment
theorem open_goal.{u} (α : Type u) :
    α = α := sorry
axiom given : 1 = 1
-- span: id=easy title="So easy"
lemma whole : 2 = 2 := rfl
"""


def test_nodes_have_span_leas_fields(sample):
    sample.write({"Sq/Basic.lean": SOURCE})
    nodes = {node["decls"][0]: node for node in sample.json("lean")["nodes"]}
    rows = [
        (n["id"], n["kind"], n["title"], n["line"], n["statement"], *n["status"].values())
        for n in map(nodes.get, ["Pair", "open_goal", "given", "whole"])
    ]
    assert [row[:4] for row in rows] == [
        ("Pair", "definition", "Pair", 2),
        ("open_goal", "lemma", "open_goal", 4),
        ("given", "axiom", "given", 6),
        ("easy", "lemma", "So easy", 8),
    ]
    assert [row[4:] for row in rows] == [
        ("structure Pair where left : Nat", True, None, "defined", "defined"),
        ("theorem open_goal.{u} (α : Type u) : α = α", True, False, "stated", "sorry"),
        ("axiom given : 1 = 1", True, False, "stated", "axiom"),
        ("lemma whole : 2 = 2", True, True, "proved", "proved"),
    ]
    assert nodes["Pair.left"]["line"] == 3


def test_objects_name_their_paper_only_among_several(empty):
    empty.write({**WITH_LEA, **SECOND_PAPER})
    one, both = empty.json("paper"), empty.json("paper", *BOTH_PAPERS)
    assert one["document"] == "main.tex"
    assert "source" not in one["objects"][0]
    assert both["documents"] == ["latex/main.tex", "latex/extra.tex"]
    last = both["objects"][-1]
    assert last["source"] == last["location"]["source"] == "latex/extra.tex"
