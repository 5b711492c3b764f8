"""`span lsp`."""

from argparse import ArgumentParser, Namespace


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="the default; some clients pass it")


def execute(arguments: Namespace) -> int:
    from span_lsp.lsp.main import serve

    return serve()
