"""The commands that lay a statement out without being part of what it says."""

import re


def commands(names: str) -> list[str]:
    return [f"\\{name}" for name in names.split()]


SPACES = {" ", "~", "\\", "\\ ", "\\\n", *commands(", ; : > quad qquad enspace thinspace space")}
SPACES |= {*commands("newline par smallskip medskip bigskip hfill vfill hfil nobreakspace enskip")}
SILENT = {*commands("! / - @ noindent indent relax protect allowbreak nobreak xspace unskip")}
SILENT |= {*commands("displaystyle textstyle limits nolimits left right middle leavevmode")}
SILENT |= {*commands("nonumber notag newpage clearpage centering sloppy ignorespaces qedhere")}
SILENT |= {f"\\{size}{side}" for size in ("big", "Big", "bigg", "Bigg") for side in ["", *"lrm"]}
SILENT |= {*commands("em it itshape bfseries upshape normalfont small footnotesize scriptstyle")}
SILENT |= {*commands("linebreak pagebreak nopagebreak displaybreak negthinspace hline mathstrut")}
SILENT |= {*commands("allowdisplaybreaks phantomsection mleft mright strut nolinebreak popQED")}
SILENT_WITH_ARGUMENT = {*commands("hspace vspace phantom hphantom vphantom mspace")}
SILENT_WITH_ARGUMENT |= {*commands("index color label")}
TEXT = {*commands("text textrm textup textnormal mbox hbox intertext shortintertext")}
EMPHASIS = {*commands("emph textit textbf textsl textsc texttt textsf")}
# Environments that start mathematics, and those that only break it into lines.
DISPLAYS = {"equation", "displaymath", "math", "align", "gather", "multline", "eqnarray"}
DISPLAYS |= {"flalign", "alignat"}
ALIGNMENTS = {"aligned", "alignedat", "split", "gathered", "multlined"}
_LENGTH = r"[-+]?(?:[\d.]+ ?(?:pt|ex|em|mm|cm|in|mu|bp)|[\d.]*\\(?:\w*skip(?:amount)?|jot)\b)"


class TokenStream:
    """The tokens that are still to be read. Any space is one blank, and an empty line is \\par."""

    def __init__(self, source: list[str]) -> None:
        self._rest = [
            token if not token.isspace() else "\\par" if token.count("\n") > 1 else " "
            for token in reversed(source)
        ]

    def __bool__(self) -> bool:
        return bool(self._rest)

    def pop(self) -> str:
        return self._rest.pop()

    def peek(self) -> str:
        return self._rest[-1] if self._rest else ""

    def skip(self, token: str, *, spaces: bool = True) -> bool:
        """Take a token if it is next, and a space before it."""
        count = 2 if spaces and self.peek() == " " else 1
        found = len(self._rest) >= count and self._rest[-count] == token
        if found:
            del self._rest[-count:]
        return found

    def argument(self, opening: str = "{", closing: str = "}") -> str:
        """Take an argument as it was written. One that is not there is empty."""
        return self.until(closing, opening) if self.skip(opening) else ""

    def until(self, closing: str, opening: str = "") -> str:
        inside, depth = [], 1
        while self._rest:
            token = self._rest.pop()
            depth += (token == opening) - (token == closing)
            if depth == 0:
                break
            inside.append(token)
        return "".join(inside)

    def skip_null_delimiter(self, command: str) -> None:
        if command in ("\\left", "\\right"):
            self.skip(".")

    def skip_break_options(self, command: str) -> None:
        """Take the length in `\\\\[2pt]`, but not an interval that starts the next line."""
        if command == "\\\\":
            self._skip_characters(rf"\*?\[ ?{_LENGTH} ?\]|\*")

    def skip_length(self) -> None:
        self._skip_characters(rf" ?=? ?{_LENGTH}")

    def skip_penalty(self) -> None:
        self._skip_characters(r"\[[0-4]\]")

    def skip_position(self) -> None:
        self._skip_characters(r" ?\[[tbc]\]")

    def _skip_characters(self, pattern: str) -> None:
        found = re.match(pattern, "".join(self._rest[:-24:-1]))
        count = found.end() if found else 0
        while count > 0:
            count -= len(self._rest.pop())
