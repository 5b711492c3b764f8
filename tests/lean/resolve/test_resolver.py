import pytest

LIBRARY = """
-- Lib.lean
def x := 0
namespace A
def x := 1
def y := 1
protected def guarded := 1
private def secret := 1
namespace B
def z := 2
end B
end A
namespace C
export A (y)
end C
-- Apart.lean
def apart := 0
-- Middle.lean
import Lib
-- Main.lean
import Middle
"""


@pytest.mark.parametrize(
    ("text", "used"),
    [
        ("def t := x", "x"),
        ("def t := y + apart", ""),
        ("def t := later\ndef later := 0", ""),
        ("mutual\ndef t := later\ndef later := t\nend", "later"),
        ("def t := A.B.z + A.secret", "A.B.z"),
        ("private def own := 0\ndef t := own", "own"),
        ("namespace A.B\ndef _root_.t := x + _root_.x + z", "A.x x A.B.z"),
        ("open A\ndef t := y + B.z + guarded", "A.y A.B.z"),
        ("open A\ndef t := A.guarded", "A.guarded"),
        ("open A B\ndef t := z", "A.B.z"),
        ("open A (guarded)\ndef t := guarded + y", "A.guarded"),
        ("open A hiding y\ndef t := y + B.z", "A.B.z"),
        ("open A renaming y → why\ndef t := why", "A.y"),
        ("open scoped A\ndef t := y", ""),
        ("section\nopen A\nend\ndef t := y", ""),
        ("open A in\ndef t := y", "A.y"),
        ("def t := (open A in y) + B.z", "A.y"),
        ("theorem t : P := by\n  open A.B in exact z", "A.B.z"),
        ("def t := C.y", "A.y"),
        ("open C\ndef t := «y»", "A.y"),
    ],
)
def test_names(lean, text, used):
    assert lean(LIBRARY + text).uses() == set(used.split())


def test_a_dotted_declaration_is_inside_its_namespace(lean):
    assert lean(LIBRARY + "def A.t := x").uses("A.t") == {"A.x"}


def test_an_overloaded_name_is_a_guess(lean):
    project = lean(LIBRARY + "open A\ndef t := x")
    assert (project.uses(), project.guesses()) == (set(), {"x", "A.x"})


def test_recursion_is_no_use_of_an_outer_name(lean):
    assert lean(LIBRARY + "def D.x (n : Nat) := x n").uses("D.x") == set()
    assert lean(LIBRARY + "nonrec def D.x := x").uses("D.x") == {"x"}
    assert lean(LIBRARY + "protected def D.x := x").uses("D.x") == {"x"}


TYPES = """
structure Base where
  size : Nat
def Base.grow (b : Base) : Base := b
structure Box extends Base where
  inner : Base
def Crate := Box
def Small (n : Nat) : Prop := n < 9
theorem Small.pos (h : Small n) : 0 ≤ n := x
theorem Other.pos : True := x
theorem small_one (n) : n = 1 → Small n := x
def Nat.twice (n : Nat) := n
theorem Eq.flip (h : a = b) : b = a := x
inductive Move | stay | jump (n : Nat)
"""


@pytest.mark.parametrize(
    ("text", "used"),
    [
        ("theorem t (h : Small 1) : P := h.pos", "Small Small.pos"),
        ("theorem t (h : ∀ n, n = 1 → Small n) : P := (h 1 rfl).pos", "Small Small.pos"),
        ("theorem t : P := (small_one 1 rfl).pos", "small_one Small.pos"),
        ("theorem t : P := small_one 1 rfl |>.pos", "small_one Small.pos"),
        ("theorem t : P := by\n  have h := small_one 1 rfl\n  exact h.pos", "small_one Small.pos"),
        ("theorem t : P := by\n  have : Small 1 := x\n  exact this.pos", "Small Small.pos"),
        ("theorem t : Small 1 → P := by\n  intro h\n  exact h.pos", "Small Small.pos"),
        ("theorem t : ∀ n, Small n → P := fun n h => h.pos", "Small Small.pos"),
        ("theorem t : P := (x : Small 1).pos", "Small Small.pos"),
        ("theorem t (h : a + 1 = b) : P := h.symm.flip", "Eq.flip"),
        ("def t (n : ℕ) := n.twice", "Nat.twice"),
        (
            "def t (b : Box) := b.inner.grow.size.twice",
            "Box Box.inner Base.grow Base.size Nat.twice",
        ),
        ("def t (c : Crate) := c.grow", "Crate Base.grow"),
        ("variable (b : Base)\ndef t := b.grow", "Base Base.grow"),
        ("def t : Move := .jump 1", "Move Move.jump"),
        ("def t : Move → Nat\n  | .stay => 0\n  | _ => 1", "Move Move.stay"),
        ("theorem t (h : Prime 2) : P := h.pos", ""),
    ],
)
def test_dot_notation(lean, text, used):
    assert lean(TYPES + text).uses() == set(used.split())


def test_a_member_of_an_unknown_type_is_a_guess(lean):
    project = lean(
        TYPES + "theorem t (h : ∃ n, Small n) : P := by\n  obtain ⟨n, h⟩ := h\n  exact h.pos"
    )
    assert (project.uses(), project.guesses()) == ({"Small"}, {"Small.pos"})


NOTATIONS = """
-- Lib.lean
def plain (a) := a
def given (a b) := a
def join (a b) := a
def near := 0
notation "H[" a "]" => plain a
notation "H[" a " | " b "]" => given a b
namespace N
scoped infixl:65 " ⊞ " => join
end N
local notation "ε" => near
-- Main.lean
import Lib
"""


@pytest.mark.parametrize(
    ("text", "used"),
    [
        ("def t := H[1]", "plain"),
        ("def t := H[1 | 2]", "given"),
        ("def t := H [1]", ""),
        ("def t := 1 ⊞ 2 + ε", ""),
        ("open scoped N\ndef t := 1 ⊞ 2", "join"),
        ('section\nlocal notation "δ" => H[near]\ndef t := δ\nend', "plain near"),
        ('section\nlocal notation "δ" => near\nend\ndef t := δ', ""),
        ('local infixl:65 " + " => join\ndef t := 1 + 2', ""),
    ],
)
def test_notations(lean, text, used):
    assert lean(NOTATIONS + text).uses() == set(used.split())


def test_statement_and_proof_are_kept_apart(lean):
    project = lean(TYPES + "def t (n : Nat) : {n // Small n} := ⟨n.twice, small_one _ x⟩")
    uses = project.semantics.uses(project["t"])
    assert [each.name for each in uses.statement] == ["Small", "Nat.twice"]
    assert [each.name for each in uses.proof] == ["small_one"]


def test_which_of_two_declarations_wins(lean):
    project = lean("""
        -- Attic/Old.lean
        def stray := 0
        -- Challenge.lean
        def shared := 0
        theorem goal : P := by sorry
        -- Main.lean
        def stray := 0
        def shared := 0
        def twice := 0
        def hidden := 0
        theorem goal : P := x -- no sorry
        theorem unfinished : P := sorry
        -- Other.lean
        def twice := 0
        private def hidden := 0
        theorem fine : P := x
    """)
    for name in ("stray", "shared", "goal", "hidden"):
        assert project[name].module.path == "Main.lean"
    assert len(project.semantics.find("twice")) == 2
    assert project.semantics.find("absent") == []
