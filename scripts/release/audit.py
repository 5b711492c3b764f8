"""Check that each wheel of a release is what its name promises, without running it."""

import json
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from zipfile import ZipFile

import pefile
from elftools.elf.elffile import ELFFile
from macholib import mach_o
from macholib.MachO import MachO
from packaging.tags import mac_platforms
from platforms import PLATFORMS, PYTHONS, REPOSITORY, Platform

ENTRY_POINT = "PyInit__grammar"
WHEEL_TAG = f"cp{PYTHONS[0].replace('.', '')}-abi3"


def main(folder: Path) -> int:
    with ThreadPoolExecutor() as pool:
        found = list(pool.map(lambda platform: list(audit(folder, platform)), PLATFORMS))
    for platform, faults in zip(PLATFORMS, found, strict=True):
        for line in faults or ["the tag, files, symbols and dependencies are in order"]:
            print(f"{platform.tag}: {line}")
    return int(any(found))


def audit(folder: Path, platform: Platform) -> Iterator[str]:
    wheels = list(folder.glob(f"*-{WHEEL_TAG}-{platform.tag}.whl"))
    if len(wheels) != 1:
        yield f"{len(wheels)} wheels have this tag"
        return
    [wheel] = wheels
    with ZipFile(wheel) as archive, tempfile.TemporaryDirectory() as scratch:
        yield from contents(archive, platform)
        check = {"linux": linux, "macos": macos, "windows": windows}[platform.system]
        yield from check(wheel, archive.extract(platform.module, scratch), platform)
    if (abi := run("abi3audit", "--strict", "--verbose", str(wheel))).returncode:
        yield f"it uses more than the stable ABI\n{abi.stderr}"
    yield from dependencies(wheel, platform)
    yield from carried(folder, wheel)


def contents(archive: ZipFile, platform: Platform) -> Iterator[str]:
    names = set(archive.namelist())
    [about] = [name for name in names if name.endswith(".dist-info/WHEEL")]
    tags = [line for line in archive.read(about).decode().splitlines() if line.startswith("Tag:")]
    if tags != [f"Tag: {WHEEL_TAG}-{platform.tag}"]:
        yield f"its WHEEL file says {tags}"
    listing = ["git", "ls-files", "--cached", "--others", "--exclude-standard", "span_lsp"]
    tracked = subprocess.check_output(listing, cwd=REPOSITORY / "server", text=True).splitlines()
    wanted = {platform.module, *tracked}
    held = {name for name in names if ".dist-info/" not in name}
    yield from (f"{name} is missing" for name in sorted(wanted - held))
    yield from (f"{name} does not belong in it" for name in sorted(held - wanted))


def linux(wheel: Path, module: str, platform: Platform) -> Iterator[str]:
    with open(module, "rb") as file:
        binary = ELFFile(file)
        if binary["e_machine"] != f"EM_{platform.processor.upper()}":
            yield f"its module is for {binary['e_machine']}"
        if not binary.get_section_by_name(".dynsym").get_symbol_by_name(ENTRY_POINT):
            yield f"its module lacks {ENTRY_POINT}"
    shown = run("auditwheel", "show", "--json", str(wheel))
    earned = json.loads(shown.stdout or "{}").get("overall_tag", shown.stderr)
    if earned not in compatible_tags(platform):
        yield f"auditwheel gives it the tag {earned}"


def macos(_: Path, module: str, platform: Platform) -> Iterator[str]:
    [binary] = MachO(module, allow_unknown_load_commands=True).headers
    commands = {load.cmd: command for load, command, _ in binary.commands}
    processor = mach_o.CPU_TYPE_NAMES[binary.header.cputype].lower()
    if not platform.tag.endswith(processor):
        yield f"its module is for {processor}"
    oldest = commands[mach_o.LC_BUILD_VERSION].minos
    if f"macosx_{oldest >> 16}_{oldest >> 8 & 255}_{processor}" != platform.tag:
        yield f"its module needs macOS {oldest >> 16}.{oldest >> 8 & 255}"
    if processor == "arm64" and mach_o.LC_CODE_SIGNATURE not in commands:
        yield "its module is not signed, so macOS would not load it"
    for _index, _kind, library in binary.walkRelocatables():
        if library != "/usr/lib/libSystem.B.dylib":
            yield f"its module needs {library}"
    symbols, data = commands[mach_o.LC_SYMTAB], Path(module).read_bytes()
    if f"_{ENTRY_POINT}".encode() not in data[symbols.stroff :][: symbols.strsize].split(b"\0"):
        yield f"its module lacks {ENTRY_POINT}"


def windows(_: Path, module: str, __: Platform) -> Iterator[str]:
    with pefile.PE(module) as binary:
        if binary.FILE_HEADER.Machine != pefile.MACHINE_TYPE["IMAGE_FILE_MACHINE_AMD64"]:
            yield f"its module is for {pefile.MACHINE_TYPE[binary.FILE_HEADER.Machine]}"
        if ENTRY_POINT.encode() not in [s.name for s in binary.DIRECTORY_ENTRY_EXPORT.symbols]:
            yield f"its module lacks {ENTRY_POINT}"
        for entry in binary.DIRECTORY_ENTRY_IMPORT:
            library = entry.dll.decode().lower()
            # The C runtime is part of Windows 10.
            if not library.startswith(("python3.dll", "kernel32.dll", "api-ms-win-crt-")):
                yield f"its module needs {library}"


def dependencies(wheel: Path, platform: Platform) -> Iterator[str]:
    """One with no wheel of its own would need a compiler after all."""
    tags = [f"--platform={tag}" for tag in compatible_tags(platform)]
    for python in PYTHONS:
        with tempfile.TemporaryDirectory() as scratch:
            options = [f"--python-version={python}", "--only-binary=:all:", f"--dest={scratch}"]
            if (done := run("pip", "download", *options, *tags, str(wheel))).returncode:
                yield f"it does not install from wheels alone on Python {python}\n{done.stderr}"


def carried(folder: Path, wheel: Path) -> Iterator[str]:
    [extension] = folder.glob("*.vsix")
    with ZipFile(extension) as archive:
        name = f"extension/dist/server/{wheel.name}"
        if name not in archive.namelist() or archive.read(name) != wheel.read_bytes():
            yield f"{extension.name} does not carry it"


def compatible_tags(platform: Platform) -> list[str]:
    """Those that the oldest system of the platform accepts."""
    if platform.system == "windows":
        return [platform.tag]
    _, major, minor, processor = platform.tag.split("_", 3)
    if platform.system == "macos":
        return list(mac_platforms((int(major), int(minor)), processor))
    older = [f"manylinux_{major}_{n}_{processor}" for n in range(int(minor), 4, -1)]
    return [*older, f"manylinux2014_{processor}"]


def run(module: str, *arguments: str) -> "subprocess.CompletedProcess[str]":
    command = [sys.executable, "-m", module, *arguments]
    return subprocess.run(command, capture_output=True, text=True)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
