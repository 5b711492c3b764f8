"""`span stats`: span-lea's counts, and the coverage by kind, section and proof state."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.graph.coverage import (
    STANDINGS,
    Coverage,
    coverage,
    coverage_by,
    written_constants,
)
from span_lsp.alignment.link.objects import Item
from span_lsp.paper.render.unicode import to_unicode
from span_lsp.reports.columns import columns
from span_lsp.reports.lea_ledger import LeaIds
from span_lsp.reports.lea_summary import CORPUS_SHAPE, is_corpus, lean_sources, span_counts
from span_lsp.reports.spines import node_kind
from span_lsp.reports.states import state_words
from span_lsp.reports.summary import status_line, status_name
from span_lsp.reports.terminal import Palette, counted, printable

_LARGEST_SPANS = 3
_LONGEST_TITLE = 48
_BIBLIOGRAPHY_ITEM = re.compile(r"\\bibitem\b")


def stats_json(alignment: Alignment) -> dict[str, Any]:
    """`unlabelled` apart, the counts are of the labelled objects."""
    objects = alignment.objects
    total = coverage(alignment, objects)
    kinds = coverage_by(alignment, objects, _kind)
    sections = coverage_by(alignment, objects, _section)
    return {
        "paper": _paper(alignment),
        "lean": _lean(alignment),
        "alignment": _alignment(alignment, total),
        "coverage": {
            **_coverage(total),
            "by_kind": {kind: _coverage(each) for kind, each in kinds.items()},
            "by_section": [
                {"paper": root, "section": title, **_coverage(each)}
                for (root, title), each in sections.items()
            ],
        },
        "unlabelled": {
            "statements": len(objects.unlabelled),
            "by_kind": Counter(map(_kind, objects.unlabelled)),
            "coverage_pct_with_them": coverage(alignment, objects.statements).percent,
        },
    }


def stats_text(alignment: Alignment, paint: Palette) -> str:
    statements = alignment.objects.statements
    total = coverage(alignment, statements)
    shown = [standing for standing in STANDINGS if total.counts[standing]]

    def row(name: str, found: Coverage) -> list[str]:
        counts = [f"{found.counts[each]:,}" if found.counts[each] else "-" for each in shown]
        return [name, f"{found.objects:,}", f"{found.percent:.1f}%", *counts]

    heading = ["objects", "covered", *(_standing_name(alignment, each) for each in shown)]
    kinds = [row(*each) for each in coverage_by(alignment, statements, _kind).items()]
    sections = [row(*each) for each in _titled_sections(alignment)]
    tables = [[["Kind", *heading], *kinds, row("all", total)]]
    tables += [[["Section", *heading], *sections]] if len(sections) > 1 else []
    lines = iter(columns([row for table in tables for row in table], range(1, len(heading) + 1)))
    paragraphs = [
        [paint("bold", next(lines)), *(next(lines) for _ in table[1:])] for table in tables
    ]
    lean = _lean(alignment)
    closing = [
        f"Lean: {counted(lean['nodes'], 'declaration')} in {counted(lean['source_files'], 'file')};"
        f" theorems with no sorry found: {lean['proof_formalized']}",
        status_line(alignment.summary),
        paint("bold", f"Coverage: {total.percent:.1f}%")
        + f" ({total.covered:,} of {counted(total.objects, 'paper object')} in a coherent span)",
    ]
    if bare := alignment.objects.unlabelled:
        closing.append(
            f"Of these objects, {len(bare):,} {'has' if len(bare) == 1 else 'have'} no label;"
            f' `span link "{printable(bare[0].id)}" NAME` writes one.'
        )
    return "\n\n".join("\n".join(lines) for lines in [*paragraphs, closing]) + "\n"


def _standing_name(alignment: Alignment, standing: str) -> str:
    return state_words(alignment, "proved") if standing == "proved" else status_name(standing)


def _kind(item: Item) -> str:
    return item.object.kind


def _section(item: Item) -> tuple[str, str | None]:
    return item.paper.root, item.object.section


def _titled_sections(alignment: Alignment) -> Iterator[tuple[str, Coverage]]:
    papers = {paper.root: paper for paper in alignment.objects.papers}
    sections = coverage_by(alignment, alignment.objects.statements, _section)
    for (root, title), found in sections.items():
        paper = papers[root]
        text = to_unicode(title, paper.macros, paper.numbers) if title else "(no section)"
        text = text if len(text) <= _LONGEST_TITLE else text[: _LONGEST_TITLE - 1] + "…"
        yield f"{root}: {text}" if len(papers) > 1 else text, found


def _coverage(found: Coverage) -> dict[str, Any]:
    return {
        "objects": found.objects,
        "covered": found.covered,
        "coverage_pct": found.percent,
        "by_state": {each: found.counts[each] for each in STANDINGS if found.counts[each]},
    }


def _paper(alignment: Alignment) -> dict[str, Any]:
    papers = alignment.objects.papers
    objects = [item.object for item in alignment.objects]
    texts = [alignment.text(path) for path in {path for paper in papers for path in paper.files}]
    return {
        "objects": len(objects),
        "by_kind": Counter(found.kind for found in objects),
        "in_environment": sum(found.environment is not None for found in objects),
        **({"summands": len(papers)} if is_corpus(alignment) else {}),
        "source_files": len(texts),
        "lines": sum(text.count("\n") + 1 for text in texts),
        "labels": sum(len(places) for paper in papers for places in paper.labels.values()),
        "citations": sum(len(_BIBLIOGRAPHY_ITEM.findall(text)) for text in texts),
    }


def _lean(alignment: Alignment) -> dict[str, Any]:
    lean = alignment.lean
    kinds = {constant: node_kind(alignment, constant) for constant in written_constants(alignment)}
    states = [lean.project.proof(c).state for c, kind in kinds.items() if kind == "lemma"]
    sources = lean_sources(alignment)
    return {
        "nodes": len(kinds),
        "by_kind": Counter(kinds.values()),
        "decls": len(kinds),
        "unique_decls": len({constant.name for constant in kinds}),
        "statement_formalized": len(kinds),
        "proof_formalized": f"{states.count('proved')}/{len(states)}",
        **({"summands": len(sources)} if is_corpus(alignment) else {}),
        "source_files": len(lean.modules),
        "source_lines": sum(len(module.source.splitlines()) for module in lean.modules),
    }


def _alignment(alignment: Alignment, total: Coverage) -> dict[str, Any]:
    coherent = [span for span in alignment.spans if span.status == "coherent"]
    ids = LeaIds(alignment)
    sizes = sorted(((len(span.lean), ids.of_span(span)) for span in coherent), reverse=True)
    sources = len(lean_sources(alignment))
    corpus = {
        "shape": CORPUS_SHAPE,
        "paper_corpus": f"coproduct of {len(alignment.objects.papers)} paper summands",
        "lean_corpus": f"coproduct of {sources} Lean summands",
    }
    return {
        **span_counts(alignment),
        "coverage_pct": total.percent,
        "largest_fiber": sizes[:_LARGEST_SPANS],
        **(corpus if is_corpus(alignment) else {}),
    }
