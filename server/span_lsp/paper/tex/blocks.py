"""The interpreter's records of environments, and of the labels in them."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from span_lsp.paper.model import Macro, Mention
from span_lsp.source import Location

# For each conditional around a place that could not be decided, which of its branches it is in.
Branches = Mapping[int, int]


class Theorem(NamedTuple):
    """How a theorem-like environment was declared."""

    name: str  # as printed, in LaTeX
    counter: str | None
    # One letter for each argument: [ an optional title, t a title, l a label, r a reference,
    # o options, - any other.
    arguments: str = "["
    prefix: str = ""  # of the label that it makes itself


class Environment(NamedTuple):
    """An environment that the paper defines."""

    begin: Macro
    end: str


class Block:
    """An open environment, or anything else that a label can belong to.

    Its role is theorem, proof, equation, row, list, item, float, heading, prose or group.
    """

    number: str | None = None
    start = end = 0  # of its content, in the transcript
    is_untagged = True  # the line of an equation that is being read takes the next number
    end_code = ""  # of an environment that the paper defines
    resume: tuple[str, int | None] | None = None  # a counter to set when it ends
    saved: dict[str, Macro | None] | None = None  # definitions to put back when it ends
    current: "Block | None" = None  # the row or item being read

    def __init__(self, name: str, role: str, parent: "Block | None") -> None:
        self.name = name
        self.role = role
        self.parent = parent
        self.depth: int = parent.depth + 1 if parent else 0
        # What a label here belongs to, and what a tag or a reference does.
        self.owner: Block = parent.owner if parent and role == "group" else self
        self.passage: Passage | None = parent.passage if parent else None

    @property
    def is_item(self) -> bool:
        """Whether this is an \\item of any list. One with no number may have the role prose."""
        return self.parent is not None and self.parent.role in ("list", "bullets")


NO_HEADING = Block("", "heading", None)


class Passage(Block):
    """A theorem-like environment, a proof, a restatement, or the paragraph of a label in prose."""

    environment: str | None = None
    before = after = 0  # the positions around its \begin and \end
    is_whole = False  # ended by its own \end
    kind = ""
    printed = ""
    title: str | None = None
    section: str | None = None
    chapter: str | None = None
    leanok: Location | None = None
    notready: Location | None = None
    mathlibok = False
    closing: Location | None = None
    interruption: tuple[int, Location] | None = None  # the first theorem, proof or heading in it
    named: Sequence[Mention] = ()  # by a proof's title
    proves: Mention | None = None
    cited: str | None = None  # the label in its printed name, as in "Theorem \\ref{a}"
    command: str | None = None  # that states it again
    item: Block | None = None  # the unnumbered \item that a label in prose stands in

    def __init__(self, name: str, role: str, parent: Block, opening: Location) -> None:
        super().__init__(name, role, parent)
        self.enclosing = parent.passage
        self.passage = self
        self.opening = opening
        self.header = opening  # with the arguments
        self.labels: list[Label] = []
        self.lean: list[Mention] = []
        self.citations: list[Mention] = []

    def mark(self, command: str, location: Location) -> None:
        """Note a \\leanok, a \\notready, or a \\mathlibok, which implies \\leanok."""
        if command == "notready":
            self.notready = self.notready or location
        else:
            self.leanok = self.leanok or location
            self.mathlibok |= command == "mathlibok"


class Label(NamedTuple):
    mention: Mention
    owner: Block
    passage: Passage | None
    position: int  # in the transcript
    tag_offset: int
    section: str | None
    chapter: str | None
