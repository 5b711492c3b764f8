"""Whether the definitions under an unchanged statement are still the accepted ones."""

from collections.abc import Mapping
from typing import NamedTuple

from span_lsp.alignment.drift.equivalence import old_components
from span_lsp.alignment.link.lean_index import LeanIndex
from span_lsp.lean.module import Constant
from span_lsp.lean.outline.generated_names import split_name
from span_lsp.lean.queries.digest import digest, statement_tokens
from span_lsp.ledger.lock import AcceptedDeclaration


class ChangedDefinition(NamedTuple):
    constant: Constant  # a definition that changed
    path: tuple[str, ...]  # from the statement down to it
    replaces: str | None = None  # what the same name meant before


def compare_meaning(
    old: AcceptedDeclaration, constant: Constant, lean: LeanIndex, renamed: Mapping[str, str]
) -> tuple[list[ChangedDefinition], list[str]]:
    """The definitions that changed and, as clauses, what cannot be compared."""
    now = lean.fingerprints(constant)
    if now == old.rests_on:
        return [], []
    foundations = lean.project.foundations(constant)
    moved = {name: renamed[name] for name in old.rests_on if name in renamed}
    back = old_components([*moved.items(), (old.name, constant.name)])
    before = {moved.get(name, name): stored for name, stored in old.rests_on.items()}
    gone = {split_name(name)[-1]: name for name in before if name not in now}
    shifts, unrecorded = [], []

    def shift(name: str, replaces: str | None) -> ChangedDefinition:
        path = [name]
        while (via := foundations[path[-1]].via) in foundations and len(path) <= len(foundations):
            path.append(via)
        return ChangedDefinition(foundations[name].constant, (constant.name, *path[::-1]), replaces)

    for name, foundation in foundations.items():
        replaces = None if name in before else gone.pop(split_name(name)[-1], None)
        stored = before.get(replaces or name)
        if stored is None:
            unrecorded.append(name)
        elif stored != now[name]:
            text = lean.project.essential_text(foundation.constant, former=old.rests_on)
            if stored != digest(text, back):
                shifts.append(shift(name, replaces))
    # No text has changed, so a new definition that one of them names has captured that name.
    for name in () if shifts else unrecorded:
        new, via = foundations[name]
        user = foundations[via].constant if via in foundations else constant
        is_accepted = via not in foundations or via in before
        if is_accepted and _names(lean.project.essential_text(user), new.name):
            shifts.append(shift(name, "what the name meant before"))
    if shifts:
        return sorted(shifts, key=lambda shift: (len(shift.path), shift.constant.name)), []
    left = [name for name in gone.values() if name not in lean.project]
    gaps = [f"{constant.name} rested on {name}, which has left the project" for name in left[:1]]
    gaps += [f"{constant.name} rests on {name}, which the lock lacks" for name in unrecorded[:1]]
    return [], gaps


def _names(text: str, name: str) -> bool:
    """In full or in part, but not as a member: those are resolved less surely."""
    return any(f".{name}".endswith(f".{token}") for token in statement_tokens(text))
