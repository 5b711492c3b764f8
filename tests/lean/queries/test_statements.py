import pytest

from span_lsp.lean.queries.digest import digest, statement_tokens


@pytest.mark.parametrize(
    ("text", "statement"),
    [
        ("@[simp] lemma t (n : Nat) : -- why\n    n ≤ n := by\n  simp", "(n : Nat) : n ≤ n"),
        ("theorem t.{u} (α : Type u) : f (\n  α ) := x", "(α : Type u) : f (α)"),
        ("theorem t : f ⟨1, by simp⟩ (by\n  omega) := x", ": f ⟨1, ⋯⟩ ⋯"),
        ("theorem t : let a := 1\n            a = 1 := x", ": let a := 1; a = 1"),
        (
            "def t : Nat → Nat\n  | 0 => 1\n  | n + 1 => t n\ntermination_by n => n",
            ": Nat → Nat | 0 => 1 | n + 1 => t n",
        ),
        ("def t (n) := t (n - 1)\ndecreasing_by omega", "(n) := t (n - 1)"),
        ("def t (n) :=\n  have h : 0 < n := pos n\n  n", "(n) := n"),
        ("def t :=\n  have n : Nat := 3\n  n", ":= have n : Nat := 3; n"),
        ("def t : Nat := by\n  exact 3", ": Nat := by exact 3"),
        ("def t : Nat → Nat := fun n => by exact n", ": Nat → Nat := fun n => by exact n"),
        (
            "def t : T := by\n  refine ⟨3, ?_, ?_⟩\n  · intro a\n    simp\n  · omega",
            ": T := by refine ⟨3, ?_, ?_⟩",
        ),
        (
            "def t : T := by\n  constructor\n  · exact 3\n  · simp",
            ": T := by constructor · exact 3",
        ),
        ("def t : 1 = 1 := rfl", ": 1 = 1"),
        ("def t : ℝ≥0 := 1", ": ℝ≥0 := 1"),
        ("def t : Fin 3 := ⟨1, lt_foo⟩", ": Fin 3 := ⟨1, ⋯⟩"),
        ("instance t : IsDomain R := foo", ": IsDomain R"),
        ("instance t : Add R := ⟨fun a b => by exact a⟩", ": Add R := ⟨fun a b => by exact a⟩"),
        (
            "def t : A ≃ B where\n  toFun a := by exact f a\n"
            "  left_inv := foo\n  invFun := g\n  odd _ := by simp",
            ": A ≃ B where toFun a := by exact f a, invFun := g",
        ),
        ("def t : A →* B := { toFun := f, map_one' := rfl }", ": A →* B := { toFun := f }"),
        (
            "instance t : Preorder A where\n  le := f\n  le_refl\n  | a => by simp",
            ": Preorder A where le := f",
        ),
        (
            "structure S where\n  n : Nat\n  big : 9 < n\n"
            "def t : S where\n  n := by exact 10\n  big := foo",
            ": S where n := by exact 10",
        ),
        (
            "structure t where\n  /-- Doc. -/\n  n : Nat := 3\n"
            "  big : 9 < n := by simp\n  deriving Repr",
            "where n : Nat := 3, big : 9 < n := ⋯",
        ),
        ("inductive t where\n  | a\n  /-- Doc. -/\n  | b (n : Nat)", "where | a | b (n : Nat)"),
        ("theorem s : 1 = 1 := rfl\nalias t := s", ": 1 = 1"),
        ("@[to_additive t] theorem s : a * 1 = a := x", ": a * 1 = a"),
        ("structure S where\n  add_on : Nat\ndef t := f { add_on := 3 }", ":= f { add_on := 3 }"),
        ("alias t := Nat.le_refl", ":= Nat.le_refl"),
    ],
)
def test_statement_text(lean, text, statement):
    assert lean(text).statement() == statement


VARIABLES = "variable {α β : Type} [Ring α] [Module α β] (a b : α) (h : a = b)\n"


@pytest.mark.parametrize(
    ("text", "statement"),
    [
        ("theorem t : True := h", ": True"),
        ("theorem t : a = a := h", "{α : Type} [Ring α] (a : α) : a = a"),
        ("theorem t (a : Nat) : a = a := x", "(a : Nat) : a = a"),
        (
            "theorem t (v : β) : a • v = v := x",
            "{α β : Type} [Ring α] [Module α β] (a : α) (v : β) : a • v = v",
        ),
        ("include h in\ntheorem t : True := x", "{α : Type} [Ring α] (a b : α) (h : a = b) : True"),
        ("include h\nomit h\ntheorem t : True := x", ": True"),
        ("omit [Ring α] in\ntheorem t : a = a := x", "{α : Type} (a : α) : a = a"),
        ("variable {a} in\ntheorem t : a = a := x", "{α : Type} [Ring α] {a : α} : a = a"),
        ("variable (α : Type 1)\ntheorem t : α = α := x", "(α : Type 1) : α = α"),
        ("variable [Fact False]\ntheorem t : True := x", "[Fact False] : True"),
        ("include h\ndef t := a", "{α : Type} [Ring α] (a : α) := a"),
        ('local notation "c" => b\ntheorem t : c = c := x', "{α : Type} [Ring α] (b : α) : c = c"),
    ],
)
def test_section_variables(lean, text, statement):
    assert lean(VARIABLES + text).statement() == statement


