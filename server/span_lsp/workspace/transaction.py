"""Replace files in one step each, and put them all back if a later step fails."""

import os
import stat
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar

from span_lsp.refusal import Refusal

_READER_SECONDS = 2.0
# For each file that the open transaction has replaced, a copy of the old one; None if it is new.
_originals: ContextVar[dict[str, str | None] | None] = ContextVar("originals", default=None)


@contextmanager
def all_or_nothing() -> Iterator[None]:
    """A block inside another such block is part of the outer one."""
    if _originals.get() is not None:
        yield
        return
    originals: dict[str, str | None] = {}
    token = _originals.set(originals)
    try:
        yield
    except BaseException:
        _restore(originals)
        raise
    finally:
        _originals.reset(token)
    for copy in filter(None, originals.values()):
        _discard(copy)


def replace_file(target: str, data: bytes) -> None:
    os.makedirs(os.path.dirname(target), exist_ok=True)
    originals = _originals.get()
    draft, copy = _write_beside(target, data), None
    try:
        # Copied now, so that putting it back needs no room on the disk.
        if originals is not None and target not in originals and os.path.exists(target):
            with open(target, "rb") as old:
                copy = _write_beside(target, old.read())
        _rename(draft, target)
    except BaseException:
        for litter in filter(None, [draft, copy]):
            _discard(litter)
        raise
    if originals is not None:
        originals.setdefault(target, copy)


def _write_beside(target: str, data: bytes) -> str:
    """A hidden file with the target's permissions."""
    folder, name = os.path.split(target)
    draft = os.path.join(folder, f".{name}.{os.urandom(4).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            if os.path.exists(target):
                os.chmod(draft, stat.S_IMODE(os.stat(target).st_mode))
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
    except BaseException:
        _discard(draft)
        raise
    return draft


def _restore(originals: dict[str, str | None]) -> None:
    failures = []
    for target, copy in originals.items():
        try:
            if copy:
                _rename(copy, target)
            else:
                os.remove(target)
        except OSError as error:
            remedy = f"its earlier text is in {copy}" if copy else "it did not exist before"
            failures.append(f"{target} could not be put back ({error.strerror}); {remedy}")
    if failures:
        raise Refusal(f"a change failed half way, and {'; '.join(failures)}")


def _rename(source: str, target: str) -> None:
    """Windows refuses while the target is open, as it briefly is in an editor or virus scanner."""
    deadline = time.monotonic() + _READER_SECONDS
    while True:
        try:
            return os.replace(source, target)
        except PermissionError:
            if sys.platform != "win32" or time.monotonic() > deadline:
                raise
            time.sleep(0.02)


def _discard(path: str) -> None:
    with suppress(OSError):
        os.remove(path)
