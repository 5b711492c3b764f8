"""span.lock: what a person accepted, one block for each span."""

import re
from collections.abc import Iterable, Iterator, Mapping
from types import MappingProxyType
from typing import NamedTuple

from span_lsp.ledger.nodes import YamlDocument, YamlNode
from span_lsp.ledger.scalars import quote

LOCK_NAME = "span.lock"
VERSION = 1

_HEADER = "# The statements that a person accepted. `span accept` writes this file; commit it.\n"
_WIDTH = 88
_LINE = re.compile(rf"(?=\S)(.{{1,{_WIDTH}}}|.+?)(?<! )(?: (?! )|$)")


class AcceptedObject(NamedTuple):
    label: str
    kind: str
    statement: str  # with the paper's macros expanded


class AcceptedDeclaration(NamedTuple):
    name: str
    # Or "dependency", on disk or not; "toolchain"; or "build" for a name that a macro makes.
    origin: str = "project"
    statement: str = ""
    rests_on: Mapping[str, str] = MappingProxyType({})  # a definition's name: its digest
    lookalikes: tuple[str, ...] = ()  # there already, so not what it is later renamed to


class Record(NamedTuple):
    """One block. That of a span that nobody accepted holds only its key and status.

    Such a block keeps the span's place, so that git merges two branches that each fill one in.
    """

    key: tuple[str, ...]  # its labels; of a Lean half-span, its names
    status: str
    kind: str = ""
    paper: tuple[AcceptedObject, ...] = ()
    lean: tuple[AcceptedDeclaration, ...] = ()

    @property
    def is_placeholder(self) -> bool:
        return not (self.paper or self.lean)


def read_lock(path: str, text: str) -> tuple[Record, ...]:
    document = YamlDocument(path, text)
    if document.root.is_blank:
        raise document.refusal("the lock is empty; restore it, or delete it and accept again", 0)
    document.require_version(VERSION)
    fields = _Fields(document, document.root, ("version", "spans"))
    fields.required("version")
    return tuple(_read_record(document, node) for node in fields.nodes("spans"))


def lock_text(records: Iterable[Record]) -> str:
    ordered = sorted(records, key=lambda record: (record.key, [d.name for d in record.lean]))
    blocks = ["\n" + "".join(f"{line}\n" for line in _block(record)) for record in ordered]
    return f"{_HEADER}version: {VERSION}\nspans:\n{''.join(blocks)}"


class _Fields:
    def __init__(self, document: YamlDocument, node: YamlNode, known: tuple[str, ...]) -> None:
        self._document = document
        self._start = node.start
        self._fields = document.mapping(node, "the lock", known)

    def required(self, key: str) -> str:
        if key not in self._fields:
            raise self._document.refusal(f"`{key}` is missing", self._start)
        return self.text(key)

    def text(self, key: str, default: str = "") -> str:
        node = self._fields.get(key)
        return default if node is None else self._document.scalar(node, f"`{key}`")

    def texts(self, key: str) -> tuple[str, ...]:
        return tuple(node.text for node in self._document.scalars(self._fields.get(key), key))

    def nodes(self, key: str) -> tuple[YamlNode, ...]:
        return self._document.sequence(self._fields.get(key), f"`{key}`")


def _read_record(document: YamlDocument, node: YamlNode) -> Record:
    fields = _Fields(document, node, ("span", "status", "kind", "paper", "lean"))
    objects = [_Fields(document, item, AcceptedObject._fields) for item in fields.nodes("paper")]
    lean = [_Fields(document, item, AcceptedDeclaration._fields) for item in fields.nodes("lean")]
    return Record(
        fields.texts("span"),
        fields.required("status"),
        fields.text("kind"),
        tuple(AcceptedObject(*map(item.required, AcceptedObject._fields)) for item in objects),
        tuple(map(_read_declaration, lean)),
    )


def _read_declaration(fields: _Fields) -> AcceptedDeclaration:
    lines = map(str.strip, fields.text("rests_on").split("\n"))
    rows = (line.partition(" ") for line in lines if line)
    return AcceptedDeclaration(
        fields.required("name"),
        fields.text("origin", "project"),
        fields.text("statement"),
        {name: digest for digest, _, name in rows},
        fields.texts("lookalikes"),
    )


def _block(record: Record) -> Iterator[str]:
    yield f"  - span: [{', '.join(map(quote, record.key))}]"
    yield f"    status: {record.status}"
    if record.kind:
        yield f"    kind: {quote(record.kind)}"
    if record.paper:
        yield "    paper:"
    for item in record.paper:
        yield f"      - label: {quote(item.label)}"
        yield f"        kind: {quote(item.kind)}"
        yield from _statement(item.statement)
    if record.lean:
        yield "    lean:"
    for declaration in record.lean:
        yield f"      - name: {quote(declaration.name)}"
        if declaration.origin != "project":
            yield f"        origin: {declaration.origin}"
        if declaration.statement:
            yield from _statement(declaration.statement)
        if declaration.rests_on:
            yield "        rests_on: |"
            for name, digest in sorted(declaration.rests_on.items()):
                yield f"          {digest} {name}"
        if declaration.lookalikes:
            yield f"        lookalikes: [{', '.join(map(quote, declaration.lookalikes))}]"


def _statement(text: str) -> Iterator[str]:
    """A folded block, which needs no escapes, unless folding would change the text."""
    lines = _LINE.findall(text)
    if text and text.isprintable() and " ".join(lines) == text:
        yield "        statement: >-"
        yield from (f"          {line}" for line in lines)
    else:
        yield f"        statement: {quote(text)}"
