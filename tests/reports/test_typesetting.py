import re
from html import unescape
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from span_lsp.paper.model import Macro
from span_lsp.reports.page.prose import ReferenceTarget, typeset

MACROS = {"norm": Macro(1, None, r"\lVert #1\rVert")}


def html(latex, number="2.1"):
    targets = {"lem:a": ReferenceTarget(number, "Lemma", "o-lem:a")}
    return typeset(latex, MACROS, lambda label: targets.get(label, ReferenceTarget(None)))


def text(latex):
    return unescape(re.sub("<[^>]*>", "", html(latex))).replace("\u00a0", " ")


@pytest.mark.parametrize(
    ("latex", "shown"),
    [
        (r"``Erd\H{o}s''---5\% \emph{of} it", "“Erdős”—5% of it"),
        (r"$\norm{x} \sim y := 2$", "‖x‖∼y≔2"),
        (r"$\mathcal A \mathbb{R} \mathfrak p \mathbf{x1}$", "𝒜ℝ𝔭𝐱𝟏"),
        (r"$x \text{ if $y<1$ \& \emph{z}}$", "x if y<1 & z"),
        (r"$\operatorname*{arg\,max}_x f$", "arg maxxf"),
        (r"$\mathop{\text{Hom}}_k \mathbin{\#}$", "Homk#"),
        (r"\[\bigl\{ a \Big\| b \bigr\} \tag{A}\]", "{a‖b}\u2003\u2003(A)"),
        (
            r"\begin{enumerate}[label=(\roman*)]\item a\item[*] b\item c\end{enumerate}",
            "(i) a* b(ii) c",
        ),
        (r"\cref{lem:a,x} \eqref{lem:a} \cite[p.~2]{K}", "Lemma 2.1, x (2.1) [K, p. 2]"),
    ],
)
def test_typeset(latex, shown):
    assert text(latex) == shown
    assert "source" not in html(latex)


@pytest.mark.parametrize(
    ("latex", "part"),
    [
        (r"$\binom42$", '<mfrac linethickness="0"><mrow><mn>4</mn></mrow><mn>2</mn></mfrac>'),
        (r"$2ex$", "<mn>2</mn><mrow><mi>e</mi></mrow>"),
        (r"$\mathrm{d}$", '<mi mathvariant="normal">d</mi>'),
        (r"\[\sup_x f\]", "<munder>"),
        (r"$\overline{A \cup B}$", '<mrow class="overlined">'),
        (r"$\mathscr F$", "𝓕"),
        (r"$a = -b$", 'form="prefix">−'),
        (r"$a = b$", "</mo></math><wbr><math>"),
        (r"\ref{lem:a}", '<a href="#o-lem:a">2.1</a>'),
    ],
)
def test_markup(latex, part):
    assert part in html(latex)


def test_grids_have_their_rows_and_cells():
    latex = r"""\begin{align*}\nonumber & a \\[2pt] b &= \begin{cases} 1 & x \\ 2 & y \end{cases}
    \sum_{\substack{i \\ j}} z \\ \end{align*}"""
    tables = ElementTree.fromstring(html(latex)).iter("mtable")
    assert [[len(row) for row in table] for table in tables] == [[2, 2], [2, 2], [1, 1]]
    assert "source" not in html(latex)


@pytest.mark.parametrize(
    "source",
    [
        r"\odd{a}{b}",
        r"\begin{tikzcd} A \arrow[r] & B \end{tikzcd}",
        r"\href{javascript:x}{y}",
        r"x^1^2",
        r"\left( x",
        "{" * 500 + "x" + "}" * 500,
    ],
)
def test_what_cannot_be_typeset_is_shown_as_source(source):
    assert source in text(f"${source}$")
    assert 'class="source"' in html(f"${source}$")


def test_deep_nesting_loses_nothing():
    assert "core" in text(r"\emph{" * 2000 + "core" + "}" * 2000)
    assert "core" in text("$" + r"\sqrt" * 2000 + " core$")


def test_a_remembered_statement_follows_a_new_number():
    assert "2.1" in html(r"By \ref{lem:a}.")
    assert "3.7" in html(r"By \ref{lem:a}.", number="3.7")


PIECES = r"""
    $ $$ \[ \] { } [ ] ^ _ & \\ % # x 1 <script> " \text \frac \sqrt \left( \right) \item \ref \big
    \begin{align} \end{align} \begin{itemize} \end{itemize} \begin{array} \end{array} \verb \mathop
    \overset \operatorname \not \color \hspace \mathbb \' \ \url \tag \over \hat &#x3C; \genfrac
"""


@settings(derandomize=True, max_examples=400, deadline=None)
@given(st.lists(st.sampled_from([*PIECES.split(), " ", "\U000f0000", "\x01"]), max_size=12))
def test_any_text_gives_harmless_well_formed_markup(pieces):
    for latex in ("".join(pieces), f"${' '.join(pieces)}$"):
        markup = re.sub("<w?br>", "", html(latex))
        for element in ElementTree.fromstring(f"<div>{markup}</div>").iter():
            assert element.tag != "script"
            assert not {"style", "href"} & {*element.attrib}
