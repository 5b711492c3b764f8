import os
import re
import subprocess

import pytest

from programs import require_program
from sample import LEAN, WITH_LEDGER, Sample
from span_lsp.workspace.hosting import commit_address


@pytest.fixture
def git(empty, monkeypatch):
    program = require_program("git")
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    for name in ("GIT_DIR", "GIT_INDEX_FILE", "GIT_WORK_TREE"):
        monkeypatch.delenv(name, raising=False)

    def run(*arguments):
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.org"]
        command = [program, "-C", empty.root, *identity, *arguments]
        return subprocess.check_output(command, stdin=subprocess.DEVNULL, encoding="utf-8").strip()

    return run


def publish(git):
    """The address of the commit's top folder."""
    git("init", "-q")
    git("add", ".")
    git("commit", "-qm", "State")
    git("remote", "add", "origin", "git@github.com:someone/squares.git")
    git("update-ref", "refs/remotes/origin/main", "HEAD")
    return f"https://github.com/someone/squares/blob/{git('rev-parse', 'HEAD')}/"


def links(outcome):
    return dict(re.findall(r"\[`(.+?)`\]\((.+?)\)", outcome.out))


@pytest.mark.parametrize(
    ("remote", "address"),
    [
        ("https://github.com/a/b", "https://github.com/a/b/blob/C/"),
        ("https://user:token@github.com/a/b.git/", "https://github.com/a/b/blob/C/"),
        ("git@github.com-work:a/b.git", "https://github.com/a/b/blob/C/"),
        ("ssh://git@gitlab.example.org:22/a/b/c.git", "https://gitlab.example.org/a/b/c/-/blob/C/"),
        ("git@codeberg.org:a/b.git", "https://codeberg.org/a/b/src/commit/C/"),
        ("https://git.overleaf.com/123", None),
        ("/home/me/github/b", None),
        ("../github/b", None),
    ],
)
def test_the_address_of_a_remote(remote, address):
    assert commit_address(remote, "C") == address


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_names_link_to_their_lines_at_the_commit(empty, git, newline):
    project = Sample(empty.root / "sub é", WITH_LEDGER)
    (project.root / "Sq/Basic.lean").write_bytes(LEAN.replace("\n", newline).encode())
    folder = publish(git) + "sub%20%C3%A9/"
    report = project.run("report")
    assert report.err == ""
    assert links(report)["Sq.le_square"] == f"{folder}Sq/Basic.lean#L10"
    assert links(report)["lem:mono"] == f"{folder}main.tex#L13-L15"
    assert f'href="{folder}Sq/Basic.lean#L10"' in project.run("report", "--format", "html").out
    assert links(project.run("report", "--source-url", "")) == {}


def test_a_link_never_leads_to_other_lines_than_those_shown(sample, git):
    folder = publish(git)
    sample.replace("Sq/Basic.lean", "namespace Sq\n", "namespace Sq\n\n\n")
    sample.replace("Sq/Basic.lean", ":= n * n\n", ":= n * n + 1\n")
    report = sample.run("report")
    assert links(report)["Sq.le_square"] == f"{folder}Sq/Basic.lean#L10"
    assert "Sq.square" not in links(report)
    assert "not committed" in report.err


def test_a_commit_that_is_not_pushed(sample, git):
    publish(git)
    git("commit", "-qm", "Later", "--allow-empty")
    assert "only once it is pushed" in sample.run("report").err


def test_a_given_address_stays_an_address(sample):
    report = sample.run("report", "--source-url", 'https://example.org/a b)"<|')
    assert links(report)["Sq.square"] == "https://example.org/a%20b%29%22%3C%7C/Sq/Basic.lean#L3"
    for wrong in ("javascript:alert(1)", "https://example.org/?at=main"):
        assert sample.run("report", "--source-url", wrong).status == 2
