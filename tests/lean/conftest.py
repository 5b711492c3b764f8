"""Small projects, written as one string in which a line `-- Name.lean` starts each file."""

import re
from collections.abc import Callable
from textwrap import dedent

import pytest

from span_lsp.lean.module import Constant, Module, Summary
from span_lsp.lean.outline.reader import read_lean
from span_lsp.lean.queries.semantics import Semantics


class Lean:
    def __init__(self, text: str) -> None:
        first, *rest = re.split(r"(?m)^-- (\S+\.lean)\n", dedent(text))
        files = dict(zip(rest[::2], rest[1::2], strict=True)) or {"Main.lean": first}
        self.semantics = Semantics([self.module(*file) for file in files.items()])

    @staticmethod
    def module(path: str, text: str, **options) -> Module:
        file = read_lean(text.encode())
        name = path.removesuffix(".lean").replace("/", ".")
        options.setdefault("in_library", not path.startswith("Attic/"))
        return Module(path, name, file.source, Summary.of(file), lambda: file, **options)

    def __getitem__(self, name: str) -> Constant:
        (constant,) = self.semantics.find(name)
        return constant

    def uses(self, name: str = "t") -> set[str]:
        uses = self.semantics.uses(self[name])
        return {constant.name for constant in (*uses.statement, *uses.proof)}

    def guesses(self, name: str = "t") -> set[str]:
        return {constant.name for constant in self.semantics.uses(self[name]).guesses}

    def statement(self, name: str = "t") -> str:
        return self.semantics.statement_text(self[name])

    def foundations(self, name: str = "t") -> dict[str, str | None]:
        return {key: each.via for key, each in self.semantics.foundations(self[name]).items()}

    def proof(self, name: str = "t", stop: tuple[str, ...] = ()) -> str:
        state = self.semantics.proof(self[name], frozenset(self[each] for each in stop))
        return " ".join([state.state, *(constant.name for constant in state.path)])


@pytest.fixture(scope="session")
def lean() -> Callable[[str], Lean]:
    return Lean
