import json

import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from lea_sample import BOTH_PAPERS, LAYOUT, LEA, LINKS, SECOND_PAPER, entry, lea, spans
from span_lsp.ledger.conversion import lea_as_ledger


def converted(text, notes=None):
    return yaml.safe_load(lea_as_ledger(LEA, text, notes and json.dumps(notes)))


def test_links_and_notes_carry_over_and_what_a_build_listed_does_not():
    text = lea(
        entry("a", "A", note="Mine.", id="one"),
        entry("lem:b", missing_lean_ids=["B"]),
        entry("lem:c"),
        entry("lem:d"),
        entry("", "E"),
    )
    assert converted(text, {"one": "Filed.", "align:c": "Later."}) == {
        "version": 1,
        "entries": [
            {"paper": "a", "lean": "A", "note": "Mine.\nFiled."},
            {"paper": "lem:b", "lean": "B"},
            {"paper": "lem:c", "note": "Later."},
            {"lean": "E"},
        ],
    }


@given(st.text(min_size=1), st.text())
@settings(derandomize=True, max_examples=60, deadline=None)
def test_any_note_stays_text_and_any_unknown_field_stays_a_comment(note, unknown):
    text = lea(entry("a", "A", note=note, extra=unknown), other=unknown)
    assert converted(text) == {"version": 1, "entries": [{"paper": "a", "lean": "A", "note": note}]}
    *_, top, own, _ = lea_as_ledger(LEA, text, None).split("\n")
    assert json.loads(top.removeprefix("# ")) == {"other": unknown}
    assert json.loads(own.removeprefix('# "a": ')) == {"extra": unknown}


def test_a_note_for_no_entry_stays_a_comment():
    assert "Orphan." in lea_as_ledger(LEA, lea(*LINKS), '{"align:x": "Orphan."}')


def test_a_corpus_has_the_same_spans_afterwards(empty):
    corpus = "build/corpus.lea"
    links = lea(entry("extra:thm:grows", "Basic:Sq.le_square"), *LINKS[:2])
    empty.write({**LAYOUT, **SECOND_PAPER, corpus: links})
    empty.run("build", *BOTH_PAPERS)
    before = spans(empty)
    assert empty.run("init").status == 0
    assert spans(empty) == before
    labels = [each["paper"] for each in yaml.safe_load(empty.read("span.yaml"))["entries"]]
    assert labels == ["def:square", "lem:mono", "extra:thm:grows"]
