"""Reads a declaration, with its fields, constructors and helpers."""

from collections.abc import Sequence

from tree_sitter import Node

from span_lsp.lean.identifiers import MAX_NAME_LENGTH, normal_form, qualify, split_last
from span_lsp.lean.model import TYPE_KINDS, Declaration, DeclarationKind, Extent
from span_lsp.lean.outline import grammar
from span_lsp.lean.outline.attributes import MATTERS, apply_attributes, generate
from span_lsp.lean.outline.builder import OutlineBuilder
from span_lsp.lean.outline.hints import add_comment_hints
from span_lsp.lean.outline.instance_names import add_derived_instances, name_instance
from span_lsp.lean.outline.parts import Parts
from span_lsp.lean.outline.token_tree import index_of, options_in, read_items, split_at_commas

_KINDS: dict[bytes, tuple[DeclarationKind, str]] = {
    b"theorem": ("theorem", "theorem"),
    b"lemma": ("theorem", "lemma"),
    b"def": ("definition", "def"),
    b"abbrev": ("definition", "abbrev"),
    b"opaque": ("definition", "opaque"),
    b"irreducible_def": ("definition", "irreducible_def"),
    b"instance": ("instance", "instance"),
    b"axiom": ("axiom", "axiom"),
    b"structure": ("structure", "structure"),
    b"class": ("class", "class"),
    b"inductive": ("inductive", "inductive"),
    b"coinductive": ("inductive", "coinductive"),
}
_UNSET = (None, None, False)  # the fields of a declaration after `origin`
_NEEDS_BODY = frozenset(["theorem", "lemma", "def", "abbrev", "irreducible_def", "instance"])
_SORTS = ("Prop", "Type", "Sort")
_HAS_FIELDS = frozenset(["structure", "class", "class abbrev"])


def read_declaration(facts: OutlineBuilder, node: Node) -> None:
    parts = Parts(facts, node)
    source, scope = facts.source, facts.scopes.current
    written = source[parts.keyword[0] : parts.keyword[1]]
    if written == b"example":
        return
    kind, keyword = _KINDS.get(written) or _class_kind(written)
    if parts.names:
        name_extent = parts.names[0]
        name = source[name_extent[0] : name_extent[1]].decode(errors="replace")
        name = qualify(scope.namespace, name if name.isascii() else normal_form(name))
    elif kind == "instance":
        name_extent = parts.keyword
        name = name_instance(facts, parts.signature)
    else:
        facts.errors.append(parts.extent)
        return
    if len(name) > MAX_NAME_LENGTH:
        facts.errors.append(parts.extent)
        return
    if parts.body[0] == parts.body[1] and keyword in _NEEDS_BODY:
        facts.errors.append(parts.extent)
    declaration = _declare(facts, parts, name, name_extent, kind, keyword, None)
    if keyword in _HAS_FIELDS:
        _add_structure_members(facts, declaration, parts)
    elif parts.members:
        # A helper is as visible as the body that it is written in.
        is_hidden = kind not in TYPE_KINDS and _hides_body(facts, keyword, parts)
        _add_members(
            facts, declaration._replace(private=True) if is_hidden else declaration, parts.members
        )
    if keyword == "irreducible_def":
        _add_defining_lemma(facts, declaration)
    if parts.deriving:
        classes = read_items(source, parts.deriving)[1:]
        add_derived_instances(facts, classes, declaration.name, declaration)


def _hides_body(facts: OutlineBuilder, keyword: str, parts: Parts) -> bool:
    if not facts.scopes.is_module or keyword in ("abbrev", "instance"):
        return False
    attributes = facts.text(parts.attributes) if parts.attributes else ""
    if keyword != "def" or "no_expose" in attributes or b"partial" in parts.modifiers:
        return True
    return facts.scopes.current.hides_bodies and "expose" not in attributes


def _class_kind(written: bytes) -> tuple[DeclarationKind, str]:
    return "class", "class abbrev" if written.endswith(b"abbrev") else "class inductive"


