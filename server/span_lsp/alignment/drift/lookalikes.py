"""Find the declarations that resemble a statement, and say how much."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from heapq import nlargest
from math import log
from typing import NamedTuple
from weakref import WeakKeyDictionary

from span_lsp.alignment.link.did_you_mean import shared_start
from span_lsp.alignment.link.lean_index import LeanIndex
from span_lsp.lean.identifiers import split_name
from span_lsp.lean.module import Constant, Module
from span_lsp.lean.queries.digest import statement_tokens

_SHORTLIST = 24
_MAX_TOKENS = 200
_OPENERS, _CLOSERS = frozenset("([{⦃"), frozenset(")]}⦄")
_BODY_BYTES = 1000
_TERM = re.compile(r"\w+|[^\w\s()\[\]{}:,.]")
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^\WA-Z_]+|'")

_terms_by_module: "WeakKeyDictionary[Module, list[frozenset[str]]]" = WeakKeyDictionary()


class Likeness(NamedTuple):
    constant: Constant
    statement: float  # from 0 to 1
    name: float

    @property
    def score(self) -> float:
        return 0.6 * self.statement + 0.4 * self.name


class Lookalikes:
    """Shortlists by shared rare words, since comparing every statement in full would be slow."""

    def __init__(self, lean: LeanIndex) -> None:
        self._project = lean.project
        self._constants: list[Constant] = []
        self._terms: list[frozenset[str]] = []
        for module in lean.modules:
            if module not in _terms_by_module:
                _terms_by_module[module] = list(_module_terms(module))
            self._constants += lean.project.declared_in(module)
            self._terms += _terms_by_module[module]
        self._postings: dict[str, list[int]] = {}
        for number, terms in enumerate(self._terms):
            for term in terms:
                self._postings.setdefault(term, []).append(number)

    def of(self, name: str, statement: str) -> list[Likeness]:
        """The most alike first."""
        wanted = _terms(statement) | _name_terms(name)
        shared: Counter[int] = Counter()
        rarest = sorted(wanted & self._postings.keys(), key=lambda t: (len(self._postings[t]), t))
        budget = 200 * _SHORTLIST
        for term in rarest:
            shared.update(self._postings[term][: max(budget, 0)])
            budget -= len(self._postings[term])
        weights = {t: log(1 + len(self._terms) / len(self._postings[t])) for t in rarest}

        def overlap(number: int) -> float:
            terms = self._terms[number]
            common = terms & wanted
            return sum(sorted(map(weights.__getitem__, common))) * len(common) / len(terms | wanted)

        likely = nlargest(10 * _SHORTLIST, shared, key=lambda number: (shared[number], -number))
        found = [
            likeness(name, statement, constant, self._project.statement_text(constant))
            for number in nlargest(_SHORTLIST, likely, key=overlap)
            if not (constant := self._constants[number]).declaration.deprecation
        ]
        return sorted(found, key=lambda each: (-each.score, each.constant.name))


def likeness(name: str, statement: str, constant: Constant, its_statement: str) -> Likeness:
    """Neighbours share most of their binders, so the conclusion counts for more than its length."""
    (old_binders, old_rest), (new_binders, new_rest) = _halves(statement), _halves(its_statement)
    rest = _ratio(old_rest, new_rest)
    binders = _ratio(old_binders, new_binders) if old_binders or new_binders else rest
    return Likeness(constant, (binders + 3 * rest) / 4, name_likeness(name, constant.name))


def name_likeness(old: str, new: str) -> float:
    """By letters, or by words in any order: a word often moves into the namespace."""
    before, after = split_name(old), split_name(new)
    same = shared_start(before[:-1], after[:-1])
    old_words, new_words = (Counter(_words("_".join(name[same:]))) for name in (before, after))
    words = 2 * (old_words & new_words).total() / max((old_words + new_words).total(), 1)
    letters = _ratio(_fold(before[-1]), _fold(after[-1]))
    return 0.9 * max(letters, (letters + 3 * words) / 4) + 0.1 * (before[:-1] == after[:-1])


@lru_cache(maxsize=1024)
def _halves(statement: str) -> tuple[list[str], list[str]]:
    """The tokens of the binders, and of what follows them."""
    tokens = statement_tokens(statement)
    depth = end = 0
    while end < len(tokens) and (depth or tokens[end] in _OPENERS):
        depth += (tokens[end] in _OPENERS) - (tokens[end] in _CLOSERS)
        end += 1
    binders, rest = (
        [_fold(token) for token in part if token not in ("(", ")", ":")]
        for part in (tokens[:end], tokens[end:])
    )
    return binders[-_MAX_TOKENS:], rest[:_MAX_TOKENS]


def _ratio(old: Sequence[str], new: Sequence[str]) -> float:
    return 1 if old == new else SequenceMatcher(None, old, new, autojunk=False).ratio()


def _words(name: str) -> list[str]:
    return [word.lower() for word in _WORD.findall(name)]


def _fold(token: str) -> str:
    """Renames mostly change case, underscores and namespaces."""
    return token.rpartition(".")[2].replace("_", "").lower() or token


def _terms(text: str) -> frozenset[str]:
    return frozenset(_TERM.findall(text.replace("_", "").lower()))


def _name_terms(name: str) -> frozenset[str]:
    last = name.rpartition(".")[2]
    return frozenset(f" {word}" for word in (*_words(last), _fold(last)))


def _module_terms(module: Module) -> Iterator[frozenset[str]]:
    for declaration in module.file.declarations:
        start, end = declaration.signature
        if declaration.kind != "theorem":
            end = max(end, min(declaration.body[1], end + _BODY_BYTES))
        yield _terms(module.file.text((start, end))) | _name_terms(declaration.name)
