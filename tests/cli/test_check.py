import json
import subprocess
import sys
from pathlib import Path

from sample import CONTENT

EXAMPLE = Path(__file__).parents[2] / "examples/cubes"


def test_the_bundled_example_is_aligned_and_accepted(empty):
    assert empty.run("check", "--strict", "--project", str(EXAMPLE))[:2] == (
        0,
        "No errors or warnings.\n7 spans: 5 coherent, 1 paper only, 1 Lean only, 0 incoherent\n",
    )


def test_a_problem_shows_its_line(sample):
    sample.replace("span.yaml", "Sq.le_square", "Sq.le_sqare")
    assert sample.run("check").out.splitlines()[:5] == [
        "error[missing-declaration]: there is no declaration Sq.le_sqare for Theorem 3 (thm:grows)",
        "  --> span.yaml:9:11",
        "  9 |     lean: Sq.le_sqare",
        "    |           ^^^^^^^^^^^",
        "  help: did you mean Sq.le_square or Sq.square?",
    ]


def test_problems_with_one_cause_share_a_paragraph(sample):
    sample.run("accept")
    sample.replace("Sq/Basic.lean", ": Nat := n * n", ": Nat := n + n")
    out = sample.run("check").out
    assert out.count("error[") == out.count("it touches 3 spans: def:square, lem:mono, thm") == 1
    assert "1 error.\nChanged since accepted: 3 spans.\n" in out


def test_infos_are_counted_and_listed_on_request(sample):
    assert "Infos: 3 unaccepted." in sample.run("check").out
    assert sample.run("check", "--infos").out.count("info[unaccepted]") == 3


def test_unverified_names_make_one_paragraph(blueprint):
    blueprint.replace(CONTENT, "Sq.le_square", "one, two")
    out = blueprint.run("check").out
    assert out.count("warning[") == 1
    assert "2 names not in the project, and mathlib is not on disk" in out


def test_colour_only_on_request_and_never_from_the_sources(sample, monkeypatch):
    sample.replace("span.yaml", "Sq.le_square", r'"\e[31mred"')
    assert "\x1b" not in sample.run("check").out
    monkeypatch.setenv("FORCE_COLOR", "1")
    assert "\x1b[1;31merror[missing-declaration]" in sample.run("check").out


def test_a_bad_ledger_is_in_the_json_too(sample):
    sample.replace("span.yaml", "lean: Sq.square\n", "leen: Sq.square\n")
    status, out, said = sample.run("check", "--format", "json")
    assert status == 2 and "span.yaml:5:5:" in said
    assert [(d["code"], d["line"]) for d in json.loads(out)["diagnostics"]] == [("bad-ledger", 5)]


def test_a_check_imports_neither_the_server_nor_the_renderers(sample):
    command = [sys.executable, "-X", "importtime", "-m", "span_lsp", "check", "--no-cache"]
    imports = subprocess.run(command, cwd=sample.root, capture_output=True, text=True).stderr
    assert "span_lsp.analysis" in imports
    assert not [name for name in ("pygls", "pylatexenc", "latex2mathml") if name in imports]
