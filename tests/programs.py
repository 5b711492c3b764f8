"""Programs that some tests drive: a browser, an editor, TeX."""

import contextlib
import os
import shutil

import pytest


def require_program(name):
    """Its path. Without it the test is skipped, unless SPAN_REQUIRE_TOOLS is set, as in CI."""
    if path := shutil.which(name):
        return path
    stop = pytest.fail if os.environ.get("SPAN_REQUIRE_TOOLS") else pytest.skip
    return stop(f"{name} is not installed")


def link(path, target):
    """Makes a symbolic link. Windows lets few users do so, and Wine only pretends to."""
    with contextlib.suppress(OSError):
        path.symlink_to(target)
    if not path.is_symlink():
        pytest.skip("this system makes no symbolic links")
