"""`span init-ledger`."""

import json
import os
import sys
from argparse import ArgumentParser, Namespace

from span_lsp.cli.console import note, shown_path
from span_lsp.cli.lea_layout import analyse_for_lea, lea_path
from span_lsp.cli.project_flags import add_project_flags, locate
from span_lsp.ledger.lea import lea_text
from span_lsp.reports.lea_starter import starter_lea
from span_lsp.workspace.outputs import write_output
from span_lsp.workspace.writing import exclusively


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--force", action="store_true", help="replace a .lea that exists")
    add_project_flags(parser)


def execute(arguments: Namespace) -> int:
    root, options = locate(arguments)
    with exclusively(root):
        # No .lea is read: the one to replace may be broken.
        analysis = analyse_for_lea(root, options._replace(ledger=None, out=os.devnull))
        disk = analysis.sources.files.disk
        path = options.ledger or lea_path(analysis, options.out)
        shown = shown_path(disk.absolute(path))
        if disk.read(path) is not None and not arguments.force:
            print(f"{shown} exists already; --force replaces it", file=sys.stderr)
            return 1
        fields = starter_lea(analysis)
        write_output(analysis.sources, path, lea_text(fields))
    print(f"Wrote {shown}\n{json.dumps(fields['summary'])}")
    if analysis.sources.has_ledger:
        note("span.yaml stays the ledger, so span will not read this file")
    elif fields["summary"]["coherent"]:
        print("Its links are guesses from names alone: read each one before you rely on it.")
    return 0
