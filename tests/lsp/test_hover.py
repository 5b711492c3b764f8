import json
import re
from urllib.parse import unquote

import pytest

from lsp.editor import VS_CODE
from sample import CONTENT

LEAN = "Sq/Basic.lean"


@pytest.mark.parametrize(
    "name, cursor",
    [
        ("main.tex", r"\label{lem:m$0ono}"),
        ("main.tex", r"\ref{$0lem:mono}"),
        ("main.tex", r"\begin{lem$0ma}"),
        ("span.yaml", "paper: lem:mono$0"),
        ("span.yaml", "Sq.square_m$0ono"),
        ("span.yaml", "le$0an: Sq.square_mono"),
    ],
)
def test_the_paper_and_the_ledger_show_the_lean(editor, name, cursor):
    shown = editor.hover(name, cursor)
    assert "theorem Sq.square_mono {m n : Nat} (h : m ≤ n) : square m ≤ square n" in shown
    assert "**span** · no sorry found · not accepted yet" in shown


def test_a_declaration_shows_the_paper_with_its_macros_expanded(editor):
    shown = editor.hover(LEAN, "def squ$0are")
    assert "**Definition 1 (Square)** `def:square`" in shown
    assert "n²" in shown
    assert "def Sq.square" not in shown


def test_links_open_each_end(editor):
    shown = editor.hover("main.tex", "thm:gro$0ws")
    assert f"[Theorem 3]({editor.uri('main.tex')}#L18,31)" in shown
    assert f"[Sq.le_square]({editor.uri(LEAN)}#L10,9)" in shown
    assert f"[span.yaml]({editor.uri('span.yaml')}#L8," in shown


@pytest.mark.parametrize(
    "name, cursor",
    [
        ("main.tex", "Every num$0ber"),
        (LEAN, "theorem mul_self$0_le"),
        (LEAN, ": squ$0are m"),
        ("span.yaml", "vers$0ion"),
        ("lakefile.toml", "na$0me"),
    ],
)
def test_silence_elsewhere(editor, name, cursor):
    assert editor.hover(name, cursor) is None
    assert editor.ask("definition", name, cursor) is None
    assert editor.ask("completion", name, cursor) is None


def test_the_proof_state_has_its_path(editor):
    editor.type(LEAN, "Nat.mul_le_mul h h", "sorry")
    for name, cursor in [("main.tex", "{lem:mo$0no}"), (LEAN, "square_m$0ono")]:
        assert "Rests on `sorry`: `Sq.square_mono → Sq.mul_self_le`" in editor.hover(name, cursor)


def test_drift_shows_its_difference(sample, connect):
    sample.run("accept")
    editor = connect(sample.root)
    editor.type(LEAN, "n ≤ square n :=", "0 ≤ square n :=")
    shown = editor.hover("main.tex", "thm:gro$0ws")
    assert "changed since it was accepted" in shown
    assert "```diff\n- (n : Nat) : n ≤ square n\n+ (n : Nat) : 0 ≤ square n\n```" in shown


def test_notes_and_titles_stay_text(editor):
    editor.type("span.yaml", "lean: Sq.le_square", "lean: Sq.le_square\n    note: <b>[x](y)</b>")
    editor.type("main.tex", "[Growth]", "[*big*]")
    shown = editor.hover(LEAN, "le_sq$0uare")
    assert r"Note: \<b\>\[x\](y)\</b\>" in shown
    assert r"(\*big\*)" in shown


def test_half_spans(editor):
    editor.type("span.yaml", "    lean: Sq.le_square", "  - lean: Sq.le_square")
    editor.type("main.tex", "% more", r"\begin{lemma}\label{lem:new} New. \end{lemma}")
    assert "**span** · not formalized" in editor.hover("main.tex", "thm:gro$0ws")
    assert "**span** · not linked" in editor.hover("main.tex", "lem:ne$0w")
    assert "not in the paper" in editor.hover(LEAN, "le_sq$0uare")


