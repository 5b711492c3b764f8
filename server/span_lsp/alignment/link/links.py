"""The links that are written in the sources: tags in the LaTeX, hints in the Lean."""

from collections.abc import Iterator, Sequence

from span_lsp.alignment.link.lean_index import LeanIndex
from span_lsp.alignment.link.objects import Objects
from span_lsp.lean.model import Hint
from span_lsp.lean.module import Module
from span_lsp.ledger.model import Link, Written


def tag_links(objects: Objects) -> Iterator[Link]:
    for item in objects:
        if names := item.object.lean:
            yield Link(
                "tag",
                (Written(item.id, item.object.location),),
                tuple(Written(name.text, name.location) for name in names),
                names[0].location,
                external=item.object.mathlibok,
            )


def loose_links(objects: Objects) -> Iterator[Link]:
    """Of the tags outside any labelled object. They make no span, but their names must exist."""
    tags = {tag.location: tag for paper in objects.papers for tag in paper.loose_tags}
    for tag in tags.values():
        yield Link("tag", (), (Written(tag.text, tag.location),), tag.location)


def hint_links(lean: LeanIndex) -> Sequence[Link]:
    return [
        _hint_link(module, hint, lean)
        for module in lean.modules
        if module.summary.has_links
        for hint in module.file.hints
    ]


def _hint_link(module: Module, hint: Hint, lean: LeanIndex) -> Link:
    place = module.location(hint.extent)
    return Link(
        hint.source,
        (Written(hint.label, place),),
        (Written(lean.tagged_by(hint, module), place),),
        place,
    )
