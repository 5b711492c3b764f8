"""Writes that a kill, a full disk or a second writer cannot tear."""

import os
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from tempfile import gettempdir

from filelock import FileLock

from span_lsp.refusal import Refusal
from span_lsp.source import Edit
from span_lsp.workspace.boundary import leaves_project
from span_lsp.workspace.decoding import decode, edit_saved
from span_lsp.workspace.disk import Disk, digest
from span_lsp.workspace.files import Files
from span_lsp.workspace.transaction import all_or_nothing, replace_file


@contextmanager
def exclusively(root: str) -> Iterator[None]:
    """Wait until no other span is changing this project. The system frees a dead one's lock.

    If the block fails, every file that it wrote is put back.
    """
    folder = os.path.normcase(os.path.realpath(root))
    with ExitStack() as held:
        # Where no lock can be had, `save_edits` still notices that a file has changed.
        with suppress(OSError, NotImplementedError):
            path = os.path.join(gettempdir(), f"span-{digest(os.fsencode(folder))}.lock")
            held.enter_context(FileLock(path, mode=0o666))
        with all_or_nothing():
            yield


def save_edits(files: Files, edits: Sequence[Edit]) -> None:
    """Edit files on disk, which must still hold the text that the edits were made for."""
    contents = {}
    for path in dict.fromkeys(edit.location.path for edit in edits):
        saved = files.spelling(path)
        data = files.disk.read_again(saved) or b""
        if decode(data) != (files.text(saved) or ""):
            cause = "has unsaved changes, or changed while span was reading it; nothing was written"
            raise Refusal(cause, path)
        contents[saved] = edit_saved(path, data, [e for e in edits if e.location.path == path])
    with all_or_nothing():
        for path, data in contents.items():
            write_file(files.disk, path, data)


def write_file(disk: Disk, path: str, data: bytes) -> None:
    """Replace a file in one step, and keep its permissions. A link is followed, but not outside."""
    if leaves_project(disk.root, disk.absolute(path)):
        cause = "leads out of the project, through a link or into .git, so span will not write it"
        raise Refusal(cause, path)
    target = os.path.realpath(disk.absolute(path))
    if os.path.exists(target) and not (os.path.isfile(target) and os.access(target, os.W_OK)):
        raise Refusal("cannot be written: it is read-only, or not a plain file", path)
    try:
        replace_file(target, data)
    except OSError as error:
        raise Refusal(f"cannot be written: {error.strerror}", path) from None
