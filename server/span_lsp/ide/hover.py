"""What stands at the other end of a span, as Markdown."""

import os
from collections.abc import Callable, Iterator

from span_lsp.alignment.link.objects import Item
from span_lsp.alignment.link.spans import Span
from span_lsp.checks.proofs import path_text
from span_lsp.ide.occurrences import Occurrence
from span_lsp.ide.snapshot import Snapshot
from span_lsp.ide.status import standing
from span_lsp.lean.module import Constant
from span_lsp.lean.queries.semantics import ProofState
from span_lsp.reports.markdown import block, code, link, plain
from span_lsp.reports.plain_text import rendered, titled
from span_lsp.source import Location

# The proof state says as much.
_TOLD_ALREADY = ("uses-sorry", "uses-axiom")

Address = Callable[[Location], str]


def hover(snapshot: Snapshot, at: Occurrence, address: Address, underlined: bool = True) -> str:
    """`address` gives the URI that opens a place.

    Without `underlined`, it leaves out the problems that are underlined at this very place.
    """
    writer = _Writer(snapshot, address, None if underlined else at.location)
    sections = ["\n\n".join(writer.span(span, at)) for span in at.spans]
    apart = [c for c in at.constants if not any(c in span.constants for span in at.spans)]
    return "\n\n---\n\n".join([*("\n\n".join(writer.declaration(c)) for c in apart), *sections])


class _Writer:
    def __init__(self, snapshot: Snapshot, address: Address, told_at: Location | None) -> None:
        self._told_at = told_at
        self._snapshot = snapshot
        self._address = address

    def span(self, span: Span, at: Occurrence) -> Iterator[str]:
        in_lean = at.location.path.endswith(".lean")
        in_ledger = at.location.path == self._snapshot.analysis.sources.ledger.path
        state = self._snapshot.proof_states[span]
        status = [f"**span** {code(span.status)}", None if state == "none" else state]
        yield " · ".join(filter(None, [*status, standing(self._snapshot, span)]))
        for item in span.items if in_lean or in_ledger else ():
            yield from self._object(item)
        # Of the many names that a span may have, the one under the cursor comes first.
        constants = sorted(span.constants, key=lambda each: each not in at.constants)
        for constant in constants:
            if at.role != "declaration":
                if constant is not constants[0]:
                    yield "---"  # editors leave no space between two blocks of code
                yield from self.declaration(constant)
            elif reliance := _reliance(self._snapshot.stated[constant].proof):
                yield reliance
        if span.note:
            yield f"Note: {plain(span.note)}"
        yield from self._problems(span)
        yield " · ".join(self._links(span))

    def declaration(self, constant: Constant) -> Iterator[str]:
        stated = self._snapshot.stated[constant]
        yield block(stated.display, "lean4")
        if reliance := _reliance(stated.proof):
            yield reliance

    def _object(self, item: Item) -> Iterator[str]:
        yield f"**{plain(titled(item))}** {code(item.id)}"
        if statement := rendered(item, item.object.statement):
            yield block(statement, "text")

    def _problems(self, span: Span) -> Iterator[str]:
        for found in self._snapshot.diagnostics.get(span, ()):
            is_told = found.severity != "info" or found.code == "unverified-declaration"
            if is_told and found.code not in _TOLD_ALREADY and self._told_at not in found.places():
                yield f"{code(found.code)} {plain(found.headline)}"
                if found.details:
                    yield block("\n".join(found.details), "diff" if found.difference else "text")

    def _links(self, span: Span) -> Iterator[str]:
        for item in span.items:
            yield link(item.heading, self._address(item.object.location))
        for end in span.lean:
            if constant := end.constant:
                yield link(end.name, self._address(constant.location))
        for entry in span.links if span.in_ledger and self._snapshot.ledger_lines else ():
            yield link(os.path.basename(entry.location.path), self._address(entry.location))


def _reliance(proof: ProofState) -> str | None:
    """The way from a declaration down to what leaves its proof open."""
    if not proof.path:
        return None
    if len(proof.path) == 1:
        what = "is an axiom" if proof.cause == "axiom" else f"uses {code(proof.cause or '')}"
        return f"{code(proof.path[0].name)} {what}"
    verb = "May rest" if proof.state == "unknown" else "Rests"
    what = "an axiom" if proof.cause == "axiom" else code(proof.cause or "")
    return f"{verb} on {what}: {code(path_text(proof.path))}"
