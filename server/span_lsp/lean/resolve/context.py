"""A term with what is in force around it: its scope, section variables and notations."""

from operator import itemgetter

from span_lsp.lean.db.database import Database, query
from span_lsp.lean.db.module_index import NOTATION
from span_lsp.lean.module import Constant, Module
from span_lsp.lean.resolve.notation_table import NotationTable, NotationUse
from span_lsp.lean.resolve.resolver import Resolver, Site
from span_lsp.lean.resolve.variables import Section, Variable, section_at
from span_lsp.lean.terms.lexer import last_component
from span_lsp.lean.terms.term import Term

_MOST_OPENS = 64  # in one term; each costs a pass over it


class TermContext:
    def __init__(
        self,
        resolver: Resolver,
        term: Term,
        section: Section,
        constant: Constant | None = None,
        variable: Variable | None = None,
    ) -> None:
        self.db = resolver.db
        self.module = resolver.place.module
        self.resolver = resolver
        self.term = term
        self.tokens = term.tokens
        self.section = section
        self.constant = constant  # whose text it is
        self.variable = variable  # or whose type
        self._taken: list[Variable] | None = None
        self._resolvers: dict[int, Resolver] = {}
        self.notations: dict[int, NotationUse] = {}
        signature = "" if term.is_legacy else " ".join(term.tokens.texts[: term.body])
        if constant and last_component(constant.name) in signature:
            # `theorem Measurable.f : Measurable f` is not yet there for its own signature.
            before = resolver.place._replace(offset=resolver.place.offset - 1)
            self._resolvers = dict.fromkeys(range(term.body), Resolver(self.db, before))
        active = resolver.prefixes.active
        for start, end, opened in sorted(term.opens, key=itemgetter(0))[:_MOST_OPENS]:
            inner = self.resolver_at(start).opening((opened,))
            self._resolvers.update(dict.fromkeys(range(start, end), inner))
            active |= inner.prefixes.active
        if resolver.syntax.may_occur(term.tokens):
            is_expansion = constant and constant.declaration.keyword == NOTATION
            start = term.body if is_expansion else 0
            for use in resolver.syntax.uses(self.db, term.tokens, *resolver.place[:2], active):
                is_name = use.is_tactic and not (is_expansion or term.may_be_tactic(use.token))
                if use.token >= start and use.token not in term.bound and not is_name:
                    self.notations[use.token] = use

    @classmethod
    def of(
        cls, db: Database, constant: Constant, *, with_body: bool, is_legacy: bool = False
    ) -> "TermContext":
        term = db.index(constant.module).term(constant, with_body=with_body, is_legacy=is_legacy)
        section = section_at(db, constant.module, constant.declaration.scope)
        return cls(Resolver(db, Site.of(constant), is_legacy), term, section, constant)

    @classmethod
    def of_variable(cls, db: Database, module: Module, variable: Variable) -> "TermContext":
        scope = variable.section.scope
        place = Site(module, variable.offset, scope.namespace, scope.opens)
        return cls(Resolver(db, place), variable.term, variable.section, variable=variable)

    def resolver_at(self, index: int) -> Resolver:
        return self._resolvers.get(index, self.resolver)

    def find_variable(self, name: str) -> Variable | None:
        return self.section.find(name, self.variable)

    def free_names(self, end: int) -> set[str]:
        """The first components of the names that are not local, in notations' expansions too."""
        # The `H` of a notation `H[X]` is no variable.
        uses = () if self.term.is_legacy else self.notations.values()
        names = self.term.free_names(end, {i for u in uses for i in range(u.token, u.end)})
        pending = [u.constant for u in self.notations.values() if u.token < end and u.certain]
        seen = set(pending)
        while pending:
            more, inner = _expansion(self.db, pending.pop())
            names |= more
            pending += inner - seen
            seen |= inner
        return names

    def taken_variables(self) -> list[Variable]:
        """The section variables that become parameters of its constant."""
        declaration = self.constant and self.constant.declaration
        if not declaration or not self.section.brackets or declaration.keyword == NOTATION:
            return []
        if self._taken is None:
            is_theorem = declaration.kind == "theorem"
            names = self.free_names(self.term.body if is_theorem else self.tokens.count)
            needs = _needs(self.db, self.module, self.section)
            self._taken = self.section.taken(names, is_theorem, needs)
        return self._taken


@query
def _needs(db: Database, module: Module, section: Section) -> dict[Variable, list[Variable]]:
    """For each section variable, the earlier ones that its type mentions."""
    syntax, needs = NotationTable.seen_from(db, module), {}
    for variable in section.brackets:
        term = variable.term
        is_plain = not syntax.may_occur(term.tokens)
        reading = term if is_plain else TermContext.of_variable(db, module, variable)
        names = section.named.keys() & reading.free_names(term.tokens.count)
        needs[variable] = [each for name in names if (each := section.find(name, variable))]
    return needs


@query
def _expansion(db: Database, notation: Constant) -> tuple[set[str], set[Constant]]:
    reading = TermContext.of(db, notation, with_body=True)
    inner = {use.constant for use in reading.notations.values() if use.certain}
    return reading.term.free_names(reading.tokens.count), inner