def test_a_missing_end_is_named(editor):
    editor.type(LEAN, "le_square", "gone")
    assert "there is no declaration Sq.le_square" in editor.hover("main.tex", "thm:gro$0ws")


def test_a_tag_shows_its_own_name_where_the_ledger_overrules_it(blueprint, connect):
    blueprint.write({"span.yaml": "entries:\n  - {paper: thm:grows, lean: Sq.mul_self_le}\n"})
    shown = connect(blueprint.root).hover(CONTENT, "Sq.le_sq$0uare")
    assert shown.startswith("```lean4\ntheorem Sq.le_square")


def test_a_half_typed_ledger_keeps_its_last_good_entries(editor):
    editor.settle()
    editor.type("span.yaml", "lean: Sq.square\n", "lean: [Sq.square\n\n\n")
    assert "Sq.le_square" in editor.hover("main.tex", "thm:gro$0ws")
    answer = editor.ask("hover", "span.yaml", "Sq.le_sq$0uare")
    assert editor.covered("span.yaml", answer["range"]) == "Sq.le_square"


def test_vs_code_is_not_told_a_problem_where_it_shows_the_diagnostic(sample, connect):
    sample.run("accept")
    sample.replace("main.tex", "If $m", "Suppose $m")
    editor = connect(sample.root, options={"clientCommands": True})
    assert "no longer" not in editor.hover("main.tex", r"\label{lem:$0mono}")
    assert "no longer" in editor.hover("main.tex", r"\ref{lem:$0mono}")


def test_two_declarations_are_set_apart(sample, editor):
    editor.type("span.yaml", "Sq.square_mono", "[Sq.square_mono, Sq.mul_self_le]")
    assert "```\n\n---\n\n```lean4" in editor.hover("main.tex", r"\label{lem:$0mono}")


@pytest.mark.parametrize(
    "formats, kind",
    [
        (["plaintext"], "plaintext"),
        (["plaintext", "markdown"], "plaintext"),
        (["markdown"], "markdown"),
    ],
)
def test_the_first_format_of_the_client_is_used(sample, connect, formats, kind):
    editor = connect(
        sample.root, capabilities={"textDocument": {"hover": {"contentFormat": formats}}}
    )
    shown = editor.ask("hover", "span.yaml", "Sq.square_m$0ono")["contents"]
    assert shown["kind"] == kind
    assert "If m ≤ n then m² ≤ n²." in shown["value"]
    assert bool(re.search(r"[*`]|\]\(", shown["value"])) == (kind == "markdown")


def typesetting(color):
    return {"typeset": {"color": color, "fontSize": 14}}


def test_formulas_are_images_in_the_colour_that_the_client_gives(sample, connect):
    editor = connect(sample.root, options=typesetting("#112233"))
    shown = editor.hover(LEAN, "def squ$0are")
    assert "<div>The square of <img " in shown and "fill='%23112233'" in shown
    for color, expected in [("#445566", "fill='%23445566'"), ("'><script>", "n² = n")]:
        settings = {"settings": {"span": typesetting(color)}}
        editor.notify("workspace/didChangeConfiguration", settings)
        assert expected in editor.hover(LEAN, "def squ$0are")


@pytest.mark.parametrize("statement", [r"$x_{\text{漢}}$ is", r"$\alpha\beta\gamma\xi$ is " * 200])
def test_what_cannot_be_drawn_or_is_too_long_for_a_hover_stays_text(sample, connect, statement):
    sample.replace("main.tex", "Every number is", statement)
    shown = connect(sample.root, options=typesetting("#000000")).hover(LEAN, "le_sq$0uare")
    assert "```text" in shown and "<img" not in shown


def test_a_hover_links_to_its_entry_in_the_report(sample, connect):
    shown = connect(sample.root, options=VS_CODE).hover(LEAN, "le_sq$0uare")
    argument = re.search(r"\[Show in the report\]\(command:span.showReport\?([^()]*)\)", shown)[1]
    (asked,) = json.loads(unquote(argument))
    assert asked["root"] == sample.root.as_uri()
    assert f'id="{asked["entry"]}"' in sample.run("report", "--format", "html").out
