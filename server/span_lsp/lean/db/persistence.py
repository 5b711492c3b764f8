"""Answers about a module as JSON, so that another process, or a later run, need not work them out.

An answer is made of text, bytes, numbers, constants and sequences of those. A constant is written
as its module's place in the project, and its own place in that module.
"""

import json
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any

from span_lsp.lean.db.module_index import ModuleIndex
from span_lsp.lean.module import Constant, Module

Packed = Mapping[int, str]  # by a module's place, the answers about it
UNKNOWN = object()


class Answers:
    def __init__(self, modules: Sequence[Module], index: Callable[[Module], ModuleIndex]) -> None:
        self._modules = modules
        self._index = index
        self._texts: dict[Module, str] = {}
        self._opened: dict[Module, dict[str, Any]] = {}

    def adopt(self, packed: Packed) -> None:
        for place, text in packed.items():
            module = self._modules[place]
            if module in self._texts:
                self._opened[module] = self._open(module) | json.loads(text)
                text = _as_json(self._opened[module])
            self._texts[module] = text

    def get(self, question: str, subject: Constant | Module, rest: Sequence[object]) -> Any:
        """`UNKNOWN` if there is no such answer. Its sequences come back as tuples."""
        module = subject.module if isinstance(subject, Constant) else subject
        if module not in self._texts:
            return UNKNOWN
        return self._unpacked(self._open(module).get(_key(question, subject, rest), UNKNOWN))

    def packed(self, found: Mapping[Module, Sequence[tuple[str, Any, Any, Any]]]) -> Packed:
        """Those adopted, and those `found`: each a question, its subject, the rest, the answer."""
        texts = dict(self._texts)
        for module, rows in found.items():
            known = self._open(module) if module in self._texts else {}
            answers = {_key(*row[:3]): row[3] for row in rows if self._is_placed(row[1])}
            if not answers.keys() <= known.keys():
                texts[module] = _as_json(answers | known, self._plain)
        return {self._places[module]: text for module, text in texts.items()}

    @cached_property
    def _places(self) -> dict[Module, int]:
        return {module: place for place, module in enumerate(self._modules)}

    def _is_placed(self, subject: Constant | Module) -> bool:
        """A constant that only a build knows is not among its module's."""
        return isinstance(subject, Module) or subject in self._index(subject.module).places

    def _open(self, module: Module) -> dict[str, Any]:
        if module not in self._opened:
            self._opened[module] = json.loads(self._texts[module])
        return self._opened[module]

    def _plain(self, value: Constant | bytes) -> object:
        if isinstance(value, bytes):
            return {"bytes": value.hex()}
        return {"in": self._places[value.module], "at": self._index(value.module).places[value]}

    def _unpacked(self, value: Any) -> Any:
        if isinstance(value, list):
            return tuple([self._unpacked(item) for item in value])
        if not isinstance(value, dict):
            return value
        if "bytes" in value:
            return bytes.fromhex(value["bytes"])
        return self._index(self._modules[value["in"]]).everything[value["at"]]


def _key(question: str, subject: Constant | Module, rest: Sequence[object]) -> str:
    if isinstance(subject, Module):
        return question
    return f"{question} {subject.declaration.name_extent[0]} {subject.name} {rest}"


def _as_json(value: object, plain: Callable[[Any], object] | None = None) -> str:
    return json.dumps(value, default=plain, separators=(",", ":"), check_circular=False)
