"""The Lean names that a paper prints in or beside a statement."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.link.objects import Item
from span_lsp.alignment.link.printed_names import printed_code
from span_lsp.paper.model import Macro, Paper
from span_lsp.source import Location

_NAME = r"[^\W\d][\w'!?]*(?:\.[\w'!?]+)*"
_IS_NAME = re.compile(_NAME)
_DECLARED = re.compile(
    rf"\b(?:theorem|lemma|def|abbrev|structure|class|inductive|instance|axiom)[ ~]+({_NAME})"
)
# A name that no macro sets apart shows by its underscores.
_UNMARKED = re.compile(r"(?<![\w\\$])[^\W\d][\w.']*?(?:\\_[\w.']*\w'?)+")
_IN_COMMENT = re.compile(r"(?<!\\)%.*?\blean\b[^\w\n]+(" + _NAME + ")", re.IGNORECASE)
_LISTING = re.compile(
    r"\\begin\{(\w*(?:listing|minted|[Vv]erbatim|lean|Lean|code|alltt)\w*\*?)\}(.*?)\\end\{\1\}",
    re.DOTALL,
)
_BOUNDARY = re.compile(
    r"\\(?:(?:sub)*section|chapter|part|appendix|begin\{(?:table|figure|tabular))"
)
_SENTENCE_END = re.compile(r"[.;](?=\s)(?<!Thm\.)(?<!Prop\.)(?<!Lem\.)|\n\s*\n|\\\\|\\item|\\end\{")
_ABOUT_LEAN = re.compile(r"\bLean\b|formal|mechani[sz]|machine-checked|declaration", re.IGNORECASE)
_REACH = 1500  # characters before and after a statement
_MOST_CITATIONS = 30


class Naming(NamedTuple):
    name: str  # as printed, so perhaps without its namespace
    where: str  # a signal of `evidence.WEIGHTS`


class Namings:
    def __init__(self, alignment: Alignment) -> None:
        self._alignment = alignment
        self._edges: dict[str, dict[str, list[int]]] = {}
        self._citations: dict[str, dict[str, list[Location]]] = {}

    def of(self, item: Item) -> Iterator[Naming]:
        """Of each kind of place, in the order of the text."""
        found, macros = item.object, item.paper.macros
        path, start, end = found.extent
        if path.endswith(".lean"):
            return
        text = self._alignment.text(path)
        yield from _named(found.title or "", macros, "named in title")
        yield from _named(text[start:end], macros, "named in statement")
        yield from (
            Naming(name, "named in title") for name in _IN_COMMENT.findall(text, start, end)
        )
        before, after = self._around(item, text)
        for listing in _LISTING.finditer(after):
            yield from _declared(listing[2])
        prose = _LISTING.sub("\n\n", after)
        for proof in found.proofs:
            proved = self._alignment.text(proof.location.path)[slice(*proof.location[1:])]
            prose = prose.replace(proved, "")
            # A proof names its lemmas first, and its result last.
            yield from reversed([*_in_prose(proved, macros)])
        following = prose.strip().partition("\n\n")[0]
        if (opening := next(printed_code(following, macros), None)) and opening.start < 12:
            yield from _named(following[: opening.end], macros, "named beside")
        yield from _in_prose(following, macros)
        yield from _in_prose(
            _LISTING.sub("\n\n", before).rstrip(" \n").rpartition("\n\n")[2], macros
        )
        for sentence in self._citing(item):
            yield from _named(sentence, macros, "named with label")

    def _around(self, item: Item, text: str) -> tuple[str, str]:
        """The text back to the previous statement, and on to the next one or to a heading."""
        path, start, end = item.object.extent
        edges = self._edges_of(item.paper).get(path, [])
        earlier, later = bisect_left(edges, start), bisect_left(edges, end + 1)
        last = max([end, *(p.location.end for p in item.object.proofs if p.location.path == path)])
        before = text[max([start - _REACH, 0, *edges[:earlier][-1:]]) : start]
        after = text[end : min([last + _REACH, *edges[later : later + 1]])]
        return before.rpartition("\\end{proof}")[2], _BOUNDARY.split(after, maxsplit=1)[0]

    def _edges_of(self, paper: Paper) -> dict[str, list[int]]:
        if paper.root not in self._edges:
            edges = self._edges[paper.root] = {}
            for found in (*paper.objects, *paper.unlabelled):
                if found.kind != "remark":  # which may well say what the Lean is
                    edges.setdefault(found.extent.path, []).extend(found.extent[1:])
            for offsets in edges.values():
                offsets.sort()
        return self._edges[paper.root]

    def _citing(self, item: Item) -> Iterator[str]:
        """The sentences and table rows that refer to this statement and to no other."""
        paper = item.paper
        if paper.root not in self._citations:
            cited = self._citations[paper.root] = {}
            for mention in paper.references:
                if mention.command != "uses":
                    cited.setdefault(mention.text, []).append(mention.location)
        places = self._citations[paper.root].get(item.object.label, [])
        for path, start, end in places[:_MOST_CITATIONS]:
            text = self._alignment.text(path)
            head = _SENTENCE_END.split(text[max(start - 400, 0) : start])[-1]
            tail = _SENTENCE_END.split(text[end : end + 400], maxsplit=1)[0]
            if len(re.findall(r"ref\{(?!sec|fig|tab|app)", head + text[start:end] + tail)) == 1:
                yield head + tail


def _named(latex: str, macros: Mapping[str, Macro], where: str) -> Iterator[Naming]:
    for listing in _LISTING.finditer(latex):
        yield from _declared(listing[2])
    latex = _LISTING.sub("", latex)
    codes = [code.text for code in printed_code(latex, macros)]
    for code in (*codes, *(each.replace("\\_", "_") for each in _UNMARKED.findall(latex))):
        declared = _DECLARED.match(code)
        for name in [declared[1]] if declared else re.split(r"\s*,\s*", code):
            if _IS_NAME.fullmatch(name):
                yield Naming(name, where)


def _declared(listing: str) -> Iterator[Naming]:
    code = re.sub(r"/-.*?-/|--[^\n]*", "", listing.replace("\\_", "_"), flags=re.DOTALL)
    return (Naming(name, "listed after") for name in _DECLARED.findall(code))


def _in_prose(latex: str, macros: Mapping[str, Macro]) -> Iterator[Naming]:
    for sentence in _SENTENCE_END.split(latex):
        is_said = _ABOUT_LEAN.search(sentence)
        yield from _named(sentence, macros, "named beside" if is_said else "named nearby")
