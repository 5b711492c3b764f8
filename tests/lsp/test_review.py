"""One edit is one problem, and accepting it takes nothing else."""

import pytest

from lsp.editor import VS_CODE, Failed
from sample import CONTENT

LEAN = "Sq/Basic.lean"
ACCEPT = "Accept the change to Sq.square"
REVIEW = "Review the change to Sq.square"


@pytest.fixture
def editor(sample, connect):
    """A definition under every span has changed, and so has the theorem."""
    sample.run("accept")
    sample.replace(LEAN, "Nat := n * n", "Nat :=\n  n * n + 1")
    sample.replace(LEAN, "n ≤ square n :=", "0 ≤ square n :=")
    return connect(sample.root, options=VS_CODE)


def execute(editor, command, **argument):
    return editor.execute(f"span.server.{command}", {"root": editor.root.as_uri(), **argument})


def review(editor, **subject):
    return editor.request("span/review", {"root": editor.root.as_uri(), **subject})


def pending(sample):
    return [cause.title for cause in sample.analyse().causes]


def test_a_shared_edit_is_listed_once_and_one_span_is_marked_at_each_end(editor):
    assert editor.problems(LEAN) == ["lean-changed"] * 2
    assert editor.problems("main.tex") == editor.problems("span.yaml") == ["lean-changed"]
    (other,) = editor.diagnostics["main.tex"]
    assert editor.places([other["relatedInformation"][0]["location"]]) == [(LEAN, "le_square")]
    message = editor.diagnostics[LEAN][0]["message"]
    assert "it touches 3 spans" in message and "`span" not in message


def test_a_hover_shows_the_change_except_where_it_is_underlined(editor):
    assert "+ (n : Nat) : 0 ≤ square n" in editor.hover("main.tex", "thm:gro$0ws")
    assert "+ (n : Nat) : 0 ≤ square n" not in editor.hover(LEAN, "le_sq$0uare")


def test_the_quick_fix_is_anywhere_in_the_edited_text_and_takes_only_it(sample, editor):
    assert list(editor.fixes(LEAN, "n * n $0+ 1")) == [REVIEW, ACCEPT]
    editor.fix(LEAN, "n * n $0+ 1", ACCEPT)
    assert editor.problems(LEAN) == ["lean-changed"]
    assert pending(sample) == ["Sq.le_square"]
    assert execute(editor, "undo") == ACCEPT
    assert pending(sample) == ["Sq.square", "Sq.le_square"]


def test_a_span_that_is_only_touched_offers_the_review_to_a_client_that_has_one(editor, connect):
    assert list(editor.fixes("main.tex", r"\label{lem:m$0ono")) == [REVIEW]
    assert not connect(editor.root).fixes("main.tex", r"\label{lem:m$0ono")


def test_the_same_edit_to_several_statements_is_one_problem(sample, connect):
    sample.run("accept")
    editor = connect(sample.root)
    editor.type("main.tex", "{#1^2}", "{#1^3}")
    assert editor.problems("main.tex") == ["paper-changed"]
    editor.fix("main.tex", "If $0$m", "Accept the change to def:square and 1 more")
    assert editor.problems("main.tex") == [] and "m^3" in sample.read("span.lock")


def test_the_view_has_a_row_for_each_cause(editor):
    (project,) = editor.request("span/overview", {})
    changes, paper = project["sections"]
    assert project["problems"] == 2
    assert [(row["title"], row["summary"]) for row in changes["rows"]] == [
        ("Sq.square", "lean changed · touches 3 spans"),
        ("Sq.le_square", "lean changed"),
    ]
    assert [(row["attention"], row["causes"]) for row in paper["rows"]] == [
        (True, ["lean:Sq.square"]),
        (False, ["lean:Sq.square"]),
        (True, ["lean:Sq.square", "lean:Sq.le_square"]),
    ]


def test_the_review_of_a_cause_differs_only_in_it(editor):
    found = review(editor, cause="lean:Sq.square")
    assert found["accepted"].replace("n * n", "n * n + 1") == found["current"]
    assert "The square of n" in found["current"] and "touches 3 spans" in found["current"]
    execute(editor, "acceptChanges", shown=found["shown"])
    assert review(editor, cause="lean:Sq.square") is None


@pytest.mark.parametrize(
    "command, more", [("acceptChanges", {}), ("accept", {"labels": ["lem:mono"]})]
)
def test_a_text_that_was_not_shown_is_not_accepted(sample, editor, command, more):
    shown, lock = review(editor, cause="lean:Sq.square")["shown"], sample.read("span.lock")
    editor.type(LEAN, "+ 1", "+ 2")
    with pytest.raises(Failed, match=r"Sq\.square was edited"):
        execute(editor, command, shown=shown, **more)
    assert sample.read("span.lock") == lock


@pytest.mark.parametrize("is_open", [False, True])
def test_linking_accepts_no_pending_change(sample, editor, is_open):
    if is_open:
        editor.open("span.yaml")
    execute(editor, "link", label="thm:grows", names=["Sq.mul_self_le"])
    assert "Sq.mul_self_le" in sample.read("span.lock")
    assert pending(sample) == ["Sq.square", "Sq.le_square"]


def test_a_deleted_link_is_reviewed_like_any_change(sample, connect):
    sample.run("accept")
    sample.replace("span.yaml", "  - paper: thm:grows\n    lean: Sq.le_square\n", "")
    editor = connect(sample.root, options=VS_CODE)
    assert editor.problems("main.tex") == ["link-changed"]
    assert "Sq.le_square" in review(editor, cause="link:thm:grows")["accepted"]
    editor.fix("main.tex", "thm:gro$0ws", "Accept the change to the link of thm:grows")
    assert "Sq.le_square" not in sample.read("span.lock")


@pytest.mark.parametrize("kind, name", [("sample", "span.yaml"), ("blueprint", CONTENT)])
def test_unlink_and_undo(request, connect, kind, name):
    project = request.getfixturevalue(kind)
    project.run("accept")
    before = [project.read(name), project.read("span.lock")]
    editor = connect(project.root, options=VS_CODE)
    editor.fix(name, "Sq.le_sq$0uare", "Unlink Sq.le_square from thm:grows")
    assert "le_square" not in project.read(name) + project.read("span.lock")
    editor.close(name)
    with pytest.raises(Failed, match="the last step is “Unlink thm:grows”"):
        execute(editor, "undo", title="Link lem:mono")
    execute(editor, "undo", title="Unlink thm:grows")
    assert [project.read(name), project.read("span.lock")] == before
