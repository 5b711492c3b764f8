"""`span paper`."""

import sys
from argparse import ArgumentParser, Namespace

from span_lsp.cli.console import json_text
from span_lsp.cli.project_flags import add_project_flags, open_project
from span_lsp.reports.spines import paper_spine


def configure(parser: ArgumentParser) -> None:
    add_project_flags(parser)


def execute(arguments: Namespace) -> int:
    analysis = open_project(arguments).analyse().require_ledger()
    if not analysis.objects.papers:
        analysis.require_paper()
    sys.stdout.write(json_text(paper_spine(analysis)))
    return 0
