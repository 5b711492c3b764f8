r"""A file that the document's body includes is missing, or includes itself.

Its objects cannot be checked. An `\input` in the preamble is not reported, as it may be TeX's own.
Among several papers, it is only an info in one that nothing links.

It also reports a file that span reads from outside the project and the paper's folder, by `..` or
through a symbolic link, because reports and the lock may copy its text.
"""

import os
import re
from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.checks.diagnostic import Check, Diagnostic
from span_lsp.source import Location
from span_lsp.workspace.boundary import outside_files


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    sources = alignment.sources
    are_named = bool(sources.options.papers or sources.ledger.papers)
    papers = alignment.objects.papers
    for paper in papers:
        # A poster or a figure's source is no paper of the project.
        if are_named or paper.objects or len(papers) == 1:
            for argument, cause in paper.problems:
                is_idle = alignment.is_idle(paper)
                yield Diagnostic(argument.text, cause, argument.location, is_expected=is_idle)
    read = tuple(paper for paper in sources.papers if paper.root not in alignment.set_aside)
    for outside in outside_files(sources._replace(papers=read)):
        if outside.is_lean:
            place, remedy = Location(outside.path, 0, 0), "name it under `lean:` in span.yaml"
        else:
            place, remedy = _inclusion(alignment, outside.path), "move span.yaml above both"
        advice = f"copy it into the project, or {remedy}"
        yield Diagnostic(outside.path, outside.warning, place, help=advice)


def _inclusion(alignment: Alignment, path: str) -> Location:
    """Where an earlier file of its paper names it; else the paper's start."""
    paper = next(paper for paper in alignment.sources.papers if path in paper.files)
    name = re.escape(os.path.splitext(os.path.basename(path))[0])
    command = r"\\\w*(?:input|include|import|subfile|usepackage|documentclass)"
    pattern = re.compile(rf"^[^%\n]*?{command}[^%\n]*?(?<!\w)({name})(?!\w)", re.I | re.M)
    for earlier in paper.files[: paper.files.index(path)]:
        if found := pattern.search(alignment.text(earlier)):
            return Location(earlier, *found.span(1))
    return Location(paper.root, 0, 0)


CHECK = Check("warning", find)
