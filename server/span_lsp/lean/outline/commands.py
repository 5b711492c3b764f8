"""Reads the commands other than declarations."""

from collections.abc import Callable

from tree_sitter import Node

from span_lsp.lean.identifiers import MAX_NAME_LENGTH, qualify
from span_lsp.lean.model import Declaration, Export, Extent
from span_lsp.lean.outline import grammar
from span_lsp.lean.outline.attributes import (
    MATTERS,
    MAX_ATTRIBUTES,
    apply_list,
    generate,
    split_list,
)
from span_lsp.lean.outline.builder import OutlineBuilder
from span_lsp.lean.outline.declarations import add_declaration
from span_lsp.lean.outline.instance_names import add_derived_instances
from span_lsp.lean.outline.meta_names import NAMING_COMMANDS, add_named_constant
from span_lsp.lean.outline.notations import end_local_notations, read_macro_rules, read_syntax
from span_lsp.lean.outline.parts import Parts
from span_lsp.lean.outline.to_additive import add_name_hints
from span_lsp.lean.outline.token_tree import (
    TokenTree,
    index_of,
    names_in,
    read_items,
    split_at_commas,
)

# Of one `attribute` command, whose list is read again for each.
_MAX_TARGETS = 256


class Command:
    """A command of the shape: prefixes, a keyword, perhaps arguments, perhaps `in`."""

    __slots__ = ("arguments", "is_prefix", "keyword", "node")

    def __init__(self, node: Node) -> None:
        self.node = node
        children = node.children
        last = children.pop()
        self.is_prefix = last.kind_id == grammar.IN
        if self.is_prefix:
            last = children.pop()
        if last.kind_id == grammar.KEYWORD:
            self.keyword = last.byte_range
            self.arguments = (self.keyword[1], self.keyword[1])
        else:
            self.keyword = children[-1].byte_range
            self.arguments = last.byte_range


def _read_import(facts: OutlineBuilder, command: Command) -> None:
    text = facts.name(command.arguments)
    if " " in text or "\n" in text:
        names = names_in(read_items(facts.source, command.arguments))
        facts.imports += [name for name in names if name not in ("all", "runtime")]
        if names[:1] == ["all"]:
            facts.private_imports += names[1:2]
    elif text:
        facts.imports.append(text)


def _read_namespace(facts: OutlineBuilder, command: Command) -> None:
    name = facts.name(command.arguments)
    if not name or not facts.scopes.enter_namespace(name):
        facts.errors.append(command.node.byte_range)


def _read_section(facts: OutlineBuilder, command: Command) -> None:
    facts.scopes.enter_section(facts.text(command.arguments))
    if facts.scopes.is_module:
        parts = Parts(facts, command.node)
        facts.scopes.publish(b"public" in parts.modifiers, parts.attributes is not None)


def _read_end(facts: OutlineBuilder, command: Command) -> None:
    if not facts.scopes.depth:
        facts.errors.append(command.node.byte_range)
    facts.scopes.leave(facts.text(command.arguments))
    end_local_notations(facts, command.keyword[0])


def _read_open(facts: OutlineBuilder, command: Command) -> None:
    items = read_items(facts.source, command.arguments)
    facts.scopes.add_opens(items)
    if items and items[0].text == "private":
        facts.private_imports += names_in(items[index_of(items, "from") + 1 :])


def _read_variable(facts: OutlineBuilder, command: Command) -> None:
    facts.scopes.add_variables(facts.text(command.keyword).rstrip("?"), command.arguments)


def _read_export(facts: OutlineBuilder, command: Command) -> None:
    items = read_items(facts.source, command.arguments)
    if len(items) > 1 and items[1].text == "(":
        names = tuple(names_in(items[1].items))
        facts.exports.append(Export(facts.scopes.current.namespace, items[0].text, names))


def _read_alias(facts: OutlineBuilder, command: Command) -> None:
    items = read_items(facts.source, command.arguments)
    if len(items) < 3 or items[1].text != ":=":
        facts.errors.append(command.node.byte_range)
        return
    parts = Parts(facts, command.node)
    scope = facts.scopes.current
    for item in (items[0].items or items[:1])[:MAX_ATTRIBUTES]:
        name = qualify(scope.namespace, item.text)
        if item.is_name and item.text != "_" and len(name) <= MAX_NAME_LENGTH:
            declaration = Declaration(
                name,
                "alias",
                "alias",
                parts.extent,
                (item.start, item.end),
                (items[0].end, items[0].end),
                (items[1].start, items[2].end),
                scope,
                parts.doc,
                parts.is_private(scope.is_private),
                b"protected" in parts.modifiers,
                target=items[2].text,
            )
            add_declaration(facts, declaration, parts)


