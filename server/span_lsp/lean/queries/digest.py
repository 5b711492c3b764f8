"""When two statements are the same.

Users store digests. A change to these tokens, or to the lexer's, needs a new version of the lock.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from types import MappingProxyType

from span_lsp.lean.terms.lexer import Tokens, after_names, components, is_dotted, is_name

_SPELLINGS = {
    "λ": "fun",
    "↦": "=>",
    "->": "→",
    "<-": "←",
    "<->": "↔",
    "<=": "≤",
    ">=": "≥",
    "/\\": "∧",
    "\\/": "∨",
    "$": "<|",
    ".": "·",
    "forall": "∀",
    "Π": "∀",
    "exists": "∃",
    "ℕ": "Nat",
    "ℤ": "Int",
    "ℚ": "Rat",
    "ℝ": "Real",
    "ℂ": "Complex",
}
_BIG_OPERATORS = ("∑", "∏")
_BINDERS = frozenset([*"∀∃∑∏⋃⋂⨆⨅∫Σ", "fun"])
_BINDER_MARKS = frozenset("'!⁻ᶠᵐ")  # as in `∑'`, `∃!` and `∀ᶠ`
_PRODUCTS = ("*", "/")
_LOOSE = frozenset([*":,=≠<>≤≥∈∉⊆+-*/→↔∧∨", ":=", "=>"])


def statement_tokens(text: str, renames: Mapping[str, str] = MappingProxyType({})) -> list[str]:
    """Equal for two statements exactly when they differ in nothing but spelling.

    The components of names are replaced per `renames` first, since instances are sorted by name.
    """
    tokens = Tokens(text)
    if renames:
        tokens.texts = [_renamed(token, renames) for token in tokens.texts]
    binders, rest = _plain_binders(tokens)
    result: list[str] = []
    for token in [*binders, *_fields_after_where(tokens, rest)]:
        if token in ("private", "protected"):
            continue
        if token == "_" and result and result[-1] in ("Type", "Sort"):
            token = "*"
        elif token == "in" and len(result) > 1 and result[-2] in _BIG_OPERATORS:
            token = "∈"
        elif token == "|" and result and result[-1] == "where":
            result.pop()
        elif not token.isascii() and is_name(token):
            token = ".".join(components(token))
        result.append(_SPELLINGS.get(token, token))
    return _without_idle_brackets(_with_bare_binders(result))


def digest(text: str, renames: Mapping[str, str] = MappingProxyType({})) -> str:
    """A short hash of a statement's tokens, with the components of names replaced per `renames`."""
    from hashlib import sha256  # slow to import, and a project with no lock never needs it

    tokens = statement_tokens(text, renames)
    return sha256("\0".join(tokens).encode(errors="replace")).hexdigest()[:12]


def _fields_after_where(tokens: Tokens, start: int) -> list[str]:
    """The tokens from `start` on, with `where a := b` for a whole body `:= { a := b }`."""
    texts, closer = tokens.texts, tokens.count - 1
    opener = tokens.partners.get(closer, 0)
    if texts[closer] == "}" and opener > start and texts[opener - 1] == ":=":
        index = opener + 1
        while is_name(texts[index]) or texts[index] in ("_", "("):
            index = tokens.after(index)
        if texts[index] == ":=":
            return [*texts[start : opener - 1], "where", *texts[opener + 1 : closer]]
    return list(_one_field_each(tokens, start))


def _one_field_each(tokens: Tokens, start: int) -> Iterator[str]:
    """The tokens from `start` on, with `x : T, y : T` for a structure's `(x y : T)`."""
    texts, has_fields = tokens.texts, False
    while start < tokens.count:
        end, colon = tokens.after(start), start + 1
        has_fields |= texts[start] == "where"
        if has_fields and texts[start] == "(" and texts[start - 1] in ("where", "::", ","):
            while is_name(texts[colon]):
                colon += 1
        if colon > start + 1 and texts[colon] == ":" and texts[end] in (",", ""):
            yield from (texts[start + 1], *texts[colon : end - 1])
            for name in texts[start + 2 : colon]:
                yield from (",", name, *texts[colon : end - 1])
        else:
            yield from texts[start:end]
        start = end


