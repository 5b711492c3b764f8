r"""A `\lean{}` tag names a private declaration.

span follows the link, but `leanblueprint checkdecls` rejects it, and the documentation has no page
for it. In a `module`, a declaration is private unless it is `public` or in a `public section`.
"""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.checks.diagnostic import Check, Diagnostic


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    tags = [tag for item in alignment.objects for tag in item.object.lean]
    tags += [tag for paper in alignment.objects.papers for tag in paper.loose_tags]
    places = {tag.location for tag in tags if tag.command == "lean"}
    for span, end in alignment.lean_ends:
        constant = end.constant
        if constant and constant.declaration.private and end.written.location in places:
            is_default = constant.declaration.scope.is_private
            yield Diagnostic(
                end.name,
                f"{end.name} is private, so checkdecls rejects this tag",
                end.written.location,
                span,
                end,
                help="mark the declaration `public`" if is_default else "remove `private`",
            )


CHECK = Check("info", find)
