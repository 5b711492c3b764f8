"""A declaration's statement as text, for the lock and for display."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import groupby

from span_lsp.lean.db.database import Database, query
from span_lsp.lean.db.module_index import NOTATION
from span_lsp.lean.infer.erasure import erased_parts, is_proof
from span_lsp.lean.infer.inference import Inference
from span_lsp.lean.model import TYPE_KINDS
from span_lsp.lean.module import Constant
from span_lsp.lean.queries.digest import digest
from span_lsp.lean.queries.uses import statement_uses
from span_lsp.lean.resolve.context import TermContext
from span_lsp.lean.resolve.origins import is_derived, stated_by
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


@query
def statement_text(db: Database, constant: Constant) -> str:
    return " ".join(_own_parts(db, stated_by(db, constant)))


def essential_text(db: Database, constant: Constant, known: str, former: Iterable[str]) -> str:
    return _essential(db, constant, known, former) if known or former else _plain(db, constant)


@query
def _plain(db: Database, constant: Constant) -> str:
    return _essential(db, constant, "", ())


def _essential(db: Database, constant: Constant, known: str, former: Iterable[str]) -> str:
    stated = stated_by(db, constant)
    parts = _own_parts(db, stated)
    if len(parts) > 1 and stated.declaration.kind not in ("theorem", "axiom"):
        known = known.replace(" ", "")
        kept = [part for part in parts[:-1] if part[0] != "[" or part.replace(" ", "") in known]
        parts = (*kept, parts[-1])
    return " ".join(parts) if known else _unqualified(db, stated, " ".join(parts), former)


@query
def essential_digest(db: Database, constant: Constant) -> str:
    return digest(_plain(db, constant))


def _unqualified(db: Database, constant: Constant, text: str, former: Iterable[str]) -> str:
    """The text with `f` for the project's `A.f`, unless it has another `f`."""
    if "." not in text:
        return text
    used = {each.name for each in statement_uses(db, constant)}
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
def _own_parts(db: Database, constant: Constant) -> tuple[str, ...]:
    """The binders of the section variables that it uses, then its own text without proofs."""
    declaration = constant.declaration
    if is_derived(db, constant):
        source = declaration.target or declaration.origin
        return (f":= {source}",) if source else ()
    reading = TermContext.of(db, constant, with_body=not is_proof(db, constant))
    text = _without_proofs(reading)
    if declaration.keyword == NOTATION:
        text = f"{db.index(constant.module).fixities[constant]} {text}".lstrip()
    return tuple(filter(None, [*_variables(reading, constant), text]))


def _variables(reading: TermContext, constant: Constant) -> Iterator[str]:
    kind = constant.declaration.kind
    if constant.declaration.keyword == NOTATION:
        return
    taken = reading.taken_variables(kind == "theorem")
    for (bracket, text, _), group in groupby(taken, lambda each: _binder(reading, each)):
        names = " ".join(variable.name for variable in group)
        yield bracket + (f"{names} {text}" if names else text[2:]) + CLOSER[bracket]


def _binder(reading: TermContext, variable: Variable) -> tuple[str, str, int]:
    """A key that is equal for neighbouring variables that can share a pair of brackets."""
    alone = variable.position if variable.bracket == "[" else -1
    return variable.bracket, reading.about_variable(variable, _without_proofs), alone


def _without_proofs(reading: TermContext) -> str:
    tokens = reading.tokens
    parts = erased_parts(Inference(reading), tokens.count)
    bindings = reading.term.bindings.values()
    # Where a line break may stand for a separator, the separator is written.
    fields = {binding.start for binding in bindings if binding.is_field}
    fields.update(reading.term.field_groups)
    bodies = {b.end for b in bindings if not b.is_field and b.start not in parts}
    steps = (step for bounds in reading.term.steps.values() for step in bounds[1:-1])
    bodies.update(i for i in steps if i not in parts and tokens.texts[i] not in ("·", "."))
    is_notation = reading.constant and reading.constant.declaration.keyword == NOTATION
    is_type = reading.constant and reading.constant.declaration.kind in TYPE_KINDS
    pieces: list[str] = []
    last, index = "", 0
    while index < tokens.count:
        token, following = tokens.texts[index], index + 1
        is_spaced = bool(tokens.gaps[index])
        if is_notation and index < reading.term.body and token.startswith('"'):
            token = f'"{token[1:-1].strip()}"'  # its spaces only say how Lean prints it
        elif is_type and index == reading.term.body and token == ":=":
            token, is_spaced = "where", True
        if index in bodies and token not in (";", ",", *CLOSERS) and last not in (";", "by"):
            pieces.append(last := ";")
        if part := parts.get(index):
            token, following = part.mark, part.end
        elif index in fields and last not in ("where", "{", "with", ",", "::", ":=", "private"):
            if last == ";":
                pieces.pop()
            pieces.append(last := ",")
        elif token == "}" and last == ",":
            pieces.pop()
        if token:
            is_tight = (last in OPENERS and last != "{") or token in (",", ";", ")", "]", "⟩")
            if pieces and not is_tight and (is_spaced or last in (",", ";")):
                pieces.append(" ")
            pieces.append(last := token)
        index = following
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
    file, written = stated.module.file, stated.declaration
    is_renamed = stated is constant or declaration.kind == "alias"
    name = constant.name if is_renamed else stated.name
    head = f"{written.keyword} {name}"
    if written.keyword == NOTATION:  # its name is made of its pattern, which follows
        head = db.index(stated.module).fixities[stated] or NOTATION
    start, end = written.signature
    signature = _tidy(file.text((start, end)))
    gap = file.text((written.name_extent[1], start))
    attached = ":" if written.keyword == NOTATION else (".{", "\n")
    if written.name_extent[1] <= start and "\n" in gap and not gap.strip():
        head += "\n" + gap.rpartition("\n")[2]
    elif signature and not signature.startswith(attached):
        head += " "
    lines = (head + signature.lstrip(" ")).split("\n")
    if shows_body and written.body[1] > written.body[0]:
        between = file.text((end, written.body[0]))
        body = _tidy((between if signature and between else " ") + file.text(written.body))
        first, *rest = body.split("\n")
        lines[-1] += " " + first.lstrip() if first.strip() else ""
        lines += rest if whole or len(rest) <= _LONGEST_BODY else [*rest[:_LONGEST_BODY], "  …"]
    if variables := " ".join(_variables(reading, stated)):
        lines.insert(0, f"variable {variables} in")
    if not is_renamed:
        lines.insert(0, f"-- {constant.name} is generated from")
    return dedent("\n".join(lines))


def _tidy(text: str) -> str:
    """The text without its comments and empty lines."""
    first, *rest = [line.rstrip() for line in blank_comments(text).split("\n")]
    return "\n".join([first, *filter(None, rest)])
