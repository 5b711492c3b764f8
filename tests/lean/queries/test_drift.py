"""Edits that change what a statement means, and edits that do not. `«a|b»` is `a`, and then `b`."""

import re

import pytest

from span_lsp.lean.queries.digest import digest

EDIT = re.compile(r"«([^|»]*)\|([^»]*)»")
PRELUDE = """\
structure V where
  x : Nat
theorem small : ∃ n : Nat, n < 5 := x
theorem large : ∃ n : Nat, 5 < n := x
def halve (n : Nat) (h : 0 < n) := n
"""
RECURSIVE = "def t (n : Nat) : Nat := t (n - 1)"


def meaning(lean, text):
    project = lean(PRELUDE + text)
    semantics = project.semantics
    constants = [each.constant for each in semantics.foundations(project["t"]).values()]
    return [digest(semantics.essential_text(each)) for each in (project["t"], *constants)]


def is_noticed(lean, text):
    assert EDIT.search(text)
    return meaning(lean, EDIT.sub(r"\1", text)) != meaning(lean, EDIT.sub(r"\2", text))


@pytest.mark.parametrize(
    "text",
    [
        "theorem t : have h := «3|4»; h < 5 := x",
        "theorem t : haveI : Inhabited Nat := ⟨«3|2»⟩; default < 5 := x",
        "def t (n : Nat) :=\n  have height := n + «1|2»\n  height",
        "theorem t : let f : Nat → Nat | _ => 2\n    f 0 = «1|2» := x",
        "theorem t : (by exact «3|4» : Nat) ≤ 5 := x",
        "theorem t : by exact 1 = «1|2» := x",
        "theorem t : (by classical exact s.filter «p|q») ⊆ s := x",
        "def t : Nat × Nat := ⟨1, by exact «2|3»⟩",
        "def t : Space where\n  isOpen s := s = «∅|univ»",
        "def t : Σ' n : Nat, n < 9 := ⟨«7|8», by decide⟩",
        "def t : (n : Nat) ×' n < 9 := ⟨«7|8», by decide⟩",
        "def t :=\n  let rec go (k) := go (k - 1)\n  termination_by k\n  go «7|8»",
        "def t := go 1\nwhere\n  go (n) := go last\n  termination_by n\n  last : Nat := «7|8»",
        "class IsPointed (α : Type) where\n  pt : α\ninstance t : IsPointed Nat := ⟨«0|1»⟩",
        # A proof may be all that says which data is meant.
        "def t := Nat.find «small|large»",
        "def t := f 1 «small|large».choose",
        "def t := Equiv.ofEq _ _ «small|large»",
        "def t :=\n  have h := «small|large»\n  h.choose",
        "def t :=\n  have h : ∃ n, «1|2» < n := by simp\n  Classical.choose h",
        "theorem e (k) : ∃ n, k «<|≤» n := x\ndef t := (e 1).choose",
        "theorem e : ∃ n, «1|2» < n := x\ndef t := Classical.choose e",
        "def t : List Nat → Nat := fun (h1 :: h2 :: _) => max 0 «h1|h2»",
        "def max_of_a := 1\ndef max_of_b := 0\ndef t := g 1 «max_of_a|max_of_b»",
        '«infixl|infixr»:65 " ⊟ " => Nat.sub\ntheorem t : 3 ⊟ 1 ⊟ 1 = 1 := x',
        'def fact (n) := «1|2»\npostfix:max "!" => fact\ntheorem t : (3)! = 3 := x',
        "instance : Zero V := ⟨⟨«0|1»⟩⟩\ntheorem t : (0 : V).x = 0 := x",
        "instance : OfNat V 0 := ⟨⟨«0|1»⟩⟩\ntheorem t (a : V) : a = 0 := x",
        "instance : SMul Nat V := ⟨«f|g»⟩\ntheorem t (a : V) : 2 • a = a := x",
        "instance : Coe V Nat := ⟨«f|g»⟩\ntheorem t (a : V) : (a : Nat) < 1 := x",
        "instance : CoeFun V F := ⟨«f|g»⟩\ntheorem t (a : V) : a 2 < 1 := x",
        "class P where\n  k : Nat\ninstance : P := ⟨«3|4»⟩\ntheorem t : P.k ≤ 5 := x",
        "def V.n (v : V) := «0|1»\ntheorem t (s : List V) : ∀ v ∈ s, v.n < 2 := x",
        "def V.origin : V := ⟨«0|1»⟩\ntheorem t (v : V) : v = .origin := x",
        "def V.o : V := ⟨«0|1»⟩\ndef f (n : Nat) (v : V) := n\ntheorem t : f 1 .o = 1 := x",
        "def V.n (v : V) := «0|1»\ninductive T | a (v : V)\ndef t : T → Nat | .a v => v.n",
        "def V.n (v : V) := «0|1»\ninductive T | a : Nat → V → T\ndef t : T → Nat | T.a _ v => v.n",
        "def A.f := 1\ndef B.f := 2\ndef t := «A.f - B.f|B.f - A.f»",
        "def A.f := 1\ndef t := fun f => «A.f + f|f + A.f»",
        "structure t where\n  «(x y : Nat)|(y x : Nat)»",
        "structure t where\n  «(x : Nat)|{x : Nat}»",
        "structure t where\n  «(x y : Nat)|x y : Nat»",
        "theorem t (α β : «Type u|Type*») : P α β := x",
        "theorem t (α : Type u) (β : «Type u|Type v») : P α β := x",
        "theorem t (α : «Type|Type*») : P α := x",
        "theorem t (α : «Type 1|Type*») : P α := x",
        "theorem t : f «(g x)|g x» = 1 := x",
        "theorem t : ∀ «(n : Nat)|{n : Nat}», n = n := x",
    ],
)
def test_a_change_is_noticed(lean, text):
    assert is_noticed(lean, text)


