"""A file's facts as JSON, to pass between processes and to cache."""

import json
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
)

_SCOPE = Declaration._fields.index("scope")


def pack(file: LeanFile) -> str:
    """Without the source. Scopes repeat each other, so they and their parts are numbered."""
    used = [each.scope for each in file.declarations] + [each.scope for each in file.notations]
    shared = {id(scope): scope for scope in used}
    numbers = {identity: number for number, identity in enumerate(shared)}
    opens: dict[Open, int] = {}
    variables: dict[object, int] = {}
    scopes = [
        (
            scope.namespace,
            [opens.setdefault(each, len(opens)) for each in scope.opens],
            [variables.setdefault(each, len(variables)) for each in scope.variables],
        )
        for scope in shared.values()
    ]
    declarations = [(numbers[id(d.scope)], d[:_SCOPE] + d[_SCOPE + 1 :]) for d in file.declarations]
    notations = [(*n[:3], numbers[id(n.scope)], *n[4:]) for n in file.notations]
    rest = file.imports, file.exports, file.hints, file.prose, file.errors
    packed = list(opens), list(variables), scopes, declarations, notations, rest
    return json.dumps(packed, separators=(",", ":"), check_circular=False)


def unpack(packed: str, source: bytes) -> LeanFile:
    opens, variables, scopes, declarations, notations, rest = json.loads(packed)
    imports, exports, hints, prose, errors = _frozen(rest)
    opens = [Open(*each) for each in _frozen(opens)]
    variables = [(keyword, tuple(extent)) for keyword, extent in variables]
    scopes = [
        Scope(namespace, tuple([opens[n] for n in opened]), tuple([variables[n] for n in taken]))
        for namespace, opened, taken in scopes
    ]
    return LeanFile(
        source,
        imports,
        tuple([_declaration(scopes[number], row) for number, row in declarations]),
        tuple([Export(*each) for each in exports]),
        tuple([Notation._make((*n[:3], scopes[n[3]], *n[4:])) for n in _frozen(notations)]),
        tuple([Hint(*each) for each in hints]),
        prose,
        errors,
    )


def _declaration(scope: Scope, row: list[Any]) -> Declaration:
    """The row has the fields in their order, less the scope."""
    name, kind, keyword, extent, name_extent, signature, body, doc, *plain, deprecation, simps = row
    return tuple.__new__(
        Declaration,
        (
            *(name, kind, keyword, tuple(extent), tuple(name_extent), tuple(signature)),
            *(tuple(body), scope, doc and tuple(doc), *plain),
            *(deprecation and Deprecation(*deprecation), simps),
        ),
    )


def _frozen(value: Any) -> Any:
    return tuple([_frozen(item) for item in value]) if isinstance(value, list) else value
