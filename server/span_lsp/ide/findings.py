"""Diagnostics as an editor shows them: at each of their places, file by file."""

from collections.abc import Callable
from typing import NamedTuple

from span_lsp.analysis import Analysis
from span_lsp.checks.diagnostic import Diagnostic, Severity
from span_lsp.ide.advice import for_editor
from span_lsp.refusal import Refusal
from span_lsp.source import Lines, Location

CANNOT_CHECK = "cannot-check"
_MOST_RELATED = 6


class Related(NamedTuple):
    location: Location
    message: str


class Finding(NamedTuple):
    location: Location
    severity: Severity
    code: str
    message: str
    related: tuple[Related, ...] = ()


class Findings(NamedTuple):
    by_path: dict[str, list[Finding]]
    text: Callable[[str], str]  # of a file, as the places count it


NO_FINDINGS = Findings({}, lambda _: "")


def findings(analysis: Analysis) -> Findings:
    by_path: dict[str, dict[Finding, None]] = {}
    for found in analysis.problems:
        for place in shown_at(analysis, found):
            by_path.setdefault(place.path, {})[finding(found, place)] = None
    return Findings({path: list(held) for path, held in by_path.items()}, analysis.text)


def finding(found: Diagnostic, place: Location) -> Finding:
    message = found._replace(help=found.help and for_editor(found.help)).message_with_help
    if found.severity == "info":
        return Finding(place, "info", found.code, message)
    if place != found.location:
        # The same edit to many statements is one entry in the list of problems, which has no hints.
        severity = "info" if found.cause and len(found.cause.edits) > 1 else found.severity
        return Finding(
            place, severity, found.code, message, (Related(found.location, "the cause"),)
        )
    edits = found.cause.edits if found.cause else ()
    others = [
        Related(e.location, f"the same edit to {e.name}") for e in edits if e.location != place
    ]
    return Finding(place, found.severity, found.code, message, tuple(others[:_MOST_RELATED]))


def shown_at(analysis: Analysis, found: Diagnostic) -> list[Location]:
    """The last good ledger's places mean nothing in the text that is being typed."""
    unreadable = [failure.path for failure in analysis.sources.failures]
    return [p for p in found.places() if p == found.location or p.path not in unreadable]


def refused(refusal: Refusal, path: str, text: str) -> Findings:
    """All that a check says when it cannot run."""
    place = Location(path, *Lines(text).rest(*refusal.position))
    code = "bad-ledger" if path.endswith((".yaml", ".lea")) else CANNOT_CHECK
    return Findings({path: [Finding(place, "error", code, refusal.cause)]}, lambda _: text)
