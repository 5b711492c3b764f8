"""The result of `span check`, as SARIF 2.1.0."""

import os
import re
from typing import Any
from urllib.parse import quote

from span_lsp import __version__
from span_lsp.analysis import Analysis
from span_lsp.checks.registry import CODES, check_of, documentation
from span_lsp.reports.annotations import Annotation, annotations

_SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)
_LEVELS = {"error": "error", "warning": "warning", "info": "note"}


def check_sarif(analysis: Analysis, checkout: str, with_infos: bool) -> dict[str, Any]:
    driver = {"name": "span", "version": __version__, "rules": [_rule(code) for code in CODES]}
    run = {
        "tool": {"driver": driver},
        "invocations": [{"executionSuccessful": not analysis.sources.failures}],
        "columnKind": "unicodeCodePoints",
        "results": [_result(each) for each in annotations(analysis, checkout, with_infos)],
    }
    return {"$schema": _SCHEMA, "version": "2.1.0", "runs": [run]}


def _escaped(text: str) -> str:
    """In any SARIF message, `{0}` would be a placeholder and `[x](1)` a link."""
    text = re.sub(r"\[([^][]*+)\](?=\(\d+\))", r"\\[\1\\]", text)
    return text.replace("{", "{{").replace("}", "}}")


def _rule(code: str) -> dict[str, Any]:
    text = _escaped(documentation(code))
    summary = {"text": text.partition("\n")[0]}
    return {
        "id": code,
        "shortDescription": summary,
        "fullDescription": summary,
        "help": {"text": text, "markdown": text},
        "defaultConfiguration": {"level": _LEVELS[check_of(code).severity]},
    }


def _result(annotation: Annotation) -> dict[str, Any]:
    found, path, (line, column), (end_line, end_column), text = annotation
    artifact = {"uri": quote(os.fsencode(path)), "uriBaseId": "%SRCROOT%"}
    region = {
        "startLine": line,
        "startColumn": column,
        "endLine": end_line,
        "endColumn": end_column,
    }
    return {
        "ruleId": found.code,
        "ruleIndex": CODES.index(found.code),
        "level": _LEVELS[found.severity],
        "message": {"text": _escaped(text)},
        "locations": [{"physicalLocation": {"artifactLocation": artifact, "region": region}}],
    }
