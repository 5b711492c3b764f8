"""What changed since a span was accepted."""

import pytest

from sample import CONTENT
from span_lsp.alignment.drift.bound_names import with_names_of

BASIC = "Sq/Basic.lean"


@pytest.mark.parametrize(
    ("path", "old", "new"),
    [
        (BASIC, "theorem le_square (n : Nat) :", "@[simp] lemma le_square\n    (n:Nat) : -- why\n"),
        (BASIC, "Nat.le_mul_self n", "by\n  exact Nat.le_mul_self n"),
        (BASIC, "never shrinks", "grows"),
        (BASIC, "≤ square n := Nat", "<= Sq.square n := Nat"),
        (BASIC, "/-- Squaring", "variable (unused : Nat)\n/-- Squaring"),
        ("main.tex", "is at most its", "is at % really\n   most its"),
        ("main.tex", r"$m \le n$", r"\(m\le n\)"),
        ("main.tex", r"$\sq{m} \le \sq{n}$", r"$m^2 \le n^2$"),
        ("main.tex", "[Growth]", "[Squares grow]"),
        ("main.tex", "Multiply.", "Clear."),
    ],
)
def test_edits_that_keep_the_meaning_are_silent(accepted, path, old, new):
    accepted.replace(path, old, new)
    assert accepted.check()["diagnostics"] == []


@pytest.mark.parametrize(
    ("path", "old", "new", "problems"),
    [
        (
            BASIC,
            "le_square (n : Nat)",
            "le_square (n : Nat) (h : 0 < n)",
            ["lean-changed Sq.le_square"],
        ),
        (
            BASIC,
            "/-- Squ",
            "variable (no : False)\ninclude no\n/-- Squ",
            ["lean-changed Sq.le_square"],
        ),
        ("main.tex", "at most", "less than", ["paper-changed thm:grows"]),
        ("main.tex", "{#1^2}", "{#1^3}", ["paper-changed def:square", "paper-changed lem:mono"]),
        (
            "main.tex",
            "{lemma}[theorem]{Lemma}",
            "{lemma}[theorem]{Claim}",
            ["role-changed lem:mono"],
        ),
    ],
)
def test_a_change_is_an_error_until_accepted(accepted, path, old, new, problems):
    accepted.replace(path, old, new)
    assert accepted.problems() == problems
    accepted.run("accept")
    assert accepted.problems() == []


SECTION = """variable {α : Type} [Add α] [Zero α]
def twice (a : α) := a + a
notation "⟪" a " ; " b "⟫" => twice a + b
theorem shape (a : α) (h : a = 0) [inst : Inhabited α] : ⟪a ; a⟫ = a + a + a := rfl
"""


@pytest.mark.parametrize(
    ("old", "new", "problems"),
    [
        ("(h :", "(vanishes :", []),
        ("[inst : Inhabited α]", "[Inhabited α]", []),
        ("[Add α] [Zero α]", "[Zero α] [Add α]", []),
        ('" ; "', '"; "', []),
        ("def twice", "variable [Mul α] in\ndef twice", []),
        ("theorem", "variable [Mul α] in\ntheorem", ["lean-changed shape"]),
        ("twice (a", "twice [Mul α] (a", ["lean-changed twice", "meaning-changed shape"]),
        ("(h : a = 0)", "{h : a = 0}", ["lean-changed shape"]),
        ("twice a + b", "b + twice a", ["meaning-changed shape"]),
    ],
)
def test_only_the_binders_that_say_something_count(sample, old, new, problems):
    sample.write({"Sq/More.lean": SECTION})
    sample.replace("span.yaml", "Sq.le_square", "[shape, twice]")
    sample.run("accept")
    sample.replace("Sq/More.lean", old, new)
    assert sample.problems() == problems


@pytest.mark.parametrize(
    ("before", "after", "is_silent"),
    [
        ("1 + (n / 6) * n", "1 + n / 6 * n", True),
        ("n * (n / 6) * n", "n * n / 6 * n", False),
        ("n ^ (n / 6) * n", "n ^ n / 6 * n", False),
        ("(n + 6) * n", "n + 6 * n", False),
    ],
)
def test_parentheses_count_only_where_they_group(sample, before, after, is_silent):
    sample.replace(BASIC, "n ≤ square n", f"n ≤ {before}")
    sample.run("accept")
    sample.replace(BASIC, before, after)
    assert (sample.problems() == []) == is_silent


