"""The result of `span check`, as JSON."""

from typing import Any

from span_lsp.analysis import Analysis
from span_lsp.checks.diagnostic import Diagnostic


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
            }
            for span in analysis.spans
        ],
        "diagnostics": [diagnostic_json(analysis, found) for found in analysis.diagnostics],
    }


def diagnostic_json(analysis: Analysis, found: Diagnostic) -> dict[str, Any]:
    line, column = analysis.lines(found.location.path).position(found.location.start)
    fields = {
        "code": found.code,
        "severity": found.severity,
        "subject": found.subject,
        "message": found.message,
        "file": found.location.path,
        "line": line + 1,
        "column": column + 1,
    }
    return fields | ({"suggestion": found.suggestion} if found.suggestion else {})
