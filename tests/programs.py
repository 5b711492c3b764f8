"""Programs that some tests drive: a browser, an editor, TeX."""

import os
import shutil

import pytest


def require_program(name):
    """Its path. Without it the test is skipped, unless SPAN_REQUIRE_TOOLS is set, as in CI."""
    if path := shutil.which(name):
        return path
    stop = pytest.fail if os.environ.get("SPAN_REQUIRE_TOOLS") else pytest.skip
    return stop(f"{name} is not installed")
