"""The part of the walk through a term that follows tactics, `have` and alternatives."""

from span_lsp.lean.terms.frames import Frames
from span_lsp.lean.terms.lexer import OPENERS
from span_lsp.lean.terms.patterns import Patterns, is_atomic
from span_lsp.lean.terms.shapes import premises_of
from span_lsp.lean.terms.term import Local, Term


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_INTRODUCES = _words(
    "intro intros introv rintro ext ext1 funext rename_i by_contra by_contra! by_contra' choose"
    " choose! case case' next extract_lets"
)
_DEFINES = _words("obtain set set! replace rsuffices have' let' observe tfae_have")
_NAMES_HYPOTHESIS = _words(
    "by_cases by_cases! cases cases' rcases induction induction' generalize wlog wlog!"
)
_NAMES_AFTER_WITH = _words(
    "rcases cases' induction' filter_upwards set set! lift gcongr congr congr! convert convert_to"
    " peel split_ifs contrapose contrapose! wlog wlog! fin_cases interval_cases generalize_proofs"
)
_COMBINATORS = _words(
    "try repeat repeat' all_goals any_goals focus classical with_reducible with_unfolding_all"
    " unhygienic"
)
_TAKES_BLOCK = _words("case case' next conv conv_lhs conv_rhs on_goal grind sym")
_TAKES_LIST = _words("use use! exists rcases cases induction induction' cases' generalize grw")
_HOLES = {
    "stop": "sorry",
    **{name: name for name in ("admit", "sorry_using", "plausible", "apply?", "grind?", "hint")},
    **dict.fromkeys(("native_decide", "bv_decide", "bv_decide?", "bv_check"), "native_decide"),
}
_DEEPEST_GOAL = 16


