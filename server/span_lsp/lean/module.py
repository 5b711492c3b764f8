"""A Lean file in its project, and a declaration in its file."""

from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from span_lsp.lean.model import Declaration, Extent, LeanFile
from span_lsp.source import Location

_BLOCK = 4096
_CONTINUATION_BYTES = bytes(range(0x80, 0xC0))


class Summary(NamedTuple):
    """The little of a file that every run needs. It is cached, and passed between processes."""

    names: tuple[str, ...]
    imports: tuple[str, ...]
    has_links: bool  # hints or blueprint prose
    has_syntax: bool  # notations or exports

    @classmethod
    def of(cls, file: LeanFile) -> "Summary":
        return cls(
            tuple([declaration.name for declaration in file.declarations]),
            file.imports,
            bool(file.hints or file.prose),
            bool(file.notations or file.exports),
        )


class Module:
    """One version of one file. The rest of its facts are read when something asks for them."""

    def __init__(
        self,
        path: str,
        name: str,
        source: bytes,
        summary: Summary,
        read: Callable[[], LeanFile],
        *,
        in_library: bool = True,
        external: bool = False,
        ilean: Callable[[], bytes | None] | None = None,
    ) -> None:
        self.path = path
        self.name = name  # as an `import` names it
        self.source = source
        self.summary = summary
        self.in_library = in_library  # a Lake library or executable holds it
        self.external = external  # it is a dependency's or the toolchain's
        self.ilean = ilean  # loads the build's index of this file, if there is one that is no older
        self._read = read
        self._locations: dict[Extent, Location] = {}
        self._block_starts = [0]  # in characters, so that no place needs all before it decoded

    @cached_property
    def file(self) -> LeanFile:
        return self._read()

    @cached_property
    def text(self) -> str:
        return self.source.decode(errors="replace")

    def location(self, extent: Extent) -> Location:
        if extent not in self._locations:
            self._locations[extent] = Location(self.path, *map(self._offset, extent))
        return self._locations[extent]

    def _offset(self, byte: int) -> int:
        block = min(byte, len(self.source)) // _BLOCK
        while len(self._block_starts) <= block:
            start = (len(self._block_starts) - 1) * _BLOCK
            self._block_starts.append(
                self._block_starts[-1] + self._characters(start, start + _BLOCK)
            )
        return self._block_starts[block] + self._characters(block * _BLOCK, byte)

    def _characters(self, start: int, end: int) -> int:
        return len(self.source[start:end].translate(None, _CONTINUATION_BYTES))


class Constant:
    """A declaration in its module. An environment makes one of each: compare by identity."""

    __slots__ = ("declaration", "module", "name")

    def __init__(self, module: Module, declaration: Declaration) -> None:
        self.module = module
        self.declaration = declaration
        self.name = declaration.name

    def __repr__(self) -> str:
        return f"<{self.name} in {self.module.path}>"

    @property
    def location(self) -> Location:
        return self.module.location(self.declaration.name_extent)

    @property
    def doc(self) -> str | None:
        extent = self.declaration.doc
        return self.module.file.text(extent).strip() if extent else None
