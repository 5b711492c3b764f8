"""What the diagnostics about a changed span have in common."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.link.did_you_mean import shared_start
from span_lsp.alignment.link.spans import Span
from span_lsp.checks.diagnostic import Diagnostic, Difference, Fix
from span_lsp.source import Location

if TYPE_CHECKING:
    from span_lsp.alignment.drift.drift import Change

_WHOLE_CHARACTERS = 160
_CONTEXT_WORDS = 6


def changes(alignment: Alignment, what: str) -> Iterator[tuple[Span, "Change"]]:
    for span in alignment.spans if alignment.sources.lock else ():
        for change in alignment.drift.review(span).changes:
            if change.what == what:
                yield span, change


def changed(
    span: Span, change: "Change", subject: str, headline: str, location: Location, question: str
) -> Diagnostic:
    """With the difference, if the change has one, and the way to accept it."""
    has_text = change.what in ("paper", "lean")
    return Diagnostic(
        subject,
        headline,
        location,
        span,
        change.end,
        details=difference_lines(change.before, change.after) if has_text else (),
        help=f"if {question}, run `{command('accept', span.key[0])}`",
        fixes=accepting(span),
        difference=Difference(change.before, change.after) if has_text else None,
    )


def accepting(span: Span) -> list[Fix]:
    return [] if span.is_broken else [Fix(f"Accept {span.described}", accepts=span.key[:1])]


def command(name: str, *arguments: str) -> str:
    """As it is typed in a shell."""
    from shlex import quote

    guard = ["--"] if any(argument.startswith("-") for argument in arguments) else []
    return " ".join(["span", name, *guard, *map(quote, arguments)])


def difference_lines(before: str, after: str) -> tuple[str, str]:
    """Of a long statement, only the part that differs, with a few words around it."""
    old, new = before.split(), after.split()
    head = tail = 0
    if max(len(before), len(after)) > _WHOLE_CHARACTERS:
        same = shared_start(old, new)
        head = max(same - _CONTEXT_WORDS, 0)
        tail = max(shared_start(old[same:][::-1], new[same:][::-1]) - _CONTEXT_WORDS, 0)

    def shown(sign: str, words: list[str]) -> str:
        kept = words[head : len(words) - tail]
        return " ".join([sign, *["…"] * bool(head), *kept, *["…"] * bool(tail)])

    return shown("-", old), shown("+", new)
