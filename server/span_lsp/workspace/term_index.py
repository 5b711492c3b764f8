"""An inverted index of the project's declarations, for suggestions and for finding renames.

After an edit only the edited files are indexed again. A large project's index is kept in the cache.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from itertools import groupby
from struct import Struct
from typing import NamedTuple, cast

from span_lsp.lean.module import Module
from span_lsp.pickling import dumps, loads
from span_lsp.workspace.cache import Cache
from span_lsp.workspace.disk import digest
from span_lsp.workspace.lean_facts import SHARED_BYTES
from span_lsp.workspace.parallel import Workers, can_fork

# The terms of each of a module's declarations, with their weights. They depend on its text alone.
Weigher = Callable[[Module], Iterable[Mapping[str, float]]]
# By term, the id and the weight of each declaration that holds it, in the order of the ids.
_Postings = dict[str, bytes]

_POSTING = Struct("Qd")
# An id is its file's number times this, plus its place in the file. Files are numbered in the order
# of their paths, with gaps for those to come, so ids sort alike however the index was reached.
_PLACES = _NUMBERS = 2**32
_GROUPS = 16  # of files, which are shared out among the workers
_STALE_SHARE = 0.02  # of the Lean; to index that much again is quicker than to save the index


class _File(NamedTuple):
    digest: str
    number: int
    terms: str  # one to a line


class TermIndex:
    """Immutable."""

    def __init__(self, modules: Sequence[Module], files: dict[str, _File], postings: _Postings):
        self.modules = modules
        self.files = files
        self.postings = postings
        self.size = sum(len(module.summary.names) for module in modules)
        self._numbered = {files[module.path].number: module for module in modules}

    def count(self, term: str) -> int:
        return len(self.postings.get(term, b"")) // _POSTING.size

    def ids(self, term: str) -> Sequence[int]:
        """Of the declarations that hold it. An earlier path, then place, has a lower id."""
        return _ids(self.postings.get(term, b""))

    def weighted(self, term: str) -> Iterable[tuple[int, float]]:
        return _POSTING.iter_unpack(self.postings[term])

    def locate(self, key: int) -> tuple[Module, int]:
        """The module, and the place among its declarations."""
        number, place = divmod(key, _PLACES)
        return self._numbered[number], place


def best(scores: Mapping[int, float], limit: int) -> list[int]:
    """The ids with the highest scores, and of equal ones the lowest."""
    return sorted(sorted(scores), key=scores.__getitem__, reverse=True)[:limit]


class TermIndexStore:
    """Keeps the latest index of each weigher."""

    def __init__(self, cache: Cache, root: str) -> None:
        self._cache = cache
        self._root = root
        self._latest: dict[Weigher, TermIndex] = {}

    def of(self, modules: Sequence[Module], weigh: Weigher) -> TermIndex:
        """`modules` are in the order of their paths."""
        if (latest := self._latest.get(weigh)) is None:
            latest = self._first(modules, weigh)
        elif latest.modules != modules:
            known = {module: latest.files[module.path].digest for module in latest.modules}
            digests = {module: known.get(module) or digest(module.source) for module in modules}
            latest = _updated(digests, latest.files, latest.postings, weigh)
        self._latest[weigh] = latest
        return latest

    def _first(self, modules: Sequence[Module], weigh: Weigher) -> TermIndex:
        cache = Cache(self._cache.enabled and _size(modules) >= SHARED_BYTES)
        slot = f"terms {weigh.__module__} {self._root}"
        data = cache.load(slot)
        files, postings = cast(
            tuple[dict[str, _File], _Postings], loads(data) if data else ({}, {})
        )
        index = _updated({each: digest(each.source) for each in modules}, files, postings, weigh)
        fresh = (each for each in modules if index.files[each.path] != files.get(each.path))
        if cache.enabled and _size(fresh) > _size(modules) * _STALE_SHARE:
            cache.store(slot, dumps((index.files, index.postings)))
        return index


def _updated(
    digests: Mapping[Module, str], old: Mapping[str, _File], postings: _Postings, weigh: Weigher
) -> TermIndex:
    now = {module.path: mark for module, mark in digests.items()}
    files = {path: file for path, file in old.items() if now.get(path) == file.digest}
    numbers = _numbers(list(now), old)
    if numbers is None or 2 * len(files) < len(old):  # to start again is then quicker
        return _updated(digests, {}, {}, weigh)
    fresh = [module for module in digests if module.path not in files]
    terms, added = _index(fresh, numbers, weigh)
    gone: dict[str, list[int]] = defaultdict(list)
    for path in old.keys() - files.keys():
        for term in old[path].terms.split("\n"):
            gone[term].append(old[path].number)
    for module, own in zip(fresh, terms, strict=True):
        files[module.path] = _File(now[module.path], numbers[module.path], own)
    if not old:
        postings = added
    elif gone or added:
        postings = dict(postings)
        for term in gone.keys() | added.keys():
            if held := _spliced(postings.pop(term, b""), gone.get(term, ()), added.get(term, b"")):
                postings[term] = held
    return TermIndex(tuple(digests), files, postings)


def _numbers(paths: Sequence[str], old: Mapping[str, _File]) -> dict[str, int] | None:
    """A file keeps its number, and new ones share the gap that they are in. None if one is full."""
    numbers = {path: old[path].number for path in paths if path in old}
    end = 0
    for is_old, run in groupby(paths, old.__contains__):
        start, end = end, end + len(list(run))
        if not is_old:
            low = numbers[paths[start - 1]] if start else 0
            high = numbers[paths[end]] if end < len(paths) else _NUMBERS
            if not (step := (high - low) // (end - start + 1)):
                return None
            numbers.update(zip(paths[start:end], range(low + step, high, step), strict=False))
    return numbers


def _index(
    modules: Sequence[Module], numbers: Mapping[str, int], weigh: Weigher
) -> tuple[list[str], _Postings]:
    """The terms of each module, and the postings of them all."""
    work = partial(_index_here, numbers, weigh)
    if _size(modules) < SHARED_BYTES or not can_fork():
        return work(modules)
    size = len(modules) // _GROUPS + 1
    groups = [modules[start : start + size] for start in range(0, len(modules), size)]
    with Workers(work, groups) as workers:
        results = workers.finish()
    parts: dict[str, list[bytes]] = defaultdict(list)
    for _, postings in results:
        for term, held in postings.items():
            parts[term].append(held)
    terms = [own for group, _ in results for own in group]
    return terms, {term: b"".join(each) for term, each in parts.items()}


def _index_here(
    numbers: Mapping[str, int], weigh: Weigher, modules: Sequence[Module]
) -> tuple[list[str], _Postings]:
    postings: dict[str, bytearray] = defaultdict(bytearray)
    terms, pack = [], _POSTING.pack
    for module in modules:
        own: set[str] = set()
        for key, weights in enumerate(weigh(module), numbers[module.path] * _PLACES):
            own.update(weights)
            for term, weight in weights.items():
                postings[term] += pack(key, weight)
        terms.append("\n".join(own))
    return terms, {term: bytes(held) for term, held in postings.items()}


def _spliced(held: bytes, gone: Sequence[int], added: bytes) -> bytes:
    """Postings without those of some files, and with those of others."""
    for number in gone:
        start, end = _range(held, number)
        if held[start:end] == added and len(gone) == 1:  # an edit leaves most terms as they were
            return held
        held = held[:start] + held[end:]
    while held and added:
        number = _ids(added)[0] // _PLACES
        start, end = _range(held, number)[0], _range(added, number)[1]
        held, added = held[:start] + added[:end] + held[start:], added[end:]
    return held or added


def _range(held: bytes, number: int) -> tuple[int, int]:
    """The bytes of one file's postings."""
    ids = _ids(held)
    start = bisect_left(ids, number * _PLACES)
    return start * _POSTING.size, bisect_left(ids, (number + 1) * _PLACES, start) * _POSTING.size


def _ids(held: bytes) -> Sequence[int]:
    return memoryview(held).cast("Q")[::2]


def _size(modules: Iterable[Module]) -> int:
    return sum(len(module.source) for module in modules)
