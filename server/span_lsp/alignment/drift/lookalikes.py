"""Find the declarations that resemble a statement, and say how much."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from functools import lru_cache
from heapq import nlargest
from math import log
from typing import NamedTuple

from span_lsp.alignment.link.did_you_mean import shared_start
from span_lsp.alignment.link.lean_index import LeanIndex
from span_lsp.lean.identifiers import split_name
from span_lsp.lean.model import Declaration, LeanFile
from span_lsp.lean.module import Constant, Module
from span_lsp.lean.queries.digest import statement_tokens
from span_lsp.workspace.term_index import best

_SHORTLIST = 24
_MAX_TOKENS = 200
_OPENERS, _CLOSERS = frozenset("([{⦃"), frozenset(")]}⦄")
_BODY_BYTES = 1000
_TERM = re.compile(r"\w+|[^\w\s()\[\]{}:,.]")
_WORD = re.compile(r"[A-Z]+(?![a-z])|[A-Z]?[^\WA-Z_]+|'")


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
        self._index = lean.term_index(_weigh)
        self._terms: dict[int, frozenset[str]] = {}

    def of(self, name: str, statement: str) -> list[Likeness]:
        """The most alike first."""
        index = self._index
        wanted = _terms(statement) | _name_terms(name)
        shared: Counter[int] = Counter()
        rarest = sorted((index.count(term), term) for term in wanted if term in index.postings)
        budget = 200 * _SHORTLIST
        for count, term in rarest:
            shared.update(index.ids(term)[: max(budget, 0)])
            budget -= count
        weights = {term: log(1 + index.size / count) for count, term in rarest}

        def overlap(key: int) -> float:
            terms = self._terms.get(key) or self._terms_of(key)
            common = terms & wanted
            return sum(sorted(map(weights.__getitem__, common))) * len(common) / len(terms | wanted)

        closest = map(index.locate, nlargest(_SHORTLIST, best(shared, 10 * _SHORTLIST), overlap))
        found = [
            likeness(name, statement, constant, self._project.statement_text(constant))
            for module, place in closest
            if not (constant := self._project.declared_in(module)[place]).declaration.deprecation
        ]
        return sorted(found, key=lambda each: (-each.score, each.constant.name))

    def _terms_of(self, key: int) -> frozenset[str]:
        module, place = self._index.locate(key)
        self._terms[key] = _declaration_terms(module.file, module.file.declarations[place])
        return self._terms[key]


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


def _declaration_terms(file: LeanFile, declaration: Declaration) -> frozenset[str]:
    start, end = declaration.signature
    if declaration.kind != "theorem":
        end = max(end, min(declaration.body[1], end + _BODY_BYTES))
    return _terms(file.text((start, end))) | _name_terms(declaration.name)


def _weigh(module: Module) -> Iterator[dict[str, float]]:
    file = module.file
    return (dict.fromkeys(_declaration_terms(file, each), 1.0) for each in file.declarations)
