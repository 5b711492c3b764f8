import pytest

from paper.papers import document, labels, read, read_files, stated
from span_lsp.paper.tex.scanner import is_root

HIDDEN = stated("hidden")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"\documentclass[a4paper]{article}", True),
        ("\\input{preamble}\n\\begin{document}", True),
        ("\\documentclass[a4paper, % wide\n 11pt]\n{amsart}", True),
        (r"% \documentclass{article}", False),
        (r"Write \verb|\documentclass{article}|.", False),
        (r"\documentclass[../main.tex]{subfiles}\begin{document}", False),
        (stated("a"), False),
    ],
)
def test_roots(text: str, expected: bool) -> None:
    assert is_root(text) is expected


@pytest.mark.parametrize(
    "text",
    [
        f"% {HIDDEN}",
        f"a\\\\% {HIDDEN}",
        r"\verb|\label{lem:x}| \verb+%+",
        r"\lstinline[style=a]!\label{lem:x}! \mintinline{tex}{\label{lem:x}}",
        r"50\% \url{a%20b} \href{a%20b#c}{d}",
        f"\\begin{{verbatim}}\n{{ % {HIDDEN}\\end{{verbatim}}",
        f"\\begin{{lstlisting}}\n{HIDDEN}\\end{{lstlisting}}",
        f"\\begin{{comment}}\n{HIDDEN}\\end{{comment}}",
        f"\\excludecomment{{old}}\\begin{{old}}\n{HIDDEN}\\end{{old}}",
        f"\\newenvironment{{old}}{{\\comment}}{{\\endcomment}}\\begin{{old}}{HIDDEN}\\end{{old}}",
        f"\\newcommand{{\\unused}}{{{HIDDEN}}}",
        f"\\newcommand{{\\ignore}}[1]{{}}\\ignore{{{HIDDEN}}}",
    ],
)
def test_what_is_not_text(text: str) -> None:
    assert labels(read(f"{text} {stated('shown')}")) == ["shown"]


def test_nothing_after_the_document_is_read() -> None:
    assert labels(read_files({"main.tex": document("") + HIDDEN})) == []


def test_verbatim_text_stays_in_a_statement() -> None:
    paper = read(r"\begin{lemma}\label{a} Run \verb|f{%x|. \end{lemma}")
    assert paper.objects[0].statement == r"Run \verb|f{%x|."


def test_accents_are_composed_but_offsets_are_those_of_the_text() -> None:
    text = "\\begin{lemma}[E\u0301]\\label{e\u0301}e\u0301\\end{lemma}"
    [item] = read_files({"main.tex": text}).objects
    assert (item.label, item.title, item.statement) == ("é", "É", "é")
    assert text[item.location.start : item.location.end] == "e\u0301"
