import pytest

from lsp.editor import Failed
from sample import BODY, CONTENT, document

LEAN = "Sq/Basic.lean"


def rename(editor, name, cursor, new):
    editor.apply(editor.ask("rename", name, cursor, newName=new))
    editor.save()


@pytest.mark.parametrize(
    "name, cursor",
    [
        ("main.tex", r"\label{lem:m$0ono"),
        ("main.tex", r"\ref{lem$0:mono"),
        ("span.yaml", "m:mono$0"),
    ],
)
@pytest.mark.parametrize("new", ["lem:monotone", "1.10"])
def test_the_paper_the_ledger_and_the_lock_agree_afterwards(sample, connect, name, cursor, new):
    sample.replace("main.tex", "Every number", r"By \cref{def:square, lem:mono}, every number")
    sample.run("accept")
    editor = connect(sample.root)
    assert editor.covered(name, editor.ask("prepareRename", name, cursor)) == "lem:mono"
    rename(editor, name, cursor, new)
    assert sample.read("main.tex").count(new) == 3
    assert not sample.check()["diagnostics"]
    lock = sample.read("span.lock")
    sample.run("accept")
    assert sample.read("span.lock") == lock


def test_a_label_that_the_lock_holds_as_cited_is_renamed_there(sample, connect):
    sample.replace(
        "main.tex", "% more", r"\begin{definition}\label{def:n} A number.\end{definition}"
    )
    sample.replace("main.tex", "Every number", r"Every number (\ref{def:n})")
    sample.run("accept")
    editor = connect(sample.root)
    rename(editor, "main.tex", r"\label{def:$0n}", "def:number")
    assert "def:n}" not in (lock := sample.read("span.lock"))
    sample.run("accept")
    assert sample.read("span.lock") == lock
    sample.replace("main.tex", "A number.", "A prime.")
    assert sample.problems() == ["cited-changed thm:grows"]


def test_drift_is_not_accepted_on_the_way(sample, connect):
    sample.run("accept")
    editor = connect(sample.root, capabilities={})
    editor.type("main.tex", r"If $m \le n$", "If $m < n$")
    rename(editor, "main.tex", "{lem:m$0ono", "lem:new")
    assert sample.problems() == ["paper-changed lem:new"]


def test_tags_and_hints_follow(blueprint, connect):
    blueprint.replace(CONTENT, " Multiply.", r"\proves{lem:mono} Multiply.")
    blueprint.replace(CONTENT, " By Lemma", r"\uses{def:square,lem:mono} By Lemma")
    blueprint.replace(LEAN, "theorem mul_self_le", "-- span: id=lem:mono\ntheorem mul_self_le")
    rename(connect(blueprint.root), CONTENT, "{lem:m$0ono", "mono")
    assert "lem:mono" not in blueprint.read(CONTENT) + blueprint.read(LEAN)
    assert blueprint.problems() == []


def test_another_papers_label_of_that_name_stays(sample, connect):
    sample.write({"talk.tex": document(BODY)})
    sample.replace("span.yaml", "paper: ", "paper: main:")
    sample.run("accept")
    rename(connect(sample.root), "span.yaml", "main:lem:m$0ono", "lem:new")
    assert sample.read("talk.tex") == document(BODY)
    assert "paper: main:lem:new" in sample.read("span.yaml")
    assert {d["code"] for d in sample.check()["diagnostics"]} == {"paper-only"}


@pytest.mark.parametrize(
    "added, cursor, new, cause",
    [
        ("", "{lem:m$0ono", "thm:grows", "is taken"),
        ("", "{lem:m$0ono", "a}b", "cannot be empty, or hold"),
        (r"\def\lem#1{\ref{lem:#1}}\lem{mono}", "{lem:m$0ono", "lem:x", "main.tex:23.*not written"),
        (r"Let $c = 2$.\label{const:c}", "const:$0c", "c", "gives the object its kind"),
    ],
)
def test_refusals(editor, added, cursor, new, cause):
    editor.type("main.tex", "% more", added)
    with pytest.raises(Failed, match=cause):
        editor.ask("rename", "main.tex", cursor, newName=new)


def test_other_names_are_left_to_other_servers(editor):
    editor.type("main.tex", "% more", r"\section{More}\label{sec:more}")
    assert editor.ask("prepareRename", "main.tex", "sec:m$0ore") is None
    assert editor.ask("rename", LEAN, "le_sq$0uare", newName="x") is None
