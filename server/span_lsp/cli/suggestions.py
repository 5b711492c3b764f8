"""Suggestions as text and as JSON."""

import os
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any
from unicodedata import normalize

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.link.objects import Item
from span_lsp.alignment.suggest.ranker import Candidate
from span_lsp.alignment.suggest.statements import full_statement
from span_lsp.analysis import Analysis
from span_lsp.cli.console import shown_path
from span_lsp.lean.module import Constant
from span_lsp.project import Project
from span_lsp.reports.places import place_of
from span_lsp.reports.plain_text import one_line, rendered
from span_lsp.reports.terminal import Palette, printable

Suggestions = Mapping[Item, Sequence[Candidate]]


def analyse_with(project: Project, labels: Sequence[str]) -> Analysis:
    """Any label that could be linked counts as an object, such as an equation's."""
    latest = project.analyse()
    labels = [normalize("NFC", label) for label in labels]
    if not all(map(latest.objects.find, labels)):
        latest = Analysis(latest.sources, latest, labels)
    return latest.require_ledger().require_paper()


def unlinked(alignment: Alignment) -> list[Item]:
    """The statements that nothing links or records as not formalized, in paper order."""
    bare = {item for span in alignment.spans if not span.links for item in span.items}
    return [
        item
        for item in alignment.objects.statements
        if item in bare or not (item.is_labelled or item.object.lean)
    ]


def headline(item: Item) -> str:
    title = one_line(item, item.object.title)
    return f"{item.described}: {title}" if title else item.described


def label_written(alignment: Alignment, item: Item) -> str:
    path, line, _ = place_of(alignment, item.object.location)
    path = shown_path(os.path.join(alignment.root, path))
    return f"Wrote \\label{{{item.object.label}}} for {item.heading} at {path}:{line}."


def percent(score: float) -> str:
    """A ranking is never certain."""
    return f"{min(score, 0.99):.0%}"


def suggestions_text(suggestions: Suggestions, paint: Palette) -> str:
    lines = []
    for item, candidates in suggestions.items():
        lines.append(paint("bold", headline(item)))
        for constant, score, why in candidates:
            lines.append(f"  {percent(score):>3}  {printable(constant.name)}  {paint('dim', why)}")
        lines += [""] if candidates else ["  no declaration shares a word with it", ""]
    return "".join(f"{line}\n" for line in lines)


def suggestions_json(alignment: Alignment, suggestions: Suggestions) -> dict[str, Any]:
    @cache
    def declaration(constant: Constant) -> dict[str, Any]:
        return {
            "kind": alignment.lean.of(constant).kind(constant),
            "statement": full_statement(alignment.lean, constant),
            "doc": constant.doc,
            "file": constant.module.path,
            "line": place_of(alignment, constant.location).line,
        }

    return {
        "suggestions": [
            {
                "paper": item.id,
                "labelled": item.is_labelled,
                "kind": item.object.kind,
                "number": item.object.number,
                "title": item.object.title,
                "statement": item.object.statement,
                "text": rendered(item, item.object.statement),
                "file": item.object.location.path,
                "line": place_of(alignment, item.object.location).line,
                "candidates": [
                    {"lean": constant.name, "score": score, "why": why, **declaration(constant)}
                    for constant, score, why in candidates
                ],
            }
            for item, candidates in suggestions.items()
        ]
    }
