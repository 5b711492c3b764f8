"""What the diagnostics about a proof's state have in common."""

from collections.abc import Iterator, Sequence

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.link.spans import Span
from span_lsp.checks.diagnostic import Diagnostic
from span_lsp.lean.module import Constant

_MAX_STEPS = 12


def path_text(path: Sequence[Constant]) -> str:
    """The names from a declaration down to what it rests on."""
    return steps_text([constant.name for constant in path])


def steps_text(names: Sequence[str]) -> str:
    if len(names) > _MAX_STEPS:
        half = _MAX_STEPS // 2
        names = [*names[:half], f"({len(names) - 2 * half} more)", *names[-half:]]
    return " → ".join(names)


def unfinished(alignment: Alignment, state: str) -> Iterator[Diagnostic]:
    """The linked declarations whose proof is in that state."""
    for span, end in alignment.lean_ends:
        if (constant := end.constant) is None:
            continue
        proof = alignment.proof(end.name, constant)
        if proof.state != state:
            continue
        path = proof.path or (constant,)
        is_axiom = proof.cause == "axiom"
        if len(path) > 1:
            what = f"the axiom {path[-1].name}" if is_axiom else f"`{proof.cause}`"
            headline = f"{end.name} rests on {what}: {path_text(path)}"
        elif not is_axiom:
            headline = f"{end.name} uses `{proof.cause}`"
        elif _is_assumed(span):
            continue
        else:
            headline = f"{end.name} is an axiom, so nothing proves {span.described}"
        yield Diagnostic(
            end.name,
            headline,
            span.places(end)[0] if path[-1].module.external else path[-1].location,
            span,
            end,
            help=f"to excuse it, add `allow: [uses-{state}]` to the entry"
            if span.in_ledger
            else None,
            is_expected=_is_tracked(span),
        )


def _is_assumed(span: Span) -> bool:
    return span.kind in ("axiom", "assumption")


def _is_tracked(span: Span) -> bool:
    """A blueprint's authors keep track of unfinished proofs themselves."""
    commands = {tag.command for item in span.items for tag in item.object.lean} or {"lean"}
    sources = {link.source for link in span.links}
    return "blueprint" in sources or ("tag" in sources and "lean" in commands)