@pytest.mark.parametrize(
    ("before", "after", "is_silent"),
    [
        ("def w (a b : Nat) := a - b", "def w (x y : Nat) := x - y", True),
        ("def w (a b : Nat) := a - b", "def w (x y : Nat) := y - x", False),
        ("def w (a b : Nat) := a - b", "def w (a b : Nat) := b - a", False),
        ('notation "w" a:max b:max => a - b', 'notation "w" x:max y:max => x - y', True),
        ('notation "w" a:max b:max => a - b', 'notation "w" x:max y:max => y - x', False),
    ],
)
def test_a_bound_variable_may_be_renamed(sample, before, after, is_silent):
    sample.replace(BASIC, "/-- Squaring", f"{before}\n/-- Squaring")
    sample.replace(BASIC, "le_square (n : Nat)", "le_square (n : Nat) (_ : (w n n) = 0)")
    sample.run("accept")
    sample.replace(BASIC, before, after)
    assert sample.problems() == ([] if is_silent else ["meaning-changed Sq.le_square"])


@pytest.mark.parametrize(
    "text",
    ["theorem t (n : Nat) (_ : …) : 0 ≤ n := by simp", "def p := …\ntheorem t : p ↔ p := Iff.rfl"],
)
@pytest.mark.parametrize(
    ("before", "after", "is_silent"),
    [
        ("(if h : 0 < 1 then 1 else 2) = 1", "(if _h : 0 < 1 then 1 else 2) = 1", True),
        ("(∀ i : Nat, i = i) ∧ ∀ i : Nat, True", "(∀ i : Nat, i = i) ∧ ∀ _i : Nat, True", True),
        ("∃ i : Nat, (fun (i : Nat) => 0) i = 0", "∃ i : Nat, (fun (_ : Nat) => 0) i = 0", True),
        ("∃ i : Nat, (fun (i : Nat) => i) 1 = 1", "∃ i : Nat, (fun (_ : Nat) => i) 1 = 1", False),
        (
            "∃ i : Nat, ∀ i : Nat, let j := 0; i = j",
            "∃ i : Nat, ∀ _ : Nat, let j := 0; i = j",
            False,
        ),
        (
            '(fun (a b : Nat) => s!"{a}") 1 2 = "1"',
            '(fun (b a : Nat) => s!"{a}") 1 2 = "1"',
            False,
        ),
        (
            "∃ b, (match b with | true => 1 | false => 0) = 1",
            "∃ b, (match b with | false => 1 | true => 0) = 1",
            False,
        ),
    ],
)
def test_a_name_that_is_not_used_does_not_count(sample, text, before, after, is_silent):
    sample.write({"Sq/More.lean": text.replace("…", before)})
    sample.replace("span.yaml", "Sq.le_square", "t")
    sample.run("accept")
    sample.replace("Sq/More.lean", before, after)
    assert (sample.problems() == []) == is_silent
    assert ("no span has" in sample.run("compare", "--against", "span.lock").out) == is_silent


@pytest.mark.parametrize(
    ("after", "is_silent"),
    [
        (": ∀ (a : Nat) {b : Nat}, a ≤ a + b", True),
        (": ∀ a : Nat, ∀ {b : Nat}, a ≤ a + b", True),
        ("(x : Nat) : ∀ {y : Nat}, x ≤ x + y", True),
        (": ∀ a b : Nat, a ≤ a + b", False),
        (": ∀ {b : Nat} (a : Nat), a ≤ a + b", False),
        (": ∀ (a : Nat), ∃ b : Nat, a ≤ a + b", False),
    ],
)
def test_a_binder_may_cross_the_colon(sample, after, is_silent):
    before = "(a : Nat) {b : Nat} : a ≤ a + b"
    sample.write({"Sq/More.lean": f"theorem t {before} := by simp"})
    sample.replace("span.yaml", "Sq.le_square", "t")
    sample.run("accept")
    sample.replace("Sq/More.lean", before, after)
    assert sample.problems() == ([] if is_silent else ["lean-changed t"])


def test_a_notations_given_name_can_be_linked(sample):
    sample.write({"Sq/More.lean": 'notation (name := twice) "twice[" n "]" => n + n\n'})
    assert sample.run("link", "def:square", "twice").status == 0
    assert sample.problems() == []


def test_a_precedence_is_no_bound_variable():
    after = ':min "w" => min'
    assert with_names_of(':max "w" => max', after, "expansion") == after


