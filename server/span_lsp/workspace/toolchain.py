"""Finds the sources of the project's Lean as elan would, without running anything."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

from span_lsp.workspace.disk import Disk, join
from span_lsp.workspace.files import Files

_OFFICIAL = "leanprover/lean4"
_CHANNELS = {
    "stable": r"v\d+\.\d+\.\d+",
    "beta": r"v\d+\.\d+\.\d+-rc\d+",
    "nightly": r"nightly-[\d-]+(rev\d+)?",
}


def toolchain_sources(files: Files, folders: Sequence[str], is_fetched: bool) -> str | None:
    """`src/lean` of the toolchain that elan picks in one of the folders, or of the Lean on PATH.

    `is_fetched`: the required packages are on disk, so some Lean on this machine has been used.
    """
    sources = (join(prefix, "src/lean") for prefix in _prefixes(files, folders, is_fetched))
    return next((each for each in sources if files.disk.listing(f"{each}/Init")), None)


def _prefixes(files: Files, folders: Sequence[str], is_fetched: bool) -> Iterator[str]:
    disk = files.disk
    elan = os.environ.get("ELAN_HOME") or os.path.expanduser("~/.elan")
    toolchains = join(elan, "toolchains")
    if name := os.environ.get("ELAN_TOOLCHAIN"):
        yield from _places(disk, toolchains, name, ".")
        return
    settings = _settings(disk, join(elan, "settings.toml"))
    chosen = [each for folder in folders if (each := _chosen_in(files, folder, settings))]
    for name, base in chosen:
        yield from _places(disk, toolchains, name, base)
    if (prefix := _on_path(disk)) and (is_fetched or not chosen or _is(disk, prefix, chosen[0][0])):
        yield prefix


def _on_path(disk: Disk) -> str | None:
    """elan's own `lean` has no sources beside it, and hides any later one."""
    folders = filter(os.path.isabs, os.environ.get("PATH", "").split(os.pathsep))
    programs = (join(folder, name) for folder in folders for name in ("lean", "lean.exe"))
    program = next((each for each in programs if disk.modified(each) is not None), None)
    return join(disk.real(program), "../..") if program else None


def _is(disk: Disk, prefix: str, name: str) -> bool:
    """Whether the Lean installed there may be the release of that name."""
    header = disk.read(f"{prefix}/include/lean/version.h") or b""
    version = re.search(rb'LEAN_VERSION_STRING "([\d.]+)', header)
    return not version or version[1].decode() in name


def _settings(disk: Disk, path: str) -> dict[str, Any]:
    if data := disk.read(path):
        import tomllib

        with suppress(ValueError, RecursionError):  # elan reports that itself
            return tomllib.loads(data.decode("utf-8-sig"))
    return {}


def _chosen_in(files: Files, folder: str, settings: dict[str, Any]) -> tuple[str, str] | None:
    """A toolchain's name, and the folder that it starts from if it is a path."""
    disk, overrides = files.disk, settings.get("overrides")
    # On Windows elan writes paths in their long form.
    table = overrides.items() if isinstance(overrides, dict) else ()
    overridden = {join(path.removeprefix("\\\\?\\")): name for path, name in table}
    while True:
        name = overridden.get(join(disk.real(folder))) if overridden else None
        name = name or files.text(join(folder, "lean-toolchain"))
        if isinstance(name, str) and name.strip():
            return name.strip().splitlines()[0].strip(), folder
        if disk.absolute(parent := join(folder, "..")) == disk.absolute(folder):
            name = settings.get("default_toolchain")
            return (name, ".") if isinstance(name, str) else None
        folder = parent


def _places(disk: Disk, toolchains: str, name: str, base: str) -> Iterator[str]:
    """Where the toolchain of that name may be."""
    if os.path.isabs(name) or name.startswith("."):
        yield disk.absolute(join(base, name))
        return
    origin, _, release = name.rpartition(":")
    yield join(toolchains, release)  # `elan toolchain link`
    origin = origin or _OFFICIAL
    if release.startswith("nightly") and not origin.endswith("-nightly"):
        origin += "-nightly"
    start = origin.replace("/", "--") + "---"
    if release in _CHANNELS and (installed := disk.listing(toolchains)):
        fitting = [
            n for n in installed.folders if re.fullmatch(re.escape(start) + _CHANNELS[release], n)
        ]
        if fitting:
            newest = max(fitting, key=lambda n: [*map(int, re.findall(r"\d+", n))])
            yield join(toolchains, newest)
    yield join(toolchains, start + "v" * release[:1].isdigit() + release)
