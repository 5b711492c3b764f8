"""These tests run the real Lake and Lean."""

import pytest

from programs import require_program


@pytest.fixture(scope="session")
def shared_cache(tmp_path_factory):
    """So that span's Lean program is compiled once."""
    return tmp_path_factory.mktemp("cache")


@pytest.fixture
def lean(sample, shared_cache, monkeypatch):
    """The sample, on a machine with Lean."""
    require_program("lake")
    monkeypatch.setenv("SPAN_CACHE_DIR", str(shared_cache))
    return sample
