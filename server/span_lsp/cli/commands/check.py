"""`span check`."""

import os
import sys
from argparse import SUPPRESS, ArgumentParser, Namespace
from typing import TYPE_CHECKING, Any

from span_lsp.cli.console import json_text, note, palette
from span_lsp.cli.project_flags import add_project_flags, locate, open_project
from span_lsp.refusal import Refusal
from span_lsp.reports.terminal import printable
from span_lsp.workspace.cache import Cache
from span_lsp.workspace.replay import memorize, recall
from span_lsp.workspace.repository import checkout_of

if TYPE_CHECKING:
    from span_lsp.analysis import Analysis


def configure(
    parser: ArgumentParser, fix: str = "first follow the renames that changed no statement"
) -> None:
    add = parser.add_argument
    add("--strict", action="store_true", help="fail on warnings too")
    add("--fix", action="store_true", help=fix)
    add("--without-paper", action="store_true", help="hold only the Lean to the lock")
    add("--format", choices=["text", "json", "github", "sarif"], default="text")
    add("--infos", action="store_true", help="list the infos, which are otherwise only counted")
    add_lea_flags(parser)
    add_project_flags(parser)


def add_lea_flags(parser: ArgumentParser) -> None:
    """span-lea's: the first is always done, and the second never."""
    parser.add_argument("--decls", action="store_true", help=SUPPRESS)
    parser.add_argument("--latex", action="store_true", help=SUPPRESS)


def note_lea_flags(arguments: Namespace) -> None:
    if arguments.latex:
        note("--latex does nothing, as span runs no TeX")


def execute(arguments: Namespace) -> int:
    note_lea_flags(arguments)
    root, options = locate(arguments)
    cache = Cache(options.cache and not arguments.fix)
    settings = [os.environ.get(name) for name in ("HOME", "ELAN_HOME", "ELAN_TOOLCHAIN", "PATH")]
    form = (arguments.format, arguments.strict, arguments.infos, palette(sys.stdout).enabled)
    question = repr((arguments.command, options, form, os.getcwd(), checkout_of(root), settings))
    answer = recall(cache, root, question)
    if answer is None or not all(map(_is_unchanged, answer[2])):
        analysis = _analyse(arguments)
        builds = analysis.kernel.builds if analysis.kernel else ()
        answer = _report(analysis, arguments), exit_status(analysis, arguments.strict), builds
        if builds or not analysis.kernel:
            memorize(cache, analysis.sources.files.disk, question, answer)
    if options.without_paper and arguments.format != "text":
        note("the paper was not read, so only the Lean was held to the lock")
    sys.stdout.write(answer[0])
    return int(answer[1])


def exit_status(analysis: "Analysis", strict: bool) -> int:
    failing = ("error", "warning") if strict else ("error",)
    return int(any(found.severity in failing for found in analysis.diagnostics))


def _is_unchanged(build: list[Any]) -> bool:
    from span_lsp.kernel.answers import Build
    from span_lsp.kernel.program import is_unchanged

    return is_unchanged(Build(*build))


def _analyse(arguments: Namespace) -> "Analysis":
    if arguments.without_paper and (arguments.fix or arguments.paper):
        raise Refusal(f"--without-paper does not go with {'--fix' if arguments.fix else '--paper'}")
    project = open_project(arguments)
    analysis = project.analyse()
    analysis.lists_infos = arguments.infos or arguments.format == "json"
    if analysis.sources.failures and arguments.format != "text":
        # A program that reads the report learns the cause there too.
        sys.stdout.write(_report(analysis, arguments))
    analysis.require_ledger().require_paper()
    project.check(analysis)
    if not arguments.fix:
        return analysis
    for mended in (followed := project.fix()):
        print(printable(f"Followed {mended.subject} to {mended.suggestion}"), file=sys.stderr)
    if followed and analysis.kernel:
        from span_lsp.cli.verifying import verify

        verify(project, arguments)  # Lean was not asked about the new names
        project.fix()
    return project.analyse()


def _report(analysis: "Analysis", arguments: Namespace) -> str:
    if arguments.format == "json":
        from span_lsp.reports.check_json import check_json

        return json_text(check_json(analysis))
    if arguments.format == "github":
        from span_lsp.reports.check_github import check_github

        return check_github(analysis, checkout_of(analysis.root), arguments.infos)
    if arguments.format == "sarif":
        from span_lsp.reports.check_sarif import check_sarif

        return json_text(check_sarif(analysis, checkout_of(analysis.root), arguments.infos))
    from span_lsp.reports.check_text import TextReport

    return TextReport(analysis, palette(sys.stdout), os.getcwd()).render(arguments.infos)
