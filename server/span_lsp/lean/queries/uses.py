"""Which of the project's constants a declaration uses, as far as its source shows."""

from bisect import bisect_right
from collections.abc import Callable, Container, Iterable
from operator import itemgetter
from typing import NamedTuple

from span_lsp.lean.db.database import Database, query
from span_lsp.lean.db.module_index import NOTATION
from span_lsp.lean.infer.erasure import Erased, erased_parts, is_proof
from span_lsp.lean.infer.guesses import COMMON_MEMBERS, Guesser
from span_lsp.lean.infer.inference import Inference
from span_lsp.lean.infer.instances import instance_uses, possible_instances
from span_lsp.lean.infer.operators import operand_types
from span_lsp.lean.module import Constant, Module
from span_lsp.lean.resolve.context import TermContext
from span_lsp.lean.resolve.origins import is_derived, origin_of
from span_lsp.lean.resolve.variables import Variable
from span_lsp.lean.terms.lexer import CLOSERS, components, is_dotted, is_name


class Uses(NamedTuple):
    statement: tuple[Constant, ...]
    proof: tuple[Constant, ...]
    guesses: tuple[Constant, ...]


class SourceUses(NamedTuple):
    """Like `Uses`, but notations are not yet replaced by what they expand to."""

    statement: tuple[Constant, ...] = ()
    proof: tuple[Constant, ...] = ()
    guesses: tuple[Constant, ...] = ()
    good_guesses: tuple[Constant, ...] = ()
    unnamed: tuple[Constant, ...] = ()  # those of the certain ones that its own text does not name


class Interest(NamedTuple):
    """Which of the uses that are slow to find are wanted."""

    guessed_members: Container[str]
    instances: bool
    inner_proofs: bool = True  # told apart from what is stated; else any body counts as a proof


_MOST_ARGUMENTS = 8


def stated_uses(
    inference: Inference, erased: dict[int, Erased], by_variables: list[Constant], instances: bool
) -> tuple[Constant, ...]:
    """What a term uses outside its `erased` parts."""
    reading = inference.reading
    in_statement = _outside(erased, reading.tokens.count)
    named = _named(inference)[0]
    found = [each for index, each in named if not erased or in_statement(index)]
    if instances:
        found += [each for each, at in instance_uses(inference, dict(named)) if in_statement(at)]
    return _distinct([*found, *_owner(reading), *by_variables], {reading.constant})


@query
def named_uses(db: Database, constant: Constant) -> tuple[Constant, ...]:
    """What a statement uses, less the instances that no word names. Those are slow to find."""
    if is_derived(db, constant):
        return source_uses(db, constant).statement
    reading = TermContext.of(db, constant, with_body=not is_proof(db, constant))
    inference = Inference(reading)
    erased = erased_parts(inference, reading.tokens.count)
    return stated_uses(inference, erased, _by_variables(reading), instances=False)


@query
def source_uses(db: Database, constant: Constant) -> SourceUses:
    return find_uses(db, constant, Interest(db.endings, instances=True))


def find_uses(db: Database, constant: Constant, interest: Interest) -> SourceUses:
    if is_derived(db, constant):
        origin = origin_of(db, constant)
        return SourceUses((origin,) if origin else ())
    inference = Inference(TermContext.of(db, constant, with_body=True))
    reading = inference.reading
    end = reading.term.body
    if interest.inner_proofs and not is_proof(db, constant):
        end = reading.tokens.count
    in_statement = _outside(erased_parts(inference, end) if interest.inner_proofs else {}, end)
    named, unplaced, overloads = _named(inference)
    statement = [each for index, each in named if in_statement(index)]
    proof = [each for index, each in named if not in_statement(index)]
    guesses, good = list(overloads), list(overloads)
    guesser = Guesser(inference, [each for _, each in named])
    for member in (member for member in unplaced if member in interest.guessed_members):
        candidates, is_good = guesser.candidates(member)
        guesses += candidates
        good += candidates if is_good else ()
    unnamed = []
    for instance, token in instance_uses(inference, dict(named)) if interest.instances else ():
        (statement if in_statement(token) else proof).append(instance)
        unnamed.append(instance)
    if interest.instances:
        guesses += possible_instances(reading, [each for _, each in named])
    by_variables = _by_variables(reading)
    statement += [*_owner(reading), *by_variables]
    unnamed += by_variables
    certain = {constant, *statement, *proof}
    return SourceUses(
        _distinct(statement, {constant}),
        _distinct(proof, {constant}),
        _distinct(guesses, certain),
        _distinct(good, certain),
        _distinct(unnamed, {each for _, each in named}),
    )


def _owner(reading: TermContext) -> list[Constant]:
    """The type that a field or a constructor belongs to."""
    member = reading.constant
    if not member or member.declaration.kind not in ("field", "constructor"):
        return []
    return [origin] if (origin := origin_of(reading.db, member)) else []


