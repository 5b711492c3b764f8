"""The project's notations, macros and exports, and where a term uses a notation."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from span_lsp.lean.db.database import Database
from span_lsp.lean.db.imports import numbers_in
from span_lsp.lean.model import Extent, Notation
from span_lsp.lean.module import Constant, Module
from span_lsp.lean.terms.lexer import CLOSERS, OPENERS, Tokens, is_name, name_parts, split

# A notation made of these alone overloads one of Lean's, and only types could tell which is meant.
_BUILT_IN = frozenset("()[]{}⟨⟩+-*/^%=≠<>≤≥∈∉⊆⊂∪∩∘•×→↔∧∨¬∣|,;:!\\")
_MODIFIERS = frozenset("ₗₐₜₘₛᵃᵐᵥᶠᵣ₀₁₂")
_LONGEST = 200  # tokens between two literals of one notation


class Form(NamedTuple):
    constant: Constant
    notation: Notation
    literals: list[list[str]]  # each as tokens
    tokens: frozenset[str]  # of them all
    overloads: bool  # one of Lean's own notations


class NotationUse(NamedTuple):
    token: int
    end: int  # of its first literal
    constant: Constant
    certain: bool
    is_tactic: bool


class NotationTable:
    """One for the whole project. A module is added when it or an importer is first resolved."""

    def __init__(self) -> None:
        self._seen = 0  # a mask of modules
        self._forms: dict[str, list[Form]] = {}
        # The keys of `_forms`: those that are plain words, and the others.
        self._words: set[str] = set()
        self._symbols: set[str] = set()
        # By the name that it makes: the module, its namespace then, and the target as written.
        self.exports: dict[str, list[tuple[Module, str, str]]] = {}
        self.exported: set[str] = set()  # the last components of those

    @classmethod
    def seen_from(cls, db: Database, module: Module) -> "NotationTable":
        syntax = db.shared(cls, from_outlines=True)
        if wanted := db.closure(module) & ~syntax._seen:
            syntax._seen |= wanted
            for number in numbers_in(wanted):
                if db.numbered[number].summary.has_syntax:
                    syntax._read(db, db.numbered[number])
        return syntax

    def _read(self, db: Database, module: Module) -> None:
        index = db.index(module)
        for constant, notation in index.notations.items():
            if not (literals := [split(token) for token in notation.tokens if token.strip()]):
                continue
            is_built_in = all(len(each) == 1 and each[0] in _BUILT_IN for each in literals)
            overloads = is_built_in and index.fixities[constant] != "postfix"
            form = Form(constant, notation, literals, frozenset().union(*literals), overloads)
            first = literals[0][0]
            self._forms.setdefault(first, []).append(form)
            (self._words if name_parts(first) == [first] else self._symbols).add(first)
        for within, source, names in index.exports:
            self.exported.update(names)
            for name in names:
                exports = self.exports.setdefault(f"{within}.{name}" if within else name, [])
                exports.append((module, within, f"{source}.{name}"))
                exports.sort(key=lambda export: export[0].path)

    def begun_in(
        self, db: Database, module: Module, text: str, words: set[str]
    ) -> Iterator[Constant]:
        """The imported notations whose tokens all occur in `text`. `words` are its names."""
        symbols = [first for first in self._symbols if first in text]
        for first in sorted([*symbols, *(self._words & words)]):
            for form in self._forms[first]:
                home = form.constant.module
                if form.notation.reach == "local" and home is not module:
                    continue
                is_spelled = "".join(form.literals[0]) in text and all(
                    t in text for t in form.tokens
                )
                if is_spelled and db.sees(module, home):
                    yield form.constant

    def may_occur(self, tokens: Tokens) -> bool:
        return not self._forms.keys().isdisjoint(tokens.texts)

    def uses(
        self, db: Database, tokens: Tokens, module: Module, offset: int, active: frozenset[str]
    ) -> list[NotationUse]:
        """The notations used in `tokens`, at an offset where the `active` namespaces are open."""
        in_force: dict[str, list[Form]] = {}
        present = set(tokens.texts)
        for first in self._forms.keys() & present:
            for form in self._forms[first]:
                if form.tokens <= present and _reaches(db, form, module, offset, active):
                    in_force.setdefault(first, []).append(form)
        found = []
        for index in [i for i, t in enumerate(tokens.texts) if t in in_force] if in_force else ():
            if forms := [f for f in in_force[tokens.texts[index]] if _matches(tokens, index, f)]:
                best = max(forms, key=partial(_precedence, db)) if forms[1:] else forms[0]
                end, is_tactic = index + len(best.literals[0]), best.notation.is_tactic
                found.append(NotationUse(index, end, best.constant, not best.overloads, is_tactic))
        return found


def _precedence(db: Database, form: Form) -> tuple[int, int, tuple[int, Extent]]:
    """The longest match wins, as in Lean; of equal ones, the latest."""
    place = db.numbers[form.constant.module], form.notation.expansion
    return len(form.literals[0]), len(form.literals), place


def _reaches(db: Database, form: Form, module: Module, offset: int, active: frozenset[str]) -> bool:
    notation, home = form.notation, form.constant.module
    if home is module and notation.expansion[0] >= offset:
        return False
    if notation.reach == "local":
        return home is module and offset < notation.until
    is_open = notation.reach == "global" or notation.namespace + "." in active
    return is_open and db.sees(module, home)


def _stands_at(tokens: Tokens, index: int, literal: list[str]) -> bool:
    return tokens.texts[index : index + len(literal)] == literal


def _matches(tokens: Tokens, index: int, form: Form) -> bool:
    first, *rest = form.literals
    end = index + len(first)
    if not _stands_at(tokens, index, first) or any(tokens.gaps[index + 1 : end]):
        return False
    suffix = "" if tokens.gaps[end] or first[-1] in OPENERS or rest else tokens.texts[end]
    if suffix in _MODIFIERS or (suffix == "[" and not is_name(first[-1])):
        return False  # the start of a longer token
    if first == ["!"] and (tokens.texts[index - 1] == "]" or is_name(suffix) or suffix == "("):
        return False  # Lean's own `a[i]!` and `!b`
    for literal in rest:
        for _ in range(_LONGEST):
            if _stands_at(tokens, end, literal):
                break
            if end >= tokens.count or tokens.texts[end] in CLOSERS:
                return False
            end = tokens.after(end)
        else:
            return False
        end += len(literal)
    return True
