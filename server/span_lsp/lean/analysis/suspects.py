"""Which declarations could reach a `sorry` or an axiom at all, found without reading any term.

A declaration is a suspect if its bytes hold a word such as `sorry`, or a word of a suspect's name.
That takes in far too many, but leaves out nearly all of a project.
"""

from typing import NamedTuple

from span_lsp.lean.analysis.imports import numbers_in
from span_lsp.lean.analysis.instances import instance_of
from span_lsp.lean.analysis.lexer import last_component
from span_lsp.lean.analysis.library import Library
from span_lsp.lean.model import Extent
from span_lsp.lean.module import Constant, Module

_HOLE_PARTS = (b"sorry", b"axiom", b"admit", b"native", b"stop", b"bv_decide", b"ofReduceBool")
_HOLE_WORDS = frozenset([*_HOLE_PARTS, b"sorryAx", b"admitGoal", b"native_decide"]) - {b"axiom"}
_WORD_BYTES = bytes(
    byte if byte < 128 and (chr(byte).isalnum() or chr(byte) == "_") else 32 for byte in range(256)
)
_FEW_KEYS = 24  # up to here, a search for each is quicker than splitting the text


class _Taint(NamedTuple):
    suspects: frozenset[Constant] = frozenset()
    keys: frozenset[bytes] = frozenset()  # whatever uses one of them holds one of these
    endings: frozenset[str] = frozenset()
    has_instances: bool = False


def _words(text: bytes) -> list[bytes]:
    return text.translate(_WORD_BYTES).split()


def _key(name: str) -> bytes:
    """A word of the name, or else the name itself after a space, to be searched for as it is."""
    text = name.strip().strip("«»").encode()
    word = max(_words(text), key=len, default=b"")
    return word if len(word) > 2 or word == text else b" " + text


class Suspects:
    def __init__(self) -> None:
        self._examined = 0  # a mask of modules, as are the values below
        self._tainted = 0
        self._homes: dict[bytes, int] = {}  # by key, the modules with such a suspect
        self._symbols: list[bytes] = []  # the keys that are no words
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
            if (Suspects,) not in memo:
                memo[Suspects,] = self._examine(library, each)
            taint: _Taint = memo[Suspects,]
            self._suspects |= taint.suspects
            self.endings |= taint.endings
            self.has_instances |= taint.has_instances
            self._tainted |= bool(taint.suspects) << number
            for key in taint.keys:
                if key not in self._homes and key.startswith(b" "):
                    self._symbols.append(key)
                self._homes[key] = self._homes.get(key, 0) | 1 << number
        return self._suspects

    def _imported_keys(self, library: Library, module: Module) -> set[bytes]:
        closure, source, homes = library.closure(module), module.source, self._homes
        if not closure & self._tainted:
            return set()
        if len(homes) <= _FEW_KEYS:
            return {key for key in homes if homes[key] & closure and key.lstrip() in source}
        keys = {key for key in homes.keys() & _words(source) if homes[key] & closure}
        return keys | {key for key in self._symbols if homes[key] & closure and key[1:] in source}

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
        self._by_word: dict[bytes, list[list[Constant]]] = {}
        for text, users in self._texts:
            for word in set(_words(text)):
                self._by_word.setdefault(word, []).append(users)

    def holding(self, key: bytes) -> list[Constant]:
        if key.startswith(b" "):
            return [user for text, users in self._texts if key[1:] in text for user in users]
        return [user for users in self._by_word.get(key, ()) for user in users]