def _by_variables(reading: TermContext) -> list[Constant]:
    db, module = reading.db, reading.module
    return [used for each in reading.taken_variables() for used in _variable_uses(db, module, each)]


def _distinct(constants: Iterable[Constant], without: Container[object]) -> tuple[Constant, ...]:
    return tuple([each for each in dict.fromkeys(constants) if each not in without])


def _outside(parts: dict[int, Erased], end: int) -> Callable[[int], bool]:
    starts = list(parts)

    def in_statement(index: int) -> bool:
        place = bisect_right(starts, index)
        return index < end and not (place and index < parts[starts[place - 1]].end)

    return in_statement


def _named(
    inference: Inference,
) -> tuple[list[tuple[int, Constant]], dict[str, None], list[Constant]]:
    """The certain uses with their tokens, the members of unknown types, and the overloads."""
    reading = inference.reading
    texts, endings = reading.tokens.texts, reading.db.endings
    named: list[tuple[int, Constant]] = []
    unplaced: dict[str, None] = {}
    overloads: list[Constant] = []
    renames = bool(reading.term.opens or reading.resolver.prefixes.renamed)
    for index in reading.term.mentions:
        token = texts[index]
        if "." not in token and "«" not in token:
            if not (token in endings or renames) or index in reading.term.bound:
                continue
        elif endings.keys().isdisjoint(components(token)) and not renames:
            continue
        if is_dotted(token) and not inference.is_projection(index):
            if member := _of_expected_type(inference, index):
                named.append((index, member))
            else:
                unplaced[components(token)[0]] = None
            continue
        meaning = inference.meaning(index)
        for constant in meaning.used:
            named.append((index, constant))
        overloads += meaning.overloads
        for name in meaning.unplaced:
            unplaced[name] = None
    for use in reading.notations.values():
        if use.certain:
            named.append((use.token, use.constant))
        else:
            overloads.append(use.constant)
    named.sort(key=itemgetter(0))
    return named, unplaced, overloads


def _of_expected_type(inference: Inference, index: int) -> Constant | None:
    """Resolve `.member` by the expected type, or else by the types in the signature."""
    term, texts = inference.reading.term, inference.tokens.texts
    member = components(texts[index])[0]
    visible = inference.reading.resolver.visible
    is_value = index == term.body + 1 or (texts[index - 1] == "=>" and texts[term.body] == "|")
    if is_value and term.result:
        for namespace in inference.type_named(term.result, term.body):
            if found := visible(f"{namespace}.{member}"):
                return found
    if texts[index - 1] in ("=", "≠"):
        for namespace in operand_types(inference, index - 1):
            if found := visible(f"{namespace}.{member}"):
                return found
    for namespace in _type_as_argument(inference, index):
        if found := visible(f"{namespace}.{member}"):
            return found
    return None if member in COMMON_MEMBERS else inference.constructor_in_signature(member)


def _type_as_argument(inference: Inference, index: int) -> tuple[str, ...]:
    """The expected type of `.member` or `(.member x)` after a function and plain names."""
    texts = inference.tokens.texts
    index -= texts[index - 1] == "("
    start = index
    while index - start < _MOST_ARGUMENTS and (
        is_name(texts[start - 1]) or texts[start - 1].isdigit()
    ):
        start -= 1
    is_applied = start < index and texts[start - 1] not in (*CLOSERS, "_", "@")
    if not is_applied or is_dotted(texts[start - 1]):
        return ()
    return inference.expected_type(start, index - start - 1)


@query
def _variable_uses(db: Database, module: Module, variable: Variable) -> list[Constant]:
    return named_in(Inference(TermContext.of_variable(db, module, variable)))


def named_in(inference: Inference) -> list[Constant]:
    return [each for _, each in _named(inference)[0]]


def through_notations(db: Database, constants: Iterable[Constant]) -> tuple[Constant, ...]:
    """The constants, with what each notation expands to in its place."""
    pending = list(constants)[::-1]
    seen: dict[Constant, None] = {}
    while pending:
        constant = pending.pop()
        if constant not in seen:
            seen[constant] = None
            if constant.declaration.keyword == NOTATION:
                pending += _expansion_uses(db, constant)[::-1]
    return tuple([constant for constant in seen if constant.declaration.keyword != NOTATION])


@query
def _expansion_uses(db: Database, notation: Constant) -> tuple[Constant, ...]:
    found = source_uses(db, notation)
    return (*found.statement, *found.proof)


def is_name_like(db: Database, constant: Constant) -> bool:
    """Whether it is a declaration, or a notation of one token that is not a tactic."""
    notation = db.index(constant.module).notations.get(constant)
    if not notation:
        return True
    return len(notation.tokens) == 1 and not notation.is_tactic
