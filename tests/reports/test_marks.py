import re
import subprocess

import pytest

from programs import require_program

FOLDER = "https://example.org/a%20b/blob/v_1/"
WRITE = ["report", "--source-url", FOLDER, "-o", "leanmarks.sty"]


def compiled(project, preamble):
    """The addresses that the PDF links to, and each word with its page's coordinates."""
    pdflatex, pdftotext = map(require_program, ["pdflatex", "pdftotext"])
    plain = r"\pdfcompresslevel=0 \pdfobjcompresslevel=0 "
    paper = project.read("main.tex").replace(r"\usepackage{amsthm}", plain + preamble)
    project.write({"marked.tex": paper})
    for _ in range(2):
        command = [pdflatex, "-interaction=nonstopmode", "-halt-on-error", "marked.tex"]
        done = subprocess.run(command, cwd=project.root, capture_output=True)
        assert done.returncode == 0, done.stdout.decode(errors="replace")
    pdf = project.root / "marked.pdf"
    boxes = subprocess.check_output([pdftotext, "-bbox", pdf, "-"], encoding="utf-8")
    words = re.findall(r'xMin="([\d.]+)".*? yMax="([\d.]+)">(.*?)<', boxes)
    addresses = re.findall(r"/URI ?\((.*?)\)", pdf.read_bytes().decode("latin-1"))
    return addresses, {(word, round(float(x)), round(float(y))) for x, y, word in words}


@pytest.mark.external
@pytest.mark.parametrize(
    "packages", ["", r"\usepackage{amsthm}", r"\usepackage{amsmath,amsthm,hyperref}"]
)
def test_each_statement_gets_a_link_and_no_word_moves(sample, packages):
    sample.replace("main.tex", r"\begin{proof} Multiply. \end{proof}", "")
    sample.replace("main.tex", r"\begin{proof} By Lemma~\ref{lem:mono}. \end{proof}", "")
    sample.replace("Sq/Basic.lean", "Nat.le_mul_self n", "sorry")
    assert sample.run(*WRITE).status == 0
    addresses, marked = compiled(sample, r"\usepackage{leanmarks}" + packages)
    assert addresses == [f"{FOLDER}Sq/Basic.lean#L{line}" for line in (3, 7, 10, 10)]
    _, plain = compiled(sample, packages)  # with the .aux file that the marks left
    assert plain <= marked
    marks = sorted(marked - plain, key=lambda mark: mark[2])
    assert [word for word, _, _ in marks] == ["Lean", "Lean", "Lean", "sorry"]
    assert min(x for _, x, _ in marks) > max(x for _, x, _ in plain)
    headings = sorted(y for word, _, y in plain if word in ("Definition", "Lemma", "Theorem"))
    assert [y for _, _, y in marks[:3]] == pytest.approx(headings, abs=3)


def test_the_package_is_written_again_with_what_has_changed(accepted):
    assert accepted.run(*WRITE).status == 0
    accepted.replace("main.tex", "{amsthm}", "{amsthm,leanmarks}")
    assert accepted.problems() == []
    accepted.replace("main.tex", "Every number", "No number")
    assert accepted.run(*WRITE).status == 0
    assert accepted.read("leanmarks.sty").count("{changed}") == 1


def test_marks_need_an_address(sample):
    refused = sample.run("report", "-o", "leanmarks.sty")
    assert refused.status == 2
    assert "--source-url" in refused.err
    assert not (sample.root / "leanmarks.sty").exists()
