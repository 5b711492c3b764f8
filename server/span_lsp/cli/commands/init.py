"""`span init`."""

import os
import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from collections.abc import Iterator, Sequence

from span_lsp.analysis import Analysis
from span_lsp.cli.console import is_terminal, show_progress, shown_path, warn
from span_lsp.cli.project_flags import add_project_flags, locate
from span_lsp.cli.suggestions import unlinked
from span_lsp.ledger.conversion import lea_as_ledger
from span_lsp.ledger.editing import new_ledger
from span_lsp.ledger.lea import NOTES_NAME
from span_lsp.ledger.model import LEDGER_NAME
from span_lsp.paper.tex.scanner import is_root
from span_lsp.project import Project
from span_lsp.refusal import Refusal
from span_lsp.reports.terminal import counted, printable
from span_lsp.workspace.discovery import BLUEPRINT
from span_lsp.workspace.writing import exclusively, write_file

_HAS_LEDGER = (
    "there is a ledger already; `span suggest --interactive` goes on with its unlinked objects"
)


def configure(parser: ArgumentParser) -> None:
    add_project_flags(parser)


def execute(arguments: Namespace) -> int:
    root, options = locate(arguments)
    with exclusively(root):
        if os.path.lexists(path := os.path.join(root, LEDGER_NAME)):
            raise Refusal(_HAS_LEDGER, shown_path(path))
        found = Project(root, options, show_progress).analyse().require_ledger().require_paper()
        ledger = found.sources.ledger
        if found.sources.has_ledger and not ledger.is_lea:
            raise Refusal(_HAS_LEDGER, ledger.path)
        write_file(found.sources.files.disk, LEDGER_NAME, _ledger_text(found).encode())
    project = Project(root, options._replace(ledger=None), show_progress, warn=warn)
    analysis = project.analyse().require_ledger()
    for line in _findings(analysis, ledger.path if ledger.is_lea else None):
        print(printable(line))
    labels = [item.id for item in unlinked(analysis)] if analysis.lean.modules else []
    if labels and is_terminal(sys.stdin) and is_terminal(sys.stdout):
        from span_lsp.cli.walkthrough.walk import Walk

        if _wants_walk(len(labels)):
            Walk(project, labels).run()
            return 0
    print("\nNext:", *_next_steps(analysis, labels), sep="\n  ")
    return 0


def _ledger_text(analysis: Analysis) -> str:
    sources = analysis.sources
    paper, lean = _papers(analysis), sources.named_lean
    if not sources.ledger.is_lea:
        return new_ledger(paper=paper, lean=lean)
    path, notes = sources.ledger.path, sources.files.text(NOTES_NAME)
    return lea_as_ledger(path, analysis.text(path), notes, paper=paper, lean=lean)


def _papers(analysis: Analysis) -> Sequence[str]:
    """Empty where the layout settles them, as a blueprint's does."""
    sources = analysis.sources
    if sources.options.papers:
        return sources.options.papers
    with_objects = {item.paper.root for item in analysis.objects}
    roots = [paper.root for paper in sources.papers if paper.root in with_objects]
    are_documents = all(is_root(analysis.text(root)) for root in roots)
    return roots if are_documents and not any(r.startswith(f"{BLUEPRINT}/") for r in roots) else ()


def _findings(analysis: Analysis, lea: str | None) -> Iterator[str]:
    for root, count in Counter(item.paper.root for item in analysis.objects).items():
        yield f"Paper: {root}, with {counted(count, 'object')}"
    declarations = counted(len(analysis.lean.project.names()), "declaration")
    yield f"Lean:  {counted(len(analysis.lean.modules), 'file')}, with {declarations}"
    if live := sum(bool(span.links) and not span.in_ledger for span in analysis.spans):
        yield f"Links: {live:,} in the sources, where they stay; span reads them from there"
    written = f"Wrote {shown_path(os.path.join(analysis.root, LEDGER_NAME))}"
    if lea:
        entries = len(analysis.sources.ledger.entries)
        yield f"{written} with {counted(entries, 'link')} from {lea}, which it now replaces."
    else:
        yield f"{written}."


def _wants_walk(count: int) -> bool:
    """The question also keeps the findings on the screen until they are read."""
    try:
        answer = input(f"\nGo through {counted(count, 'unlinked object')} now? [Y/n] ")
    except (EOFError, KeyboardInterrupt):
        print()
        return False
    return answer.strip().lower() in ("", "y", "yes")


def _next_steps(analysis: Analysis, labels: Sequence[str]) -> Iterator[str]:
    if not analysis.lean.modules:
        yield f"name the folder of the Lean under `lean:` in {LEDGER_NAME}"
    if labels:
        yield f"span suggest --interactive  go through {counted(len(labels), 'unlinked object')}"
        yield "span suggest                or list their candidates, for `span link LABEL NAME`"
    if any(span.links for span in analysis.spans) and not analysis.sources.lock:
        yield "span accept                 record the existing links as right"
    yield "span check                  see where the paper and the Lean stand"
