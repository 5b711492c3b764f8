"""The names that a mistyped one may have meant."""

from collections.abc import Iterable, Sequence

_MOST = 3
_MAX_COMPARED = 200


def near_spellings(wanted: str, names: Iterable[str]) -> list[str]:
    """The same name in another namespace first; then those that differ by a few letters."""
    from difflib import get_close_matches

    last = _last(wanted)
    head, tail = last[:3], last[-3:]
    by_last: dict[str, list[str]] = {}
    for name in names:
        if (head in name or tail in name) and name != wanted:
            by_last.setdefault(_last(name), []).append(name)

    def shared(other: str) -> tuple[int, str]:
        ends = shared_start(last, other) + shared_start(last[::-1], other[::-1])
        return -ends, other

    nearest = sorted(by_last, key=shared)[:_MAX_COMPARED]
    close = get_close_matches(last, nearest, _MOST, cutoff=0.7)
    return [
        name
        for each in close
        for name in sorted(by_last[each], key=lambda n: (-shared_start(n, wanted), n))
    ][:_MOST]


def shared_start(one: Sequence[str], other: Sequence[str]) -> int:
    """How many letters or words the two begin with alike."""
    differing = (n for n, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differing, min(len(one), len(other)))


def _last(name: str) -> str:
    return name.rpartition(".")[2]
