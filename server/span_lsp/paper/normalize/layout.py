"""The commands that lay a statement out without being part of what it says."""

import re
from functools import lru_cache

from span_lsp.paper.tex.expansion import TOKEN, joined


def commands(names: str) -> list[str]:
    return [f"\\{name}" for name in names.split()]


SPACES = {" ", "~", "\\", "\\ ", "\\\n", *commands(", ; : > quad qquad enspace thinspace space")}
SPACES |= {*commands("newline par smallskip medskip bigskip hfill vfill hfil nobreakspace enskip")}
SILENT = {*commands("! / - @ noindent indent relax protect allowbreak nobreak xspace unskip")}
SILENT |= {*commands("displaystyle textstyle limits nolimits left right middle leavevmode")}
SILENT |= {*commands("nonumber notag newpage clearpage centering sloppy ignorespaces qedhere")}
SILENT |= {f"\\{size}{side}" for size in ("big", "Big", "bigg", "Bigg") for side in ["", *"lrm"]}
SILENT |= {*commands("em it itshape bfseries upshape normalfont scriptstyle")}
SILENT |= {*commands("linebreak pagebreak nopagebreak displaybreak negthinspace hline mathstrut")}
SILENT |= {*commands("allowdisplaybreaks phantomsection mleft mright strut nolinebreak popQED")}
SILENT |= {*commands("goodbreak filbreak break eject samepage cleardoublepage FloatBarrier")}
SILENT |= {*commands("raggedright raggedbottom flushbottom fussy selectfont nobreakdash")}
SILENT |= {*commands("smallbreak medbreak bigbreak negmedspace negthickspace frenchspacing")}
SILENT |= {*commands("begingroup endgroup bgroup egroup aftergroup cbstart cbend")}
SILENT |= {*commands("boldmath unboldmath mdseries ttfamily raggedleft RaggedRight")}
SIZES = {*commands("tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge")}
SILENT |= SIZES
SILENT |= {f"\\DIF{what}{end}" for what in ("add", "del") for end in ("begin", "end")}
SILENT_WITH_ARGUMENT = {*commands("hspace vspace phantom hphantom vphantom mspace")}
SILENT_WITH_ARGUMENT |= {*commands("index color label enlargethispage addvspace raisetag")}
SILENT_WITH_ARGUMENT |= {*commands("needspace Needspace linespread setstretch hyphenation")}
# TeX's parameters, and its commands that take a length or a number without braces.
_SETTINGS = r"""
    [hv](?:glue|badness|fuzz)|m?kern|\w+skip|\w*penalty|looseness|(?:pre)?tolerance|jot
    |emergencystretch|(?:item|top|par|partop|label|arraycol|tabcol)sep|(?:par|hang)indent
"""
TEXT = {*commands("text textrm textup textnormal mbox hbox intertext shortintertext")}
EMPHASIS = {*commands("emph textit textbf textsl textsc texttt textsf")}
# Environments that start mathematics, and those that only break it into lines.
DISPLAYS = {"equation", "displaymath", "math", "align", "gather", "multline", "eqnarray"}
DISPLAYS |= {"flalign", "alignat"}
ALIGNMENTS = {"aligned", "alignedat", "split", "gathered", "multlined"}
_LENGTH = (
    r"[-+]?(?:[\d.]+ ?(?:pt|ex|em|mm|cm|in|mu|bp|pc|sp|fill?)"
    r"|[\d.]*\\(?:\w*skip(?:amount)?|jot|(?:text|line)(?:width|height))\b)"
)


@lru_cache(maxsize=4096)
def is_setting(token: str) -> bool:
    return token[0] == "\\" and bool(re.fullmatch(_SETTINGS, token[1:], re.VERBOSE))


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

    def push(self, latex: str) -> None:
        """Put text back, to be read next."""
        self._rest += TokenStream(TOKEN.findall(latex))._rest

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

    def skip_arguments(self, count: int) -> None:
        """Take a star, any optional arguments, and so many mandatory ones."""
        self.skip("*")
        while self.skip("["):
            self.until("]", "[")
        for index in range(count):
            if index < count - 1 and self.peek()[:1] == "\\":
                self.pop()  # \setlength\itemsep{0pt}
            else:
                self.argument()

    def until(self, closing: str, opening: str = "") -> str:
        inside, depth = [], 1
        while self._rest:
            token = self._rest.pop()
            depth += (token == opening) - (token == closing)
            if depth == 0:
                break
            inside.append(token)
        return joined(inside)

    def skip_null_delimiter(self, command: str) -> None:
        if command in ("\\left", "\\right"):
            self.skip(".")

    def skip_break_options(self, command: str) -> None:
        """Take the length in `\\\\[2pt]`, but not an interval that starts the next line."""
        if command == "\\\\":
            self._skip_characters(rf"\*?\[ ?{_LENGTH} ?\]|\*")

    def skip_setting(self, command: str) -> bool:
        """Take the value after a command such as \\looseness or \\vskip, if it is one."""
        if not is_setting(command):
            return False
        glue = rf"{_LENGTH}(?: ?plus ?{_LENGTH})?(?: ?minus ?{_LENGTH})?"
        return self._skip_characters(rf" ?=? ?(?:{glue}|[-+]?\d+)")

    def skip_penalty(self) -> None:
        self._skip_characters(r"\[[0-4]\]")

    def skip_position(self) -> None:
        self._skip_characters(r" ?\[[tbc]\]")

    def _skip_characters(self, pattern: str) -> bool:
        found = re.match(pattern, "".join(self._rest[:-48:-1]))
        count = found.end() if found else 0
        while count > 0:
            count -= len(self._rest.pop())
        return found is not None
