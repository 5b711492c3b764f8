"""One edit is one problem, and accepting it clears that and nothing else."""

import subprocess

import pytest

from programs import require_program
from sample import CONTENT

BASIC = "Sq/Basic.lean"


@pytest.fixture
def deep(sample):
    """All three spans rest on `scale`, and through it on `unit`."""
    sample.replace(
        BASIC, "def square", "def unit := 1\ndef scale (n : Nat) := unit * n\ndef square"
    )
    sample.replace(BASIC, ": Nat := n * n", ": Nat := scale n * n")
    sample.run("accept")
    return sample


def causes(sample):
    return [cause.keys for cause in sample.analyse().causes]


def test_one_edit_is_one_problem_and_json_keeps_each_span(deep):
    deep.replace(BASIC, "unit := 1", "unit := 0")
    out = deep.run("check").out
    assert out.count("error[") == 1 and "- := 1\n   + := 0\n" in out
    assert deep.run("check", "--format", "github").out.count("::error") == 1
    assert [d["cause"] for d in deep.found("meaning-changed")] == ["Sq.unit"] * 3


EDITS = {
    "Sq.unit": (BASIC, "unit := 1", "unit := 0"),
    "Sq.scale": (BASIC, "unit * n", "n * unit + twice n\ndef twice (n : Nat) := n + n"),
    "Sq.square": (BASIC, "scale n * n", "scale n * scale n"),
    "Sq.le_square": (BASIC, "n ≤ square n", "n < square n"),
    "thm:grows": ("main.tex", "Every number", "Each number"),
}


@pytest.mark.parametrize("first", range(len(EDITS)))
def test_each_cause_is_accepted_alone_in_any_order(deep, first):
    for edit in EDITS.values():
        deep.replace(*edit)
    left = [*EDITS][first:] + [*EDITS][:first]
    while left:
        assert {cause.title for cause in deep.analyse().causes} == set(left)
        assert deep.run("accept", "--change", left.pop(0)).status == 0
    assert deep.check()["diagnostics"] == []
    piecemeal = deep.read("span.lock")
    deep.run("accept")
    assert deep.read("span.lock") == piecemeal


def test_accepting_one_span_leaves_the_others_their_earlier_text(deep):
    deep.replace(BASIC, "unit := 1", "unit := 0")
    deep.run("accept", "lem:mono")
    assert deep.problems() == ["meaning-changed Sq.le_square", "meaning-changed Sq.square"]
    deep.replace(BASIC, "unit := 0", "unit := 1")
    assert deep.problems() == ["meaning-changed Sq.square_mono"]


def test_the_same_edit_to_many_statements_is_one_cause(accepted):
    accepted.replace("main.tex", "{#1^2}", "{#1^3}")
    assert causes(accepted) == [("paper:def:square", "paper:lem:mono")]
    assert "`span accept --change def:square lem:mono`" in accepted.run("check").out


def test_a_changed_kind_is_shown_with_the_changed_text(accepted):
    accepted.replace("main.tex", r"{lemma}\label{lem:mono}", r"{theorem}\label{lem:mono}")
    accepted.replace("main.tex", "\\le \\sq{n}$.\n\\end{lemma}", "< \\sq{n}$.\n\\end{theorem}")
    out = accepted.run("check").out
    assert out.count("error[") == 1 and "- lemma: If" in out and "+ theorem: If" in out


def test_a_name_with_no_change_is_refused(accepted):
    status, _, said = accepted.run("accept", "--change", "Sq.square")
    assert status == 2 and "Sq.square has no pending change" in said


def test_an_edit_made_after_it_was_shown_is_not_accepted(accepted):
    from span_lsp.refusal import Refusal

    accepted.replace(BASIC, "n ≤ square n", "n < square n")
    [edit] = accepted.analyse().causes[0].edits
    accepted.replace(BASIC, "n < square n", "0 ≤ square n")
    with pytest.raises(Refusal, match="edited again"):
        accepted.project().accept_changes([edit.key], {edit.key: edit.after})


@pytest.mark.parametrize("word", ["opaque", "partial def"])
def test_a_definition_that_no_longer_unfolds_is_a_change(deep, word):
    deep.replace(BASIC, "def scale", f"{word} scale")
    assert causes(deep) == [("lean:Sq.scale",)]
    deep.run("accept", "--change", "Sq.scale")
    assert deep.problems() == []


