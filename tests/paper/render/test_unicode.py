import pytest

from span_lsp.paper.model import Macro
from span_lsp.paper.render.unicode import to_unicode


@pytest.mark.parametrize(
    ("latex", "expected"),
    [
        (r"$\frac{a+b}{c}$", "(a+b)/c"),
        (r"$\frac{a}{2b}$", "a/(2b)"),
        (r"$\frac12 x + \frac{a}{b}^2$", "(1/2) x + (a/b)²"),
        (r"$1/{\frac{a}{b}}$", "1/(a/b)"),
        (r"$\frac{\frac{a}{b}}{c}$", "(a/b)/c"),
        (r"$\frac{(a)+(b)}{|c|-|d|}$", "((a)+(b))/(|c|-|d|)"),
        (r"${a+b \over c}$", "(a+b)/c"),
        (r"$\sqrt{a+b} + \sqrt{a}b + \sqrt[3]{x}$", "√(a+b) + (√a)b + (³√x)"),
        (r"$\binom{n+1}{k}$", "((n+1) choose k)"),
        (r"$x_{i+1} y_{q+1} z_qw 2^{x^2}$", "xᵢ₊₁ y_{q+1} z_q w 2^{x²}"),
        (r"$a \iff b \not\in C$", "a ⟺ b ∉ C"),
        (r"$\mathbb{R} \mathcal{A} \mathfrak{C}$", "ℝ 𝒜 ℭ"),
        (r"$\hat{a} \overline{a+b}$", r"â \overline{a+b}"),
        (r"$n\log n \equiv 1 \pmod{p}$", "n log n ≡ 1 (mod p)"),
        (r"$\strange{a}{b} + \id$", r"\strange{a}{b} + \id"),
        (r"$\begin{pmatrix} a & b \\ c & d \end{pmatrix}$", "(a, b; c, d)"),
        (r"$\begin{cases} 1 & \text{if $x$} \\ 0 & y \end{cases}$", "{1, if x; 0, y}"),
        (r"So \begin{align} a &= b \\ &\le c \end{align} holds", "So\n  a = b\n  ≤ c\nholds"),
        (r"If \begin{enumerate}[(a)]\item x \item[*] y\end{enumerate}", "If\n  (a) x\n  * y"),
        (r"\emph{H\"older}--Erd\H{o}s, 5\% \cite[p.~3]{k}", "Hölder–Erdős, 5% [k, p. 3]"),
        (r"$\frac{a", "a/()"),
    ],
)
def test_rendering(latex: str, expected: str) -> None:
    assert to_unicode(latex, {}) == expected


def test_macros_and_references() -> None:
    latex = r"$\bound$ by \eqref{a} and \cref{a,b}"
    assert to_unicode(latex, {"bound": Macro(0, None, "2n")}, {"a": "3"}) == "2n by (3) and 3, b"


@pytest.mark.parametrize("latex", ["{" * 999 + "x" + "}" * 999, "$" + r"x \over " * 999 + "x$"])
def test_what_is_nested_too_deeply_stays_as_written(latex: str) -> None:
    assert to_unicode(latex, {}) == latex
