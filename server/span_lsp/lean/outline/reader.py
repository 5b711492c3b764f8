"""Reads the outline of a Lean file."""

from collections.abc import Callable

from tree_sitter import Node

from span_lsp.lean.model import LeanFile
from span_lsp.lean.module import Summary
from span_lsp.lean.outline import grammar
from span_lsp.lean.outline.builder import OutlineBuilder
from span_lsp.lean.outline.commands import READERS, SCOPE_READERS, Command
from span_lsp.lean.outline.declarations import read_declaration
from span_lsp.lean.outline.notations import read_notation

_ALL_READERS = READERS | SCOPE_READERS
_NOTATION = grammar.kind_id("notation")
_ERROR = grammar.kind_id("error")


def read_lean(source: bytes) -> LeanFile:
    """The source is UTF-8 with `\\n` line ends. What cannot be read is in `errors`."""
    return _read(source, _ALL_READERS)


def summarize(source: bytes) -> Summary:
    """`Summary.of(read_lean(source))`, a little sooner."""
    # A `-- span:` comment may stand before `open ... in`.
    return Summary.of(_read(source, _ALL_READERS if b"span:" in source else READERS))


def _read(source: bytes, readers: dict[int, Callable[[OutlineBuilder, Command], None]]) -> LeanFile:
    facts = OutlineBuilder(source)
    previous: Node | None = None
    after_prefix = False
    for node in grammar.commands_of(source):
        kind = node.kind_id
        if kind == grammar.DECLARATION:
            read_declaration(facts, node)
        elif read := readers.get(kind):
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
        elif kind == _ERROR:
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


def _keep_hint_comments(facts: OutlineBuilder, prefix: Node) -> None:
    if facts.may_have_hint_comments:
        comments = [child for child in prefix.children if child.kind_id == grammar.HINT_COMMENT]
        facts.hint_comments += [comment.byte_range for comment in comments]