def _declare(
    facts: OutlineBuilder,
    parts: Parts,
    name: str,
    name_extent: Extent,
    kind: DeclarationKind,
    keyword: str,
    owner: Declaration | None,
) -> Declaration:
    modifiers, scope = parts.modifiers, facts.scopes.current
    # Faster than `Declaration(...)`, on the reader's hottest path.
    declaration = tuple.__new__(
        Declaration,
        (
            name,
            kind,
            keyword,
            parts.extent,
            name_extent,
            parts.signature,
            parts.body,
            scope,
            parts.doc,
            b"private" in modifiers or owner.private
            if owner
            else parts.is_private(scope.is_private),
            b"protected" in modifiers,
            owner.name if owner else None,
            *_UNSET,
        ),
    )
    add_declaration(facts, declaration, parts)
    return declaration


def add_declaration(facts: OutlineBuilder, declaration: Declaration, parts: Parts) -> None:
    """Adds it with the hints and the names that its comments and attributes give."""
    facts.declarations.append(declaration)
    if facts.may_have_hint_comments:
        add_comment_hints(facts, declaration)
    if parts.attributes and MATTERS.search(facts.source, *parts.attributes):
        apply_attributes(facts, len(facts.declarations) - 1, parts.attributes)


def _add_members(facts: OutlineBuilder, owner: Declaration, members: Sequence[Node]) -> bool:
    """Tells whether one of them is a structure's constructor. The grammar bounds the depth."""
    has_constructor = False
    has_parents = facts.source.find(b"extends", *owner.signature) >= 0
    for member in members:
        parts = Parts(facts, member)
        kind: DeclarationKind = "field"
        keyword = owner.keyword
        if member.kind_id == grammar.HELPER:
            kind, keyword = "definition", "where"
        elif member.kind_id == grammar.CONSTRUCTOR or parts.delimiter == b"::":
            kind, has_constructor = "constructor", True
        elif has_parents and _sets_only_default(facts, parts):
            continue  # a new default for an inherited field
        # Attributes and comments are read once, however many names share them.
        for extent in parts.names:
            name = f"{owner.name}.{facts.name(extent)}"
            if len(name) > MAX_NAME_LENGTH or name.endswith("._"):
                continue
            declaration = _declare(facts, parts, name, extent, kind, keyword, owner)
            if parts.members:
                _add_members(facts, declaration, parts.members)
            parts.attributes, parts.members, parts.doc = None, (), None
    return has_constructor


def _sets_only_default(facts: OutlineBuilder, field: Parts) -> bool:
    if field.body[0] == field.body[1]:
        return False
    items = read_items(facts.source, field.signature)
    return index_of(items, ":") == len(items)


def _add_structure_members(facts: OutlineBuilder, structure: Declaration, parts: Parts) -> None:
    made = structure._replace(doc=None, protected=False, origin=structure.name)
    is_abbreviation = structure.keyword == "class abbrev"
    if is_abbreviation or facts.source.find(b"extends", *parts.signature) >= 0:
        items = read_items(facts.source, parts.body if is_abbreviation else parts.signature)
        first = 1 if is_abbreviation else index_of(items, "extends") + 1
        for parent in split_at_commas(items[first:]):
            # `extends name : Parent`, and not the older `extends Parent : Prop`
            if len(parent) > 2 and parent[1].text == ":" and parent[2].text not in _SORTS:
                name, parent = parent[0].text, parent[2:]
            elif head := next(
                (item for item in parent if item.is_name or item.is_projection), None
            ):
                name = "to" + split_last(head.text)[1]
            else:
                continue
            # The structure's own type may follow its last parent.
            parent = parent[: index_of(parent, ":")] or parent
            extent = (parent[0].start, parent[-1].end)
            facts.add_guess(
                made._replace(
                    name=f"{structure.name}.{name}",
                    kind="field",
                    extent=extent,
                    name_extent=(parent[0].start, parent[0].end),
                    signature=extent,
                    body=(extent[1], extent[1]),
                )
            )
    first_member = len(facts.declarations)
    if not _add_members(facts, structure, parts.members):
        if facts.scopes.is_module and any(f.private for f in facts.declarations[first_member:]):
            made = made._replace(private=True)
        facts.declarations.append(
            made._replace(
                name=f"{structure.name}.mk", kind="constructor", name_extent=parts.keyword
            )
        )


def _add_defining_lemma(facts: OutlineBuilder, definition: Declaration) -> None:
    options = dict(options_in(read_items(facts.source, definition.signature)[:1]))
    name = f"{definition.name}_def"
    if "lemma" in options:
        name = qualify(definition.scope.namespace, options["lemma"][0].text)
    generate(facts, definition, name, "theorem", "irreducible_def", definition.name_extent)
