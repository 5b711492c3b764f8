"""The correspondence table in GitHub's Markdown."""

import re

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.link.spans import Span
from span_lsp.reports.markdown import plain
from span_lsp.reports.plain_text import titled
from span_lsp.reports.source_links import SourceLinks
from span_lsp.reports.standing import span_standing
from span_lsp.reports.terminal import printable_lines


def markdown_table(alignment: Alignment, links: SourceLinks) -> str:
    rows = [["Paper", "Label", "Lean", "Status", "Proof", "Note"], ["---"] * 6]
    rows += [_row(alignment, span, links) for span in alignment.spans]
    width = 6 if any(span.note for span in alignment.spans) else 5
    return printable_lines("".join(f"| {' | '.join(row[:width])} |\n" for row in rows))


def _row(alignment: Alignment, span: Span, links: SourceLinks) -> list[str]:
    standing = span_standing(alignment, span)
    return [
        "<br>".join(plain(titled(item)) for item in span.items),
        "<br>".join(_name(end.label, links.to_end(end)) for end in span.paper),
        "<br>".join(_name(end.name, links.to_end(end)) for end in span.lean),
        standing.status_words,
        standing.proof_words,
        plain(span.note or ""),
    ]


def _name(name: str, address: str | None) -> str:
    # A bar ends a cell even inside a code span, so an unusual name is written as text.
    code = f"<code>{plain(name)}</code>" if re.search(r"[`|\s]", name) else f"`{name}`"
    return f"[{code}]({address})" if address else code
