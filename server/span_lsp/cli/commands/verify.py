"""`span verify`: `span check`, with Lean's answers."""

from argparse import ArgumentParser, Namespace

from span_lsp.cli.commands import check
from span_lsp.cli.project_flags import add_build_flag


def configure(parser: ArgumentParser) -> None:
    add_build_flag(parser)
    check.configure(parser, fix="first follow renames, pin unchanged spans and record respellings")
    parser.set_defaults(verify=True)


def execute(arguments: Namespace) -> int:
    return check.execute(arguments)
