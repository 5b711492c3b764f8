"""A command's document, to a file or to standard output."""

import os
import sys
from collections.abc import Mapping

from span_lsp.analysis import Analysis
from span_lsp.reports.terminal import printable, printable_lines


def chosen_format(wanted: str | None, path: str | None, by_suffix: Mapping[str, str]) -> str:
    """The one asked for, else that of the file's suffix, else the first."""
    suffix = os.path.splitext(path or "")[1].lower()
    return wanted or by_suffix.get(suffix) or next(iter(by_suffix.values()))


def deliver(text: str, path: str | None, analysis: Analysis) -> None:
    text = printable_lines(text)
    if path is None or path == "-":
        sys.stdout.write(text)
        return
    from span_lsp.workspace.outputs import write_output

    sources = analysis.sources
    write_output(sources, sources.files.disk.relative(os.path.abspath(path)), text)
    print(printable(f"wrote {path}"), file=sys.stderr)
