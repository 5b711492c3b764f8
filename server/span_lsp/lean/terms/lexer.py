"""Splits Lean text into tokens: the one lexer beside the grammar's scanner.

Digests in users' locks are made from these tokens, so a change to them needs a new lock format.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate

from span_lsp.lean.identifiers import IDENTIFIER, normal_form, split_last, split_name

_PART = rf"(?:{IDENTIFIER}|«[^«»\n]*»)"
_STRING = r'r"[^"]*"?|r\#"(?s:.*?)(?:"\#|\Z)|r\#\#+"(?s:.*?)(?:"\#\#+|\Z)|"(?:[^"\\]|\\[\s\S])*+"?'
_TOKEN = re.compile(
    rf"({_STRING}|[ℝℚ]≥0∞?|[0-9]+(?:\.[0-9]+|[xb][0-9a-fA-F]+)?|\.\.+"
    rf"|(?:\.?{_PART}|\.[0-9]+)(?:\.{_PART}|\.[0-9]+)*"
    r"|''|'(?:\\[^'\n]{0,5}'?|[^\\'\n])'|<;>|<->|:=|::|=>|->|<-|<=|>=|<\|>?|\|>|//|/\\|\\/"
    r"|[=!]=|\|\||&&|\+\+|\S)"
)
_COMMENT_OR_LITERAL = re.compile(rf"--.*|/-|'\\?\"'|«[^«»\n]*»|{_STRING}")
_COMMENT_DELIMITER = re.compile("/-|-/")
_NAME_START = re.compile(f"{IDENTIFIER}|«")
_LONGEST_LINE = 2000

OPENERS = frozenset("([{⟨⦃⟦⟪⁅⌊⌈‹⟮")
CLOSERS = frozenset(")]}⟩⦄⟧⟫⁆⌋⌉›⟯")
_BRACKETS = OPENERS | CLOSERS
KEYWORDS = frozenset(
    "_ at by calc decreasing_by deriving do else exists extends for forall from fun generalizing"  # noqa: SIM905
    " have haveI if in let letI match mut nomatch only open private protected return show"
    " sorry suffices termination_by then using where with".split()
)


class _NameStarts(dict[str, bool]):
    def __missing__(self, character: str) -> bool:
        self[character] = found = bool(_NAME_START.match(character))
        return found


_STARTS_NAME = _NameStarts()


def is_word(token: str) -> bool:
    """Whether it is a name or a keyword."""
    return _STARTS_NAME[token[0]] and '"' not in token


@lru_cache(maxsize=1 << 14)  # a hit runs no Python, and nothing is called as often
def is_name(token: str) -> bool:
    return bool(token) and _STARTS_NAME[token[0]] and token not in KEYWORDS and '"' not in token


def after_names(texts: list[str], index: int) -> int:
    """Where the names that a binder declares from `index` on end; `_` is one."""
    while is_name(texts[index]) or texts[index] == "_":
        index += 1
    return index


def is_dotted(token: str) -> bool:
    """Whether it is `.name` or `.1`: a projection, or a name in the expected type's namespace."""
    return len(token) > 1 and token[0] == "." and token[1] != "."


def components(name: str) -> list[str]:
    """The parts of a dotted name, without the quotes that they do not need."""
    if name.isascii():
        return name.lstrip(".").split(".")
    return split_name(normal_form(name.lstrip(".")))


def last_component(name: str) -> str:
    return split_last(normal_form(name))[1] if "«" in name else name.rpartition(".")[2]


def namespace_of(name: str) -> str:
    return split_last(name)[0]


def split(text: str) -> list[str]:
    """The tokens of text that has no comments."""
    return _TOKEN.findall(text)


def name_parts(text: str) -> list[str]:
    """The components of all the names in text, comments and strings included."""
    return re.findall(_PART, text)


def _comments(text: str) -> Iterator[tuple[int, int]]:
    """Where each comment starts and ends. Block comments nest."""
    position = 0
    while match := _COMMENT_OR_LITERAL.search(text, position):
        start, position = match.span()
        if match[0] == "/-":
            depth, inside = 1, position + text.startswith("-", position)
            position = len(text)
            for mark in _COMMENT_DELIMITER.finditer(text, inside):
                if not (depth := depth + (1 if mark[0] == "/-" else -1)):
                    position = mark.end()
                    break
        if match[0].startswith(("--", "/-")):
            yield start, position


def blank_comments(text: str) -> str:
    """The text with spaces for its comments, so that everything else keeps its place."""
    if "--" not in text and "/-" not in text:
        return text
    pieces, done = [], 0
    for start, end in _comments(text):
        lines = text[start:end].split("\n")
        pieces += [text[done:start], "\n".join([" " * len(line) for line in lines])]
        done = end
    return "".join([*pieces, text[done:]])


def tokens_and_docs(text: str) -> Iterator[tuple[str, int]]:
    """Each token with its offset. A doc comment is one token, and other comments are none."""
    done = 0
    for start, end in (*_comments(text), (len(text), len(text))):
        for match in _TOKEN.finditer(text, done, start):
            yield match[0], match.start()
        if text.startswith("/--", start):
            yield text[start:end], start
        done = end


class Tokens:
    """`texts` ends with two empty tokens, so that a look to either side of a token is safe."""

    __slots__ = ("count", "gaps", "offsets", "partners", "text", "texts")

    def __init__(self, text: str) -> None:
        self.text = blank_comments(text)
        parts = _TOKEN.split(self.text)
        self.count = len(parts) // 2
        self.texts: list[str] = [*parts[1::2], "", ""]
        self.gaps: list[str] = [*parts[::2], ""]  # the white space before each token
        self.offsets = list(accumulate(map(len, parts)))[::2]
        self.partners: dict[int, int] = {}  # each bracket's other half
        unclosed = []
        for index in [i for i, token in enumerate(self.texts) if token in _BRACKETS]:
            if self.texts[index] in OPENERS:
                unclosed.append(index)
                self.partners[index] = self.count - 1
            elif unclosed:
                self.partners[index] = opener = unclosed.pop()
                self.partners[opener] = index

    def column(self, index: int) -> int:
        offset = self.offsets[index]
        start = max(offset - _LONGEST_LINE, 0)
        return offset - max(self.text.rfind("\n", start, offset) + 1, start)

    def after(self, index: int) -> int:
        """The next token, past the whole group if this one opens a bracket."""
        partner = self.partners.get(index, index)
        return (partner if partner > index else index) + 1

    def starts_line(self, index: int) -> bool:
        return "\n" in self.gaps[index]
