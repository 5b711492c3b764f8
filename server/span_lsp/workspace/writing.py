"""Writes that a kill, a full disk or a second writer cannot tear."""

import os
import stat
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from span_lsp.refusal import Refusal
from span_lsp.source import Edit
from span_lsp.workspace.decoding import decode, edit_saved
from span_lsp.workspace.disk import Disk
from span_lsp.workspace.files import Files


@contextmanager
def exclusively(root: str) -> Iterator[None]:
    """Wait until no other span is changing this project. The system frees a dead one's hold."""
    if sys.platform == "win32":
        import msvcrt
        import tempfile

        from span_lsp.workspace.disk import digest

        name = f"span-{digest(os.fsencode(os.path.normcase(root)))}.lock"
        handle = os.open(os.path.join(tempfile.gettempdir(), name), os.O_RDWR | os.O_CREAT)
        try:
            msvcrt.locking(handle, msvcrt.LK_LOCK, 1)
        except OSError:
            os.close(handle)
            raise Refusal("another span is still changing this project") from None
    else:
        import fcntl

        handle = os.open(root, os.O_RDONLY)
        # Some network file systems cannot lock a folder; `save_edits` still notices a rival.
        with suppress(OSError):
            fcntl.flock(handle, fcntl.LOCK_EX)
    try:
        yield
    finally:
        os.close(handle)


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
    for path, data in contents.items():
        write_file(files.disk, path, data)


def write_file(disk: Disk, path: str, data: bytes) -> None:
    """Replace a file in one step, through a link too, and keep its permissions."""
    target = os.path.realpath(disk.absolute(path))
    folder, name = os.path.split(target)
    draft = os.path.join(folder, f".{name}.{os.urandom(4).hex()}.tmp")
    try:
        os.makedirs(folder, exist_ok=True)
        mode = os.stat(target).st_mode if os.path.exists(target) else None
        if mode is not None and not (stat.S_ISREG(mode) and os.access(target, os.W_OK)):
            raise Refusal("cannot be written: it is read-only, or not a plain file", path)
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if mode is not None:
            os.chmod(draft, stat.S_IMODE(mode))
        os.replace(draft, target)
    except OSError as error:
        raise Refusal(f"cannot be written: {error.strerror}", path) from None
    finally:
        with suppress(OSError):
            os.remove(draft)
