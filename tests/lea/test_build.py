import json

import pytest

from lea_sample import (
    BOTH_PAPERS,
    LAYOUT,
    LEA,
    LINKS,
    SECOND_PAPER,
    WITH_LEA,
    entries,
    entry,
    lea,
    spans,
)
from sample import CONTENT, LEDGER


@pytest.fixture
def project(empty):
    empty.write(WITH_LEA)
    return empty


def built(project):
    return {path.name: path.read_bytes() for path in (project.root / "build").iterdir()}


def test_it_writes_a_ledger_and_both_spines(project):
    assert project.run("build").status == 0
    assert json.loads(project.read(LEA))["summary"] == {
        "paper_objects": 3,
        "lean_nodes": 4,
        "entries": 3,
        "coherent": 3,
        "paper_half": 0,
        "lean_half": 0,
        "incoherent": 0,
        "fully_formalized_matches": 3,
    }
    assert entries(project)["thm:grows"] == {
        "id": "align:grows",
        "kind": "theorem",
        "title": "Growth",
        "paper_ids": ["thm:grows"],
        "lean_ids": ["Sq.le_square"],
        "lean_decls": ["Sq.le_square"],
        "paper_location": {"section": None, "line": 18, "env": "theorem"},
        "status": "proved",
        "proof": "proved",
        "fully_formalized": True,
        "span_status": "coherent",
    }
    assert project.read("build/paper_spine.json") == project.run("paper").out
    assert project.read("build/lean_spine.json") == project.run("lean").out


def test_what_a_person_wrote_outlives_any_number_of_builds(project):
    curated = [
        entry("lem:mono", "Sq.gone", "Sq.square_mono", id="mine", title="T", note="é", x=[1.5]),
        entry("lem:lost", "Sq.le_square"),
        entry("lem:later", note={"by": "a referee"}),
        entry("", "Sq.lost"),
        entry("thm:grows", reviewed=True),
    ]
    project.write({LEA: lea(*curated, {"remark": "\ud800"}, graph={"a": 1})})
    problems = project.problems()
    assert project.run("build").status == 1
    first = built(project)
    assert project.run("build").status == 1
    assert built(project) == first
    fields = json.loads(project.read(LEA))
    assert fields["graph"] == {"a": 1}
    for wanted in [*curated, {"remark": "\ud800"}]:
        assert sum(wanted.items() <= each.items() for each in fields["entries"]) == 1
    assert project.problems() == problems


def test_a_listed_declaration_is_never_taken_for_one_that_a_build_listed(project):
    project.write({LEA: lea(entry("", "Sq.mul_self_le"))})
    project.run("build")
    project.replace("lean/Basic.lean", "mul_self_le", "product_le")
    assert project.run("build").status == 1
    assert project.problems() == ["missing-declaration Sq.mul_self_le"]


def test_full_coverage_lasts_for_one_build(project):
    project.run("build", "--full-lean-coverage")
    assert entries(project)["Sq.mul_self_le"]["span_status"] == "lean_half"
    project.run("build")
    assert "Sq.mul_self_le" not in entries(project)


def test_diagnostics_point_into_the_file_as_it_was_written(project):
    project.write({LEA: lea(entry("lem:mono", "Sq.gone"))})
    out = project.run("build").out
    [found] = project.found("missing-declaration")
    assert found["line"] > 1
    assert f"main.lea:{found['line']}:" in out


def test_notes_follow_their_file_and_never_replace_a_persons(project):
    project.write({LEA: lea(entry("lem:mono", "Sq.square_mono", note="Mine."))})
    for text in ("First.", "Second."):
        project.write(
            {"span_notes.json": json.dumps({"align:grows": text, "align:mono": "Filed."})}
        )
        project.run("build")
        assert entries(project)["thm:grows"]["note"] == text
        assert entries(project)["lem:mono"]["note"] == "Mine.\nFiled."


def test_a_link_from_the_sources_does_not_become_curated(project):
    project.write({LEA: lea(*LINKS[:2])})
    project.replace("latex/main.tex", "{thm:grows}", r"{thm:grows}\lean{Sq.le_square}")
    project.run("build")
    assert entries(project)["thm:grows"]["lean_decls"] == ["Sq.le_square"]
    project.write(LAYOUT)
    assert spans(project)[2] == ("thm:grows", "paper_half")
    fields = json.loads(project.read(LEA))
    fields["entries"][2]["lean_decls"].append("Sq.mul_self_le")
    project.write({LEA: json.dumps(fields)})
    assert spans(project)[2] == ("thm:grows", "Sq.le_square", "Sq.mul_self_le", "coherent")


