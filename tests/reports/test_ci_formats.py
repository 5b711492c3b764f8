import json

import pytest

from sample import WITH_LEDGER, Sample


@pytest.fixture
def nested(empty):
    """A broken link, in a project below the repository's root."""
    (empty.root / ".git").mkdir()
    project = Sample(empty.root / "a, b%", WITH_LEDGER)
    project.replace("span.yaml", "Sq.le_square", '"Sq.«<script>|100%»"')
    return project


def test_github_places_and_escapes(nested):
    outcome = nested.run("check", "--format", "github")
    command, closing = outcome.out.splitlines()
    assert outcome.status == 1
    assert command.startswith(
        "::error file=a%2C b%25/span.yaml,line=9,endLine=9,col=12,endColumn=29,"
        "title=span (missing-declaration)::there is no declaration Sq.«<script>|100%25»"
    )
    assert "%0Ahelp: " in command
    assert command.endswith("%0Aat a, b%25/span.yaml:9:12")
    assert closing == "3 spans: 2 coherent, 1 incoherent"


def test_sarif_places_and_escapes(nested):
    outcome = nested.run("check", "--format", "sarif")
    [run] = json.loads(outcome.out)["runs"]
    [result] = run["results"]
    place = result["locations"][0]["physicalLocation"]
    assert (outcome.status, result["level"]) == (1, "error")
    assert run["tool"]["driver"]["rules"][result["ruleIndex"]]["id"] == result["ruleId"]
    assert "Sq.«<script>|100%»" in result["message"]["text"]
    assert place["artifactLocation"]["uri"] == "a%2C%20b%25/span.yaml"
    assert place["region"] == {"startLine": 9, "startColumn": 12, "endLine": 9, "endColumn": 30}


def test_sarif_keeps_braces_and_brackets_as_text(accepted):
    accepted.replace("main.tex", "Every number", "Every $x^{0}[y](1)$")
    [run] = accepted.json("check", "--format", "sarif")["runs"]
    assert r"$x^{{0}}\[y\](1)$" in run["results"][0]["message"]["text"]
    helps = "".join(rule["help"]["text"] for rule in run["tool"]["driver"]["rules"])
    assert "{{" in helps
    assert "{" not in helps.replace("{{", "")


def test_infos_come_on_request(sample):
    assert "::" not in sample.run("check", "--format", "github").out
    assert sample.run("check", "--format", "github", "--infos").out.count("::notice ") == 3
    results = sample.json("check", "--format", "sarif", "--infos")["runs"][0]["results"]
    assert [result["level"] for result in results] == ["note"] * 3


def test_a_remembered_answer_follows_the_checkout(sample, monkeypatch):
    sample.replace("span.yaml", "Sq.le_square", "Sq.gone")
    assert "file=span.yaml," in sample.run("check", "--format", "github").out
    monkeypatch.setenv("GITHUB_WORKSPACE", str(sample.root.parent))
    assert f"file={sample.root.name}/span.yaml," in sample.run("check", "--format", "github").out


def test_an_unreadable_ledger_is_reported_in_the_format(sample):
    sample.write({"span.yaml": "entries: ["})
    outcome = sample.run("check", "--format", "sarif")
    [run] = json.loads(outcome.out)["runs"]
    assert (outcome.status, run["invocations"]) == (2, [{"executionSuccessful": False}])
    assert run["results"][0]["ruleId"] == "bad-ledger"
