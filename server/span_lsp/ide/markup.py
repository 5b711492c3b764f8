"""The two formats of a hover. A client says which it can show."""

from collections.abc import Callable
from typing import NamedTuple

from span_lsp.reports import markdown


class Markup(NamedTuple):
    plain: Callable[[str], str]
    bold: Callable[[str], str]
    code: Callable[[str], str]
    block: Callable[[str, str], str]  # takes the text and its language
    link: Callable[[str, str], str] | None  # takes the text and the address


MARKDOWN = Markup(
    markdown.plain,
    lambda text: f"**{markdown.plain(text)}**",
    markdown.code,
    markdown.block,
    markdown.link,
)
PLAIN_TEXT = Markup(str, str, str, lambda text, _: text, None)