@pytest.mark.parametrize(
    ("old", "new", "name"),
    [("open A", "open B", "B.top"), ("open A\n", "", "A.top"), ("def A.top := 1\n", "", "A.top")],
)
def test_a_word_that_leads_elsewhere_is_accepted_as_a_change(sample, old, new, name):
    lean = "def A.top := 1\ndef B.top := 2\nopen A\ntheorem one : 0 < top := by decide\n"
    sample.write({"Sq/More.lean": lean})
    sample.replace("span.yaml", "Sq.le_square", "one")
    sample.run("accept")
    sample.replace("Sq/More.lean", old, new)
    assert causes(sample) == [(f"lean:{name}",)]
    sample.run("accept", "--change", name)
    assert sample.problems() == [] and not sample.found("unaccepted")


@pytest.fixture
def citing(sample):
    equations = r"\begin{equation}\label{eq:a} a = 1 \end{equation}"
    equations += r"\begin{equation}\label{eq:b} b = 2 \text{ by \eqref{eq:a}} \end{equation}"
    sample.replace("main.tex", "% more", equations)
    sample.replace("main.tex", "Every number", r"Given \eqref{eq:b}, every number")
    sample.run("accept")
    return sample


@pytest.mark.parametrize("order", [["eq:a", "eq:b", "thm:grows"], ["thm:grows", "eq:b", "eq:a"]])
def test_cited_equations_are_followed_and_accepted_one_by_one(citing, order):
    for old, new in [("a = 1", "a = 3"), ("b = 2", "b < 2"), ("every number", "each one")]:
        citing.replace("main.tex", old, new)
    for number, label in enumerate(order):
        assert {cause.title for cause in citing.analyse().causes} == set(order[number:])
        citing.run("accept", "--change", label)
    assert citing.check()["diagnostics"] == []


def test_a_cited_equation_that_is_gone_is_reported_until_accepted(citing):
    citing.replace("main.tex", r"\label{eq:a}", "")
    assert "cites eq:a, which is gone" in citing.found("cited-changed")[0]["message"]
    citing.run("accept", "--change", "eq:a")
    assert citing.problems() == []


def test_a_renamed_citation_is_silent_and_still_watched(citing):
    citing.replace("main.tex", "eq:a", "eq:first")
    assert citing.check()["diagnostics"] == []
    citing.replace("main.tex", "a = 1", "a = 3")
    assert [d["cause"] for d in citing.found("cited-changed")] == ["eq:first"]


def test_linking_a_changed_citation_does_not_accept_it_for_its_users(citing):
    citing.replace("main.tex", "b = 2", "b = 3")
    citing.run("link", "eq:b", "Sq.mul_self_le")
    assert citing.problems() == ["cited-changed thm:grows"]


@pytest.mark.parametrize(
    ("before", "after", "is_silent"),
    [
        ("Case $n > 2$", "Case $n > 3$", False),
        ("Case $n > 2$", "Large case", False),
        ("Case $n>2$", "The case $n > 2$", True),
        ("Growth", "Growth in $L^2$", True),
    ],
)
def test_a_title_counts_by_its_formulas(sample, before, after, is_silent):
    sample.replace("main.tex", "[Growth]", f"[{before}]")
    sample.run("accept")
    sample.replace("main.tex", f"[{before}]", f"[{after}]")
    assert (sample.problems() == []) == is_silent


def test_a_new_name_is_accepted_and_pending_drift_is_not(accepted):
    accepted.replace("main.tex", "Every number", "Each number")
    assert "still wait" in accepted.run("link", "thm:grows", "Sq.mul_self_le").out
    assert accepted.problems() == ["paper-changed thm:grows"]
    accepted.run("accept", "--change", "thm:grows")
    assert accepted.check()["diagnostics"] == []


@pytest.mark.parametrize("command", [["accept"], ["accept", "thm:grows"], ["unlink", "thm:grows"]])
def test_a_lost_link_is_reported_until_it_is_dropped(accepted, command):
    accepted.replace("span.yaml", "  - paper: thm:grows\n    lean: Sq.le_square\n", "")
    accepted.run("accept", "lem:mono")
    assert accepted.problems() == ["link-changed thm:grows"]
    assert "thm:grows" in accepted.run(*command).out
    assert accepted.problems() == [] and "name: Sq.le_square" not in accepted.read("span.lock")


