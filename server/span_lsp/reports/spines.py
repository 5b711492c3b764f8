"""The two sides as JSON: span-lea's spines, with more fields."""

from typing import Any

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.objects import Item
from span_lsp.lean.module import Constant


def paper_spine(alignment: Alignment) -> dict[str, Any]:
    return {"source": "latex", "objects": [_object(alignment, item) for item in alignment.objects]}


def lean_spine(alignment: Alignment) -> dict[str, Any]:
    lean = alignment.lean
    constants = (c for name in lean.project.names() for c in lean.find(name).constants)
    ordered = sorted(constants, key=lambda c: (c.module.path, c.declaration.name_extent))
    return {"source": "lean", "nodes": [_node(alignment, constant) for constant in ordered]}


def _object(alignment: Alignment, item: Item) -> dict[str, Any]:
    found = item.object
    place = found.opening or found.location
    line, column = alignment.lines(place.path).position(place.start)
    return {
        "id": item.id,
        "kind": found.kind,
        "title": found.title,
        "statement": found.statement,
        "number": found.number,
        "location": {
            "file": place.path,
            "line": line + 1,
            "column": column + 1,
            "section": found.section,
            "env": found.environment,
        },
    }


def _node(alignment: Alignment, constant: Constant) -> dict[str, Any]:
    project = alignment.lean.project
    return {
        "id": constant.name,
        "kind": project.kind(constant),
        "statement": project.display(constant),
        "decls": [constant.name],
        "status": {"label": project.proof(constant).state},
        "file": constant.module.path,
        "line": constant.module.source.count(b"\n", 0, constant.declaration.name_extent[0]) + 1,
        "uses": project.likely_uses(constant),
    }
