"""The names that Lean gives to unnamed and derived instances, as nearly as the source shows.

Lean joins the constants of the elaborated type, each once and heads first, and leaves out those
that the current namespace is named after.
"""

import re
from collections.abc import Sequence

from span_lsp.lean.attributes import MAX_ATTRIBUTES, generate
from span_lsp.lean.facts import Facts
from span_lsp.lean.items import Item, index_of, names_in, read_items, split_at_commas
from span_lsp.lean.model import Declaration, Extent
from span_lsp.lean.spelling import qualify, split_last, split_name

_CONSTANTS = {
    "ℕ": "Nat",
    "ℤ": "Int",
    "ℚ": "Rat",
    "ℝ": "Real",
    "ℂ": "Complex",
    "⊤": "Top",
    "⊥": "Bot",
    "ℝ≥0": "NNReal",
    "ℝ≥0∞": "ENNReal",
    "ℚ≥0": "NNRat",
    "ℕ∞": "ENat",
    "ℕ+": "PNat",
    "Type": "",
    "Sort": "",
    "fun": "",
}
# Notations, whose constant goes before their operands.
_OPERATORS = {
    "×": "Prod",
    "⊕": "Sum",
    "→": "Forall",
    "->": "Forall",
    "∀": "Forall",
    "Π": "Forall",
    "Σ": "Sigma",
    "→*": "MonoidHom",
    "→+": "AddMonoidHom",
    "→+*": "RingHom",
    "≃": "Equiv",
    "⟶": "Hom",
    "⧸": "Quotient",
    "⊗": "TensorProduct",
    "//": "Subtype",
    "ˣ": "Units",
    "ᵒᵖ": "Opposite",
    "ᵒᵈ": "OrderDual",
    "ᵐᵒᵖ": "MulOpposite",
}
# By convention a variable has one capital or up to three small letters, and marks.
_CONSTANT = re.compile(r"[A-Z][A-Za-z]|[a-z][A-Za-z_]{3}")
_MAX_DEPTH = 8
_MAX_LENGTH = 200


def name_instance(facts: Facts, signature: Extent) -> str:
    items = read_items(facts.source, signature)
    colon = index_of(items, ":")
    bound = {
        name
        for binder in items[:colon]
        if (end := index_of(binder.items, ":")) < len(binder.items)
        for name in names_in(binder.items[:end])
    }
    # Binders at the head of the type do not give "Forall".
    conclusion = items[colon + 1 :]
    if conclusion and conclusion[0].text == "∀":
        conclusion = conclusion[index_of(conclusion, ",") + 1 :]
    return _unused_name(facts, _constants(facts, conclusion, bound, 0))


def _constants(facts: Facts, items: Sequence[Item], bound: set[str], depth: int) -> list[str]:
    operators: list[str] = []
    found: list[str] = []
    position = 0
    while position < len(items):
        item = items[position]
        text = item.text
        position += 1
        if not text.isascii() or text == "/":
            # A symbol such as `→+*` or `ℝ≥0` comes in pieces.
            for end in range(min(position + 3, len(items)), position, -1):
                if items[end - 1].end - item.start > 12:
                    continue
                joined = facts.text((item.start, items[end - 1].end))
                if joined in _CONSTANTS or joined in _OPERATORS:
                    text, position = joined, end
                    break
        if item.items:
            if depth < _MAX_DEPTH:
                found += _constants(facts, item.items, bound, depth + 1)
        elif text in _CONSTANTS:
            found.append(_CONSTANTS[text])
        elif text in _OPERATORS:
            operators.append(_OPERATORS[text])
        elif item.is_name and text not in bound:
            last = split_last(text)[1]
            if last != text or _CONSTANT.match(last) or facts.resolve(text) is not None:
                found.append(last)
    return operators + found


def _unused_name(facts: Facts, constants: list[str]) -> str:
    namespace = facts.scopes.current.namespace
    seen = split_name(namespace)
    words = [word[:1].upper() + word[1:] for word in dict.fromkeys(constants) if word not in seen]
    name = qualify(
        namespace, "inst" + "".join(words).replace("«", "").replace("»", "")[:_MAX_LENGTH]
    )
    count = facts.instance_counts.get(name, 0)
    facts.instance_counts[name] = count + 1
    return f"{name}_{count}" if count else name


def add_derived_instances(
    facts: Facts, classes: Sequence[Item], type_name: str, origin: Declaration
) -> None:
    for derived in split_at_commas(classes)[:MAX_ATTRIBUTES]:
        constants = _constants(facts, derived[:MAX_ATTRIBUTES], set(), _MAX_DEPTH)
        name = _unused_name(facts, [*constants, split_last(type_name)[1]])
        generate(facts, origin, name, "instance", "deriving", (derived[0].start, derived[0].end))
