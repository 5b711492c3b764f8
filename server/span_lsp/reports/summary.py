"""How many spans there are of each status, in words."""

from collections.abc import Mapping

from span_lsp.alignment.link.spans import STATUSES
from span_lsp.reports.terminal import counted


def status_name(status: str) -> str:
    return {"paper_half": "paper only", "lean_half": "Lean only"}.get(status, status)


def status_line(summary: Mapping[str, int]) -> str:
    counts = [
        f"{summary[status]:,} {status_name(status)}"
        for status in STATUSES
        if summary[status] or status in ("coherent", "incoherent")
    ]
    return f"{counted(summary['entries'], 'span')}: {', '.join(counts)}"
