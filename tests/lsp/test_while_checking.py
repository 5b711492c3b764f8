import pytest

from lsp.editor import Failed

LEAN = "Sq/Basic.lean"


@pytest.fixture
def busy(editor, gate):
    """An editor whose server is in the middle of a check that does not end."""
    for name in (LEAN, "main.tex", "span.yaml"):
        editor.open(name)
    editor.settle()
    gate.shut()
    editor.type(LEAN, "namespace Sq", "-- 𝕜\n\nnamespace Sq")
    editor.type("main.tex", "\\begin{document}", "\\begin{document}\nAbstract.\n")
    gate.wait_for_check()
    return editor


def test_requests_are_answered_in_the_editors_present_text(busy):
    assert "Sq.le_square" in busy.hover("main.tex", "thm:gro$0ws")
    assert busy.definition("main.tex", "thm:gro$0ws") == [(LEAN, "le_square")]
    assert busy.definition(LEAN, "le_sq$0uare") == [("main.tex", "thm:grows")]
    busy.type("span.yaml", "Sq.le_square", "Sq.mul")
    assert busy.ask("completion", "span.yaml", "Sq.mul$0")["items"][0]["label"] == "Sq.mul_self_le"


def test_an_answer_that_an_edit_reaches_waits_for_the_check(busy, gate):
    busy.type(LEAN, "n ≤ square n :=", "0 ≤ square n :=")
    waiting = busy.start("textDocument/hover", busy.at("main.tex", "thm:gro$0ws"))
    assert busy.hover("main.tex", "Every$0") is None
    gate.opened.set()
    assert "0 ≤ square n" in busy.reply(waiting)["contents"]["value"]


def test_a_waiting_request_can_be_cancelled(busy, gate):
    waiting = busy.start("workspace/symbol", {"query": ""})
    busy.notify("$/cancelRequest", {"id": waiting})
    with pytest.raises(Failed) as failure:
        busy.reply(waiting)
    assert failure.value.code == -32800
    gate.opened.set()
    assert busy.request("workspace/symbol", {"query": "growth"})


def test_a_long_check_shows_progress(busy, gate):
    busy.received.clear()
    busy.until(lambda: busy.sent("$/progress"))
    gate.opened.set()
    busy.settle()
    assert [each["value"]["kind"] for each in busy.sent("$/progress")][:2] == ["begin", "end"]
