import os
import subprocess
import sys
from xml.etree import ElementTree

import pytest
import yaml

from programs import require_program
from span_lsp.reports.tables.latex_text import escaped, portable

TITLE = r'<script>"a" | 5\% \& $\sq{x}$'
SHOWN = '<script>"a" | 5% & x²'
NAME = "Sq.le_α₁'ℝ.«a|b%#中»"
NOTE = r"*See* \end{x} [1]: 100% _~^ ∀ é ǫ 😀"


@pytest.fixture
def awkward(sample):
    sample.replace("main.tex", "[Growth]", f"[{TITLE}]")
    sample.replace("main.tex", "Every number", f"{TITLE} \x01")
    sample.replace("Sq/Basic.lean", "le_square", NAME.removeprefix("Sq."))
    sample.replace("span.yaml", "Sq.le_square", f"\"{NAME}\"\n    note: '{NOTE}'")
    return sample


def statements(sample):
    return yaml.safe_load(sample.run("report", "--format", "yaml").out)["alignment"]["statements"]


def test_markdown(sample):
    sample.replace("span.yaml", "Sq.square_mono", "[Sq.square_mono, Sq.gone]")
    assert sample.run("report").out.splitlines()[2:] == [
        "| Definition 1 (Square) | `def:square` | `Sq.square` | coherent | defined |",
        "| Lemma 2 | `lem:mono` | `Sq.square_mono`<br>`Sq.gone` | incoherent |  |",
        "| Theorem 3 (Growth) | `thm:grows` | `Sq.le_square` | coherent | no sorry found |",
    ]


def test_text_stays_text_in_markdown(awkward):
    row = awkward.run("report").out.splitlines()[-1]
    assert r'\<script\>"a" \| 5% \& x²' in row
    assert row.replace(r"\|", "").count("|") == 7


def test_text_stays_text_in_yaml_and_svg(awkward):
    assert statements(awkward)[-1] == {
        "source": f"Theorem 3 ({SHOWN}) [thm:grows]",
        "lean": NAME,
        "module": "Sq.Basic",
        "status": "proved",
        "note": NOTE,
    }
    svg = ElementTree.fromstring(awkward.run("graph", "--format", "svg").out)
    assert f"Theorem 3 ({SHOWN})" in svg.itertext()


def test_yaml_claims_no_more_than_is_known(sample):
    sample.run("accept")
    sample.replace("main.tex", "Every number", "No number")
    sample.replace("main.tex", "% more", r"Open. \label{conj:open}")
    sample.replace("Sq/Basic.lean", "Nat.mul_le_mul h h", "sorry")
    found = [row["status"] for row in statements(sample)]
    assert found == ["proved", "in-progress", "changed", "not-formalized"]
    assert "  namespace: Sq\n" in sample.run("report", "--format", "yaml").out


@pytest.mark.parametrize(
    ("text", "latex"),
    [
        ("5% & a_b", r"5\% \& a\_b"),
        ("α₁ ≠ ℝ", r"$\alpha$\textsubscript{1} $\ne$ $\mathbb{R}$"),
        ("Erdős--中", r"Erd\H{o}s-{}-{[}U+4E2D{]}"),
    ],
)
def test_escaped(text, latex):
    assert escaped(text) == latex


def test_a_title_keeps_only_formulas_that_any_document_can_typeset():
    assert portable(r"The $L^2$ bound", {}, {}) == r"The \(L^2\) bound"
    assert portable(r"$\odd x$", {}, {}) == r"\textbackslash{}odd x"


@pytest.mark.external
def test_the_latex_table_compiles(awkward):
    pdflatex = require_program("pdflatex")
    # Every character that might have a name in LaTeX.
    ranges = [(0x21, 0x180), (0x370, 0x400), (0x2010, 0x2300), (0x27E0, 0x2800), (0x1D400, 0x1D56C)]
    characters = " ".join(chr(code) for first, last in ranges for code in range(first, last))
    preamble = r"\documentclass{article}\usepackage{amssymb,longtable}\begin{document}"
    awkward.write({"t/t.tex": rf"{preamble}\input{{table}} \input{{all}}\end{{document}}"})
    awkward.write({"t/all.tex": escaped(characters).replace(" ", "\n")})
    assert awkward.run("report", "--paper", "main.tex", "-o", "t/table.tex").status == 0
    table = awkward.read("t/table.tex")
    assert table.isascii()
    assert r"\textless{}script\textgreater{}" in table
    command = [pdflatex, "-interaction=nonstopmode", "-halt-on-error", "t.tex"]
    done = subprocess.run(command, cwd=awkward.root / "t", capture_output=True)
    assert done.returncode == 0, done.stdout.decode(errors="replace")


def test_the_same_input_gives_the_same_bytes(awkward):
    commands = [["report", "--format", form] for form in ("html", "markdown", "latex", "yaml")]
    commands += [["graph", "--lean-proofs", "--format", form] for form in ("dot", "svg", "json")]
    commands += [["order"], ["graph", "--edge-source", "lean"]]
    script = f"from span_lsp.cli.main import main\nfor command in {commands}: main(command)"
    first, second = (
        subprocess.check_output(
            [sys.executable, "-X", "utf8", "-c", script],
            cwd=awkward.root,
            env=os.environ | {"PYTHONHASHSEED": seed},
        )
        for seed in "12"
    )
    assert first == second
    assert str(awkward.root).encode() not in first
