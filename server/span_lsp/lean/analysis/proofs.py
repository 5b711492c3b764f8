"""Whether a declaration reaches a `sorry` or an axiom, and by which path."""

from heapq import heappop, heappush
from typing import Literal, NamedTuple

from span_lsp.lean.analysis.contents import NOTATION
from span_lsp.lean.analysis.ilean import best_uses
from span_lsp.lean.analysis.library import Library
from span_lsp.lean.analysis.origins import stated_by
from span_lsp.lean.analysis.suspects import Suspects
from span_lsp.lean.module import Constant

State = Literal["proved", "defined", "sorry", "axiom", "unknown"]
_STATES: tuple[State, ...] = ("sorry", "axiom", "unknown")  # by rank: the first wins
_SORRY, _AXIOM, _GUESS = range(3)


class ProofState(NamedTuple):
    state: State
    path: tuple[Constant, ...] = ()  # from the declaration to the culprit
    cause: str | None = None  # "sorry", "admit", "axiom" or "native_decide"


class _Step(NamedTuple):
    rank: int
    distance: int
    following: Constant | None
    cause: str


class ProofSearch:
    """The shortest path from each declaration that passes through none of `stop`."""

    def __init__(self, library: Library, suspects: Suspects, stop: frozenset[Constant]) -> None:
        self._library = library
        self._suspects = suspects
        self._stop = stop
        self._steps: dict[Constant, _Step | None] = {}

    def state(self, constant: Constant) -> ProofState:
        if constant not in self._steps:
            self._solve(constant)
        step = self._steps[constant]
        if step is None:
            kind = stated_by(self._library, constant).declaration.kind
            return ProofState("proved" if kind in ("theorem", "alias") else "defined")
        path = [constant]
        current: _Step | None = step
        while current and (following := current.following):
            current = self._steps[following]
            if following.declaration.keyword != NOTATION or not (current and current.following):
                path.append(following)
        return ProofState(_STATES[step.rank], tuple(path), step.cause)

    def _solve(self, start: Constant) -> None:
        """Settle every suspect below `start`, nearest to a culprit first."""
        suspects = self._suspects.seen_from(self._library, start.module)
        if start not in suspects:
            self._steps[start] = self._own_step(start, ())
            return
        users: dict[Constant, list[tuple[Constant, int, bool]]] = {}
        queue: list[tuple[int, int, int, int, Constant, _Step]] = []
        numbers = {start: 0}
        pending = [start]

        def offer(user: Constant, order: int, step: _Step) -> None:
            heappush(queue, (step.rank, step.distance, numbers[user], order, user, step))

        while pending:
            user = pending.pop()
            found = best_uses(self._library, user)
            if own := self._own_step(user, found.holes):
                offer(user, -1, own)
                if own.rank == _SORRY:
                    continue
            certain = dict.fromkeys([*found.proof, *found.statement])
            for order, used in enumerate([*certain, *found.guesses]):
                if used not in suspects or used in self._stop:
                    continue
                if used not in self._steps:
                    users.setdefault(used, []).append((user, order, used in certain))
                    if used not in numbers:
                        numbers[used] = len(numbers)
                        pending.append(used)
                elif step := self._steps[used]:
                    offer(user, order, _through(used, step, used in certain))
        while queue:
            *_, used, step = heappop(queue)
            if used not in self._steps:
                self._steps[used] = step
                for user, order, is_certain in users.get(used, ()):
                    offer(user, order, _through(used, step, is_certain))
        for constant in numbers:
            self._steps.setdefault(constant, None)

    @staticmethod
    def _own_step(constant: Constant, holes: tuple[str, ...]) -> _Step | None:
        for cause in ("sorry", "admit"):
            if cause in holes:
                return _Step(_SORRY, 0, None, cause)
        if constant.declaration.kind == "axiom":
            return _Step(_AXIOM, 0, None, "axiom")
        return _Step(_AXIOM, 0, None, holes[0]) if holes else None


def _through(used: Constant, step: _Step, is_certain: bool) -> _Step:
    return _Step(step.rank if is_certain else _GUESS, step.distance + 1, used, step.cause)
