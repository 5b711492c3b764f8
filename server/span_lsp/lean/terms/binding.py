"""One pass over a term that tells its locals from the names that it takes from outside.

Terms are not parsed, since their syntax is extensible. Brackets, layout and the binding keywords
say enough. In doubt a local's scope is taken too long: a missed use raises no false alarm.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import Literal

from span_lsp.lean.terms.lexer import CLOSERS, OPENERS, Tokens, is_dotted, is_name
from span_lsp.lean.terms.patterns import BINDER_BRACKETS, is_atomic
from span_lsp.lean.terms.shapes import BIG_OPERATORS, QUANTIFIERS, RELATIONS
from span_lsp.lean.terms.tactics import TacticWalk
from span_lsp.lean.terms.term import Local, Term

Form = Literal["term", "structure", "inductive", "expansion"]

_CONTINUES = frozenset([":=", "=>", "↦", ",", "<|", "$", "by", ":"])
_AFTER_BOUND_NAME = RELATIONS | {",", ":", "in", "with", "∂"}
_OPERATOR_SUFFIXES = frozenset("!'⁻ᶠᵐᵉᵖʳˢ")
_TIGHT = RELATIONS | {*")∧∨¬+-*/"}  # what binds tighter than an arrow
_MARKS = frozenset("?`$-")
_HOLES = {
    "sorry": "sorry",
    "sorryAx": "sorry",
    "sorry_using": "sorry_using",
    "native_decide": "native_decide",
    "ofReduceBool": "native_decide",
    "Lean.ofReduceBool": "native_decide",
    "ofReduceNat": "native_decide",
    "Lean.ofReduceNat": "native_decide",
}


@lru_cache(maxsize=2048)  # an edit leaves the text of nearly every declaration as it was
def read_term(
    text: str,
    body: int,
    form: Form = "term",
    namespace: str = "",
    bound: tuple[str, ...] = (),
    is_legacy: bool = False,
) -> Term:
    """Read binders and a type, then from the offset `body` on a value, fields or constructors."""
    tokens = Tokens(text)
    term = Term(tokens, min(bisect_left(tokens.offsets, body), tokens.count), is_legacy)
    _Walk(term, form, namespace).run(bound)
    return term


class _Walk(TacticWalk):
    def __init__(self, term: Term, form: Form, namespace: str) -> None:
        super().__init__(term)
        self.form = form
        self.declares_fields = form == "structure"
        self.namespace = namespace
        self.resume = 0  # the token after a quotation or an attribute

    def run(self, bound: Iterable[str]) -> None:
        term, frames, texts, gaps = self.term, self.frames, self.texts, self.tokens.gaps
        skipped, in_scope = self.patterns.skipped, frames.locals
        body, mentions = term.body, term.mentions
        frames.bind([Local(name) for name in bound])
        if body:
            self._signature()
        for index, action in enumerate(map(_action_of, texts[:-2])):
            if index < self.resume:
                continue
            if index == body:
                self._body(index)
            elif "\n" in gaps[index]:
                self._line(index)
            if (index == self.item and self._item(index)) or not action or index in skipped:
                continue
            if action is not True:
                action(self, index)
            elif texts[index - 1] not in _MARKS or gaps[index] or not self._is_marked(index):
                mentions.append(index)
                token = texts[index]
                if found := in_scope.get(token.partition(".")[0] if "." in token else token):
                    term.bound[index] = found[-1]
        frames.pop_to(0, self.tokens.count)
        term.parameters = frames.top.names

    def _dotted(self, index: int) -> None:
        self.term.mentions.append(index)

    def _is_marked(self, index: int) -> bool:
        """Whether the sign before a name makes it no use: `?goal`, `$splice`, `simp [-lemma]`."""
        mark = self.texts[index - 1]
        if mark == "-" and self.texts[index - 2] in ("[", ",") and len(self.frames.stack) > 1:
            return "simp" in self.frames.stack[-2].tactic
        return mark in ("?", "`") or (mark == "$" and self.form == "expansion")

    def _signature(self) -> None:
        start = self.tokens.after(1) if self.texts[:2] == [".", "{"] else 0
        if start:
            self.resume = self.term.clauses[0] = start
        if self.form == "expansion":
            self.resume = self.term.body
            self.frames.bind([Local(name) for name in self.texts[: self.resume] if is_name(name)])
            return
        bare, end = self.patterns.binders(start)
        self.frames.bind(bare)
        if self.texts[end] == ":" and end < self.term.body:
            self.term.result = end + 1

    def _body(self, index: int) -> None:
        self.frames.pop_to(0, index)
        if self.form == "structure" and self.texts[index] == ":=":
            self._where(index)

    def _line(self, index: int) -> None:
        frames = self.frames
        column = self.tokens.column(index)
        if self.texts[index - 1] not in _CONTINUES:
            is_bar = self.texts[index] == "|"
            while frames.top.limit >= column:
                if is_bar and frames.top.kind == "field" and frames.top.limit == column:
                    break  # its alternatives need no indent
                frames.pop(index)
        top = frames.top
        if top.kind == "tactics":
            if column == top.floor:
                self.item = index
        elif top.kind == "where" or (top.kind == "bracket" and self.texts[top.start] == "{"):
            self.item = index

    def _item(self, index: int) -> bool:
        """Read the start of a tactic or a field. Whether nothing more is to be done with it."""
        if self.frames.top.kind == "tactics":
            return self.tactic(index)
        texts, patterns = self.texts, self.patterns
        declares = self.form == "structure" and self.frames.top.kind == "where"
        if texts[index] in ("private", "protected") or texts[index + 1] == "::":
            self.item = index + 1 + (texts[index + 1] == "::")
            return True
        if declares and texts[index] in BINDER_BRACKETS and index not in self.term.field_groups:
            group = index
            while texts[group] in BINDER_BRACKETS:  # with those of the lines that follow
                patterns.group(group)
                self.term.field_groups.add(group)
                group = self.tokens.after(group)
        if not is_name(texts[index]):
            return False
        end = patterns.binders_end(index + 1)
        has_arms = texts[end] == "|" and patterns.arrow_of_arm(end) is not None
        if not (has_arms or texts[end] == ":=" or (texts[end], self.frames.top.kind) == _TYPED):
            return False
        frame = self.frames.push("field", index, () if has_arms else (":=",))
        frame.limit = frame.floor = self.tokens.column(index)
        bare, _ = patterns.binders(index + 1)
        if declares:
            frame.after = [Local(texts[index], end + 1 if texts[end] == ":" else 0), *bare]
        else:
            self.frames.bind(bare)
        return True

    def _opener(self, index: int) -> None:
        texts, tokens, patterns = self.texts, self.tokens, self.patterns
        if texts[index - 1] == "`" and self.form != "expansion":
            self.resume = tokens.after(index)
            return
        if texts[index - 1] == "@" and texts[index] == "[":
            self.resume = self.term.clauses[index - 1] = tokens.after(index)
            if self.item == index - 1:
                self.item = self.resume
            return
        names_end = patterns.names_end(index + 1)
        follower = texts[names_end]
        if follower == ":" and texts[tokens.after(index)] in ("→", "->", "×"):
            is_new = index + 1 not in patterns.skipped and texts[index] in BINDER_BRACKETS
            if is_new and (self.term.is_legacy or not self._is_ascription(index)):
                self.frames.push("binder", index)
                patterns.group(index)
        elif follower == ":=" and texts[index] == "(":
            patterns.skipped.add(index + 1)  # a named argument
        self.frames.push("bracket", index)
        if texts[index - 1] == "`" and texts[index + 2] == "|":
            self.resume = index + 3
            if texts[index + 1].startswith(("tactic", "conv")):
                self.open_tactics(index + 2)
        elif texts[index] == "{" and index + 1 not in patterns.skipped:
            self._brace(index)

    def _is_ascription(self, opener: int) -> bool:
        """As in `IsOpen (s : Set X) → P` and `(s : Set X) ×ˢ t`, which bind no `s`."""
        before, after = self.texts[opener - 1], self.tokens.after(opener) + 1
        is_operand = before in _TIGHT or (is_name(before) and not self.tokens.starts_line(opener))
        is_longer = bool(self.tokens.gaps[after - 1]) and not self.tokens.gaps[after]
        return self.texts[opener] == "(" and (is_operand or is_longer)

    def _universe(self, index: int) -> None:
        """The `u` of `Type u` is no variable."""
        self.term.mentions.append(index)
        is_level = is_name(self.texts[index + 1]) and not self.tokens.starts_line(index + 1)
        if is_level and not self.term.is_legacy:
            self.patterns.skipped.add(index + 1)

    def _brace(self, index: int) -> None:
        """A set or subtype binds its first name; anything else may hold fields."""
        first, after = self.texts[index + 1], self.tokens.after(index + 1)
        follower = self.texts[after]
        binds = follower in RELATIONS or follower in ("|", "//", ":")
        if binds and (is_atomic(first) or first in ("(", "⟨")):
            found = self.patterns.pattern(index + 1, after)
            if follower == ":" and len(found) == 1:
                found[0].type, found[0].end = after + 1, self.tokens.after(index)
            self.frames.push("binder", index, ("|", "//")).pending = found
        else:
            self.frames.bind(self.patterns.image_binders(index))
            self.item = index + 1

    def _closer(self, index: int) -> None:
        frames = self.frames
        if frames.brackets[-1]:
            frames.pop_to(frames.brackets[-1] - 1, index)
        if index in self.patterns.due:
            frames.bind(self.patterns.due.pop(index))

    def _function(self, index: int) -> None:
        if self.texts[index + 1] != "|":
            bare, end = self.patterns.binders(index + 1)
            if len(bare) == end - index - 1 and self.texts[end] != ":":
                self.type_from_goal(index, bare, implicit=False)
            self.frames.push("binder", index, ("=>", "↦", ",")).pending = bare
            self._bind_early(bare, index + 1, end)

    def _quantifier(self, index: int) -> None:
        start = index + 1
        while self.texts[start] in _OPERATOR_SUFFIXES:
            start += 1
        if self.texts[start] == "[" and not self.tokens.gaps[start]:
            start = self.tokens.after(start)
        end = self.patterns.binders_end(start)
        if end > start and self.texts[end] in _AFTER_BOUND_NAME:
            kind: Literal["binder", "operator"]
            kind = "binder" if self.texts[index] in QUANTIFIERS else "operator"
            frame = self.frames.push(kind, index, (",",))
            frame.pending = bare = self.patterns.binders(start)[0]
            self._bind_early(bare, start, end)
            if self.texts[end] in ("∈", "in") and self.texts[end + 2] == ",":
                for local in frame.pending:
                    local.collection = end + 1
        elif is_name(self.texts[index]):
            self.term.mentions.append(index)

    def _bind_early(self, bare: list[Local], start: int, end: int) -> None:
        """In `∀ p (h : Prime p),` the brackets already see the name."""
        if len(bare) < end - start and not self.term.is_legacy:
            self.frames.bind(bare)

    def _relation(self, index: int) -> None:
        """The body of a sum or an integral binds tighter than a relation."""
        while self.frames.top.kind == "operator" and not self.frames.top.awaits:
            self.frames.pop(index)

    def _comma(self, index: int) -> None:
        frames = self.frames
        if self.awaited(index) or frames.top.waiting or not frames.brackets[-1]:
            return
        frames.pop_to(frames.brackets[-1], index)
        if self.texts[frames.top.start] == "{":
            self.item = index + 1

    def _bar(self, index: int) -> None:
        frames, gaps = self.frames, self.tokens.gaps
        if self.form == "inductive" and not frames.brackets[-1] and index >= self.term.body:
            name = index + 1 + (self.texts[index + 1] in ("protected", "private"))
            if gaps[index] and (gaps[index + 1] or self.tokens.starts_line(index)):
                frames.pop_to(0, index)
                frames.push("binder", index)
                frames.bind(self.patterns.binders(name)[0][1:])
        elif not self.awaited(index):
            self.alternative(index)

    def _if(self, index: int) -> None:
        self.frames.push("binder", index)
        self.name_hypothesis(index + 1)

    def _match(self, index: int) -> None:
        self.frames.push("binder", index, ("with",))
        self.name_hypothesis(index + 1)

    def _for(self, index: int) -> None:
        if self.texts[self.patterns.binders_end(index + 1)] in ("in", ":"):
            self.frames.bind(self.patterns.binders(index + 1)[0])

    def _where(self, index: int) -> None:
        if not self.frames.brackets[-1] and self.form != "inductive":
            self.frames.pop_to(0, index)
            self.frames.push("where", index)
            self.item = index + 1

    def _clause(self, index: int) -> None:
        """What follows a definition and is no part of its meaning."""
        if self.frames.brackets[-1]:
            return
        end = index + 1
        column = self.tokens.column(index) if self.tokens.starts_line(index) else 0
        # After a helper's clause, the definition goes on in the clause's own column.
        least = column + (self.tokens.column(end) > column and self.texts[index] != "deriving")
        while self.texts[end] not in _ENDS_CLAUSE:
            if column and self.tokens.starts_line(end) and self.tokens.column(end) < least:
                break
            end = self.tokens.after(end)
        self.term.clauses[index] = end
        if self.texts[index] == "decreasing_by":
            self.open_tactics(index)
        else:
            self.resume = end

    def _open(self, index: int) -> None:
        opens = self.patterns.opened(index + 1, self.namespace)
        frame = self.frames.push("binder", index)
        frame.opens = opens

    def _in(self, index: int) -> None:
        """`open ... in` before a tactic: what follows starts a tactic too."""
        top = self.frames.top
        if top.opens and self.frames.stack[top.tactics].tactic == "open":
            top.leaks = True
            self.open_tactics(index, leaks=True)

    def _hole(self, index: int) -> None:
        if self.texts[index - 1] != "`":
            self.add_hole(_HOLES[self.texts[index]])

    def _admit_goal(self, _: int) -> None:
        if self.form == "expansion":  # elsewhere it is a program that nothing has run
            self.term.holes.append("admit")


@lru_cache(maxsize=1 << 14)
def _action_of(token: str) -> Callable[[_Walk, int], object] | bool:
    """True for a name, which is too common to spend a call on."""
    return _ACTIONS.get(token) or is_name(token) or (is_dotted(token) and _Walk._dotted)


_TYPED = (":", "where")
_CLAUSES = ("deriving", "termination_by", "decreasing_by")
_ENDS_CLAUSE = frozenset(["", "where", *_CLAUSES])
_ACTIONS: dict[str, Callable[[_Walk, int], object]] = {
    **dict.fromkeys(OPENERS, _Walk._opener),
    **dict.fromkeys(CLOSERS, _Walk._closer),
    **dict.fromkeys(QUANTIFIERS | BIG_OPERATORS, _Walk._quantifier),
    **dict.fromkeys(RELATIONS, _Walk._relation),
    **dict.fromkeys(_CLAUSES, _Walk._clause),
    **dict.fromkeys(_HOLES, _Walk._hole),
    **dict.fromkeys(("fun", "λ"), _Walk._function),
    **dict.fromkeys(("have", "haveI", "let", "letI", "suffices"), _Walk.have),
    **dict.fromkeys((":=", "←", "//", "from"), _Walk.awaited),
    **dict.fromkeys(("=>", "↦"), _Walk.arrow),
    **dict.fromkeys((";", "<;>"), _Walk.semicolon),
    **dict.fromkeys(("Type", "Sort"), _Walk._universe),
    ",": _Walk._comma,
    "|": _Walk._bar,
    "by": _Walk.by,
    "with": _Walk.with_,
    "if": _Walk._if,
    "match": _Walk._match,
    "for": _Walk._for,
    "where": _Walk._where,
    "open": _Walk._open,
    "?": _Walk.goal,
    "admitGoal": _Walk._admit_goal,
    "in": _Walk._in,
}
