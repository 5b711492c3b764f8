import threading

import pytest

from lsp.editor import PATIENCE, Editor
from span_lsp.ide import snapshot
from span_lsp.lsp.checking import Checker


@pytest.fixture
def connect():
    """Starts an editor on a folder."""
    editors = []

    def connect(root, **settings):
        editors.append(Editor(root, **settings))
        return editors[-1]

    yield connect
    for editor in editors:
        editor.quit()


@pytest.fixture
def editor(sample, connect):
    return connect(sample.root)


class Gate:
    """Holds checks back once it is shut, as if the project were huge."""

    def __init__(self):
        self.opened, self.reached = threading.Event(), threading.Event()
        self.opened.set()

    def shut(self):
        self.reached.clear()
        self.opened.clear()

    def wait_for_check(self):
        assert self.reached.wait(PATIENCE)


@pytest.fixture
def gate(monkeypatch):
    gate, check = Gate(), Checker.check

    def held(*arguments):
        gate.reached.set()
        gate.opened.wait(PATIENCE)
        return check(*arguments)

    monkeypatch.setattr(Checker, "check", held)
    monkeypatch.setattr(snapshot, "_SMALL_SIZE", 0)
    yield gate
    gate.opened.set()
