"""Every name in the project, and what has been worked out about each module."""

from collections.abc import Callable, Iterable, Sequence
from functools import cached_property, wraps
from typing import Any, TypeVar, cast

from span_lsp.lean.db.imports import Imports
from span_lsp.lean.db.module_index import ModuleIndex
from span_lsp.lean.db.persistence import UNKNOWN, Answers, Packed
from span_lsp.lean.module import Constant, Module
from span_lsp.lean.terms.lexer import last_component

_Function = TypeVar("_Function", bound=Callable[..., object])
Memo = dict[tuple[Any, ...], Any]

# By the plain function, which is first in a memo's keys.
LASTING: set[object] = set()
PORTABLE: set[object] = set()
CONSULTED: dict[object, Callable[..., object]] = {}


class Database:
    """What a module's memo holds depends on that module and its imports alone.

    So the next library keeps the memos of the modules that no edit can reach. For the same reason
    a memo never holds a library, or anything that does.
    """

    def __init__(self, modules: Sequence[Module], previous: "Database | None") -> None:
        self.modules = modules
        present = set(modules)
        gone = [module for module in previous.modules if module not in present] if previous else []
        new = present.difference(previous.modules) if previous else present
        added = [module for module in modules if module in new]
        self.homes: dict[str, tuple[Module, ...]] = dict(previous.homes) if previous else {}
        self._update_homes(gone, added)
        self._indexes: dict[Module, ModuleIndex] = {}
        self.memos: dict[Module, Memo] = {}
        self.shared: Memo = {}  # what depends on every module, and is not carried over
        self.answers: Answers | None = None  # adopted from another process or an earlier run
        if previous:
            self._carry_over(previous, gone, added)

    def _update_homes(self, gone: list[Module], added: list[Module]) -> None:
        homes = self.homes
        for module in gone:
            for name in module.summary.names:
                if rest := tuple([home for home in homes.pop(name, ()) if home is not module]):
                    homes[name] = rest
        for module in added:
            own = dict.fromkeys(module.summary.names, (module,))
            repeated = {
                name: tuple(sorted([*homes[name], module], key=lambda home: home.path))
                for name in own
                if name in homes
            }
            homes.update(own)
            homes.update(repeated)

    def _carry_over(self, previous: "Database", gone: list[Module], added: list[Module]) -> None:
        self._indexes = dict(previous._indexes)
        for module in gone:
            self._indexes.pop(module, None)
        if "endings" in vars(previous):
            self.endings = dict(previous.endings)
            before = {name for module in gone for name in module.summary.names}
            for name in before:
                ending = last_component(name)
                if name not in self.homes and name in self.endings[ending]:
                    self.endings[ending] = [each for each in self.endings[ending] if each != name]
                    if not self.endings[ending]:
                        del self.endings[ending]
            fresh = {n for module in added for n in module.summary.names if n not in previous.homes}
            for ending, names in _by_ending(fresh).items():
                self.endings[ending] = [*self.endings.get(ending, ()), *names]
        if "imports" in vars(previous) and previous.imports.fits(self.modules):
            self.imports = previous.imports
            kept = (module for module in self.unaffected(added) if module in previous.memos)
            self.memos = {module: previous.memos[module] for module in kept}

    @cached_property
    def endings(self) -> dict[str, list[str]]:
        """The names by their last component, in no fixed order."""
        return _by_ending(self.homes)

    @cached_property
    def imports(self) -> Imports:
        return Imports(self.modules)

    @cached_property
    def numbered(self) -> list[Module]:
        return [self.modules[place] for place in self.imports.order]

    @cached_property
    def numbers(self) -> dict[Module, int]:
        return {module: number for number, module in enumerate(self.numbered)}

    def has_imports_of(self, previous: "Database") -> bool:
        return "imports" in vars(self) and self.imports is vars(previous).get("imports")

    def unaffected(self, changed: Iterable[Module]) -> list[Module]:
        """The modules that neither are nor import one of these."""
        mask = sum(1 << self.numbers[module] for module in changed)
        pairs = zip(self.numbered, self.imports.closures, strict=True)
        return [module for module, closure in pairs if not closure & mask]

    def closure(self, module: Module) -> int:
        """Nothing, for a module of a dependency."""
        number = self.numbers.get(module)
        return 0 if number is None else self.imports.closures[number]

    def sees(self, module: Module, other: Module) -> bool:
        return module is other or bool(self.closure(module) >> self.numbers[other] & 1)

    def index(self, module: Module) -> ModuleIndex:
        if module not in self._indexes:
            self._indexes[module] = ModuleIndex(module)
        return self._indexes[module]

    def memo(self, module: Module) -> Memo:
        if module not in self.memos:
            self.memos[module] = {}
        return self.memos[module]

    def adopt(self, packed: Packed) -> None:
        self.answers = self.answers or Answers(self.modules, self.index)
        self.answers.adopt(packed)

    def packed(self) -> Packed:
        """Every portable answer, adopted or worked out."""
        found = {
            module: [
                (question.__qualname__, subject, rest, answer)
                for (question, subject, *rest), answer in memo.items()
                if question in PORTABLE
            ]
            for module, memo in self.memos.items()
        }
        return (self.answers or Answers(self.modules, self.index)).packed(found)


def _by_ending(names: Iterable[str]) -> dict[str, list[str]]:
    endings: dict[str, list[str]] = {}
    for name in names:
        endings.setdefault(last_component(name), []).append(name)
    return endings


def remembered(function: _Function) -> _Function:
    """Keep `function(library, constant or module, ...)` in that module's memo."""

    @wraps(function)
    def remembering(db: Database, subject: Constant | Module, *rest: object) -> object:
        memo = db.memo(subject.module if isinstance(subject, Constant) else subject)
        key = (function, subject, *rest)
        if key not in memo:
            memo[key] = function(db, subject, *rest)
        return memo[key]

    return cast(_Function, remembering)


def lasting(function: _Function) -> _Function:
    """Remembered, and worth keeping after an edit to an import that leaves the answer as it is."""
    LASTING.add(function)
    return remembered(function)


def consulted(function: _Function) -> _Function:
    """Lasting, and asked on behalf of other modules. No other way leads to an import's text."""
    remembering = CONSULTED[function] = lasting(function)
    return remembering


def portable(function: _Function) -> _Function:
    """Under `remembered` or `lasting`: its answer is one that `Answers` can hold."""

    @wraps(function)
    def recalling(db: Database, subject: Constant | Module, *rest: object) -> object:
        answers = db.answers
        answer = answers.get(function.__qualname__, subject, list(rest)) if answers else UNKNOWN
        return function(db, subject, *rest) if answer is UNKNOWN else answer

    PORTABLE.add(recalling)
    return cast(_Function, recalling)


@remembered
def imported_by(db: Database, module: Module) -> list[Module]:
    """Those that its own `import` lines name."""
    number, imports = db.numbers.get(module), db.imports
    places = () if number is None else imports.direct[imports.order[number]]
    return [each for place in places if db.sees(module, each := db.modules[place])]
