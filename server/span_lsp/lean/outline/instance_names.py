"""The names that Lean gives to unnamed and derived instances, as nearly as the source shows.

Lean joins the constants of the elaborated type, each once and heads first, and leaves out those
that the current namespace is named after.
"""

import re
from collections.abc import Sequence

from span_lsp.lean.identifiers import qualify, split_last, split_name
from span_lsp.lean.model import Declaration, Extent
from span_lsp.lean.outline.attributes import MAX_ATTRIBUTES, generate
from span_lsp.lean.outline.builder import OutlineBuilder
from span_lsp.lean.outline.token_tree import TokenTree, split_at_commas
from span_lsp.lean.terms.lexer import CLOSERS, OPENERS, Tokens, is_dotted, is_word

_CONSTANTS = {
    "ℝ≥0∞": "ENNReal",
    "ℝ≥0": "NNReal",
    "ℚ≥0": "NNRat",
    "ℕ∞": "ENat",
    "ℕ+": "PNat",
    "ℤ_": "Int",
    "ℚ_": "Rat",
    "ℕ": "Nat",
    "ℤ": "Int",
    "ℚ": "Rat",
    "ℝ": "Real",
    "ℂ": "Complex",
    "⊤": "Top",
    "⊥": "Bot",
}
# Notations, whose constant goes before their operands.
_OPERATORS = {
    "→+*": "RingHom",
    "→*": "MonoidHom",
    "→+": "AddMonoidHom",
    "→ₗ": "LinearMapId",
    "→₀": "Finsupp",
    "→": "Forall",
    "->": "Forall",
    "∀": "Forall",
    "Π": "Forall",
    "Σ": "Sigma",
    "×": "Prod",
    "⊕": "Sum",
    "≃": "Equiv",
    "⟶": "Hom",
    "⥤": "Functor",
    "⧸": "Quotient",
    "⊗": "TensorProduct",
    "//": "Subtype",
    "ˣ": "Units",
    "ᵐᵒᵖ": "MulOpposite",
    "ᵒᵖ": "Opposite",
    "ᵒᵈ": "OrderDual",
}
_NOTATION_STARTS = {text[:end] for text in (*_CONSTANTS, *_OPERATORS) for end in range(2, 5)}
# By convention a variable has one capital or up to three small letters, and marks.
_CONSTANT_LIKE = re.compile(r"[A-Z][A-Za-z]|[a-z][A-Za-z_]{3}")
_NOT_CONSTANTS = frozenset(["Type", "Sort", "fun", "haveI", "letI"])
_TYPE_KINDS = ("structure", "inductive")
_MAX_SIGNATURE = 4000
_MAX_NAME = 200


def _words(facts: OutlineBuilder, start: int, end: int) -> list[str]:
    """The tokens, with a notation such as `→+*` as one."""
    tokens = Tokens(facts.text((start, min(end, start + _MAX_SIGNATURE))))
    words: list[str] = []
    for gap, token in zip(tokens.gaps[: tokens.count], tokens.texts, strict=False):
        if words and not gap and words[-1] + token in _NOTATION_STARTS:
            words[-1] += token
        else:
            words.append(token)
    return words


def name_instance(facts: OutlineBuilder, signature: Extent) -> str:
    words = _words(facts, *signature)
    bound: set[str] = set()
    depth = opened = 0
    for index, word in enumerate(words):
        if word in OPENERS:
            depth, opened = depth + 1, index
        elif word in CLOSERS:
            depth -= 1
        elif word == ":":
            if not depth:
                words = words[index + 1 :]
                break
            bound.update(words[opened + 1 : index])
            opened = index
    # Binders at the head of the type do not give "Forall".
    if words[:1] == ["∀"] and "," in words:
        words = words[words.index(",") + 1 :]
    return _unused_name(facts, _constants(facts, words, bound))


def _constants(facts: OutlineBuilder, words: list[str], bound: set[str]) -> list[str]:
    found: list[str] = []
    groups: list[int] = []  # where the constants of each open bracket start
    closed = 0  # and those of the bracket that closed last
    previous = ""
    for word, following in zip(words, [*words[1:], ""], strict=False):
        if word in OPENERS:
            groups.append(len(found))
        elif word in CLOSERS:
            closed = groups.pop() if groups else 0
        elif word in _CONSTANTS:
            found.append(_CONSTANTS[word])
        elif word in _OPERATORS:
            found.insert(groups[-1] if groups else len(found), _OPERATORS[word])
        elif previous == ")" and is_dotted(word):
            found[closed:closed] = _projections(word.split("."))
        elif previous != ":" and following != ":=" and is_word(word := word.lstrip(".") or "."):
            # That leaves out the head of an ascribed type, and the name of an argument.
            found += _named(facts, word, bound)
        previous = word
    return found


def _named(facts: OutlineBuilder, word: str, bound: set[str]) -> list[str]:
    head, *rest = word.split(".")
    if head in bound or not (_CONSTANT_LIKE.match(head) or _is_declared(facts, head)):
        return _projections(rest)
    return [] if head in _NOT_CONSTANTS else [rest[-1] if rest else head]


def _projections(names: list[str]) -> list[str]:
    return [name for name in reversed(names) if name and not name.isdigit()]


def _is_declared(facts: OutlineBuilder, name: str) -> bool:
    index = facts.resolve(name) if len(name) > 1 or name.isupper() else None
    return index is not None and (len(name) > 1 or facts.declarations[index].kind in _TYPE_KINDS)


def _unused_name(facts: OutlineBuilder, constants: list[str]) -> str:
    namespace = facts.scopes.current.namespace
    seen = split_name(namespace)
    words = [word[:1].upper() + word[1:] for word in dict.fromkeys(constants) if word not in seen]
    name = qualify(namespace, "inst" + "".join(words)[:_MAX_NAME])
    count = facts.instance_counts.get(name, 0)
    facts.instance_counts[name] = count + 1
    return f"{name}_{count}" if count else name


def add_derived_instances(
    facts: OutlineBuilder, classes: Sequence[TokenTree], type_name: str, origin: Declaration
) -> None:
    for derived in split_at_commas(classes)[:MAX_ATTRIBUTES]:
        if derived[0].text == "@" and len(derived) > 2:  # `@[expose]`
            del derived[:2]
        constants = _constants(facts, _words(facts, derived[0].start, derived[-1].end), set())
        name = _unused_name(facts, [*constants, split_last(type_name)[1].strip("«»")])
        generate(facts, origin, name, "instance", "deriving", (derived[0].start, derived[0].end))
