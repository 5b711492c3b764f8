"""The names that binders and patterns introduce."""

from functools import lru_cache

from span_lsp.lean.model import Open
from span_lsp.lean.terms.lexer import CLOSERS, KEYWORDS, OPENERS, Tokens, is_name
from span_lsp.lean.terms.shapes import RELATIONS
from span_lsp.lean.terms.term import Local

BINDER_BRACKETS = frozenset("({[⦃")
_BINDER_STARTS = BINDER_BRACKETS | {"⟨", "_"}
_ENDS_PATTERN = (KEYWORDS - {"_"}) | CLOSERS | {"", ",", ";", "<;>", ":", ":=", "=>", "↦", "←"}
_ENDS_ARM = (_ENDS_PATTERN - {",", "=>", "↦"}) | {"λ"}
_LONGEST_ARM = 200  # tokens; the bound keeps a run of bars linear
_LONGEST_IMAGE = 30


@lru_cache(maxsize=1 << 14)
def is_atomic(token: str) -> bool:
    return is_name(token) and ("." not in token or token[0] == "«")


class Patterns:
    """Reads ahead of the walk through a term, and notes the tokens that are no use of a name."""

    def __init__(self, tokens: Tokens, is_legacy: bool) -> None:
        self.tokens = tokens
        self._is_legacy = is_legacy
        self.texts = tokens.texts
        self.skipped: set[int] = set()
        self.due: dict[int, list[Local]] = {}  # what comes into scope at each closing bracket
        self._run: set[int] = set()  # the binders that were last gone through
        self._run_end = 0

    def local(self, index: int, type_start: int = 0, end: int = 0) -> Local:
        self.skipped.add(index)
        return Local(self.texts[index], type_start, end, index)

    def names_end(self, index: int) -> int:
        while is_atomic(self.texts[index]) or self.texts[index] == "_":
            index += 1
        return index

    def binders_end(self, start: int) -> int:
        if start in self._run:
            return self._run_end  # or each line of a long run of names would go through the rest
        index = start
        self._run = set()
        while self.texts[index] in _BINDER_STARTS or is_atomic(self.texts[index]):
            self._run.add(index)
            index = self.tokens.after(index)
        self._run_end = index
        return index

    def binders(self, index: int) -> tuple[list[Local], int]:
        """Read `a b (c : T) ⟨d, e⟩`: the names outside brackets, and the token after them all."""
        end = self.binders_end(index)
        type_start = end + 1 if self.texts[end] == ":" else 0
        bare = []
        while index < end:
            if self.texts[index] in OPENERS:
                self.group(index)
            else:
                bare.append(self.local(index, type_start, self.tokens.count))
            index = self.tokens.after(index)
        return bare, end

    def group(self, opener: int) -> None:
        closer = self.tokens.after(opener) - 1
        colon = self.names_end(opener + 1)
        if self.texts[colon] in (":", ":="):
            type_start = colon + 1 if self.texts[colon] == ":" else 0
            self.due[closer] = [self.local(i, type_start, closer) for i in range(opener + 1, colon)]
        elif self.texts[opener] != "[":
            second = self.tokens.after(opener + 1)
            is_bounded = second < closer and self.texts[second] in RELATIONS  # `(i ∈ s)`
            end = second if is_bounded and not self._is_legacy else closer
            self.due[closer] = self.pattern(opener, end)

    def pattern(self, index: int, end: int) -> list[Local]:
        """Every plain name in a range of tokens, but for those in the types that it gives."""
        found: list[Local] = []
        closers = [end]
        while index < end:
            token = self.texts[index]
            if token in OPENERS:
                closers.append(self.tokens.after(index) - 1)
            elif token in CLOSERS and len(closers) > 1:
                closers.pop()
            elif token == ":":
                if found and index - 1 in self.skipped:
                    found[-1].type, found[-1].end = index + 1, closers[-1]
                index = max(index, closers[-1] - 1)
            elif is_atomic(token):
                found.append(self.local(index))
            index += 1
        return found

    def tactic_pattern(self, start: int, column: int, bars: bool = True) -> list[Local]:
        """The names of the patterns that run to the end of a tactic in the given column."""
        tokens, end = self.tokens, start
        while self.texts[end] not in _ENDS_PATTERN and (bars or self.texts[end] != "|"):
            if tokens.starts_line(end) and tokens.column(end) <= column:
                break
            end = tokens.after(end)
        return self.pattern(start, end)

    def image_binders(self, brace: int) -> list[Local]:
        """The `x` of `{f x | x ∈ s}` or `{f x | (x : T)}`."""
        texts, gaps, index = self.texts, self.tokens.gaps, brace + 1
        for _ in range(_LONGEST_IMAGE):
            if texts[index] in _ENDS_PATTERN:
                break
            if texts[index] == "|" and gaps[index] and gaps[index + 1]:
                end = self.binders_end(index + 1)
                is_binder = texts[end] in RELATIONS or texts[end] in (":", "}")
                return self.pattern(index + 1, end) if is_binder else []
            index = self.tokens.after(index)
        return []

    def arrow_of_arm(self, bar: int) -> int | None:
        """The `=>` of the alternative that starts at a bar, if one does."""
        index = bar + 1
        for _ in range(_LONGEST_ARM):
            token = self.texts[index]
            if token in ("=>", "↦"):
                return index
            # A bar that touches what is before it closes an absolute value.
            if token in _ENDS_ARM or (token == "|" and not self.tokens.gaps[index]):
                break
            if token == "|" and self.tokens.starts_line(index) and not self.tokens.gaps[bar + 1]:
                break
            index = self.tokens.after(index)
        return None

    def opened(self, index: int, within: str) -> list[Open]:
        """Read what follows an `open` inside a term."""
        texts, start = self.texts, index
        scoped = texts[index] == "scoped"
        opens: list[Open] = []
        index += scoped
        while is_name(texts[index]) and texts[index] not in ("hiding", "renaming"):
            opens.append(Open(texts[index], within, scoped=scoped))
            index += 1
        if opens and texts[index] in ("(", "hiding", "renaming"):
            form, first = texts[index], index + 1
            index = first
            while is_name(texts[index]) or texts[index] in ("→", "->", ","):
                index += 1
            names = [token for token in texts[first:index] if is_name(token)]
            if form == "hiding":
                opens[-1] = opens[-1]._replace(hiding=tuple(names))
            else:
                here, there = (names, names) if form == "(" else (names[1::2], names[::2])
                opens[-1] = opens[-1]._replace(only=tuple(zip(here, there, strict=False)))
        self.skipped.update(range(start, index))
        return opens