def test_a_change_shows_its_difference(accepted):
    accepted.replace(BASIC, "n ≤ square n", "n < square n")
    assert accepted.run("check").out.splitlines()[:5] == [
        "error[lean-changed]: Sq.le_square is no longer the statement accepted for "
        "Theorem 3 (thm:grows)",
        "  --> Sq/Basic.lean:10:9",
        "   - (n : Nat) : n ≤ square n",
        "   + (n : Nat) : n < square n",
        "  help: if the paper still says this, run `span accept --change Sq.le_square`",
    ]


def test_accepting_one_span_leaves_the_others(accepted):
    accepted.replace("main.tex", "{#1^2}", "{#1^3}")
    accepted.run("accept", "lem:mono")
    assert accepted.problems() == ["paper-changed def:square"]


def test_a_changed_definition_is_named_at_any_depth(sample):
    sample.replace(
        BASIC, "def square", "def unit := 1\ndef scale (n : Nat) := unit * n\ndef square"
    )
    sample.replace(BASIC, ": Nat := n * n", ": Nat := scale n * n")
    sample.run("accept")
    sample.replace(BASIC, "unit := 1", "unit := 0")
    found = sample.found("meaning-changed")
    assert {d["subject"] for d in found} == {"Sq.square", "Sq.square_mono", "Sq.le_square"}
    assert {d["line"] for d in found} == {3}
    assert "Sq.le_square → Sq.square → Sq.scale → Sq.unit" in found[0]["message"]


def test_a_name_that_now_means_another_definition_is_caught(sample):
    lean = "def A.top := 1\ndef B.top := 2\nopen A\ntheorem one : 0 < top := by decide\n"
    sample.write({"Sq/More.lean": lean})
    sample.replace("span.yaml", "Sq.le_square", "one")
    sample.run("accept")
    sample.replace("Sq/More.lean", "open A", "open B")
    [found] = sample.found("meaning-changed")
    assert "B.top" in found["message"] and "A.top" in found["message"]


def test_a_new_definition_that_captures_a_name_is_caught(sample):
    sample.replace(BASIC, "n ≤ square n", "n ≤ max n (square n)")
    sample.run("accept")
    sample.replace(BASIC, "/-- Squaring", "def max (a b : Nat) := a + b\n/-- Squaring")
    assert sample.problems() == ["meaning-changed Sq.le_square"]


def test_a_definition_that_left_the_project_is_said_to_be_unchecked(blueprint):
    blueprint.replace(BASIC, "def square", "def times (a b : Nat) := a * b\ndef square")
    blueprint.replace(BASIC, ": Nat := n * n", ": Nat := times n n")
    blueprint.run("accept")
    blueprint.replace(BASIC, "def times (a b : Nat) := a * b\n", "")
    assert blueprint.problems() == []
    assert "Sq.times, which has left the project" in blueprint.found("unaccepted")[0]["message"]


def test_a_half_span_has_nothing_to_drift_from(sample):
    sample.replace("span.yaml", "    lean: Sq.le_square\n", "")
    sample.run("accept")
    sample.replace("main.tex", "at most", "less than")
    assert sample.check()["diagnostics"] == []


def test_an_object_that_lost_its_link_says_what_it_had(accepted):
    accepted.replace("span.yaml", "  - paper: thm:grows\n    lean: Sq.le_square\n", "")
    assert "accepted with Sq.le_square" in accepted.found("link-changed")[0]["message"]


def test_a_relinked_span_is_reported(accepted):
    accepted.replace("span.yaml", "Sq.square_mono", "Sq.mul_self_le")
    assert accepted.problems() == ["link-changed lem:mono"]
    assert [d["subject"] for d in accepted.found("unaccepted")] == ["lem:mono"]


def test_a_rename_does_not_hide_a_change_on_either_side(blueprint):
    blueprint.run("accept")
    for path in (BASIC, CONTENT):
        blueprint.replace(path, "le_square", "growth")
    blueprint.replace(CONTENT, "thm:grows", "thm:main")
    assert blueprint.check()["diagnostics"] == []
    blueprint.replace(BASIC, "n ≤ square n", "0 ≤ square n")
    assert blueprint.problems() == ["lean-changed Sq.growth"]
    blueprint.replace(CONTENT, "Every number", "Each number")
    assert blueprint.problems() == ["lean-changed Sq.growth", "paper-changed thm:main"]
