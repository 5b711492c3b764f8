"""Find the checks and run them."""

from __future__ import annotations

import os
from collections.abc import Iterator
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, cast

from span_lsp.ledger.lock import LOCK_NAME

if TYPE_CHECKING:
    from span_lsp.alignment.alignment import Alignment
    from span_lsp.checks.diagnostic import Check, Diagnostic, Severity

CODES = tuple(
    name.removesuffix(".py").replace("_", "-")
    for name in sorted(os.listdir(os.path.join(os.path.dirname(__file__), "codes")))
    if name.endswith(".py") and not name.startswith("_")
)
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "info")


def check_of(code: str) -> Check:
    return cast("Check", _module(code).CHECK)


def documentation(code: str) -> str:
    """Markdown, whose first line is a summary."""
    return (_module(code).__doc__ or "").strip()


def run_checks(alignment: Alignment, slow_infos: bool = True) -> list[Diagnostic]:
    """Each finding once: the most severe first, then by place."""
    unique: dict[tuple[object, ...], Diagnostic] = {}
    sources = alignment.sources
    # With no last good ledger, every object would seem to be unlinked.
    is_blind = not sources.ledger.entries and any(f.path != LOCK_NAME for f in sources.failures)
    for code in ["bad-ledger"] if is_blind else CODES:
        if not slow_infos and check_of(code).is_slow and code not in sources.ledger.rules:
            continue
        for found in _findings(alignment, code):
            key = (code, found.subject, found.location)
            if key not in unique or _order(found) < _order(unique[key]):
                unique[key] = found
    return sorted(unique.values(), key=_order)


def _findings(alignment: Alignment, code: str) -> Iterator[Diagnostic]:
    check = check_of(code)
    unreadable = {failure.path for failure in alignment.sources.failures}
    is_essential = code == "bad-ledger"
    level = None if is_essential else alignment.sources.ledger.rules.get(code)
    for found in check.find(alignment) if level != "off" else ():
        # The last good ledger's places mean nothing in the text that is being typed.
        is_stale = found.location.path in unreadable and not is_essential
        if not is_stale and not (found.span and found.span.allows(code)):
            severity = level or ("info" if found.is_expected else check.severity)
            yield found._replace(code=code, severity=cast("Severity", severity))


def _order(found: Diagnostic) -> tuple[object, ...]:
    return SEVERITIES.index(found.severity), found.location, found.code, found.subject


def _module(code: str) -> ModuleType:
    return import_module(f"span_lsp.checks.codes.{code.replace('-', '_')}")
