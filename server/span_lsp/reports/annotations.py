"""Diagnostics as a code host wants them: placed in the repository, each with all that it says."""

import os
from collections.abc import Iterator
from typing import NamedTuple

from span_lsp.analysis import Analysis
from span_lsp.checks.diagnostic import Diagnostic
from span_lsp.workspace.disk import path_from


class Annotation(NamedTuple):
    diagnostic: Diagnostic
    path: str
    start: tuple[int, int]  # a line and a column, from 1
    end: tuple[int, int]  # just after the last character
    text: str


def annotations(analysis: Analysis, checkout: str, with_infos: bool) -> Iterator[Annotation]:
    for found in analysis.problems:
        if with_infos or found.severity != "info":
            path, start, end = found.location
            lines = analysis.lines(path)
            first, last = lines.position(start), lines.position(end)
            saved = os.path.join(analysis.root, analysis.sources.files.spelling(path))
            yield Annotation(
                found,
                path_from(checkout, saved).replace(os.sep, "/"),
                (first[0] + 1, first[1] + 1),
                (last[0] + 1, last[1] + 1),
                found.message_with_help,
            )
