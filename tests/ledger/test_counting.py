import pytest

from span_lsp.ledger.counting import has_too_many_values
from span_lsp.ledger.nodes import YamlDocument


@pytest.mark.parametrize(
    "text",
    [
        "entries:\n" + "  - paper: thm:a\n    lean: a\n" * 50,
        "entries:\n" + "- {paper: a, lean: [b, c]}\n" * 50,
        "entries: [\n" + "a,\n" * 50 + "]",
        "lean:\n" + "- a\n" * 50,
    ],
    ids=["blocks", "braces", "brackets", "dashes"],
)
def test_only_a_text_past_the_limit_has_too_many_values(text):
    size = YamlDocument("span.yaml", text).root.size
    assert not has_too_many_values(text, size)
    assert has_too_many_values(text, size // 2)


def test_the_commas_of_a_note_are_no_values():
    assert not has_too_many_values("note: |\n" + "  a, b: c\n" * 100, 10)
