"""A local name hides a declaration of that name, for as long as it is in scope."""

import pytest

PRELUDE = "theorem key : False := sorry\n"

HIDDEN = [
    "(key : P) : P := key",
    "{a key : P} : P := key",
    "⦃key : P⦄ : P := key",
    "[key : P] : P := key",
    "key : P := key",
    ": ∀ key, P key := x",
    ": ∀ a key : Nat, P key := x",
    ": ∀ key ∈ s, ∃ y, P key y := x",
    ": ∀ key (h : P key), Q := x",
    ": P := fun key (h : P key) => x",
    ": ⋃ (key ∈ s), f key = t := x",
    ": ∑ key ∈ s with P key, f key = 0 := x",
    "(α : Type key) : P := x",
    ": ∃! key, P key := x",
    ": ∀ᶠ key in l, P key := x",
    ": ∀ᵐ key ∂μ, P key := x",
    ": (key : Nat) → P key := x",
    ": ∑ key ∈ s, f key = 0 := x",
    ": ∑' key, f key = 0 := x",
    ": ∫⁻ key in s, f key ∂μ = 0 := x",
    ": ⋃ (key) (_ : P key), f key = s := x",
    ": {key | P key} = s := x",
    ": {key : Nat | P key} = s := x",
    ": {key ∈ s | P key} = s := x",
    ": {(a, key) | P key} = s := x",
    ": {f key | key ∈ s} = s := x",
    ": Nonempty {key // P key} := x",
    ": P := fun key => key",
    ": P := λ a key ↦ key",
    ": P := fun ⟨a, key⟩ => key",
    ": P := fun (a, key) => key",
    ": P := fun | some key => key | none => x",
    ": P := let key := x; key",
    ": P :=\n  let ⟨a, key⟩ := x\n  key",
    ": P :=\n  have key : Q := by\n    simp\n  key",
    ": P := if key : c then key else key",
    ": P := match key : x with | a => key",
    ": P := match x, y with\n  | a, .inl key => key",
    ": P → P\n  | key => key",
    ": P := f (key := 3)",
    ": P := { key := 3 }",
    ": P := { s with a := 1, key := 3 }",
    ": P where\n  a := 1\n  key := 3",
    ": P where\n  a key := key",
    ": P := Id.run do\n  for key in s do\n    f key",
    ": P := do\n  let key ← x\n  f key",
    ": P := do\n  let some key ← x | y\n  f key",
    ": P := by\n  intro a key\n  exact key",
    ": P := by intro key; exact key",
    ": P := by\n  rintro (⟨a, key⟩ | key) <;> exact key",
    ": P := by\n  ext key\n  exact key",
    ": P := by\n  by_contra! key\n  exact key",
    ": P := by\n  by_cases key : Q\n  · exact key\n  · exact key",
    ": P := by\n  obtain ⟨a, key⟩ : ∃ a, Q a := x\n  exact key",
    ": P := by\n  obtain key | key := x\n  exact key",
    ": P := by\n  obtain ⟨a, key⟩ : ∃ a, Q a\n  · exact x\n  exact key",
    ": P := by\n  rcases x, y with ⟨a, key⟩\n  exact key",
    ": P := by\n  choose f key using x\n  exact key",
    ": P := by\n  set a := x with key\n  exact key",
    ": P := by\n  set key := x with h\n  exact key",
    ": P := by\n  suffices key : Q by exact key\n  exact x",
    ": P := by\n  suffices key : Q from key\n  exact x",
    ": P := by\n  wlog key : Q generalizing a\n  exact key",
    ": P := by\n  generalize h : a + b = key\n  exact key",
    ": P := by\n  filter_upwards [a, b] with x key\n  exact key",
    ": P := by\n  cases key : x\n  exact key",
    ": P := by\n  induction n with\n  | zero => simp\n  | succ n key =>\n    exact key",
    ": P := by\n  cases x with\n  | key a => exact a\n  | key => simp",
    ": P := by\n  cases x with\n  | inl a =>\n    intro key\n    exact key",
    ": P := by\n  case succ n key => exact key",
    ": P := by\n  next key => exact key",
    ": P := by\n  all_goals intro key\n  exact key",
    ": P := by\n  all_goals\n    intro key\n  exact key",
    ": P := by\n  constructor <;> (intro key; exact key)",
    ": P := by\n  constructor <;> (intro key)\n  exact key",
    ": P := by\n  first | intro key | skip\n  exact key",
    ": P := by\n  have key (a) : Q a := by\n    simp\n  · exact key",
    ": P := by\n  classical\n  have key := x\n  exact key",
    ": P := by\n  open Foo in\n  have key := x\n  exact key",
    ": P := by\n  refine ⟨fun key => ?_, ?_⟩\n  exact key",
    ": P := by\n  refine ⟨?key, ?_⟩\n  case key => simp",
    ": P := by\n  induction n using foo with | key => simp",
    ': P := f "key" `key ``key -- key',
    ": P := /- key /- key -/ key -/ x",
]

