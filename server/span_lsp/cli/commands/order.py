"""`span order`."""

import sys
from argparse import SUPPRESS, ArgumentParser, Namespace

from span_lsp.alignment.graph.graph import paper_graph
from span_lsp.cli.console import palette
from span_lsp.cli.project_flags import add_project_flags, add_verify_flags, analyse
from span_lsp.reports.graph.order_text import order_text


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--lean-module", help=SUPPRESS)  # steers span-lea's run of Lean
    add_verify_flags(parser)
    add_project_flags(parser)


def execute(arguments: Namespace) -> int:
    analysis = analyse(arguments)
    late = [found for found in analysis.diagnostics if found.code == "out-of-order"]
    sys.stdout.write(order_text(analysis, paper_graph(analysis), late, palette(sys.stdout)))
    return int(bool(late))