@pytest.mark.parametrize(
    "text",
    [
        "theorem t : (⟨0, «by omega|Nat.zero_lt_succ 2»⟩ : Fin 3) = i := x",
        "def t := halve 3 «(Nat.succ_pos 2)|(by decide)»",
        "def t := g 3 «small|large»",
        "def t (n) (h : 0 < n) := halve n «h|(by omega)»",
        "def t (n) := if h : n < 5 then some ⟨n, «h|‹_›»⟩ else none",
        "def t := [⟨0, «show 0 < 3 by decide|by simp»⟩]",
        "def t (a : Array Nat) := a[0]'«h|(by omega)»",
        "def t : T := by\n  refine ⟨3, ?_⟩\n  «omega|exact Nat.succ_pos 2»",
        "def t : T where\n  f := 0\n  ok := «foo_zero|by simp»",
        "def t :=\n  have h : ∃ n, 1 < n := «by simp|foo»\n  h.choose",
        "theorem e : ∃ n, 1 < n := «foo|bar»\ndef t := e.choose",
        "def t : V «where\n  x := 1|:= { x := 1 }»",
        "def t : Nat → Nat := by«\n  intro n\n | intro n;» exact n",
        "structure t where\n  x : Nat\n  «|protected »h : 0 < x",
        "structure t where\n  «(x y : Nat)|x : Nat\n  y : Nat»\n  h : x < y",
        "structure t (α) «:=\n  (x : α) (h : p x := by simp)|where\n  x : α\n  h : p x := by rfl»",
        "class t : Prop «:=|where»\n  (h : P)",
        "inductive t« :=| where»\n  | a",
        "theorem t (α : «Type u|Type*») : P α := x",
        "theorem t «{α : Type u} {β : Type _}|{α β : Type*}» : P α β := x",
        "theorem t : f «(g.x) (2)|g.x 2» = 1 := x",
        "theorem t : ∀ «(a b : Fin (n + 1))|a b : Fin (n + 1)», a = b := x",
        "theorem t : ∃! «(n : ℕ)|n : ℕ», ∑' «(k : ℕ+)|k : ℕ+», f k = n := x",
        "def t := fun «(n : Nat)|n : Nat» ↦ ∫⁻ «(x : ℝ)|x : ℝ», f n x",
        RECURSIVE + "«|\n  termination_by n\n  decreasing_by\n  all_goals omega»",
        "def A.f := 1\nopen A\ndef t := «A.f|f»",
        "variable [C (α→α)]\nomit [C («α→α|α → α»)] in\ntheorem t : True := x",
        "instance : OfNat V 1 := ⟨⟨«0|1»⟩⟩\ntheorem t (a : V) : a = 0 := x",
        "instance : Zero V := ⟨⟨«0|1»⟩⟩\ntheorem t (a : V) : a.x = 0 := x",
        "instance : Coe V Nat := ⟨«f|g»⟩\ntheorem t (a : V) : (a : V) = a := x",
        "class P where\n  k : Nat\ninstance : P := ⟨«3|4»⟩\nvariable [P]\ntheorem t : P.k ≤ 5 := x",
    ],
)
def test_a_harmless_edit_is_not(lean, text):
    assert not is_noticed(lean, text)