def _with_bare_binders(tokens: list[str]) -> list[str]:
    """With `∀ x : T,` for `∀ (x : T),`, and so for the other binders."""
    padded, idle, unclosed = ["", "", *tokens, ""], set(), []
    for index, token in enumerate(padded):
        if token == "(":
            unclosed.append(index)
        elif token == ")" and unclosed:
            opener = unclosed.pop()
            head = padded[opener - 2] if padded[opener - 1] in _BINDER_MARKS else padded[opener - 1]
            if head in _BINDERS and padded[index + 1] in (",", "=>"):
                colon = after_names(padded, opener + 1)
                if colon > opener + 1 and padded[colon] == ":":
                    idle |= {opener, index}
    return [token for index, token in enumerate(tokens, 2) if index not in idle]


def _without_idle_brackets(tokens: list[str]) -> list[str]:
    """Drops those around a name, an application between loose operators and a leading product."""
    padded, idle = ["", *tokens, "", ""], set()  # a bracket may be unclosed
    for opener in [index for index, token in enumerate(padded) if token == "("]:
        closer = opener + 1
        while is_name(padded[closer]) or padded[closer].isdigit():
            closer += 1
        is_plain = padded[closer] == ")" and closer > opener + 1
        is_loose = padded[opener - 1] in _LOOSE and padded[closer + 1] in _LOOSE | {""}
        if is_plain and (is_loose or closer == opener + 2):
            idle |= {opener, closer}
        while is_name(padded[closer]) or padded[closer].isdigit() or padded[closer] in _PRODUCTS:
            closer += 1
        is_product = padded[closer] == ")" and padded[closer - 1] not in {"(", *_PRODUCTS}
        is_leading = padded[opener - 1] in _LOOSE - {"-", *_PRODUCTS}
        if is_product and is_leading and padded[closer + 1] in _PRODUCTS:
            idle |= {opener, closer}
    return [token for index, token in enumerate(tokens, 1) if index not in idle]


def _renamed(token: str, renames: Mapping[str, str]) -> str:
    if not (is_name(token) or is_dotted(token)):
        return token
    return "." * is_dotted(token) + ".".join(renames.get(part, part) for part in components(token))


def _plain_binders(tokens: Tokens) -> tuple[list[str], int]:
    """The leading binders in one form, and where they end.

    A name that nothing mentions is `_`, a universe that nothing shares is `*`, `(a : T) (b : T)` is
    `(a b : T)`, and the instances come last, sorted.
    """
    texts = tokens.texts
    mentions = Counter(token.partition(".")[0] for token in texts)
    groups: list[tuple[str, list[str], list[str]]] = []
    instances: list[list[str]] = []
    index = 0
    while texts[index] in ("(", "{", "⦃", "["):
        end, colon = tokens.after(index), after_names(texts, index + 1)
        opener, names, rest = texts[index], texts[index + 1 : colon], texts[colon:end]
        if texts[colon] == ":":
            names = [name if mentions[name] > 1 else "_" for name in names]
        if len(rest) == 4 and rest[1] in ("Type", "Sort"):
            is_own = len(names) == 1 and is_name(rest[2]) and mentions[rest[2]] == 1
            rest[2] = "*" if is_own or rest[2] == "_" else rest[2]
        if opener == "[":
            instances.append(["[", *(rest[1:] if names == ["_"] else names + rest)])
        elif groups and texts[colon] == ":" and groups[-1][::2] == (opener, rest):
            groups[-1][1].extend(names)
        else:
            groups.append((opener, names, rest))
        index = end
    binders = [token for opener, names, rest in groups for token in (opener, *names, *rest)]
    instances.sort(key=lambda binder: [_SPELLINGS.get(token, token) for token in binder])
    return binders + [token for binder in instances for token in binder], index
