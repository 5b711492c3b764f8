"""Find the project, its ledger and its source files."""

import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from span_lsp.lean.lakefile import LAKEFILE_NAMES
from span_lsp.ledger.lea import is_derived
from span_lsp.ledger.model import LEDGER_NAME
from span_lsp.refusal import Refusal
from span_lsp.workspace.disk import is_within, join
from span_lsp.workspace.files import Files
from span_lsp.workspace.ignoring import Pattern, is_ignored, read_patterns
from span_lsp.workspace.options import Options

BLUEPRINT = "blueprint/src"
EDITIONS = ("web.tex", "print.tex")  # of a blueprint
# Where span-lea looks when no flag says otherwise.
LEA_PAPER = "latex/main.tex"
LEA_LEAN = "lean"
_SKIPPED = frozenset(["node_modules", "lake-packages", "__pycache__"])


class Tree(NamedTuple):
    lean: tuple[str, ...]
    tex: tuple[str, ...]
    lakefiles: tuple[str, ...]


def walk(files: Files, top: str) -> Tree:
    """The sources in and below a folder, outside hidden and git-ignored folders."""
    lean, tex, lakefiles = [], [], []
    for folder, names in _folders(files, top):
        prefix = "" if folder == "." else folder + "/"
        lakefiles += [prefix + name for name in LAKEFILE_NAMES if name in names][:1]
        for name in names:
            if name.startswith(".") or name in LAKEFILE_NAMES:
                continue
            if name.endswith(".lean"):
                lean.append(prefix + name)
            elif name.lower().endswith((".tex", ".ltx")):
                tex.append(prefix + name)
    return Tree(tuple(sorted(lean)), tuple(sorted(tex)), tuple(sorted(lakefiles)))


def files_below(files: Files, top: str) -> list[str]:
    """Every file that `walk` passes."""
    return sorted(join(folder, name) for folder, names in _folders(files, top) for name in names)


def _folders(files: Files, top: str) -> Iterator[tuple[str, Sequence[str]]]:
    disk = files.disk
    inherited: list[Pattern] = []
    if top != "." and not top.startswith(("../", "/")):
        inherited = read_patterns(".", files.text(".gitignore") or "")
    pending = [(top, inherited)]
    entered = [os.path.realpath(disk.absolute(top))]
    while pending:
        folder, patterns = pending.pop()
        if (listing := disk.listing(folder)) is None:
            continue
        yield folder, listing.files
        if ".gitignore" in listing.files:
            text = files.text(join(folder, ".gitignore")) or ""
            patterns = patterns + read_patterns(folder, text)
        for name in listing.folders:
            path = name if folder == "." else f"{folder}/{name}"
            if name.startswith(".") or name in _SKIPPED or is_ignored(path, patterns):
                continue
            if name in listing.links:
                # A link into or above what is walked anyway would loop, or count files twice.
                target = os.path.realpath(disk.absolute(path))
                if any(is_within(target, other) or is_within(other, target) for other in entered):
                    continue
                entered.append(target)
            pending.append((path, patterns))


def find_papers(files: Files, named: Sequence[str]) -> tuple[list[str], list[str]]:
    """The known roots (named, or a blueprint's), and the .tex files that may be further roots."""
    roots = [path for path in named if files.disk.listing(path) is None]
    folders = [path for path in named if path not in roots]
    if not named:
        editions = (f"{BLUEPRINT}/{name}" for name in EDITIONS)
        if not (roots := [path for path in editions if files.text(path) is not None]):
            folders = [BLUEPRINT if walk(files, BLUEPRINT).tex else "."]
    return roots, [path for folder in folders for path in walk(files, folder).tex]


def find_ledger(files: Files, options: Options) -> str | None:
    if options.ledger is not None:
        if files.text(options.ledger) is None:
            raise Refusal("no such ledger", options.ledger)
        return options.ledger
    if files.text(LEDGER_NAME) is not None:
        return LEDGER_NAME
    listing = files.disk.listing(options.out)
    found = [name for name in listing.files if name.endswith(".lea")] if listing else []
    usual = [lea_name(options.papers or [LEA_PAPER], options.lean), lea_name(options.papers)]
    if options.papers:
        found = [name for name in found if name in usual]
    for name in sorted(found, key=lambda name: [name != each for each in (*usual, "main.lea")]):
        path = join(options.out, name)
        if (text := files.text(path)) is not None and not is_derived(text):
            return path
    return None


def lea_name(roots: Sequence[str], lean: Sequence[str] = ()) -> str:
    """What span-lea calls the ledger of these papers and Lean sources."""
    if len(roots) != 1 or len(lean) > 1:
        return "corpus.lea"
    return f"{os.path.splitext(os.path.basename(roots[0]))[0]}.lea"


def lea_sources(
    files: Files, options: Options, papers: tuple[str, ...], lean: tuple[str, ...]
) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The sources of a .lea: those that are named, filled in from span-lea's layout."""
    if not papers and files.text(LEA_PAPER) is not None:
        papers = (LEA_PAPER,)
    # One build of a part of lean/ does not hide the rest from later runs.
    is_part = not options.lean and all(path.startswith(f"{LEA_LEAN}/") for path in lean)
    return papers, (LEA_LEAN,) if is_part and files.disk.listing(LEA_LEAN) else lean
