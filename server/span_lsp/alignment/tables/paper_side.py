"""The statements that a row names: by a label, a `\\ref` or a printed number."""

import os
import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.link.did_you_mean import near_labels, shared_start
from span_lsp.alignment.link.objects import Item
from span_lsp.alignment.tables.faults import Fault
from span_lsp.alignment.tables.model import Cell
from span_lsp.kinds import PREFIXES

_NUMBER = r"(?:[A-Z]\.?)?\d+(?:\.\d+)*[a-z]?(?!\w|\.\d)|[A-Z](?:\.\d+)*(?![\w'’])"
_PART = r"(?: ?\(\w{1,4}\))*"
_LABEL = re.compile(r"(?<![\w:./-])[A-Za-z][\w-]*:[\w:.+'-]*\w")
_WHOLE_LABEL = re.compile(r"[A-Za-z][\w-]*:[^\s/]+")
# What may come before a reference that is the row's subject, unlike "Corollary of Theorem 2".
_LEADS = re.compile(
    r"(?:^|[,;:&+/(\[—–→↔|]|\s-|->|\band|\bpaper|\.\s|§\s?[\w.]+)[^\w]*$", re.IGNORECASE
)
_ELSEWHERE = re.compile(rf"{_PART},?\s+(?:of|in|from)\s+(?!(?:the|our|this) (?:paper|manus|arti))")
_RANGE = re.compile(r"\s*(?:[–—]|--?|to\s)\s*(?:[A-Z]\.?)?\d+(?:\.\d+)*(?![\w-])")
_NUMBERS_HEADER = re.compile(r"statement|result|number|\bno\b", re.IGNORECASE)
_NOT_STATEMENTS = ("sec", "ssec", "subsec", "fig", "tab", "app", "chap", "ch", "http", "https")


class Reference(NamedTuple):
    text: str  # a label, or a heading such as "Thm 2.3"
    is_label: bool
    start: int
    end: int
    is_subject: bool = True


