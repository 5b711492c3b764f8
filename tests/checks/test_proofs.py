"""Whether the proofs are whole, and whether a blueprint says so truly."""

import pytest

from sample import CONTENT

BASIC = "Sq/Basic.lean"


def apply_fix(sample, code):
    project = sample.project()
    found = next(d for d in project.analyse().diagnostics if d.code == code)
    project.edit(found.fixes[0].edits)


@pytest.mark.parametrize(
    ("proof", "state"), [("sorry", "sorry"), ("by admit", "sorry"), ("by native_decide", "axiom")]
)
def test_a_hole_in_a_helper_is_reported_with_its_path(sample, proof, state):
    sample.replace(BASIC, "Nat.mul_le_mul h h", proof)
    [found] = sample.found(f"uses-{state}")
    assert (found["subject"], found["severity"], found["line"]) == ("Sq.square_mono", "warning", 5)
    assert "Sq.square_mono → Sq.mul_self_le" in found["message"]
    assert [span["proof"] for span in sample.check()["spans"]] == ["defined", state, "proved"]


def test_an_axiom_may_realize_an_assumption_but_no_theorem(sample):
    sample.replace(BASIC, "-- more", "axiom given : 1 < 2")
    sample.replace("span.yaml", "Sq.le_square", "Sq.given")
    assert sample.problems() == ["uses-axiom Sq.given"]
    sample.replace("span.yaml", "Sq.given", "Sq.given\n    kind: assumption")
    assert sample.problems() == []


def test_leanok_claims_only_the_proof_itself(blueprint):
    blueprint.replace(BASIC, "Nat.mul_le_mul h h", "sorry")
    blueprint.replace(BASIC, "Nat.le_mul_self n", "by have := square_mono (Nat.le_refl n); grind")
    assert blueprint.problems() == ["false-leanok lem:mono"]
    assert [d["severity"] for d in blueprint.found("uses-sorry")] == ["info", "info"]
    apply_fix(blueprint, "false-leanok")
    assert blueprint.problems() == []
    assert r"\begin{proof} Multiply." in blueprint.read(CONTENT)


def test_a_whole_proof_is_offered_its_mark(blueprint):
    blueprint.replace(CONTENT, r"\begin{proof}\leanok Multiply", r"\begin{proof}Multiply")
    assert [d["subject"] for d in blueprint.found("missing-leanok")] == ["lem:mono"]
    apply_fix(blueprint, "missing-leanok")
    assert r"\begin{proof}\leanok Multiply" in blueprint.read(CONTENT)


def test_a_chain_of_a_hundred_thousand_lemmas_overflows_no_stack(sample):
    steps = "".join(f"theorem s{n + 1} : True := s{n}\n" for n in range(100_000))
    sample.write({"Sq/Chain.lean": f"theorem s0 : True := sorry\n{steps}"})
    sample.replace("span.yaml", "Sq.le_square", "s100000")
    [found] = sample.found("uses-sorry", "--no-cache")
    assert found["message"].endswith("(99989 more) → s5 → s4 → s3 → s2 → s1 → s0")
