"""The `alignment` block of formalization.yaml."""

from collections.abc import Iterator
from unicodedata import normalize

from span_lsp.alignment.tables.model import Cell, Row, Table
from span_lsp.ledger.nodes import YamlDocument, YamlNode
from span_lsp.source import Lines

FILE_NAMES = ("formalization.yaml", "formalization.yml")
_KEYS = ("source", "lean", "module")


def read_formalization(path: str, text: str) -> Iterator[Table]:
    document, lines = YamlDocument(path, text), Lines(text)
    block = document.mapping(document.root, "the file", None).get("alignment")
    if block is None or block.shape == "text":  # such as "See the blueprint"
        return
    fields = document.mapping(block, "`alignment`", None) if block.shape == "mapping" else {}
    listed = block if block.shape == "list" else fields.get("statements")
    rows = []
    for node in document.sequence(listed, "`statements`"):
        statement = document.mapping(node, "a statement", None)
        cells = tuple(Cell(_text(document, statement.get(key), key)) for key in _KEYS)
        rows.append(Row(lines.position(node.start)[0] + 1, cells))
    yield Table(path, _KEYS, tuple(rows), _text(document, fields.get("namespace"), "namespace"))


def _text(document: YamlDocument, node: YamlNode | None, key: str) -> str:
    items = () if node is None else node.children if node.shape == "list" else (node,)
    text = ", ".join(document.scalar(item, f"`{key}`").strip() for item in items)
    return "" if text in ("null", "~") else normalize("NFC", text.replace("`", ""))
