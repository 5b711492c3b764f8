"""Plain data comes back as it was, and nothing else is written or read."""

import os
import pickle

import pytest

from span_lsp.pickling import NotPlainError, dumps, loads
from span_lsp.source import Location


def test_plain_data_keeps_its_types():
    value = {"a": [(1, b"b", None), {2.5}], "at": Location("x", 1, 2)}
    assert repr(loads(dumps(value))) == repr(value)


@pytest.mark.parametrize("value", [os.getcwd, object(), ValueError()])
def test_anything_else_is_refused(value):
    with pytest.raises(NotPlainError):
        dumps(value)
    with pytest.raises(NotPlainError):
        loads(pickle.dumps(value))
