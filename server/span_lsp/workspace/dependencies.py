"""Declarations in the packages that a project requires, and in Lean's own sources."""

import os
import re
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from typing import NamedTuple

from span_lsp.lean.module import Module
from span_lsp.workspace.disk import join
from span_lsp.workspace.files import Files
from span_lsp.workspace.lake import Package, read_package
from span_lsp.workspace.lean_facts import cached_facts
from span_lsp.workspace.name_index import IndexStore

_TOOLCHAIN_LIBRARIES = ("Init", "Std", "Lean")


class _Survey(NamedTuple):
    on_disk: tuple[Package, ...]
    absent: tuple[str, ...]


class Dependencies:
    """Nothing is read until a name is asked for."""

    def __init__(self, files: Files, own: Sequence[Package], indexes: IndexStore) -> None:
        self._files = files
        self._own = own
        self._indexes = indexes
        self._modules: dict[str, Module | None] = {}
        self._found: dict[str, Module | None] = {}

    @property
    def absent(self) -> tuple[str, ...]:
        """The names of the required packages that are not on disk."""
        return self._survey.absent

    @property
    def has_toolchain(self) -> bool:
        return self._toolchain is not None

    def declaring(self, name: str) -> Module | None:
        """The first module that declares the name."""
        if name not in self._found:
            self._found[name] = next(self._declaring(name), None)
        return self._found[name]

    def compiling(self, name: str) -> Module | None:
        """The module whose build has the name, which a macro may have made."""
        disk = self._files.disk
        for package in self._survey.on_disk:
            index = package.build and self._indexes.of(disk, package.build, ".ilean")
            if index and (ilean := index.file_of(name)):
                source = ilean.removeprefix(f"{package.build}/").removesuffix("ilean") + "lean"
                modules = (self._module(package, prefix + source) for prefix, _ in package.targets)
                return next(filter(None, modules), None)
        return None

    def is_toolchain(self, module: Module) -> bool:
        return self._toolchain is not None and module.path.startswith(self._toolchain.folder + "/")

    def _declaring(self, name: str) -> Iterator[Module]:
        for package, folder in self._libraries:
            path = self._indexes.of(self._files.disk, folder).file_of(name)
            if path and (module := self._module(package, path)):
                yield module
        for package, _ in self._libraries:
            for path in self._root_files(package):
                if (module := self._module(package, path)) and name in module.summary.names:
                    yield module

    def _module(self, package: Package, path: str) -> Module | None:
        if path not in self._modules:
            self._modules[path] = None
            if (source := self._files.edited({}).utf8(path)) is not None:
                facts = cached_facts(source, self._indexes.cache, self._files.disk.absolute(path))
                name, _ = package.module_of(path)
                ilean = package.ilean_of(name)
                built = partial(self._files.disk.read, ilean) if ilean else None
                self._modules[path] = Module(path, name, *facts, external=True, ilean=built)
        return self._modules[path]

    @cached_property
    def _libraries(self) -> list[tuple[Package, str]]:
        libraries = [
            (package, folder)
            for package in self._survey.on_disk
            for folder in _library_paths(package) or [package.folder]
        ]
        if toolchain := self._toolchain:
            libraries += [(toolchain, join(toolchain.folder, n)) for n in _TOOLCHAIN_LIBRARIES]
        return libraries

    def _root_files(self, package: Package) -> list[str]:
        return [f"{folder}.lean" for folder in _library_paths(package)]

    @cached_property
    def _survey(self) -> _Survey:
        """Lake puts the dependencies of dependencies beside them, in the project's folder."""
        on_disk, absent = [], []
        known = {package.folder for package in self._own}
        pending = [(package, package) for package in self._own]
        for top, package in pending:
            for name, path in package.lakefile.requirements:
                packages = join(top.folder, top.lakefile.packages_folder)
                places = [join(packages, name), join(top.folder, "lake-packages", name)]
                if path:
                    places = [self._files.disk.relative(join(package.folder, path))]
                folder = next(filter(self._is_populated, places), None)
                if folder is None:
                    absent.append(name)
                elif folder not in known:
                    known.add(folder)
                    on_disk.append(read_package(self._files, folder))
                    pending.append((top, on_disk[-1]))
        for top in self._own:
            packages = join(top.folder, top.lakefile.packages_folder)
            listing = self._files.disk.listing(packages)
            folders = [join(packages, name) for name in listing.folders] if listing else []
            on_disk += [read_package(self._files, path) for path in folders if path not in known]
        return _Survey(tuple(on_disk), tuple(sorted(set(absent))))

    def _is_populated(self, folder: str) -> bool:
        listing = self._files.disk.listing(folder)
        return listing is not None and any(n[0] != "." for n in (*listing.folders, *listing.files))

    @cached_property
    def _toolchain(self) -> Package | None:
        elan = os.environ.get("ELAN_HOME") or os.path.expanduser("~/.elan")
        for folder in [*(package.folder for package in self._own), "."]:
            if name := (self._files.text(join(folder, "lean-toolchain")) or "").strip():
                name = name if ":" in name else f"leanprover/lean4:{name}"
                installed = re.sub(r":(?=\d)", ":v", name).replace("/", "--").replace(":", "---")
                sources = join(elan, "toolchains", installed, "src/lean")
                if self._is_populated(sources):
                    return read_package(self._files, sources)
        return None


def _library_paths(package: Package) -> list[str]:
    """Each library's root modules, as paths without `.lean`. Tests declare nothing to link to."""
    return list(
        dict.fromkeys(
            join(package.folder, library.source, root.rstrip(".*+").replace(".", "/"))
            for library in package.lakefile.libraries
            if not re.search(r"(^t|T)ests?$", library.name)
            for root in (*library.roots, *library.globs)
        )
    )
