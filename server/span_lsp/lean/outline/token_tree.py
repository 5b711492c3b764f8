"""Splits short text that the grammar leaves opaque, such as an attribute list, into items."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from span_lsp.lean.identifiers import IDENTIFIER, normal_form
from span_lsp.lean.model import Extent

_OPENERS = frozenset("([{⟨⦃")
_CLOSERS = frozenset(")]}⟩⦄")
_COMMENT_DELIMITER = re.compile("/-|-/")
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


@cache
def _lexeme(is_ascii: bool) -> re.Pattern[str]:
    # The full class of letters takes milliseconds to compile.
    part = "[A-Za-z_][\\w'!?]*" if is_ascii else f"(?:{IDENTIFIER}|«[^«»\n]*»)"
    return re.compile(
        rf'({part}(?:\.{part})*+)|--[^\n]*|/-|"(?:[^"\\]|\\.)*+"?|:=|[-=]>|\d+|\S', re.DOTALL
    )


def comment_end(text: str, position: int) -> int:
    depth = 1
    for mark in _COMMENT_DELIMITER.finditer(text, position):
        depth += 1 if mark[0] == "/-" else -1
        if not depth:
            return mark.end()
    return len(text)


def read_items(source: bytes, extent: Extent) -> list[TokenTree]:
    text = source[extent[0] : extent[1]].decode(errors="replace")
    is_ascii = text.isascii()
    search = _lexeme(is_ascii).search
    outermost = items = list[TokenTree]()
    around: list[list[TokenTree]] = []
    position, end = 0, extent[0]
    while match := search(text, position):
        word, at = match[0], match.start()
        if word == "/-":
            is_doc = text.startswith("/--", at)
            word = text[at : comment_end(text, at + 2 + is_doc)]
        start = end + (at - position if is_ascii else len(text[position:at].encode()))
        end = start + (len(word) if is_ascii else len(word.encode()))
        position = at + len(word)
        if match.lastindex:
            items.append(TokenTree(word if is_ascii else normal_form(word), start, end, True))
        elif word in _CLOSERS:
            if around:
                items = around.pop()
                items[-1].end = end
        elif not word.startswith(("--", "/-")) or word.startswith("/--"):
            items.append(item := TokenTree(word, start, end, False))
            if word in _OPENERS:
                around.append(items)
                item.items = items = []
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
