"""Which folders a .gitignore leaves out.

git itself is not asked: a repository's configuration can make it run programs.
"""

from collections.abc import Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple


class Pattern(NamedTuple):
    parts: tuple[str, ...]  # from the project's root
    ignores: bool  # False after `!`
    ending: str  # of every folder that it matches


def read_patterns(folder: str, text: str) -> list[Pattern]:
    base = () if folder == "." else tuple(part.replace("[", "[[]") for part in folder.split("/"))
    patterns = []
    for line in text.split("\n"):
        glob = line.rstrip().removeprefix("!").rstrip("/").replace("\\", "")
        if glob and not line.startswith("#"):
            parts = glob.lstrip("/").split("/") if "/" in glob else ["**", glob]
            if parts[-1] == "**":
                parts.append("*")
            ending = parts[-1][max(map(parts[-1].rfind, "*?]")) + 1 :]
            patterns.append(Pattern((*base, *parts), not line.startswith("!"), ending))
    return patterns


def is_ignored(folder: str, patterns: Sequence[Pattern]) -> bool:
    parts = folder.split("/")
    likely = [pattern for pattern in reversed(patterns) if folder.endswith(pattern.ending)]
    return next((pattern.ignores for pattern in likely if _matches(pattern.parts, parts)), False)


def _matches(globs: Sequence[str], parts: Sequence[str]) -> bool:
    reached = {0}
    for glob in globs:
        if glob == "**":
            reached = set(range(min(reached), len(parts) + 1))
        else:
            reached = {n + 1 for n in reached if n < len(parts) and _fits(parts[n], glob)}
        if not reached:
            return False
    return len(parts) in reached


def _fits(name: str, glob: str) -> bool:
    # Most globs are a name or `*.ending`, and compiling each would cost more than the whole walk.
    ending = glob.removeprefix("*")
    if "*" in ending or "?" in ending or "[" in ending:
        return fnmatchcase(name, glob.replace("[^", "[!"))
    return name == glob if ending == glob else name.endswith(ending)
