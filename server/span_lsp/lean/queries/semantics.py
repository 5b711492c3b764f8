"""The project's declarations: what they state and use, and whether their proofs are whole."""

from collections.abc import Collection, Iterable, Mapping, Sequence

from span_lsp.lean.db.database import Database, query
from span_lsp.lean.db.invalidation import follow_edit
from span_lsp.lean.infer.sorts import is_proposition_former, kind_of
from span_lsp.lean.model import DeclarationKind
from span_lsp.lean.module import Constant, Module
from span_lsp.lean.queries import statements
from span_lsp.lean.queries.foundations import Foundation, fingerprints, foundations, rests_on
from span_lsp.lean.queries.holes import SORRIES, holes_of, may_have_hole
from span_lsp.lean.queries.ilean import compiled_in, corrected
from span_lsp.lean.queries.legacy import LegacyReading, legacy_reading
from span_lsp.lean.queries.lemmas import named_lemmas, worded_lemmas
from span_lsp.lean.queries.proof_state import ProofSearch, ProofState, proof_state
from span_lsp.lean.queries.uses import (
    Uses,
    is_name_like,
    named_uses,
    source_uses,
    through_notations,
)
from span_lsp.lean.queries.uses_prefilter import worded_uses
from span_lsp.lean.resolve.origins import resolve_at, stated_by
from span_lsp.lean.resolve.resolver import Resolver, Site, is_written

__all__ = ["ProofState", "Semantics"]


