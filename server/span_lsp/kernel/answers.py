"""What Lean said of a built project."""

from collections.abc import Mapping
from typing import NamedTuple


class Elaborated(NamedTuple):
    """A declaration as Lean reads it.

    Constructors, fields and auxiliary constants count as part of the declaration that made them.
    """

    name: str  # without the prefix that Lean gives a private name
    kind: str
    package: str  # "" in the project itself
    path: str  # of its source, from the project's root; "" outside the project
    line: int  # where the command that made it starts, from 1; 0 if Lean does not know
    # Of its type and, for a definition, its value. Each name in `uses` counts by its index there,
    # so neither a rename nor a change further down alters it.
    fingerprint: str
    uses: tuple[str, ...]  # outside proofs, in order of first use
    text: str  # for people to read


class Answers(NamedTuple):
    version: str  # Lean's
    # The linked declarations, and the definitions that their pins follow.
    declarations: Mapping[str, Elaborated]
