"""The lock's content.

An accepted statement is the root of a graph. It names what it rests on directly, and `below` looks
up those names, and theirs in turn. Many statements share one such table.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

LOCK_NAME = "span.lock"
VERSION = 2

_KEY = re.compile(r'(notation ".*?"|(?:«[^»]*»|.)*?)(?: in .*)?', re.DOTALL)


class Pin(NamedTuple):
    """Lean's reading of one declaration."""

    fingerprint: str  # "" once a change to it was accepted without asking Lean
    uses: tuple[str, ...] = ()
    reads: str = ""  # as Lean prints it


class Definition(NamedTuple):
    """What a statement rests on: a Lean definition or notation, or a part of the paper."""

    name: str  # `A in B` for a second definition that is called A, such as a private one
    statement: str = ""  # none if it has no text in the project
    rests_on: tuple[str, ...] = ()  # as the source reads
    modifier: str = ""  # "opaque" or "partial"
    pin: Pin | None = None
    package: str = ""  # of a dependency's definition
    digest: str = ""  # of the text, where format 1 kept nothing more

    @property
    def watched(self) -> Sequence[str]:
        """Lean knows best what it rests on, but keeps no trace of what it unfolds."""
        if self.pin is None:
            return self.rests_on
        written = filter(is_unfolded, self.rests_on) if self.pin.fingerprint else self.rests_on
        return tuple(dict.fromkeys([*self.pin.uses, *written]))


Table = Mapping[str, Definition]
NOTHING: Table = MappingProxyType({})


class AcceptedObject(NamedTuple):
    label: str
    kind: str
    statement: str  # with the paper's macros expanded
    title: str = ""  # only its formulas
    rests_on: tuple[str, ...] = ()  # labels that it cites
    below: Table = NOTHING

    @property
    def own(self) -> Definition:
        return Definition(self.label, self.statement, self.rests_on)


class AcceptedDeclaration(NamedTuple):
    name: str
    # Or "dependency", on disk or not; "toolchain"; or "build" for a name that a macro makes.
    origin: str = "project"
    statement: str = ""
    rests_on: tuple[str, ...] = ()
    modifier: str = ""
    pin: Pin | None = None
    lookalikes: tuple[str, ...] = ()  # there already, so not what it is later renamed to
    below: Table = NOTHING
    challenge: tuple[str, ...] = ()  # a digest of each accepted difference from its challenge

    @property
    def own(self) -> Definition:
        return Definition(self.name, self.statement, self.rests_on, self.modifier, self.pin)


class Record(NamedTuple):
    """One block. That of a span that nobody accepted holds only its key and status.

    Such a block keeps the span's place, so that git merges two branches that each fill one in.
    """

    key: tuple[str, ...]  # its labels; of a Lean half-span, its names
    status: str
    kind: str = ""
    paper: tuple[AcceptedObject, ...] = ()
    lean: tuple[AcceptedDeclaration, ...] = ()
    # In format 1 a declaration rests directly on every definition under it, each only a digest.
    # Titles, citations and modifiers are not recorded.
    format: int = VERSION
    # What is written in this block. It stays here, so that a new user does not move it.
    cited: tuple[Definition, ...] = ()
    definitions: tuple[Definition, ...] = ()

    @property
    def is_placeholder(self) -> bool:
        return not (self.paper or self.lean)


def under(
    root: AcceptedObject | AcceptedDeclaration, seen: set[str] | None = None
) -> Iterator[Definition]:
    """All that a statement rests on, nearest first. Skips the names in `seen`, and adds to it."""
    seen = set() if seen is None else seen
    queue = [root.own]
    for user in queue:
        for name in user.watched:
            if name not in seen and (definition := root.below.get(name)):
                seen.add(name)
                queue.append(definition)
                yield definition


def reached(roots: Iterable[AcceptedObject | AcceptedDeclaration]) -> Iterator[Definition]:
    """All that any of these rests on, once for each table."""
    seen: dict[int, set[str]] = {}
    for root in roots:
        yield from under(root, seen.setdefault(id(root.below), set()))


def linked_definitions(records: Sequence[Record]) -> dict[str, Definition]:
    """A linked declaration is not written a second time for the statements that rest on it."""
    current = (record for record in reversed(records) if record.format == VERSION)
    return {d.name: d.own for record in current for d in record.lean if d.origin == "project"}


def is_notation(name: str) -> bool:
    return name.startswith('notation "')


def is_unfolded(name: str) -> bool:
    """A notation or a coercion. Lean puts its body in place of each use."""
    return is_notation(name) or name.startswith("instCoe") or ".instCoe" in name


def declared_name(key: str) -> str:
    """`A` of `A in B`."""
    found = _KEY.fullmatch(key) if " in " in key else None
    return found[1] if found else key
