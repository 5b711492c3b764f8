"""A kill, a full disk or a second writer leaves whole files, and loses no entry."""

import errno
import itertools
import os
import subprocess
import sys

import pytest

from programs import link
from sample import LEDGER
from span_lsp.refusal import Refusal

LINK = ("link", "lem:mono", "Sq.mul_self_le")


def test_writers_at_once_lose_no_entry(sample):
    labels = [f"lem:n{number}" for number in range(5)]
    lemmas = "".join(rf"\begin{{lemma}}\label{{{label}}} Yes. \end{{lemma}}" for label in labels)
    sample.replace("main.tex", "% more", lemmas)
    command = [sys.executable, "-m", "span_lsp", "link"]
    runs = [subprocess.Popen([*command, label, LINK[2]], cwd=sample.root) for label in labels]
    assert [run.wait() for run in runs] == [0] * 5
    assert sample.check()["summary"]["coherent"] == 8
    assert not {d["subject"] for d in sample.found("unaccepted")} & set(labels)


def test_a_full_disk_leaves_the_ledger_as_it_was(sample, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    before = sorted(os.listdir(sample.root))
    monkeypatch.setattr(os, "fsync", full)
    status, _, said = sample.run(*LINK)
    assert (status, said) == (2, "error: span.yaml: cannot be written: No space left on device\n")
    assert (sample.read("span.yaml"), sorted(os.listdir(sample.root))) == (LEDGER, before)


def files_of(sample):
    return {path: path.read_bytes() for path in sample.root.rglob("*") if path.is_file()}


@pytest.mark.parametrize("step", ["fsync", "replace"])
@pytest.mark.parametrize("command", [LINK, ("check", "--fix"), ("build",)])
def test_a_failure_at_any_step_leaves_every_file_as_it_was(accepted, monkeypatch, step, command):
    accepted.replace("Sq/Basic.lean", "le_square", "self_le_square")
    before, real, calls = files_of(accepted), getattr(os, step), 0

    def fail_once(*arguments):
        nonlocal calls
        if (calls := calls + 1) == failing:
            raise OSError(errno.EIO, os.strerror(errno.EIO))
        return real(*arguments)

    monkeypatch.setattr(os, step, fail_once)
    for failing in itertools.count(1):
        calls = 0
        status = accepted.run(*command, "--no-cache").status
        if calls < failing:
            break
        assert (status, files_of(accepted)) == (2, before)
    assert failing > 2 and files_of(accepted) != before
    assert not [path for path in files_of(accepted) if path.suffix == ".tmp"]


def test_a_first_ledger_is_taken_back_if_the_lock_cannot_be_written(sample):
    sample.delete("span.yaml")
    (sample.root / "span.lock").mkdir()
    project = sample.project()
    with pytest.raises(Refusal, match=r"span\.lock: cannot be written"):
        project.link("lem:mono", ["Sq.square_mono"])
    assert not (sample.root / "span.yaml").exists()
    assert not project.analyse().sources.has_ledger


def test_a_file_that_cannot_be_put_back_is_named_with_its_copy(sample, monkeypatch):
    def once(source, target, replace=os.replace):
        if sample.read("span.yaml") != LEDGER:
            raise OSError(errno.EIO, os.strerror(errno.EIO))
        replace(source, target)

    monkeypatch.setattr(os, "replace", once)
    status, _, said = sample.run(*LINK, "--no-cache")
    [copy] = sample.root.glob(".*.tmp")
    assert status == 2 and copy.name in said and sample.read(copy.name) == LEDGER


def test_a_kill_in_mid_write_leaves_the_ledger_whole_and_free(sample):
    dying = "import os; from span_lsp.cli.main import run; os.fsync = lambda _: os._exit(9); run()"
    assert subprocess.run([sys.executable, "-c", dying, *LINK], cwd=sample.root).returncode == 9
    assert sample.read("span.yaml") == LEDGER
    assert sample.run(*LINK).status == 0


def test_a_linked_ledger_stays_a_link_and_keeps_its_mode(sample):
    ledger, real = sample.root / "span.yaml", sample.root / "real.yaml"
    ledger.rename(real)
    link(ledger, "real.yaml")
    real.chmod(0o640)
    sample.run(*LINK)
    assert ledger.is_symlink() and real.stat().st_mode & 0o777 == 0o640
    assert "Sq.mul_self_le" in real.read_text()
