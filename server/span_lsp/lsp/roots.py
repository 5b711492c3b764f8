"""Which projects an editor's folders and files belong to."""

import os
import re
from collections.abc import Collection

from span_lsp.ledger.model import LEDGER_NAME
from span_lsp.workspace.discovery import BLUEPRINT, find_ledger, walk
from span_lsp.workspace.disk import is_within
from span_lsp.workspace.options import find_project
from span_lsp.workspace.workspace import Workspace

_MARKS = (LEDGER_NAME, "blueprint")
_SEARCH_DEPTH = 3
_PACKAGE_FOLDERS = (".lake", "lake-packages")
_PAPER_IN_LEAN = re.compile(rb"[\[,]\s*blueprint\b|blueprint_comment")


def root_of(path: str, folders: Collection[str]) -> str | None:
    """The editor's folder stands in for the current folder of a command."""
    parts = path.split(os.sep)
    cut = next((n for n, part in enumerate(parts) if part in _PACKAGE_FOLDERS), len(parts))
    start = os.sep.join(parts[: cut + 1])
    if (root := find_project(start)) != start:
        return root
    return max((folder for folder in folders if is_within(path, folder)), key=len, default=None)


def roots_in(folder: str) -> list[str]:
    """The projects near the top of a folder; with none, the one that the folder is or is in."""
    roots = []
    for current, folders, names in os.walk(folder):
        is_marked = any(mark in folders or mark in names for mark in _MARKS)
        if is_marked and find_project(os.path.join(current, LEDGER_NAME)) == current:
            roots.append(current)
            folders.clear()
        elif current[len(folder) :].count(os.sep) >= _SEARCH_DEPTH:
            folders.clear()
        skipped = (*_PACKAGE_FOLDERS, "node_modules")
        folders[:] = sorted(name for name in folders if name[0] != "." and name not in skipped)
    return roots or [find_project(folder)]


def may_move_roots(path: str) -> bool:
    """Whether creating or deleting this can make or unmake a project."""
    name = os.path.basename(path)
    return name == LEDGER_NAME or os.path.splitext(name)[1] in ("", ".lea")


def may_have_both_sides(workspace: Workspace) -> bool:
    """A quick look, which spares a folder of Lean alone or of LaTeX alone from being read."""
    files = workspace.files
    if find_ledger(files, workspace.options):
        return True
    tree = walk(files, ".")
    if tree.lean and (tree.tex or walk(files, BLUEPRINT).tex):
        return True
    sources = (files.disk.read_again(path) or b"" for path in tree.lean)
    return any(b"blueprint" in source and _PAPER_IN_LEAN.search(source) for source in sources)