def test_display(lean):
    project = lean("""
        variable (n : Nat)
        /-- Doc. -/
        @[simp] lemma t (h : 0 < n) : -- why
            1 ≤ n := by omega
        def d : Nat :=
          n + 1
    """)
    display = project.semantics.display
    assert display(project["t"]) == "variable (n : Nat) in\nlemma t (h : 0 < n) :\n    1 ≤ n"
    assert display(project["d"]) == "variable (n : Nat) in\ndef d : Nat :=\n  n + 1"


@pytest.mark.parametrize(
    "text", ['notation "one" => 1', 'notation:max "‖" x "‖" => x', 'infixl:65 " ⊕ " => Nat.add']
)
def test_a_notation_is_displayed_as_written(lean, text):
    project = lean(f"def d := 1\n{text}\ndef e := (one, ‖d‖, d ⊕ d)")
    under = project.semantics.rests_on(project["e"])
    assert text in map(project.semantics.display, under)


def test_kinds(lean):
    project = lean(
        "def P (n : Nat) : Prop := n = 0\nalias Q := P\ndef R := 1 < 2\ndef n : Nat := 0"
    )
    semantics = project.semantics
    assert semantics.kind(project["Q"]) == "definition"
    flags = [semantics.is_proposition_definition(project[name]) for name in "PQRn"]
    assert flags == [True, True, True, False]


def test_foundations(lean):
    project = lean("""
        def step := 0
        def unused := 0
        theorem side : unused = 0 := rfl
        structure Box where
          size : Nat := step
        def make (b) : Nat := Box.size b + f side (by exact unused)
        notation "⟪" a "⟫" => make a
        theorem t : ⟪x⟫ = 0 := unused
    """)
    notation = 'notation "⟪ ⟫"'
    assert project.foundations() == {notation: None, "make": notation, "Box": "make", "step": "Box"}
    constant = project.semantics.foundations(project["t"])[notation].constant
    assert project.semantics.statement_text(constant) == '"⟪" a "⟫" => make a'


INSTANCES = """
structure V where
  len : Nat
instance add : Add V := ⟨fun a _ => a⟩
instance le : LE V := ⟨fun _ _ => True⟩
class Weighted (α : Type) where
  weight : α → Nat
instance heavy : Weighted V := ⟨fun _ => 9⟩
def total [Weighted α] (a : α) := Weighted.weight a
"""


@pytest.mark.parametrize(
    ("statement", "instances"),
    [
        ("a + a = a", {"add"}),
        ("a + a ≤ a + a", {"add", "le"}),
        ("a.len + 1 ≤ 3", set()),
        ("Weighted.weight a = 9", {"heavy"}),
        ("total a = 9", {"heavy"}),
    ],
)
def test_instances_under_a_statement(lean, statement, instances):
    found = lean(f"{INSTANCES}theorem t (a : V) : {statement} := x").foundations()
    assert found.keys() & {"add", "le", "heavy"} == instances


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("(n:ℕ) : n+1 ≥ n", "(n : Nat) : n + 1 >= n"),
        (": f $ λ x ↦ x -> y", ": f <| fun x => x → y"),
        ("{α : Type _} (a : α) (b : α) : P", "{α : Type*} (a b : α) : P"),
        (": ∑ i in s, «f» i", ": ∑ i ∈ s, f i"),
        ("where | a | b", "| a | b"),
        (": (f x) + (1) = (g y)", ": f x + 1 = g y"),
    ],
)
def test_spellings_are_the_same(first, second):
    assert statement_tokens(first) == statement_tokens(second)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("(n : Nat) : P", "{n : Nat} : P"),
        (": f a b", ": f ab"),
        (": f (g a) = 0", ": f g a = 0"),
        (": a - (b - c) = 0", ": a - b - c = 0"),
        (": f .a", ": f.a"),
        (': s = "a  b"', ': s = "a b"'),
        (": a < b", ": a ≤ b"),
    ],
)
def test_meanings_differ(first, second):
    assert statement_tokens(first) != statement_tokens(second)


def test_digests_never_change():
    assert digest("(n : ℕ) : double n ≤ 2 * n") == "b9462a7d89fc"
    assert (
        digest("{α : Type _} (a : α) (b : α) := λ x ↦ ⟨x.1, \"s\", 'c', ℝ≥0∞, ⋯⟩") == "4f7da2b0c8b7"
    )


def test_digest_sees_through_renames():
    assert digest(": A.twice (f x).twice", {"twice": "double"}) == digest(": A.double (f x).double")


@pytest.mark.parametrize("text", ["structure t where\n  x : (", "def t := 1 + (f a"])
def test_an_unclosed_bracket_has_a_digest(lean, text):
    project, closed = lean(text), lean(text + " b)")
    assert project.semantics.digest(project["t"]) != closed.semantics.digest(closed["t"])
