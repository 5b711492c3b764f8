"""The definitions that a statement rests on, at any depth."""

from collections import deque
from typing import NamedTuple

from span_lsp.lean.analysis.erasure import is_proof
from span_lsp.lean.analysis.lexer import components, last_component
from span_lsp.lean.analysis.library import Library, lasting, portable, remembered
from span_lsp.lean.analysis.origins import stated_by
from span_lsp.lean.analysis.sorts import sort_of_constant
from span_lsp.lean.analysis.statements import essential_digest
from span_lsp.lean.analysis.uses import statement_uses
from span_lsp.lean.analysis.values import chosen_from
from span_lsp.lean.module import Constant


class Foundation(NamedTuple):
    constant: Constant
    via: str | None  # the foundation that uses it, one step nearer to the statement


@remembered
def foundations(library: Library, constant: Constant) -> dict[str, Foundation]:
    start = stated_by(library, constant)
    found: dict[str, Foundation] = {}
    seen = {constant, start}
    queue: deque[tuple[Constant, str | None]] = deque([(start, None)])
    while queue:
        user, via = queue.popleft()
        for used in rests_on(library, user):
            if used not in seen:
                seen.add(used)
                # Private definitions and local notations may share a name.
                name = used.name if used.name not in found else f"{used.name} in {user.name}"
                found[name] = Foundation(used, via)
                queue.append((used, name))
    return found


@remembered
def fingerprints(library: Library, constant: Constant) -> dict[str, str]:
    below = foundations(library, constant).items()
    return {name: essential_digest(library, each.constant) for name, each in below}


@lasting
@portable
def rests_on(library: Library, user: Constant) -> tuple[Constant, ...]:
    found = []
    for used in statement_uses(library, user):
        used = stated_by(library, used)
        used = library.contents(used.module).parent(used) or used
        if used.declaration.kind == "axiom":
            if sort_of_constant(library, used) == "data":
                found.append(used)
        elif not is_proof(library, used) or _chooses_from(library, user, used):
            found.append(used)
    return tuple(found)


def _chooses_from(library: Library, user: Constant, proof: Constant) -> bool:
    """What `Classical.choose h` is depends on what `h` states."""
    if user.declaration.kind == "theorem" or proof.declaration.kind != "theorem":
        return False
    term = library.contents(user.module).term(user, with_body=True)
    sources = [term.bound[i].value if i in term.bound else i for i in chosen_from(term)]
    return any(last_component(proof.name) in components(term.tokens.texts[i]) for i in sources)
