"""A kill, a full disk or a second writer leaves whole files, and loses no entry."""

import errno
import os
import subprocess
import sys

from sample import LEDGER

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


def test_a_kill_in_mid_write_leaves_the_ledger_whole_and_free(sample):
    dying = "import os; from span_lsp.cli.main import run; os.fsync = lambda _: os._exit(9); run()"
    assert subprocess.run([sys.executable, "-c", dying, *LINK], cwd=sample.root).returncode == 9
    assert sample.read("span.yaml") == LEDGER
    assert sample.run(*LINK).status == 0


def test_a_linked_ledger_stays_a_link_and_keeps_its_mode(sample):
    ledger, real = sample.root / "span.yaml", sample.root / "real.yaml"
    ledger.rename(real)
    ledger.symlink_to("real.yaml")
    real.chmod(0o640)
    sample.run(*LINK)
    assert ledger.is_symlink() and real.stat().st_mode & 0o777 == 0o640
    assert "Sq.mul_self_le" in real.read_text()
