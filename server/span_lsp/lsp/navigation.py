"""Go to definition, find references, document links and workspace symbols."""

from lsprotocol import types

from span_lsp.ide.navigation import definitions, ledger_pointers, references
from span_lsp.ide.symbols import symbols
from span_lsp.kinds import RESULTS
from span_lsp.lsp.cursor import pointed_at, source_of
from span_lsp.lsp.server import Server


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_DEFINITION)
    async def defined(params: types.DefinitionParams) -> list[types.Location] | None:
        if (pointed := await pointed_at(server, params.text_document, params.position)) is None:
            return None
        snapshot, at, places, _ = pointed
        return [places.location(place) for place in definitions(snapshot, at)] or None

    @server.feature(types.TEXT_DOCUMENT_REFERENCES)
    async def referred(params: types.ReferenceParams) -> list[types.Location] | None:
        pointed = await pointed_at(server, params.text_document, params.position, exact=True)
        if pointed is None:
            return None
        snapshot, at, places, _ = pointed
        found = references(snapshot, at, params.context.include_declaration)
        return [places.location(place) for place in found]

    @server.feature(types.TEXT_DOCUMENT_DOCUMENT_LINK)
    async def linked(params: types.DocumentLinkParams) -> list[types.DocumentLink] | None:
        source = source_of(server, params.text_document)
        if source is None or not source.path.endswith((".yaml", ".lea")):
            return None
        snapshot = await source.project.current()
        if snapshot is None or source.path != snapshot.analysis.sources.ledger.path:
            return None
        places = source.project.places(snapshot)
        return [
            types.DocumentLink(places.range(place), places.address(target))
            for place, target in ledger_pointers(snapshot)
        ]

    @server.feature(types.WORKSPACE_SYMBOL)
    async def searched(params: types.WorkspaceSymbolParams) -> list[types.SymbolInformation]:
        found = []
        for project in server.projects:
            if snapshot := await project.current():
                places = project.places(snapshot)
                found += [
                    types.SymbolInformation(
                        location=places.location(symbol.location),
                        name=symbol.name,
                        kind=_symbol_kind(symbol.kind),
                        container_name=symbol.counterpart,
                    )
                    for symbol in symbols(snapshot, params.query)
                ]
        return found


def _symbol_kind(kind: str | None) -> types.SymbolKind:
    return types.SymbolKind.Function if kind in RESULTS else types.SymbolKind.Constant
