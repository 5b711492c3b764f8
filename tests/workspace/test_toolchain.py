import json
import os

import pytest

from programs import link
from sample import LAKEFILE, REQUIRE_MATHLIB

INSTALLED = [
    "leanprover--lean4---v4.9.0",
    "leanprover--lean4---v4.20.0",
    "leanprover--lean4---v4.21.0-rc1",
    "leanprover--lean4-nightly---nightly-2025-01-02",
    "leanprover--lean4-nightly---nightly-2025-03-04",
    "leanprover--lean4-pr-releases---pr-release-7",
    "mine",
]
CORE = "theorem Nat.le_mul_self (n : Nat) : n ≤ n * n := by grind\n"


@pytest.fixture
def machine(sample, monkeypatch, tmp_path):
    monkeypatch.delenv("ELAN_TOOLCHAIN")
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))
    prefixes = ["conda", *(f"elan/toolchains/{name}" for name in INSTALLED)]
    sample.write({f"../{prefix}/src/lean/Init/Nat.lean": CORE for prefix in prefixes})
    sample.write({"../conda/bin/lean": "", "../elan/bin/lean": ""})
    sample.replace("span.yaml", "Sq.le_square", "Nat.le_mul_self")
    return sample


def used(sample):
    found = sample.analyse().lean.find("Nat.le_mul_self").constants
    return found[0].module.path.split("/")[-5] if found else None


@pytest.mark.parametrize(
    ("name", "folder"),
    [
        ("leanprover/lean4:v4.9.0", INSTALLED[0]),
        ("\ufeff4.9.0\r\n", INSTALLED[0]),
        ("stable", INSTALLED[1]),
        ("leanprover/lean4:stable", INSTALLED[1]),
        ("beta", INSTALLED[2]),
        ("leanprover/lean4:nightly-2025-01-02", INSTALLED[3]),
        ("leanprover/lean4-nightly:nightly-2025-01-02", INSTALLED[3]),
        ("nightly", INSTALLED[4]),
        ("leanprover/lean4-pr-releases:pr-release-7", INSTALLED[5]),
        ("mine", "mine"),
        ("../conda", "conda"),
        ("v4.1.0", None),
    ],
)
def test_the_toolchain_that_the_project_names(machine, name, folder):
    machine.write({"lean-toolchain": name})
    assert used(machine) == folder


def test_elans_order(machine, monkeypatch):
    default = 'default_toolchain = "stable"\n'
    machine.write({"../elan/settings.toml": default})
    assert used(machine) == INSTALLED[1]
    machine.write({"../lean-toolchain": "beta"})
    assert used(machine) == INSTALLED[2]
    machine.write({"lean-toolchain": "v4.9.0"})
    assert used(machine) == INSTALLED[0]
    folder = json.dumps(os.path.realpath(machine.root), ensure_ascii=False)
    machine.write({"../elan/settings.toml": f'{default}[overrides]\n{folder} = "mine"\n'})
    assert used(machine) == "mine"
    monkeypatch.setenv("ELAN_TOOLCHAIN", "nightly")
    assert used(machine) == INSTALLED[4]


def test_the_lean_on_path(machine, monkeypatch, tmp_path):
    machine.write({"lean-toolchain": "v4.1.0", "../elan/settings.toml": "not = [toml"})
    assert machine.problems() == ["missing-declaration Nat.le_mul_self"]
    monkeypatch.setenv("PATH", str(tmp_path / "conda/bin"))
    assert machine.problems() == []
    monkeypatch.setenv(
        "PATH", os.pathsep.join(str(tmp_path / n / "bin") for n in ("elan", "conda"))
    )
    assert used(machine) is None


def test_another_version_on_path_waits_for_the_packages(machine, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path / "conda/bin"))
    header = '#define LEAN_VERSION_STRING "4.2.0"\n'
    machine.write({"lean-toolchain": "v4.1.0", "../conda/include/lean/version.h": header})
    assert used(machine) == "conda"
    machine.write({"lakefile.toml": LAKEFILE + REQUIRE_MATHLIB})
    assert used(machine) is None
    machine.write({"lean-toolchain": "v4.2.0"})
    assert used(machine) == "conda"


def test_a_link_on_path_is_followed(machine, tmp_path):
    (tmp_path / "bin").mkdir()
    link(tmp_path / "bin/lean", tmp_path / "conda/bin/lean")
    assert used(machine) == "conda"