SEEN = [
    ": ⋃ (i ∈ f key), g i = s := x",
    ": ⨆ (n : Nat) (k ≤ key), f k = s := x",
    ": IsOpen (key : Set X) → P := x",
    ": 0 ≤ (key : Int) → P := x",
    ": (key : Set X) ×ˢ t = s := x",
    ": (key : Submodule R M) →ₗ[R] N := x",
    "(key : Q key) : P := x",
    ": (∀ key, P key) ∧ Q key := x",
    ": ∀ key ∈ f key, P := x",
    ": ∑ key ∈ s, f = g key := x",
    ": ∀ key, P := key",
    ": P := ⟨fun key => x, key⟩",
    ": P := f (fun key => x) key",
    ": P := { a := fun key => x\n                   b := key }",
    ": P where\n  a key := x\n  b := key",
    ": P := {key, a}",
    ": P := |key| + f (fun a => a)",
    ": P → P\n  | some key => x\n  | none => key",
    ": P := by\n  have key := key\n  exact x",
    ": P := by\n  obtain ⟨key, a⟩ := key",
    ": P := by\n  have h : ∀ key, Q key := fun key => x\n  exact key",
    ": P := by\n  have h : Q := by\n    intro key\n    simp\n  exact key",
    ": P := by\n  constructor\n  · intro key\n    simp\n  · exact key",
    ": P := by\n  cases x with\n  | inl key => simp\n  | inr a => exact key",
    ": P := by\n  intro a\n  simp [key]",
    ": P := by\n  intro a; rw [←key]",
    ": P := ⟨by intro key; simp, key⟩",
    ": P := by\n  rcases key with ⟨key, a⟩",
    ": P := by\n  exact match x with\n  | a => key",
    ": P := by\n  calc a = b := by simp\n    _ = c := key.elim",
    ": P := by\n  filter_upwards with x using key",
    ': P := f "--" \'"\' key',
]


@pytest.mark.parametrize("rest", HIDDEN)
def test_hidden(lean, rest):
    assert lean(f"{PRELUDE}theorem t {rest}").uses() == set()


@pytest.mark.parametrize("rest", SEEN)
def test_seen(lean, rest):
    assert lean(f"{PRELUDE}theorem t {rest}").uses() == {"key"}


@pytest.mark.parametrize(
    "declaration",
    [
        "variable (key : P)\ninclude key\ntheorem t : P := key",
        "structure t where\n  key : Nat\n  pos : 0 < key",
        "structure t where\n  (a key : Nat)\n  pos : 0 < key",
        "inductive t\n  | key (a : Nat)\n  | other (key : Nat) : P key → t",
        "def t := key 0 where\n  key (n : Nat) := n",
        "def t := let rec key (n : Nat) := key n; key 0",
        "def t : MetaM Syntax := `(key)",
    ],
)
def test_hidden_in_other_declarations(lean, declaration):
    assert lean(PRELUDE + declaration).uses() == set()


def test_a_tactic_is_not_the_declaration_of_its_name(lean):
    project = lean("def ring := 0\ndef left := 0\ntheorem t : P := by\n  left\n  try ring")
    assert project.uses() == set()
