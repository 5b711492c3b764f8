"""The result of `span check`, as the workflow commands that annotate a pull request."""

from span_lsp.analysis import Analysis
from span_lsp.reports.annotations import Annotation, annotations
from span_lsp.reports.summary import status_line
from span_lsp.reports.terminal import printable

_COMMANDS = {"error": "error", "warning": "warning", "info": "notice"}
_IN_MESSAGE = {"%": "%25", "\r": "%0D", "\n": "%0A"}
_MESSAGE = str.maketrans(_IN_MESSAGE)
_PROPERTY = str.maketrans(_IN_MESSAGE | {":": "%3A", ",": "%2C"})


def check_github(analysis: Analysis, checkout: str, with_infos: bool) -> str:
    lines = [*map(_command, annotations(analysis, checkout, with_infos))]
    return "".join(f"{line}\n" for line in [*lines, status_line(analysis.summary)])


def _command(annotation: Annotation) -> str:
    found, path, (line, column), (end_line, end_column), text = annotation
    properties: dict[str, object] = {"file": path, "line": line, "endLine": end_line}
    if line == end_line:  # GitHub takes columns only within one line
        properties |= {"col": column, "endColumn": max(end_column - 1, column)}
    properties["title"] = f"span ({found.code})"
    listed = ",".join(f"{key}={str(v).translate(_PROPERTY)}" for key, v in properties.items())
    # The log shows only the message, and GitHub makes annotations of only ten of a severity.
    text += f"\nat {path}:{line}:{column}"
    return printable(f"::{_COMMANDS[found.severity]} {listed}::{text.translate(_MESSAGE)}")
