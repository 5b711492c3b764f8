"""A declaration's statement as text, for the lock and for display."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from span_lsp.lean.db.database import Database, query
from span_lsp.lean.db.module_index import NOTATION
from span_lsp.lean.infer.erasure import Erased, erased_parts, is_proof
from span_lsp.lean.infer.inference import Inference
from span_lsp.lean.model import TYPE_KINDS
from span_lsp.lean.module import Constant, Module
from span_lsp.lean.queries.digest import digest
from span_lsp.lean.queries.uses import named_in, stated_uses
from span_lsp.lean.resolve.context import TermContext
from span_lsp.lean.resolve.origins import is_derived, origin_of, stated_by
from span_lsp.lean.resolve.variables import CLOSER, Variable
from span_lsp.lean.terms.lexer import (
    CLOSERS,
    OPENERS,
    Tokens,
    blank_comments,
    components,
    last_component,
)

_LONGEST_BODY = 12  # lines
_CLOSES_UP = frozenset(",;)]⟩")  # no space comes before these
_OPENS_UP = OPENERS - {"{"}  # or after these


class Statement(NamedTuple):
    parts: tuple[str, ...]  # the binders of the variables that it takes, then its own text
    uses: tuple[Constant, ...]


@query
def statement_text(db: Database, constant: Constant) -> str:
    return " ".join(statement(db, stated_by(db, constant)).parts)


def essential_text(db: Database, constant: Constant, known: str, former: Iterable[str]) -> str:
    return _current(db, constant, known, former) if known or former else _plain(db, constant)


@query
def _plain(db: Database, constant: Constant) -> str:
    return _current(db, constant, "", ())


def _current(db: Database, constant: Constant, known: str, former: Iterable[str]) -> str:
    stated = stated_by(db, constant)
    return essential(db, stated, statement(db, stated), known, former)


def essential(
    db: Database, stated: Constant, found: Statement, known: str, former: Iterable[str]
) -> str:
    parts = found.parts
    if len(parts) > 1 and stated.declaration.kind not in ("theorem", "axiom"):
        known = known.replace(" ", "")
        kept = [part for part in parts[:-1] if part[0] != "[" or part.replace(" ", "") in known]
        parts = (*kept, parts[-1])
    return (
        " ".join(parts) if known else _unqualified(db, stated, found._replace(parts=parts), former)
    )


@query
def essential_digest(db: Database, constant: Constant) -> str:
    return digest(_plain(db, constant))


def _unqualified(db: Database, constant: Constant, found: Statement, former: Iterable[str]) -> str:
    """The text with `f` for the project's `A.f`, unless it has another `f`."""
    if "." not in (text := " ".join(found.parts)):
        return text
    used = {each.name for each in found.uses}
    used.update(name for name in former if name not in db.homes)
    endings = Counter(map(last_component, used))
    short: dict[str, str] = {}
    for name in used:
        parts = ["_root_", *components(name)]
        if endings[parts[-1]] == 1 and f".{parts[-1]}" in text:
            short.update((".".join(parts[start:]), parts[-1]) for start in range(len(parts) - 1))
    if not short:
        return text
    term = TermContext.of(db, constant, with_body=not is_proof(db, constant)).term
    mentions = set(term.mentions)
    hidden = {token for i, token in enumerate(term.tokens.texts) if i not in mentions}
    tokens = Tokens(text)
    return "".join(
        gap + (short[token] if token in short and short[token] not in hidden else token)
        for gap, token in zip(tokens.gaps, tokens.texts, strict=True)
    )


@query
def statement(db: Database, constant: Constant) -> Statement:
    """It reads no theorem's proof. The text and the uses take the same work, so they are one."""
    return read_statement(db, constant, is_legacy=False)


def read_statement(db: Database, constant: Constant, is_legacy: bool) -> Statement:
    declaration = constant.declaration
    if is_derived(db, constant):
        source, origin = declaration.target or declaration.origin, origin_of(db, constant)
        return Statement((f":= {source}",) if source else (), (origin,) if origin else ())
    reading = TermContext.of(
        db, constant, with_body=not is_proof(db, constant), is_legacy=is_legacy
    )
    inference = Inference(reading)
    erased = erased_parts(inference, reading.tokens.count)
    text = _without_proofs(reading, erased)
    if declaration.keyword == NOTATION:
        text = f"{db.index(constant.module).fixities[constant]} {text}".lstrip()
    binders, by_variables = _variables(reading)
    parts = (*binders, text) if text else tuple(binders)
    return Statement(parts, stated_uses(inference, erased, by_variables, instances=True))


