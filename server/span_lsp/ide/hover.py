"""The text of a hover: the other end of a span, and the span's state."""

import os
from collections.abc import Callable, Iterator
from typing import NamedTuple

from span_lsp.alignment.link.objects import Item
from span_lsp.alignment.link.spans import Span
from span_lsp.checks.diagnostic import Diagnostic
from span_lsp.checks.proofs import path_text
from span_lsp.ide.markup import MARKDOWN, Markup
from span_lsp.ide.occurrences import Occurrence
from span_lsp.ide.snapshot import Snapshot
from span_lsp.ide.status import state_words
from span_lsp.ide.typeset import Style
from span_lsp.lean.module import Constant
from span_lsp.lean.queries.semantics import ProofState
from span_lsp.reports.plain_text import rendered, titled
from span_lsp.source import Location

# The hover shows the path to the `sorry` or the axiom anyway.
_TOLD_ALREADY = ("uses-sorry", "uses-axiom")
# VS Code cuts a hover off at 100,000 characters. The rest is left for the text.
_MOST_TYPESET = 90_000


class Display(NamedTuple):
    """What the client can show."""

    address: Callable[[Location], str]  # gives the URI that opens a place
    markup: Markup = MARKDOWN
    typesetting: Style | None = None
    report_address: Callable[[Item], str] | None = None
    shows_diagnostics: bool = False  # above the hover, so that the hover need not repeat them


def hover(snapshot: Snapshot, at: Occurrence, display: Display) -> str:
    writer = _Writer(snapshot, at, display)
    apart = [c for c in at.constants if not any(c in span.constants for span in at.spans)]
    sections = [*map(writer.declaration, apart), *map(writer.span, at.spans)]
    return "\n\n---\n\n".join("\n\n".join(section) for section in sections)


class _Writer:
    def __init__(self, snapshot: Snapshot, at: Occurrence, display: Display) -> None:
        self._snapshot = snapshot
        self._at = at
        self._display = display
        self._markup = display.markup
        self._room = _MOST_TYPESET

    def span(self, span: Span) -> Iterator[str]:
        at, markup = self._at, self._markup
        heading = [markup.bold("span"), *state_words(self._snapshot, span)]
        if span.status == "coherent" and span not in self._snapshot.causes:
            heading.append("the link is coherent")  # as the summary of `span check` counts it
        # At the top, since a long statement has to be scrolled.
        if span.items and markup.link and (report_address := self._display.report_address):
            heading.append(markup.link("Show in the report", report_address(span.items[0])))
        yield " · ".join(heading)
        # On its own label or tag, the paper's statement is already on the screen.
        is_in_paper = at.role in ("label", "opening") or (
            at.role == "linked name"
            and at.location.path != self._snapshot.analysis.sources.ledger.path
        )
        if not is_in_paper or at.location.path.endswith(".lean"):
            for item in span.items:
                yield from self._object(item)
        # Of the many names that a span may have, the one under the cursor comes first.
        constants = sorted(span.constants, key=lambda each: each not in at.constants)
        for constant in constants:
            if at.role == "declaration":
                yield from self._open_proof(self._snapshot.stated[constant].proof)
                continue
            if constant is not constants[0]:
                yield "---"  # editors leave no space between two blocks of code
            yield from self.declaration(constant)
        if span.note:
            yield f"Note: {markup.plain(span.note)}"
        yield from self._problems(span)
        if link := markup.link:
            yield " · ".join(link(text, address) for text, address in self._links(span))

    def declaration(self, constant: Constant) -> Iterator[str]:
        stated = self._snapshot.stated[constant]
        yield self._markup.block(stated.display, "lean4")
        yield from self._open_proof(stated.proof)

    def _object(self, item: Item) -> Iterator[str]:
        yield f"{self._markup.bold(titled(item))} {self._markup.code(item.id)}"
        if typeset := self._typeset(item):
            yield typeset
        elif statement := rendered(item, item.object.statement):
            yield self._markup.block(statement, "text")

    def _typeset(self, item: Item) -> str | None:
        if (style := self._display.typesetting) is None:
            return None
        from span_lsp.ide.typeset.statement import statement_html

        html = statement_html(self._snapshot.analysis.objects, item, style)
        if html is None or len(html) > self._room:
            return None
        self._room -= len(html)
        return html

    def _problems(self, span: Span) -> Iterator[str]:
        markup = self._markup
        for found in self._snapshot.diagnostics.get(span, ()):
            matters = found.severity != "info" or found.code == "unverified-declaration"
            is_shown = self._display.shows_diagnostics and self._is_underlined(found)
            if matters and found.code not in _TOLD_ALREADY and not is_shown:
                yield f"{markup.bold(f'{found.severity.title()}:')} {markup.plain(found.headline)}"
                if found.details:
                    language = "diff" if found.difference else "text"
                    yield markup.block("\n".join(found.details), language)

    def _is_underlined(self, found: Diagnostic) -> bool:
        """A hint does not count: VS Code shows it only on its first two characters."""
        if found.severity == "info" or found.parts:
            return False
        if found.edit is None:
            return self._at.location in found.places()
        problems = (each for each in self._snapshot.analysis.problems if each.cause)
        here = (each.cause for each in problems if each.location == self._at.location)
        return any(cause and found.edit.key in cause.keys for cause in here)

    def _links(self, span: Span) -> Iterator[tuple[str, str]]:
        address = self._display.address
        for item in span.items:
            yield item.heading, address(item.object.location)
        for end in span.lean:
            if constant := end.constant:
                yield end.name, address(constant.location)
        for entry in span.links if span.in_ledger and self._snapshot.ledger_lines else ():
            yield os.path.basename(entry.location.path), address(entry.location)

    def _open_proof(self, proof: ProofState) -> Iterator[str]:
        """The path from a declaration to the `sorry` or the axiom that it rests on."""
        code = self._markup.code
        if len(proof.path) == 1:
            what = "is an axiom" if proof.cause == "axiom" else f"uses {code(proof.cause or '')}"
            yield f"{code(proof.path[0].name)} {what}"
        elif proof.path:
            verb = "May rest" if proof.state == "unknown" else "Rests"
            what = "an axiom" if proof.cause == "axiom" else code(proof.cause or "")
            yield f"{verb} on {what}: {code(path_text(proof.path))}"
