"""Whatever a name holds, it stays on its line and sends the terminal no command."""

import json
import re
import sys

import pytest

from span_lsp.reports.terminal import CONTROLS

NAME = "a\nFORGED\rFORGED\u2028FORGED\x85FORGED\x1b[2J\x9b2J\u202e"
FILE = re.sub(r"[\x00-\x1f]", "", NAME) if sys.platform == "win32" else NAME


@pytest.fixture
def hostile(accepted):
    quoted = json.dumps(NAME)
    theorem = rf"\section{{{NAME}}}\begin{{lemma}}[{NAME}]\label{{{NAME}}} Grows. \end{{lemma}}"
    accepted.write({"before.yaml": accepted.read("span.yaml")})
    accepted.replace("main.tex", "% more", theorem)
    accepted.replace("span.yaml", "paper: lem:mono", f"note: {quoted}\n    paper: {quoted}")
    accepted.replace("span.yaml", "Sq.le_square", f"[Sq.le_square, {quoted}]")
    accepted.write(
        {f"Sq/{FILE}.lean": "theorem «grows\x1b[2J» : 1 = 1 := sorry\ndef Sq.square := 1"}
    )
    return accepted


@pytest.mark.parametrize(
    "command",
    [
        "check --infos --full-lean-coverage",
        "check --format github --infos",
        "check --format json",
        "check --format sarif",
        "check --paper NAME",
        "accept",
        "accept NAME",
        "accept --change NAME",
        "unlink NAME",
        "review",
        "import NAME",
        "link lem:mono NAME",
        "link lem:mono NAME --external",
        "suggest",
        "report",
        "report --format latex",
        "report -o FILE",
        "graph",
        "order",
        "stats",
        "compare",
        "compare --against before.yaml",
        "compare --against before.yaml --format markdown",
        "paper",
        "lean",
        "build --out FILE",
    ],
)
def test_a_name_stays_on_its_line(hostile, command):
    words = [{"NAME": NAME, "FILE": FILE}.get(word, word) for word in command.split()]
    _, out, err = hostile.run(*words)
    assert out + err and not re.findall(CONTROLS, out + err)
    assert not [line for line in (out + err).split("\n") if line.startswith("FORGED")]
