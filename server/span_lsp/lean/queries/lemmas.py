"""The theorems that a proof names. Quicker than all its uses, which need types and notations."""

from span_lsp.lean.db.database import Database, query
from span_lsp.lean.infer.inference import Inference
from span_lsp.lean.module import Constant
from span_lsp.lean.queries.uses_prefilter import named_by
from span_lsp.lean.resolve.context import TermContext
from span_lsp.lean.resolve.origins import is_derived, origin_of
from span_lsp.lean.terms.lexer import components, last_component, name_parts

_LEMMAS = ("theorem", "alias", "axiom")


@query
def worded_lemmas(db: Database, constant: Constant) -> tuple[Constant, ...]:
    """Those that it may name, told by its words alone."""
    module, declaration = constant.module, constant.declaration
    words = name_parts(module.file.text(declaration.body))
    named = named_by(db, module, declaration.extent[1], sorted(db.endings.keys() & words))
    return tuple([c for c in named if c.declaration.kind in _LEMMAS and c is not constant])


@query
def named_lemmas(db: Database, constant: Constant) -> tuple[Constant, ...]:
    """Those that it certainly names. What an attribute makes uses other lemmas than its origin."""
    possible = set(worded_lemmas(db, constant))
    if is_derived(db, constant):
        target = origin_of(db, constant) if constant.declaration.target else None
        return (target,) if target in possible else ()
    endings = {last_component(each.name) for each in possible}
    context = TermContext.of(db, constant, with_body=True)
    inference, term = Inference(context), context.term
    found: list[Constant] = []
    for index in term.mentions:
        token = term.tokens.texts[index]
        if "." in token:
            if not endings.isdisjoint(components(token)):
                found += inference.meaning(index).used
        elif token in endings and index not in term.bound and not context.find_variable(token):
            meant = context.resolver_at(index).resolve(token)
            found += meant if len(meant) == 1 else ()
    return tuple([each for each in dict.fromkeys(found) if each in possible])
