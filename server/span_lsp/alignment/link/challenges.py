"""Comparator's pairs: a challenge states a theorem with `sorry`, and a solution proves it again."""

import posixpath
import re

from span_lsp.alignment.alignment import Alignment
from span_lsp.lean.module import Constant, Module

_CALLED_SO = re.compile(
    r"(?:^|/)(?:challenge|problem)s?(?:/|\.lean)|challenge\.lean", re.IGNORECASE
)


def challenges_of(alignment: Alignment, solution: Constant) -> list[Constant]:
    """The declarations of the same name in challenge files; of several, the nearest."""
    others = [c for c in alignment.source_lean.project.every(solution.name) if c is not solution]
    if not others or solution.module.external or is_challenge(alignment, solution.module):
        return []
    posed = [c for c in others if is_challenge(alignment, c.module) and not c.declaration.private]
    nearness = [
        len(posixpath.commonprefix([c.module.path, solution.module.path]).split("/")) for c in posed
    ]
    return [each for each, near in zip(posed, nearness, strict=True) if near == max(nearness)]


def is_challenge(alignment: Alignment, module: Module) -> bool:
    """It is called so, or a Comparator configuration in or above its folder says so."""
    if _CALLED_SO.search(module.path):
        return b"sorry" in module.source
    files, folder = alignment.sources.files, module.path
    said = re.compile(rf'"challenge_module"\s*:\s*"{re.escape(module.name)}"')
    while folder and not folder.endswith(("..", "/")):
        folder = posixpath.dirname(folder)
        listing = files.disk.listing(folder or ".")
        for name in listing.files if listing else ():
            if name.endswith(".json") and said.search(
                files.text(posixpath.join(folder, name)) or ""
            ):
                return True
    return False
