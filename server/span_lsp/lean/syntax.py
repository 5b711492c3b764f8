"""The outline grammar, and the numbers of its kinds of node."""

from tree_sitter import Language, Parser, Tree

from span_lsp.lean import _grammar

LANGUAGE = Language(_grammar.language())


def parse(source: bytes) -> Tree:
    return Parser(LANGUAGE).parse(source)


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
