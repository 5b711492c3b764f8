"""Whether the definitions under a statement are still the accepted ones, as the source shows."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from span_lsp.alignment.drift.texts import (
    Texts,
    last_components,
    may_be_auto_bound,
    mentions,
    modifier,
    signature_differs,
    with_modifier,
)
from span_lsp.alignment.link.lean_index import LeanIndex
from span_lsp.lean.module import Constant
from span_lsp.ledger.lock.model import (
    AcceptedDeclaration,
    Definition,
    declared_name,
    is_unfolded,
    under,
)

ROOT = ""  # the key of the linked declaration itself


class NodePair(NamedTuple):
    """A node of the accepted graph, with what stands for it now."""

    key: str
    constant: Constant | None = None
    elaborated: str = ""  # its name among Lean's answers


class ChangedDefinition(NamedTuple):
    path: tuple[str, ...]  # from the statement down to what was edited
    constant: Constant | None  # where to show it
    before: str
    after: str
    entries: tuple[NodePair, ...]  # what accepting it records again; the first holds the change
    replaces: str | None = None  # what the same name meant before
    is_lost: bool = False  # the name no longer leads to it
    package: str = ""
    needs_lean: bool = False  # the text does not show it

    @property
    def name(self) -> str:
        return self.path[-1]

    @property
    def affects_users(self) -> bool:
        """Whether it explains that Lean reads the same text differently where it is used."""
        return is_unfolded(self.name) or signature_differs(self.before, self.after)


class DefinitionChanges(NamedTuple):
    changed: Sequence[ChangedDefinition] = ()  # nearest first
    gaps: Sequence[str] = ()  # what cannot be compared, as clauses


class Edges(NamedTuple):
    """What a declaration rests on now, against what it rested on."""

    kept: list[tuple[str, Constant]]
    added: list[Constant]
    lost: list[str]


class Definitions:
    def __init__(self, lean: LeanIndex, texts: Texts) -> None:
        self.lean = lean
        self.texts = texts
        self._keys: dict[Constant, str] = {}
        self._taken: set[str] = set()
        # Whether a comparison has rested on more than a statement's module and what that imports.
        self.has_looked_further = False
        # For each table, the keys with nothing changed at or under them.
        self._intact: dict[int, set[str]] = {}

    def compare(
        self, old: AcceptedDeclaration, constant: Constant | None, is_same: bool = True
    ) -> DefinitionChanges:
        """`is_same` says whether the statement's own text is as accepted."""
        return _GraphWalk(self, old, self._intact.setdefault(id(old.below), set())).run(
            constant, is_same
        )

    def edges(self, old: Definition, constant: Constant) -> Edges:
        now = () if constant.module.external else self.lean.project.rests_on(constant)
        edges = _paired(old.rests_on, now, {})
        is_swapped = edges.added and edges.lost
        return _paired(old.rests_on, now, self.texts.renamed()) if is_swapped else edges

    def key(self, constant: Constant) -> str:
        """Its name in the lock. Private definitions and local notations may share a name."""
        if constant not in self._keys:
            key = constant.name
            if len(self.lean.project.every(key)) > 1 or key in self._taken:
                key = f"{key} in {constant.module.name}"
            while key in self._taken:
                key += "'"
            self._keys[constant] = key
            self._taken.add(key)
        return self._keys[constant]

    def source_of(self, old: Definition) -> Constant | None:
        """By its name alone, for a definition that only Lean knew to be used."""
        project, name = self.lean.project, declared_name(old.name)
        found = project.find(name)
        if name != old.name:
            found = [c for c in project.every(name) if old.name.endswith(c.module.name)] or found
        if all(each.declaration.deprecation for each in found):
            found = project.find(self.texts.renamed().get(name, name))
        elif len(found) > 1 or not self.texts.same_definition(old, found[0]):
            same = [c for c in (*found, *project.every(name)) if self.texts.same_definition(old, c)]
            found = same or found
        return found[0] if found else None

    def text(self, constant: Constant) -> str:
        return with_modifier(modifier(constant), self.lean.project.essential_text(constant))


