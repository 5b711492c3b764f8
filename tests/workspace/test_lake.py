"""Where Lake puts packages and builds, and when a build is fresh."""

import json
import os
import subprocess

import pytest

from programs import require_program
from sample import LAKEFILE, REQUIRE_MATHLIB
from span_lsp.workspace.builds import lake_hash

MACRO = 'macro "mk " n:ident : command => `(theorem $n : 1 = 1 := rfl)\nmk made\n'
DEPENDENCY = 'name = "dep"\n[[lean_lib]]\nname = "Dep"\n'


def require(name, **keys):
    lines = (f'{key} = "{value}"\n' for key, value in {"name": name, **keys}.items())
    return "\n[[require]]\n" + "".join(lines)


@pytest.fixture
def lost(sample):
    sample.replace("span.yaml", "Sq.le_square", "made")
    return sample


@pytest.mark.parametrize(
    "files",
    [
        {"lakefile.toml": LAKEFILE + require("dep", git="u", subDir="a/b")},
        {"lakefile.lean": 'require dep from git "u" @ "main" / "a" / "b"\nlean_lib Sq\n'},
        {
            "lakefile.toml": LAKEFILE + require("dep", scope="someone"),
            "lake-manifest.json": '{"packages": [{"name": "dep", "subDir": "a/b"}]}',
        },
    ],
    ids=["toml", "lean", "manifest"],
)
def test_a_package_in_a_subfolder_of_its_repository(lost, files):
    lost.write(files)
    lost.write(
        {
            ".lake/packages/dep/Other.lean": "theorem other : 1 = 1 := rfl\n",
            ".lake/packages/dep/a/b/lakefile.toml": DEPENDENCY,
            ".lake/packages/dep/a/b/Dep.lean": "theorem made : 1 = 1 := rfl\n",
        }
    )
    assert lost.problems() == []
    lost.replace("span.yaml", "made", "other")
    assert lost.problems() == ["missing-declaration other"]


def test_the_roots_requirement_settles_a_name(lost):
    lost.write(
        {
            "lakefile.toml": LAKEFILE + require("mid", git="u") + require("dep", path=".vendor"),
            ".lake/packages/mid/lakefile.toml": 'name = "mid"' + require("dep", git="u"),
            ".vendor/lakefile.toml": DEPENDENCY,
        }
    )
    assert lost.problems() == ["missing-declaration made"]


@pytest.mark.parametrize(
    ("nested", "code"),
    [
        (require("sq", path=".."), "missing"),
        (require("sq", path="..") + '[[lean_lib]]\nname = "Book"\n', "missing"),
        ('\n[[lean_lib]]\nname = "SecondPaper"\n', "unverified"),
    ],
    ids=["docbuild", "book", "independent"],
)
def test_a_package_that_only_serves_the_main_one_excuses_nothing(lost, nested, code):
    lost.write({"inner/lakefile.toml": f'name = "inner"\n{REQUIRE_MATHLIB}{nested}'})
    assert lost.problems() == [f"{code}-declaration made"]


def write_build(sample, folder, built_from):
    key = json.dumps({"c": {"m": "Sq", "n": "made"}})
    index = {"references": {key: {"definition": [1, 3, 1, 7], "usages": []}}}
    sample.write({f"{folder}/Sq.ilean": json.dumps(index)})
    if built_from:
        inputs = [["deps", []], ["/elsewhere/Sq.lean", lake_hash(built_from.encode())]]
        sample.write({f"{folder}/Sq.trace": json.dumps({"inputs": inputs})})


@pytest.mark.parametrize("built_from", [MACRO, None], ids=["with a trace", "without"])
def test_a_build_older_than_the_same_text_is_fresh(lost, built_from):
    lost.write({"lakefile.toml": f'buildDir = "out"\n{LAKEFILE}', "Sq.lean": MACRO})
    write_build(lost, "out/lib/lean", built_from)
    os.utime(lost.root / "out/lib/lean/Sq.ilean", (1, 1))
    assert lost.problems() == []
    lost.run("accept")
    lost.write({"Sq.lean": "\n" + MACRO})
    assert lost.problems() == ["unverified-declaration made"]


def test_a_newer_build_of_another_text_is_stale(lost):
    lost.write({"Sq.lean": MACRO})
    write_build(lost, ".lake/build/lib/lean", MACRO.replace("1 = 1", "2 = 2"))
    assert lost.problems() == ["missing-declaration made"]


def test_lake_agrees(empty):
    text = MACRO + "-- ℕ\n"
    empty.write(
        {"lakefile.toml": f'buildDir = "out"\n{LAKEFILE}', "Sq.lean": text.replace("\n", "\r\n")}
    )
    command = [require_program("lake"), "build", "Sq"]
    subprocess.run(
        command, cwd=empty.root, stdin=subprocess.DEVNULL, capture_output=True, check=True
    )
    assert f'"{lake_hash(text.encode())}"' in empty.read("out/lib/lean/Sq.trace")