def test_a_derived_lea_is_output_only_however_it_is_laid_out(blueprint):
    blueprint.run("build")
    blueprint.replace(CONTENT, r"\lean{Sq.le_square}\leanok", "")
    blueprint.write({"build/web.lea": json.dumps(json.loads(blueprint.read("build/web.lea")))})
    assert spans(blueprint)[2] == ("thm:grows", "paper_half")
    assert blueprint.run("build").err == ""
    assert entries(blueprint, "build/web.lea")["thm:grows"]["lean_decls"] == []


def test_edits_to_a_derived_lea_are_set_aside(sample):
    sample.run("build")
    sample.replace(LEA, '"Growth"', '"Edited"')
    assert "output only" in sample.run("build").err
    [kept] = (sample.root / "build").glob("*.bak")
    assert "Edited" in kept.read_text()
    assert "Edited" not in sample.read(LEA)


@pytest.mark.parametrize("text", [lea(*LINKS), "{ broken"])
def test_a_curated_lea_is_not_replaced_from_span_yaml(project, text):
    project.write({"span.yaml": LEDGER, LEA: text})
    outcome = project.run("build")
    assert (outcome.status, project.read(LEA)) == (0, text)
    assert "curated" in outcome.err


def test_a_copy_of_another_lea_is_a_ledger_and_is_replaced_until_it_is_edited(empty):
    empty.write({**LAYOUT, "mine.lea": lea(*LINKS[:1])})
    empty.run("build", "--ledger", "mine.lea")
    empty.write({"mine.lea": lea(*LINKS)})
    empty.run("build", "--ledger", "mine.lea")
    assert empty.check()["summary"]["coherent"] == 3
    empty.replace(LEA, '"Growth"', '"Edited"')
    empty.run("build", "--ledger", "mine.lea")
    assert "Edited" in empty.read(LEA)


def test_a_first_build_starts_a_ledger_for_the_usual_sources(empty):
    empty.write({**LAYOUT, **SECOND_PAPER})
    empty.run("build", "--no-spines", "--out", "out")
    fields = json.loads(empty.read("out/main.lea"))
    assert (fields["paper"], fields["lean"]) == ("latex/main.tex", "lean")
    assert "derived" not in fields
    assert [path.name for path in (empty.root / "out").iterdir()] == ["main.lea"]


def test_a_first_build_hides_no_linked_paper(empty):
    empty.write({**LAYOUT, **SECOND_PAPER})
    empty.replace("latex/extra.tex", "{lem:extra}", r"{lem:extra}\lean{Sq.gone}")
    assert empty.run("build").status == 1


def test_two_papers_make_a_corpus_that_reads_back_the_same(project):
    links = lea(entry("main:thm:grows", "Basic:Sq.le_square"), entry("lem:extra", "Sq.square_mono"))
    project.write({**SECOND_PAPER, "build/corpus.lea": links})
    before = spans(project, *BOTH_PAPERS)
    project.run("build", *BOTH_PAPERS)
    fields = json.loads(project.read("build/corpus.lea"))
    assert (fields["schema"], fields["summary"]["paper_summands"]) == ("span/2", 2)
    linked = fields["entries"][2]
    assert (linked["paper_ids"], linked["paper_sources"]) == (["thm:grows"], ["latex/main.tex"])
    assert linked["lean_decls"] == ["Basic:Sq.le_square"]
    assert spans(project, *BOTH_PAPERS) == before


@pytest.mark.parametrize("name", [LEA, "span_notes.json"])
def test_an_unreadable_file_stops_it_before_any_write(project, name):
    project.write({name: "{\n  nonsense"})
    before = built(project)
    outcome = project.run("build")
    assert (outcome.status, built(project)) == (2, before)
    assert f"{name}:2:3" in outcome.err


@pytest.mark.parametrize(
    ("label", "key"),
    [("thm:grows", "align:latex__extra.tex:lem:extra"), ("thm:other", "align:extra")],
)
def test_ids_name_their_paper_only_where_some_label_is_shared(project, label, key):
    project.write({**SECOND_PAPER, "span_notes.json": json.dumps({key: "Filed."})})
    project.replace("latex/extra.tex", "thm:grows", label)
    project.run("build", *BOTH_PAPERS)
    found = entries(project, "build/corpus.lea")["lem:extra"]
    assert (found["id"], found["note"]) == (key, "Filed.")
