"""`span lsp`."""

from argparse import SUPPRESS, ArgumentParser, Namespace

from span_lsp.workspace.options import Options


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--stdio", action="store_true", help="the default; some clients pass it")
    # A default here would overrule `span --no-cache lsp`.
    add("--no-cache", action="store_true", default=SUPPRESS, help="neither read nor write a cache")


def execute(arguments: Namespace) -> int:
    from span_lsp.lsp.main import serve

    return serve(Options(cache=not arguments.no_cache))
