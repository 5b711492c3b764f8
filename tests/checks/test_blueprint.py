import pytest

from sample import CONTENT
from span_lsp.source import apply_edits

LEAN = "Sq/Basic.lean"
STATEMENT = "(n : Nat) : n ≤ square n := Nat.le_mul_self n"


def mend(project, code):
    """Apply the first fix of each such diagnostic."""
    found = [d for d in project.analyse().diagnostics if d.code == code]
    edits = [edit for each in found for edit in each.fixes[0].edits]
    project.write({CONTENT: apply_edits(project.read(CONTENT), edits)})


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("lem:monno", "lem:mono"),
        ("mono", "lem:mono"),
        ("thm:Mono", "lem:mono"),
        ("Sq.square_mono", "lem:mono"),
        ("lem:mono def:square", "lem:mono, def:square"),
    ],
)
def test_an_unknown_label_gets_a_suggestion_that_only_a_person_applies(blueprint, written, meant):
    blueprint.replace(CONTENT, "By Lemma", f"\\uses{{def:square, {written}}} By Lemma")
    assert blueprint.problems("--fix") == [f"unknown-label {written}"]
    assert blueprint.found("unknown-label")[0]["suggestion"] == meant
    mend(blueprint, "unknown-label")
    assert f"\\uses{{def:square, {meant}}}" in blueprint.read(CONTENT)
    assert blueprint.problems() == []


def test_fix_follows_a_renamed_label_in_uses_and_proves(blueprint):
    blueprint.replace(CONTENT, "By Lemma", r"\uses{lem:mono} By Lemma")
    blueprint.replace(CONTENT, "Multiply.", r"\proves{lem:mono} Multiply.")
    blueprint.run("accept")
    blueprint.replace(CONTENT, r"\label{lem:mono}", r"\label{lem:order}")
    assert blueprint.problems() == ["unknown-label lem:mono"] * 2
    assert blueprint.problems("--fix") == []
    assert r"\uses{lem:order}" in blueprint.read(CONTENT)
    assert r"\proves{lem:order}" in blueprint.read(CONTENT)


def test_a_label_with_a_comma_is_explained(blueprint):
    blueprint.replace(CONTENT, r"\label{lem:mono}", r"\label{a, b}")
    blueprint.replace(CONTENT, "By Lemma", r"\uses{a} By Lemma")
    assert "is one label, not a list" in blueprint.run("check").out


def test_any_label_is_known_and_an_unread_file_may_hold_one(blueprint):
    blueprint.replace(CONTENT, "By Lemma", r"\uses{sec:a} \ref{absent} By Lemma")
    blueprint.replace(CONTENT, "% more", r"\section{A}\label{sec:a}")
    assert blueprint.problems() == []
    blueprint.replace(CONTENT, r"\section{A}\label{sec:a}", r"\input{gone}")
    assert blueprint.problems() == ["bad-input gone"]


def test_a_cycle_is_reported_once_at_its_forward_use(blueprint):
    blueprint.replace(CONTENT, "By Lemma", r"\uses{lem:mono} By Lemma")
    blueprint.replace(CONTENT, "Multiply.", r"\uses{def:square} By \ref{thm:grows}.")
    assert blueprint.problems() == []
    blueprint.replace(CONTENT, "The square of", r"\uses{thm:grows} The square of")
    [found] = blueprint.found("circular-uses")
    assert found["message"].endswith("def:square → thm:grows → lem:mono → def:square")
    assert blueprint.read(CONTENT).splitlines()[found["line"] - 1].startswith(r"\uses{thm:grows}")


def test_a_proof_that_uses_its_own_result(blueprint):
    blueprint.replace(CONTENT, "Multiply.", r"\uses{lem:mono}")
    assert blueprint.problems() == ["circular-uses lem:mono"]


@pytest.mark.parametrize(
    ("signature", "is_trivial"),
    [
        (": True", True),
        ("(n : Nat) (h : 0 < n) :\n    True -- to do\n   ", True),
        (": ∀ n : Nat, 0 < n ∧ n < 2 → (∀ m ≥ n, (True))", True),
        (": (∃ n : Nat, n = 1) -> True", True),
        (": ∃ n : Nat, True", False),
        (": ∃ n : Nat, n = 1 → True", False),
        ("(p : Prop) : p ↔ p → True", False),
        ("(p : Prop) : p = True", False),
        ("(p : Prop) : p ∧ ∀ n : Nat, True", False),
        (": ¬ ∀ n : Nat, True", False),
        ("(h : True) : True → 1 = 1", False),
    ],
)
def test_a_conclusion_of_true(blueprint, signature, is_trivial):
    blueprint.replace(LEAN, STATEMENT, f"{signature} := by simp")
    assert blueprint.problems() == ["trivial-statement Sq.le_square"] * is_trivial


@pytest.mark.parametrize("mark", [r"\leanok", r"\mathlibok"])
def test_an_axiom_is_no_proof(blueprint, mark):
    blueprint.replace(CONTENT, r"\leanok By", f"{mark} By")
    blueprint.replace(LEAN, f"theorem le_square {STATEMENT}", "axiom le_square : 1 ≤ square 1")
    [found] = blueprint.found("false-leanok")
    assert found["message"].endswith(f"has {mark}, but Sq.le_square is an axiom")
    mend(blueprint, "false-leanok")
    assert blueprint.problems() == []


