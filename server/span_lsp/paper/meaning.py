"""What a statement says, apart from how it is laid out."""

import re
from collections.abc import Mapping
from functools import lru_cache
from unicodedata import normalize

from span_lsp.paper.expansion import TOKEN, expand_with, joined
from span_lsp.paper.layout import (
    ALIGNMENTS,
    DISPLAYS,
    EMPHASIS,
    SILENT,
    SILENT_WITH_ARGUMENT,
    SPACES,
    TEXT,
    Tokens,
)
from span_lsp.paper.mentions import LIST_REFERENCES, RANGE_REFERENCES, SINGLE_REFERENCES
from span_lsp.paper.model import Macro
from span_lsp.paper.symbols import TEXT_ACCENTS

_SPELLINGS = r"""
    \leq \le, \geq \ge, \neq \ne, \rightarrow \to, \leftarrow \gets, \neg \lnot, \wedge \land,
    \vee \lor, : \colon, \frac \dfrac \tfrac, \binom \dbinom \tbinom, \{ \lbrace, \} \rbrace,
    \dots \ldots \cdots \dotsc \dotsb, | \vert \lvert \rvert, \| \Vert \lVert \rVert,
    \ref \cref \Cref \autoref \eqref
"""
_SYNONYMS = {name: names[0] for names in map(str.split, _SPELLINGS.split(",")) for name in names}
_SHIFTS = ("$", "\\(", "\\)", "\\[", "\\]")


def expand(latex: str, macros: Mapping[str, Macro]) -> str:
    """A statement on one line, with the paper's macros expanded. One that loops stays as it is."""
    memo = _memo(latex)
    for names, definitions, text in memo:
        if list(map(macros.get, names)) == definitions:
            return text
    asked: dict[str, Macro | None] = {}
    expanded = expand_with(latex, lambda name: asked.setdefault(name, macros.get(name)))
    text = " ".join(joined(expanded).split())
    memo[:] = [(list(asked), list(asked.values()), text)]
    return text


@lru_cache(maxsize=4096)
def _memo(latex: str) -> list[tuple[list[str], list[Macro | None], str]]:
    """Holds a statement's last expansion, after the macros that it depends on."""
    return []


def tokens(latex: str) -> list[str]:
    """The words and symbols of a statement. Two statements are the same if these are equal."""
    return _Wording(Tokens(TOKEN.findall(normalize("NFC", latex)))).read()