def test_a_link_that_leads_elsewhere_shows_both_statements(accepted):
    accepted.replace("span.yaml", "Sq.le_square", "Sq.mul_self_le")
    accepted.replace("main.tex", "Every number", "Each number")
    out = accepted.run("check").out
    assert "- Sq.le_square (n : Nat)" in out and "+ Sq.mul_self_le " in out
    assert (
        "say paper:thm:grows or link:thm:grows"
        in accepted.run("accept", "--change", "thm:grows").err
    )
    accepted.run("accept", "--change", "link:thm:grows")
    assert [d["code"] for d in accepted.check()["diagnostics"]] == ["paper-changed"]


def test_an_emptied_ledger_is_one_problem(accepted):
    accepted.write({"span.yaml": ""})
    status, out, _ = accepted.run("check", "--strict")
    assert status == 1 and out.count("warning[link-changed]") == 1


def test_the_records_of_an_unreadable_chapter_are_kept(blueprint):
    blueprint.replace("blueprint/src/web.tex", "{content}", r"{content}\input{last}")
    last = {
        "blueprint/src/last.tex": r"\begin{lemma}\label{end}\lean{Sq.mul_self_le}So.\end{lemma}"
    }
    blueprint.write(last)
    blueprint.run("accept")
    lock = blueprint.read("span.lock")
    blueprint.delete("blueprint/src/last.tex")
    blueprint.run("accept")
    assert blueprint.read("span.lock") == lock and not blueprint.found("link-changed")
    blueprint.replace("blueprint/src/web.tex", r"\input{last}", "")
    blueprint.replace(CONTENT, r"\lean{Sq.le_square}", "")
    assert [d["subject"] for d in blueprint.found("link-changed")] == ["thm:grows", "end"]


@pytest.mark.parametrize("other", ["Sq.scale", "Sq.le_square", "thm:grows"])
def test_two_branches_that_accept_different_causes_merge(deep, tmp_path, other):
    for name in ("Sq.unit", other):
        deep.replace(*EDITS[name])
    base, versions = deep.read("span.lock"), []
    for name in ("Sq.unit", None, other):
        deep.write({"span.lock": base})
        if name:
            deep.run("accept", "--change", name)
        versions.append(tmp_path / f"{len(versions)}.lock")
        versions[-1].write_bytes(deep.read("span.lock").encode())
    command = [require_program("git"), "merge-file", "-p", *versions]
    deep.write({"span.lock": subprocess.run(command, capture_output=True, check=True).stdout})
    assert deep.check()["diagnostics"] == []


def test_the_lock_grows_in_step_with_the_depth_of_definitions(empty):
    def size(depth):
        lean = ["def d0 := 0"] + [f"def d{n + 1} := d{n} + 1" for n in range(depth)]
        lean += [f"theorem t{n} : d{n} = {n} := rfl" for n in range(depth)]
        lemmas = (
            rf"\begin{{lemma}}\label{{l{n}}}\lean{{t{n}}}So.\end{{lemma}}" for n in range(depth)
        )
        paper = rf"\documentclass{{article}}\begin{{document}}{''.join(lemmas)}\end{{document}}"
        empty.write({"main.tex": paper, "A.lean": "\n".join(lean)})
        assert empty.run("accept").status == 0
        return len(empty.read("span.lock"))

    assert 8 < 1 / (size(10) / size(100)) < 12


def test_an_equation_in_a_linked_statement_is_reported_there_alone(sample):
    equation = r"\begin{equation}\label{eq:in} a = 1 \end{equation} By \eqref{eq:in}, if $m"
    sample.replace("main.tex", "If $m", equation)
    sample.replace("main.tex", "Every number", r"Given \eqref{eq:in}, every number")
    sample.run("accept")
    sample.replace("main.tex", "a = 1", "a = 2")
    assert sample.problems() == ["paper-changed lem:mono"]


def test_a_long_difference_shows_each_edit_and_little_else(sample):
    words = [f"w{n}" for n in range(100)]
    sample.replace("main.tex", "Every number", " ".join(words))
    sample.run("accept")
    sample.replace("main.tex", "w20 ", "a ")
    sample.replace("main.tex", "w70 ", "")
    shown = ["+ …", *words[14:20], "a", *words[21:27], "…", *words[64:70], *words[71:77], "…"]
    assert " ".join(shown) in sample.run("check").out