def _paired(keys: Sequence[str], now: Sequence[Constant], renamed: Mapping[str, str]) -> Edges:
    if [constant.name for constant in now] == list(keys) and len(set(keys)) == len(keys):
        return Edges(list(zip(keys, now, strict=True)), [], [])
    waiting: dict[str, list[str]] = {}
    names = {constant.name for constant in now}
    for key in keys:
        name = declared_name(key)
        waiting.setdefault(name if name in names else renamed.get(name, name), []).append(key)
    edges = Edges([], [], [])
    for constant in dict.fromkeys(now):
        if candidates := waiting.get(constant.name):
            edges.kept.append((candidates.pop(0), constant))
        else:
            edges.added.append(constant)
    edges.lost.extend(key for candidates in waiting.values() for key in candidates)
    return edges


class _Visit(NamedTuple):
    entry: NodePair
    old: Definition
    is_same: bool
    name: str
    user: "_Visit | None" = None

    @property
    def path(self) -> tuple[str, ...]:
        names, visit = [self.name], self
        while visit.user:
            names.append((visit := visit.user).name)
        return tuple(names[::-1])


class _GraphWalk:
    """Goes down the accepted graph and the source in step, breadth first."""

    def __init__(self, definitions: Definitions, root: AcceptedDeclaration, intact: set[str]):
        self._definitions = definitions
        self._project = definitions.lean.project
        self._root = root
        self._intact = intact
        self._queue: list[_Visit] = []
        self._users: dict[NodePair, list[_Visit]] = {}
        self._changed: list[ChangedDefinition] = []
        self._gaps: list[str] = []
        self._accepted: dict[str, str] | None = None  # the keys under the root, by name
        self._is_plain = True  # nothing so far depends on which statement is the root

    def run(self, constant: Constant | None, is_same: bool) -> DefinitionChanges:
        name = constant.name if constant else self._root.name
        self._queue.append(_Visit(NodePair(ROOT, constant), self._root.own, is_same, name))
        for visit in self._queue:
            self._expand(visit)
        if self._is_plain and not self._changed and not self._gaps:
            self._intact.update([entry.key for entry in self._users])
            return DefinitionChanges()
        changed = [self._with_users(each) for each in self._changed]
        changed.sort(key=lambda each: (len(each.path), each.name))
        return DefinitionChanges(changed, [] if changed else self._gaps[:2])

    def _with_users(self, change: ChangedDefinition) -> ChangedDefinition:
        users = self._users.get(change.entries[0], ()) if change.affects_users else ()
        pinned = [user.entry for user in users if user.old.pin and user.is_same]
        return change._replace(entries=(*change.entries, *pinned))

    def _expand(self, user: _Visit) -> None:
        old, constant = user.old, user.entry.constant
        left, root = dict.fromkeys(old.watched), self._queue[0].entry.constant
        edges = self._definitions.edges(old, constant) if constant else Edges([], [], [])
        if (old.statement or old.digest, constant) in self._definitions.texts.legacy:
            self._gaps.append(f"an earlier release of span misread {user.name}")
        for key, used in edges.kept:
            if key in left:
                del left[key]
                if key not in self._intact or used.name != key or used is root:  # else, no call
                    self._visit(user, key, used)
        if not left and not edges.added:
            return
        lost = last_components(key for key in edges.lost if key in left)
        for used in edges.added:
            self._is_plain = False
            replaced = lost.pop(used.name.rpartition(".")[2], None) if user.is_same else None
            if replaced:
                del left[replaced]
                self._replace(user, replaced, used)
            elif used.name in left:
                del left[used.name]
                self._visit(user, used.name, used)
            else:
                self._add(user, used)
        for key in left:
            if key not in edges.lost or (user.is_same and not self._lose(user, key)):
                self._follow_pin(user, key)

    def _visit(self, user: _Visit, key: str, constant: Constant | None) -> None:
        if constant and constant is self._queue[0].entry.constant:
            self._is_plain = False
            return
        if key in self._intact and (not constant or constant.name == declared_name(key)):
            return
        if (entry := NodePair(key, constant)) in self._users:
            self._users[entry].append(user)
            return
        if (old := self._root.below.get(key)) is None:
            if not user.old.pin:
                self._lack(key)
            return
        self._users[entry] = [user]
        if not (old.statement or old.digest) and old.pin:
            entry = NodePair(key)  # only Lean can read it
            constant = None
        is_same = not constant or self._definitions.texts.same_definition(old, constant)
        stated = constant and self._project.stated_by(constant)
        visit = _Visit(entry, old, is_same, stated.name if stated else key, user)
        self._queue.append(visit)
        if stated and not is_same:
            before, after = _before(old), self._definitions.text(stated)
            self._changed.append(ChangedDefinition(visit.path, stated, before, after, (entry,)))

    def _replace(self, user: _Visit, key: str, used: Constant) -> None:
        """The same word now leads to another definition."""
        old = self._root.below.get(key)
        if old is None or self._definitions.texts.same_definition(old, used):
            self._visit(user, key, used)
        else:
            self._capture(user, used, declared_name(key), _before(old))

    def _capture(self, user: _Visit, used: Constant, replaces: str, before: str) -> None:
        path, after = (*user.path, used.name), self._definitions.text(used)
        self._changed.append(ChangedDefinition(path, used, before, after, (user.entry,), replaces))

    def _add(self, user: _Visit, used: Constant) -> None:
        if used is self._queue[0].entry.constant:
            return
        if self._accepted is None:
            self._accepted = {declared_name(each.name): each.name for each in under(self._root)}
        if used.name in self._accepted:
            self._visit(user, self._accepted[used.name], used)
        elif not user.is_same:
            return  # it is new to this statement, and comes with the change to its user
        elif mentions(self._text(user), used.name) and self._was_seen(user, used.name):
            self._capture(user, used, "what the name meant before", "")
        else:
            self._lack(used.name)

    def _lose(self, user: _Visit, key: str) -> bool:
        """The text is the same, and no longer leads to the definition. True if that is told."""
        name, text = declared_name(key), self._text(user)
        self._definitions.has_looked_further = True
        if self._was_seen(user, name):
            return True  # it never did
        is_here = name in self._project
        if mentions(text, name) and (is_here or self._is_deleted(name, text)):
            self._report_lost(user, key)
            return True
        is_pinned = bool(user.old.pin and key in user.old.pin.uses)
        if not is_here and not is_pinned:
            self._leave(name)
        return not is_pinned

    def _is_deleted(self, name: str, text: str = "") -> bool:
        """Rather than moved to a dependency, which is where many definitions end up."""
        lean = self._definitions.lean
        if lean.dependencies.absent:
            return may_be_auto_bound(text, name)
        return not lean.find(name).constants and not lean.find(name.rpartition(".")[2]).constants

    def _follow_pin(self, user: _Visit, key: str) -> None:
        old = self._root.below.get(key)
        if key in self._intact or old is None or not old.statement:
            self._visit(user, key, None)
        elif constant := self._definitions.source_of(old):
            home = user.entry.constant or self._queue[0].entry.constant
            if not home or not self._project.db.sees(home.module, constant.module):
                self._definitions.has_looked_further = True
            self._visit(user, key, constant)
        elif user.is_same and self._is_deleted(declared_name(key)):
            self._report_lost(user, key)
        elif user.is_same:
            self._leave(declared_name(key))

    def _report_lost(self, user: _Visit, key: str) -> None:
        old, path = self._root.below.get(key), (*user.path, declared_name(key))
        before, place = _before(old) if old else "", user.entry.constant
        self._changed.append(
            ChangedDefinition(path, place, before, "", (user.entry,), is_lost=True)
        )

    def _lack(self, name: str) -> None:
        self._gaps.append(f"{self._queue[0].name} rests on {name}, which the lock lacks")

    def _leave(self, name: str) -> None:
        self._gaps.append(f"{self._queue[0].name} rested on {name}, which has left the project")

    def _was_seen(self, user: _Visit, name: str) -> bool:
        """Whether an earlier release, which may have written the lock, finds this use today."""
        constant = user.entry.constant
        if not constant or constant.module.external:
            return False
        return name in self._project.legacy_reading(constant).rests_on

    def _text(self, user: _Visit) -> str:
        constant = user.entry.constant
        return self._project.essential_text(constant) if constant else ""


def _before(old: Definition) -> str:
    return with_modifier(old.modifier, old.statement) if old.statement else ""