class Semantics:
    """The queries, as the rest of span uses them. Nothing is worked out before it is asked for.

    A dependency's constant is answered for from its own file alone.
    """

    def __init__(self, modules: Sequence[Module], previous: "Semantics | None" = None) -> None:
        self.modules = tuple(modules)
        self.db: Database = Database(self.modules, previous.db if previous else None)
        if previous:
            follow_edit(self.db, previous.db)
        self._searches: dict[frozenset[Constant], ProofSearch] = {}
        self._compiled: dict[str, Constant | None] = {}

    def names(self) -> Collection[str]:
        """In no fixed order."""
        return self.db.homes.keys()

    def __contains__(self, name: str) -> bool:
        return name in self.db.homes

    def declared_in(self, module: Module) -> list[Constant]:
        return self.db.index(module).constants

    def find(self, name: str) -> list[Constant]:
        """The constants of a name: several only if no rule prefers one."""
        db = self.db
        homes = db.homes.get(name, ())
        found = [constant for home in homes for constant in db.index(home).named[name][:1]]
        if len(found) > 1:
            found = [each for each in found if each.module.in_library] or found
            found = [each for each in found if not each.declaration.private] or found
            found = [each for each in found if is_written(db, each)] or found
        if len(found) > 1:
            found = [each for each in found if not _is_left_open(db, each)] or found
        if len(found) > 1:
            homes = tuple(each.module for each in found)
            found = [each for each in found if not self._is_challenge(each.module, homes)] or found
        return found

    def every(self, name: str) -> list[Constant]:
        """All the constants of a name, private ones and copies too."""
        db = self.db
        return [each for home in db.homes.get(name, ()) for each in db.index(home).named[name]]

    def is_left_open(self, constant: Constant) -> bool:
        """Whether its own body has a `sorry`."""
        return _is_left_open(self.db, constant)

    def stated_by(self, constant: Constant) -> Constant:
        """The target of an alias; else itself."""
        return stated_by(self.db, constant)

    def _is_challenge(self, module: Module, rivals: tuple[Module, ...]) -> bool:
        """Whether the file poses problems: another proves its `sorry`s, or it proves nothing."""
        db = self.db
        left_open, proved = _theorems_left_open(db, module)
        return bool(left_open) and (
            not proved
            or any(
                not _is_left_open(db, other)
                for name in left_open
                for home in db.homes[name]
                for other in db.index(home).named[name]
            )
        )

    def resolve(self, name: str, at: Constant) -> Constant | None:
        return resolve_at(self.db, name, at)

    def targets_elsewhere(self, constant: Constant) -> list[str]:
        """The full names that an alias's target may have, if that is outside these modules."""
        alias = stated_by(self.db, constant)
        target = alias.declaration.target
        return list(Resolver(self.db, Site.of(alias)).spellings(target)) if target else []

    def compiled(self, name: str) -> Constant | None:
        """The constant of a name that only a build's up-to-date index has."""
        if name not in self._compiled:
            found = (compiled_in(module, name) for module in self.modules if module.ilean)
            self._compiled[name] = None if name in self else next(filter(None, found), None)
        return self._compiled[name]

    def kind(self, constant: Constant) -> DeclarationKind:
        if constant.declaration.kind == "alias":
            constant = stated_by(self.db, constant)
        return kind_of(self.db, constant)

    def is_proposition_definition(self, constant: Constant) -> bool:
        stated = stated_by(self.db, constant)
        return self.kind(constant) == "definition" and is_proposition_former(self.db, stated)

    def statement_text(self, constant: Constant) -> str:
        return statements.statement_text(self.db, constant)

    def essential_text(
        self, constant: Constant, known: str = "", former: Iterable[str] = ()
    ) -> str:
        """The statement, less each section instance that a definition may not use.

        Those that stand in `known` stay. With no `known`, the project's names lose their
        namespaces, as do the `former` ones, which may have left the project.
        """
        return statements.essential_text(self.db, constant, known, former)

    def legacy_reading(self, constant: Constant, known: str = "") -> LegacyReading:
        return legacy_reading(self.db, constant, known)

    def digest(self, constant: Constant) -> str:
        """The digest of `essential_text`."""
        return statements.essential_digest(self.db, constant)

    def display(self, constant: Constant, whole: bool = False) -> str:
        """For people to read. A long body is cut short unless `whole`."""
        return statements.display(self.db, constant, whole)

    def foundations(self, constant: Constant) -> dict[str, Foundation]:
        """The definitions under its statement, nearest first. A notation is named by its tokens."""
        return foundations(self.db, constant)

    def fingerprints(self, constant: Constant) -> Mapping[str, str]:
        """The digest of each of its foundations."""
        return fingerprints(self.db, constant)

    def rests_on(self, constant: Constant) -> tuple[Constant, ...]:
        """The definitions that its statement uses directly."""
        return rests_on(self.db, stated_by(self.db, constant))

    def uses(self, constant: Constant) -> Uses:
        db = self.db
        found = corrected(db, constant, source_uses(db, constant))
        statement = through_notations(db, found.statement)
        proof = through_notations(db, found.proof)
        certain = {*statement, *proof}
        guesses = [each for each in through_notations(db, found.guesses) if each not in certain]
        return Uses(statement, proof, tuple(guesses))

    def statement_uses(self, constant: Constant, instances: bool = True) -> tuple[Constant, ...]:
        """`uses(constant).statement`, without reading a proof unless a build may correct it."""
        if constant.module.ilean:
            return self.uses(constant).statement
        db = self.db
        found = statements.statement(db, constant).uses if instances else named_uses(db, constant)
        return through_notations(db, found)

    def worded_uses(self, constant: Constant) -> tuple[Constant, ...]:
        return worded_uses(self.db, constant)

    def worded_lemmas(self, constant: Constant) -> tuple[Constant, ...]:
        return worded_lemmas(self.db, constant)

    def named_lemmas(self, constant: Constant) -> tuple[Constant, ...]:
        """Those of `worded_lemmas` that it certainly uses."""
        return named_lemmas(self.db, constant)

    def likely_uses(self, constant: Constant) -> list[str]:
        """The names of what its own text uses, with the good guesses."""
        found = corrected(self.db, constant, source_uses(self.db, constant))
        named = [each for each in (*found.statement, *found.proof) if each not in found.unnamed]
        named = [each for each in (*named, *found.good_guesses) if is_name_like(self.db, each)]
        used = through_notations(self.db, named)
        return list(dict.fromkeys(each.name for each in used if each is not constant))

    def proof(self, constant: Constant, stop: frozenset[Constant] = frozenset()) -> ProofState:
        """Its state, and a path to the cause that avoids `stop`, though it may start there."""
        whole = proof_state(self.db, constant)
        if not stop or not whole.cause:
            return whole
        if stop not in self._searches:
            self._searches[stop] = ProofSearch(stop)
        return self._searches[stop].state(self.db, constant)


def _is_left_open(db: Database, constant: Constant) -> bool:
    start, end = constant.declaration.body
    text = constant.module.source[start:end]
    return may_have_hole(text) and any(hole in SORRIES for hole in holes_of(db, constant))


@query
def _theorems_left_open(db: Database, module: Module) -> tuple[list[str], bool]:
    """The names of the theorems that have a `sorry`, and whether any other is proved."""
    theorems = [c for c in db.index(module).constants if c.declaration.kind == "theorem"]
    left_open = [theorem.name for theorem in theorems if _is_left_open(db, theorem)]
    return left_open, len(left_open) < len(theorems)
