"""Build the source archive, and from it a wheel for each platform.

The wheels differ in one compiled module. So setuptools builds this machine's wheel, zig compiles
the module for each platform, and the wheel is packed again around it.
"""

import contextlib
import os
import re
import runpy
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path
from unittest.mock import patch

import abi3info
from platforms import PLATFORMS, PYTHONS, REPOSITORY, Platform
from setuptools import Extension


def main(output: Path) -> None:
    if sysconfig.get_python_version() != PYTHONS[0]:
        sys.exit(f"The wheels need the headers of Python {PYTHONS[0]}; set PYTHON to that one.")
    output.mkdir(parents=True, exist_ok=True)
    os.environ.setdefault("SOURCE_DATE_EPOCH", git("log", "-1", "--format=%ct").strip())
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        copy_sources(Path("source"))
        run("build", "--no-isolation", "--outdir", "native", "source")
        [archive], [wheel] = Path("native").glob("*.tar.gz"), Path("native").glob("*.whl")
        shutil.copy(archive, output)
        shutil.copytree(sysconfig.get_path("include"), "include")
        shutil.copy(Path(__file__).with_name("pyconfig.h"), "include")
        extension = extension_of(Path("source"))
        for platform in PLATFORMS:
            repack(wheel, compile_module(extension, platform), platform, output)


def copy_sources(folder: Path) -> None:
    """Only what git would commit, so that no earlier build gets into the release."""
    for name in git("ls-files", "-z", "--cached", "--others", "--exclude-standard").split("\0"):
        if (REPOSITORY / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(REPOSITORY / name, folder / name)


def extension_of(source: Path) -> Extension:
    """As setup.py describes it."""
    with contextlib.chdir(source), patch("setuptools.setup") as setup:
        runpy.run_path("setup.py")
    extension: Extension
    [extension] = setup.call_args.kwargs["ext_modules"]
    return extension


def compile_module(extension: Extension, platform: Platform) -> Path:
    module = Path(platform.tag, Path(platform.module).name)
    module.parent.mkdir()
    flags = ["-target", platform.target, "-shared", "-s", "-fvisibility=hidden"]
    flags += extension.extra_compile_args
    flags += [f"-D{name}={value}" for name, value in extension.define_macros]
    flags += ["-Iinclude", *(f"-Isource/{folder}" for folder in extension.include_dirs)]
    inputs = [f"source/{name}" for name in extension.sources]
    if platform.system == "macos":  # the interpreter supplies Python's symbols as it loads
        flags += ["-undefined", "dynamic_lookup", f"-Wl,-install_name,{module.name}"]
    if platform.system == "windows":
        inputs.append(import_library())
    run("ziglang", "cc", *flags, *inputs, "-o", str(module))
    return module


def import_library() -> str:
    """What the linker needs to know of python3.dll: the names of the stable ABI."""
    names = [symbol.name for symbol in abi3info.FUNCTIONS]
    names += [f"{symbol.name} DATA" for symbol in abi3info.DATAS]
    Path("python3.def").write_text("\n".join(["LIBRARY python3.dll", "EXPORTS", *names, ""]))
    run("ziglang", "dlltool", "-m", "i386:x86-64", "-d", "python3.def", "-l", "python3.lib")
    return "python3.lib"


def repack(wheel: Path, module: Path, platform: Platform, output: Path) -> None:
    run("wheel", "unpack", "--dest", f"{platform.tag}/unpacked", str(wheel))
    [tree] = Path(platform.tag, "unpacked").iterdir()
    (tree / PLATFORMS[0].module).unlink()
    shutil.copy(module, tree / platform.module)
    [about] = tree.glob("*.dist-info/WHEEL")
    about.write_text(re.sub(r"(?m)^(Tag: \w+-abi3-).*", rf"\g<1>{platform.tag}", about.read_text()))
    run("wheel", "pack", "--dest-dir", str(output), str(tree))


def git(*arguments: str) -> str:
    return subprocess.check_output(["git", "-C", REPOSITORY, *arguments], encoding="utf-8")


def run(module: str, *arguments: str) -> None:
    """Quiet unless it fails."""
    command = [sys.executable, "-m", module, *arguments]
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if done.returncode:
        sys.exit(f"{done.stdout}\nfailed: {' '.join(command)}")


if __name__ == "__main__":
    main(Path(sys.argv[1]).resolve())
