"""Drops the layout from a statement. Text comes out by the word, and mathematics by the symbol."""

import re
from itertools import groupby
from unicodedata import normalize

from span_lsp.kinds import kind_of_prefix
from span_lsp.paper.normalize import layout
from span_lsp.paper.normalize.atoms import VARIABLE, Atom, braced, flattened, settled
from span_lsp.paper.normalize.layout import TokenStream, commands
from span_lsp.paper.normalize.synonyms import (
    ANGLES,
    ENVIRONMENTS,
    FENCES,
    GREEK,
    SPELLINGS,
    SWITCHES,
)
from span_lsp.paper.symbols import OPERATORS, TEXT_ACCENTS
from span_lsp.paper.theorem_kinds import kind_of_name

_DEPTH_LIMIT = 50
_CLOSINGS = {"$": "$", "$$": "$$", "\\(": "\\)", "\\[": "\\]"}
_DISPLAYS = {*layout.DISPLAYS, "IEEEeqnarray", "dmath"}
_WITH_COLUMNS = {"alignat", "alignedat", "IEEEeqnarray", "array", "tabular", "subarray"}
_REFERENCES = {*commands("ref cref Cref autoref Autoref eqref vref Vref labelcref zcref thref")}
_AS_TEXT = {*layout.TEXT, *commands("emph textit")}
_TEXT_STYLES = {*layout.EMPHASIS, *commands("underline uline fbox alert")}
_TEXT_SWITCHES = {*SWITCHES, *commands("em sc sl bfseries itshape scshape slshape large Large")}
# These print their argument as it is.
_FRAMES = {*commands("mathbin mathrel mathop mathord mathopen mathclose mathpunct smash boxed")}
_FRAMES |= {*commands("mathclap mathllap mathrlap shoveleft shoveright lefteqn ensuremath")}
_SILENT = {*layout.SILENT, *commands("qed scriptscriptstyle pause")}
_DROPPED = dict.fromkeys([*layout.SILENT_WITH_ARGUMENT, *commands("marginpar needspace todo")], 1)
_DROPPED |= dict.fromkeys(commands("setlength addtolength"), 2)
_WITH_LENGTH = {*commands("hskip vskip kern mkern mskip itemsep parskip")}
_PARTS = {"section", "subsection", "chapter", "appendix", "equation", "figure", "table", "item"}


class _Group:
    def __init__(self, closing: str, *, is_math: bool, is_grid: bool = False) -> None:
        self.closing = closing
        self.is_math = is_math
        self.is_grid = is_grid  # & and \\ place its entries, and do not just break its lines
        self.is_styled = False  # its braces are there for a change of style
        self.after: list[str] = []
        self.atoms: list[Atom] = []


