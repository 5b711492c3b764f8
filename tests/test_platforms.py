"""What differs on Windows and macOS: code pages, NUL, pipes, case, drives and open files."""

import json
import os
import subprocess
import sys
import threading

import pytest

from sample import BODY, document

SPAN = [sys.executable, "-m", "span_lsp"]
on_windows = pytest.mark.skipif(sys.platform != "win32", reason="only Windows behaves so")


@pytest.fixture
def caseless(sample):
    if not (sample.root / "MAIN.TEX").exists():
        pytest.skip("this file system tells cases apart")
    return sample


def run(sample, *arguments, **streams):
    streams = {"stdin": subprocess.DEVNULL, "stdout": -1, "stderr": -1} | streams
    return subprocess.run([*SPAN, *arguments], cwd=sample.root, **streams)


def test_a_pipe_gets_utf8_and_line_feeds_under_any_code_page(accepted, monkeypatch):
    monkeypatch.setenv("PYTHONIOENCODING", "cp1252")
    accepted.replace("Sq/Basic.lean", "n ≤ square n", "square n ≥ n")
    shown = run(accepted, "check").stdout
    assert "square n ≥ n\n".encode() in shown
    assert b"\r" not in shown


def test_the_null_device_is_no_terminal(sample):
    """Or `init` would ask its questions of nobody."""
    probe = "from span_lsp.cli.console import *; sys.exit(is_terminal(sys.stdin))"
    assert subprocess.run([sys.executable, "-c", probe], stdin=subprocess.DEVNULL).returncode == 0


def test_a_reader_that_has_left_is_no_error(sample):
    reader, writer = os.pipe()
    os.close(reader)
    done = run(sample, "check", stdout=writer)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_what_span_writes_has_line_feeds(accepted):
    assert run(accepted, "report", "-o", "report.md").returncode == 0
    assert "\r" not in accepted.read("span.lock") + accepted.read("report.md")


def test_paths_in_json_have_slashes(sample):
    sample.replace("Sq/Basic.lean", "Nat.le_mul_self n", "sorry")
    shown = json.dumps(sample.check())
    assert "Sq/Basic.lean" in shown
    assert "Sq\\\\Basic.lean" not in shown


def test_a_file_that_is_input_in_another_case_is_the_same_file(caseless):
    caseless.write({"main.tex": document(r"\input{Parts/BODY}"), "parts/body.tex": BODY})
    assert caseless.problems() == []
    assert "parts/body.tex" in caseless.analyse().sources.papers[0].files
    assert caseless.run("report", "-o", "PARTS/Body.tex").status == 2
    assert caseless.read("parts/body.tex") == BODY


@pytest.mark.parametrize("name", ["SPAN.YAML", "Span.Lock", "sq/basic.lean"])
def test_an_output_in_another_case_replaces_no_source(caseless, accepted, name):
    before = accepted.read(name)
    assert accepted.run("report", "--format", "yaml", "-o", name).status == 2
    assert accepted.read(name) == before


@on_windows
@pytest.mark.parametrize("spell", [str.lower, str.upper, lambda path: path.replace("\\", "/")])
def test_every_spelling_of_the_projects_path_gives_one_result(accepted, spell):
    accepted.replace("Sq/Basic.lean", "n ≤ square n", "square n ≥ n")
    found = accepted.check("--project", spell(str(accepted.root)))
    assert found["diagnostics"] == accepted.check()["diagnostics"] != []


@on_windows
def test_a_project_on_another_drive_is_shown_by_its_whole_path(accepted, pytestconfig):
    if pytestconfig.rootpath.drive.lower() == accepted.root.drive.lower():
        pytest.skip("the checkout and the temporary folder are on one drive")
    accepted.replace("Sq/Basic.lean", "n ≤ square n", "square n ≥ n")
    command = [*SPAN, "check", "--project", accepted.root]
    done = subprocess.run(command, cwd=pytestconfig.rootpath, capture_output=True, encoding="utf-8")
    assert done.stderr == ""
    assert (accepted.root / "Sq/Basic.lean").as_posix() in done.stdout.replace("\\", "/")


@on_windows
def test_a_write_waits_for_a_brief_reader(sample):
    with open(sample.root / "span.yaml", "rb") as reader:
        threading.Timer(0.3, reader.close).start()
        assert sample.run("link", "lem:mono", "Sq.mul_self_le").status == 0
    assert "Sq.mul_self_le" in sample.read("span.yaml")


@on_windows
def test_a_file_that_stays_open_is_named_and_nothing_changes(sample):
    before = sorted(os.listdir(sample.root)), sample.read("span.yaml")
    with open(sample.root / "span.yaml", "rb"):
        status, _, said = sample.run("link", "lem:mono", "Sq.mul_self_le")
    assert (status, said.startswith("error: span.yaml: cannot be written")) == (2, True)
    assert (sorted(os.listdir(sample.root)), sample.read("span.yaml")) == before
