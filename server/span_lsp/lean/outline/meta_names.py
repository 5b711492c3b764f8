"""The constants that `syntax`, `simproc`, `initialize` and their like declare by name."""

from collections.abc import Sequence

from tree_sitter import Node

from span_lsp.lean.identifiers import MAX_NAME_LENGTH, qualify
from span_lsp.lean.model import Declaration, Extent
from span_lsp.lean.outline.builder import OutlineBuilder
from span_lsp.lean.outline.parts import Parts
from span_lsp.lean.outline.token_tree import TokenTree, options_in, read_items

_SIMPROCS = [
    f"{builtin}{kind}{suffix}"
    for builtin in ("", "builtin_")
    for kind in ("simproc", "dsimproc", "cbv_simproc")
    for suffix in ("", "_decl")
]
# Each of these declares its first name, if one of the given tokens follows that name.
_BEFORE = {
    **dict.fromkeys(_SIMPROCS, ("(",)),
    **dict.fromkeys(("initialize", "builtin_initialize"), (":",)),
    **dict.fromkeys(("register_option", "register_builtin_option"), (":",)),
    **dict.fromkeys(("register_linter_set", "syntax"), (":=",)),
    "grind_propagator": ("(",),
    "unif_hint": ("(", "{", "[", "⦃", "where"),
}
# These put their name in a namespace of Lean's.
_NAMESPACES = {
    "declare_syntax_cat": "Lean.Parser.Category",
    "register_simp_attr": "Parser.Attr",
    "register_label_attr": "Parser.Attr",
}
# These take `(name := ...)`, as notations and macros do.
_WITH_OPTION = ("elab", "binder_predicate", "declare_simp_like_tactic")
NAMING_COMMANDS = frozenset(word.encode() for word in (*_BEFORE, *_NAMESPACES, *_WITH_OPTION))
_LONGEST_HEAD = 400  # bytes; the rest may be a long program


def add_named_constant(facts: OutlineBuilder, node: Node, keyword: Extent, rest: Extent) -> None:
    """`rest` is what follows the keyword."""
    word, scope = facts.text(keyword), facts.scopes.current
    items = read_items(facts.source, (rest[0], min(rest[1], rest[0] + _LONGEST_HEAD)))
    if not (item := _written_name(word, items)):
        return
    if word == "notation":  # that keyword marks the notation itself, and this is its parser
        word = "syntax"
    name = qualify(_NAMESPACES.get(word, scope.namespace), item.text)
    if len(name) <= MAX_NAME_LENGTH:
        parts = Parts(facts, node)
        # Syntax is public even in a `module`.
        is_private = parts.is_private(scope.is_private and word in _BEFORE and word != "syntax")
        place, nothing = (item.start, item.end), (rest[1], rest[1])
        facts.declarations.append(
            Declaration(
                name,
                "definition",
                word,
                parts.extent,
                place,
                nothing,
                nothing,
                scope,
                parts.doc,
                is_private,
            )
        )


def _written_name(keyword: str, items: Sequence[TokenTree]) -> TokenTree | None:
    first = next((at for at, item in enumerate(items) if item.is_name), len(items))
    if keyword in _NAMESPACES or keyword == "declare_simp_like_tactic":
        return items[first] if first < len(items) else None
    if first + 1 < len(items) and items[first + 1].text in _BEFORE.get(keyword, ()):
        return items[first] if items[first].text not in ("do", "where") else None
    named = (value[0] for key, value in options_in(items[:4]) if key == "name")
    return next((item for item in named if item.is_name), None)
