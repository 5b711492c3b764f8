"""Work on every core."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")
# What is being done, how many files are done, and of how many.
Progress = Callable[[str, int, int], None]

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
    meanwhile: Callable[[], object] | None = None,
) -> list[Result]:
    """`meanwhile` is other work, which this process does first if others can be busy then."""
    size = max(1, -(-len(items) // _BATCHES))
    batches = [items[start : start + size] for start in range(0, len(items), size)]
    cores = len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1
    done: dict[int, list[Result]] = {}
    if report:
        report(0, len(items))
    if (workers := min(cores, _MAX_WORKERS, len(batches))) > 1:
        run = _forked if can_fork() else _spawned
        for number, results in run(work, batches, workers, meanwhile):
            done[number] = results
            if report and number >= len(done) - 1:
                report(min(number * size + 1, len(items) - 1), len(items))
    # What no other process did, as where a sandbox allows none.
    rest = (done.get(number) or map(work, batch) for number, batch in enumerate(batches))
    results = [result for batch in rest for result in batch]
    if report:
        report(len(items), len(items))
    return results


def beside(task: Callable[[], Result], meanwhile: Callable[[], object]) -> Result:
    """Do a task in a forked process, while this one does something else."""
    answers = [found for _, [found] in _forked(lambda _: task(), [[None]], 2, meanwhile)]
    return answers[0] if answers else task()


def _forked(
    work: Callable[[Item], Result],
    batches: Sequence[Sequence[Item]],
    workers: int,
    meanwhile: Callable[[], object] | None,
) -> Iterator[tuple[int, list[Result]]]:
    """This process and its children each take the next batch's number from one pipe."""
    import pickle

    queue, feed = os.pipe()
    os.write(feed, bytes(range(len(batches))))
    os.close(feed)

    def take_turns() -> Iterator[tuple[int, list[Result]]]:
        while number := os.read(queue, 1):
            yield number[0], [work(item) for item in batches[number[0]]]

    children = []
    try:
        with suppress(OSError):
            for _ in range(workers - 1):
                source, sink = os.pipe()
                if (child := os.fork()) == 0:
                    try:
                        os.close(source)
                        pickled = [pickle.dumps(batch, protocol=-1) for batch in take_turns()]
                        with open(sink, "wb") as answers:
                            answers.writelines(pickled)
                    finally:
                        os._exit(0)
                os.close(sink)
                children.append((child, open(source, "rb")))  # noqa: SIM115
        if meanwhile:
            meanwhile()
        yield from take_turns()
        for _, stream in children:
            with suppress(EOFError, pickle.UnpicklingError):
                while True:
                    yield pickle.load(stream)
    finally:
        os.close(queue)
        for child, stream in children:
            stream.close()
            os.kill(child, 9)  # it has said all, or nobody listens any more
            with suppress(ChildProcessError):
                os.waitpid(child, 0)


def _spawned(
    work: Callable[[Item], Result],
    batches: Sequence[Sequence[Item]],
    workers: int,
    _: Callable[[], object] | None,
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
