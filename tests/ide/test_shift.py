from hypothesis import given, settings
from hypothesis import strategies as st

from span_lsp.ide.shift import Shift
from span_lsp.source import Lines

texts = st.text("ab\n", max_size=12)


@settings(derandomize=True)
@given(texts, texts)
def test_the_edit_turns_one_text_into_the_other(before, after):
    shift = Shift(before, after)
    new = after[shift.start : shift.new_end]
    assert before[: shift.start] + new + before[shift.old_end :] == after


@settings(derandomize=True)
@given(texts, texts, st.integers(0, 12), st.integers(0, 12))
def test_a_range_that_no_edit_meets_keeps_its_text(before, after, start, end):
    start, end = sorted([min(start, len(before)), min(end, len(before))])
    shift = Shift(before, after)
    first, last = shift.forward(start, end)
    assert 0 <= first <= last <= len(after)
    if not shift.meets(start, end):
        assert after[first:last] == before[start:end]
        assert shift.back(first) == start


def test_typing_at_an_edge_stays_outside():
    assert Shift("(name)", "(xname)").forward(1, 5) == (2, 6)
    assert Shift("(name)", "(namex)").forward(1, 5) == (1, 5)
    assert Shift("(name)", "(naxme)").forward(1, 5) == (1, 6)


@settings(derandomize=True)
@given(st.lists(st.text("a\n", max_size=6), min_size=4, max_size=4))
def test_spliced_lines_are_those_of_the_new_text(parts):
    head, old, tail, new = parts
    spliced = Lines(head + old + tail).spliced(len(head), len(head + old), new)
    assert vars(spliced) == vars(Lines(head + new + tail))
