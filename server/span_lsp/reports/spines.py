"""The two sides as JSON: span-lea's spines, with more fields."""

import os
from collections.abc import Iterator
from typing import Any

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.graph.coverage import WHOLE
from span_lsp.alignment.link.objects import Item
from span_lsp.lean.model import TYPE_KINDS, Hint
from span_lsp.lean.module import Constant, Module
from span_lsp.lean.terms.lexer import blank_comments
from span_lsp.reports.lea_summary import is_corpus
from span_lsp.reports.places import place_of

_NODE_KINDS = {"theorem": "lemma", "alias": "lemma", "generated": "lemma", "axiom": "axiom"}


def paper_spine(alignment: Alignment) -> dict[str, Any]:
    roots = [paper.root for paper in alignment.objects.papers]
    names = {"document": os.path.basename(roots[0])} if len(roots) == 1 else {"documents": roots}
    objects = [_object(alignment, item) for item in alignment.objects]
    return {"source": "latex", **names, "objects": objects}


def lean_spine(alignment: Alignment) -> dict[str, Any]:
    nodes = [node for module in alignment.lean.modules for node in _nodes(alignment, module)]
    return {"source": "lean", "nodes": nodes}


def paper_source(alignment: Alignment, item: Item) -> str | None:
    """An object's paper, in a corpus."""
    return item.paper.root if is_corpus(alignment) else None


def paper_location(alignment: Alignment, item: Item) -> dict[str, Any]:
    found = item.object
    source = paper_source(alignment, item)
    return {
        "section": found.section,
        "line": place_of(alignment, found.opening or found.location).line,
        "env": found.environment,
        **({"source": source} if source else {}),
    }


def node_kind(alignment: Alignment, constant: Constant) -> str:
    """span-lea calls every theorem a lemma, and whatever holds data a definition."""
    return _NODE_KINDS.get(alignment.lean.of(constant).kind(constant), "definition")


def comments(module: Module) -> dict[str, Hint]:
    """The `span:` comments of a file, by declaration."""
    hints = module.file.hints if module.summary.has_links else ()
    return {hint.declaration: hint for hint in hints if hint.source == "comment"}


def _object(alignment: Alignment, item: Item) -> dict[str, Any]:
    found = item.object
    path, _, column = place_of(alignment, found.opening or found.location)
    source = paper_source(alignment, item)
    return {
        "id": item.id,
        "kind": found.kind,
        "title": found.title,
        "statement": found.statement,
        "number": found.number,
        "location": {"file": path, **paper_location(alignment, item), "column": column},
        **({"source": source} if source else {}),
    }


def _nodes(alignment: Alignment, module: Module) -> Iterator[dict[str, Any]]:
    project = alignment.lean.project
    hints = comments(module)
    source = {"source": module.path} if is_corpus(alignment) else {}
    line, counted_to = 1, 0
    for constant in sorted(project.declared_in(module), key=lambda c: c.declaration.name_extent):
        start = constant.declaration.name_extent[0]
        line, counted_to = line + module.source.count(b"\n", counted_to, start), start
        # A copy that another file's declaration wins over is not what its name means.
        if constant not in alignment.lean.find(constant.name).constants:
            continue
        hint = hints.get(constant.name)
        identifier = hint.label if hint else constant.name
        yield {
            "id": identifier,
            "kind": (hint and hint.kind) or node_kind(alignment, constant),
            "title": (hint and hint.title) or identifier,
            "statement": (hint and hint.statement) or _statement(alignment, constant),
            "decls": [constant.name],
            "status": _status(alignment, constant),
            **source,
            "file": module.path,
            "line": line,
            "uses": project.likely_uses(constant),
        }


def _statement(alignment: Alignment, constant: Constant) -> str:
    """As it is written, on one line. A name that no command states is shown as in a hover."""
    declaration, file = constant.declaration, constant.module.file
    if declaration.origin or declaration.target:
        return alignment.lean.project.display(constant)
    name = file.text(declaration.name_extent)
    has_members = declaration.kind in TYPE_KINDS
    start, end = declaration.signature
    rest = blank_comments(file.text((start, max(end, declaration.body[1]) if has_members else end)))
    head = declaration.keyword if name == declaration.keyword else f"{declaration.keyword} {name}"
    return " ".join(f"{head}{'' if rest.startswith('.{') else ' '}{rest}".split())


def _status(alignment: Alignment, constant: Constant) -> dict[str, Any]:
    state = alignment.lean.project.proof(constant).state
    is_data = node_kind(alignment, constant) == "definition"
    is_whole = state in WHOLE
    return {
        "statement_ok": True,
        "proof_ok": None if is_data and is_whole else is_whole,
        "label": ("defined" if is_data else "proved") if is_whole else "stated",
        "proof": state,
    }
