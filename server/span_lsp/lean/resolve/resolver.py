"""Which of the project's constants a name means at one place, by Lean's rules."""

from functools import lru_cache
from typing import NamedTuple

from span_lsp.lean.db.database import Database, query
from span_lsp.lean.db.module_index import NOTATION
from span_lsp.lean.identifiers import normal_form
from span_lsp.lean.model import Open
from span_lsp.lean.module import Constant, Module
from span_lsp.lean.resolve.notation_table import NotationTable
from span_lsp.lean.terms.lexer import components, last_component, namespace_of

_ROOT = "_root_."
_FEW_NAMESAKES = 32  # below this, to go through them is quicker than to try every prefix


class Site(NamedTuple):
    module: Module
    offset: int
    namespace: str
    opens: tuple[Open, ...]

    @classmethod
    def of(cls, constant: Constant) -> "Site":
        declaration, module = constant.declaration, constant.module
        namespace = declaration.scope.namespace
        # `theorem A.b` is read as if inside `namespace A`.
        written = module.part_text(declaration.name_extent)
        if "." in written and not written.startswith(_ROOT) and declaration.keyword != NOTATION:
            namespace = namespace_of(constant.name)
        return cls(module, declaration.extent[0], namespace, declaration.scope.opens)


class Prefixes(NamedTuple):
    """The namespaces that may be left out in front of a name. Each ends with its dot."""

    enclosing: list[str]  # innermost first, without the root
    opened: list[tuple[list[str], Open]]  # for each `open`, what it may mean, likeliest first
    outer: list[str]  # of those, the ones that are whole and not inside another `open`
    whole: frozenset[str]  # those that leave no name out, with the root
    active: frozenset[str]  # those whose scoped notations are in force
    renamed: frozenset[str]  # the names that `renaming` makes


def _enclosing(namespace: str) -> list[str]:
    parts = components(namespace) if namespace else []
    return [".".join(parts[:count]) + "." for count in range(len(parts), 0, -1)]


@lru_cache(maxsize=1024)
def _prefixes(namespace: str, opens: tuple[Open, ...], is_legacy: bool) -> Prefixes:
    opened: list[tuple[list[str], Open]] = []
    outer: list[str] = []  # `open A B` may mean `A.B`
    nested: list[str] = []  # and `open A B C` may mean `A.B.C`
    for each in opens:
        written = each.namespace.removeprefix(_ROOT) + "."
        direct = [prefix + written for prefix in (*_enclosing(each.within), "")]
        inner = [prefix + written for prefix in outer]
        opened.append(([*direct, *inner, *(prefix + written for prefix in nested)], each))
        if each.only is None and not each.scoped:
            outer += [prefix for prefix in direct if prefix not in outer]
            nested = [] if is_legacy else inner
    enclosing = _enclosing(namespace)
    named = [entry for entry in opened if not entry[1].scoped]
    whole = (meanings for meanings, each in named if each.only is None and not each.hiding)
    return Prefixes(
        enclosing,
        named,
        outer,
        frozenset(["", *enclosing]).union(*whole),
        frozenset(enclosing).union(*(meanings for meanings, each in opened if each.only is None)),
        frozenset(here for each in opens for here, there in each.only or () if here != there),
    )


@query
def is_written(_: Database, constant: Constant) -> bool:
    """Whether the source spells its name. span works out other names, and may get them wrong."""
    written = constant.module.part_text(constant.declaration.name_extent)
    return last_component(normal_form(written)) == last_component(constant.name)


class Resolver:
    def __init__(self, db: Database, place: Site, is_legacy: bool = False) -> None:
        self.db = db
        self.place = place
        self.prefixes = _prefixes(place.namespace, place.opens, is_legacy)
        self.syntax = NotationTable.seen_from(db, place.module)
        self._closure = db.closure(place.module)
        self._found: dict[str, list[Constant]] = {}

    def opening(self, opens: tuple[Open, ...]) -> "Resolver":
        return Resolver(self.db, self.place._replace(opens=self.place.opens + opens))

    def visible(self, name: str) -> Constant | None:
        """The constant of this full name, if it is imported or declared by now."""
        db = self.db
        if name not in db.homes:
            return None
        module, offset, _, _ = self.place
        imported = None
        for home in db.homes[name]:
            if home is not module and not self._closure >> db.numbers[home] & 1:
                continue
            index = db.index(home)
            for constant in index.named.get(name, ()):
                start = constant.declaration.extent[0]
                if home is module:
                    if start <= offset or index.are_mutual(start, offset):
                        return constant
                elif (not constant.declaration.private or self._opens_private(home)) and (
                    not imported or (not is_written(db, imported) and is_written(db, constant))
                ):
                    imported = constant
        return imported

    def _opens_private(self, home: Module) -> bool:
        return home.name in self.db.index(self.place.module).private_imports

    def resolve(self, name: str) -> list[Constant]:
        """What a name means here: several if it is overloaded, none if it is not the project's."""
        if name not in self._found:
            self._found[name] = self._resolve(name)
        return self._found[name]

    def _resolve(self, name: str) -> list[Constant]:
        if name.startswith(_ROOT):
            return self._qualified("", name.removeprefix(_ROOT))
        enclosing, opened, _, whole, _, renamed = self.prefixes
        first, dot, rest = name.partition(".")
        ending = last_component(name)
        namesakes = self.db.endings.get(ending, ())
        is_aliased = ending in self.syntax.exported or first in renamed
        if len(namesakes) < _FEW_NAMESAKES and not is_aliased:
            if len(namesakes) == 1 and (only := namesakes[0].removesuffix(name)) in whole:
                return self._qualified(only, name)
            possible = {full[: -len(name)] for full in namesakes if full.endswith(name)}
            enclosing = [prefix for prefix in enclosing if prefix in possible]
            opened = [entry for entry in opened if not possible.isdisjoint(entry[0])]
        for prefix in enclosing:
            if found := self._qualified(prefix, name):
                return found
        found = self._qualified("", name)
        for meanings, each in opened:
            target = name
            if each.only is not None:
                target = dict(each.only).get(first, "")
                target = target and target + dot + rest
            if not target or name in each.hiding:
                continue
            for prefix in meanings:
                if more := self._qualified(prefix, target, each.only is not None):
                    found += [constant for constant in more if constant not in found]
                    break
        return found

    def _qualified(self, prefix: str, name: str, explicit: bool = False) -> list[Constant]:
        full = prefix + name
        found = []
        if full in self.db.homes and (constant := self.visible(full)):
            needs_prefix = constant.declaration.protected and prefix and "." not in name
            if (explicit or not needs_prefix) and not self._is_unborn(constant):
                found.append(constant)
        for home, within, source in self.syntax.exports.get(full, ()):
            if self.db.sees(self.place.module, home):
                targets = (self.visible(outer + source) for outer in (*_enclosing(within), ""))
                found += [target for target in targets if target and target not in found][:1]
        return found

    def _is_unborn(self, constant: Constant) -> bool:
        """Inside an alias or a `nonrec` declaration, its own name means an earlier constant."""
        declaration = constant.declaration
        start = declaration.extent[0]
        if constant.module is not self.place.module or start != self.place.offset:
            return False
        modifiers = constant.module.part((start, declaration.name_extent[0]))
        return declaration.kind == "alias" or b"nonrec" in modifiers.split()

    def spellings(self, name: str) -> tuple[str, ...]:
        """The full names that a name from outside the project may have."""
        inner = () if name.startswith(_ROOT) else self.prefixes.enclosing
        before, after = [p + name for p in inner], [p + name for p in self.prefixes.outer]
        return (*before, name.removeprefix(_ROOT), *after)
