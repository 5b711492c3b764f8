"""The `span` command. Only the module of the command that runs is imported."""

import argparse
import errno
import gc
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from span_lsp import __version__
from span_lsp.refusal import Refusal

# Each is a module of `commands`, with `configure(parser)` and `execute(arguments) -> status`.
COMMANDS = {
    "check": "report where the paper and the Lean have drifted apart",
    "verify": "build the Lean, and check with what Lean itself says",
    "link": "link a label to Lean declarations, and accept the span",
    "unlink": "remove a link, and what was accepted for it",
    "accept": "record that spans, or single changes, are right as they stand",
    "review": "walk through the changes since they were accepted, one cause at a time",
    "init": "start a ledger, and link the paper's objects one by one",
    "import": "add the links of a table that the authors keep, and name its stale rows",
    "suggest": "rank the declarations that may realize each unlinked object",
    "report": "write the correspondence as a page or a table",
    "graph": "draw how the paper's objects depend on each other",
    "order": "set the paper's order beside one that respects the Lean dependencies",
    "next": "list what is ready to state or prove, and how much each holds up",
    "stats": "count the coverage by kind, section and proof state",
    "compare": "show what changed since another ledger or a git revision",
    "paper": "print the paper's objects as JSON",
    "lean": "print the Lean declarations as JSON",
    "build": "write both spines and a .lea ledger, as span-lea does",
    "init-ledger": "write a starter .lea ledger, as span-lea does",
    "vocabulary": "list the kinds, statuses and diagnostics",
    "lsp": "run the language server on standard input and output",
}


class _Formatter(argparse.HelpFormatter):
    def __init__(self, prog: str) -> None:
        # With no width, argparse would import shutil, and three compression libraries with it.
        super().__init__(prog, width=88)


def main(argv: Sequence[str]) -> int:
    if list(argv) == ["--vocabulary"]:  # as span-lea spells it
        argv = ["vocabulary"]
    parser = argparse.ArgumentParser(
        prog="span",
        description="Keep a LaTeX paper and its Lean 4 formalization aligned.",
        formatter_class=_Formatter,
        epilog="Exit status: 0 fine, 1 errors found, 2 could not run.",
    )
    parser.add_argument("-V", "--version", action="version", version=f"span-lsp {__version__}")
    parser.add_argument("--no-cache", action="store_true", help=argparse.SUPPRESS)
    choices = parser.add_subparsers(dest="command", metavar="COMMAND")
    wanted = next((word for word in argv if not word.startswith("-")), None)
    for name in [wanted] if wanted in COMMANDS and argv[0] == wanted else COMMANDS:
        command = choices.add_parser(
            name, help=COMMANDS[name], description=COMMANDS[name], formatter_class=_Formatter
        )
        if name == wanted:
            module = import_module(f"span_lsp.cli.commands.{name.replace('-', '_')}")
            module.configure(command)
            command.set_defaults(execute=module.execute)
    arguments = parser.parse_args(argv)
    if arguments.command is None:
        parser.print_help(sys.stderr)
        return 2
    try:
        return int(arguments.execute(arguments))
    except Refusal as refusal:
        return _refuse(str(refusal))
    except MemoryError:
        return _refuse("span ran out of memory")


def run() -> None:
    _use_utf8()
    if sys.platform == "win32":  # which would run a git.exe or lake.exe that lies in the project
        os.environ["NODEFAULTCURRENTDIRECTORYINEXEPATH"] = "1"
    if sys.argv[1:2] != ["lsp"]:
        gc.disable()  # a command makes little garbage, and collecting takes a fifth of its time
    try:
        status = main(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        status = 130
    except OSError as error:
        cause = f"{error.filename or 'the output'}: {error.strerror}"
        status = 141 if _is_broken_pipe(error) else _refuse(cause)
    sys.stderr.flush()
    os._exit(status)  # freeing every object first would only take time


def _use_utf8() -> None:
    """A pipe or a file gets the same bytes on every system, whatever its locale or code page."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")
    if isinstance(sys.stdin, io.TextIOWrapper):
        sys.stdin.reconfigure(encoding="utf-8", errors="replace")


def _is_broken_pipe(error: OSError) -> bool:
    if sys.platform == "win32" and error.errno == errno.EINVAL:  # its C library's name for that
        return error.filename is None
    return isinstance(error, BrokenPipeError)


def _refuse(message: str) -> int:
    from span_lsp.cli.console import palette
    from span_lsp.reports.terminal import printable

    print(f"{palette(sys.stderr)('error', 'error')}: {printable(message)}", file=sys.stderr)
    return 2
