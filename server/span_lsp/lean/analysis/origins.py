"""Names that stand for another declaration: aliases, and what attributes generate."""

from span_lsp.lean.analysis.lexer import components
from span_lsp.lean.analysis.library import Library, consulted
from span_lsp.lean.analysis.scoping import Place, Resolver
from span_lsp.lean.module import Constant

_LONGEST_CHAIN = 64


def resolve_at(library: Library, name: str, at: Constant) -> Constant | None:
    """A name written in a declaration's attribute or as an alias's target."""
    name = ".".join(components(name))
    place = Place.of(at)
    # A deprecation may name what is declared further down.
    for offset in (place.offset, len(at.module.source)):
        for namespace in (place.namespace, at.declaration.scope.namespace):
            resolver = Resolver(library, place._replace(offset=offset, namespace=namespace))
            if found := [constant for constant in resolver.resolve(name) if constant is not at]:
                return found[0]
    return None


def is_derived(library: Library, constant: Constant) -> bool:
    """Whether it has no text of its own."""
    declaration = constant.declaration
    if declaration.kind in ("alias", "generated"):
        return True
    return declaration.origin is not None and not library.contents(constant.module).parent(constant)


@consulted
def origin_of(library: Library, constant: Constant) -> Constant | None:
    """An alias's target, or what generates the name, if that is the project's."""
    declaration = constant.declaration
    if declaration.target:
        return resolve_at(library, declaration.target, constant)
    if not declaration.origin:
        return None
    named = library.contents(constant.module).named.get(declaration.origin, [])
    own = [each for each in named if each is not constant]
    return own[0] if own else resolve_at(library, declaration.origin, constant)


def stated_by(library: Library, constant: Constant) -> Constant:
    """The declaration whose text states this one. It is still derived if that text is elsewhere."""
    for _ in range(_LONGEST_CHAIN):
        origin = is_derived(library, constant) and origin_of(library, constant)
        if not origin:
            break
        constant = origin
    return constant