class TacticWalk:
    def __init__(self, term: Term) -> None:
        self.term = term
        self.tokens = term.tokens
        self.texts = term.tokens.texts
        self.frames = Frames(term)
        self.patterns = Patterns(term.tokens, term.is_legacy)
        self.item = -1  # the next token that starts a tactic or a field
        self.declares_fields = False

    def add_hole(self, cause: str) -> None:
        """A field's default value is no part of its structure."""
        stack = self.frames.stack
        if not (self.declares_fields and any(f.kind == "field" and f.value for f in stack[:3])):
            self.term.holes.append(cause)

    def open_tactics(self, index: int, leaks: bool = False) -> None:
        frame = self.frames.push("tactics", index)
        frame.leaks = leaks
        frame.floor = self.tokens.column(index + 1)
        frame.limit = frame.floor - 1
        self.item = index + 1

    def tactic(self, index: int) -> bool:
        """Read a tactic's first token. Whether nothing more is to be done with it."""
        token, block, patterns = self.texts[index], self.frames.top, self.patterns
        if token == "|":
            return False
        if block.tactic not in _COMBINATORS and self.texts[index - 1] != "<;>":
            block.steps.append(index)
        block.tactic = token
        if token in ("·", "."):
            self.open_tactics(index)
        elif token in ("(", "{"):
            self.frames.push("bracket", index).leaks = token == "("
            self.open_tactics(index, leaks=token == "(")
        elif token in _COMBINATORS:
            if self.tokens.starts_line(index + 1):
                self.open_tactics(index, leaks=True)
            self.item = index + 1
        elif token in _INTRODUCES:
            if self.texts[index + 1] != "|":
                found = patterns.tactic_pattern(index + 1, block.floor, token == "rintro")
                if token in ("intro", "intros") and index == block.start + 1:
                    self.type_from_goal(block.start, found, implicit=True)
                self.frames.bind(found)
        elif token in _DEFINES:
            self.have(index)
        elif token in _HOLES:
            self.add_hole(_HOLES[token])
        elif token == "impossible" and self.texts[index + 1] in ("by", "+", "-", "("):
            self.add_hole(token)
        elif token == "decide":
            if self._turns_on(index, "native"):
                self.add_hole("native_decide")
        elif token == "exact?":
            if self._turns_on(index, "all"):  # it lists the proofs, and admits the goal
                self.add_hole("exact? +all")
        else:
            if token in _NAMES_HYPOTHESIS:
                self.name_hypothesis(index + 1)
            if token == "generalize":
                self._generalized(index)
            if token in _TAKES_LIST:
                self.frames.push("binder", index, ("with",))  # so that its commas end nothing
                return True
            return is_atomic(token)
        return True

    def _turns_on(self, tactic: int, option: str) -> bool:
        """Whether the tactic's options have `+option` or `option := true`."""
        texts, at = self.texts, tactic + 1
        while texts[at] in ("+", "-", "(") and not self.tokens.starts_line(at):
            end = self.tokens.after(at) if texts[at] == "(" else min(at + 2, self.tokens.count)
            if texts[at:end] == ["+", option]:
                return True
            if any(texts[i : i + 3] == [option, ":=", "true"] for i in range(at, end)):
                return True
            at = end
        return False

    def type_from_goal(self, value: int, found: list[Local], implicit: bool) -> None:
        """Give the names that a value starts by introducing the types of its goal's premises."""
        term, texts = self.term, self.texts
        start = term.result if value == term.body + 1 else 0
        owner = self.frames.stack[-2] if texts[value] == "by" else self.frames.top
        if owner.kind == "value" and owner.value == value and len(owner.after) == 1:
            start = owner.after[0].type
        if not start or texts[value - 1] != ":=":
            return
        first = value + 1 + (texts[value] == "by")
        named = {local.name: local for local in found}
        premises = premises_of(self.tokens, start, value - 1, implicit)
        for index, premise in zip(
            range(first, self.patterns.names_end(first)), premises, strict=False
        ):
            if local := named.get(texts[index]):
                local.type, local.end = premise

    def goal(self, _: int) -> None:
        """The locals around a `?_` are there for the tactics that go on to fill it."""
        for frame in self.frames.stack[:-_DEEPEST_GOAL:-1]:
            if frame.kind == "tactics":
                break
            frame.leaks = True

    def _generalized(self, index: int) -> None:
        tokens = self.tokens
        index += 1
        while self.texts[index] not in ("", "at", ";", "generalize"):
            if tokens.starts_line(index):
                break
            if self.texts[index] == "=" and is_atomic(self.texts[index + 1]):
                self.frames.bind([self.patterns.local(index + 1)])
            index = tokens.after(index)

    def name_hypothesis(self, index: int) -> None:
        """The `h` of `if h : c`, `cases h : e` and their like."""
        if is_atomic(self.texts[index]) and self.texts[index + 1] == ":":
            self.frames.bind([self.patterns.local(index)])

    def have(self, index: int) -> None:
        texts, patterns, frames = self.texts, self.patterns, self.frames
        keyword, start = texts[index], index + 1 + (texts[index + 1] in ("rec", "mut"))
        is_goal = keyword == "suffices"
        frame = frames.push("value", index, ("by", "from") if is_goal else (":=", "←"))
        frame.column = self.tokens.column(index)
        if (
            texts[start] in ("⟨", "{")
            or keyword in ("obtain", "rsuffices")
            or self._is_tuple(start)
        ):
            frame.after = patterns.tactic_pattern(start, frame.floor)
            if len(frame.after) == 1 and is_atomic(texts[start]) and texts[start + 1] == ":":
                frame.after[0].type = start + 2
            elif frame.after and not is_atomic(texts[start]):
                frame.after.append(Local("_"))  # a part of the value is not of the value's type
            return
        is_named = is_atomic(texts[start]) and (not is_goal or texts[start + 1] == ":")
        local = patterns.local(start) if is_named else Local("this")
        if is_goal:
            local.type, local.end = start + 2 * is_named, self.tokens.count
            frame.pending = [local]
            return
        bare, end = patterns.binders(start + is_named)
        if texts[end] == "←" or local.name == "some":  # a constructor and its pattern
            frame.after = [local, *bare]
            return
        local.type = end + 1 if texts[end] == ":" else 0
        frame.after = [local]
        frames.bind([*bare, Local(local.name)] if texts[index + 1] == "rec" else bare)

    def _is_tuple(self, index: int) -> bool:
        return self.texts[index] == "(" and self.texts[self.patterns.names_end(index + 1)] != ":"

    def awaited(self, index: int) -> bool:
        """End the head of the binder that waits for this token, if there is one."""
        frames = self.frames
        depth = frames.top.waiting
        if self.texts[index] not in frames.stack[depth].awaits:
            return False
        frames.pop_to(depth, index)
        frames.arrive(index)
        return True

    def by(self, index: int) -> None:
        self.awaited(index)
        self.open_tactics(index)

    def arrow(self, index: int) -> None:
        frames = self.frames
        block = frames.stack[frames.top.tactics]
        if not self.awaited(index):
            if block.tactic in _TAKES_BLOCK:
                self.open_tactics(index)
        elif frames.top.kind == "arm" and frames.top.tactic:
            self.open_tactics(index)

    def semicolon(self, index: int) -> None:
        frames = self.frames
        while frames.top.kind in ("binder", "operator", "value", "field"):
            kind = frames.top.kind
            frames.pop(index)
            if kind in ("value", "field"):
                break
        if frames.top.kind in ("tactics", "where"):
            self.item = index + 1

    def with_(self, index: int) -> None:
        frames = self.frames
        depth = frames.top.tactics
        is_match = self.texts[frames.stack[frames.top.waiting].start] == "match"
        if frames.top.kind == "operator" and frames.top.awaits and not self.term.is_legacy:
            frames.bind(frames.top.pending)  # `∑ i ∈ s with p i,`
            return
        self.awaited(index)
        if is_match:
            return
        if frames.stack[depth].tactic in _NAMES_AFTER_WITH:
            frames.pop_to(depth, index)
            frames.bind(self.patterns.tactic_pattern(index + 1, frames.top.floor))
        elif not depth and self.texts[frames.top.bracket] == "{":
            self.item = index + 1

    def alternative(self, index: int) -> None:
        """A bar: of `match`, `cases`, `fun` or `first`, or an absolute value's."""
        frames, tokens = self.frames, self.tokens
        if not tokens.gaps[index] and self.texts[index - 1] not in ("with", "fun"):
            return
        block = frames.stack[frames.top.tactics]
        if block.tactic == "first" and tokens.gaps[index + 1]:
            frames.pop_to(frames.top.tactics, index)
            self.item = index + 1
            return
        arrow = self.patterns.arrow_of_arm(index)
        if arrow is None:
            return
        column = tokens.column(index)
        in_tactic = block.tactic
        opens_match = self.texts[index - 1] in ("with", "fun", "λ", "intro")
        while not opens_match and (depth := frames.top.arm):
            sibling = frames.stack[depth]
            if tokens.starts_line(index) and sibling.column < column:
                break
            in_tactic = sibling.tactic
            frames.pop_to(depth - 1, index)
            if not tokens.starts_line(index) or sibling.column == column:
                break
        frame = frames.push("arm", index, ("=>", "↦"))
        frame.column = column
        frame.tactic = in_tactic if in_tactic in ("cases", "induction", "match", "intro") else ""
        if in_tactic.startswith("fun_"):
            frame.tactic = in_tactic
        frame.pending = self._arm_pattern(index + 1, arrow)

    def _arm_pattern(self, start: int, arrow: int) -> list[Local]:
        texts = self.texts
        self.patterns.skipped.update(i for i in range(start, arrow) if texts[i] == "|")
        found = self.patterns.pattern(start, arrow)
        # A name with arguments is a constructor, or the label of a case.
        applied = {
            texts[i]
            for i in range(start, arrow)
            if (texts[i - 1] in ("|", ",") or texts[i - 1] in OPENERS)
            and (is_atomic(texts[i + 1]) or texts[i + 1] in ("_", "(", "⟨"))
        }
        if "." in texts[start]:
            arguments = texts[start + 1 : self.patterns.names_end(start + 1)]
            for local in found:
                if local.name in arguments:
                    local.argument = start, arguments.index(local.name)
        return [local for local in found if local.name not in applied]
