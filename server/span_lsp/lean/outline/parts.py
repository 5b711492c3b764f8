"""The children of a command or a member, by what they are."""

from collections.abc import Sequence

from tree_sitter import Node

from span_lsp.lean.model import Extent
from span_lsp.lean.outline.builder import OutlineBuilder
from span_lsp.lean.outline.grammar import (
    ATTRIBUTES,
    BODY,
    DELIMITER,
    DERIVING,
    DOC_COMMENT,
    HINT_COMMENT,
    KEYWORD,
    MEMBERS,
    MODIFIER,
    NAME,
    SIGNATURE,
)


class Parts:
    """Reading them also leaves each `-- span:` comment in the facts, for the next declaration."""

    doc: Extent | None = None
    attributes: Extent | None = None
    modifiers = b""  # of the last few, each after a space
    keyword = (0, 0)
    names: Sequence[Extent] = ()
    delimiter = b""
    members: Sequence[Node] = ()
    deriving: Extent | None = None

    def __init__(self, facts: OutlineBuilder, node: Node) -> None:
        children = node.children
        count = len(children)
        if (
            count > 3
            and children[-1].kind_id == BODY
            and children[-3].kind_id == NAME
            and children[-4].kind_id == KEYWORD
        ):
            # Nearly every declaration has this shape.
            self.keyword = children[-4].byte_range
            self.names = (children[-3].byte_range,)
            self.signature = children[-2].byte_range
            self.body = children[-1].byte_range
            start = self._read_prefixes(facts, children)[0] if count > 4 else self.keyword[0]
            self.extent = (start, self.body[1])
        else:
            start, used = self._read_prefixes(facts, children)
            self.extent = (start, node.end_byte)
            self._read_rest(facts, children[used:], start)

    def is_private(self, by_default: bool) -> bool:
        return b"private" in self.modifiers or (by_default and b"public" not in self.modifiers)

    def _read_prefixes(self, facts: OutlineBuilder, children: list[Node]) -> tuple[int, int]:
        """Gives where the command starts, and the number of its prefixes."""
        start = -1
        for used, child in enumerate(children):
            kind = child.kind_id
            first, last = child.byte_range
            if kind == HINT_COMMENT:
                facts.hint_comments.append((first, last))
                continue
            if start < 0:
                start = first
            if not self._read_prefix(facts, kind, first, last):
                return start, used
        return start, len(children)

    def _read_prefix(self, facts: OutlineBuilder, kind: int, first: int, last: int) -> bool:
        if kind == ATTRIBUTES:
            self.attributes = (first, last)
        elif kind == DOC_COMMENT:
            self.doc = (first + 3, last - 2)
        elif kind == MODIFIER:
            self.modifiers = self.modifiers[-200:] + b" " + facts.source[first:last]
        else:
            return False
        return True

    def _read_rest(self, facts: OutlineBuilder, children: list[Node], head_end: int) -> None:
        self.names = names = list[Extent]()
        self.members = members = list[Node]()
        signature_start = body_start = body_end = -1
        for child in children:
            kind = child.kind_id
            first, last = extent = child.byte_range
            if first == last:
                continue
            if kind == BODY or kind in MEMBERS:
                if kind != BODY:
                    members.append(child)
                    # A member's node starts where the text before it ends.
                    first = child.children[0].start_byte
                if body_start < 0:
                    body_start = first
                body_end = last
                continue
            if kind == DERIVING:
                self.deriving = extent
                continue
            head_end = last
            if kind == SIGNATURE:
                if signature_start < 0:
                    signature_start = first
            elif kind == NAME:
                names.append(extent)
            elif kind == KEYWORD:
                self.keyword = extent
            elif kind == DELIMITER:
                self.delimiter = facts.source[first:last]
            else:
                self._read_prefix(facts, kind, first, last)
        self.signature = (signature_start if signature_start >= 0 else head_end, head_end)
        self.body = (body_start, body_end) if body_start >= 0 else (head_end, head_end)