def _variables(reading: TermContext) -> tuple[list[str], list[Constant]]:
    """Their binders, and what those use. Neighbours of one type share their brackets."""
    groups: list[tuple[str, str, list[str]]] = []
    uses: list[Constant] = []
    for variable in reading.taken_variables():
        bracket = reading.section.brackets[variable]
        text, used = _variable(reading.db, reading.module, variable)
        uses += used
        if bracket == "[" or not groups or groups[-1][:2] != (bracket, text):
            groups.append((bracket, text, []))
        groups[-1][2].append(variable.name)
    binders = [
        bracket + (f"{names} {text}" if (names := " ".join(group)) else text[2:]) + CLOSER[bracket]
        for bracket, text, group in groups
    ]
    return binders, uses


@query
def _variable(db: Database, module: Module, variable: Variable) -> tuple[str, list[Constant]]:
    inference = Inference(reading := TermContext.of_variable(db, module, variable))
    erased = erased_parts(inference, reading.tokens.count)
    return _without_proofs(reading, erased), named_in(inference)


def _without_proofs(reading: TermContext, parts: dict[int, Erased]) -> str:
    tokens, body = reading.tokens, reading.term.body
    bindings = reading.term.bindings.values()
    # Where a line break may stand for a separator, the separator is written.
    fields = {binding.start for binding in bindings if binding.is_field}
    fields.update(reading.term.field_groups)
    bodies = {b.end for b in bindings if not b.is_field and b.start not in parts}
    steps = (step for bounds in reading.term.steps.values() for step in bounds[1:-1])
    bodies.update(i for i in steps if i not in parts and tokens.texts[i] not in ("·", "."))
    is_notation = reading.constant and reading.constant.declaration.keyword == NOTATION
    is_type = reading.constant and reading.constant.declaration.kind in TYPE_KINDS
    special = {*parts, *fields, *bodies}
    if is_notation:
        special.update(range(body))
    elif is_type:
        special.add(body)
    pieces: list[str] = []
    last, resume = "", 0
    for index, token, gap in zip(range(tokens.count), tokens.texts, tokens.gaps, strict=False):
        if index < resume:
            continue
        if index in special:
            if is_notation and index < body and token.startswith('"'):
                token = f'"{token[1:-1].strip()}"'  # its spaces only say how Lean prints it
            elif is_type and index == body and token == ":=":
                token, gap = "where", " "
            if index in bodies and token not in (";", ",", *CLOSERS) and last not in (";", "by"):
                pieces.append(last := ";")
            if part := parts.get(index):
                resume, token = part
                if not token:
                    continue
            elif index in fields and last not in ("where", "{", "with", ",", "::", ":=", "private"):
                if last == ";":
                    pieces.pop()
                pieces.append(last := ",")
        if token == "}" and last == ",":
            pieces.pop()
        is_spaced = gap or last in (",", ";")
        if is_spaced and pieces and last not in _OPENS_UP and token not in _CLOSES_UP:
            pieces.append(" ")
        pieces.append(last := token)
    return "".join(pieces).rstrip(",;").removesuffix(" where")


@query
def display(db: Database, constant: Constant, whole: bool) -> str:
    from textwrap import dedent  # slow to import, and no check needs it

    declaration = constant.declaration
    stated = stated_by(db, constant)
    if is_derived(db, stated):
        return f"{declaration.keyword} {constant.name} {statement_text(db, constant)}".strip()
    shows_body = not is_proof(db, stated)
    reading = TermContext.of(db, stated, with_body=shows_body)
    text, written = stated.module.part_text, stated.declaration
    is_renamed = stated is constant or declaration.kind == "alias"
    name = constant.name if is_renamed else stated.name
    head = f"{written.keyword} {name}"
    if written.keyword == NOTATION:  # its name is made of its pattern, which follows
        head = db.index(stated.module).fixities[stated] or NOTATION
    start, end = written.signature
    signature = _tidy(text((start, end)))
    gap = text((written.name_extent[1], start))
    attached = ":" if written.keyword == NOTATION else (".{", "\n")
    if written.name_extent[1] <= start and "\n" in gap and not gap.strip():
        head += "\n" + gap.rpartition("\n")[2]
    elif signature and not signature.startswith(attached):
        head += " "
    lines = (head + signature.lstrip(" ")).split("\n")
    if shows_body and written.body[1] > written.body[0]:
        between = text((end, written.body[0]))
        body = _tidy((between if signature and between else " ") + text(written.body))
        first, *rest = body.split("\n")
        lines[-1] += " " + first.lstrip() if first.strip() else ""
        lines += rest if whole or len(rest) <= _LONGEST_BODY else [*rest[:_LONGEST_BODY], "  …"]
    if variables := " ".join(_variables(reading)[0]):
        lines.insert(0, f"variable {variables} in")
    if not is_renamed:
        lines.insert(0, f"-- {constant.name} is generated from")
    return dedent("\n".join(lines))


def _tidy(text: str) -> str:
    """The text without its comments and empty lines."""
    first, *rest = [line.rstrip() for line in blank_comments(text).split("\n")]
    return "\n".join([first, *filter(None, rest)])
