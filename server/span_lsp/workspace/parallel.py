"""Work on every core. What another process sends back is plain data."""

import marshal
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from typing import BinaryIO, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")
# What is being done, how many files are done, and of how many.
Progress = Callable[[str, int, int], None]
# Other work, which this process does first if other processes can be busy then.
Meanwhile = Callable[[], object] | None

_BATCHES = 256  # each is numbered by one byte
_MAX_WORKERS = 8


def can_fork() -> bool:
    """Forking takes a millisecond, but is safe only on Linux and with one thread."""
    threading = sys.modules.get("threading")
    return sys.platform == "linux" and (threading is None or threading.active_count() == 1)


def map_in_parallel(
    work: Callable[[Item], Result],
    items: Sequence[Item],
    report: Callable[[int, int], None] | None = None,
    meanwhile: Meanwhile = None,
) -> list[Result]:
    batches = _batches(items)
    done: dict[int, list[Result]] = {}
    if report:
        report(0, len(items))
    if (workers := min(_cores(), len(batches))) > 1:
        run = _forked if can_fork() else _spawned
        for number, results in run(work, batches, workers, meanwhile):
            done[number] = results
            if report and number >= len(done) - 1:
                report(min(number * len(batches[0]) + 1, len(items) - 1), len(items))
    # What no other process did, as where a sandbox allows none.
    rest = (done.get(number) or map(work, batch) for number, batch in enumerate(batches))
    results = [result for batch in rest for result in batch]
    if report:
        report(len(items), len(items))
    return results


def share_out(
    tasks: Sequence[Callable[[], object]], harvest: Callable[[], Result], meanwhile: Meanwhile
) -> list[Result]:
    """Do tasks that only work ahead, and may be left undone. Gives each child's `harvest`."""
    batches = _batches(tasks)
    if not (children := min(_cores() - 1, len(batches)) if can_fork() else 0):
        return []

    def take_turns() -> None:
        for number in turns:
            for task in batches[number]:
                task()

    def in_child() -> Result:
        take_turns()
        return harvest()

    with _queue(len(batches)) as turns, _children(children, in_child) as harvests:
        if meanwhile:
            meanwhile()
        take_turns()
        return list(harvests)


def _cores() -> int:
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    return min(cores, _MAX_WORKERS)


def _batches(items: Sequence[Item]) -> list[Sequence[Item]]:
    size = max(1, -(-len(items) // _BATCHES))
    return [items[start : start + size] for start in range(0, len(items), size)]


@contextmanager
def _queue(count: int) -> Iterator[Iterator[int]]:
    """The numbers below `count` in a pipe, so that each goes to the one process that takes it."""
    queue, feed = os.pipe()
    os.write(feed, bytes(range(count)))
    os.close(feed)
    try:
        yield (taken[0] for taken in iter(lambda: os.read(queue, 1), b""))
    finally:
        os.close(queue)


@contextmanager
def _children(count: int, work: Callable[[], Result]) -> Iterator[Iterator[Result]]:
    """Starts them, and gives their results to wait for. One that fails gives none."""
    children: list[tuple[int, BinaryIO]] = []

    def results() -> Iterator[Result]:
        for _, stream in children:
            with suppress(EOFError, ValueError):
                yield marshal.loads(stream.read())

    try:
        with suppress(OSError):
            for _ in range(count):
                source, sink = os.pipe()
                if (child := os.fork()) == 0:
                    try:
                        os.close(source)
                        with open(sink, "wb") as answer:
                            answer.write(marshal.dumps(work()))  # type: ignore[arg-type]
                    finally:
                        os._exit(0)
                os.close(sink)
                children.append((child, open(source, "rb")))  # noqa: SIM115
        yield results()
    finally:
        for child, stream in children:
            stream.close()
            os.kill(child, 9)  # it has said all, or nobody listens any more
            with suppress(ChildProcessError):
                os.waitpid(child, 0)


def _forked(
    work: Callable[[Item], Result],
    batches: Sequence[Sequence[Item]],
    workers: int,
    meanwhile: Meanwhile,
) -> Iterator[tuple[int, list[Result]]]:
    with _queue(len(batches)) as turns:
        own = ((number, _map(work, batches[number])) for number in turns)
        with _children(workers - 1, lambda: list(own)) as shares:
            if meanwhile:
                meanwhile()
            yield from own
            for share in shares:
                yield from share


def _spawned(
    work: Callable[[Item], Result],
    batches: Sequence[Sequence[Item]],
    workers: int,
    _: Meanwhile,
) -> Iterator[tuple[int, list[Result]]]:
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
    from functools import partial
    from multiprocessing import get_context

    with (
        suppress(OSError, NotImplementedError, BrokenExecutor),
        ProcessPoolExecutor(workers, get_context("spawn")) as pool,
    ):
        yield from enumerate(pool.map(partial(_map, work), batches))


def _map(work: Callable[[Item], Result], batch: Sequence[Item]) -> list[Result]:
    return [work(item) for item in batch]
