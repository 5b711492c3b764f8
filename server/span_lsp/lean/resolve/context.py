"""A term with what is in force around it: its scope, section variables and notations."""

from collections.abc import Callable
from functools import cached_property
from typing import TypeVar

from span_lsp.lean.db.database import Database, query
from span_lsp.lean.db.module_index import NOTATION
from span_lsp.lean.model import Scope
from span_lsp.lean.module import Constant, Module
from span_lsp.lean.resolve.notation_table import NotationUse
from span_lsp.lean.resolve.resolver import Resolver, Site
from span_lsp.lean.resolve.variables import Section, Variable, section_at
from span_lsp.lean.terms.term import Term

_Answer = TypeVar("_Answer")
_MOST_OPENS = 64  # in one term; each costs a pass over it


class TermContext:
    def __init__(
        self,
        resolver: Resolver,
        term: Term,
        scope: Scope,
        constant: Constant | None = None,
        variable: Variable | None = None,
    ) -> None:
        self.db = resolver.db
        self.resolver = resolver
        self.term = term
        self.tokens = term.tokens
        self.scope = scope
        self.constant = constant  # whose text it is
        self.variable = variable  # or whose type
        self._resolvers: dict[int, Resolver] = {}
        for start, end, opened in sorted(term.opens, key=lambda each: each[0])[:_MOST_OPENS]:
            inner = self.resolver_at(start).opening((opened,))
            self._resolvers.update(dict.fromkeys(range(start, end), inner))

    @classmethod
    def of(cls, db: Database, constant: Constant, *, with_body: bool) -> "TermContext":
        term = db.index(constant.module).term(constant, with_body=with_body)
        resolver = Resolver(db, Site.of(constant))
        return cls(resolver, term, constant.declaration.scope, constant)

    def of_variable(self, variable: Variable) -> "TermContext":
        return _variable_context(self.db, self.resolver.place.module, variable)

    def about_variable(
        self, variable: Variable, ask: Callable[["TermContext"], _Answer]
    ) -> _Answer:
        """`ask` of a variable's type, worked out once for all the declarations that use it."""
        return _about_variable(self.db, self.resolver.place.module, variable, ask)

    def resolver_at(self, index: int) -> Resolver:
        return self._resolvers.get(index, self.resolver)

    @cached_property
    def section(self) -> Section:
        return section_at(self.db, self.resolver.place.module, self.scope)

    def find_variable(self, name: str) -> Variable | None:
        return self.section.find(name, self.variable) if self.scope.variables else None

    @cached_property
    def notations(self) -> dict[int, NotationUse]:
        resolver = self.resolver
        active = resolver.prefixes.active
        if self._resolvers:
            active = active.union(*(each.prefixes.active for each in {*self._resolvers.values()}))
        module, offset = resolver.place[:2]
        uses = resolver.syntax.uses(self.db, self.tokens, module, offset, active)
        is_notation = self.constant and self.constant.declaration.keyword == NOTATION
        start = self.term.body if is_notation else 0
        return {u.token: u for u in uses if u.token >= start and u.token not in self.term.bound}

    def own_free_names(self, end: int) -> set[str]:
        texts, term = self.tokens.texts, self.term
        return {
            texts[index].partition(".")[0]
            for index in term.mentions
            if index < end and index not in term.bound
        }

    def free_names(self, end: int) -> set[str]:
        """The first components of the names that are not local, in notations' expansions too."""
        names = self.own_free_names(end)
        pending = [u.constant for u in self.notations.values() if u.token < end and u.certain]
        seen = set(pending)
        while pending:
            more, inner = _expansion(self.db, pending.pop())
            names |= more
            pending += inner - seen
            seen |= inner
        return names

    def taken_variables(self, is_theorem: bool) -> list[Variable]:
        if not self.scope.variables:
            return []
        names = self.free_names(self.term.body if is_theorem else self.tokens.count)
        needs = _variable_needs(self.db, self.resolver.place.module, self.scope)
        return self.section.taken(names, is_theorem, needs)


def _variable_context(db: Database, module: Module, variable: Variable) -> TermContext:
    scope = variable.scope
    place = Site(module, variable.offset, scope.namespace, scope.opens)
    return TermContext(Resolver(db, place), variable.term, scope, variable=variable)


@query
def _about_variable(
    db: Database, module: Module, variable: Variable, ask: Callable[[TermContext], _Answer]
) -> _Answer:
    return ask(_variable_context(db, module, variable))


@query
def _variable_needs(db: Database, module: Module, scope: Scope) -> dict[Variable, list[Variable]]:
    """For each section variable, the earlier ones that its type mentions."""
    section, needs = section_at(db, module, scope), {}
    for variable in section.variables:
        reading = _variable_context(db, module, variable)
        found = (section.find(name, variable) for name in reading.free_names(reading.tokens.count))
        needs[variable] = [each for each in found if each]
    return needs


@query
def _expansion(db: Database, notation: Constant) -> tuple[set[str], set[Constant]]:
    reading = TermContext.of(db, notation, with_body=True)
    inner = {use.constant for use in reading.notations.values() if use.certain}
    return reading.own_free_names(reading.tokens.count), inner
