"""`span compare`."""

import os
import re
import sys
from argparse import ArgumentParser, Namespace

from span_lsp.alignment.compare.comparison import compare
from span_lsp.alignment.compare.snapshots import (
    SpanSnapshot,
    lea_snapshots,
    lock_snapshots,
    snapshots,
)
from span_lsp.analysis import Analysis
from span_lsp.cli.console import json_text, palette, show_progress
from span_lsp.cli.project_flags import add_project_flags, analyse
from span_lsp.ledger.lea import read_lea_fields
from span_lsp.ledger.lock import LOCK_NAME, read_lock
from span_lsp.project import Project
from span_lsp.refusal import Refusal
from span_lsp.reports.compare_json import compare_json
from span_lsp.reports.compare_markdown import compare_markdown
from span_lsp.reports.compare_text import compare_text, spans_text
from span_lsp.workspace.revisions import revision_disk


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--against",
        metavar="FILE|REVISION",
        help="a span.yaml, a .lea, a span.lock or a git revision (without it, list the spans)",
    )
    add("--format", choices=["text", "json", "markdown"], default="text")
    add_project_flags(parser)


def execute(arguments: Namespace) -> int:
    against = arguments.against
    if against is None and arguments.format != "text":
        raise Refusal(f"--format {arguments.format} needs --against; see also `span report`")
    analysis = analyse(arguments)
    if against is None:
        sys.stdout.write(spans_text(analysis, palette(sys.stdout)))
        return 0
    comparison = compare(_earlier(analysis, against), snapshots(analysis))
    if arguments.format == "json":
        sys.stdout.write(json_text(compare_json(comparison, against)))
    elif arguments.format == "markdown":
        sys.stdout.write(compare_markdown(comparison, against))
    else:
        sys.stdout.write(compare_text(comparison, against, palette(sys.stdout)))
    return 0


def _earlier(analysis: Analysis, against: str) -> list[SpanSnapshot]:
    files = analysis.sources.files
    for path in map(files.disk.relative, (os.path.abspath(against), against)):
        if (text := files.text(path)) is not None:
            return _in_file(analysis, path, text)
    with revision_disk(analysis.root, against) as disk:
        options = analysis.sources.options
        if options.ledger and disk.read(options.ledger) is None:
            options = options._replace(ledger=None)
        try:
            earlier = Project(analysis.root, options, show_progress, disk).analyse()
            # The lock plays no part, so one that could not be read then does not matter.
            for failure in earlier.sources.failures:
                if failure.path != LOCK_NAME:
                    raise failure
            return snapshots(earlier)
        except Refusal as refusal:
            raise Refusal(f"at {against}: {refusal}") from None


def _in_file(analysis: Analysis, path: str, text: str) -> list[SpanSnapshot]:
    if path.endswith(".lock") or re.search("^spans:", text, re.MULTILINE):
        return lock_snapshots(read_lock(path, text))
    if not path.endswith((".yaml", ".yml")):
        ledger, fields = read_lea_fields(path, text)
        if "summary" in fields:
            return lea_snapshots(ledger, fields["entries"], analysis.objects)
    # A ledger that no build wrote holds only links: follow them in today's sources.
    sources = analysis.sources
    options = sources.options._replace(
        ledger=path,
        papers=sources.options.papers or tuple(paper.text for paper in sources.ledger.papers),
        lean=sources.named_lean,
    )
    return snapshots(Project(analysis.root, options, show_progress).analyse().require_ledger())
