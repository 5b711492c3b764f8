"""Tokens grouped by their brackets, for short text such as an attribute list or a lakefile."""

import re
from collections.abc import Iterator, Sequence

from span_lsp.lean.identifiers import normal_form
from span_lsp.lean.model import Extent
from span_lsp.lean.terms.lexer import CLOSERS, OPENERS, is_dotted, is_word, tokens_and_docs

_ESCAPES = {"n": "\n", "t": "\t", "r": "\r"}


class TokenTree:
    """A name, a string, a doc comment, a symbol, or a bracket with the items in it."""

    __slots__ = ("end", "is_name", "items", "start", "text")

    def __init__(self, text: str, start: int, end: int, is_name: bool) -> None:
        self.text = text
        self.start = start
        self.end = end
        self.is_name = is_name
        self.items: Sequence[TokenTree] = ()

    @property
    def is_string(self) -> bool:
        return self.text[0] == '"'

    @property
    def is_projection(self) -> bool:
        return is_dotted(self.text)

    @property
    def is_doc(self) -> bool:
        return self.text.startswith("/--")

    @property
    def value(self) -> str:
        """What a string or a doc comment says."""
        if self.is_doc:
            return self.text[3:].removesuffix("-/").strip()
        text = self.text[1:].removesuffix('"')
        if "\\" not in text:
            return text
        return re.sub(
            r"\\(x[0-9a-fA-F]{2}|u[0-9a-cA-Ce-fE-F][0-9a-fA-F]{3}|\n\s*|.)", _unescape, text
        )


def _unescape(match: re.Match[str]) -> str:
    code = match[1]
    if code[0] == "\n":
        return ""
    return chr(int(code[1:], 16)) if len(code) > 1 else _ESCAPES.get(code, code)


def read_items(source: bytes, extent: Extent) -> list[TokenTree]:
    """The trees in an extent. Their offsets count bytes, as the extent's do."""
    text = source[extent[0] : extent[1]].decode(errors="replace")
    is_ascii = text.isascii()
    outermost = items = list[TokenTree]()
    around: list[list[TokenTree]] = []
    position, end = 0, extent[0]
    for token, at in tokens_and_docs(text):
        start = end + (at - position if is_ascii else len(text[position:at].encode()))
        end = start + (len(token) if is_ascii else len(token.encode()))
        position = at + len(token)
        if is_word(token):
            items.append(TokenTree(normal_form(token), start, end, True))
        elif token not in CLOSERS:
            items.append(item := TokenTree(token, start, end, False))
            if token in OPENERS:
                around.append(items)
                item.items = items = []
        elif around:
            items = around.pop()
            items[-1].end = end
    return outermost


def split_at_commas(items: Sequence[TokenTree]) -> list[list[TokenTree]]:
    parts: list[list[TokenTree]] = [[]]
    for item in items:
        if item.text == ",":
            parts.append([])
        else:
            parts[-1].append(item)
    return [part for part in parts if part]


def index_of(items: Sequence[TokenTree], text: str) -> int:
    """Where the first such item is, or else the number of items."""
    for index, item in enumerate(items):
        if item.text == text:
            return index
    return len(items)


def names_in(items: Sequence[TokenTree]) -> list[str]:
    return [item.text for item in items if item.is_name]


def options_in(items: Sequence[TokenTree]) -> Iterator[tuple[str, Sequence[TokenTree]]]:
    """Each `(key := value)`."""
    for item in items:
        if item.text == "(" and len(item.items) > 2 and item.items[1].text == ":=":
            yield item.items[0].text, item.items[2:]
