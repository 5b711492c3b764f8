"""What the text of a declaration shows before any name is looked up."""

from collections.abc import Container
from typing import NamedTuple

from span_lsp.lean.model import Open
from span_lsp.lean.terms.lexer import Tokens


class Local:
    """A bound name. `type` and `value` are the first tokens of those, or 0; both stop at `end`."""

    __slots__ = ("argument", "collection", "end", "index", "name", "type", "value")

    def __init__(self, name: str, type_start: int = 0, end: int = 0, index: int = -1) -> None:
        self.name = name
        self.index = index  # the token that binds it, if one does
        self.type = type_start
        self.value = 0
        self.argument: tuple[int, int] | None = None  # in a pattern: its constructor, its place
        self.collection = 0  # the `s` of `∀ x ∈ s,` if that is one name
        self.end = end


class Binding(NamedTuple):
    """A field of a structure instance, or a `have` or `let`, as ranges of tokens."""

    start: int
    value: int  # 0 if it has no `:=`
    end: int
    is_field: bool
    container: int  # the bracket or `where` that a field is in
    local: Local | None


class TacticBlock(NamedTuple):
    """A `by` and its tactics."""

    end: int
    bracket: int  # the innermost bracket around it, or -1
    binding: int  # the start of the binding, inside that bracket, whose value it is in; or -1


class Term:
    """A signature and perhaps a body, a section variable, or a notation's expansion."""

    __slots__ = (
        "bindings",
        "blocks",
        "body",
        "bound",
        "clauses",
        "field_groups",
        "holes",
        "is_legacy",
        "mentions",
        "opens",
        "parameters",
        "result",
        "steps",
        "tokens",
    )

    def __init__(self, tokens: Tokens, body: int, is_legacy: bool = False) -> None:
        self.tokens = tokens
        self.is_legacy = is_legacy  # read with the faults that `queries/legacy.py` lists
        self.body = body  # its first token
        self.result = 0  # the first token of the type after the binders, or 0
        self.parameters: list[str] = []
        self.mentions: list[int] = []  # the tokens that are names in use, local or not
        self.bound: dict[int, Local] = {}  # those of them that start with a local
        self.opens: list[tuple[int, int, Open]] = []  # `open ... in`, from token to token
        self.holes: list[str] = []  # "sorry", "admit", "native_decide", ...
        self.blocks: dict[int, TacticBlock] = {}
        # By the token that opens a block: where each tactic starts, and where the last one ends
        self.steps: dict[int, list[int]] = {}
        self.bindings: dict[int, Binding] = {}
        self.field_groups: set[int] = set()  # where a structure's fields in brackets start
        self.clauses: dict[int, int] = {}  # attributes, `deriving`, termination: start to end

    def may_be_tactic(self, index: int) -> bool:
        return self.is_legacy or any(at < index < steps[-1] for at, steps in self.steps.items())

    def free_names(self, end: int, but: Container[int] = ()) -> set[str]:
        """The first components of the names before the token `end` that are not local."""
        texts, bound = self.tokens.texts, self.bound
        return {
            texts[i].partition(".")[0]
            for i in self.mentions
            if i < end and i not in bound and i not in but
        }
