"""The project's instances that a term relies on. No name shows them, so operands' types must."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from span_lsp.lean.analysis.inference import Inference
from span_lsp.lean.analysis.lexer import CLOSERS, is_dotted, is_name, last_component
from span_lsp.lean.analysis.library import Library, consulted, remembered
from span_lsp.lean.analysis.reading import Reading
from span_lsp.lean.analysis.shapes import shape_of
from span_lsp.lean.module import Constant, Module

_RINGS = "Semiring CommSemiring Ring CommRing DivisionRing Field "
_ADDITIVE_GROUPS = "AddGroup AddCommGroup Ring CommRing DivisionRing Field "
_ORDERS = "Preorder PartialOrder LinearOrder Lattice CompleteLattice "
_CLASSES = {
    "+": f"Add HAdd AddSemigroup AddMonoid AddCommMonoid {_ADDITIVE_GROUPS}{_RINGS}",
    "-": f"Sub HSub Neg {_ADDITIVE_GROUPS}",
    "*": f"Mul HMul Semigroup Monoid CommMonoid Group CommGroup {_RINGS}",
    "/": "Div HDiv Group CommGroup DivisionRing Field",
    "⁻": "Inv Group CommGroup DivisionRing Field",
    "%": "Mod HMod",
    "^": "Pow HPow",
    "++": "Append HAppend",
    "==": "BEq",
    **dict.fromkeys(("≤", "≥", "<=", ">="), f"LE {_ORDERS}"),
    **dict.fromkeys(("<", ">"), f"LT {_ORDERS}"),
    **dict.fromkeys(("∈", "∉"), "Membership SetLike"),
    "⊆": "HasSubset",
    "∪": "Union",
    "∩": "Inter",
    "∣": "Dvd",
    "≈": "Setoid HasEquiv",
    "‖": "Norm",
    "dist": "Dist MetricSpace PseudoMetricSpace",
    "toString": "ToString",
    "compare": "Ord",
}
_OPERATORS = {operator: frozenset(names.split()) for operator, names in _CLASSES.items()}
_OPERATOR_CLASSES = frozenset().union(*_OPERATORS.values())
_CLASS_OF_RESULT = re.compile(r":\s*([A-Z][A-Za-z]+)\s")


class Instance(NamedTuple):
    constant: Constant
    class_name: str  # its last component
    own_class: Constant | None  # if the class is the project's
    subjects: tuple[str, ...]  # the heads of its arguments


class InstanceUse(NamedTuple):
    constant: Constant
    token: int


@remembered
def instance_of(library: Library, constant: Constant) -> Instance | None:
    inference = Inference(Reading.of(library, constant, with_body=False))
    tokens, term = inference.tokens, inference.reading.term
    shape = shape_of(tokens, term.result, term.body)
    if not term.result or shape.operator is not None or not is_name(tokens.texts[shape.start]):
        return None
    subjects: list[str] = []
    index = shape.start + 1
    while index < shape.end:
        subjects += inference.type_named(index, tokens.after(index))[:1]
        index = tokens.after(index)
    head = inference.meaning(shape.start).head
    own_class = head if isinstance(head, Constant) else None
    return Instance(constant, last_component(tokens.texts[shape.start]), own_class, tuple(subjects))


@consulted
def _instances_by_subject(library: Library, module: Module) -> dict[str, list[Instance]]:
    found: dict[str, list[Instance]] = {}
    for constant in library.contents(module).constants:
        declaration = constant.declaration
        is_written = declaration.kind == "instance" and not declaration.origin
        if is_written and (instance := instance_of(library, constant)):
            for subject in dict.fromkeys(instance.subjects):
                found.setdefault(subject, []).append(instance)
    return found


@consulted
def _operator_classes(library: Library, module: Module) -> set[str]:
    """Those that the module may have an instance of, by its text."""
    signatures = (
        module.file.text(constant.declaration.signature)
        for constant in library.contents(module).constants
        if constant.declaration.kind == "instance"
    )
    return set(_CLASS_OF_RESULT.findall(" ".join(signatures))) & _OPERATOR_CLASSES


def instance_uses(inference: Inference, named: dict[int, Constant]) -> Iterator[InstanceUse]:
    """`named` has the constants that the term names, by token."""
    reading = inference.reading
    library = reading.library
    data = {each: None for each in named.values() if each.declaration.kind != "theorem"}
    types = (reading.resolver.visible(name) for c in data for name in inference.type_of(c)[:1])
    homes = {each.module for each in (*data, *types, reading.constant) if each}
    available = set().union(*(_operator_classes(library, home) for home in homes))
    operators = {token for token, names in _OPERATORS.items() if not names.isdisjoint(available)}
    sites: list[tuple[int, frozenset[str], tuple[Constant, ...]]] = [
        (index, _OPERATORS[token], ())
        for index, token in enumerate(reading.tokens.texts if operators else ())
        if token in operators
    ]
    for index, constant in named.items():
        if classes := _classes_needed(library, constant):
            sites.append((index, frozenset(last_component(c.name) for c in classes), classes))
    for index, class_names, classes in sites:
        for subject in _operand_types(inference, index, bool(classes)):
            fitting = [
                i for i in _instances(reading, subject, classes) if i.class_name in class_names
            ]
            if fitting and len({instance.class_name for instance in fitting}) == len(fitting):
                yield InstanceUse(fitting[0].constant, index)


def possible_instances(reading: Reading, named: Iterable[Constant]) -> Iterator[Constant]:
    """The instances for the types that a term names, but for operators that it does not have."""
    wanted = set().union(*(_OPERATORS[t] for t in _OPERATORS.keys() & reading.tokens.texts))
    for own_type in dict.fromkeys(named):
        if own_type.declaration.kind != "theorem":
            for instance in _instances(reading, own_type.name, ()):
                if instance.class_name in wanted or instance.class_name not in _OPERATOR_CLASSES:
                    yield instance.constant


def _instances(reading: Reading, subject: str, classes: tuple[Constant, ...]) -> list[Instance]:
    """Those declared beside the type, beside the class or beside the term."""
    library, resolver = reading.library, reading.resolver
    own_type = resolver.visible(subject)
    if not own_type and not classes:
        return []
    homes = [each.module for each in (own_type, *classes, reading.constant) if each]
    module, offset = resolver.place[:2]
    return [
        instance
        for home in dict.fromkeys(homes)
        for instance in _instances_by_subject(library, home).get(subject, ())
        if home is not module or instance.constant.declaration.extent[0] < offset
    ]


@consulted
def _classes_needed(library: Library, constant: Constant) -> tuple[Constant, ...]:
    """The project's classes of which a use of this constant takes an instance."""
    declaration, contents = constant.declaration, library.contents(constant.module)
    if declaration.kind == "field":
        parent = contents.parent(constant)
        return (parent,) if parent and parent.declaration.kind == "class" else ()
    start, end = declaration.signature
    if declaration.kind != "definition" or constant.module.source.find(b"[", start, end) < 0:
        return ()
    inference = Inference(Reading.of(library, constant, with_body=False))
    texts = inference.tokens.texts
    heads = (
        inference.meaning(i).head for i in inference.reading.term.mentions if texts[i - 1] == "["
    )
    return tuple(h for h in heads if isinstance(h, Constant) and h.declaration.kind == "class")


def _operand_types(inference: Inference, index: int, is_function: bool) -> list[str]:
    """The types of the plain operands on either side of a token, where they show."""
    tokens = inference.tokens
    texts = tokens.texts
    found: list[str] = []
    if not is_function and not is_name(texts[index]):
        start = index
        while start > 0 and index - start < 40 and _is_operand(texts[start - 1]):
            start = min(tokens.partners.get(start - 1, start), start - 1)
        if start < index and texts[start - 1] not in _OPERATORS:
            found += inference.type_of_value(start, index)[:1]
    end = index + 1
    if is_function or is_name(texts[index]):
        end = tokens.after(end)
        found += inference.type_named(index + 1, end)[:1]  # a type as the argument
    else:
        while (
            end - index < 40
            and (_is_operand(texts[end]) or texts[end] == "(")
            and texts[end] != ")"
        ):
            end = tokens.after(end)
    if end > index + 1:
        found += inference.type_of_value(index + 1, end)[:1]
    return list(dict.fromkeys(found))


def _is_operand(token: str) -> bool:
    return is_name(token) or is_dotted(token) or token.isdigit() or token in CLOSERS & {")"}
