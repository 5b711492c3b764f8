"""Undoes edits to the names and places of binders, so that they are not taken for changes."""

from collections.abc import Collection, Iterator, Mapping

from span_lsp.alignment.drift.equivalence import same_lean
from span_lsp.lean.terms.binding import Form, read_term
from span_lsp.lean.terms.lexer import Tokens, after_names, is_name
from span_lsp.lean.terms.patterns import BINDER_BRACKETS
from span_lsp.lean.terms.shapes import BIG_OPERATORS, QUANTIFIERS
from span_lsp.lean.terms.term import Term

_BODY_STARTS = (":=", "where", "|", "")
_BINDERS = QUANTIFIERS | BIG_OPERATORS | {"fun", "λ", "if"}


def same_but_for_binders(
    before: str, after: str, form: Form, used: Collection[str], names: Mapping[str, str]
) -> bool:
    """`same_lean`, of any of the `readings`."""
    return any(same_lean(*pair, used, names) for pair in readings(before, after, form))


def readings(before: str, after: str, form: Form) -> Iterator[tuple[str, str]]:
    """The two texts as they are, and then without what differs only in their binders."""
    yield before, after
    if (renamed := with_names_of(before, after, form)) != after:
        yield before, renamed
    yield _with_plain_binders(before, form), _with_plain_binders(renamed, form)


def with_names_of(before: str, after: str, form: Form) -> str:
    """`after`, with each bound name that `before` lacks called what it was.

    A name is renamed everywhere or not at all, and never to one that the text already has. So the
    result means what `after` means.
    """
    old, new = _heads(Tokens(before)), _heads(Tokens(after))
    gone = [name for name in dict.fromkeys(old) if name and name not in new]
    fresh = [name for name in dict.fromkeys(new) if name and name not in old]
    if not gone and not fresh:
        return after
    was_bound, is_bound = _bound(before, form), _bound(after, form)
    gone, fresh = [n for n in gone if n in was_bound], [n for n in fresh if n in is_bound]
    if len(gone) != len(fresh):
        return after
    back, tokens = dict(zip(fresh, gone, strict=True)), Tokens(after)
    return "".join(
        gap + (back[head] + token[len(head) :] if head in back else token)
        for gap, token, head in zip(tokens.gaps, tokens.texts, new, strict=False)
    )


def _with_plain_binders(text: str, form: Form) -> str:
    """With `_` for each name that is bound but not used, and a leading `∀` before the colon."""
    term = _term(text, form)
    tokens, texts, binders = term.tokens, term.tokens.texts, set(_binder_names(term.tokens))
    owners = {index: term.bound[index].index for index in term.bound}
    # The last place at which each name stands for something that is not known here.
    unknown = {
        head: index
        for index, head in enumerate(_heads(tokens))
        if index not in binders and owners.get(index) not in binders
    }
    strings = " ".join(token for token in texts if token.startswith('"'))  # as in `s!"{n}"`
    idle = {
        index
        for index in binders.difference(owners.values(), term.mentions)
        if unknown.get(texts[index], 0) < index and texts[index] not in strings
    }
    words = [tokens.gaps[i] + ("_" if i in idle else texts[i]) for i in range(tokens.count)]
    return _hoisted("".join(words)) if form == "term" else "".join(words)


def _binder_names(tokens: Tokens) -> Iterator[int]:
    """Not those of patterns, where a name that is not used may be a constructor."""
    texts = tokens.texts
    for index in (place + 1 for place, token in enumerate(texts) if token in _BINDERS):
        while is_name(texts[index]) or texts[index] == "_" or texts[index] in BINDER_BRACKETS:
            if texts[index] not in BINDER_BRACKETS:
                yield index
            elif texts[colon := after_names(texts, index + 1)] == ":":
                yield from range(index + 1, colon)
            index = tokens.after(index)


def _hoisted(text: str) -> str:
    """`(a : A) (b : B) : P` for `: ∀ (a : A), ∀ b : B, P`."""
    tokens, colon = Tokens(text), 0
    texts = tokens.texts
    while texts[colon] in BINDER_BRACKETS:
        colon = tokens.after(colon)

    def between(start: int, end: int) -> str:
        return text[tokens.offsets[start] : tokens.offsets[end]]

    binders, rest = [], colon + 1
    while texts[colon] == ":" and texts[rest] == "∀":
        end = rest + 1
        is_bare = texts[after_names(texts, end)] == ":"
        while texts[end] not in (",", "") if is_bare else texts[end] in BINDER_BRACKETS:
            end = tokens.after(end)
        if texts[end] != "," or not texts[end + 1]:
            break
        binders.append(f"({between(rest + 1, end)})" if is_bare else between(rest + 1, end))
        rest = end + 1
    if not binders:
        return text
    return f"{between(0, colon)} {' '.join(binders)} : {text[tokens.offsets[rest] :]}"


def _term(text: str, form: Form) -> Term:
    tokens = Tokens(text)
    body, starts = 0, ("=>", "") if form == "expansion" else _BODY_STARTS
    while tokens.texts[body] not in starts:
        body = tokens.after(body)
    return read_term(text, tokens.offsets[body] if body < tokens.count else len(text), form)


def _heads(tokens: Tokens) -> list[str]:
    """For each token, the `x` of `x` and of `x.le`; else nothing."""
    return [token.partition(".")[0] if is_name(token) else "" for token in tokens.texts]


def _bound(text: str, form: Form) -> set[str]:
    """The names that are used, and mean a bound variable at every use."""
    term = _term(text, form)
    texts, heads = term.tokens.texts, _heads(term.tokens)
    names = {heads[index] for index in term.bound}
    names -= {heads[index] for index in term.mentions if index not in term.bound}
    # Fields and named arguments are known by their names elsewhere.
    names -= {
        head
        for index, head in enumerate(heads[: term.tokens.count])
        if texts[index + 1] == ":=" and texts[index - 1] in ("(", "{", ",", "where", "with")
    }
    names -= {heads[each.start] for each in term.bindings.values() if each.is_field}
    if form == "expansion":  # `max` in `notation:max` is a precedence
        return names - {texts[index] for index in range(term.body) if texts[index - 1] == ":"}
    return names if form == "term" else names.intersection(term.parameters)
