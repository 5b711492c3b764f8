"""What attributes do to the outline: generate names, deprecate, and link to a blueprint."""

import re
from collections.abc import Sequence

from span_lsp.lean.identifiers import MAX_NAME_LENGTH, qualify, split_last
from span_lsp.lean.model import TYPE_KINDS, Declaration, DeclarationKind, Deprecation, Extent
from span_lsp.lean.outline.builder import OutlineBuilder
from span_lsp.lean.outline.hints import add_blueprint_hint
from span_lsp.lean.outline.to_additive import TRANSLATING, translate
from span_lsp.lean.outline.token_tree import (
    TokenTree,
    names_in,
    options_in,
    read_items,
    split_at_commas,
)

# Most lists hold none of the attributes below, and need not be split.
MATTERS = re.compile(
    rb"to_(?:additive|dual|app|fun)|simps|deprecated|ext\b|reassoc|elementwise|mk_iff"
    rb"|higher_order|blueprint"
)
_SUFFIXES = {"reassoc": "_assoc", "elementwise": "_apply", "to_app": "_app"}
# Each `(attr := ...)` doubles the work.
_MAX_NESTING = 3
MAX_ATTRIBUTES = 32


def apply_attributes(facts: OutlineBuilder, index: int, extent: Extent) -> None:
    """Applies the `@[...]` at the extent to the declaration at the index."""
    items = read_items(facts.source, (extent[0] + 2, extent[1] - 1))
    apply_list(facts, facts.declarations[index], index, split_list(items))


def split_list(items: Sequence[TokenTree]) -> list[list[TokenTree]]:
    return split_at_commas(items)[:MAX_ATTRIBUTES]


def apply_list(
    facts: OutlineBuilder,
    origin: Declaration,
    index: int | None,
    attributes: list[list[TokenTree]],
    nesting: int = 0,
) -> None:
    """The index is the origin's, if this file declares it."""
    for head, *arguments in attributes:
        if head.text in ("local", "scoped") and arguments:
            head, *arguments = arguments
        attribute = head.text.rstrip("!?")
        if attribute == "blueprint":
            add_blueprint_hint(facts, origin, head, arguments)
            continue
        if attribute == "deprecated":
            successor = arguments[0].text if arguments and arguments[0].is_name else origin.target
            if index is not None:
                _update(facts, index, deprecation=Deprecation(successor))
            continue
        made = _generate_names(facts, origin, index, head, arguments)
        if nesting >= _MAX_NESTING or not arguments:
            continue
        for key, value in options_in(arguments):
            if key == "attr":
                inner = split_list(value)[: MAX_ATTRIBUTES >> 2]
                # A translation inside one of its kind is of the counterpart only.
                own = [each for each in inner if each[0].text != attribute]
                apply_list(facts, origin, index, own, nesting + 1)
                if made is not None and attribute in TRANSLATING:
                    _apply_to_translation(facts, made, attribute, inner, nesting + 1)


def _update(facts: OutlineBuilder, index: int, **changes: Deprecation | bool) -> None:
    facts.declarations[index] = facts.declarations[index]._replace(**changes)  # type: ignore[arg-type]


def _apply_to_translation(
    facts: OutlineBuilder,
    index: int,
    attribute: str,
    attributes: list[list[TokenTree]],
    nesting: int,
) -> None:
    apply_list(facts, facts.declarations[index], index, attributes, nesting)
    deprecation = facts.declarations[index].deprecation
    if deprecation and deprecation.successor:
        successor = translate(facts, attribute, deprecation.successor, None)
        _update(facts, index, deprecation=Deprecation(successor))


def _generate_names(
    facts: OutlineBuilder,
    origin: Declaration,
    index: int | None,
    head: TokenTree,
    arguments: list[TokenTree],
) -> int | None:
    """Gives the index of the origin's translation, if this file has one."""
    attribute = head.text.rstrip("!?")
    given = names_in(arguments)
    at = (head.start, head.end)
    if attribute in TRANSLATING:
        return _add_translation(facts, origin, attribute, given, at)
    namespace, last = split_last(origin.name)
    names: list[str] = []
    if attribute in _SUFFIXES:
        names = [origin.name + _SUFFIXES[attribute]]
    elif attribute == "simps":
        if index is not None:
            _update(facts, index, has_simps=True)
        # `+simpRhs` is an option, and `coe` may go before the name or after it.
        options = {item.end for item in arguments if item.text in "+-"}
        names = [
            f"{origin.name}_{item.text}"
            for item in arguments[:MAX_ATTRIBUTES]
            if item.is_name and item.start not in options and item.text != "coe"
        ]
    elif attribute == "ext":
        # Of a declaration in another file, only the capital shows that it is a structure.
        is_type = origin.kind in TYPE_KINDS or (index is None and last[:1].isupper())
        names = [f"{origin.name}.ext"] if is_type else []
        if not any(
            key == "iff" and value[0].text == "false" for key, value in options_in(arguments)
        ):
            names.append(f"{names[0] if names else origin.name}_iff")
    elif attribute == "mk_iff":
        default = qualify(namespace, f"{last[:1].lower()}{last[1:]}_iff")
        names = [qualify(facts.scopes.current.namespace, given[0]) if given else default]
    elif attribute == "to_fun":
        names = [qualify(namespace, given[0] if given else f"fun_{last}")]
    elif attribute == "higher_order":
        names = [qualify(namespace, given[0] if given else f"{last}'")]
    for name in names:
        generate(facts, origin, name, "theorem", attribute, at)
    return None


def _add_translation(
    facts: OutlineBuilder, origin: Declaration, attribute: str, given: list[str], at: Extent
) -> int | None:
    mode = given.pop(0) if given and given[0] in ("existing", "self", "none") else None
    if mode in ("self", "none"):
        return None
    name = translate(facts, attribute, origin.name, given[0] if given else None)
    facts.translations[attribute, origin.name] = name
    if name == origin.name:
        return None
    # The counterpart of a type is written out, since no attribute can make one.
    if mode or origin.kind in TYPE_KINDS:
        return facts.index_of(name)
    kind = "generated" if origin.kind in ("alias", "field", "constructor") else origin.kind
    return generate(facts, origin, name, kind, attribute, at)


def generate(
    facts: OutlineBuilder,
    origin: Declaration,
    name: str,
    kind: DeclarationKind,
    keyword: str,
    at: Extent,
) -> int | None:
    """Adds a name with the extents of its origin, and gives its index."""
    if len(name) > MAX_NAME_LENGTH:
        return None
    facts.add_guess(
        Declaration(
            name,
            kind,
            keyword,
            origin.extent,
            at,
            origin.signature,
            origin.body,
            origin.scope,
            None,
            origin.private,
            origin.protected,
            origin.name,
        )
    )
    return len(facts.declarations) - 1
