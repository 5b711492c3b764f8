"""A paper is noted down in segments, so that after an edit only one has to be read again.

A segment starts at a heading, a theorem, or either end of a file, outside any environment, macro
and conditional. No statement, proof or paragraph runs from one segment into the next.
"""

from collections.abc import Mapping
from typing import Any, NamedTuple

from span_lsp.paper.model import InputProblem, Macro, Mention
from span_lsp.paper.tex.blocks import Label, Passage
from span_lsp.paper.tex.transcript import Transcript

# The attributes of the reader, of its macros and of its counters.
State = list[dict[str, Any]]


class Checkpoint(NamedTuple):
    """All that is needed to take up reading at the start of a segment."""

    path: str
    start: int
    opened: int  # the offset after the command that starts the segment
    depth: int  # of the file, among those being read
    vocabulary: frozenset[str]  # of the file
    undecided: int
    is_subdocument: bool
    state: State


class Segment:
    """What the interpreter recorded in one segment. Positions refer to its own transcript."""

    checkpoint: Checkpoint | None = None
    finds_files = False
    counts_braces = False  # has a definition that lasts for as long as the braces around it

    def __init__(self) -> None:
        self.transcript = Transcript()
        self.passages: list[Passage] = []
        self.labels: list[Label] = []
        self.label_names: list[str] = []  # also of those that were passed over as repeats
        self.references: list[Mention] = []
        self.tags: list[tuple[Mention, int]] = []  # outside theorems, with their positions
        self.macros: list[tuple[str, int, Macro]] = []  # each definition, with its position
        self.stretches: list[tuple[str, int]] = []  # where reading entered or went back to a file
        self.problems: list[InputProblem] = []
        self.refusals: dict[str, InputProblem] = {}  # by cause


def copied(attributes: Mapping[str, Any], earlier: Mapping[str, Any]) -> dict[str, Any]:
    """A snapshot of attributes. To save memory, it shares unchanged values with `earlier`."""
    return {
        name: earlier[name] if name in earlier and earlier[name] == value else _copy(value)
        for name, value in attributes.items()
    }


def _copy(value: object) -> object:
    if isinstance(value, dict) and isinstance(next(iter(value.values()), None), list | set):
        return {key: inner.copy() for key, inner in value.items()}
    return value.copy() if isinstance(value, dict | list | set) else value
