"""The correspondence table in LaTeX, for an appendix."""

import re

from span_lsp.alignment.alignment import Alignment
from span_lsp.alignment.link.objects import Item
from span_lsp.alignment.link.spans import Span
from span_lsp.reports.source_links import SourceLinks
from span_lsp.reports.standing import span_standing
from span_lsp.reports.tables.latex_text import escaped, portable
from span_lsp.workspace.outputs import GENERATED_LATEX

_OPENING = r""" It needs \usepackage{amssymb,longtable}.
\begingroup\small\setlength{\tabcolsep}{0.01\linewidth}
\providecommand\href[2]{#2}% With hyperref, the names are links.
\begin{longtable}{@{}p{0.36\linewidth}p{0.44\linewidth}p{0.16\linewidth}@{}}
\hline\noalign{\smallskip}
\textbf{Paper} & \textbf{Lean} & \textbf{Status} \tabularnewline[3pt]
\hline\noalign{\smallskip}
\endhead
\hline
\endfoot
"""
_CLOSING = "\\end{longtable}\n\\endgroup\n"
# Where a line may break in a name: after a separator, and before a capital.
_JOINTS = re.compile(r"(?<=[._:-])(?=\w)|(?<=[a-z])(?=[A-Z])")


def latex_table(alignment: Alignment, links: SourceLinks) -> str:
    rows = (_row(alignment, span, links) for span in alignment.spans)
    return GENERATED_LATEX + _OPENING + "".join(rows) + _CLOSING


def _row(alignment: Alignment, span: Span, links: SourceLinks) -> str:
    standing = span_standing(alignment, span)
    paper = [_object(end.item) if end.item else _name(end.label) for end in span.paper]
    lean = [_linked(_name(end.name), links.to_end(end)) for end in span.lean]
    lean += [f"\\textit{{{escaped(span.note)}}}"] if span.note else []
    status = [words for words in (standing.status_words, standing.proof_words) if words]
    cells = map(_cell, (paper, lean, status))
    return "\n  & ".join(cells) + "\\strut\\tabularnewline\\noalign{\\smallskip}\n"


def _linked(text: str, address: str | None) -> str:
    target = re.sub("[#%]", r"\\\g<0>", address or "")
    return f"\\href{{{target}}}{{{text}}}" if address else text


def _cell(parts: list[str]) -> str:
    return "\\raggedright" + "\\par".join(
        f"\\hangindent1em\\relax {part}" for part in parts or ["---"]
    )


def _object(item: Item) -> str:
    found = item.object
    heading, title = (
        portable(latex, found.macros, item.paper.numbers)
        for latex in (item.heading, found.title or "")
    )
    named = f"{heading} ({title})" if title else heading
    return named if found.number else f"{named} {_name(item.id)}"


def _name(name: str) -> str:
    parts = (escaped(part).replace("\\_", "\\char95{}") for part in _JOINTS.split(name) if part)
    return "\\texttt{" + "\\allowbreak{}".join(parts) + "}"
