"""Which declarations could reach a `sorry` or an axiom at all, found without reading any term.

A declaration is a suspect if its bytes hold a word such as `sorry`, or a word of a suspect's name.
That takes in far too many, but leaves out nearly all of a project.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from span_lsp.lean.analysis.imports import numbers_in
from span_lsp.lean.analysis.instances import instance_of
from span_lsp.lean.analysis.lexer import last_component, name_parts
from span_lsp.lean.analysis.library import Library
from span_lsp.lean.model import Extent
from span_lsp.lean.module import Constant, Module

_HOLE_PARTS = (b"sorry", b"axiom", b"admit", b"native", b"stop", b"bv_decide", b"ofReduceBool")
_HOLE_WORDS = frozenset([*_HOLE_PARTS, b"sorryAx", b"admitGoal", b"native_decide"]) - {b"axiom"}
_WORD_BYTES = bytes(
    byte if byte < 128 and (chr(byte).isalnum() or chr(byte) == "_") else 32 for byte in range(256)
)
_NAME, _SYMBOL = b" ", b"\t"
_FEW_KEYS = 24  # up to here, a search for each is quicker than splitting the text
_MANY_KEYS = 100  # and here, than lexing it


class _Taint(NamedTuple):
    suspects: frozenset[Constant] = frozenset()
    keys: frozenset[bytes] = frozenset()  # whatever uses one of them holds one of these
    endings: frozenset[str] = frozenset()
    has_instances: bool = False


def _words(text: bytes) -> list[bytes]:
    return text.translate(_WORD_BYTES).split()


def _key(name: str) -> bytes:
    """A telling ASCII word of the name; or else all of it, after a mark for how to find it."""
    name = name.strip().strip("«»") or name
    text = name.encode()
    word = max(_words(text), key=len, default=b"")
    if len(word) > 2 or word == text:
        return word
    return (_NAME if name_parts(name) == [name] else _SYMBOL) + text


def _name_keys(text: bytes) -> set[bytes]:
    """Slower than `_words`, so only for when there are many such keys."""
    return {_NAME + part.encode() for part in name_parts(text.decode(errors="replace"))}


class Suspects:
    def __init__(self) -> None:
        self._examined = 0  # a mask of modules, as are the values below
        self._tainted = 0
        self._homes: dict[bytes, int] = {}  # by key, the modules with such a suspect
        self._marked: dict[bytes, set[bytes]] = {_NAME: set(), _SYMBOL: set()}  # keys, by mark
        self._suspects: set[Constant] = set()
        self.endings: set[str] = set()  # the last components of the suspects' names
        self.has_instances = False

    def seen_from(self, library: Library, module: Module) -> set[Constant]:
        """Holds every suspect in the module and its imports."""
        wanted = library.closure(module) & ~self._examined
        self._examined |= wanted
        for number in numbers_in(wanted):
            each = library.numbered[number]
            memo = library.memo(each)
            if (Suspects, each) not in memo:
                memo[Suspects, each] = self._examine(library, each)
            taint: _Taint = memo[Suspects, each]
            self._suspects |= taint.suspects
            self.endings |= taint.endings
            self.has_instances |= taint.has_instances
            self._tainted |= bool(taint.suspects) << number
            for key in taint.keys:
                if key[:1] in self._marked:
                    self._marked[key[:1]].add(key)
                self._homes[key] = self._homes.get(key, 0) | 1 << number
        return self._suspects

    def _imported_keys(self, library: Library, module: Module) -> set[bytes]:
        closure, source, homes = library.closure(module), module.source, self._homes
        if not closure & self._tainted:
            return set()
        if len(homes) <= _FEW_KEYS:
            return {key for key in homes if homes[key] & closure and key.lstrip() in source}
        keys = homes.keys() & _words(source)
        names, searched = self._marked[_NAME], self._marked[_SYMBOL]
        if len(names) > _MANY_KEYS:
            keys |= names & _name_keys(source)
        else:
            searched = searched | names
        keys.update(key for key in searched if key[1:] in source)
        return {key for key in keys if homes[key] & closure}

    def _examine(self, library: Library, module: Module) -> _Taint:
        imported = self._imported_keys(library, module)
        if not imported and not any(part in module.source for part in _HOLE_PARTS):
            return _Taint()
        contents = library.contents(module)
        constants = [*contents.constants, *contents.notations]
        texts = _Texts(module, constants)
        suspects = {each for each in contents.constants if each.declaration.kind == "axiom"}
        keys = {key for suspect in suspects for key in _keys(library, suspect)}
        pending = [*_HOLE_WORDS, *imported, *keys]
        while pending:
            for user in texts.holding(pending.pop()):
                if user not in suspects:
                    suspects.add(user)
                    more = _keys(library, user) - keys
                    keys |= more
                    pending += more
        return _Taint(
            frozenset(suspects),
            frozenset(keys),
            frozenset([last_component(suspect.name) for suspect in suspects]),
            any(suspect.declaration.kind == "instance" for suspect in suspects),
        )


def _keys(library: Library, suspect: Constant) -> set[bytes]:
    notation = library.contents(suspect.module).notations.get(suspect)
    if notation:
        return {_key(token) for token in notation.tokens[:1]}
    names = [suspect.name]
    if suspect.declaration.kind == "instance" and (instance := instance_of(library, suspect)):
        names += [subject for subject in instance.subjects if subject in library.homes]
        names += [instance.class_name] if instance.own_class else []
    return {_key(last_component(name)) for name in names}


class _Texts:
    """Finds the declarations of a module that hold a key, in their own text or their variables'."""

    def __init__(self, module: Module, constants: list[Constant]) -> None:
        self._texts: list[tuple[bytes, list[Constant]]] = []
        source = module.source
        sharing: dict[Extent | bytes, list[Constant]] = {}
        for constant in constants:
            declaration = constant.declaration
            start, end = declaration.signature
            text = source[start : max(end, declaration.body[1])]
            if other := declaration.target or declaration.origin:
                text += b" " + last_component(other).encode()
            self._texts.append((text, [constant]))
            for _, extent in declaration.scope.variables:
                sharing.setdefault(extent, []).append(constant)
            for opened in declaration.scope.opens:
                for _, renamed in opened.only or ():
                    sharing.setdefault(renamed.encode(), []).append(constant)
        for shared, users in sharing.items():
            text = shared if isinstance(shared, bytes) else source[shared[0] : shared[1]]
            self._texts.append((text, users))
        self._by_key: dict[bytes, list[list[Constant]]] = {}
        self._index(_words)
        self._searches = 0

    def _index(self, keys_in: Callable[[bytes], Iterable[bytes]]) -> None:
        for text, users in self._texts:
            for key in set(keys_in(text)):
                self._by_key.setdefault(key, []).append(users)

    def holding(self, key: bytes) -> list[Constant]:
        if key.startswith(_NAME):
            self._searches += 1
            if self._searches == _FEW_KEYS:
                self._index(_name_keys)
        if key.startswith(_SYMBOL) or (key.startswith(_NAME) and self._searches < _FEW_KEYS):
            return [user for text, users in self._texts if key[1:] in text for user in users]
        return [user for users in self._by_key.get(key, ()) for user in users]
