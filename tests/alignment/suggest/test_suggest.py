import os
import subprocess
import sys

import pytest

from sample import CONTENT


@pytest.fixture
def unlinked(sample):
    sample.delete("span.yaml")
    return sample


def test_json_holds_both_statements(unlinked):
    [found] = unlinked.json("suggest", "thm:grows", "--format", "json")["suggestions"]
    best = found.pop("candidates")[0]
    assert found == {
        "paper": "thm:grows",
        "labelled": True,
        "kind": "theorem",
        "number": "3",
        "title": "Growth",
        "statement": "Every number is at most its square.",
        "text": "Every number is at most its square.",
        "file": "main.tex",
        "line": 18,
    }
    assert 0 < best.pop("score") <= 1
    assert "square" in best.pop("why")
    assert best == {
        "lean": "Sq.le_square",
        "kind": "theorem",
        "statement": "theorem Sq.le_square (n : Nat) : n ≤ square n",
        "doc": "Squaring never shrinks.",
        "file": "Sq/Basic.lean",
        "line": 10,
    }


def test_a_named_statement_is_shown_with_its_definition(unlinked):
    unlinked.replace("Sq/Basic.lean", "-- more", "def G : Prop := 1 = 1\ntheorem grows : G := rfl")
    [found] = unlinked.json("suggest", "thm:grows", "--format", "json")["suggestions"]
    assert found["candidates"][0]["statement"] == "theorem Sq.grows : G\ndef Sq.G : Prop := 1 = 1"


def test_the_loop_of_a_script_ends(unlinked):
    first, second, third = unlinked.json("suggest", "--format", "json")["suggestions"]
    for each in (first, second):
        assert unlinked.run("link", each["paper"], each["candidates"][0]["lean"]).status == 0
    unlinked.run("link", third["paper"], "--not-formalized")
    assert unlinked.json("suggest", "--format", "json") == {"suggestions": []}
    assert "Nothing to suggest" in unlinked.run("suggest").out
    assert [s["lean"] for s in unlinked.check()["spans"]] == [["Sq.square"], ["Sq.square_mono"], []]


def test_suggesting_writes_nothing(unlinked):
    before = sorted(unlinked.root.rglob("*"))
    assert "Sq.square_mono" in unlinked.run("suggest").out
    assert sorted(unlinked.root.rglob("*")) == before


def test_a_tagged_object_needs_no_suggestion(blueprint):
    blueprint.replace(CONTENT, r"\lean{Sq.le_square}", "")
    [found] = blueprint.json("suggest", "--format", "json", "--limit", "1")["suggestions"]
    assert [each["lean"] for each in found["candidates"]] == ["Sq.le_square"]


def test_any_label_may_be_asked_about(sample):
    sample.replace("main.tex", "% more", r"\begin{equation}\label{eq:mul-self} m \end{equation}")
    [found] = sample.json("suggest", "eq:mul-self", "--format", "json")["suggestions"]
    assert found["candidates"][0]["lean"] == "Sq.mul_self_le"


@pytest.mark.parametrize(
    ("arguments", "cause"), [(["lem:mon"], "did you mean lem:mono"), (["--limit", "0"], "at least")]
)
def test_bad_arguments_are_refused(sample, arguments, cause):
    outcome = sample.run("suggest", *arguments)
    assert outcome.status == 2
    assert cause in outcome.err


def test_the_output_does_not_depend_on_hashing(unlinked):
    def output(seed):
        command = [sys.executable, "-m", "span_lsp", "suggest", "--format", "json"]
        environment = {**os.environ, "PYTHONHASHSEED": seed}
        return subprocess.check_output(command, cwd=unlinked.root, env=environment)

    assert output("1") == output("2")
