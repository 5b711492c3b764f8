"""The signals for or against a link, and what each is worth.

A weight is in natural logarithms of the odds. Most signals run from 0 to 1.
"""

from collections.abc import Sequence
from math import exp
from operator import mul

Evidence = dict[str, float]

WEIGHTS = {
    # The authors say which it is.
    "named in title": 30.0,
    "twin": 25.0,
    "in table": 22.0,
    "listed after": 20.0,
    "named in statement": 16.0,
    "named with label": 10.0,
    "named beside": 12.0,
    "named nearby": 3.0,
    # One side points at the other.
    "same name": 2.0,
    "same full name": 4.0,
    "cited number": 3.0,
    "numbered name": 3.0,
    "cited label": 2.5,
    "cited first": 2.0,
    "cited by a step": -2.0,
    # They read alike.
    "spelling": 4.0,
    "name": 1.0,
    "name in context": 2.0,
    "namespace": 1.0,
    "doc": 3.0,
    "title": 1.5,
    "coverage": 4.5,
    "conclusion": 3.5,
    "formulas": 10.0,
    "file": 1.5,
    "topic": 3.5,
    # What sort of declaration it is.
    "misfit": -1.0,
    "proof for definition": -2.5,
    "only states it": -3.0,
    "minor": -4.0,
    "other folder": -8.0,
    "put away": -3.0,
    "restated": -10.0,
    "misfit in ledger": -2.0,
    "variant": -0.7,
    "headline": 2.5,
    "showcase": 2.0,
    "listed": 1.0,
    "length": 0.3,
    # What the other objects are linked to, or likely to be.
    "same file": 1.0,
    "out of order": -0.8,
    "uses": 1.7,
    "used by": 2.8,
    "rival": -0.7,
    "taken": -4.0,
}
_NONE_OF_THEM = 8.0  # the evidence that makes a candidate as likely as that none is right


def weigh(evidence: Evidence) -> float:
    return sum(map(mul, map(WEIGHTS.__getitem__, evidence), evidence.values()), 0.0)


def chances(weights: Sequence[float]) -> list[float]:
    """Of each being the right one. What they leave of 1 is the chance that none is."""
    odds = [exp(weight - _NONE_OF_THEM) for weight in weights]
    total = 1 + sum(odds)
    return [each / total for each in odds]
