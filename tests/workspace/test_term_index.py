"""An index that followed edits, or came from the cache, is the one that a fresh start makes."""

import random

import pytest

from span_lsp.lean.module import Module, Summary
from span_lsp.lean.outline.reader import read_lean
from span_lsp.workspace import term_index
from span_lsp.workspace.cache import Cache
from span_lsp.workspace.term_index import TermIndexStore, best


def module(path, names):
    source = "".join(f"def {name} := 0\n" for name in names).encode()
    file = read_lean(source)
    return Module(path, path, source, Summary.of(file), lambda: file)


def letters(module):
    return [dict.fromkeys(name, 1 / len(name)) for name in module.summary.names]


def content(index):
    return {
        term: [(index.locate(key), weight) for key, weight in index.weighted(term)]
        for term in index.postings
    }


def expected(modules):
    found = {}
    for each in modules:
        for place, weights in enumerate(letters(each)):
            for term, weight in weights.items():
                found.setdefault(term, []).append(((each, place), weight))
    return found


@pytest.mark.parametrize("numbers", [2**32, 40], ids=["wide gaps", "gaps that fill"])
@pytest.mark.parametrize("through_cache", [False, True])
def test_edits_give_what_a_fresh_start_gives(monkeypatch, through_cache, numbers):
    monkeypatch.setattr(term_index, "_NUMBERS", numbers)
    if through_cache:
        monkeypatch.setattr(term_index, "SHARED_BYTES", 0)
    chance, files = random.Random(1), {}
    store = TermIndexStore(Cache(through_cache), "root")
    for _ in range(60):
        for path in chance.sample("ABCDEFGHIJKLMNOPQRST", chance.randint(1, 3)):
            names = ["".join(chance.choices("uvwxyz", k=3)) for _ in range(chance.randint(0, 3))]
            files[path] = module(path, names)
            if chance.random() < 0.3:
                del files[path]
        modules = tuple(files[path] for path in sorted(files))
        if through_cache:
            store = TermIndexStore(Cache(True), "root")
        index = store.of(modules, letters)
        assert content(index) == expected(modules)
        assert all(list(index.ids(term)) == sorted(index.ids(term)) for term in index.postings)


def test_a_later_run_indexes_only_the_edited_file(monkeypatch):
    monkeypatch.setattr(term_index, "SHARED_BYTES", 0)
    monkeypatch.setattr(term_index, "can_fork", lambda: False)
    read = []

    def weigh(module):
        read.append(module.path)
        return letters(module)

    for last in ("x", "y"):
        modules = (module("A", ["u"]), module("B", ["v"]), module("C", [last]))
        TermIndexStore(Cache(True), "root").of(modules, weigh)
    assert read == ["A", "B", "C", "C"]


def test_of_equal_scores_the_lowest_id_is_best():
    assert best({5: 1.0, 3: 1.0, 9: 2.0, 4: 1.0}, 3) == [9, 3, 4]
