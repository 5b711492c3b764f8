import pytest

from lea_sample import LINKS, entry, lea
from sample import LEDGER, document


def test_init_finds_the_sources_and_links_nothing(sample):
    sample.delete("span.yaml")
    sample.write({"letter.tex": document("Dear editor,")})
    outcome = sample.run("init")
    assert outcome.status == 0
    assert "main.tex, with 3 objects" in outcome.out
    assert "span suggest --interactive" in outcome.out
    assert sample.read("span.yaml").endswith("paper: [main.tex]\nentries: []\n")
    assert sample.check()["summary"]["paper_half"] == 3


def test_check_advises_init_only_while_it_can_run(sample):
    sample.delete("span.yaml")
    assert "`span init` is the way to start" in sample.run("check").out
    sample.run("init")
    assert "`span suggest --interactive` is the way to start" in sample.run("check").out


def test_flags_become_the_ledgers_sources(sample):
    sample.delete("span.yaml")
    sample.run("init", "--paper", "main.tex", "--lean-source", "Sq")
    assert "paper: [main.tex]\nlean: [Sq]\n" in sample.read("span.yaml")


@pytest.mark.parametrize("text", [LEDGER, "", "entries: [unreadable"])
def test_a_ledger_is_never_overwritten(sample, text):
    sample.write({"span.yaml": text})
    outcome = sample.run("init")
    assert (outcome.status, sample.read("span.yaml")) == (2, text)
    assert "span.yaml: there is a ledger already" in outcome.err


def test_with_no_paper_nothing_is_written(empty):
    empty.write({"A.lean": "def a := 1\n"})
    assert empty.run("init").status == 2
    assert not (empty.root / "span.yaml").exists()


def test_with_no_lean_it_says_where_to_name_it(empty):
    empty.write({"main.tex": document(r"\begin{lemma}\label{a} A. \end{lemma}")})
    assert "under `lean:`" in empty.run("init").out


def test_a_blueprints_links_stay_in_its_tags(blueprint):
    assert "3 in the sources" in blueprint.run("init").out
    assert blueprint.read("span.yaml").endswith("version: 1\nentries: []\n")
    assert blueprint.check()["summary"]["coherent"] == 3


def test_a_curated_lea_is_carried_over(sample):
    sample.delete("span.yaml")
    noted = entry("thm:grows", "Sq.le_square", note="Checked twice.")
    sample.write({"build/main.lea": lea(*LINKS[:2], noted, paper="gone.tex")})
    assert "from build/main.lea" in sample.run("init").out
    sample.delete("build/main.lea")
    assert "Checked twice." in sample.read("span.yaml")
    assert sample.check()["summary"]["coherent"] == 3
