"""What a lakefile, of either kind, says about sources and dependencies."""

import json
import re
from typing import Any, NamedTuple

from span_lsp.refusal import Refusal

LAKEFILE_NAMES = ("lakefile.lean", "lakefile.toml")  # in Lake's order of preference


class Target(NamedTuple):
    """A library or an executable."""

    name: str
    source: str  # its folder, relative to the lakefile's
    roots: tuple[str, ...]
    globs: tuple[str, ...]  # a module, `Module.+` for those below it, or `Module.*` for both

    def holds(self, module: str) -> bool:
        below = any(module.startswith(root + ".") for root in self.roots)
        return below or module in self.roots or self.builds(module)

    def builds(self, module: str) -> bool:
        """Whether Lake builds the module even if nothing imports it."""
        return any(
            (glob.endswith((".*", ".+")) and module.startswith(glob[:-1]))
            or module == glob.removesuffix(".*")
            for glob in self.globs or self.roots
        )


class Requirement(NamedTuple):
    name: str
    path: str | None  # of a path dependency
    subfolder: str | None = None  # where the package is in its git repository


class Lakefile(NamedTuple):
    libraries: tuple[Target, ...] = ()
    executables: tuple[Target, ...] = ()
    requirements: tuple[Requirement, ...] = ()
    packages_folder: str = ".lake/packages"
    build_folders: tuple[str, ...] = (
        ".lake/build/lib/lean",
        ".lake/build/lib",
    )  # newer Lake's first


def read_lakefile(path: str, text: str) -> Lakefile:
    settings = _toml_settings(path, text) if path.endswith(".toml") else _lean_settings(text)
    base = _text(settings, "srcDir", ".")

    def target(table: dict[str, Any]) -> Target:
        name = _text(table, "name", "")
        roots = _texts(table, "roots") or _texts(table, "root") or (name,)
        return Target(name, f"{base}/{_text(table, 'srcDir', '.')}", roots, _texts(table, "globs"))

    libraries = _texts(settings, "leanLibDir") or ("lib/lean", "lib")
    return Lakefile(
        tuple(map(target, _tables(settings, "lean_lib"))),
        tuple(map(target, _tables(settings, "lean_exe"))),
        tuple(map(_requirement, _tables(settings, "require"))),
        _text(settings, "packagesDir", Lakefile().packages_folder),
        tuple(f"{_text(settings, 'buildDir', '.lake/build')}/{each}" for each in libraries),
    )


def _requirement(table: dict[str, Any]) -> Requirement:
    source = table.get("source")
    path = _text(source, "dir", "") if isinstance(source, dict) else _text(table, "path", "")
    holders = (each for each in (table, source, table.get("git")) if isinstance(each, dict))
    subfolder = next((text for each in holders for text in _texts(each, "subDir")), None)
    return Requirement(_text(table, "name", ""), path or None, subfolder)


def subfolders_in_manifest(text: str) -> dict[str, str]:
    """By package. For one from Reservoir, only lake-manifest.json says where it is."""
    try:
        manifest = json.loads(text)
    except (ValueError, RecursionError):
        return {}  # Lake writes it again
    tables = _tables(manifest, "packages") if isinstance(manifest, dict) else []
    return {name: folder for name, _, folder in map(_requirement, tables) if folder}


def _tables(settings: dict[str, Any], key: str) -> list[dict[str, Any]]:
    value = settings.get(key)
    return [table for table in value if isinstance(table, dict)] if isinstance(value, list) else []


def _texts(table: dict[str, Any], key: str) -> tuple[str, ...]:
    value = table.get(key)
    items = value if isinstance(value, list) else [value]
    return tuple(re.sub("[«»]", "", item) for item in items if isinstance(item, str))


def _text(table: dict[str, Any], key: str, default: str) -> str:
    return next(iter(_texts(table, key)), default)


def _toml_settings(path: str, text: str) -> dict[str, Any]:
    import tomllib

    try:
        return tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        cause, _, place = str(error).partition(" (at ")
        line, column = [*map(int, re.findall(r"\d+", place)), text.count("\n") + 1, 1][:2]
        raise Refusal(f"not valid TOML: {cause}", path, line, column) from None


def _lean_settings(text: str) -> dict[str, Any]:
    from span_lsp.lean.lakefile_dsl import read_settings  # a lakefile.toml needs no lexer

    return read_settings(text)
