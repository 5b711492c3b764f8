"""A file's facts as plain data, to pass between processes and to cache."""

from collections.abc import Sequence
from typing import Any

from span_lsp.lean.model import (
    Declaration,
    Deprecation,
    Export,
    Hint,
    LeanFile,
    Notation,
    Open,
    Scope,
    Use,
)

_SCOPE = Declaration._fields.index("scope")


def pack(file: LeanFile) -> tuple[Any, ...]:
    """Without the source. Scopes repeat each other, so they and their parts are numbered."""
    used = [each.scope for each in file.declarations] + [each.scope for each in file.notations]
    used += [each.scope for each in file.hints]
    shared = {id(scope): scope for scope in used}
    numbers = {identity: number for number, identity in enumerate(shared)}
    opens: dict[Open, int] = {}
    variables: dict[object, int] = {}
    scopes = [
        (
            scope.namespace,
            [opens.setdefault(each, len(opens)) for each in scope.opens],
            [variables.setdefault(each, len(variables)) for each in scope.variables],
            *scope[3:],
        )
        for scope in shared.values()
    ]
    declarations = [
        (numbers[id(d.scope)], d[:_SCOPE], d[_SCOPE + 1 : -2], d[-2] and tuple(d[-2]), d[-1])
        for d in file.declarations
    ]
    notations = [(*n[:3], numbers[id(n.scope)], *n[4:]) for n in file.notations]
    exports = list(map(tuple, file.exports))
    hints = [
        (numbers[id(h.scope)], h[:4], h[5:-3], list(map(tuple, h.uses)), h[-2:]) for h in file.hints
    ]
    rest = file.imports, exports, hints, file.prose, file.errors, file.private_imports
    return list(map(tuple, opens)), list(variables), scopes, declarations, notations, rest


def unpack(packed: Sequence[Any], source: bytes) -> LeanFile:
    """Its tuples may have become lists."""
    opens, variables, scopes, declarations, notations, rest = packed
    imports, exports, hints, prose, errors, private_imports = _frozen(rest)
    opens = [Open(*each) for each in _frozen(opens)]
    variables = [(keyword, tuple(extent)) for keyword, extent in variables]
    scopes = [
        Scope(
            namespace,
            tuple([opens[n] for n in opened]),
            tuple([variables[n] for n in taken]),
            *_frozen(more),
        )
        for namespace, opened, taken, *more in scopes
    ]
    return LeanFile(
        source,
        imports,
        tuple([_declaration(scopes, row) for row in declarations]),
        tuple([Export(*each) for each in exports]),
        tuple([Notation._make((*n[:3], scopes[n[3]], *n[4:])) for n in _frozen(notations)]),
        tuple([_hint(scopes, row) for row in hints]),
        prose,
        errors,
        private_imports,
    )


def _declaration(scopes: list[Scope], row: Sequence[Any]) -> Declaration:
    scope, (name, kind, keyword, whole, named, signature, body), rest, deprecation, simps = row
    doc, private, protected, origin, target = rest
    # fmt: off
    return tuple.__new__(Declaration, (
        name, kind, keyword, tuple(whole), tuple(named), tuple(signature), tuple(body),
        scopes[scope], doc and tuple(doc), private, protected, origin, target,
        deprecation and Deprecation(*deprecation), simps,
    ))
    # fmt: on


def _hint(scopes: list[Scope], row: Sequence[Any]) -> Hint:
    scope, head, texts, uses, flags = row
    return Hint._make((*head, scopes[scope], *texts, tuple(map(Use._make, uses)), *flags))


def _frozen(value: Any) -> Any:
    return tuple([_frozen(item) for item in value]) if isinstance(value, list | tuple) else value
