"""Whether a module's build is of its present text. Lake goes by content, not by time stamps."""

import json
from collections.abc import Callable
from struct import iter_unpack

_MASK = 2**64 - 1
_MULTIPLIER = 0xC6A4A7935BD1E995
_STRING_SEED = 11
_LAKE_SEED = 1723


def trace_of(ilean: str) -> str:
    """Lake's record of what the module was built from."""
    return ilean.removesuffix("ilean") + "trace"


def read_ilean(read: Callable[[str], bytes | None], ilean: str, source: bytes) -> bytes | None:
    """None if Lake built it from another text. Where Lake does not say, its reader checks it."""
    recorded = _source_hashes(read(trace_of(ilean)))
    return read(ilean) if not recorded or lake_hash(source) in recorded else None


def _source_hashes(trace: bytes | None) -> list[str]:
    try:
        inputs = json.loads(trace or b"{}").get("inputs", ())
        # An older Lake wrote hashes in decimal.
        return [
            value
            for caption, value in inputs
            if caption.endswith(".lean") and isinstance(value, str) and len(value) == 16
        ]
    except (ValueError, TypeError, AttributeError, RecursionError):
        return []


def lake_hash(text: bytes) -> str:
    """`Lake.Hash.ofText`: Lean's hash of a string, which is MurmurHash64A, mixed into a seed."""
    whole = len(text) & ~7
    state = _STRING_SEED ^ (len(text) * _MULTIPLIER & _MASK)
    for (block,) in iter_unpack("<Q", text[:whole]):
        block = block * _MULTIPLIER & _MASK
        state = (state ^ (block ^ block >> 47) * _MULTIPLIER) * _MULTIPLIER & _MASK
    if whole < len(text):
        state = (state ^ int.from_bytes(text[whole:], "little")) * _MULTIPLIER & _MASK
    state = (state ^ state >> 47) * _MULTIPLIER & _MASK
    state = (state ^ state >> 47) * _MULTIPLIER & _MASK
    return f"{(_LAKE_SEED ^ state ^ state >> 47 ^ _MULTIPLIER) * _MULTIPLIER & _MASK:016x}"
