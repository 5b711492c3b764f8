"""A project as span-lea counts it."""

from typing import Any

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.graph.coverage import is_whole, written_constants
from span_lsp.alignment.link.spans import STATUSES

CORPUS_SHAPE = "coproduct span"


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