def test_notready_is_stale_only_on_a_real_proof(blueprint):
    blueprint.replace(CONTENT, "Every number", "\\notready\nEvery number")
    for unfinished in (": 1 ≤ square 1 := sorry", ": True := trivial"):
        blueprint.replace(LEAN, STATEMENT, unfinished)
        assert blueprint.found("stale-notready") == []
        blueprint.replace(LEAN, unfinished, STATEMENT)
    assert [found["subject"] for found in blueprint.found("stale-notready")] == ["thm:grows"]
    mend(blueprint, "stale-notready")
    assert "\\leanok\nEvery number" in blueprint.read(CONTENT)


def subjects(project, code, *flags):
    return [found["subject"] for found in project.found(code, *flags)]


def test_a_file_that_no_library_reaches(blueprint):
    assert subjects(blueprint, "unbuilt-declaration") == []
    blueprint.write({"Sq/Extra.lean": "theorem extra : 1 = 1 := rfl\n"})
    blueprint.replace(CONTENT, "Sq.le_square", "extra")
    assert subjects(blueprint, "unbuilt-declaration") == ["extra"]
    assert subjects(blueprint, "unbuilt-declaration", "--lean", "Sq/Extra.lean") == []
    blueprint.replace(LEAN, "namespace Sq", "import Sq.Extra\nnamespace Sq")
    assert subjects(blueprint, "unbuilt-declaration") == []
    (blueprint.root / "Sq/Extra.lean").rename(blueprint.root / "Extra.lean")
    assert subjects(blueprint, "unbuilt-declaration") == ["extra"]
    blueprint.delete("lakefile.toml")
    assert subjects(blueprint, "unbuilt-declaration") == []


@pytest.mark.parametrize("globs", ["#[.andSubmodules `Sq]", "#[`Sq.*]", "computed"])
def test_globs_reach_a_file(blueprint, globs):
    blueprint.write({"Sq.lean": "", "lakefile.lean": f"lean_lib Sq where\n  globs := {globs}\n"})
    assert subjects(blueprint, "unbuilt-declaration") == []


def test_only_a_lean_tag_minds_a_private_declaration(blueprint):
    blueprint.replace(LEAN, "theorem le_square", "private theorem le_square")
    assert subjects(blueprint, "private-declaration") == ["Sq.le_square"]
    blueprint.replace(CONTENT, r"\lean{Sq.le_square}", r"\leanref{Sq.le_square}")
    assert subjects(blueprint, "private-declaration") == []
    blueprint.replace(LEAN, "namespace Sq", "module\nnamespace Sq")
    assert subjects(blueprint, "private-declaration") == ["Sq.square", "Sq.square_mono"]


@pytest.fixture
def leaning(blueprint):
    """The theorem's Lean uses the lemma's, through one that is not linked."""
    blueprint.replace(LEAN, "/-- Squaring", "theorem step : P := square_mono h\n/-- Squaring")
    blueprint.replace(LEAN, "Nat.le_mul_self n", "step")
    return blueprint


@pytest.mark.parametrize(
    ("written", "mended"),
    [
        ("", r"\begin{proof}\uses{lem:mono}\leanok By"),
        (r"\uses{def:square}", r"\uses{def:square, lem:mono}"),
        (r"\uses{}", r"\uses{lem:mono}"),
    ],
)
def test_a_missing_use_is_written(leaning, written, mended):
    leaning.replace(CONTENT, "By Lemma", f"{written}By Lemma")
    assert subjects(leaning, "missing-uses") == ["thm:grows"]
    mend(leaning, "missing-uses")
    assert mended in leaning.read(CONTENT)
    assert subjects(leaning, "missing-uses") == []


def test_a_path_of_uses_is_enough(leaning):
    leaning.replace(CONTENT, "% more", r"\begin{lemma}\label{via}\uses{lem:mono} So.\end{lemma}")
    leaning.replace(CONTENT, "By Lemma", r"\uses{via} By Lemma")
    assert subjects(leaning, "missing-uses") == []


@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        (LEAN, "square_mono h", "fun square_mono => square_mono"),
        (LEAN, "square_mono h", "x -- square_mono"),
        (CONTENT, "Multiply.", r"\uses{thm:grows}"),
        (CONTENT, r"\leanok", ""),
    ],
    ids=["local", "comment", "cycle", "no blueprint"],
)
def test_no_use_is_missing(leaning, file, old, new):
    leaning.replace(file, old, new)
    assert subjects(leaning, "missing-uses") == []


def test_missing_uses_are_looked_for_only_where_they_would_be_listed(leaning):
    assert "missing-uses" not in leaning.run("check").out
    assert "missing-uses" in leaning.run("check", "--infos").out
    leaning.write({"span.yaml": "version: 1\nrules:\n  missing-uses: error\n"})
    assert leaning.run("check").status == 1
