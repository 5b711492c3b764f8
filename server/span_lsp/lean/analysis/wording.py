"""What a statement may use, told by its words alone: far quicker than resolving them.

It holds all that the statement names, and more. Instances, which no word names, are not in it.
"""

from span_lsp.lean.analysis.lexer import last_component, name_parts
from span_lsp.lean.analysis.library import Library, lasting, portable, remembered
from span_lsp.lean.analysis.syntax import Syntax
from span_lsp.lean.model import Extent
from span_lsp.lean.module import Constant, Module


@lasting
@portable
def worded_uses(library: Library, constant: Constant) -> tuple[Constant, ...]:
    module, declaration = constant.module, constant.declaration
    start, end = declaration.signature
    if declaration.kind != "theorem":
        end = max(end, declaration.body[1])
    found = dict.fromkeys(_worded(library, module, (start, end)))
    for _, extent in declaration.scope.variables:
        found.update(dict.fromkeys(_worded(library, module, extent)))
    others = [last_component(name) for name in (declaration.origin, declaration.target) if name]
    others += [there for opened in declaration.scope.opens for _, there in opened.only or ()]
    found.update(dict.fromkeys(_named(library, module, end, others)))
    return tuple([each for each in found if each is not constant])


@remembered
def _worded(library: Library, module: Module, extent: Extent) -> list[Constant]:
    text = module.file.text(extent)
    words = set(name_parts(text))
    notations = Syntax.seen_from(library, module).begun_in(library, module, text, words)
    named = _named(library, module, extent[1], sorted(library.endings.keys() & words))
    return [*named, *notations]


def _named(library: Library, module: Module, offset: int, words: list[str]) -> list[Constant]:
    contents = library.contents(module)
    return [
        constant
        for word in words
        for constant in _ending_in(library, module, word)
        if constant.module is not module
        or (at := constant.declaration.extent[0]) < offset
        or contents.are_mutual(at, offset)
    ]


@remembered
def _ending_in(library: Library, module: Module, word: str) -> list[Constant]:
    found = [
        library.contents(home).named[name][0]
        for name in sorted(library.endings.get(word, ()))
        for home in library.homes[name]
        if library.sees(module, home)
    ]
    # An instance is often called after its class, which is then what the word means.
    return [each for each in found if each.declaration.kind != "instance"] or found
