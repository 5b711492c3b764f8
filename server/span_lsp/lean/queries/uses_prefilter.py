"""What a statement may use, told by its words alone: far quicker than resolving them.

It holds all that the statement names, and more. Instances, which no word names, are not in it.
"""

from span_lsp.lean.db.database import Database, query
from span_lsp.lean.model import Extent
from span_lsp.lean.module import Constant, Module
from span_lsp.lean.resolve.notation_table import NotationTable
from span_lsp.lean.terms.lexer import last_component, name_parts


@query
def worded_uses(db: Database, constant: Constant) -> tuple[Constant, ...]:
    module, declaration = constant.module, constant.declaration
    start, end = declaration.signature
    if declaration.kind != "theorem":
        end = max(end, declaration.body[1])
    found = dict.fromkeys(_worded(db, module, (start, end)))
    for _, extent in declaration.scope.variables:
        found.update(dict.fromkeys(_worded(db, module, extent)))
    others = [last_component(name) for name in (declaration.origin, declaration.target) if name]
    others += [there for opened in declaration.scope.opens for _, there in opened.only or ()]
    found.update(dict.fromkeys(named_by(db, module, end, others)))
    return tuple([each for each in found if each is not constant])


@query
def _worded(db: Database, module: Module, extent: Extent) -> list[Constant]:
    text = module.part_text(extent)
    words = set(name_parts(text))
    notations = NotationTable.seen_from(db, module).begun_in(db, module, text, words)
    named = named_by(db, module, extent[1], sorted(db.endings.keys() & words))
    return [*named, *notations]


def named_by(db: Database, module: Module, offset: int, words: list[str]) -> list[Constant]:
    index = db.index(module)
    return [
        constant
        for word in words
        for constant in _ending_in(db, module, word)
        if constant.module is not module
        or (at := constant.declaration.extent[0]) < offset
        or index.are_mutual(at, offset)
    ]


@query
def _ending_in(db: Database, module: Module, word: str) -> list[Constant]:
    found = [
        db.index(home).named[name][0]
        for name in sorted(db.endings.get(word, ()))
        for home in db.homes[name]
        if db.sees(module, home)
    ]
    # An instance is often called after its class, which is then what the word means.
    return [each for each in found if each.declaration.kind != "instance"] or found
