"""Whether a theorem's conclusion is just `True`."""

from span_lsp.lean.module import Constant
from span_lsp.lean.terms.lexer import Tokens

_TRUE = ("True", "_root_.True")
_ARROWS = ("→", "->")
# An arrow after one of these is inside something else, and so is no hypothesis of the theorem.
_LOOSER = {*"∃∀λΣ$,↔", "<->", "<|", "fun", "if", "match", "let", "have", "letI", "haveI"}


def concludes_true(constant: Constant) -> bool:
    """Looks past parameters, `∀` and `→`. Others, such as `∃ x, True`, do say something."""
    declaration = constant.declaration
    start, end = declaration.signature
    if declaration.kind not in ("theorem", "axiom") or declaration.origin:
        return False
    if constant.module.source.find(b"True", start, end) < 0:
        return False
    tokens = Tokens(constant.module.file.text(declaration.signature))
    texts, last = tokens.texts, tokens.count
    first = _next(tokens, 0, last, {":"}) + 1
    while first < last - 1:
        if texts[first] == "(" and tokens.after(first) == last:
            first, last = first + 1, last - 1
        elif texts[first] in ("∀", "forall"):
            first = _next(tokens, first, last, {","}) + 1
        elif texts[stop := _next(tokens, first, last, {*_ARROWS, *_LOOSER})] in _ARROWS:
            first = stop + 1
        else:
            return False
    return first == last - 1 and texts[first] in _TRUE


def _next(tokens: Tokens, index: int, end: int, wanted: set[str]) -> int:
    """The first such token outside brackets, or `end`."""
    while index < end and tokens.texts[index] not in wanted:
        index = tokens.after(index)
    return min(index, end)
