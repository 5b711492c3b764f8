"""The Unicode for LaTeX's symbols, alphabets, accents and scripts."""

import unicodedata
from functools import cache

# What pylatexenc lacks, or renders as something that the command does not print.
_TABLE = """
    iff=⟺ implies=⟹ impliedby=⟸ ne=≠ neg=¬ land=∧ lor=∨ gets=← bot=⊥ colon=: mid=∣ |=‖ models=⊨
    vDash=⊨ Re=ℜ Im=ℑ imath=ı jmath=ȷ bigsqcup=⨆ biguplus=⨄ bigodot=⨀ bigotimes=⨂ bigoplus=⨁
    coloneqq=≔ coloneq=≔ eqqcolon=≕ lbrack=[ rbrack=] llbracket=⟦ rrbracket=⟧ Box=□ triangle=△
    ncong=≇ nsim=≁ lhd=⊲ rhd=⊳ unlhd=⊴ unrhd=⊵ restriction=↾ leadsto=⇝ dashrightarrow=⇢ ddagger=‡
    checkmark=✓ diamond=⋄ triangleleft=◁ triangleright=▷ eth=ð preceq=⪯ succeq=⪰ prime=′ cdotp=·
    ldotp=. lt=< gt=> S=§ P=¶ %=% fint=⨍ varGamma=𝛤 varDelta=𝛥 varTheta=𝛩 varLambda=𝛬 varPi=𝛱
    varSigma=𝛴 varPhi=𝛷 varPsi=𝛹 varOmega=𝛺 Bbbk=𝕜 LaTeX=LaTeX TeX=TeX slash=/ lparen=( rparen=)
    textunderscore=_
"""
_SYMBOLS = dict(pair.split("=", 1) for pair in _TABLE.split())
_NOT_SYMBOLS = {"today", "id", "Ident", "image", "original", "between", "estimates", "Equal"}
OPERATORS = {
    *("arccos", "arcsin", "arctan", "arg", "cos", "cosh", "cot", "coth", "csc", "deg", "det"),
    *("dim", "exp", "gcd", "hom", "inf", "ker", "lg", "lim", "liminf", "limsup", "ln", "log"),
    *("max", "min", "Pr", "sec", "sin", "sinh", "sup", "tan", "tanh", "injlim", "projlim"),
}
RELATIONS = set("=<>≤≥≠≡≈≅∼≃∈∉∋⊂⊃⊆⊇⊊⊋→←↔⇒⇐⇔⟹⟸⟺↦⟶⟼↪↠≪≫≲≳⩽⩾≔∣∤⊨⊢≺≻⪯⪰")
ALPHABETS = {
    **dict.fromkeys(["mathbb", "Bbb", "mathbbm", "mathds"], "DOUBLE-STRUCK"),
    **dict.fromkeys(["mathcal", "cal"], "SCRIPT"),
    **dict.fromkeys(["mathfrak", "frak"], "FRAKTUR"),
    **dict.fromkeys(["mathbf", "bf", "boldsymbol", "bm", "pmb"], "BOLD"),
    "mathscr": "BOLD SCRIPT",  # to keep it apart from \mathcal
    "mathsf": "SANS-SERIF",
    "mathtt": "MONOSPACE",
}
TEXT_ACCENTS = dict(
    zip(
        "'`^\"~cvHru.=k",
        "\u0301\u0300\u0302\u0308\u0303\u0327\u030c\u030b\u030a\u0306\u0307\u0304\u0328",
        strict=True,
    )
)
ACCENTS = {
    **TEXT_ACCENTS,
    **dict.fromkeys(["hat", "widehat"], "\u0302"),
    **dict.fromkeys(["tilde", "widetilde"], "\u0303"),
    "bar": "\u0304",
    "overline": "\u0305",
    "underline": "\u0332",
    "vec": "\u20d7",
    "dot": "\u0307",
    "ddot": "\u0308",
    "check": "\u030c",
    "breve": "\u0306",
    "acute": "\u0301",
    "grave": "\u0300",
    "mathring": "\u030a",
    "not": "\u0338",
}
SCRIPTS = {
    "^": dict(
        zip(
            "0123456789+-=()abcdefghijklmnoprstuvwxyz′",
            "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ′",
            strict=True,
        )
    ),
    "_": dict(
        zip("0123456789+-=()aehijklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₕᵢⱼₖₗₘₙₒₚᵣₛₜᵤᵥₓ", strict=True)
    ),
}


def symbol(name: str) -> str | None:
    """What a command with no arguments prints."""
    return _SYMBOLS.get(name) or _library_symbols().get(name)


@cache
def _library_symbols() -> dict[str, str]:
    from pylatexenc.latex2text import get_default_latex_context_db

    symbols: dict[str, str] = {}
    for spec in get_default_latex_context_db().iter_macro_specs():
        text = spec.simplify_repl
        # A longer text is a template or a placeholder, and a combining mark needs an argument.
        if isinstance(text, str) and len(text) == 1 and not unicodedata.combining(text):
            symbols.setdefault(spec.macroname, text)
    return {name: text for name, text in symbols.items() if name not in _NOT_SYMBOLS}


@cache
def styled(character: str, alphabet: str) -> str | None:
    """A letter or a digit in a mathematical alphabet, if Unicode has it."""
    name = unicodedata.name(character, "").removeprefix("LATIN ").removeprefix("GREEK ")
    name = name.replace("LETTER ", "")
    # The letters that Unicode had first are named differently.
    for prefix in (f"MATHEMATICAL {alphabet}", alphabet.replace("FRAKTUR", "BLACK-LETTER")):
        try:
            return unicodedata.lookup(f"{prefix} {name}")
        except KeyError:
            continue
    return None
