"""Outputs spare the project's own files, and links carry nothing in or out unnoticed."""

import os

import pytest

from programs import link
from sample import BODY, LEAN, LEDGER, document

THEOREM = r"\begin{theorem}\label{thm:private} Private. \end{theorem}"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "command",
    [
        "report -o",
        "graph -o",
        "graph --dot",
        "graph --edge-provenance",
        "init-ledger --force --ledger",
    ],
)
@pytest.mark.parametrize(
    ("path", "role"),
    [
        ("main.tex", "a source file"),
        ("Sq/../Sq/Basic.lean", "a source file"),
        ("lakefile.toml", "a source file"),
        ("unused.tex", "a source file"),
        ("span.yaml", "the ledger"),
        ("span.lock", "the lock"),
    ],
)
def test_an_output_never_replaces_a_file_of_the_project(accepted, command, path, role):
    accepted.write({"unused.tex": "A chapter that nothing includes yet."})
    before = contents(accepted.root)
    status, _, said = accepted.run(*command.split(), path, "--paper", "main.tex")
    assert status == 2 and f"is {role}, so span will not write over it" in said
    assert contents(accepted.root) == before


@pytest.mark.parametrize("name", ["span.yaml", "span.lock"])
def test_an_output_does_not_become_the_ledger_or_the_lock(blueprint, name):
    assert blueprint.run("report", "-o", name).status == 2
    assert not (blueprint.root / name).exists()


def test_a_source_is_known_under_another_name(sample):
    os.link(sample.root / "main.tex", sample.root / "report.md")
    assert sample.run("report", "-o", "report.md").status == 2
    (sample.root / "build").mkdir()
    link(sample.root / "build/paper_spine.json", "../main.tex")
    assert sample.run("build").status == 2
    assert sample.read("main.tex") == document(BODY)


def test_a_table_that_the_paper_includes_can_be_written_again(sample):
    sample.replace("main.tex", "% more", r"\input{table}")
    for _ in range(2):
        assert sample.run("report", "-o", "table.tex").status == 0
    assert "le\\char95{}" in sample.read("table.tex")


def test_an_output_may_lie_outside(sample, tmp_path):
    for _ in range(2):
        assert sample.run("report", "-o", str(tmp_path / "site/index.html")).status == 0


@pytest.mark.parametrize(
    ("name", "target", "command"),
    [
        ("span.lock", "../elsewhere/new", "accept"),
        ("span.lock", ".git/new", "accept"),
        ("span.yaml", "../elsewhere/ledger", "link lem:mono Sq.mul_self_le"),
        ("report.md", "../elsewhere/ledger", "report -o report.md"),
        ("site", "../elsewhere", "report -o site/new/index.html"),
        ("build", "../elsewhere", "build"),
        ("build", "../elsewhere", "init-ledger"),
    ],
)
def test_nothing_is_written_through_a_link_that_leaves(sample, tmp_path, name, target, command):
    sample.write({"../elsewhere/ledger": LEDGER, ".git/config": ""})
    (sample.root / name).unlink(missing_ok=True)
    link(sample.root / name, target)
    before = contents(tmp_path)
    status, _, said = sample.run(*command.split(), "--no-cache")
    assert status == 2 and "leads out of the project" in said
    assert contents(tmp_path) == before


def test_a_project_may_itself_be_behind_a_link(sample, tmp_path):
    link(tmp_path / "shortcut", sample.root)
    status, _, said = sample.run("accept", "--project", str(tmp_path / "shortcut"))
    assert (status, said) == (0, "")


@pytest.mark.parametrize("name", ["../private.tex", ".git/private.tex"])
def test_an_input_from_outside_is_warned_of(sample, name):
    sample.write({name: THEOREM})
    sample.replace("main.tex", "% more", rf"\input{{{name}}}")
    [found] = sample.found("bad-input")
    line = sample.read("main.tex").split("\n").index(rf"\input{{{name}}}") + 1
    assert (found["subject"], found["file"], found["line"]) == (name, "main.tex", line)
    for command in ("report", "graph", "paper", "accept", "link thm:private Sq.mul_self_le"):
        assert sample.run(*command.split()).err.count(f"warning: {name} is outside the") == 1


def test_a_link_that_comes_to_lead_outside_is_warned_of(sample):
    sample.write({"inside.txt": THEOREM, "../outside.txt": THEOREM})
    sample.replace("main.tex", "% more", r"\input{chapter}")
    for target, problems in [("inside.txt", []), ("../outside.txt", ["bad-input chapter.tex"])]:
        (sample.root / "chapter.tex").unlink(missing_ok=True)
        link(sample.root / "chapter.tex", target)
        assert sample.problems() == problems


@pytest.mark.parametrize(("name", "target"), [("Sq/Basic.lean", "Basic.lean"), ("Sq", "")])
def test_lean_behind_a_link_is_warned_of_until_it_is_named(sample, tmp_path, name, target):
    sample.write({"../elsewhere/Basic.lean": LEAN})
    sample.delete("Sq/Basic.lean")
    if not target:
        (sample.root / "Sq").rmdir()
    link(sample.root / name, tmp_path / "elsewhere" / target)
    assert sample.problems() == ["bad-input Sq/Basic.lean"]
    sample.replace("span.yaml", "entries:", f"lean: [Sq.lean, {name}]\nentries:")
    assert sample.problems() == []


def test_a_paper_beside_the_project_may_read_its_own_folder(sample):
    sample.write({"../paper/main.tex": document(r"\input{parts/a}"), "../paper/parts/a.tex": BODY})
    sample.replace("span.yaml", "entries:", "paper: ../paper/main.tex\nentries:")
    assert sample.problems() == []
    assert sample.run("accept").err == ""
