"""Compares one Lean declaration's text with what was accepted."""

from collections.abc import Callable, Iterable, Mapping
from itertools import pairwise

from span_lsp.alignment.drift.bound_names import readings, same_but_for_binders
from span_lsp.alignment.drift.equivalence import old_components
from span_lsp.alignment.link.lean_index import LeanIndex
from span_lsp.lean.db.module_index import form_of
from span_lsp.lean.module import Constant
from span_lsp.lean.queries.digest import digest, statement_tokens
from span_lsp.lean.terms.lexer import Tokens
from span_lsp.ledger.lock.model import AcceptedDeclaration, Definition, declared_name, under


class Texts:
    def __init__(self, lean: LeanIndex, renamed: Callable[[], Mapping[str, str]]) -> None:
        """`renamed` gives the new names of definitions. It is slow, so it is asked last."""
        self._lean = lean
        self.renamed = renamed
        self._same: dict[tuple[Definition, Constant], bool] = {}
        # The accepted texts and digests that are the same only as an earlier release read them.
        self.legacy: set[tuple[str, Constant]] = set()

    def same_statement(self, old: AcceptedDeclaration, constant: Constant) -> bool:
        """Of a linked declaration. Modifiers are not compared."""
        if (now := self._lean.statement_text(constant)) == old.statement:
            return True
        names = {**self.renamed(), old.name: constant.name}
        used = [*old.rests_on, *(each.name for each in under(old)), old.name]
        form = form_of(constant.declaration)

        def is_same(text: str) -> bool:
            return same_but_for_binders(old.statement, text, form, used, names)

        texts = {now, self._lean.essential_text(constant, old.statement)}
        return self._is_among(texts, is_same, old.statement, constant, known=old.statement)

    def same_definition(self, old: Definition, constant: Constant) -> bool:
        if old.modifier != modifier(constant):
            return False
        if old.statement == self._lean.project.essential_text(constant):
            return True
        if (old, constant) not in self._same:
            self._same[old, constant] = self._is_respelled(old, constant)
        return self._same[old, constant]

    def _is_respelled(self, old: Definition, constant: Constant) -> bool:
        former, renamed = [declared_name(key) for key in old.rests_on], self.renamed()
        moved = [(name, renamed[name]) for name in former if name in renamed]
        back = old_components([*moved, (declared_name(old.name), constant.name)])
        project, form = self._lean.project, form_of(constant.declaration)

        def is_same(text: str) -> bool:
            if not old.statement:
                return old.digest in (digest(text), digest(text, back))
            pairs = readings(old.statement, text, form)
            return any(digest(a) in (digest(b), digest(b, back)) for a, b in pairs)

        texts = {project.essential_text(constant), project.essential_text(constant, former=former)}
        return self._is_among(texts, is_same, old.statement or old.digest, constant)

    def _is_among(
        self,
        texts: set[str],
        is_same: Callable[[str], bool],
        accepted: str,
        constant: Constant,
        known: str = "",
    ) -> bool:
        if any(map(is_same, texts)):
            return True
        earlier = self._lean.of(constant).legacy_reading(constant, known).texts
        if is_legacy := any(map(is_same, earlier - texts)):
            self.legacy.add((accepted, constant))
        return is_legacy


def digest_of(definition: Definition) -> str:
    return definition.digest or digest(definition.statement)


def modifier(constant: Constant) -> str:
    """With either of these, Lean no longer unfolds a definition, so its body says nothing."""
    declaration = constant.declaration
    if declaration.keyword == "opaque":
        return "opaque"
    if declaration.kind not in ("definition", "instance"):
        return ""
    head = constant.module.part_text((declaration.extent[0], declaration.name_extent[0]))
    return "partial" if "partial" in head and "partial" in Tokens(head).texts else ""


def with_modifier(word: str, text: str) -> str:
    return f"{word} {text}" if word else text


def mentions(text: str, name: str) -> bool:
    """In full or in part, but not as a member: those are resolved less surely."""
    return any(_spells(token, name) for token in statement_tokens(text))


def may_be_auto_bound(text: str, name: str) -> bool:
    """Whether Lean would take the name for a variable if nothing defined it."""
    tokens = Tokens(text)
    texts, index = tokens.texts, 0
    while texts[index] not in (":=", "where", ""):
        index = tokens.after(index)
    return any(
        "." not in token and _spells(token, name) and not _starts_argument(following)
        for token, following in pairwise(texts[: index + 1])
    )


def signature_differs(before: str, after: str) -> bool:
    """If so, the same text may elaborate differently where the definition is used."""
    return before.partition(":=")[0] != after.partition(":=")[0]


def last_components(names: Iterable[str]) -> dict[str, str]:
    return {declared_name(name).rpartition(".")[2]: name for name in names}


def _spells(token: str, name: str) -> bool:
    return f".{name}".endswith(f".{token}")


def _starts_argument(token: str) -> bool:
    return token[:1].isalnum() or token in ("(", "⟨", "_")