class _Wording:
    """Drops layout. Text comes out by the word, and mathematics by the symbol."""

    def __init__(self, source: Tokens) -> None:
        self._source = source
        self._out: list[str] = []
        self._word: list[str] = []
        self._in_math = False
        self._is_inline = False
        self._wrote_math = False
        # For each open brace: the mode outside it, and its place in the output if it has one.
        self._groups: list[tuple[bool, int | None]] = []
        self._grids = 0  # open environments in which & and \\ place the entries

    def read(self) -> list[str]:
        while self._source:
            self._take(self._source.pop())
        self._end_word()
        return self._out

    def _take(self, token: str) -> None:
        source = self._source
        if token in _SHIFTS:
            is_closing = self._in_math and self._is_inline
            is_double = token == "$" and not is_closing and source.skip("$", spaces=False)
            self._in_math, self._is_inline = not self._in_math, token == "$" and not is_double
            self._end_word()
        elif token in ("\\begin", "\\end"):
            self._environment(token, source.argument().rstrip("*"))
        elif token == "{":
            self._open(is_shown=self._in_math or self._follows_command(), is_math=self._in_math)
        elif token == "}":
            self._close()
        elif token in ("&", "\\\\"):
            source.skip_break_options(token)
            self._end_word()
            if self._grids or (self._in_math and self._groups):
                self._out.append(token)
        elif token in SPACES:
            self._end_word()
        elif token in SILENT_WITH_ARGUMENT:
            source.skip("*")
            source.argument()
        elif token == "\\textcolor":
            source.argument()
            if source.skip("{"):
                self._open(is_shown=False, is_math=self._in_math)
        elif token in TEXT or token == "\\ensuremath" or (token in EMPHASIS and not self._in_math):
            if source.skip("{"):
                self._open(is_shown=False, is_math=token == "\\ensuremath")
        elif token in SILENT or (token == "\\bf" and not self._in_math):
            source.skip_null_delimiter(token)
        elif token[0] == "\\" and token[1:] in TEXT_ACCENTS and not self._in_math:
            source.skip(" ", spaces=False)
            letter = source.argument() or (source.pop() if source else "")
            self._write(normalize("NFC", letter.replace("\\i", "i") + TEXT_ACCENTS[token[1:]]))
        else:
            self._write(_SYNONYMS.get(token, token))

    def _follows_command(self) -> bool:
        last = self._out[-1] if self._out and not self._word else ""
        return last.startswith("\\") or last == "}"

    def _write(self, token: str) -> None:
        # The variable $a$ is not the word "a". Other symbols read the same in either mode.
        if token.isalpha() and self._in_math != self._wrote_math:
            self._end_word()
            self._out.append("$")
            self._wrote_math = self._in_math
        if token.isalpha() and not self._in_math:
            self._word.append(token)
        else:
            self._end_word()
            self._out.append(token)

    def _end_word(self) -> None:
        if self._word:
            self._out.append("".join(self._word))
            self._word = []

    def _open(self, *, is_shown: bool, is_math: bool) -> None:
        if is_shown:
            self._write("{")
        self._groups.append((self._in_math, len(self._out) - 1 if is_shown else None))
        self._in_math = is_math

    def _close(self) -> None:
        if not self._groups:
            return
        self._in_math, start = self._groups.pop()
        if start is None:
            return
        self._end_word()
        inside = [token for token in self._out[start + 1 : start + 4] if token != "$"]
        if len(inside) == 1 and self._in_math:
            del self._out[start]  # x^{2} is x^2
        elif not inside and {self._source.peek(), *self._out[start - 1 : start]}.isdisjoint("^_{}"):
            del self._out[start]  # \dots{} is \dots
        else:
            self._out.append("}")

    def _environment(self, command: str, name: str) -> None:
        self._end_word()
        if command == "\\begin" and name in ("enumerate", "itemize"):
            self._source.argument("[", "]")
        if name in DISPLAYS:
            self._in_math, self._is_inline = command == "\\begin", False
        elif name not in ALIGNMENTS and name not in ("center", "subequations"):
            if command == "\\end" and self._out[-1:] == ["\\\\"]:
                self._out.pop()
            if self._in_math or name.startswith(("tabular", "tikz")):
                self._grids = max(0, self._grids + (1 if command == "\\begin" else -1))
            self._write(f"{command}{{{name}}}")


def rename_labels(latex: str, renames: Mapping[str, str]) -> str:
    """A statement with its references following the labels that were renamed."""

    def rename(label: str) -> str:
        name = label.strip()
        return label.replace(name, renames[name], 1) if name in renames else label

    def argument(found: re.Match[str]) -> str:
        whole = found[0].strip() in renames
        return rename(found[0]) if whole else ",".join(map(rename, found[0].split(",")))

    def reference(found: re.Match[str]) -> str:
        return found[1] + re.sub(r"[^{}\[\]]+", argument, found[2])

    names = "|".join([*SINGLE_REFERENCES, *LIST_REFERENCES, "uses"])
    for pattern in (
        rf"(\\(?:{names})\*?\s*+(?:\[[^][]*+\])?)(\{{[^{{}}]*+\}})",
        rf"(\\(?:{'|'.join(RANGE_REFERENCES)})\*?\s*+)((?:\{{[^{{}}]*+\}}){{2}})",
        r"(\\hyperref\s*+)(\[[^][]*+\])",
    ):
        latex = re.sub(pattern, reference, latex)
    return latex
