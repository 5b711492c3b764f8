"""The children of a command or a member, by what they are."""

from tree_sitter import Node

from span_lsp.lean.facts import Facts
from span_lsp.lean.model import Extent
from span_lsp.lean.syntax import (
    ATTRIBUTES,
    BODY,
    CONSTRUCTOR,
    DELIMITER,
    DERIVING,
    DOC_COMMENT,
    FIELD,
    HELPER,
    HINT_COMMENT,
    KEYWORD,
    MODIFIER,
    NAME,
    SIGNATURE,
)


class Parts:
    __slots__ = (
        "attributes",
        "body",
        "delimiter",
        "deriving",
        "doc",
        "extent",
        "keyword",
        "members",
        "modifiers",
        "names",
        "signature",
    )

    def __init__(self, facts: Facts, node: Node) -> None:
        self.attributes: list[Extent] = []
        self.modifiers: list[bytes] = []
        self.names: list[Extent] = []
        self.members: list[Node] = []
        self.doc: Extent | None = None
        self.deriving: Extent | None = None
        self.delimiter = b""
        self.keyword = (0, 0)
        start = head_end = signature_start = body_start = body_end = -1
        for child in node.children:
            kind = child.kind_id
            first, last = extent = child.byte_range
            if first == last:
                continue
            if kind == BODY:
                if body_start < 0:
                    body_start = first
                body_end = last
                continue
            if kind == SIGNATURE:
                if signature_start < 0:
                    signature_start = first
            elif kind == NAME:
                self.names.append(extent)
            elif kind == KEYWORD:
                self.keyword = extent
            elif kind == DOC_COMMENT:
                self.doc = (first + 3, last - 2)
            elif kind == ATTRIBUTES:
                self.attributes.append(extent)
            elif kind == MODIFIER:
                self.modifiers.append(facts.source[first:last])
            elif kind in (FIELD, CONSTRUCTOR, HELPER):
                self.members.append(child)
                if body_start < 0:
                    # A member's node starts where the text before it ends.
                    body_start = child.children[0].start_byte
                body_end = last
                continue
            elif kind == DERIVING:
                self.deriving = extent
                continue
            elif kind == DELIMITER:
                self.delimiter = facts.source[first:last]
            elif kind == HINT_COMMENT:
                facts.hint_comments.append(extent)
                continue
            if start < 0:
                start = first
            head_end = last
        self.extent = (start, node.end_byte)
        self.signature = (signature_start if signature_start >= 0 else head_end, head_end)
        self.body = (body_start, body_end) if body_start >= 0 else (head_end, head_end)
