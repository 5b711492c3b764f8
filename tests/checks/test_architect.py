"""Blueprints whose nodes are LeanArchitect's attributes."""

import pytest

from sample import LAKEFILE, Sample

BASE = """namespace A
@[blueprint "def:d" (statement := /-- A number. -/)] def d := 1
theorem untagged : d = d := rfl
def data := 2
end A
"""


@pytest.fixture
def project(tmp_path):
    def make(text):
        files = {"lakefile.toml": LAKEFILE, "Sq/Base.lean": BASE}
        return Sample(tmp_path, files | {"Sq.lean": f"import Sq.Base\n{text}\n"})

    return make


def node(sample, label):
    return sample.analyse().objects.named(label).object


def test_any_declaration_may_carry_the_text(project):
    sample = project(
        '@[blueprint "t" (title := "T")] theorem left : 1 = 1 := rfl\n'
        '@[blueprint "t" (statement := /-- Both hold. -/)] theorem right : 2 = 2 := rfl'
    )
    assert (node(sample, "t").title, node(sample, "t").statement) == ("T", "Both hold.")
    sample.run("accept")
    sample.replace("Sq.lean", "Both hold", "Neither holds")
    assert sample.problems() == ["paper-changed t"]


def test_a_constant_in_uses_stands_for_its_node(project):
    sample = project(
        'open A\n@[blueprint "t" (uses := [d]) (proofUses := [u, untagged, t, -d])]\n'
        'theorem t : 1 = 1 := rfl\n@[blueprint "lem:u"] theorem u : 2 = 2 := rfl'
    )
    found = node(sample, "t")
    assert [use.text for use in found.uses] == ["def:d"]
    assert [use.text for use in found.proofs[0].citations] == ["lem:u"]
    assert sample.problems() == []


def test_a_label_in_uses_must_exist(project):
    sample = project('@[blueprint "t" (proofUses := ["def:dd"])] theorem t : 1 = 1 := rfl')
    (found,) = sample.found("unknown-label")
    assert (found["subject"], found["line"]) == ("def:dd", 2)


def test_a_declaration_tagged_from_another_file_keeps_its_kind(project):
    sample = project(
        'namespace A\nattribute [blueprint "t"] untagged\nattribute [blueprint "x"] data\n'
        '@[blueprint "y" (hasProof := true)] def y := 1'
    )
    assert [node(sample, label).kind for label in "txy"] == ["theorem", "definition", "theorem"]
    assert sample.problems() == []


def test_not_ready_goes_stale(project):
    sample = project('@[blueprint "t" (notReady := true)] theorem t : 1 = 1 := rfl')
    assert [found["subject"] for found in sample.found("stale-notready")] == ["t"]


def test_the_tags_of_a_vendored_library_are_not_the_projects(project):
    sample = project("")
    sample.write({"vendor/Lib/Lib.lean": '@[blueprint "theirs"] theorem theirs : 1 = 1 := rfl\n'})
    assert [span["paper"] for span in sample.check()["spans"]] == [["def:d"]]
