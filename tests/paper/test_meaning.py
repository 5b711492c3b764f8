import pytest

from paper.papers import read
from span_lsp.paper.meaning import expand, rename_labels, tokens


@pytest.mark.parametrize(
    ("preamble", "latex", "expected"),
    [
        (r"\newcommand{\R}{\mathbb{R}}", "In\n  $\\R$.", r"In $\mathbb{R}$."),
        (r"\newcommand{\p}[2][2]{#2^{#1}}", r"\p{x} \p[3]y", "x^{2} y^{3}"),
        (r"\def\a{\b}\def\b#1{(#1)}", r"\a{\a{x}}", "((x))"),
        (r"\def\pair(#1,#2){#2;#1}", r"\pair(a,b)", "b;a"),
        (r"\newcommand{\f}[1]{\alpha#1}", r"\f{x}", r"\alpha x"),
        (r"\DeclareMathOperator{\rk}{rank}", r"\rk A", r"\operatorname{rank} A"),
        (r"\DeclarePairedDelimiter{\abs}{|}{|}", r"\abs*{x}", "| x|"),
        (r"\NewDocumentCommand{\n}{o m}{#2\IfValueT{#1}{_#1}}", r"\n{x}\n[p]{y}", "xy_p"),
        (r"\let\old\phi \let\phi\varphi \let\varphi\old", r"\phi\varphi", r"\varphi\phi"),
        (r"\def\a{\ifmmode x\else $x$\fi}", r"\a", r"\ensuremath{x}"),
        (r"\def\a{x\a}", r"\a", r"x\a"),
    ],
)
def test_expand(preamble: str, latex: str, expected: str) -> None:
    assert expand(latex, read("", preamble).macros) == expected


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("For all\n  $n$,~so", "For all $n$, so"),
        ("$a + b$", r"\(a+b\)"),
        (r"$f(x)\,dx \quad$", "$f(x) dx$"),
        (r"\[ x = y. \]", r"\begin{equation} x=y \end{equation}."),
        ("$$x$$ and", r"\[x\] and"),
        (r"$x^{2} \le \frac{1}{2}$", r"$x^2 \leq \tfrac12$"),
        (r"$\left( x \right)$", r"$\bigl(x\bigr)$"),
        (r"\begin{align} a &= b \\[2pt] &= c \notag \end{align}", "$a=b=c$"),
        (r"\[ a \text{ for all } b \]", "$a$ for all $b$"),
        (r"an \emph{even} number\vspace{1em}", "an even number"),
        (r"H\"older \dots{}", r"Hölder \dots"),
        ("One.\n\nTwo.", "One. Two."),
    ],
)
def test_layout_is_silent(first: str, second: str) -> None:
    assert tokens(first) == tokens(second)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("is even", "is odd"),
        ("a part", "apart"),
        ("$a$ set", "a set"),
        ("$x^{12}$", "$x^12$"),
        (r"$\frac{ab}{c}$", r"$\frac{a}{bc}$"),
        (r"$x < y$", r"$x \le y$"),
        (r"$\mathbb{R}$", "$R$"),
        (r"$\textbf{v}$", "$v$"),
        (r"$\begin{matrix}a&b\end{matrix}$", r"$\begin{matrix}a\\b\end{matrix}$"),
        (r"\begin{align} a \\[0,1] \end{align}", r"\begin{align} a \\[0,2] \end{align}"),
        (r"\ref{a}", r"\ref{b}"),
    ],
)
def test_a_change_of_words_or_mathematics_is_not(first: str, second: str) -> None:
    assert tokens(first) != tokens(second)


def test_rename_labels() -> None:
    latex = r"a \ref{a} \cref{ab, a} \crefrange{b}{a} \hyperref[a]{a} \cite{a}"
    expected = r"a \ref{b} \cref{ab, b} \crefrange{c}{b} \hyperref[b]{a} \cite{a}"
    assert rename_labels(latex, {"a": "b", "b": "c"}) == expected
