"""After an edit to one file, keeps what is known about the files that import it, if that holds.

An importer learns of a module only through its outline and through the `consulted` functions. If
the outline and every answer that was given are as before, the importer's results are too.
"""

from typing import Any

from span_lsp.lean.db.database import CONSULTED, LASTING, Database
from span_lsp.lean.db.module_index import ModuleIndex
from span_lsp.lean.module import Constant, Module
from span_lsp.lean.terms.lexer import last_component

_MOST_NEW_THEOREMS = 8  # each costs a search of every importer
_Successors = dict[Constant | Module, Constant | Module]


def keep_importers(db: Database, previous: Database) -> None:
    # What an adopted answer consulted is not on record.
    if not db.has_imports_of(previous) or previous.answers:
        return
    pairs = zip(previous.modules, db.modules, strict=True)
    edited = [(old, new) for old, new in pairs if old is not new]
    if len(edited) != 1:
        return
    ((old, new),) = edited
    importers = [each for each in db.modules if each is not new and db.sees(each, new)]
    if not any(previous.memos.get(each) for each in importers):
        return
    successors = _successors(previous.index(old), db.index(new), importers)
    if successors is None:
        return
    for (function, subject, *rest), answer in list(previous.memo(old).items()):
        if function in CONSULTED and subject in successors:
            now = CONSULTED[function](db, successors[subject], *rest)
            if now != _moved(answer, successors):
                return
    for importer in importers:
        db.memo(importer).update(
            (key, _moved(answer, successors))
            for key, answer in list(previous.memo(importer).items())
            if key[0] in LASTING
        )


def _successors(old: ModuleIndex, new: ModuleIndex, importers: list[Module]) -> _Successors | None:
    """What became of each constant; None if an importer could see a change of outline."""
    unshared = old.named.keys() ^ new.named.keys()
    if len(unshared) > _MOST_NEW_THEOREMS:
        return None
    for name in unshared:
        constants = old.named.get(name) or new.named[name]
        ending = last_component(name).encode()
        if any(each.declaration.kind != "theorem" for each in constants):
            return None
        if any(ending in importer.source for importer in importers):
            return None
    before, after = (
        [each for each in index.everything if each.name not in unshared] for index in (old, new)
    )
    is_same = [_outline(old, each) for each in before] == [_outline(new, each) for each in after]
    if not is_same or old.module.file.exports != new.module.file.exports:
        return None
    return {old.module: new.module, **dict(zip(before, after, strict=True))}


def _outline(index: ModuleIndex, constant: Constant) -> tuple[object, ...]:
    each, notation = constant.declaration, index.notations.get(constant)
    return (
        (
            each.name,
            each.kind,
            each.keyword,
            each.private,
            each.protected,
            each.origin,
            each.target,
        ),
        each.origin and index.parent(constant) is None,
        notation and (notation.tokens, notation.reach, notation.namespace),
    )


def _moved(answer: Any, successors: _Successors) -> Any:
    """The answer with each old constant replaced. Answers are nested only a few levels deep."""
    if not answer or isinstance(answer, str):
        return answer
    if isinstance(answer, Constant):
        return successors.get(answer, answer)
    if isinstance(answer, dict):
        return {key: _moved(value, successors) for key, value in answer.items()}
    if isinstance(answer, tuple | list | set):
        items = [_moved(item, successors) for item in answer]
        return getattr(answer, "_make", type(answer))(items)
    return answer
