"""Renders LaTeX as Unicode text."""

from collections.abc import Mapping

from span_lsp.paper.meaning import expand
from span_lsp.paper.model import Macro


def to_unicode(
    latex: str, macros: Mapping[str, Macro], numbers: Mapping[str, str] | None = None
) -> str:
    """A statement with its macros expanded."""
    return expand(latex, macros)
