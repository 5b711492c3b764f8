"""A paper that is kept outside the repository."""

import subprocess

from programs import require_program
from sample import CONTENT, WITH_LEDGER, Sample

FLAG = "--without-paper"


def test_the_lean_is_held_to_the_lock(sample):
    sample.replace("span.yaml", "entries:", "paper: main.tex\nentries:")
    sample.run("accept")
    sample.delete("main.tex")
    assert FLAG in sample.run("check").err
    assert "The paper was not read" in sample.run("check", "--strict", FLAG).out
    report = sample.check(FLAG)
    assert (report["without_paper"], report["diagnostics"]) == (True, [])
    sample.replace("Sq/Basic.lean", "Nat := n * n", "Nat := n * n * n")
    assert "lean-changed Sq.square" in sample.problems(FLAG)
    assert "meaning-changed Sq.le_square" in sample.problems(FLAG)


def test_the_links_of_the_papers_tags_are_held_too(blueprint):
    blueprint.run("accept")
    blueprint.delete(CONTENT)
    assert blueprint.problems(FLAG) == []
    blueprint.replace("Sq/Basic.lean", "theorem le_square (n : Nat) : n ≤", "theorem x : 0 ≤ 1 +")
    assert blueprint.problems(FLAG) == ["missing-declaration Sq.le_square"]


def test_it_needs_a_lock_and_writes_nothing(sample):
    assert "no accepted span" in sample.run("check", FLAG).err
    sample.run("accept")
    assert sample.run("check", FLAG, "--fix").status == 2


def test_compare_owns_up_to_a_paper_outside_the_repository(tmp_path):
    git = require_program("git")
    sample = Sample(tmp_path / "p", {k: v for k, v in WITH_LEDGER.items() if k != "main.tex"})
    sample.write({"../overleaf/main.tex": WITH_LEDGER["main.tex"]})
    sample.replace("span.yaml", "entries:", "paper: ../overleaf/main.tex\nentries:")
    identity = ["-c", "user.name=t", "-c", "user.email=t@example.org"]
    for words in (["init", "-q"], ["add", "."], [*identity, "commit", "-qm", "first"]):
        subprocess.run([git, *words], cwd=sample.root, check=True, stdin=subprocess.DEVNULL)
    said = sample.run("compare", "--against", "HEAD").out
    assert "no span has changed" not in said
    assert "does not hold it: ../overleaf/main.tex" in said
    report = sample.json("compare", "--against", "HEAD", "--format", "json")
    assert report["uncompared"] == ["../overleaf/main.tex"]
