"""Statements with their formulas drawn as images, for hovers that can show HTML.

The other modules of this package are slow to import, so import them where they are used.
"""

from typing import NamedTuple


class Style(NamedTuple):
    """An image cannot inherit the look of the text around it, so the editor tells us that."""

    color: str  # as #rrggbb
    font_size: float  # of the hover's text, in pixels


class CannotDraw(Exception):
    """The hover then shows the statement as Unicode text."""
