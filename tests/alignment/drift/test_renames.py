"""Renames are followed by what the thing states."""

from sample import CONTENT

BASIC = "Sq/Basic.lean"


def suggestions(sample):
    found = sample.check()["diagnostics"]
    return {d["subject"]: d.get("suggestion") for d in found if d["severity"] != "info"}


def assert_fixed(sample):
    assert sample.run("check", "--fix").status == 0
    assert sample.check()["diagnostics"] == []
    lock = sample.read("span.lock")
    sample.run("accept")
    assert sample.read("span.lock") == lock


def test_one_name_and_one_label(accepted):
    accepted.replace(BASIC, "le_square", "growth")
    accepted.replace("main.tex", "lem:mono", "lem:order")
    assert suggestions(accepted) == {"Sq.le_square": "Sq.growth", "lem:mono": "lem:order"}
    assert_fixed(accepted)
    assert "paper: lem:order  # used twice\n" in accepted.read("span.yaml")


def test_a_whole_namespace(accepted):
    accepted.replace(BASIC, " Sq\n", " Squares.Basic\n")
    assert suggestions(accepted)["Sq.square_mono"] == "Squares.Basic.square_mono"
    assert_fixed(accepted)


def test_a_definition_together_with_its_users(accepted):
    accepted.replace(BASIC, "square", "quad")
    assert suggestions(accepted) == {
        "Sq.square": "Sq.quad",
        "Sq.square_mono": "Sq.quad_mono",
        "Sq.le_square": "Sq.le_quad",
    }
    assert_fixed(accepted)


def test_an_unlinked_recursive_definition_may_be_renamed_silently(sample):
    recursive = "def times (a : Nat) : Nat → Nat\n  | 0 => 0\n  | b + 1 => times a b + a\n"
    sample.replace(BASIC, "def square", recursive + "def square")
    sample.replace(BASIC, ": Nat := n * n", ": Nat := times n n")
    sample.run("accept")
    sample.replace(BASIC, "times", "product")
    assert sample.check()["diagnostics"] == []
    assert_fixed(sample)


def test_a_class_whose_new_name_sorts_elsewhere(sample):
    lean = """class Apt (α : Type) where size : Nat
def total (α : Type) [Apt α] [Inhabited α] := 0
theorem all (α : Type) [Apt α] [Inhabited α] : total α = 0 := rfl
"""
    sample.write({"Sq/More.lean": lean, "Sq.lean": "import Sq.Basic\nimport Sq.More\n"})
    sample.replace("span.yaml", "Sq.le_square", "all")
    sample.run("accept")
    sample.replace("Sq/More.lean", "Apt", "Sized")
    assert sample.check()["diagnostics"] == []


def test_accepting_one_user_of_a_renamed_definition_leaves_the_others_silent(sample):
    sample.replace("span.yaml", "  - paper: def:square\n    lean: Sq.square\n", "")
    sample.run("accept")
    for before in ("def ", ": ", "≤ "):
        sample.replace(BASIC, f"{before}square ", f"{before}quad ")
    sample.run("accept", "lem:mono")
    assert sample.problems() == []


def test_a_label_that_another_statement_cites(sample):
    sample.replace("main.tex", "at most its square", r"at most its square (\ref{def:square})")
    sample.run("accept")
    sample.replace("main.tex", "def:square", "def:quad")
    assert suggestions(sample) == {"def:square": "def:quad"}
    assert_fixed(sample)


def test_the_label_of_an_equation(sample):
    sample.replace(
        "main.tex", "% more", r"\begin{equation} m m \le n n \label{eq:a} \end{equation}"
    )
    sample.run("link", "eq:a", "Sq.mul_self_le")
    sample.run("accept")
    sample.replace("main.tex", "eq:a", "eq:product")
    assert suggestions(sample) == {"eq:a": "eq:product"}
    assert_fixed(sample)


def test_an_edited_statement_is_suggested_but_not_fixed(accepted):
    accepted.replace(BASIC, "le_square (n : Nat)", "self_le_square (n : Nat) (h : 0 < n)")
    assert suggestions(accepted) == {"Sq.le_square": "Sq.self_le_square"}
    ledger = accepted.read("span.yaml")
    assert accepted.run("check", "--fix").status == 1
    assert accepted.read("span.yaml") == ledger
    accepted.replace("span.yaml", "Sq.le_square", "Sq.self_le_square")
    assert accepted.problems() == ["lean-changed Sq.self_le_square"]


def test_a_sibling_that_was_always_there_is_no_successor(sample):
    sample.replace(BASIC, "-- more", "theorem le_square' (n : Nat) : n ≤ square n := le_square n")
    sample.run("accept")
    sample.replace(BASIC, "theorem le_square (", "example (")
    assert suggestions(sample) == {"Sq.le_square": None}


def test_two_equal_candidates_give_no_suggestion(accepted):
    accepted.replace(BASIC, "le_square", "growth_a")
    accepted.replace(BASIC, "-- more", "theorem growth_b (n : Nat) : n ≤ square n := growth_a n")
    assert suggestions(accepted) == {"Sq.le_square": None}


def test_a_tag_is_mended_in_a_paper_saved_on_windows(blueprint):
    blueprint.run("accept")
    saved = blueprint.read(CONTENT).replace("Growth", "Croissance générale").replace("\n", "\r\n")
    blueprint.write({CONTENT: saved.encode("cp1252")})
    blueprint.replace(BASIC, "le_square", "growth")
    assert blueprint.problems() == ["missing-declaration Sq.le_square"]
    assert_fixed(blueprint)
    expected = saved.replace("le_square", "growth").encode("cp1252")
    assert (blueprint.root / CONTENT).read_bytes() == expected


def test_a_deprecated_alias(accepted):
    accepted.replace(BASIC, "le_square", "growth")
    accepted.replace(BASIC, "-- more", "@[deprecated] alias le_square := growth")
    assert accepted.problems() == ["deprecated-declaration Sq.le_square"]
    assert suggestions(accepted) == {"Sq.le_square": "Sq.growth"}
    assert_fixed(accepted)


def test_accepting_everything_keeps_the_block_of_a_broken_span(accepted):
    accepted.replace(BASIC, "le_square", "growth")
    assert "Skipped Theorem 3 (thm:grows)" in accepted.run("accept").err
    assert accepted.run("accept", "thm:grows").status == 2
    assert suggestions(accepted) == {"Sq.le_square": "Sq.growth"}
