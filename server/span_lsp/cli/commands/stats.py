"""`span stats`."""

import sys
from argparse import ArgumentParser, Namespace

from span_lsp.cli.console import json_text, palette
from span_lsp.cli.project_flags import add_project_flags, add_verify_flags, analyse
from span_lsp.reports.stats import stats_json, stats_text


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--format", choices=["text", "json"], default="text")
    add("--json", dest="format", action="store_const", const="json", help="as --format json")
    add_verify_flags(parser)
    add_project_flags(parser)


def execute(arguments: Namespace) -> int:
    analysis = analyse(arguments)
    if arguments.format == "json":
        sys.stdout.write(json_text(stats_json(analysis)))
    else:
        sys.stdout.write(stats_text(analysis, palette(sys.stdout)))
    return 0
