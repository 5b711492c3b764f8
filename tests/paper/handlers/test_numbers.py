"""The numbers here are those that pdflatex prints."""

import pytest

from paper.papers import numbers, read, stated

A, B = stated("a"), stated("b")
WITHIN = r"\newtheorem{lemma}{Lemma}[section]"
PLAIN = r"\newtheorem{lemma}{Lemma}"


@pytest.mark.parametrize(
    ("preamble", "body", "expected"),
    [
        (WITHIN, rf"\section{{}}{A}\section*{{}}\section{{}}{B}", ["1.1", "2.1"]),
        (WITHIN, rf"\section{{}}{A}\appendix\section{{}}{B}", ["1.1", "A.1"]),
        (
            WITHIN,
            rf"\section{{}}\begin{{appendices}}\section{{}}{A}\end{{appendices}}\section{{}}{B}",
            ["A.1", "2.1"],
        ),
        (r"\newtheorem{lemma}[subsection]{Lemma}", rf"\section{{}}\subsection{{}}{A}", ["1.2"]),
        (r"\newtheorem*{lemma}{Lemma}", A, [None]),
        (PLAIN + r"\renewcommand{\thelemma}{S\Roman{lemma}}", A + B, ["SI", "SII"]),
        (PLAIN + r"\renewcommand{\thelemma}{\mystery}", A, [None]),
        (PLAIN + r"\numberwithin{lemma}{section}", rf"\section{{}}{A}", ["1.1"]),
        (PLAIN + r"\counterwithin*{lemma}{section}", rf"{A}\section{{}}{B}", ["1", "1"]),
        (PLAIN, rf"\setcounter{{lemma}}{{6}}{A}\addtocounter{{lemma}}{{-2}}{B}", ["7", "6"]),
        (PLAIN, rf"\setcounter{{lemma}}{{\mystery}}{A}", [None]),
        (PLAIN, rf"{{\renewcommand{{\thelemma}}{{Z}}{A}}}{B}", ["Z", "2"]),
        (PLAIN, rf"\begingroup\def\thelemma{{Z}}{A}\endgroup {B}", ["Z", "2"]),
        (
            r"\newtheorem{t}{Theorem}\newaliascnt{lemma}{t}\newtheorem{lemma}[lemma]{Lemma}",
            stated("t", "t") + A,
            ["1", "2"],
        ),
        (
            r"\newtheorem{lemma}[equation]{Lemma}",
            r"\begin{align} a \\ \sum_{\substack{a\\b}} \notag \\ \begin{cases}a\\b\end{cases}"
            rf"\\ c \tag{{X}}\end{{align}}\begin{{equation*}}\end{{equation*}}{A}",
            ["3"],
        ),
        (
            WITHIN,
            r"\section{}\begin{restatable*}{lemma}{main}\label{a}\end{restatable*}\section{}\main",
            ["2.1"],
        ),
    ],
)
def test_counters(preamble: str, body: str, expected: list[str | None]) -> None:
    assert numbers(read(body, preamble)) == expected


@pytest.mark.parametrize(
    ("style", "preamble", "expected"),
    [
        ("{report}", WITHIN, "1.1.2"),
        ("{amsbook}", WITHIN, "1.2"),
        ("{svmono}", "", "1"),
    ],
)
def test_classes_with_chapters(style: str, preamble: str, expected: str) -> None:
    first = stated("t", "lemma" if preamble else "theorem")
    assert numbers(read(r"\chapter{}\section{}" + first + A, preamble, style))[-1] == expected


@pytest.mark.parametrize(
    ("style", "expected"),
    [
        ("{llncs}", "1"),
        ("[envcountsame,envcountsect]{llncs}", "1.2"),
        ("{acmart}", "1.2"),
        ("{unheard-of}", None),
    ],
)
def test_environments_that_a_class_declares(style: str, expected: str | None) -> None:
    assert numbers(read(r"\section{}" + stated("t", "theorem") + A, "", style))[-1] == expected


def test_acmart_yields_to_the_papers_own_theorem() -> None:
    body = r"\section{}" + A + r"\section{}" + stated("t", "theorem")
    assert numbers(read(body, r"\newtheorem{theorem}{Theorem}", "{acmart}")) == ["1", "2"]


def test_equations_and_headings() -> None:
    paper = read(
        r"\section{}\label{s}\begin{subequations}\label{a}\begin{gather}\label{b}\\\label{c}"
        r"\end{gather}\end{subequations}\begin{equation}\label{d}\end{equation}"
        r"\begin{equation}\label{e}\tag{T}\end{equation}"
    )
    assert paper.numbers == {"s": "1", "a": "1", "b": "1a", "c": "1b", "d": "2", "e": "T"}
