"""Reads the outline of a Lean file."""

from tree_sitter import Node

from span_lsp.lean import syntax
from span_lsp.lean.commands import READERS, Command, read_notation
from span_lsp.lean.declarations import read_declaration
from span_lsp.lean.facts import Facts
from span_lsp.lean.model import LeanFile
from span_lsp.lean.module import Summary

_NOTATION = syntax.kind_id("notation")
_EXIT = syntax.kind_id("exit")


def read_lean(source: bytes) -> LeanFile:
    """The source is UTF-8 with `\\n` line ends. What cannot be read is in `errors`."""
    facts = Facts(source)
    previous: Node | None = None
    after_prefix = False
    for node in syntax.parse(source).root_node.children:
        kind = node.kind_id
        if kind == syntax.DECLARATION:
            read_declaration(facts, node)
        elif read := READERS.get(kind):
            command = Command(node)
            if command.is_prefix:
                after_prefix = True
                facts.scopes.start_prefix()
                _keep_hint_comments(facts, node)
                read(facts, command)
                continue
            read(facts, command)
        elif kind == _NOTATION:
            read_notation(facts, node)
        elif kind != _EXIT:
            start, end = node.byte_range
            # An empty error says that the brackets of the command before it do not match.
            facts.errors.append(previous.byte_range if previous and start == end else (start, end))
        previous = node
        if after_prefix:
            after_prefix = False
            facts.scopes.end_prefix()
        if facts.hint_comments:
            facts.hint_comments = []
    return facts.file()


def _keep_hint_comments(facts: Facts, prefix: Node) -> None:
    for child in prefix.children:
        if child.kind_id == syntax.HINT_COMMENT:
            facts.hint_comments.append(child.byte_range)


def summarize(source: bytes) -> Summary:
    return Summary.of(read_lean(source))
