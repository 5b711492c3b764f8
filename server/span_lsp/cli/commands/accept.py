"""`span accept`."""

import sys
from argparse import ArgumentParser, Namespace

from span_lsp.cli.console import palette
from span_lsp.cli.project_flags import add_project_flags, add_verify_flags, open_project
from span_lsp.refusal import Refusal
from span_lsp.reports.cause_text import taken_lines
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
    parser.add_argument(
        "--change",
        nargs="+",
        action="extend",
        metavar="NAME",
        help="accept the change to this declaration or label wherever it counts, and nothing else",
    )
    add_project_flags(parser)


def execute(arguments: Namespace) -> int:
    if arguments.change and arguments.labels:
        raise Refusal("give either labels, or --change")
    project = open_project(arguments)
    if arguments.change:
        accepted = project.accept_changes(arguments.change)
    else:
        accepted = project.accept(arguments.labels)
    paint = palette(sys.stdout)
    for cause in accepted.causes:
        print("\n".join(taken_lines(paint, cause)))
    told = {span for cause in accepted.causes for span in cause.spans}
    new = [span for span in accepted.changed if span not in told]
    for span in new if len(new) <= _MOST_LISTED else ():
        print(printable(f"Accepted {span.described}"))
    for span in accepted.skipped:
        reason = "an end is missing or ambiguous" if span.is_broken else "its Lean does not build"
        print(printable(f"Skipped {span.described}: {reason}"), file=sys.stderr)
    same = "" if arguments.change else f", {len(accepted.spans) - len(accepted.changed)} as before"
    print(f"span.lock: {counted(len(accepted.changed), 'span')} accepted{same}.")
    return 0
