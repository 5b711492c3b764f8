"""The equations, items, assumptions and definitions that a paper's statement rests on."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from span_lsp.alignment.drift.equivalence import same_latex
from span_lsp.alignment.drift.matching import Matching
from span_lsp.ledger.lock.model import AcceptedObject, Definition, Record, Table, under
from span_lsp.paper.model import Paper
from span_lsp.paper.normalize.citing import Cited, cited, cited_labels
from span_lsp.paper.normalize.statement import rename_labels

_RELATION = r"[=<>]|\\(?:[lg]eq?|[lg]eqslant|neq?|in|notin|subset|subseteq|mid|nmid|equiv)\b"


class ChangedCitation(NamedTuple):
    path: tuple[str, ...]  # the labels from the statement's own citation down to it
    key: str  # its label in the lock
    before: str
    now: Cited | None  # None if it is gone

    @property
    def label(self) -> str:
        return self.path[-1]


class Citations:
    def __init__(self, matching: Matching) -> None:
        self._matching = matching
        self._tables: dict[str, dict[str, Definition]] = {}

    def record(self, paper: Paper, text: str) -> tuple[tuple[str, ...], Table]:
        """What a text rests on, as the paper is now."""
        table = self._tables.setdefault(paper.root, {})
        pending = self._foundations(paper, text)
        direct = tuple(each.label for each in pending)
        while pending:
            if (found := pending.pop()).label not in table:
                below = self._foundations(paper, found.text)
                labels = tuple(each.label for each in below)
                table[found.label] = Definition(found.label, found.text, labels)
                pending += below
        return direct, table

    def renames(self, paper: Paper, before: str, after: str) -> dict[str, str]:
        """The labels of `before` that are gone, where `after` has a new one in the same place."""
        old, new = cited_labels(before), cited_labels(after)
        pairs = zip(old, new, strict=True) if len(old) == len(new) else ()
        moved = {was: now for was, now in pairs if was not in paper.labels and now in paper.labels}
        return {was: now for was, now in moved.items() if now not in self._matching.known_labels}

    def is_same(self, paper: Paper, before: str, after: str) -> bool:
        if before == after:
            return True
        labels = self.renames(paper, before, after) | self._matching.new_labels
        return same_latex(before, after, labels)

    def compare(
        self, paper: Paper, old: AcceptedObject, now: str
    ) -> tuple[list[ChangedCitation], list[str]]:
        """What has changed under a statement, and the labels that the lock has no text for."""
        changed: list[ChangedCitation] = []
        lacking: list[str] = []
        queue: list[tuple[Definition, str, tuple[str, ...]]] = [(old.own, now, ())]
        seen = {old.label}
        for user, text, path in queue:
            for key, label in self._pairs(paper, user, text):
                accepted = old.below.get(key)
                if key in seen or self._is_watched(paper, label, accepted):
                    continue
                seen.add(key)
                found = cited(paper, label)
                if accepted is None:
                    lacking += [label] if found and label != old.label else []
                    continue
                # Where a file could not be read, its labels are not gone.
                is_gone = not found and not paper.problems and label not in paper.labels
                is_gone = is_gone and any(each.name == key for each in under(old))
                if is_gone or (found and not self.is_same(paper, accepted.statement, found.text)):
                    changed.append(ChangedCitation((*path, label), key, accepted.statement, found))
                if found:
                    queue.append((accepted, found.text, (*path, label)))
        return changed, lacking

    def _is_watched(self, paper: Paper, label: str, accepted: Definition | None) -> bool:
        """By a span of its own, which was not made only after the text had changed."""
        span = self._matching.watcher(paper, label)
        if span is None or accepted is None:
            return span is not None
        own = record.paper if (record := self._matching.record(span)) else ()
        return any(self.is_same(paper, accepted.statement, each.statement) for each in own)

    def _pairs(self, paper: Paper, user: Definition, text: str) -> Iterator[tuple[str, str]]:
        """Each label that the text cites, after the name that the lock has for it."""
        moved = self.renames(paper, user.statement, text) if user.statement != text else {}
        back = {now: was for was, now in moved.items()}
        return ((back.get(label, label), label) for label in cited_labels(text))

    def _foundations(self, paper: Paper, text: str) -> list[Cited]:
        labels = [each for each in cited_labels(text) if not self._matching.watcher(paper, each)]
        return [found for label in labels if (found := cited(paper, label))]


def title_differs(before: str, after: str) -> bool:
    """Of two titles' formulas. A mere name, as in "$L^2$ bound", may come or go."""
    if before == after:
        return False
    old, new = (re.findall(r"\$(?:\\.|[^$\\])*\$", title) for title in (before, after))
    gone = [was for was in old if not any(same_latex(was, now, {}) for now in new)]
    added = [now for now in new if not any(same_latex(was, now, {}) for was in old)]
    return bool(gone and added) or any(re.search(_RELATION, each) for each in (*gone, *added))


def relabelled(records: Sequence[Record], labels: Mapping[str, str]) -> list[Record]:
    """With each of these labels cited by its new name."""
    if not labels:
        return list(records)

    def renamed(old: Definition) -> Definition:
        rests_on = tuple(labels.get(label, label) for label in old.rests_on)
        text = rename_labels(old.statement, labels)
        return Definition(labels.get(old.name, old.name), text, rests_on)

    def citing(old: AcceptedObject) -> AcceptedObject:
        own, below = renamed(old.own), {each.name: each for each in map(renamed, under(old))}
        return old._replace(statement=own.statement, rests_on=own.rests_on, below=below)

    return [
        record._replace(
            paper=tuple(map(citing, record.paper)), cited=tuple(map(renamed, record.cited))
        )
        for record in records
    ]