class Tokenizer:
    def __init__(self, source: TokenStream) -> None:
        self._source = source
        self._groups = [_Group("", is_math=False)]

    def read(self) -> list[str]:
        while self._source:
            self._take(self._source.pop())
        while len(self._groups) > 1:
            self._pop()
        return _words(flattened(settled(self._groups[0].atoms, is_math=False)))

    def _take(self, token: str) -> None:
        source, group = self._source, self._groups[-1]
        if token == "$" and group.closing != "$" and source.skip("$", spaces=False):
            token = "$$"
        if token == group.closing:
            self._pop()
        elif token in _CLOSINGS:
            self._open(_Group(_CLOSINGS[token], is_math=True))
        elif token == "{":
            self._open(_Group("}", is_math=group.is_math, is_grid=group.is_math))
        elif token in ("&", "\\\\"):
            source.skip_break_options(token)
            self._write(token if group.is_grid else " ")
        elif token in layout.SPACES:
            self._write(" ")
        elif token[0] != "\\" or not (self._skip_layout(token) or self._structure(token)):
            self._symbol(token)

    def _skip_layout(self, command: str) -> bool:
        source, group = self._source, self._groups[-1]
        if command in _DROPPED or command == "\\textcolor":
            source.skip("*")
            source.argument("[", "]")
            for _ in range(_DROPPED.get(command, 1)):
                if (
                    not source.argument()
                    and source.peek()[:1] == "\\"
                    and _DROPPED.get(command) == 2
                ):
                    source.pop()  # \setlength\itemsep{0pt}
            group.is_styled |= command == "\\color" and not group.atoms
            if command == "\\textcolor":
                self._styled(is_math=group.is_math)
        elif command in _WITH_LENGTH:
            source.skip_length()
        elif command in _TEXT_SWITCHES and not group.is_math:
            group.is_styled |= not group.atoms
        elif command in _SILENT:
            source.skip_null_delimiter(command)
            if command.endswith("break"):
                source.skip_penalty()
            elif command in ("\\left", "\\right") and source.peek() in ANGLES:
                self._write(ANGLES[source.pop()])
        else:
            return False
        return True

    def _structure(self, command: str) -> bool:
        source, is_math = self._source, self._groups[-1].is_math
        if command == "\\begin":
            self._begin(source.argument().rstrip("*"))
        elif command == "\\end":
            name = source.argument().rstrip("*")
            if self._groups[-1].closing == f"\\end{name}":
                self._pop()
            else:
                self._write(f"\\end{{{name}}}")
        elif command in _REFERENCES:
            source.skip("*")
            for label in source.argument().split(","):
                self._write(f"\\ref{{{label.strip()}}}")
        elif command in _AS_TEXT or (command in _TEXT_STYLES and not is_math):
            self._styled(is_math=False)
        elif command in _FRAMES:
            self._styled(is_math=is_math or command == "\\ensuremath")
        elif command[1:] in TEXT_ACCENTS and not is_math:
            source.skip(" ", spaces=False)
            letter = source.argument() or (source.pop() if source else "")
            self._write(normalize("NFC", letter.replace("\\i", "i") + TEXT_ACCENTS[command[1:]]))
        elif command[1:] in OPERATORS:
            self._groups[-1].atoms.append(Atom([" ", command[1:], " "]))
        else:
            return False
        return True

    def _symbol(self, token: str) -> None:
        is_math = self._groups[-1].is_math
        spelling = SPELLINGS.get(token, [token])
        if token == "\\operatorname":
            self._source.skip("*")
        elif token[0] == "\\" and spelling[0].isalpha():
            self._source.skip(" ", spaces=False)  # Stra\ss e
        for part in spelling:
            self._write(GREEK.get(part, VARIABLE + part) if is_math and part.isalpha() else part)

    def _write(self, token: str) -> None:
        group = self._groups[-1]
        if token != " " or not group.is_math:
            group.atoms.append(Atom([token]))

    def _styled(self, *, is_math: bool) -> None:
        if self._source.skip("{"):
            self._open(group := _Group("}", is_math=is_math))
            group.is_styled = True

    def _begin(self, name: str) -> None:
        source, outer = self._source, self._groups[-1]
        shown = "matrix" if name in FENCES else ENVIRONMENTS.get(name, name)
        if shown in ("itemize", "array", "tabular"):
            source.argument("[", "]")
        elif name in layout.ALIGNMENTS:
            source.skip_position()
        columns = source.argument() if name in _WITH_COLUMNS else ""
        group = _Group(f"\\end{name}", is_math=outer.is_math or name in _DISPLAYS)
        if name not in {*_DISPLAYS, *layout.ALIGNMENTS, "center", "subequations"}:
            group.is_grid = outer.is_math or name.startswith(("tabular", "tikz"))
            fences = FENCES.get(name, "").split()
            # Of the columns, only where the rules stand may mean something.
            rules = re.sub("[lr]", "c", columns).replace(" ", "") if "|" in columns else ""
            for token in (*fences[:1], f"\\begin{{{shown}}}{rules}"):
                self._write(token)
            group.after = [f"\\end{{{shown}}}", *fences[1:]]
        self._open(group)

    def _open(self, group: _Group) -> None:
        if len(self._groups) < _DEPTH_LIMIT:
            self._groups.append(group)
        else:
            self._write("{")

    def _pop(self) -> None:
        group = self._groups.pop()
        outer = self._groups[-1]
        atoms = group.atoms
        while group.after and atoms and atoms[-1].tokens in (["\\\\"], [" "]):
            atoms.pop()
        atoms = settled(atoms, is_math=group.is_math)
        if group.is_math != outer.is_math or group.closing != "}":
            outer.atoms.append(Atom([" ", *flattened(atoms), " "]))
        elif group.is_styled and not group.is_math:
            outer.atoms.append(Atom(["", *flattened(atoms)]))
        else:
            outer.atoms.append(braced(atoms))
        for token in group.after:
            self._write(token)


def _words(tokens: list[str]) -> list[str]:
    """Letters as words and digits as numbers, and a reference without what \\cref would print."""
    words: list[str] = []
    for sort, run in groupby(filter(None, tokens), lambda t: t.isalpha() - t.isdecimal()):
        for word in ["".join(run)] if sort else run:
            if word == ")" and words[-2:-1] == ["("] and words[-1].startswith("\\ref{"):
                word = words.pop()
                words.pop()
            if word.startswith("\\ref{") and words and _names(words[-1], word[5:-1]):
                words.pop()
            if word != " ":
                words.append(word)
    return words


def _names(word: str, label: str) -> bool:
    """Whether a word says no more than the prefix of a label: Lemma, before lem:a."""
    prefix, colon, _ = label.lower().partition(":")
    if not (colon and word.isalpha()):
        return False
    if kind := kind_of_prefix(label):
        return kind_of_name(word) == kind
    return len(prefix) > 1 and word.lower().startswith(prefix) and word.lower() in _PARTS
