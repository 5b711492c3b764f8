"""Finds a file's comments, verbatim text and commands. None of this depends on other files."""

import re
from functools import cached_property
from itertools import accumulate, islice
from unicodedata import normalize

# Stands for each character of a comment, so that offsets stay those of the text.
HIDDEN = "\0"
BLANK = HIDDEN + " \t\n"
# In verbatim text, the characters that mean something to TeX are swapped for ones that do not.
_DISARM = str.maketrans("\\{}[]#", "\1\2\3\4\5\6")
_STAND_INS = [(chr(stand_in), chr(character)) for character, stand_in in _DISARM.items()]

COMMAND = re.compile(r"(\\(?:[a-zA-Z@]++|.))", re.DOTALL)
_LISTING = r"begin *\{((?:[vV]erbatim|[BL]Verbatim|lstlisting|minted|filecontents)\*?)\}"
_VERBATIM = re.compile(
    rf"\\(?:{_LISTING}"
    r"|(verb|Verb|lstinline|mintinline|url|href|nolinkurl)(?![a-zA-Z@]))"
)
_INLINE_LIMIT = 1000


class TexFile:
    """A scanned file. Commands are found lazily, since rereading an edit needs few of them."""

    def __init__(self, text: str, code: str) -> None:
        self.text = text
        self.code = code  # as long as the text, with comments hidden and verbatim text disarmed

    @cached_property
    def commands(self) -> tuple[list[str], list[int]]:
        """Every control sequence in the code, with its backslash, and the offset after each."""
        parts = COMMAND.split(self.code)
        return parts[1::2], list(islice(accumulate(map(len, parts)), 1, None, 2))

    @cached_property
    def vocabulary(self) -> frozenset[str]:
        """The commands, once each."""
        return frozenset(self.commands[0])

    @cached_property
    def has_listings(self) -> bool:
        """Whether it may have a verbatim environment. Other hidden text ends with its line."""
        return re.search(_LISTING, self.text) is not None


def scan(text: str) -> TexFile:
    return TexFile(text, hide_comments(text))


def is_root(text: str) -> bool:
    """Whether a file is a document of its own, and not a part of one."""
    if "\\documentclass" not in text and "{document}" not in text:
        return False
    start = re.search(
        r"(?<!\\)\\(?:document(?:class|style)\b[\s\0]*+(?:\[[^]]{0,2000}+\][\s\0]*+)?"
        r"\{\s*+([^{}\s]*+)|begin\s*+\{document\})",
        hide_comments(text),
    )
    return start is not None and start[1] != "subfiles"


def readable(code: str) -> str:
    """Turn scanned code back into LaTeX: drop comments, restore verbatim text, apply NFC."""
    if HIDDEN in code:
        code = code.strip(BLANK)
    if HIDDEN in code:
        code = re.sub(r"\n[ \t]*+\0[\0 \t]*+(?=\n)", "", code)
        if re.search(r"\0[a-zA-Z]", code):
            # What was hidden between a command and a letter kept them apart.
            code = re.sub(r"(\\[a-zA-Z]++)\0++(?=[a-zA-Z])", r"\1 ", code)
        code = code.replace(HIDDEN, "")
    for stand_in, character in _STAND_INS:
        if stand_in in code:
            code = code.replace(stand_in, character)
    return normalize("NFC", code.strip())


def hide_comments(text: str) -> str:
    """Replace comments by HIDDEN, and special characters in verbatim text by stand-ins."""
    pieces: list[str] = []
    done = 0
    unclosed: set[str] = set()
    percent, verbatim = text.find("%"), _VERBATIM.search(text)
    while percent >= 0 or verbatim:
        if verbatim and (percent < 0 or verbatim.start() < percent):
            start = end = verbatim.end()
            if not _is_escaped(text, verbatim.start()):
                end = _verbatim_end(text, verbatim, unclosed)
            piece = text[start:end].translate(_DISARM)
            if end > start and verbatim[2] and text[end - 1] == "}":
                # The braces around an argument still have to match.
                piece = piece.replace("\2", "{").replace("\3", "}")
        elif _is_escaped(text, percent):
            start, end, piece = percent, percent + 1, "%"
        else:
            start, end = percent, text.find("\n", percent)
            end = len(text) if end < 0 else end
            piece = HIDDEN * (end - start)
        pieces += [text[done:start], piece]
        done = end
        if 0 <= percent < done:
            percent = text.find("%", done)
        if verbatim and verbatim.start() < done:
            verbatim = _VERBATIM.search(text, done)
    return "".join([*pieces, text[done:]])


def _is_escaped(text: str, offset: int) -> bool:
    start = offset
    while start and text[start - 1] == "\\":
        start -= 1
    return (offset - start) % 2 == 1


def _verbatim_end(text: str, opening: re.Match[str], unclosed: set[str]) -> int:
    """Where verbatim text ends. One that is left open is empty, and so hides nothing."""
    start = opening.end()
    environment, command = opening.groups()
    if environment:
        end = -1 if environment in unclosed else text.find(f"\\end{{{environment}}}", start)
        if end < 0:
            unclosed.add(environment)
        return max(start, end)
    braced = r"\{(?:[^{}\n]|\{[^{}\n]*+\})*+\}"
    delimited = r"([^\sa-zA-Z{}\[\\])[^\n]*?\1"
    if command in ("url", "href", "nolinkurl"):
        pattern = r"\{[^{}\n#\\]*+(?:#(?!\d)[^{}\n\\]*+)?\}"
    elif command == "verb":
        pattern = r"\*?+([^\sa-zA-Z}])[^\n]*?\1"
    else:
        language = r"\{\w*+\}" if command == "mintinline" else ""
        pattern = rf"(?:\[[^]\n]*+\])?{language}(?:(?!\{{#\d){braced}|{delimited})"
    argument = re.compile(pattern).match(text, start, start + _INLINE_LIMIT)
    return argument.end() if argument else start
