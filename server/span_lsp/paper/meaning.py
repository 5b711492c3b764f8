"""What a statement says, apart from how it is laid out."""

import re
from collections.abc import Mapping
from unicodedata import normalize

from span_lsp.paper.expansion import TOKEN, expand_tokens, joined
from span_lsp.paper.mentions import LIST_REFERENCES, RANGE_REFERENCES, SINGLE_REFERENCES
from span_lsp.paper.model import Macro


def _commands(names: str) -> list[str]:
    return [f"\\{name}" for name in names.split()]


_SPACES = {" ", "~", "\\ ", "\\\n", *_commands(", ; : > quad qquad enspace thinspace space")}
_SPACES |= {*_commands("\\ newline par smallskip medskip bigskip hfill vfill hfil nobreakspace")}
_SILENT = {*_commands("! / - @ noindent indent relax protect allowbreak nobreak xspace unskip")}
_SILENT |= {*_commands("displaystyle textstyle limits nolimits left right middle leavevmode")}
_SILENT |= {*_commands("nonumber notag newpage clearpage centering sloppy ignorespaces qedhere")}
_SILENT |= {f"\\{size}{side}" for size in ("big", "Big", "bigg", "Bigg") for side in ["", *"lrm"]}
_SILENT |= {*_commands("em it itshape bf bfseries upshape normalfont small footnotesize")}
_SILENT |= {*_commands("linebreak pagebreak nopagebreak displaybreak negthinspace ensuremath")}
_SILENT_WITH_ARGUMENT = {*_commands("hspace vspace phantom hphantom vphantom index color label")}
_TEXT = {*_commands("text textrm textup textnormal mbox hbox intertext shortintertext")}
_EMPHASIS = {*_commands("emph textit textbf textsl textsc")}
_DISPLAYS = {"equation", "displaymath", "math", "align", "gather", "multline", "eqnarray"}
_DISPLAYS |= {"flalign", "aligned", "split", "gathered", "multlined"}
_SYNONYMS = dict(
    zip(
        _commands("le ge ne to gets land lor lnot dfrac tfrac dbinom tbinom dots dotsc dotsb"),
        _commands(
            "leq geq neq rightarrow leftarrow wedge vee neg frac frac binom binom ldots ldots cdots"
        ),
        strict=True,
    )
)
_SYNONYMS |= {"\\lbrace": "\\{", "\\rbrace": "\\}", "\\colon": ":", "\\Cref": "\\cref"}
_SYNONYMS |= dict.fromkeys(_commands("vert lvert rvert"), "|")
_SYNONYMS |= dict.fromkeys(_commands("Vert lVert rVert"), "\\|")


def expand(latex: str, macros: Mapping[str, Macro]) -> str:
    """A statement on one line, with the paper's macros expanded. One that loops stays as it is."""
    return " ".join(joined(expand_tokens(latex, macros)).split())


def tokens(latex: str) -> list[str]:
    """The words and symbols of a statement. Two statements are the same if these are equal."""
    return _Comparison(TOKEN.findall(normalize("NFC", latex))).read()


class _Comparison:
    """Drops layout, and keeps `$` at each change between text and mathematics."""

    def __init__(self, source: list[str]) -> None:
        self._rest = [" " if token.isspace() else token for token in reversed(source)]
        self._out: list[str] = []
        self._in_math = False
        self._wrote_math = False
        self._in_word = False
        self._word: list[str] = []
        # For each open brace: the mode outside it, and where it is in the output if it is there.
        self._groups: list[tuple[bool, int | None]] = []
        self._grids = 0  # open environments in which & and \\ place the entries

    def read(self) -> list[str]:
        while self._rest:
            self._take(self._rest.pop())
        self._end_word()
        return self._out

    def _take(self, token: str) -> None:
        if token == "$" or token in ("\\(", "\\)", "\\[", "\\]"):
            if token == "$" and self._rest[-1:] == ["$"] and not self._is_inline():
                self._rest.pop()
                token = "$$"
            self._in_math = not self._in_math
            self._inline = token == "$"
            self._end_word()
        elif token in ("\\begin", "\\end"):
            self._environment(token)
        elif token == "{":
            self._open(visible=self._in_math or self._follows_command(), math=self._in_math)
        elif token == "}":
            self._close()
        elif token in ("&", "\\\\"):
            self._separator(token)
        elif token in _SPACES:
            self._end_word()
        elif token in _SILENT_WITH_ARGUMENT:
            self._skip("*")
            self._argument("{", "}")
        elif token in _TEXT or token in _EMPHASIS:
            if self._skip("{"):
                self._open(visible=False, math=False)
        elif token in _SILENT:
            if token in ("\\left", "\\right"):
                self._skip(".")
            elif token == "\\ensuremath" and self._skip("{"):
                self._open(visible=False, math=True)
        else:
            self._write(_SYNONYMS.get(token, token))

    _inline = False

    def _is_inline(self) -> bool:
        return self._in_math and self._inline

    def _follows_command(self) -> bool:
        last = self._out[-1] if self._out and not self._word else ""
        return last.startswith("\\") or last == "}"

    def _write(self, token: str) -> None:
        # Punctuation reads the same just inside a formula as just after it.
        if self._in_math != self._wrote_math and token not in ".,;{}":
            self._end_word()
            self._out.append("$")
            self._wrote_math = self._in_math
        if not self._in_math and token.isalnum():
            self._word.append(token)
            return
        self._end_word()
        self._out += list(token) if token.isalnum() else [token]

    def _end_word(self) -> None:
        if self._word:
            self._out.append("".join(self._word))
            self._word = []

    def _open(self, *, visible: bool, math: bool) -> None:
        if visible:
            self._write("{")
        self._groups.append((self._in_math, len(self._out) - 1 if visible else None))
        self._in_math = math

    def _close(self) -> None:
        if not self._groups:
            return
        self._in_math, start = self._groups.pop()
        if start is None:
            return
        self._end_word()
        inside = len(self._out) - start - 1
        is_script = self._rest[-1:] in (["^"], ["_"])
        if (inside == 1 and self._in_math) or (inside == 0 and not is_script):
            del self._out[start]  # x^{2} is x^2
        else:
            self._out.append("}")

    def _separator(self, token: str) -> None:
        if token == "\\\\":
            self._skip("*")
            if (
                self._rest[-1:] == ["["]
                and self._rest[-2:-1]
                and self._rest[-2][0] in "0123456789.-"
            ):
                self._argument("[", "]")
        self._end_word()
        if self._grids or (self._in_math and self._groups):
            self._out.append(token)

    def _environment(self, command: str) -> None:
        name = self._argument("{", "}").rstrip("*")
        self._end_word()
        if name in _DISPLAYS:
            if not name.endswith("ed") and name != "split":
                self._in_math, self._inline = command == "\\begin", False
        elif name != "center":
            if command == "\\end" and self._out[-1:] == ["\\\\"]:
                self._out.pop()
            if self._in_math or name.startswith("tabular"):
                self._grids = max(0, self._grids + (1 if command == "\\begin" else -1))
            self._write(f"{command}{{{name}}}")

    def _skip(self, token: str) -> bool:
        while self._rest[-1:] == [" "]:
            self._rest.pop()
        found = self._rest[-1:] == [token]
        if found:
            self._rest.pop()
        return found

    def _argument(self, opening: str, closing: str) -> str:
        if not self._skip(opening):
            return ""
        inside, depth = [], 1
        while self._rest:
            token = self._rest.pop()
            depth += (token == opening) - (token == closing)
            if depth == 0:
                break
            inside.append(token)
        return "".join(inside)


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
