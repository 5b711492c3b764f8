"""`span vocabulary`."""

import sys
from argparse import ArgumentParser, Namespace

from span_lsp.cli.console import json_text
from span_lsp.cli.project_flags import add_project_flags
from span_lsp.reports.vocabulary import vocabulary_json, vocabulary_text


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--json", action="store_true", help="print it as JSON")
    add_project_flags(parser)  # span-lea takes them here too; they change nothing


def execute(arguments: Namespace) -> int:
    sys.stdout.write(json_text(vocabulary_json()) if arguments.json else vocabulary_text())
    return 0
