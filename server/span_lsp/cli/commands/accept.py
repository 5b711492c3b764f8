"""`span accept`."""

import sys
from argparse import ArgumentParser, Namespace

from span_lsp.cli.project_flags import add_project_flags, add_verify_flags, open_project
from span_lsp.reports.terminal import counted, printable

_MOST_LISTED = 20


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "labels",
        nargs="*",
        metavar="LABEL",
        help="a label or a linked name (default: every span whose ends are found)",
    )
    add_verify_flags(parser)
    add_project_flags(parser)


def execute(arguments: Namespace) -> int:
    spans, changed, skipped, _ = open_project(arguments).accept(arguments.labels)
    for span in changed if len(changed) <= _MOST_LISTED else ():
        print(printable(f"Accepted {span.described}"))
    for span in skipped:
        print(
            printable(f"Skipped {span.described}: an end is missing or ambiguous"), file=sys.stderr
        )
    same = len(spans) - len(changed)
    print(f"span.lock: {counted(len(changed), 'span')} accepted, {same} as before.")
    return 0
