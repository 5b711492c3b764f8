import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from span_lsp.checks.registry import CODES
from span_lsp.ledger.editing import add_entry, extend_entry, respell
from span_lsp.ledger.reader import read_ledger
from span_lsp.ledger.scalars import quote
from span_lsp.source import apply_edits

LAYOUTS = [
    "entries:\n  - paper: a\n    lean: A  # kept\n",
    "entries:\n- lean: 'A'  # kept\n  paper: a",
    "entries:\n    -   paper: a\n        lean:\n        - A  # kept\n\n# end\nversion: 1\n",
    "entries:  # - kept\n  # - paper: old\n  - # first-\n    paper: a\n    lean: [A,]\n",
    "entries:\n  - paper: a\n    lean: >-  # kept\n      A\n    note: |\n      # One.\n",
    "entries: [{paper: a, lean: A}]  # kept\n",
    '{"entries": [\n  {"paper": "a", "lean": ["A"]}  # kept\n]}\n',
    "---\n  entries:\n  - paper: a  # kept\n    lean: A\n...\n",
]
WITHOUT_ENTRIES = [
    "# kept",
    "version: 1  # kept\n",
    "entries:  # kept\nversion: 1\n",
    "entries: []  # kept\n",
    "entries: [  # kept\n]\n",
    "{version: 1}  # kept\n",
    "{entries: []}  # kept\n",
]


def legs(text):
    entries = read_ledger("span.yaml", text, CODES).entries
    return [([w.text for w in e.labels], [w.text for w in e.names]) for e in entries]


@pytest.mark.parametrize("text", LAYOUTS + WITHOUT_ENTRIES)
def test_an_entry_is_added_in_any_layout(text):
    edited = apply_edits(text, add_entry("span.yaml", text, {"paper": "b", "lean": ["B", "C"]}))
    assert legs(edited) == [*legs(text), (["b"], ["B", "C"])]
    assert "kept" in edited


@pytest.mark.parametrize("text", LAYOUTS)
def test_an_entry_is_extended_in_any_layout(text):
    edited = apply_edits(text, extend_entry("span.yaml", text, 0, "lean", ["B"]))
    assert legs(edited) == [(["a"], ["A", "B"])]
    assert "kept" in edited


@pytest.mark.parametrize(
    "entry", ["paper: a", "paper: a\n  lean:", "paper: a\n  lean: []", "{paper: a}"]
)
def test_a_half_span_gets_its_leg(entry):
    text = f"entries:\n- {entry}\n"
    assert legs(apply_edits(text, extend_entry("span.yaml", text, 0, "lean", ["A"]))) == [
        (["a"], ["A"])
    ]


def test_comments_stay_with_their_entries():
    text = "entries:\n  - paper: a\n    # about a\n  # about c\n  - paper: c\n"
    edited = apply_edits(text, add_entry("span.yaml", text, {"paper": "b"}, after=0))
    assert edited == text.replace("  # about c", "  - paper: b\n  # about c")


@settings(derandomize=True, max_examples=200)
@given(
    st.text(st.characters(codec="utf-8")) | st.sampled_from(["no", "1.10", "a:", "*a", "~", "1e3"])
)
def test_any_text_stays_text(text):
    assert yaml.safe_load(f"a: {quote(text)}\nb: [{quote(text)}]") == {"a": text, "b": [text]}


@pytest.mark.parametrize("written", ["old", "'old'", '"old"'])
def test_a_new_name_is_quoted_as_its_place_needs(written):
    text = f"entries:\n- lean: [{written}]\n"
    place = read_ledger("span.yaml", text, CODES).entries[0].names[0].location
    new = '«a, "b"».c\''
    assert legs(apply_edits(text, [respell(text, place, new)])) == [([], [new])]
