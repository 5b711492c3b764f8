import pytest

from lea_sample import (
    BOTH_PAPERS,
    LAYOUT,
    LEA,
    LINKS,
    SECOND_PAPER,
    WITH_LEA,
    entry,
    lea,
    spans,
)

CORPUS = "build/corpus.lea"
TWICE = {"lean/A.lean": "theorem t : 1 = 1 := rfl", "lean/B.lean": "theorem t : 2 = 2 := sorry"}


@pytest.fixture
def project(empty):
    empty.write(WITH_LEA)
    return empty


def comment(project, label):
    project.replace("lean/Basic.lean", "theorem mul_self", f"-- span: id={label}\ntheorem mul_self")


@pytest.mark.parametrize("source", ["B", "B.lean", "lean/B.lean"])
def test_a_name_may_say_which_file_it_is_in(project, source):
    project.write({**TWICE, LEA: lea(entry("lem:mono", f"{source}:t"))})
    assert project.problems() == ["uses-sorry t"]


def test_a_name_is_not_found_in_another_file(project):
    project.write({**TWICE, LEA: lea(entry("lem:mono", "Basic:t"))})
    assert [p.split()[0] for p in project.problems()] == ["missing-declaration"]


def test_a_comments_id_names_its_declaration(project):
    comment(project, "product")
    project.write({LEA: lea({"paper_ids": ["lem:mono"], "lean_ids": ["product"]})})
    assert ("lem:mono", "Sq.mul_self_le", "coherent") in spans(project)
    assert project.problems() == []


def test_a_comments_id_need_be_no_label_beside_a_lea(project):
    comment(project, "lem:helper")
    assert project.problems() == []
    project.write({"span.yaml": "version: 1\n"})
    assert project.problems() == ["missing-label lem:helper"]


def test_an_entry_with_only_a_note_does_not_overrule_a_comment(project):
    comment(project, "lem:mono")
    project.write({LEA: lea(entry("lem:mono", note="Soon."))})
    span = project.analyse().spans[1]
    assert (span.names, span.note) == (["Sq.mul_self_le"], "Soon.")


def test_each_label_of_an_entry_is_a_span(project):
    project.write({LEA: lea(entry("", "Sq.le_square", paper_ids=["lem:mono", "thm:grows"]))})
    assert project.check()["summary"]["coherent"] == 2


@pytest.mark.parametrize("key", ["missing_lean_ids", "ambiguous_lean_refs"])
def test_a_link_that_span_lea_set_aside_is_still_one(project, key):
    project.write({LEA: lea(entry("lem:mono", **{key: ["Sq.gone"]}))})
    assert project.problems() == ["missing-declaration Sq.gone"]


def test_a_declaration_that_full_coverage_listed_may_go(project):
    listed = {"span_status": "lean_half", "fully_formalized": True}
    project.write({LEA: lea(entry("", "Sq.gone", id="align:Sq.gone", **listed))})
    assert project.problems() == []
    project.write({LEA: lea(entry("", "Sq.gone", id="align:mine", **listed))})
    assert project.problems() == ["missing-declaration Sq.gone"]


def test_paper_sources_tell_a_shared_label_apart(project):
    shared = entry("thm:grows", "Sq.le_square", paper_sources=["latex/extra.tex"])
    project.write({**SECOND_PAPER, CORPUS: lea(shared, shared)})
    found = [span for span in spans(project, *BOTH_PAPERS) if "grows" in span[0]]
    assert found == [
        ("main:thm:grows", "paper_half"),
        ("extra:thm:grows", "Sq.le_square", "coherent"),
    ]
    project.write({CORPUS: lea(entry("thm:grows", "Sq.le_square"))})
    assert project.problems(*BOTH_PAPERS) == ["ambiguous-label thm:grows"]


def test_an_object_may_move_to_another_paper_but_not_take_anothers_place(project):
    moved = entry("lem:extra", "Sq.mul_self_le", paper_sources=["latex/main.tex"])
    project.write({**SECOND_PAPER, CORPUS: lea(moved)})
    assert project.problems(*BOTH_PAPERS) == []
    project.write({CORPUS: lea(moved, entry("lem:extra", paper_sources=["latex/extra.tex"]))})
    assert project.problems(*BOTH_PAPERS) == ["missing-label latex/main.tex:lem:extra"]


def test_a_starter_lists_a_shared_label_in_the_order_of_its_papers(empty):
    text = lea(
        entry("thm:grows", "Sq.le_square"),
        entry("thm:grows"),
        generated_by="span init-ledger",
        papers=["latex/main.tex", "latex/extra.tex"],
    )
    empty.write({**LAYOUT, **SECOND_PAPER, CORPUS: text})
    assert ("main:thm:grows", "Sq.le_square", "coherent") in spans(empty)


def test_a_lea_that_names_no_sources_means_the_usual_ones(project):
    project.write({**SECOND_PAPER, "scratch/Basic.lean": project.read("lean/Basic.lean")})
    assert project.problems() == []
    assert project.check()["summary"]["paper_objects"] == 3


def test_a_build_of_part_of_the_lean_hides_nothing_later(project):
    project.write({**TWICE, LEA: lea(*LINKS, lean="lean/A.lean")})
    assert project.problems() == []


def test_several_lean_sources_make_a_corpus(project):
    project.write({"more/A.lean": TWICE["lean/A.lean"], CORPUS: lea(entry("lem:mono", "t"))})
    flags = ("--lean-source", "lean", "--lean-source", "more")
    assert ("lem:mono", "t", "coherent") in spans(project, *flags)
    assert ("lem:mono", "Sq.square_mono", "coherent") in spans(project)


def test_a_kind_mismatch_fails_only_a_strict_check(project):
    project.write({LEA: lea(entry("lem:mono", "Sq.square"))})
    statuses = [
        project.run(*c).status for c in (["check", "--decls"], ["build"], ["check", "--strict"])
    ]
    assert statuses == [0, 0, 1]
