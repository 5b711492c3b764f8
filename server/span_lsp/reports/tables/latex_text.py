"""Any text as ASCII LaTeX that needs only amssymb, in any engine and font encoding."""

import re
import unicodedata
from collections.abc import Mapping
from functools import cache

from span_lsp.paper.model import Macro
from span_lsp.paper.normalize.layout import commands
from span_lsp.paper.render.printed import printed
from span_lsp.paper.render.unicode import to_unicode
from span_lsp.paper.symbols import TEXT_ACCENTS, symbol
from span_lsp.paper.tex.expansion import TOKEN

_SPECIAL = {character: f"\\{character}" for character in "#$%&_{}"}
_NAMED = r"""
    \=textbackslash ^=textasciicircum ~=textasciitilde <=textless >=textgreater |=textbar ß=ss ø=o
    Ø=O ł=l Ł=L æ=ae Æ=AE œ=oe Œ=OE ı=i §=S ¶=P …=dots
"""
_SPECIAL |= {pair[0]: f"\\{pair[2:]}{{}}" for pair in _NAMED.split()}
_SPECIAL |= {"–": "--", "—": "---", "“": "``", "”": "''", "‘": "{`}", "’": "'", "`": "{`}"}
_SPECIAL |= {'"': "\\texttt{\\char34}", "[": "{[}", "]": "{]}", "*": "{*}", "-": "-{}"}
_SPECIAL |= {"«": "$\\ll$", "»": "$\\gg$", "′": "$'$", "−": "$-$", "°": "$^\\circ$"}
_SYMBOLS = commands("""
    alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi
    varpi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega Gamma Delta Theta Lambda Xi
    Pi Sigma Upsilon Phi Psi Omega ell hbar aleph wp Re Im infty partial nabla emptyset varnothing
    forall exists neg wedge vee top bot le leq ge geq ne neq ll gg lesssim gtrsim sim simeq cong
    approx equiv propto in notin ni subset subseteq subsetneq supset supseteq mid nmid perp to
    leftarrow leftrightarrow Rightarrow Leftarrow Leftrightarrow mapsto hookrightarrow iff times div
    Longrightarrow cdot cdots circ bullet ast star pm mp oplus otimes cup cap setminus sum prod int
    bigcup bigcap surd langle rangle lfloor rfloor lceil rceil | dagger sharp flat
""")
_ALPHABETS = {
    "DOUBLE-STRUCK CAPITAL": "mathbb",
    "SCRIPT CAPITAL": "mathcal",
    "FRAKTUR": "mathfrak",
    "BLACK-LETTER": "mathfrak",
    "BOLD": "mathbf",
}
_ACCENTS = {mark: name for name, mark in TEXT_ACCENTS.items() if name != "k"}  # \k needs T1
_IN_FORMULAS = {*_SYMBOLS, *commands("mathbb mathcal mathfrak mathbf mathrm mathsf frac sqrt { }")}
_IN_FORMULAS |= {*commands("bar hat tilde overline log exp sin cos max min sup inf lim dots , ;")}


def escaped(text: str) -> str:
    """A character that LaTeX has no name for is shown by its code point."""
    clusters = re.findall(r"(?s).[\u0300-\u036f]*", " ".join(text.split()))
    return re.sub(r"-\{\}(?!-)", "-", "".join(map(_cluster, clusters)))


def portable(latex: str, macros: Mapping[str, Macro], numbers: Mapping[str, str]) -> str:
    """A title that needs none of its paper's macros and packages. Simple formulas stay formulas."""
    parts = re.split(r"(?<!\\)\$([^$]+)(?<!\\)\$", printed(latex, macros))
    is_simple = all(map(_is_balanced, parts)) and all(
        token in _IN_FORMULAS or re.fullmatch(r"[^\\%#&$]+", token)
        for formula in parts[1::2]
        for token in TOKEN.findall(formula)
    )
    if not is_simple or not all(part.isascii() and part.isprintable() for part in parts[1::2]):
        return escaped(to_unicode(latex, macros, numbers))
    pieces = []
    for number, part in enumerate(parts):
        lead, trail = " " * part[:1].isspace(), " " * part[-1:].isspace()
        text = lead + escaped(to_unicode(part, {}, numbers)) + trail
        pieces.append(f"\\({part}\\)" if number % 2 else text)
    return "".join(pieces).strip()


def _is_balanced(latex: str) -> bool:
    tokens = TOKEN.findall(latex)
    return tokens.count("{") == tokens.count("}")


def _cluster(cluster: str) -> str:
    """A character with its accents."""
    if cluster in _SPECIAL or cluster in _symbols():
        return _SPECIAL.get(cluster) or _symbols()[cluster]
    base, *marks = list(unicodedata.normalize("NFD", cluster))
    text = _character(base)
    for mark in marks:
        is_known = mark in _ACCENTS and base.isascii() and base.isalpha()
        text = f"\\{_ACCENTS[mark]}{{{text}}}" if is_known else text + _code_point(mark)
    return text


def _character(character: str) -> str:
    if known := _SPECIAL.get(character) or _symbols().get(character):
        return known
    if " " <= character <= "~":
        return character
    form = unicodedata.decomposition(character).partition(" ")[0]
    plain = unicodedata.normalize("NFKC", character)
    if form in ("<sub>", "<super>") and len(plain) == 1:
        return f"\\text{form[1:-1]}script{{{_character(plain)}}}"
    if form == "<font>" and plain.isascii():
        name = unicodedata.name(character)
        if alphabet := next((_ALPHABETS[words] for words in _ALPHABETS if words in name), None):
            return f"$\\{alphabet}{{{plain}}}$"
    return _code_point(character)


def _code_point(character: str) -> str:
    return f"{{[}}U+{ord(character):04X}{{]}}"


@cache
def _symbols() -> dict[str, str]:
    found = ((symbol(command[1:]), command) for command in reversed(_SYMBOLS))
    return {text: f"${command}$" for text, command in found if text and not text.isascii()}
