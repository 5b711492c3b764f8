"""How many spans there are of each status, in words and as span-lea counts them."""

from collections.abc import Mapping
from typing import Any

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.coverage import is_whole, written_constants
from span_lsp.alignment.spans import STATUSES
from span_lsp.reports.terminal import counted

CORPUS_SHAPE = "coproduct span"


def status_name(status: str) -> str:
    return {"paper_half": "paper only", "lean_half": "Lean only"}.get(status, status)


def status_line(summary: Mapping[str, int]) -> str:
    counts = [
        f"{summary[status]:,} {status_name(status)}"
        for status in STATUSES
        if summary[status] or status in ("coherent", "incoherent")
    ]
    return f"{counted(summary['entries'], 'span')}: {', '.join(counts)}"


def lean_sources(alignment: Alignment) -> list[str]:
    """The Lean files and folders that the project was read from."""
    return list(alignment.sources.named_lean) or ["."]


def is_corpus(alignment: Alignment) -> bool:
    """span-lea's word for a project with several papers or Lean sources."""
    return len(alignment.objects.papers) > 1 or len(lean_sources(alignment)) > 1


def span_counts(alignment: Alignment) -> dict[str, int]:
    """`unverified`, which span-lea lacks, is there only if some span is."""
    summary = alignment.summary
    coherent = [span for span in alignment.spans if span.status == "coherent"]
    return {
        "entries": summary["entries"],
        **{key: summary[key] for key in STATUSES if summary[key] or key != "unverified"},
        "fully_formalized_matches": sum(is_whole(alignment, span) for span in coherent),
    }


def lea_summary(alignment: Alignment) -> dict[str, Any]:
    corpus = {
        "paper_summands": len(alignment.objects.papers),
        "lean_summands": len(lean_sources(alignment)),
        "alignment_shape": CORPUS_SHAPE,
    }
    return {
        "paper_objects": len(alignment.objects),
        "lean_nodes": len(written_constants(alignment)),
        **(corpus if is_corpus(alignment) else {}),
        **span_counts(alignment),
    }