def _origin(
    facts: OutlineBuilder, command: Command, item: TokenTree
) -> tuple[Declaration, int | None]:
    """What the item names, and its index. One from another file is known by its spelling."""
    index = facts.resolve(item.text)
    if index is not None:
        return facts.declarations[index], index
    extent: Extent = (item.start, item.end)
    name = qualify("", item.text)
    scope = facts.scopes.current
    empty = (item.start, item.start)
    return Declaration(
        name, "generated", "", command.node.byte_range, extent, empty, extent, scope
    ), None


def _read_attribute(facts: OutlineBuilder, command: Command) -> None:
    if not MATTERS.search(facts.source, *command.arguments):
        return
    items = read_items(facts.source, command.arguments)
    attributes = split_list(items[0].items) if items else []
    # A lemma that is `ext` in one place has its `_iff` form from elsewhere.
    attributes = [each for each in attributes if names_in(each[:2]) != ["local", "ext"]]
    if len(items) > _MAX_TARGETS + 1:
        facts.errors.append(command.node.byte_range)
    for item in items[1 : _MAX_TARGETS + 1]:
        if item.is_name and len(item.text) <= MAX_NAME_LENGTH:
            apply_list(facts, *_origin(facts, command, item), attributes)


def _read_deriving_instance(facts: OutlineBuilder, command: Command) -> None:
    items = read_items(facts.source, command.arguments)
    split = index_of(items, "for")
    classes = items[: min(split, 4 * MAX_ATTRIBUTES)]
    for item, *_ in split_at_commas(items[split + 1 :]):
        if item.is_name and len(item.text) <= MAX_NAME_LENGTH:
            add_derived_instances(facts, classes, item.text, _origin(facts, command, item)[0])


def _read_blueprint_comment(facts: OutlineBuilder, command: Command) -> None:
    start, end = command.arguments
    if start < end:
        facts.prose.append((start + 3, end - 2))


def _read_other(facts: OutlineBuilder, command: Command) -> None:
    keyword = facts.source[command.keyword[0] : command.keyword[1]]
    if keyword in NAMING_COMMANDS:
        add_named_constant(facts, command.node, command.keyword, command.arguments)
    if keyword == b"syntax":
        read_syntax(facts, command.node, command.arguments)
    elif keyword == b"set_option":
        if facts.source.startswith(b"debug.", command.arguments[0]):
            name, *value = names_in(read_items(facts.source, command.arguments))
            facts.scopes.set_debug_option(name, value == ["true"])
    elif keyword == b"module" and not (facts.imports or facts.declarations):
        facts.scopes.start_module()
    elif keyword == b"with_weak_namespace" and command.is_prefix:
        facts.scopes.set_namespace(facts.name(command.arguments))
    elif keyword in (b"to_additive_name_hint", b"to_dual_name_hint"):
        words = names_in(read_items(facts.source, command.arguments))
        add_name_hints(facts, keyword.decode().removesuffix("_name_hint"), words)
    elif keyword == b"macro_rules":
        read_macro_rules(facts, command.arguments)
    elif keyword == b"mk_iff_of_inductive_prop":
        items = read_items(facts.source, command.arguments)
        if len(items) == 2 and items[0].is_name and items[1].is_name:
            origin, at = _origin(facts, command, items[0])[0], (items[1].start, items[1].end)
            generate(facts, origin, qualify("", items[1].text), "theorem", "mk_iff", at)


READERS: dict[int, Callable[[OutlineBuilder, Command], None]] = {
    grammar.kind_id("alias"): _read_alias,
    grammar.kind_id("attribute"): _read_attribute,
    grammar.kind_id("blueprint_comment"): _read_blueprint_comment,
    grammar.kind_id("deriving_instance"): _read_deriving_instance,
    grammar.kind_id("end"): _read_end,
    grammar.kind_id("export"): _read_export,
    grammar.kind_id("import"): _read_import,
    grammar.kind_id("namespace"): _read_namespace,
    grammar.kind_id("other_command"): _read_other,
    grammar.kind_id("section"): _read_section,
}
# No name depends on these, so a summary does without them.
SCOPE_READERS: dict[int, Callable[[OutlineBuilder, Command], None]] = {
    grammar.kind_id("open"): _read_open,
    grammar.kind_id("variable"): _read_variable,
}
