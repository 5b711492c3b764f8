"""Writes that a kill, a full disk or a second writer cannot tear."""

import os
import stat
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from tempfile import gettempdir

from filelock import FileLock

from span_lsp.refusal import Refusal
from span_lsp.source import Edit
from span_lsp.workspace.decoding import decode, edit_saved
from span_lsp.workspace.disk import Disk, digest
from span_lsp.workspace.files import Files


@contextmanager
def exclusively(root: str) -> Iterator[None]:
    """Wait until no other span is changing this project. The system frees a dead one's lock."""
    folder = os.path.normcase(os.path.realpath(root))
    with ExitStack() as held:
        # Where no lock can be had, `save_edits` still notices that a file has changed.
        with suppress(OSError, NotImplementedError):
            path = os.path.join(gettempdir(), f"span-{digest(os.fsencode(folder))}.lock")
            held.enter_context(FileLock(path, mode=0o666))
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
