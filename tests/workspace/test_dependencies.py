import json

import pytest

from sample import CONTENT
from span_lsp.workspace.name_index import NameIndex

MATHLIB = ".lake/packages/mathlib"
ORDER = f"{MATHLIB}/Mathlib/Order.lean"


@pytest.fixture
def fetched(blueprint):
    blueprint.write(
        {
            f"{MATHLIB}/lakefile.lean": "lean_lib Mathlib\nlean_lib MathlibTest\n",
            ORDER: "theorem le_sq (n : Nat) : n ≤ n * n := by grind\nmake_lemma made\n",
            f"{MATHLIB}/MathlibTest/Order.lean": "theorem tested : True := trivial\n",
        }
    )
    blueprint.replace(CONTENT, "Sq.le_square", "le_sq")
    return blueprint


def test_a_name_in_a_package_is_found_and_a_wrong_one_is_missing(fetched):
    assert fetched.problems() == []
    assert fetched.analyse().spans[2].constants[0].location.path == ORDER
    fetched.replace(CONTENT, "le_sq", "tested")
    assert fetched.problems() == ["missing-declaration tested"]


def test_an_update_of_the_package_is_seen_through_the_cache(fetched):
    fetched.run("accept")
    assert fetched.problems() == []
    fetched.replace(ORDER, "n ≤ n", "0 ≤ n")
    assert fetched.problems() == ["lean-changed le_sq"]
    fetched.replace(ORDER, "le_sq", "sq_ge")
    assert fetched.problems() == ["missing-declaration le_sq"]


@pytest.mark.parametrize("opening", ["namespace Nat\nalias _root_.", "open Nat\nalias "])
def test_an_alias_states_what_its_target_in_another_file_does(fetched, opening):
    fetched.run("accept")
    moved = f"{MATHLIB}/Mathlib/Square.lean"
    fetched.write(
        {
            moved: "theorem Nat.self_le_sq (n : Nat) : n ≤ n * n := by grind\n",
            ORDER: f"import Mathlib.Square\n{opening}le_sq := self_le_sq\n",
        }
    )
    assert fetched.problems() == []
    fetched.replace(moved, "n ≤ n", "0 ≤ n")
    assert fetched.problems() == ["lean-changed le_sq"]


def test_following_a_packages_deprecation_changes_no_statement(fetched):
    fetched.write(
        {
            f"{MATHLIB}/Mathlib/Square.lean": "theorem new (n : Nat) : n ≤ n * n := by grind\n",
            ORDER: "import Mathlib.Square\n@[deprecated] alias le_sq := new\n",
        }
    )
    fetched.run("accept")
    fetched.replace(CONTENT, "le_sq", "new")
    assert fetched.problems() == []


def test_the_graph_shows_what_a_packages_alias_states(fetched):
    fetched.write(
        {
            f"{MATHLIB}/Mathlib/Square.lean": "theorem new (k : Nat) : k ≤ k * k := by grind\n",
            ORDER: "import Mathlib.Square\nalias unmatched := new\n",
            "span.yaml": "version: 1\nentries:\n  - lean: unmatched\n",
        }
    )
    assert "k ≤ k * k" in fetched.run("graph", "--paper-facing", "--format", "svg").out


def test_aliases_of_each_other_end(fetched):
    fetched.write(
        {f"{MATHLIB}/Mathlib/Loop.lean": "alias back := le_sq\n", ORDER: "alias le_sq := back\n"}
    )
    fetched.run("accept")
    assert fetched.problems() == []


def test_the_lock_is_kept_where_the_package_is_absent(fetched):
    fetched.run("accept")
    lock = fetched.read("span.lock")
    (fetched.root / ".lake").rename(fetched.root / ".away")
    assert fetched.problems() == ["unverified-declaration le_sq"]
    fetched.run("accept")
    assert fetched.read("span.lock") == lock


def test_a_packages_own_absent_requirement_leaves_names_unverified(fetched):
    fetched.write({f"{MATHLIB}/lakefile.lean": 'require "x" / "batteries"\nlean_lib Mathlib\n'})
    fetched.replace(CONTENT, "le_sq", "elsewhere")
    assert "batteries is not on disk" in fetched.found("unverified-declaration")[0]["message"]


def test_a_packages_build_supplies_a_macros_name(fetched):
    def entry(name, *place):
        key = json.dumps({"c": {"m": "Mathlib.Order", "n": name}}, separators=",:")
        return key, {"definition": place, "usages": []}

    fetched.replace(CONTENT, "le_sq", "made")
    assert fetched.problems() == ["missing-declaration made"]
    references = dict([entry("le_sq", 0, 8, 0, 13), entry("made", 1, 11, 1, 15)])
    ilean = json.dumps({"module": "Mathlib.Order", "references": references})
    fetched.write({f"{MATHLIB}/.lake/build/lib/lean/Mathlib/Order.ilean": ilean})
    assert fetched.problems() == []


def test_a_path_dependency_and_the_toolchain(sample, monkeypatch):
    monkeypatch.delenv("ELAN_TOOLCHAIN")
    require = '\n[[require]]\nname = "near"\npath = "../near"\n'
    core = "../elan/toolchains/leanprover--lean4---v4.20.0/src/lean/Init/Nat.lean"
    sample.write(
        {
            "lakefile.toml": sample.read("lakefile.toml") + require,
            "lean-toolchain": "leanprover/lean4:v4.20.0\n",
            "../near/Near.lean": "theorem nearby : True := trivial\n",
            core: "theorem Nat.le_mul_self (n : Nat) : n ≤ n * n := by grind\n",
        }
    )
    sample.replace("span.yaml", "Sq.le_square", "[nearby, Nat.le_mul_self]\n    external: true")
    assert sample.check()["summary"]["coherent"] == 3
    sample.replace("span.yaml", "nearby", "nowhere")
    assert sample.problems() == ["missing-declaration nowhere"]


def test_the_index_finds_each_name_and_no_other():
    names = [("a", "a.b", "é"), (), ("a'", "z", "a")]
    index = NameIndex("top", NameIndex.pack(["0.lean", "1.lean", "2.lean"], names))
    found = [index.file_of(name) for name in ("a", "a.b", "é", "a'", "z")]
    assert found == ["top/0.lean"] * 3 + ["top/2.lean"] * 2
    assert [index.file_of(name) for name in ("", "0", "a.", "zz", "ü")] == [None] * 5
