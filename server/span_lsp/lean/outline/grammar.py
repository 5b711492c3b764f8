"""The outline grammar, and the numbers of its kinds of node."""

from collections.abc import Iterator

from tree_sitter import Language, Node, Parser

from span_lsp.lean import _grammar

LANGUAGE = Language(_grammar.language())


def commands_of(source: bytes) -> Iterator[Node]:
    # One at a time: a list of them would keep the nodes of all their children too.
    cursor = Parser(LANGUAGE).parse(source).walk()
    found = cursor.goto_first_child()
    while found and (node := cursor.node) is not None:
        yield node
        found = cursor.goto_next_sibling()


def kind_id(kind: str) -> int:
    number = LANGUAGE.id_for_node_kind(kind, True)
    assert number is not None, f"the grammar has no {kind}: build the package again"
    return number


ATTRIBUTES = kind_id("attributes")
BODY = kind_id("body")
CONSTRUCTOR = kind_id("constructor")
DECLARATION = kind_id("declaration")
DELIMITER = kind_id("delimiter")
DERIVING = kind_id("deriving")
DOC_COMMENT = kind_id("doc_comment")
HELPER = kind_id("helper")
HINT_COMMENT = kind_id("hint_comment")
IN = kind_id("in")
KEYWORD = kind_id("keyword")
MODIFIER = kind_id("modifier")
NAME = kind_id("name")
SIGNATURE = kind_id("signature")
MEMBERS = frozenset([kind_id("field"), CONSTRUCTOR, HELPER])