class PaperSide:
    def __init__(self, alignment: Alignment) -> None:
        self._alignment = alignment
        self._objects = objects = alignment.objects
        self._labels = {label for paper in objects.papers for label in paper.labels}
        self._prefixes = {*PREFIXES, *(label.partition(":")[0] for label in self._labels)}
        names = {item.object.name for item in objects.statements} | {*PREFIXES, "defn", "th"}
        words = "|".join(map(re.escape, sorted(names - {"", "not"}, key=lambda n: (-len(n), n))))
        self._word = re.compile(f"(?i:{words})")
        self._numbered = re.compile(
            rf"\b((?i:{words}))(s?)\.?[ ~]?((?:{_NUMBER})(?:{_PART}(?:, ?| and | ?[&/] ?)"
            rf"(?:{_NUMBER}))*)"
        )

    def references(self, cell: Cell, header: str = "", in_prose: bool = False) -> list[Reference]:
        """In order. Those in parentheses are remarks, if there are others."""
        found = sorted([*self._labels_in(cell, in_prose), *self._numbers_in(cell, header)], key=_at)
        judged: list[Reference] = []
        words, done = cell.words, 0
        for each in found:
            before = re.sub(rf"\b{self._word.pattern}s?\.?[\s~]*$", "", words[done : each.start])
            is_subject = _LEADS.search(before) and not (
                _ELSEWHERE.match(words, each.end) or _RANGE.match(words, each.end)
            )
            is_subject = is_subject and all(earlier.is_subject for earlier in judged)
            judged.append(each._replace(is_subject=bool(is_subject)))
            done = each.end
        outside = [each for each in judged if not cell.is_aside(each.start)]
        # "Theorem 2 (`thm:main`)" names one statement twice.
        is_twice = len(judged) == 2 and judged[0].is_label != judged[1].is_label
        return judged if not outside or (is_twice and judged[1].is_subject) else outside

    def papers_meant(self, path: str, references: Sequence[Reference]) -> list[str]:
        """The papers that a file is about, as far as it shows."""
        papers = self._objects.papers
        if own := [paper.root for paper in papers if path in paper.files]:
            return own
        labels = {each.text for each in references if each.is_label}
        text, folders = self._alignment.text(path), path.split("/")[:-1]
        fits = {
            paper.root: (
                len(labels & paper.labels.keys()),
                bool(re.search(rf"(?<![\w-]){re.escape(_stem(paper.root))}\.(?:tex|pdf)", text)),
                shared_start(folders, paper.root.split("/")[:-1]),
            )
            for paper in papers
        }
        return [root for root, fit in fits.items() if fit == max(fits.values())]

    def resolve(
        self, cells: Sequence[tuple[str, Cell]], roots: Sequence[str]
    ) -> tuple[list[Item], list[Fault]]:
        references = [each for header, cell in cells for each in self.references(cell, header)]
        text = next((cell.text for _, cell in cells if not cell.is_blank), "")
        if not any(each.is_subject for each in references):
            cited = [item for each in references for item in self._find(each, roots)]
            near = [item.described for item in cited] or self._titled_like(text, roots)
            return [], [Fault("unplaced", f'"{text}" is no label or number', near)] if text else []
        found: dict[bool, list[Item]] = {True: [], False: []}
        faults = []
        for reference in (each for each in references if each.is_subject):
            if len(items := self._find(reference, roots)) == 1:
                found[reference.is_label] += items
            elif items:
                near = [item.id for item in items]
                faults.append(
                    (reference, Fault("ambiguous", f"{reference.text} fits several", near, True))
                )
            else:
                faults.append((reference, self._missing(reference, roots)))
        labelled, numbered = found[True], found[False]
        if labelled:  # it settles which statement a number means
            faults = [each for each in faults if each[0].is_label or each[1].kind == "stale"]
        others = [fault for _, fault in faults]
        if len(labelled) == len(numbered) == 1 and labelled != numbered:
            cause = f"{labelled[0].id} is {labelled[0].heading}, not {numbered[0].heading}"
            others.append(Fault("stale", cause, shows_renumbering=True))
        elif len(numbered) == 1 and not labelled:
            others += self._renumbered(numbered[0], text)
        return list(dict.fromkeys([*labelled, *numbered])), others

    def rests_on_number(self, cells: Sequence[tuple[str, Cell]], items: Sequence[Item]) -> bool:
        """Whether no label or title in the row bears its number out."""
        if any(each.is_label for header, cell in cells for each in self.references(cell, header)):
            return False
        text = _plain(" ".join(cell.text for _, cell in cells))
        return not all((title := _plain(i.object.title or "")) and title in text for i in items)

    def _labels_in(self, cell: Cell, in_prose: bool) -> Iterator[Reference]:
        written = [
            (cell.of(c), c.start, c.end, c.is_reference) for c in cell.codes if not c.address
        ]
        written += [(each[0], *each.span(), False) for each in _LABEL.finditer(cell.words)]
        if not written and not in_prose:
            if bracketed := re.search(r"\[([^][]+)\]$", cell.text):  # as `span report` writes it
                written = [(bracketed[1], *bracketed.span(1), False)]
            else:
                written = [(cell.text.partition(" (")[0], 0, len(cell.text), False)]
        for text, start, end, is_reference in written:
            prefix = text.partition(":")[0]
            if items := self._objects.find(text):
                is_label = " " not in text or text in self._labels
                # In a list, `foo` after `foo` is the declaration that is named after the label.
                if is_label and (":" in text or not in_prose or start < 3 or is_reference):
                    yield Reference(text, True, start, end)
            elif text in self._labels:
                if any(paper.excerpt(text) for paper in self._objects.papers):
                    yield Reference(text, True, start, end)
            elif prefix.lower() not in _NOT_STATEMENTS and not items:
                has_prefix = not self._prefixes.isdisjoint(text.lower().split(":")[:-1])
                if is_reference or (has_prefix and _WHOLE_LABEL.fullmatch(text)):
                    yield Reference(text, True, start, end)

    def _numbers_in(self, cell: Cell, header: str) -> Iterator[Reference]:
        is_code = len(cell.codes) == 1 and cell.of(cell.codes[0]) == cell.text and " " in cell.text
        for found in self._numbered.finditer(cell.text if is_code else cell.words):
            numbers = list(re.finditer(_NUMBER, re.sub(r"\(\w+\)", _blank, found[3])))
            for index, number in enumerate(numbers):
                # In "Theorem 2, 3 cases" only the first is a number.
                if index and not found[2] and number[0].count(".") != numbers[0][0].count("."):
                    break
                start = found.start(3) + number.start() if index else found.start()
                yield Reference(
                    f"{found[1]} {number[0]}", False, start, found.start(3) + number.end()
                )
        if bare := re.match(rf"({_NUMBER})(?:{_PART}$| \(?[A-Z][a-z])", cell.text):
            if self._word.fullmatch(header):
                yield Reference(f"{header} {bare[1]}", False, *bare.span(1))
            elif _NUMBERS_HEADER.search(header) and "." in bare[1]:
                yield Reference(bare[1], False, *bare.span(1))
        elif " " in cell.text and any(
            not i.object.number for i in self._objects.by_heading(cell.text)
        ):
            yield Reference(cell.text, False, 0, len(cell.text))  # "Main Theorem"

    def _find(self, reference: Reference, roots: Sequence[str]) -> list[Item]:
        objects, text = self._objects, reference.text
        if reference.is_label:
            items = objects.find(text)
        else:  # "Lemma 2a" may be a part of Lemma 2
            items = objects.by_heading(text) or objects.by_heading(
                re.sub(r"(?<=\d)[a-z]$", "", text)
            )
        return [item for item in items if item.paper.root in roots] or (
            items if reference.is_label else []
        )

    def _missing(self, reference: Reference, roots: Sequence[str]) -> Fault:
        text = reference.text
        if reference.is_label:
            labels = [item.id for item in self._objects if item.paper.root in roots]
            cause = f"no statement has the label {text}"
            return Fault("stale", cause, near_labels(text, labels), is_reference=True)
        numbered = self._find(reference._replace(text=text.rpartition(" ")[2]), roots)
        near = [item.described for item in numbered]
        return Fault("stale", f"the paper has no {text}", near, True, shows_renumbering=bool(near))

    def _renumbered(self, item: Item, text: str) -> list[Fault]:
        """A number goes stale silently. The title beside it may show that."""
        given = {_plain(part) for part in re.split(r"[():—–]|\s-\s", text)} - {""}
        if _plain(item.object.title or "") in given:
            return []
        titled = [
            other.described
            for other in self._objects.statements
            if other.paper is item.paper and _plain(other.object.title or "") in given
        ]
        cause = f"{item.heading} has another title"
        return [Fault("stale", cause, titled, shows_renumbering=True)] if titled else []

    def _titled_like(self, text: str, roots: Sequence[str]) -> list[str]:
        items = [item for item in self._objects.statements if item.paper.root in roots]
        titles = [_plain(item.object.title or "") for item in items]
        close = get_close_matches(_plain(text), sorted(set(titles) - {""}), 2, 0.6)
        return [
            i.described for each in close for i, t in zip(items, titles, strict=True) if t == each
        ]


def _at(reference: Reference) -> int:
    return reference.start


def _blank(found: re.Match[str]) -> str:
    return " " * len(found[0])


def _plain(title: str) -> str:
    return " ".join(re.findall(r"\w+", re.sub(r"\\[A-Za-z]+", "", title).casefold()))


def _stem(root: str) -> str:
    return os.path.splitext(os.path.basename(root))[0]
