"""Summarize many Lean files on every core."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")
# What is being done, how many files are done, and of how many.
Progress = Callable[[str, int, int], None]

_BATCH = 32
_MAX_WORKERS = 8


def map_in_parallel(
    work: Callable[[Item], Result], items: Sequence[Item], title: str, progress: Progress | None
) -> list[Result]:
    results = []
    for result in _results(work, items):
        results.append(result)
        if progress and (len(results) % _BATCH == 1 or len(results) == len(items)):
            progress(title, len(results), len(items))
    return results


def _results(work: Callable[[Item], Result], items: Sequence[Item]) -> Iterator[Result]:
    done = 0
    if (workers := min(os.cpu_count() or 1, _MAX_WORKERS, len(items))) > 1:
        import multiprocessing
        import threading
        from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

        # Forking is much quicker, but only safe on Linux and with one thread.
        can_fork = sys.platform == "linux" and threading.active_count() == 1
        context = multiprocessing.get_context("fork" if can_fork else "spawn")
        batch = max(1, min(_BATCH, len(items) // (4 * workers)))
        try:
            with ProcessPoolExecutor(workers, context) as pool:
                for result in pool.map(work, items, chunksize=batch):
                    yield result
                    done += 1
        except (OSError, NotImplementedError, BrokenExecutor):
            pass  # A sandbox may allow no processes; the rest is done here.
    yield from map(work, items[done:])
