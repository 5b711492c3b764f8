"""A finished analysis, which one thread may read while another works on the next.

The core works things out on demand and is not thread-safe. So a snapshot is made on the core's
thread, and asks there for all that hover, navigation and completion need. Those use only its
attributes and the analysis's spans, objects and texts, none of which change afterwards.
"""

from collections.abc import Collection, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from span_lsp.alignment.drift.causes import Cause
from span_lsp.alignment.link.objects import Item
from span_lsp.alignment.link.spans import Span
from span_lsp.analysis import Analysis
from span_lsp.checks.diagnostic import Diagnostic
from span_lsp.lean.identifiers import canonical_name
from span_lsp.lean.module import Constant
from span_lsp.lean.queries.semantics import ProofState
from span_lsp.source import Lines

if TYPE_CHECKING:
    from span_lsp.alignment.suggest.pointers import Tabled
    from span_lsp.alignment.suggest.ranker import Ranker

_SMALL_SIZE = 150_000


class Stated(NamedTuple):
    """What a hover says of a declaration."""

    display: str
    proof: ProofState


class Snapshot:
    def __init__(self, analysis: Analysis, previous: "Snapshot | None" = None) -> None:
        self.analysis = analysis
        self.names: Collection[str] = analysis.lean.project.names()
        self.proof_states = {span: analysis.proof_state(span) for span in analysis.spans}
        self.diagnostics: dict[Span, list[Diagnostic]] = {}
        for found in analysis.diagnostics:
            if found.span:
                self.diagnostics.setdefault(found.span, []).append(found)
        self.verified = {span for span in analysis.spans if analysis.evidence(span) == "lean"}
        self.causes: dict[Span, list[Cause]] = {}  # of each span's pending changes
        for cause in (found.cause for found in analysis.problems if found.cause):
            for span in cause.spans:
                self.causes.setdefault(span, []).append(cause)
        self.unlabelled = analysis.objects.unlabelled
        self._spans = analysis.spans_by_end
        self.tagged = _tagged(analysis)
        self.stated = self._stated(previous)
        self.ledger_lines = self._ledger_lines(previous)
        self._tabled: Tabled | None = previous._tabled if previous else None

    def spans_of(self, ends: Sequence[Item | Constant]) -> list[Span]:
        return list(dict.fromkeys(span for end in ends for span in self._spans.get(end, ())))

    def text(self, path: str) -> str:
        """The text that places in this file refer to."""
        if path == self.analysis.sources.ledger.path and self.ledger_lines:
            return self.ledger_lines.text
        return self.analysis.text(path)

    @cached_property
    def is_small(self) -> bool:
        """Whether checking again takes about as long as answering a request does."""
        sources = self.analysis.sources
        size = sum(len(self.analysis.text(path)) for p in sources.papers for path in p.files)
        return size + sum(len(module.source) for module in sources.modules) <= _SMALL_SIZE

    @cached_property
    def ranker(self) -> "Ranker":
        """For the core's thread only."""
        from span_lsp.alignment.suggest.ranker import Ranker
        from span_lsp.alignment.tables.candidates import tabled_names

        if self._tabled is None:  # too slow to read again after each edit
            self._tabled = tabled_names(self.analysis)
        return Ranker(self.analysis, self._tabled)

    def _stated(self, previous: "Snapshot | None") -> dict[Constant, Stated]:
        lean = self.analysis.lean
        linked = [c for span in self.analysis.spans for end in span.lean for c in end.candidates]
        stated = {}
        for constant in dict.fromkeys([*linked, *(c for cs in self.tagged.values() for c in cs)]):
            earlier = previous.stated.get(constant) if previous else None
            # A constant lasts as long as its file's text, but an alias shows another file's.
            is_own = not (constant.declaration.target or constant.declaration.origin)
            display = earlier.display if earlier and is_own else lean.display(constant)
            stated[constant] = Stated(display, lean.of(constant).proof(constant))
        return stated

    def _ledger_lines(self, previous: "Snapshot | None") -> Lines | None:
        """While the ledger cannot be read, its entries are those of an earlier text."""
        sources = self.analysis.sources
        if all(failure.path != sources.ledger.path for failure in sources.failures):
            return self.analysis.lines(sources.ledger.path)
        is_same = previous and previous.analysis.sources.ledger is sources.ledger
        return previous.ledger_lines if previous and is_same else None


def _tagged(analysis: Analysis) -> dict[str, Sequence[Constant]]:
    """What the names in tags mean, also where the ledger overrules a tag or no object has it."""
    known = {end.written.text: end.candidates for span in analysis.spans for end in span.lean}
    return {
        tag.text: known[tag.text]
        if tag.text in known
        else analysis.lean.find(canonical_name(tag.text)).constants
        for tag in analysis.objects.tags()
    }
