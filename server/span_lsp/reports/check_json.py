"""The result of `span check`, as JSON."""

from typing import Any

from span_lsp.analysis import Analysis
from span_lsp.checks.diagnostic import Diagnostic
from span_lsp.reports.places import place_of


def check_json(analysis: Analysis) -> dict[str, Any]:
    return {
        "summary": analysis.summary,
        "spans": [
            {
                "paper": span.labels,
                "lean": span.names,
                "kind": span.kind,
                "status": span.status,
                "proof": analysis.proof_state(span),
                "evidence": analysis.evidence(span),
            }
            for span in analysis.spans
        ],
        "diagnostics": [_diagnostic(analysis, found) for found in analysis.diagnostics],
    } | ({"without_paper": True} if analysis.sources.options.without_paper else {})


def _diagnostic(analysis: Analysis, found: Diagnostic) -> dict[str, Any]:
    path, line, column = place_of(analysis, found.location)
    fields = {
        "code": found.code,
        "severity": found.severity,
        "subject": found.subject,
        "message": found.message,
        "file": path,
        "line": line,
        "column": column,
    }
    more = {"suggestion": found.suggestion, "cause": found.edit and found.edit.name}
    return fields | {key: value for key, value in more.items() if value}
