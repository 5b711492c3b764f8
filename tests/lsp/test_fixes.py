import pytest

from lsp.editor import Failed
from sample import CONTENT

LEAN = "Sq/Basic.lean"
NEW = r"\begin{lemma}\label{lem:mul-self-le} If $m \le n$ then $m m \le n n$. \end{lemma}"
AT_NEW = "lem:mul$0-self-le"
LINK = "Link to Sq.mul_self_le"


@pytest.fixture
def editor(sample, connect):
    sample.replace("main.tex", "% more", NEW)
    sample.run("accept")
    return connect(sample.root)


def is_linked_and_accepted(sample):
    report = sample.check()
    return report["summary"]["coherent"] == 4 and not report["diagnostics"]


def test_linking_writes_a_closed_ledger_and_accepts(sample, editor):
    assert next(iter(editor.fixes("main.tex", AT_NEW))) == LINK
    editor.fix("main.tex", AT_NEW, LINK)
    assert is_linked_and_accepted(sample)
    assert "lem:mono  # used twice" in sample.read("span.yaml")
    assert editor.diagnostics["main.tex"] == []


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_linking_edits_an_open_ledger_in_its_own_line_ends(sample, editor, newline):
    sample.write({"span.yaml": sample.read("span.yaml").replace("\n", newline)})
    editor.type("span.yaml", "preprint", "draft")
    editor.fix("main.tex", AT_NEW, LINK)
    assert "mul_self_le" not in sample.read("span.yaml")
    editor.save()
    assert is_linked_and_accepted(sample)
    assert sample.read("span.yaml").count(newline) == 11


def test_linking_starts_a_ledger(sample, connect):
    sample.delete("span.yaml")
    connect(sample.root).fix("main.tex", "def:sq$0uare", "Link to Sq.square")
    assert sample.check()["summary"]["coherent"] == 1


def test_linking_from_a_declaration(sample, editor):
    assert not editor.fixes(LEAN, "theorem le_sq$0uare")
    editor.fix(LEAN, "theorem mul$0_self", "Link to Lemma 4 (lem:mul-self-le)")
    assert is_linked_and_accepted(sample)


@pytest.mark.parametrize("is_open", [False, True])
def test_not_formalized(sample, editor, is_open):
    if is_open:
        editor.open("span.yaml")
    editor.fix("main.tex", AT_NEW, "Record lem:mul-self-le as not formalized")
    editor.save()
    assert "- paper: lem:mul-self-le\n    note: " in sample.read("span.yaml")
    assert not sample.check()["diagnostics"]
    assert not any("not formalized" in title for title in editor.fixes("main.tex", AT_NEW))


def test_nothing_is_offered_elsewhere_or_for_other_kinds(editor):
    assert not editor.fixes("main.tex", "Every$0 number")
    assert not editor.fixes("main.tex", "thm:gro$0ws")
    assert not editor.fixes("main.tex", AT_NEW, only=["source.organizeImports"])


def test_a_rename_is_followed_in_the_ledger_and_the_lock(sample, editor):
    editor.type(LEAN, "le_square", "self_le")
    assert editor.fixes("main.tex", "thm:gro$0ws")["Change to Sq.self_le"]["isPreferred"]
    editor.fix("span.yaml", "Sq.le_sq$0uare", "Change to Sq.self_le")
    editor.save()
    assert sample.problems() == []
    assert "name: Sq.self_le" in sample.read("span.lock")


def test_a_name_that_is_like_no_other_gets_the_likeliest(sample, editor):
    editor.type("span.yaml", "entries:", "entries:\n  - {paper: lem:mul-self-le, lean: zzz}")
    editor.fix("span.yaml", "zz$0z", "Change to Sq.mul_self_le")
    assert editor.problems("span.yaml") == []


def test_accepting_a_change(sample, editor):
    editor.type(LEAN, "n ≤ square n :=", "0 ≤ square n :=")
    assert editor.problems("main.tex") == ["lean-changed"]
    editor.fix(LEAN, "le_sq$0uare", "Accept Theorem 3 (thm:grows)")
    assert editor.problems("main.tex") == []
    assert "0 ≤ square n" in sample.read("span.lock")


def test_leanok_in_both_directions(blueprint, connect):
    editor = connect(blueprint.root)
    editor.type(LEAN, "Nat.le_mul_self n", "sorry")
    editor.fix(CONTENT, r"\lean$0ok By", r"Remove \leanok")
    assert r"\begin{proof} By" in editor.text(CONTENT)
    editor.close(LEAN)
    editor.fix(CONTENT, r"{proof}$0 By", r"Add \leanok to the proof")
    assert editor.text(CONTENT) == blueprint.read(CONTENT)


def test_a_blueprint_gets_a_tag_and_no_ledger(blueprint, connect):
    editor = connect(blueprint.root)
    editor.type(CONTENT, "% more", NEW)
    editor.fix(CONTENT, AT_NEW, LINK)
    assert r"\lean{Sq.mul_self_le}" in editor.text(CONTENT)
    assert "name: Sq.mul_self_le" in blueprint.read("span.lock")
    assert not (blueprint.root / "span.yaml").exists()


def test_a_tag_that_a_macro_builds_is_not_rewritten(blueprint, connect):
    blueprint.replace(CONTENT, r"\lean{Sq.le_square}", r"\def\sql#1{\lean{Sq.#1}}\sql{le_sqare}")
    blueprint.write({"lakefile.toml": 'name = "sq"\n'})
    editor = connect(blueprint.root)
    assert "missing-declaration" in editor.problems(CONTENT)
    assert not editor.fixes(CONTENT, "le_sq$0are")


def test_the_link_command_goes_on_with_tags_beside_a_ledger_of_notes(blueprint, connect):
    blueprint.replace(CONTENT, "% more", NEW + r"\begin{lemma}\label{cited} Known. \end{lemma}")
    editor, root = connect(blueprint.root), blueprint.root.as_uri()
    editor.execute("span.server.link", {"root": root, "label": "cited", "names": []})
    linking = {"root": root, "label": "lem:mul-self-le", "names": ["Sq.mul_self_le"]}
    editor.execute("span.server.link", linking)
    assert r"\lean{Sq.mul_self_le}" in blueprint.read(CONTENT)
    assert "cited" in blueprint.read("span.yaml")
    assert "mul_self_le" not in blueprint.read("span.yaml")


def test_the_link_command_keeps_unsaved_changes(sample, editor):
    editor.type("span.yaml", "preprint", "draft")
    linking = {
        "root": sample.root.as_uri(),
        "label": "lem:mul-self-le",
        "names": ["Sq.mul_self_le"],
    }
    editor.execute("span.server.link", linking)
    editor.save()
    assert is_linked_and_accepted(sample)
    assert "draft" in sample.read("span.yaml")


@pytest.mark.parametrize(
    "command, argument, cause",
    [
        ("accept", {"labels": []}, "name the labels"),
        ("accept", {"labels": ["lem:none"]}, "no paper has the label"),
        ("accept", {"labels": ["lem:mono"], "root": "file:///elsewhere"}, "not the folder"),
        ("link", {"label": "lem:mono", "names": ["Sq.none"]}, "there is no declaration"),
    ],
)
def test_a_refused_command_says_why_and_writes_nothing(sample, editor, command, argument, cause):
    before = sample.read("span.yaml"), sample.read("span.lock")
    with pytest.raises(Failed, match=cause):
        editor.execute(f"span.server.{command}", {"root": sample.root.as_uri(), **argument})
    assert (sample.read("span.yaml"), sample.read("span.lock")) == before
