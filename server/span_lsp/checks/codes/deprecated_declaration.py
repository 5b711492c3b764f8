"""A link names a deprecated declaration.

span suggests its successor. `span check --fix` writes that when it states the same.
"""

from collections.abc import Iterator

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.spans import LeanEnd, Span
from span_lsp.checks.diagnostic import Check, Diagnostic
from span_lsp.checks.mending import respelled
from span_lsp.lean.module import Constant


def find(alignment: Alignment) -> Iterator[Diagnostic]:
    for span in alignment.spans:
        for end in span.lean if span.links else ():
            constant = end.constant
            if constant is None or end.is_generated or not constant.declaration.deprecation:
                continue
            found = Diagnostic(
                end.name, f"{end.name} is deprecated", end.written.location, span, end
            )
            if successor := alignment.lean.successor(constant):
                is_same = _states_the_same(alignment, span, end, constant, successor)
                # A hint stands on its declaration, so it has no name to change.
                is_written = all(link.source in ("ledger", "tag") for link in span.links)
                fix = respelled(alignment, end.written, successor.name, is_same)
                found = found._replace(
                    headline=f"{found.headline}; it is now {successor.name}",
                    help="`span check --fix` follows this rename"
                    if is_same and is_written
                    else None,
                    suggestion=successor.name,
                    fixes=[fix] if is_written else [],
                )
            yield found


def _states_the_same(
    alignment: Alignment, span: Span, end: LeanEnd, old: Constant, new: Constant
) -> bool:
    from span_lsp.alignment.sameness import same_lean

    before, after = (alignment.lean.of(c).statement_text(c) for c in (old, new))
    is_same = old.declaration.kind == "alias" or same_lean(before, after, (), {})
    return is_same and all(change.end != end for change in alignment.drift.review(span).changes)


CHECK = Check("warning", find)
