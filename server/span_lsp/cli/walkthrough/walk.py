"""Put each object to a person, one after the other."""

import gc
import shutil
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from span_lsp.alignment.link.objects import Item
from span_lsp.alignment.suggest.ranker import Ranker
from span_lsp.alignment.suggest.search import search
from span_lsp.alignment.tables.candidates import tabled_names
from span_lsp.cli.console import palette
from span_lsp.cli.suggestions import analyse_with, label_written, unlinked
from span_lsp.cli.walkthrough.answers import HELP, KEYS, Answer, read_answer
from span_lsp.cli.walkthrough.cards import Offer, object_card, offer_card
from span_lsp.cli.walkthrough.screen import Panel, Screen
from span_lsp.ide.history import Step, saved_text
from span_lsp.ide.linking import link_on_disk
from span_lsp.lean.module import Constant
from span_lsp.ledger.lock import LOCK_NAME
from span_lsp.project import Project
from span_lsp.refusal import Refusal
from span_lsp.reports.places import place_of
from span_lsp.reports.terminal import counted, printable

_MOST_CANDIDATES = 40
_TALL = 36  # rows, from which five candidates fit


class Decision(NamedTuple):
    names: Sequence[str] = ()  # none if the object is not formalized
    step: Step | None = None  # none if it was skipped


class Walk:
    def __init__(self, project: Project, labels: Sequence[str]) -> None:
        self._project = project
        self._labels = labels
        self._paint = palette(sys.stdout)
        self._decisions: list[Decision] = []  # one for each object that is behind
        self._offers: list[Offer] = []
        self._page = range(0)
        self._tabled = tabled_names(project.analyse())
        self._read()

    def run(self) -> None:
        gc.enable()  # a walk lasts long enough for garbage to matter
        if sys.stdin.isatty():
            with suppress(ImportError):
                import readline  # noqa: F401 (gives `input` line editing)
        try:
            self._present()
            while len(self._decisions) < len(self._labels):
                answer = read_answer(input("> "))
                if answer.verb == "quit":
                    break
                try:
                    self._follow(answer)
                except Refusal as refusal:
                    print(f"{self._paint('error', 'error')}: {printable(str(refusal))}")
        except (EOFError, KeyboardInterrupt):
            print()
        self._conclude()

    def _follow(self, answer: Answer) -> None:
        for number in answer.numbers:
            if not 1 <= number <= self._page.stop:
                raise Refusal(f"no candidate {number} is shown")
        match answer.verb:
            case "link" | "none":
                self._decide([self._offers[number - 1].constant for number in answer.numbers])
            case "skip":
                self._decisions.append(Decision())
                self._present()
            case "undo":
                self._undo()
            case "search":
                self._present(answer.text)
            case "more":
                self._show(self._page.stop if self._page.stop < len(self._offers) else 0)
            case "view":
                cards = [self._card(number - 1, whole=True) for number in answer.numbers]
                for card in cards or [object_card(self._analysis, self._item)]:
                    print(self._screen.whole(card))
            case _:
                print(HELP)

    def _decide(self, constants: Sequence[Constant]) -> None:
        names = [constant.name for constant in constants]
        seen = self._statements(names)
        self._read()
        if self._statements(names) != seen:
            self._present()
            raise Refusal("a statement changed while it was shown, so nothing was saved")
        was_labelled = self._item.is_labelled
        decision = Decision(names, self._save(names))
        self._read()
        item = self._item
        self._decisions.append(decision)
        outcome = f"linked to {', '.join(names)}" if names else "not formalized"
        print(self._paint("success", f"{item.id}: {outcome}") + " (u undoes)")
        if not was_labelled:
            print(printable(label_written(self._analysis, item)))
        if any(span.misfits for span in self._analysis.spans_of(item)):
            caveat = f"no declaration fits its kind, {item.object.kind}"
            print(f"{self._paint('warning', 'warning')}: {caveat}")
        self._present()

    def _save(self, names: Sequence[str]) -> Step:
        analysis, item = self._analysis, self._item
        paths = (item.object.location.path, analysis.sources.ledger.path, LOCK_NAME)
        before = {path: saved_text(self._project, path) for path in paths}
        link_on_disk(self._project, item.id, names)
        return Step.since(self._project, f"Link {item.id}", before)

    def _undo(self) -> None:
        if not self._decisions:
            raise Refusal("there is nothing to undo")
        if step := self._decisions[-1].step:
            step.undo(self._project)
        self._decisions.pop()
        self._read()
        self._present()

    def _present(self, sought: str = "") -> None:
        """The current object, with its suggestions or with what a search finds."""
        if len(self._decisions) == len(self._labels):
            return
        if not sought:
            ranked = self._ranker.for_item(self._item, _MOST_CANDIDATES)
            self._offers = [Offer(*candidate) for candidate in ranked]
        elif found := search(self._analysis.lean, sought, _MOST_CANDIDATES):
            self._offers = [Offer(constant) for constant in found]
        else:
            raise Refusal(f"no declaration matches {sought}")
        self._show(0)

    def _show(self, start: int) -> None:
        count = 5 if shutil.get_terminal_size().lines >= _TALL else 3
        self._page = range(start, min(start + count, len(self._offers)))
        cards = [self._card(index) for index in self._page]
        nothing = Panel("No candidate", ["no declaration shares a word with it"], "", "")
        path, line, _ = place_of(self._analysis, self._item.object.location)
        progress = f"{len(self._decisions) + 1} of {len(self._labels)}"
        print(self._screen.rule(f"{progress} ── {path}:{line}"))
        print(self._screen.beside(object_card(self._analysis, self._item), cards or [nothing]))
        print(self._paint("info", KEYS))

    def _conclude(self) -> None:
        saved = [decision for decision in self._decisions if decision.step]
        linked = sum(bool(decision.names) for decision in saved)
        print(f"{counted(linked, 'object')} linked, {len(saved) - linked} not formalized.")
        if left := len(unlinked(self._analysis)):
            print(f"{left:,} still unlinked: `span suggest --interactive` goes on with them.")
        paths = sorted({path for _, step in saved if step for path in step.after})
        commit = f" and commit {', '.join(paths)}" if paths else ""
        print(printable(f"Next, run `span check`{commit}."))

    def _read(self) -> None:
        self._project.workspace.refresh()
        self._analysis = analyse_with(self._project, self._labels)
        self._ranker = Ranker(self._analysis, self._tabled)

    def _statements(self, names: Sequence[str]) -> list[str]:
        lean = self._analysis.lean
        constants = (constant for name in names for constant in lean.find(name).constants)
        return [self._item.object.statement, *(lean.statement_text(c) for c in constants)]

    def _card(self, index: int, *, whole: bool = False) -> Panel:
        return offer_card(self._analysis, index + 1, self._offers[index], whole=whole)

    @property
    def _item(self) -> Item:
        return self._analysis.objects.named(self._labels[len(self._decisions)])

    @property
    def _screen(self) -> Screen:
        return Screen(self._paint, *shutil.get_terminal_size())
