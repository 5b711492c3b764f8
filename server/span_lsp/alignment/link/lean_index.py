"""The Lean side: the project's declarations and, for names that it lacks, its dependencies'."""

from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import Any, NamedTuple, TypeVar, cast

from span_lsp.lean.model import Hint
from span_lsp.lean.module import Constant, Module
from span_lsp.lean.outline.generated_names import generates, possible_origins
from span_lsp.lean.queries.semantics import ProofState, Semantics
from span_lsp.lean.resolve.resolver import Resolver, Site
from span_lsp.workspace.manuscripts import is_put_away, is_vendored
from span_lsp.workspace.term_index import TermIndex, Weigher
from span_lsp.workspace.workspace import Sources

Value = TypeVar("Value")


class Lookup(NamedTuple):
    constants: tuple[Constant, ...] = ()  # several if the name is ambiguous
    is_generated: bool = False  # the constant is the one that generates the name
    is_compiled: bool = False  # only the build knows the name


class LeanIndex:
    """One state of the Lean sources. An edit to the paper or the ledger keeps it."""

    def __init__(self, sources: Sources, previous: "LeanIndex | None") -> None:
        self.modules = sources.modules
        self.dependencies = sources.dependencies
        self._built_roots = sources.built_roots
        self._term_indexes = sources.term_indexes
        # What each proof leads to, after the linked declarations that the search stopped at.
        self.proof_search: tuple[object, dict[Constant, dict[Constant, None]]] = None, {}
        self._found: dict[str, Lookup] = {}
        self._external: dict[Module, Semantics] = {}
        if previous and previous.dependencies is self.dependencies:
            self._external = previous._external
        if previous and previous.modules == self.modules:
            self.project: Semantics = previous.project
        else:
            self.project = Semantics(self.modules, previous.project if previous else None)
        self._kept: dict[str, tuple[object, Any]] = {}
        if previous and (self.project is previous.project or self.project.db.has_same_statements):
            self._kept = previous._kept

    def kept(self, name: str, inputs: object, make: Callable[[], Value]) -> Value:
        """`make()`, or what it last gave, if the `inputs` are equal and only proofs were edited.

        It must hold no constant, since an edit replaces those of its file.
        """
        if name not in self._kept or self._kept[name][0] != inputs:
            self._kept[name] = inputs, make()
        return cast(Value, self._kept[name][1])

    def is_current(self, sources: Sources) -> bool:
        return self.dependencies is sources.dependencies and self.modules == sources.modules

    def term_index(self, weigh: Weigher) -> TermIndex:
        return self._term_indexes.of(self.modules, weigh)

    def of(self, constant: Constant) -> Semantics:
        """The environment to ask about a constant."""
        return self._environment(constant.module) if constant.module.external else self.project

    def statement_text(self, constant: Constant) -> str:
        stated = self._stated_by(constant)
        return self.of(stated).statement_text(stated)

    def essential_text(self, constant: Constant, known: str) -> str:
        stated = self._stated_by(constant)
        return self.of(stated).essential_text(stated, known)

    def display(self, constant: Constant, whole: bool = False) -> str:
        stated = self._stated_by(constant)
        return self.of(stated).display(stated, whole)

    def find(self, name: str) -> Lookup:
        if name not in self._found:
            self._found[name] = self._find_in_project(name) or self._find_outside(name) or Lookup()
        return self._found[name]

    @cached_property
    def linking(self) -> list[Module]:
        """Those that may have links. A copied library's are about its own paper."""
        return [m for m in self.modules if m.summary.has_links and not is_vendored(m.path)]

    def hints(self) -> Iterator[tuple[Module, Hint]]:
        """The links that comments and attributes make."""
        return ((module, hint) for module in self.linking for hint in module.file.hints)

    def tagged_by(self, hint: Hint, module: Module) -> str:
        """`attribute [blueprint] name` spells a name from another file as its scope allows."""
        name = hint.declaration
        is_local = module in self.project.db.homes.get(name, ())
        return name if is_local else self.written_in(hint, module, name)

    def written_in(self, hint: Hint, module: Module, name: str) -> str:
        """The full name of one that an attribute holds, if it can be found."""
        site = Site(module, len(module.source), hint.scope.namespace, hint.scope.opens)
        resolver = Resolver(self.project.db, site)
        if found := resolver.resolve(name):
            return found[0].name
        return next((full for full in resolver.spellings(name) if self.find(full).constants), name)

    def is_absent(self, name: str) -> bool:
        """Whether Lean has said that there is no such name."""
        return False

    def proof_of(self, name: str) -> ProofState | None:
        """What Lean has said of a linked name's proof."""
        return None

    def successor(self, constant: Constant) -> Constant | None:
        """What replaces a deprecated declaration, through any chain of deprecations."""
        passed = {constant}
        while deprecation := constant.declaration.deprecation:
            if not (name := deprecation.successor):
                return None
            following = self.of(constant).resolve(name, constant)
            following = following or next(iter(self.find(name).constants), None)
            if following is None or following in passed:
                return None
            passed.add(constant := following)
        return constant

    def is_unbuilt(self, module: Module) -> bool:
        """False too where the library's root is not among the project's files, so none can tell."""
        if module.external or not self._built_roots:
            return False
        if not module.in_library:
            return True
        top = module.name.partition(".")[0]
        return module.name not in self._built and any(
            root.name.partition(".")[0] == top for root in self._built_roots
        )

    def fingerprints(self, constant: Constant) -> Mapping[str, str]:
        """The digest of each definition of the project that the statement rests on."""
        return {} if constant.module.external else self.project.fingerprints(constant)

    def _stated_by(self, constant: Constant) -> Constant:
        """A dependency's files are read one by one, so an alias is followed between them here."""
        passed = {constant}
        while constant.module.external:
            alias = constant.name
            names = (n for n in self.of(constant).targets_elsewhere(constant) if n != alias)
            found = next(filter(None, map(self._find_outside, names)), None)
            if not found or found.is_generated or not passed.isdisjoint(found.constants):
                break
            passed.add(constant := found.constants[0])
        return constant

    def _find_in_project(self, name: str) -> Lookup | None:
        if constants := self.project.find(name):
            if len(constants) > 1:
                constants = [c for c in constants if c.module.name in self._built] or constants
                constants = [c for c in constants if not is_put_away(c.module.path)] or constants
            return Lookup(tuple(constants))
        if origin := _origin(self.project, name):
            return Lookup((origin,), is_generated=True)
        compiled = self.project.compiled(name)
        return Lookup((compiled,), is_generated=True, is_compiled=True) if compiled else None

    def _find_outside(self, name: str) -> Lookup | None:
        if module := self.dependencies.declaring(name):
            return Lookup(tuple(self._environment(module).find(name)[:1]))
        for candidate in possible_origins(name):
            module = self.dependencies.declaring(candidate)
            if module and (origin := _origin(self._environment(module), name)):
                return Lookup((origin,), is_generated=True)
        module = self.dependencies.compiling(name)
        compiled = module and self._environment(module).compiled(name)
        return Lookup((compiled,), is_generated=True, is_compiled=True) if compiled else None

    def _environment(self, module: Module) -> Semantics:
        if module not in self._external:
            self._external[module] = Semantics([module])
        return self._external[module]

    @cached_property
    def _built(self) -> set[str]:
        """The modules that `lake build` reaches. A copy that nothing imports is not among them."""
        imports = {module.name: module.summary.imports for module in self.modules}
        pending = [name for root in self._built_roots for name in root.summary.imports]
        built = {root.name for root in self._built_roots}
        while pending:
            if (name := pending.pop()) not in built:
                built.add(name)
                pending += imports.get(name, ())
        return built


def _origin(environment: Semantics, name: str) -> Constant | None:
    for candidate in possible_origins(name):
        for constant in environment.find(candidate):
            if generates(constant.declaration, constant.module.file, name):
                return constant
    return None