def test_an_instance_in_an_imported_file(lean):
    project = lean("""
        -- V.lean
        structure V
        -- Add.lean
        import V
        instance add : Add V := x
        -- Main.lean
        import Add
        theorem t (a : V) : a + a = a := x
    """)
    assert "add" in project.foundations()


DEFAULT = "structure S where\n  n : Nat\n  big : 9 < n := by sorry\n"
BAD = "theorem bad : False := sorry\n"


@pytest.mark.parametrize(
    ("text", "proof"),
    [
        (DEFAULT + "theorem t (s : S) : 9 < s.n := s.big", "proved"),
        (DEFAULT + "def t : S := { n := 10, big := by decide }", "defined"),
        (DEFAULT + "def t : S := { n := 0 }", "sorry t S.big"),
        (DEFAULT + "def t : S where\n  n := 0", "sorry t S.big"),
        (
            "structure V\ninstance i : Finite V := sorry\ndef t : Finite V := inferInstance",
            "sorry t i",
        ),
        (BAD + "theorem t : True := by simp [-bad]", "proved"),
        (BAD + "theorem t : True := by\n  tfae_have bad : 1 → 2 := x\n  exact bad", "proved"),
        (BAD + "theorem t : True := by\n  have {bad, ..} := x\n  exact bad", "proved"),
        (BAD + "theorem t : True := f $bad", "sorry t bad"),
    ],
)
def test_which_sorry_is_reached(lean, text, proof):
    assert lean(text).proof() == proof


def test_a_written_name_wins_over_a_generated_one(lean):
    project = lean("""
        -- A.lean
        @[to_additive] theorem mul_x : True := trivial
        -- B.lean
        theorem add_x : 1 = 1 := rfl
        -- Main.lean
        import A
        import B
        theorem t : 1 = 1 := add_x
    """)
    assert project["add_x"].module.name == "B"
    assert project.semantics.uses(project["t"]).proof == (project["add_x"],)


def test_an_instance_is_named_after_a_type_of_one_letter(lean):
    assert "instAddV" in lean("structure V\ninstance : Add V := x").semantics


@pytest.mark.parametrize(
    "elsewhere", ["", "theorem foo_bar : P := x\n", "theorem A.foo_bar : P := x\n"]
)
def test_a_lemma_is_left_out_wherever_it_is_declared(lean, elsewhere):
    assert lean(elsewhere + "def t := f 1 foo_bar").statement() == ":= f 1 ⋯"


def test_a_name_that_left_the_project_keeps_its_digest(lean):
    before, after = lean("def A.f := 1\ndef t := A.f"), lean("def t := A.f")
    accepted = before.semantics.essential_text(before["t"])
    assert after.semantics.essential_text(after["t"], former=["A.f"]) == accepted


@pytest.mark.parametrize("value", ["⟨0, p", "⟨0, ⟩"])
def test_a_half_typed_proof_component_ends(lean, value):
    assert lean(f"def t : Fin 3 := {value}").statement().startswith(": Fin 3 := ⟨0,")
