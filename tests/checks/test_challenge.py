"""Comparator's challenge is watched beside the solution that a link leads to."""

import pytest

from sample import document

POSED = "def twice (n : Nat) := n + n\ntheorem main (n : Nat) : n ≤ twice n := sorry\n"
SOLVED = POSED.replace("sorry", "Nat.le_add_right n n")
DIFFERS = ["challenge-differs main"]


@pytest.fixture
def pair(empty):
    empty.write({"main.tex": document(r"\begin{theorem}\label{a} A. \end{theorem}")})
    empty.write({"Challenge.lean": POSED, "Solution.lean": SOLVED})
    empty.run("link", "a", "main")
    return empty


@pytest.mark.parametrize(("old", "new"), [("n ≤", "0 ≤"), ("n + n", "n * n")])
def test_an_edit_to_its_theorem_or_a_definition_is_reported_there(pair, old, new):
    assert pair.problems() == []
    pair.replace("Challenge.lean", old, new)
    assert pair.problems() == DIFFERS
    assert pair.found("challenge-differs")[0]["file"] == "Challenge.lean"


def test_layout_bound_names_and_a_value_left_to_the_solution_do_not_count(pair):
    theorem = "/-- Doc. -/\nlemma main (k : Nat) :\n  k ≤ twice k := by\n  sorry\n"
    pair.write({"Challenge.lean": "def twice (n : Nat) : Nat := sorry\n" + theorem})
    assert pair.problems() == []


def test_only_accepting_that_change_clears_it_and_only_for_those_texts(pair):
    pair.replace("Challenge.lean", "n ≤ twice n", "twice n ≥ n")
    pair.run("accept")
    assert pair.problems() == DIFFERS
    assert pair.run("accept", "--change", "main").status == 0
    pair.run("accept")
    assert pair.problems() == []
    pair.replace("Solution.lean", "n ≤", "0 ≤")
    pair.run("accept", "--change", "main")
    assert pair.problems() == DIFFERS


def test_a_copy_is_a_challenge_only_if_something_says_so(pair):
    pair.delete("Challenge.lean")
    pair.write({"Spec.lean": POSED.replace("n ≤", "0 ≤")})
    assert pair.problems() == []
    pair.write({"config.json": '{"challenge_module": "Spec"}'})
    assert pair.problems() == DIFFERS
