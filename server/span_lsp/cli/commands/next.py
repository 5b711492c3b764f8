"""`span next`."""

import sys
from argparse import ArgumentParser, Namespace

from span_lsp.alignment.graph.progress import progress
from span_lsp.cli.console import json_text, palette
from span_lsp.cli.project_flags import add_project_flags, add_verify_flags, analyse
from span_lsp.reports.next_tasks import next_json, next_text


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--format", choices=["text", "json"], default="text")
    add_verify_flags(parser)
    add_project_flags(parser)


def execute(arguments: Namespace) -> int:
    analysis = analyse(arguments)
    found = progress(analysis)
    if arguments.format == "json":
        sys.stdout.write(json_text(next_json(analysis, found)))
    else:
        sys.stdout.write(next_text(analysis, found, palette(sys.stdout)))
    return 0
