"""Edits to a blueprint's tags."""

import re
from collections.abc import Sequence

from span_lsp.alignment.alignment import Alignment
from span_lsp.paper.model import Proof
from span_lsp.paper.tex.scanner import hide_comments
from span_lsp.source import Edit, Location


def removal(alignment: Alignment, mark: Location) -> Edit:
    """Takes the whole line if the mark is alone on it: an empty one would start a paragraph."""
    text = alignment.text(mark.path)
    start, end = text.rfind("\n", 0, mark.start) + 1, text.find("\n", mark.end) + 1 or len(text)
    if text[start:end].strip() == text[mark.start : mark.end].strip():
        return Edit(Location(mark.path, start, end), "")
    return Edit(mark, "")


def adding_uses(alignment: Alignment, proof: Proof, labels: Sequence[str]) -> Edit | None:
    """Extends the proof's last \\uses, since leanblueprint reads no other, or writes one.

    None if a macro writes the \\uses.
    """
    listed = ", ".join(labels)
    if written := [mention for mention in proof.citations if mention.command == "uses"]:
        path, _, end = written[-1].location
        return Edit(Location(path, end, end), f", {listed}") if written[-1].editable else None
    path, _, start = proof.opening
    body = hide_comments(alignment.text(path)[start : proof.location.end])
    if empty := re.search(r"\\uses\s*\{(?=[\s\0]*\})", body):
        return Edit(Location(path, start + empty.end(), start + empty.end()), listed)
    next_line = re.match(r"[ \t]*\n([ \t]*)", body)
    before = f"\n{next_line[1]}" if next_line else ""
    return Edit(Location(path, start, start), f"{before}\\uses{{{listed}}}")
