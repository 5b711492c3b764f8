"""One state of a project, aligned. Each part is worked out when it is first asked for."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from span_lsp.alignment.link.choosing_papers import left_out
from span_lsp.alignment.link.lean_index import LeanIndex
from span_lsp.alignment.link.linker import Linker, Overruled
from span_lsp.alignment.link.links import hint_links, loose_links, tag_links
from span_lsp.alignment.link.objects import Item, Objects
from span_lsp.alignment.link.spans import STATUSES, LeanEnd, Span
from span_lsp.alignment.link.stand_ins import UNKNOWN, is_stand_in
from span_lsp.lean.module import Constant
from span_lsp.lean.queries.semantics import ProofState
from span_lsp.ledger.model import Link
from span_lsp.paper.model import Paper
from span_lsp.refusal import Refusal
from span_lsp.source import Lines, Location
from span_lsp.workspace.workspace import Sources

if TYPE_CHECKING:
    from span_lsp.alignment.drift.drift import Drift
    from span_lsp.alignment.graph.declared import DeclaredUses
    from span_lsp.kernel.answers import Answers

_WORST_FIRST = ("sorry", "axiom", "unknown", "proved", "defined")


class Alignment:
    def __init__(
        self,
        sources: Sources,
        previous: "Alignment | None" = None,
        labels: Sequence[str] = (),
        kernel: "Answers | None" = None,
    ) -> None:
        """`labels` are about to be linked, which makes them objects.

        `kernel` is what Lean said of these sources, if it was asked.
        """
        self.sources = sources
        self.kernel = kernel
        self.root = sources.files.disk.root
        if previous and previous.source_lean.is_current(sources):
            self.source_lean: LeanIndex = previous.source_lean
            self._hints: Sequence[Link] = previous._hints
        else:
            self.source_lean = LeanIndex(sources, previous.source_lean if previous else None)
            self._hints = list(hint_links(self.source_lean))
        self.lean: LeanIndex = self.source_lean
        if previous and previous.source_lean is self.source_lean and previous.kernel is kernel:
            self.lean = previous.lean
        elif kernel:
            from span_lsp.alignment.link.verified import VerifiedIndex

            self.lean = VerifiedIndex(self.source_lean, kernel)
        links = (*sources.ledger.entries, *self._hints)
        labels = [*(w.text for link in links for w in link.labels), *labels]
        # The roots that seem to be archives, copies and so on, each with which of those.
        self.set_aside = left_out(sources, labels)
        papers = self._papers(links)
        if previous and previous.objects.fits(papers, labels):
            self.objects: Objects = previous.objects
            if "declared_uses" in vars(previous):
                self.declared_uses = previous.declared_uses
        else:
            self.objects = Objects(papers, labels)
        self.linker = Linker(sources, self.objects, self.lean)
        self._lines: dict[str, Lines] = {}

    @cached_property
    def spans(self) -> list[Span]:
        """In paper order; then those whose labels are missing; then the Lean half-spans."""
        return self._linked[0]

    @property
    def overruled(self) -> list[Overruled]:
        return self._linked[1]

    @cached_property
    def lean_ends(self) -> list[tuple[Span, LeanEnd]]:
        """Every name that a link writes, those of tags that belong to no object too."""
        loose = [self.linker.span([link]) for link in loose_links(self.objects)]
        return [(span, end) for span in (*self.spans, *loose) if span.links for end in span.lean]

    @cached_property
    def drift(self) -> "Drift":
        from span_lsp.alignment.drift.drift import Drift

        lock, digest = self.sources.lock, self.sources.lock_digest
        return Drift(lock, digest, self.objects, self.lean, self.spans, self.kernel)

    @cached_property
    def declared_uses(self) -> "DeclaredUses":
        from span_lsp.alignment.graph.declared import DeclaredUses

        return DeclaredUses(self.objects)

    @cached_property
    def summary(self) -> dict[str, int]:
        statuses = [span.status for span in self.spans]
        return {
            "paper_objects": len(self.objects),
            "lean_nodes": len(self.lean.project.names()),
            "entries": len(self.spans),
            **{status: statuses.count(status) for status in STATUSES},
        }

    def spans_of(self, end: Item | Constant) -> Sequence[Span]:
        return self.spans_by_end.get(end, ())

    def names_of(self, item: Item) -> list[str]:
        return [name for span in self.spans_of(item) for name in span.names]

    def is_changed(self, span: Span) -> bool:
        """Since it was accepted."""
        return bool(self.sources.lock and self.drift.review(span).changes)

    def is_idle(self, paper: Paper) -> bool:
        """Whether it is one of several papers, and no link leads to it or can have led to it."""
        return len(self.objects.papers) > 1 and paper.root not in self._linked_roots

    def proof_state(self, span: Span) -> str:
        """The worst among its declarations; "none" if it has no Lean leg."""
        states = {
            self.proof(end.name, constant).state if (constant := end.constant) else "unknown"
            for end in span.lean
        }
        return next((state for state in _WORST_FIRST if state in states), "none")

    def proof(self, name: str, constant: Constant) -> ProofState:
        """Of a linked name. Its constant may be that of the declaration that generates it."""
        if known := self.lean.proof_of(name):
            return known
        if is_stand_in(constant) and not self.lean.find(name).constants:
            return UNKNOWN  # only the lock knows the name
        return self.lean.of(constant).proof(constant)

    def evidence(self, span: Span) -> Literal["lean", "source"]:
        """Whether Lean has read each of the span's declarations."""
        linked = self.kernel.linked if self.kernel else ()
        return "lean" if span.lean and all(name in linked for name in span.names) else "source"

    def text(self, path: str) -> str:
        files = self.sources.files
        return files.text(files.spelling(path)) or ""

    def lines(self, path: str) -> Lines:
        if path not in self._lines:
            self._lines[path] = Lines(self.text(path))
        return self._lines[path]

    def refusal(self, cause: str, place: Location) -> Refusal:
        return Refusal.at(cause, place.path, self.text(place.path), place.start)

    @cached_property
    def _linked(self) -> tuple[list[Span], list[Overruled]]:
        return self.linker.link([*tag_links(self.objects, self.linker), *self._hints])

    @cached_property
    def _linked_roots(self) -> set[str]:
        ends = [end.candidates for span in self.spans if span.links for end in span.paper]
        ends += [self.objects.find(old.label) for each in self.sources.lock for old in each.paper]
        if not all(ends):  # a lost label may be in any file that could not be read
            return {paper.root for paper in self.objects.papers}
        return {item.paper.root for items in ends for item in items}

    @cached_property
    def spans_by_end(self) -> dict[Item | Constant, list[Span]]:
        found: dict[Item | Constant, list[Span]] = {}
        for span in self.spans:
            ends: list[Item | Constant] = [*span.items, *dict.fromkeys(span.constants)]
            for end in ends:
                found.setdefault(end, []).append(span)
        return found

    def _papers(self, links: Sequence[Link]) -> Sequence[Paper]:
        if self.sources.options.without_paper:
            from span_lsp.alignment.link.absent_paper import absent_paper

            return [absent_paper(self.sources, links)]
        papers = [paper for paper in self.sources.papers if paper.root not in self.set_aside]
        if not self.lean.linking:
            return papers
        from span_lsp.alignment.link.architect import paper_in_lean

        in_lean = paper_in_lean(self.lean, papers)
        return (*papers, in_lean) if in_lean else papers
