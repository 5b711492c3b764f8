"""The definitions that a statement uses, directly or through others: its foundations."""

from collections import deque
from collections.abc import Iterable
from typing import NamedTuple

from span_lsp.lean.db.database import Database, query
from span_lsp.lean.infer.erasure import is_proof
from span_lsp.lean.infer.sorts import sort_of_constant
from span_lsp.lean.infer.values import chosen_from
from span_lsp.lean.module import Constant
from span_lsp.lean.queries.statements import essential_digest, statement
from span_lsp.lean.resolve.origins import stated_by
from span_lsp.lean.terms.lexer import components, last_component


class Foundation(NamedTuple):
    constant: Constant
    via: str | None  # the foundation that uses it, one step nearer to the statement


@query
def foundations(db: Database, constant: Constant) -> dict[str, Foundation]:
    start = stated_by(db, constant)
    found: dict[str, Foundation] = {}
    seen = {constant, start}
    queue: deque[tuple[Constant, str | None]] = deque([(start, None)])
    while queue:
        user, via = queue.popleft()
        for used in rests_on(db, user):
            if used not in seen:
                seen.add(used)
                # Private definitions and local notations may share a name.
                name = used.name if used.name not in found else f"{used.name} in {user.name}"
                found[name] = Foundation(used, via)
                queue.append((used, name))
    return found


@query
def fingerprints(db: Database, constant: Constant) -> dict[str, str]:
    below = foundations(db, constant).items()
    return {name: essential_digest(db, each.constant) for name, each in below}


@query
def rests_on(db: Database, user: Constant) -> tuple[Constant, ...]:
    return definitions_among(db, user, statement(db, user).uses)


def definitions_among(
    db: Database, user: Constant, uses: Iterable[Constant]
) -> tuple[Constant, ...]:
    found = []
    for used in uses:
        used = stated_by(db, used)
        used = db.index(used.module).parent(used) or used
        if used.declaration.kind == "axiom":
            if sort_of_constant(db, used) == "data":
                found.append(used)
        elif not is_proof(db, used) or _chooses_from(db, user, used):
            found.append(used)
    return tuple(found)


def _chooses_from(db: Database, user: Constant, proof: Constant) -> bool:
    """Whether `user` has `Classical.choose proof`, whose value depends on what that states."""
    if user.declaration.kind == "theorem" or proof.declaration.kind != "theorem":
        return False
    term = db.index(user.module).term(user, with_body=True)
    sources = [term.bound[i].value if i in term.bound else i for i in chosen_from(term)]
    return any(last_component(proof.name) in components(term.tokens.texts[i]) for i in sources)
