"""Reads many Lean files at once: from the cache where it has them, the rest on every core."""

import json
import marshal
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from span_lsp.lean.model import LeanFile
from span_lsp.lean.module import Summary
from span_lsp.workspace.cache import Cache
from span_lsp.workspace.disk import digest
from span_lsp.workspace.parallel import Meanwhile, Progress, can_fork, map_in_parallel

# Below this much text, even forking costs more than it saves.
SHARED_BYTES = 2**19
# From here, few files will be needed in full, so only their summaries are made at first.
LARGE_BYTES = 6 * 2**20
_JSON = json.JSONEncoder(separators=(",", ":"), check_circular=False)

# A summary, and the packed facts if the file was read in full: plain data, for a pipe or the cache.
# The facts are JSON if they are to be cached, and else in the quicker form that pipes carry.
_Plain = tuple[Sequence[Any], str | bytes | None]


class FileFacts(NamedTuple):
    source: bytes
    summary: Summary
    read: Callable[[], LeanFile]


def read_facts(
    texts: Sequence[bytes], cache: Cache, root: str, progress: Progress | None, meanwhile: Meanwhile
) -> list[FileFacts]:
    """`meanwhile` may be called while other processes read."""
    size = sum(map(len, texts))
    if size < SHARED_BYTES:
        return list(map(whole_facts, texts))
    slot = f"facts {root}"
    keys = [digest(text) if cache.enabled else str(number) for number, text in enumerate(texts)]
    known: dict[str, _Plain] = json.loads(cache.load(slot) or "{}")
    unread = {key: text for key, text in zip(keys, texts, strict=True) if key not in known}
    work = _summarized if size >= LARGE_BYTES else partial(_packed, as_json=cache.enabled)
    left = sum(map(len, unread.values()))
    if left >= LARGE_BYTES or (left >= SHARED_BYTES and can_fork()):
        report = partial(progress, "Reading Lean files") if progress else None
        read = map_in_parallel(
            work, list(unread.values()), report if left >= LARGE_BYTES else None, meanwhile
        )
    else:
        read = list(map(work, unread.values()))
    known.update(zip(unread, read, strict=True))
    if cache.enabled and unread:
        cache.store(slot, json.dumps({key: known[key] for key in keys}).encode())
    return [_lazy(text, *known[key]) for key, text in zip(keys, texts, strict=True)]


def cached_facts(source: bytes, cache: Cache, path: str) -> FileFacts:
    """Of one file outside the project."""
    if not cache.enabled:
        return whole_facts(source)
    slot, stamp = f"facts {path}", digest(source)
    if (stored := cache.load(slot, stamp)) is None:
        stored = json.dumps(_packed(source, as_json=True)).encode()
        cache.store(slot, stored, stamp)
    return _lazy(source, *json.loads(stored))


def whole_facts(source: bytes) -> FileFacts:
    file = _read_lean(source)
    return FileFacts(source, Summary.of(file), lambda: file)


def _lazy(source: bytes, summary: Sequence[Any], packed: str | bytes | None) -> FileFacts:
    names, imports, *flags = summary
    read = partial(_unpacked, packed, source) if packed else partial(_read_lean, source)
    return FileFacts(source, Summary(tuple(names), tuple(imports), *flags), read)


# The reader is imported late, so that a process that leaves the reading to others starts sooner.


def _read_lean(source: bytes) -> LeanFile:
    from span_lsp.lean.outline.reader import read_lean

    return read_lean(source)


def _packed(source: bytes, as_json: bool) -> _Plain:
    from span_lsp.lean.outline.packing import pack

    file = _read_lean(source)
    dump = _JSON.encode if as_json else marshal.dumps
    return tuple(Summary.of(file)), dump(pack(file))


def _unpacked(packed: str | bytes, source: bytes) -> LeanFile:
    from span_lsp.lean.outline.packing import unpack

    return unpack(json.loads(packed) if isinstance(packed, str) else marshal.loads(packed), source)


def _summarized(source: bytes) -> _Plain:
    from span_lsp.lean.outline.reader import summarize

    return tuple(summarize(source)), None
