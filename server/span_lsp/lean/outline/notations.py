"""Notations and macros, and `syntax` commands whose `macro_rules` follow in the same file."""

from tree_sitter import Node

from span_lsp.lean.model import Extent, Notation
from span_lsp.lean.outline.builder import OutlineBuilder
from span_lsp.lean.outline.meta_names import add_named_constant
from span_lsp.lean.outline.parts import Parts
from span_lsp.lean.outline.token_tree import read_items

# How many `syntax` commands back a `macro_rules` looks for its own.
_MAX_SYNTAXES = 32
_UNRESERVED = ("tactic", "conv", "attr", "prec", "prio")


def read_notation(facts: OutlineBuilder, node: Node) -> None:
    parts = Parts(facts, node)
    add_named_constant(facts, node, parts.keyword, parts.signature)
    start, end = parts.body
    expansion = (min(start + len("=>"), end), end)
    _add(facts, _notation(facts, parts, parts.signature, expansion))


def read_syntax(facts: OutlineBuilder, node: Node, arguments: Extent) -> None:
    notation = _notation(facts, Parts(facts, node), arguments, (arguments[1], arguments[1]))
    if notation.tokens:
        facts.syntaxes = [notation, *facts.syntaxes[: _MAX_SYNTAXES - 1]]


def read_macro_rules(facts: OutlineBuilder, rules: Extent) -> None:
    arrow = facts.source.find(b"=>", *rules)
    if arrow < 0:
        return
    pattern = facts.text((rules[0], arrow))
    for syntax in facts.syntaxes:
        if syntax.tokens[0] in pattern:
            expansion = (arrow + len("=>"), rules[1])
            _add(facts, syntax._replace(expansion=expansion, scope=facts.scopes.current))
            return


def _notation(facts: OutlineBuilder, parts: Parts, pattern: Extent, expansion: Extent) -> Notation:
    scope = facts.scopes.current
    items = read_items(facts.source, pattern)
    tokens = tuple([token for item in items if item.is_string and (token := item.value.strip())])
    end = len(facts.source)
    is_tactic = facts.text(pattern).rpartition(":")[2].strip() in _UNRESERVED
    notation = Notation(
        tokens, pattern, expansion, scope, "global", scope.namespace, end, is_tactic
    )
    _, scoped, rest = parts.modifiers.partition(b" scoped")
    if scoped:
        named = rest[1:].partition(b"]")[0] if rest.startswith(b"[") else b""
        namespace = named.decode(errors="replace").strip() or scope.namespace
        return notation._replace(reach="scoped", namespace=namespace)
    return notation._replace(reach="local") if b" local" in parts.modifiers else notation


def _add(facts: OutlineBuilder, notation: Notation) -> None:
    if notation.reach == "local":
        facts.local_notations.append((facts.scopes.depth, len(facts.notations)))
    facts.notations.append(notation)


def end_local_notations(facts: OutlineBuilder, offset: int) -> None:
    """After an `end` at the offset."""
    while facts.local_notations and facts.local_notations[-1][0] > facts.scopes.depth:
        index = facts.local_notations.pop()[1]
        facts.notations[index] = facts.notations[index]._replace(until=offset)
