"""No state of the cache changes a result."""

import os
import subprocess
import sys
from unittest import mock

import pytest

from span_lsp import project
from span_lsp.workspace import lean_facts, parallel

BASIC = "Sq/Basic.lean"


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(lean_facts, "SHARED_BYTES", 1)  # or only whole reports are cached
    monkeypatch.setattr(project, "SHARED_BYTES", 1)
    return tmp_path / "cache"


def files_of(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_check_writes_to_the_cache_and_nowhere_else(sample, cache):
    before = files_of(sample.root)
    sample.check("--no-cache")
    assert not cache.exists()
    sample.check()
    assert files_of(cache)
    assert files_of(sample.root) == before


def test_an_unchanged_project_is_not_parsed_again(sample, monkeypatch):
    first = sample.check()
    monkeypatch.setattr(lean_facts, "_read_lean", None)
    assert sample.check() == first


def test_an_edit_that_keeps_the_size_and_the_time_stamp_is_seen(sample):
    assert sample.problems() == []
    status = (sample.root / BASIC).stat()
    sample.replace(BASIC, "le_square", "ge_square")
    os.utime(sample.root / BASIC, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert sample.problems() == ["missing-declaration Sq.le_square"]


def test_a_new_file_is_seen(sample):
    sample.replace("span.yaml", "Sq.le_square", "later")
    assert sample.problems() == ["missing-declaration later"]
    sample.write({"Sq/Deep/Later.lean": "theorem later : True := trivial"})
    assert sample.problems() == []


@pytest.mark.parametrize(
    "damage",
    [
        lambda data: data[: len(data) // 2],
        lambda data: b"",
        lambda data: data.replace(b"Sq.le_square", b"Sq.ge_square"),
        lambda data: b"0" + data,
    ],
    ids=["cut short", "empty", "altered", "of another version"],
)
def test_a_damaged_cache_is_ignored(sample, cache, damage):
    expected = sample.check()
    for path, data in files_of(cache).items():
        path.write_bytes(damage(data))
    assert sample.check() == expected


def test_an_unwritable_cache_is_ignored(sample, cache):
    cache.write_text("a file where the folder should be")
    assert sample.check() == sample.check("--no-cache")


def test_processes_may_share_the_cache(sample):
    command = [sys.executable, "-m", "span_lsp", "check"]
    runs = [subprocess.Popen(command, cwd=sample.root, stdout=subprocess.PIPE) for _ in range(4)]
    assert {run.communicate()[0].decode() for run in runs} == {
        sample.run("check", "--no-cache").out
    }


@pytest.mark.parametrize("limit", ["SHARED_BYTES", "LARGE_BYTES"])
@pytest.mark.parametrize("forks", [True, False])
def test_reading_in_parallel_gives_the_same(sample, monkeypatch, limit, forks):
    expected = sample.json("lean")
    monkeypatch.setattr(lean_facts, "SHARED_BYTES", 0)
    monkeypatch.setattr(lean_facts, limit, 0)
    if not forks:
        monkeypatch.setattr(parallel, "can_fork", lambda: False)
    assert sample.json("lean", "--no-cache") == expected


def test_the_work_of_a_child_that_dies_is_done_again():
    parent = os.getpid()

    def double(number):
        return 2 * number if os.getpid() == parent else os._exit(1)

    with mock.patch.object(parallel, "can_fork", return_value=True):
        assert parallel.map_in_parallel(double, range(1000)) == list(range(0, 2000, 2))
