import re

ADDED = """
axiom given : ∀ n : Nat, n ≤ n * n
class Scale where factor : Nat
instance : Scale := ⟨271828 - 271827⟩
macro "one%" : term => `(Scale.factor)
"""


def test_the_page_gives_what_lean_said(lean):
    lean.replace("Sq/Basic.lean", "namespace Sq\n", f"namespace Sq\n{ADDED}")
    lean.replace("Sq/Basic.lean", "Nat.le_mul_self n", "by have := given n; sorry")
    lean.replace("Sq/Basic.lean", "n ≤ square n :=", "n ≤ square n * one% :=")
    page = lean.run("report", "--verify", "--format", "html").out
    assert re.search(r"Lean 4\.[\w.-]+ built 3 linked declarations", page)
    assert re.findall("Axioms beyond the standard three: (.*?)</p>", page) == [
        "none",
        "none",
        "<code>Sq.given</code>, <code>sorryAx</code>",
    ]
    assert "✓ proved" in page
    assert "no sorry found" not in page
    assert "271828" in page
