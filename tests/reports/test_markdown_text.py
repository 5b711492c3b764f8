import pytest

from span_lsp.reports.markdown import block, code, link, plain


@pytest.mark.parametrize(
    "text, escaped",
    [
        ("mul_self_le", "mul_self_le"),
        ("_a_ *b* `c`", r"\_a\_ \*b\* \`c\`"),
        ("![x](y) <img> &lt;", r"!\[x\](y) \<img\> \&lt;"),
        ("one\n\n# two", r"one \# two"),
        ("https://example.org", r"https\://example.org"),
    ],
)
def test_plain_text(text, escaped):
    assert plain(text) == escaped


def test_no_text_closes_its_own_code():
    assert code("a`b") == "`` a`b ``"
    assert block("a\n```\nb", "text") == "````text\na\n```\nb\n````"
    assert link("a](b)", "file:///c") == r"[a\](b)](file:///c)"
