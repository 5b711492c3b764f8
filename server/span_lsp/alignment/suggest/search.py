"""Find declarations by what a person types."""

from span_lsp.alignment.link.lean_index import LeanIndex
from span_lsp.alignment.suggest.catalogue import Catalogue
from span_lsp.alignment.suggest.words import terms
from span_lsp.lean.identifiers import canonical_name
from span_lsp.lean.module import Constant


def search(lean: LeanIndex, text: str, limit: int) -> list[Constant]:
    """That very name, even a dependency's; then names with every word; then like wording."""
    typed = text.casefold().split()
    holding = [name for name in lean.project.names() if all(w in name.casefold() for w in typed)]
    holding.sort(key=lambda name: (len(name.rpartition(".")[2]), name))
    alike = Catalogue(lean).search(dict.fromkeys(terms(text), 1.0), limit)
    names = [canonical_name(text), *holding[:limit], *(entry.declaration.name for entry in alike)]
    found = (constant for name in names for constant in lean.find(name).constants[:1])
    return list(dict.fromkeys(found))[:limit]
