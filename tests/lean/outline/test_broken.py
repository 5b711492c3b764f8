"""Half-typed and arbitrary text."""

import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from span_lsp.lean.module import Summary
from span_lsp.lean.outline.reader import read_lean, summarize

FRAGMENTS = json.loads(
    (Path(__file__).parents[3] / "grammars/lean/test/fragments.json").read_bytes()
)
REST = '\n\n/-- The "next" one. -/\n@[simp] theorem next : f "a" = " b " := rfl\ndef last := (0)\n'


@pytest.mark.parametrize(
    "broken",
    [
        "theorem",
        "theorem t",
        "theorem : p := h",
        "theorem t : (n + ⟨n, [",
        "theorem t : p := f x)",
        "theorem t : let x",
        "theorem t : p\n  | 0",
        'def s := "open',
        'def s := s!"{open',
        'def s := r#"open',
        "def s := 0 /- open",
        "/-- open",
        "@[simp",
        '@[blueprint "a" (statement := /-- open',
        'macro "m" : term => `(f',
        "structure S where\n  (a : ",
        "inductive I\n  | a (n",
        "def f := (let rec go := [",
        "variable {a",
        "namespace",
        "end",
        "def s := 0\n) ]",
    ],
)
def test_a_broken_command_is_an_error_and_hides_nothing(broken: str) -> None:
    file = read_lean(f"def first := 0\n{broken}{REST}".encode())
    first, *_, following, last = file.declarations
    assert (first.name, following.name, last.name) == ("first", "next", "last")
    assert file.text(following.extent) == REST.strip().rpartition("\n")[0]
    assert file.errors
    assert all(first.extent[1] <= start <= end < following.extent[0] for start, end in file.errors)


def test_typing_a_declaration_never_hides_the_next() -> None:
    typed = '/-- Doc. -/\n@[simp] theorem t (h : |x| < f "s") : ∀ n, p ⟨n, [n]⟩\n  | 0 => by simp'
    for length in range(len(typed)):
        names = summarize(f"{typed[:length]}{REST}".encode()).names
        assert names[-2:] == ("next", "last"), typed[:length]


def test_deep_nesting() -> None:
    deep = "(" * 70_000 + ")" * 70_000
    text = f"@[simps {deep}] instance : C {deep} := " + "let rec f := " * 5_000 + REST
    assert summarize(text.encode()).names[-2:] == ("next", "last")


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.sampled_from(FRAGMENTS), min_size=10, max_size=60).map("".join))
def test_any_text_gives_sound_facts(text: str) -> None:
    source = text.encode()
    file = read_lean(source)
    assert summarize(source) == Summary.of(file)
    extents = [*file.errors, *file.prose, *(hint.extent for hint in file.hints)]
    for each in file.declarations:
        assert each.extent[0] <= each.signature[0] <= each.signature[1] <= each.body[0]
        assert each.body[1] <= each.extent[1]
        extents += [each.extent, each.name_extent, each.signature, each.body]
    for start, end in extents:
        assert 0 <= start <= end <= len(source)
        assert "\ufffd" not in file.text((start, end))
