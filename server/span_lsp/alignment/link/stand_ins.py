"""Constants for declarations that Lean knows, and that no source text shows."""

from span_lsp.lean.model import Declaration, LeanFile, Scope
from span_lsp.lean.module import Constant, Module, Summary


def stand_in(name: str, module: Module | None, line: int = 0) -> Constant:
    """At the line, from 1, of the command that makes it. With no module it has no place."""
    if module is None:
        empty = LeanFile(b"", (), (), (), (), (), (), ())
        module = Module("", "", b"", Summary.of(empty), lambda: empty, external=True)
    lines = module.source.split(b"\n")
    row = max(min(line, len(lines)) - 1, 0)
    start = sum(len(each) + 1 for each in lines[:row])
    extent, nothing = (start, start + len(lines[row].rstrip())), (start, start)
    return Constant(
        module,
        Declaration(name, "generated", "generated", extent, extent, nothing, nothing, Scope()),
    )
