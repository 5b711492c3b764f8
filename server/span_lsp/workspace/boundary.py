"""What lies inside a project and what lies outside, once symbolic links are followed.

A project may come from a stranger, and its report may be published. So a link in it must not
steer a write elsewhere, and a file from elsewhere must not be copied out unnoticed.
"""

import os
import posixpath
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from span_lsp.workspace.disk import Disk, is_within

if TYPE_CHECKING:
    from span_lsp.workspace.workspace import Sources


class OutsideFile(NamedTuple):
    path: str  # as the project reaches it
    is_lean: bool
    through_link: bool

    @property
    def warning(self) -> str:
        verb = "leads through a link to a file" if self.through_link else "is"
        folders = "the project" if self.is_lean else "the project and the paper's folder"
        return f"{self.path} {verb} outside {folders}; reports and the lock may copy its text"


def is_inside(real_path: str, real_folder: str) -> bool:
    """`.git` counts as outside: it is no part of a commit, and may hold credentials and hooks."""
    below = real_path[len(real_folder) :].lower().split(os.sep)
    return is_within(real_path, real_folder) and ".git" not in below


def leaves_project(root: str, path: str) -> bool:
    """Whether an absolute path passes through the project, and yet ends outside it."""
    root = os.path.realpath(root)
    if is_inside(os.path.realpath(path), root):
        return False
    while (parent := os.path.dirname(path)) != path:
        if is_inside(os.path.realpath(path := parent), root):
            return True
    return False


def own_folders(sources: "Sources") -> list[str]:
    """The real paths of the project, of each paper's folder, and of the Lean that is named."""
    folders = (posixpath.dirname(paper.root) for paper in sources.papers)
    paths = dict.fromkeys([".", *folders, *sources.named_lean])
    return [sources.files.disk.real(path) for path in paths]


def outside_files(sources: "Sources") -> Iterator[OutsideFile]:
    """The papers' files and the project's Lean files that are in none of `own_folders`."""
    disk, folders = sources.files.disk, own_folders(sources)
    latex = dict.fromkeys(path for paper in sources.papers for path in paper.files)
    for path in [*latex, *_lean_behind_links(disk, sources)]:
        real = disk.real(sources.files.spelling(path))
        if not any(is_inside(real, folder) for folder in folders):
            through_link = real != os.path.normpath(os.path.join(disk.real("."), path))
            yield OutsideFile(path, path not in latex, through_link)


def _lean_behind_links(disk: Disk, sources: "Sources") -> Iterator[str]:
    """One file for each link. The listings are known already, while resolving each file is slow."""
    links = [
        posixpath.normpath(f"{folder}/{name}")
        for (question, folder), listing in list(disk.seen.items())
        if question == "listing" and listing
        for name in listing.links
    ]
    for link in sorted(links):
        paths = (module.path for module in sources.modules)
        if path := next((p for p in paths if p == link or p.startswith(f"{link}/")), None):
            yield path
