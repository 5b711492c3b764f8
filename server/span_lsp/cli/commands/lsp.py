"""`span lsp`."""

from argparse import ArgumentParser, Namespace

from span_lsp.workspace.options import Options


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("--stdio", action="store_true", help="the default; some clients pass it")
    parser.add_argument("--no-cache", action="store_true", help="neither read nor write a cache")


def execute(arguments: Namespace) -> int:
    from span_lsp.lsp.main import serve

    return serve(Options(cache=not arguments.no_cache))
