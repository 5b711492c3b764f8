"""The constants of one module, looked up by name, and their terms."""

import re
from bisect import bisect_right
from functools import cached_property
from operator import itemgetter
from typing import Any

from span_lsp.lean.db.memo import note_read
from span_lsp.lean.db.pieces import Pieces
from span_lsp.lean.model import Declaration, Extent, Notation
from span_lsp.lean.module import Constant, Module
from span_lsp.lean.terms.binding import Form, read_term
from span_lsp.lean.terms.lexer import last_component
from span_lsp.lean.terms.term import Term

NOTATION = "notation"  # the keyword of the constant that stands for a notation or a macro
_FORMS: dict[str, Form] = {"structure": "structure", "class": "structure", "inductive": "inductive"}
_FIXITY = re.compile(rb"(infix[lr]?|prefix|postfix)\s*$")
_MUTUAL = re.compile(rb"^[ \t]*mutual\b(?s:.*?)(?:^[ \t]*end\b|\Z)", re.MULTILINE)
# Offsets change with nearly every edit, and mean nothing without the module's text.
_PLACES = ("extent", "name_extent", "signature", "body", "scope", "doc")
_without_places = itemgetter(*(n for n, f in enumerate(Declaration._fields) if f not in _PLACES))

Outline = list[tuple[Any, ...]]  # each row starts with a name and a kind


class ModuleIndex:
    """Reads of it are not recorded, so all that it holds must be covered by `outline`."""

    def __init__(self, module: Module) -> None:
        self.module = module
        self._file = module.file
        self.constants = [Constant(module, each) for each in module.file.declarations]
        self.named: dict[str, list[Constant]] = {}
        self.members: dict[str, list[Constant]] = {}  # by the name of their origin
        for constant in self.constants:
            self.named.setdefault(constant.name, []).append(constant)
            if origin := constant.declaration.origin:
                self.members.setdefault(origin, []).append(constant)
        self.notations = {
            Constant(module, _as_declaration(notation)): notation
            for notation in module.file.notations
        }
        # Notations may share a name too, and none has the name of a constant.
        self.namesakes = self.named if not self.notations else dict(self.named)
        for each in self.notations:
            self.namesakes.setdefault(each.name, []).append(each)
        self.exports = module.file.exports
        self.private_imports = module.file.private_imports
        self.fixities = {c: _fixity(module, n.pattern) for c, n in self.notations.items()}
        self._has_mutual = b"mutual" in module.source and bool(_MUTUAL.search(module.source))
        self._mutual_bounds: list[int] | None = None

    @cached_property
    def outline(self) -> Outline:
        """What other modules can learn of this one without reading its text."""
        rows = [
            (*_without_places(d := c.declaration), d.origin and not self.parent(c), _has_body(d))
            for c in self.constants
        ]
        rows += [
            (c.name, NOTATION, n.tokens, n.reach, n.namespace, n.is_tactic, self.fixities[c])
            for c, n in self.notations.items()
        ]
        return [
            *rows,
            ("", "module", self.exports, self.private_imports, self.module.ilean is None),
        ]

    @cached_property
    def everything(self) -> list[Constant]:
        return [*self.constants, *self.notations]

    @cached_property
    def pieces(self) -> Pieces:
        return Pieces(self._file, self._has_mutual)

    def are_mutual(self, first: int, second: int) -> bool:
        """Whether two offsets are in one `mutual` block."""
        if not self._has_mutual:
            note_read(self.module, (0, 0))
            return False
        source = self.module.source
        if self._mutual_bounds is None:
            blocks = _MUTUAL.finditer(source)
            self._mutual_bounds = [offset for block in blocks for offset in block.span()]
        place = bisect_right(self._mutual_bounds, first)
        return place % 2 == 1 and place == bisect_right(self._mutual_bounds, second)

    def parent(self, constant: Constant) -> Constant | None:
        """The declaration in whose text a field, a constructor or a `where` helper is written."""
        declaration = constant.declaration
        for origin in self.named.get(declaration.origin or "", ()):
            start, end = origin.declaration.body
            if start <= declaration.name_extent[0] < end and origin is not constant:
                return origin
        return None

    def term(self, constant: Constant, *, with_body: bool, is_legacy: bool = False) -> Term:
        declaration, module = constant.declaration, self.module
        start, end = declaration.signature
        has_body = with_body and declaration.body[1] > declaration.body[0] >= end
        text = module.indented((start, declaration.body[0] if has_body else end))
        body = module.part_text(declaration.body) if has_body else ""
        if (form := form_of(declaration)) == "expansion":
            text = module.part_text(declaration.signature).strip() + " =>"
            body = "\n" + module.indented(declaration.body)
        is_nested = declaration.origin or constant.name in self.members
        bound = self._bound_around(constant) if with_body and is_nested else ()
        return read_term(
            text + body, len(text), form, declaration.scope.namespace, bound, is_legacy
        )

    def _bound_around(self, constant: Constant) -> tuple[str, ...]:
        """The locals from outside its text: a member's parent's parameters, a parent's helpers."""
        parent = self.parent(constant)
        names = list(self.term(parent, with_body=False).parameters) if parent else []
        if constant.declaration.kind in ("definition", "theorem", "instance"):
            names += [
                last_component(member.name)
                for member in self.members.get(constant.name, ())
                if self.parent(member) is constant
            ]
        return tuple(names)


def form_of(declaration: Declaration) -> Form:
    if declaration.keyword == NOTATION:
        return "expansion"
    form = _FORMS.get(declaration.kind, "term")
    return "inductive" if form == "structure" and "inductive" in declaration.keyword else form


def _has_body(declaration: Declaration) -> bool:
    return declaration.body[1] > declaration.body[0]


def _fixity(module: Module, pattern: Extent) -> str:
    """The keyword before a notation's pattern, if it is `infixl`, `postfix` or their like."""
    found = _FIXITY.search(module.source, max(pattern[0] - 16, 0), pattern[0])
    return found[1].decode() if found else ""


def _as_declaration(notation: Notation) -> Declaration:
    return Declaration(
        name=f'{NOTATION} "{" ".join(notation.tokens)}"',
        kind="definition",
        keyword=NOTATION,
        extent=notation.expansion,
        name_extent=notation.pattern,
        signature=notation.pattern,
        body=notation.expansion,
        scope=notation.scope,
    )
