"""Reads span.lock, of any format."""

from collections import ChainMap
from collections.abc import Sequence
from typing import NamedTuple

from span_lsp.ledger.lock.model import (
    VERSION,
    AcceptedDeclaration,
    AcceptedObject,
    Definition,
    Pin,
    Record,
    Table,
    linked_definitions,
)
from span_lsp.ledger.nodes import YamlDocument, YamlNode

_LEAN = ("name", "modifier", "statement", "rests_on", "pin", "uses", "reads")
_KEYS = {
    "spans": ("span", "status", "kind", "format", "paper", "lean", "cited", "definitions"),
    "paper": ("label", "kind", "title", "statement", "rests_on", "variants"),
    "lean": (*_LEAN, "origin", "lookalikes", "challenge", "variants"),
    "cited": ("name", "variant", "statement", "rests_on"),
    "definitions": (*_LEAN, "variant", "package", "digest"),
}
OUTDATED = "outdated"  # stands for a pin's empty fingerprint


def read_lock(path: str, text: str) -> tuple[Record, ...]:
    document = YamlDocument(path, text)
    if document.root.is_blank:
        raise document.refusal("the lock is empty; restore it, or delete it and accept again", 0)
    document.require_version(VERSION)
    fields = _Fields(document, document.root, ("version", "spans"))
    version = fields.required("version")
    blocks = [_read_block(each, version) for each in fields.items("spans")]
    records = [block.record for block in blocks]
    cited = _Tables([block.cited for block in blocks], {})
    definitions = _Tables([block.definitions for block in blocks], linked_definitions(records))
    return tuple(_with_tables(block, cited, definitions) for block in blocks)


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

    def lines(self, key: str) -> tuple[str, ...]:
        if (node := self._fields.get(key)) is None or node.shape == "list":
            return self.texts(key)
        return tuple(filter(None, map(str.strip, self.text(key).split("\n"))))

    def items(self, key: str) -> list["_Fields"]:
        nodes = self._document.sequence(self._fields.get(key), f"`{key}`")
        return [_Fields(self._document, node, _KEYS[key]) for node in nodes]


_Stored = list[tuple[str, Definition]]  # each after its variant, which is "" for most


class _Block(NamedTuple):
    record: Record
    variants: Sequence[tuple[str, ...]]  # of each object, then of each declaration
    cited: _Stored
    definitions: _Stored


class _Tables:
    """A name means its plain definition, unless a statement lists a variant of it."""

    def __init__(self, blocks: Sequence[_Stored], linked: Table) -> None:
        self._plain = dict(linked)
        self._variants: dict[str, Definition] = {}
        self._made: dict[tuple[Definition, ...], Table] = {(): self._plain}
        for block in reversed(blocks):
            for variant, definition in block:
                if variant:
                    self._variants[f"{variant} {definition.name}"] = definition
                else:
                    self._plain[definition.name] = definition

    def table(self, block: _Stored, variants: Sequence[str]) -> Table:
        # After a merge, two blocks may each have brought a definition of one name.
        own = [each for variant, each in block if not variant and each != self._plain[each.name]]
        # A variant that was deleted by hand must not stand for the plain one, so it never matches.
        listed = (
            self._variants.get(line) or Definition(line.partition(" ")[2], digest="0")
            for line in variants
        )
        if (key := (*own, *listed)) not in self._made:
            self._made[key] = ChainMap({each.name: each for each in key}, self._plain)
        return self._made[key]


def _read_block(fields: _Fields, version: str) -> _Block:
    is_old = fields.text("format", version) == "1"
    objects, declarations = fields.items("paper"), fields.items("lean")
    cited, definitions = (
        [(each.text("variant"), _read_definition(each)) for each in fields.items(key)]
        for key in ("cited", "definitions")
    )
    record = Record(
        fields.texts("span"),
        fields.required("status"),
        fields.text("kind"),
        tuple(map(_read_object, objects)),
        tuple(_read_declaration(each, is_old) for each in declarations),
        1 if is_old and (objects or declarations) else VERSION,
        *(tuple(each for tag, each in stored if not tag) for stored in (cited, definitions)),
    )
    variants = [each.lines("variants") for each in (*objects, *declarations)]
    return _Block(record, variants, cited, definitions)


def _with_tables(block: _Block, cited: _Tables, definitions: _Tables) -> Record:
    record, variants = block.record, iter(block.variants)
    if record.format == 1:
        return record
    paper = [each._replace(below=cited.table(block.cited, next(variants))) for each in record.paper]
    lean = [
        each._replace(below=definitions.table(block.definitions, next(variants)))
        for each in record.lean
    ]
    return record._replace(paper=tuple(paper), lean=tuple(lean))


def _read_object(fields: _Fields) -> AcceptedObject:
    label, kind, statement = map(fields.required, ("label", "kind", "statement"))
    return AcceptedObject(label, kind, statement, fields.text("title"), fields.lines("rests_on"))


def _read_declaration(fields: _Fields, is_old: bool) -> AcceptedDeclaration:
    own = _read_definition(fields)
    found = AcceptedDeclaration(
        own.name,
        fields.text("origin", "project"),
        own.statement,
        own.rests_on,
        own.modifier,
        own.pin,
        fields.texts("lookalikes"),
        challenge=fields.texts("challenge"),
    )
    if not is_old:
        return found
    rows = (line.partition(" ") for line in own.rests_on)
    below = {name: Definition(name, digest=digest) for digest, _, name in rows}
    return found._replace(rests_on=tuple(below), below=below)


def _read_definition(fields: _Fields) -> Definition:
    pin = None
    if fingerprint := fields.text("pin"):
        fingerprint = "" if fingerprint == OUTDATED else fingerprint
        pin = Pin(fingerprint, fields.lines("uses"), fields.text("reads"))
    return Definition(
        fields.required("name"),
        fields.text("statement"),
        fields.lines("rests_on"),
        fields.text("modifier"),
        pin,
        fields.text("package"),
        fields.text("digest"),
    )
