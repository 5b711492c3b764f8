"""Which project to read, and how."""

import os
from typing import NamedTuple


class Options(NamedTuple):
    """The command line's flags, which overrule the ledger. Paths are relative to the project."""

    papers: tuple[str, ...] = ()
    lean: tuple[str, ...] = ()
    ledger: str | None = None
    out: str = "build"
    full_lean_coverage: bool = False
    cache: bool = True
    without_paper: bool = False


def find_project(start: str) -> str:
    """The nearest folder with a ledger or a blueprint; else the repository's root; else `start`."""
    folder = start = os.path.abspath(start)
    repository = None
    while True:
        if _is_project(folder):
            return folder
        if repository is None and os.path.exists(os.path.join(folder, ".git")):
            repository = folder
        if (parent := os.path.dirname(folder)) == folder:
            return repository or start
        folder = parent


def _is_project(folder: str) -> bool:
    names = _names(folder)
    if "span.yaml" in names:
        return True
    # A clone that happens to be called "blueprint" is a project itself, not part of one.
    if "blueprint" in names and os.path.isdir(blueprint := os.path.join(folder, "blueprint")):
        return ".git" not in _names(blueprint)
    if "build" in names and any(n.endswith(".lea") for n in _names(os.path.join(folder, "build"))):
        return True
    return all(os.path.isdir(os.path.join(folder, name)) for name in ("latex", "lean"))


def _names(folder: str) -> list[str]:
    try:
        return os.listdir(folder)
    except OSError:
        return []
