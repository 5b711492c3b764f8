"""Write a file that span generates, such as a report, but never over one of the project's own."""

import os
from contextlib import suppress
from typing import TYPE_CHECKING

from span_lsp.ledger.lock import LOCK_NAME
from span_lsp.ledger.model import LEDGER_NAME
from span_lsp.refusal import Refusal
from span_lsp.workspace.boundary import own_folders
from span_lsp.workspace.disk import is_within

if TYPE_CHECKING:
    from span_lsp.workspace.workspace import Sources

# The first words of a LaTeX table. A paper may include one, and it may still be written again.
GENERATED_LATEX = "% Written by `span report`."
_SOURCE_SUFFIXES = (".lean", ".tex", ".ltx", ".sty", ".cls", ".bib")


def write_output(sources: "Sources", path: str, text: str) -> None:
    from span_lsp.workspace.writing import write_file  # its file lock is slow to import

    if role := _role(sources, path):
        raise Refusal(f"is {role}, so span will not write over it; name another file", path)
    write_file(sources.files.disk, path, text.encode(errors="backslashreplace"))


def _role(sources: "Sources", path: str) -> str | None:
    disk = sources.files.disk
    target = disk.real(path)
    ledgers = [LEDGER_NAME, sources.ledger.path] if sources.has_ledger else [LEDGER_NAME]
    if any(_is_same(target, disk.real(ledger)) for ledger in ledgers):
        return "the ledger"
    if _is_same(target, disk.real(LOCK_NAME)):
        return "the lock"
    if not os.path.isfile(target) or _may_be_replaced(target):
        return None
    # A chapter that is commented out for now is a source too, although nothing reads it.
    is_own = any(is_within(target, folder) for folder in own_folders(sources))
    if is_own and target.lower().endswith(_SOURCE_SUFFIXES):
        return "a source file"
    read = (each for (question, each), data in disk.seen.items() if question == "read" and data)
    is_lea = target.lower().endswith(".lea")  # span reads other .lea files only to pass them over
    if not is_lea and any(_is_same(target, disk.absolute(each)) for each in read):
        return "a source file"
    return None


def _is_same(one: str, other: str) -> bool:
    """Also through a hard link, and where the file system ignores case."""
    with suppress(OSError):
        return os.path.samefile(one, other)
    return not (os.path.exists(one) or os.path.exists(other)) and one.lower() == other.lower()


def _may_be_replaced(path: str) -> bool:
    """Whether it is empty, or an earlier table."""
    with open(path, encoding="utf-8-sig", errors="replace") as file:
        return file.read(len(GENERATED_LATEX)) in ("", GENERATED_LATEX)
