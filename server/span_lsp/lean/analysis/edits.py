"""After an edit to one file, keeps what is known about the files that import it, if that holds.

An importer learns of a module only through its outline and through the `consulted` functions. If
the outline and every answer that was given are as before, the importer's results are too.
"""

from typing import Any

from span_lsp.lean.analysis.contents import Contents
from span_lsp.lean.analysis.lexer import last_component
from span_lsp.lean.analysis.library import CONSULTED, LASTING, Library
from span_lsp.lean.module import Constant, Module

_MOST_NEW_THEOREMS = 8  # each costs a search of every importer
_Successors = dict[Constant | Module, Constant | Module]


def keep_importers(library: Library, previous: Library) -> None:
    # What an adopted answer consulted is not on record.
    if not library.has_imports_of(previous) or previous.answers:
        return
    pairs = zip(previous.modules, library.modules, strict=True)
    edited = [(old, new) for old, new in pairs if old is not new]
    if len(edited) != 1:
        return
    ((old, new),) = edited
    importers = [each for each in library.modules if each is not new and library.sees(each, new)]
    if not any(previous.memos.get(each) for each in importers):
        return
    successors = _successors(previous.contents(old), library.contents(new), importers)
    if successors is None:
        return
    for (function, subject, *rest), answer in list(previous.memo(old).items()):
        if function in CONSULTED and subject in successors:
            now = CONSULTED[function](library, successors[subject], *rest)
            if now != _moved(answer, successors):
                return
    for importer in importers:
        library.memo(importer).update(
            (key, _moved(answer, successors))
            for key, answer in list(previous.memo(importer).items())
            if key[0] in LASTING
        )


def _successors(old: Contents, new: Contents, importers: list[Module]) -> _Successors | None:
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
        [each for each in contents.everything if each.name not in unshared]
        for contents in (old, new)
    )
    is_same = [_outline(old, each) for each in before] == [_outline(new, each) for each in after]
    if not is_same or old.module.file.exports != new.module.file.exports:
        return None
    return {old.module: new.module, **dict(zip(before, after, strict=True))}


def _outline(contents: Contents, constant: Constant) -> tuple[object, ...]:
    each, notation = constant.declaration, contents.notations.get(constant)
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
        each.origin and contents.parent(constant) is None,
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
