import os
from pathlib import Path

import pytest

from sample import WITH_BLUEPRINT, WITH_LEDGER, Sample


@pytest.fixture(autouse=True)
def _private_machine(tmp_path, monkeypatch):
    """No test sees the user's cache, toolchains or colour settings."""
    monkeypatch.setenv("SPAN_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("ELAN_HOME", str(tmp_path / "elan"))
    monkeypatch.setenv("ELAN_TOOLCHAIN", "none")  # nor the Lean on PATH
    for name in ("FORCE_COLOR", "NO_COLOR", "GITHUB_WORKSPACE"):
        monkeypatch.delenv(name, raising=False)


@pytest.fixture
def tmp_path(tmp_path):
    """On Windows its drive is in lower case, as VS Code and the server spell it."""
    drive, rest = os.path.splitdrive(tmp_path)
    return Path(drive.lower() + rest)


@pytest.fixture
def empty(tmp_path):
    return Sample(tmp_path / "a project é", {})


@pytest.fixture
def sample(empty):
    """A paper, its Lean and a ledger, all aligned."""
    empty.write(WITH_LEDGER)
    return empty


@pytest.fixture
def accepted(sample):
    """The sample, with every span accepted."""
    assert sample.run("accept").status == 0
    return sample


@pytest.fixture
def blueprint(empty):
    """The same as a blueprint, whose lakefile requires a Mathlib that is not on disk."""
    empty.write(WITH_BLUEPRINT)
    return empty


@pytest.fixture
def type_in(monkeypatch):
    """Answers prompts in turn. A function among the answers runs while its prompt waits."""

    def prepare(answers):
        pending = list(answers)

        def answer(_prompt):
            while pending and callable(pending[0]):
                pending.pop(0)()
            if not pending:
                raise EOFError
            return pending.pop(0)

        monkeypatch.setattr("builtins.input", answer)

    return prepare
