"""Code lenses, and the command that a click runs."""

from lsprotocol import types

from span_lsp.ide.lenses import Lens, lenses
from span_lsp.lsp.commands import CHOOSE
from span_lsp.lsp.cursor import source_of
from span_lsp.lsp.positions import Places
from span_lsp.lsp.server import CLIENT_LINK, Server

OPEN_BESIDE = "span.openBeside"  # the client's
SHOW = "span.server.show"


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_CODE_LENS)
    async def listed(params: types.CodeLensParams) -> list[types.CodeLens] | None:
        source = source_of(server, params.text_document) if server.shows_lenses else None
        if source is None or (snapshot := await source.project.current()) is None:
            return None
        root, places = source.project.uri, source.project.places(snapshot)
        return [
            types.CodeLens(places.range(lens.location), _command(server, root, lens, places))
            for lens in lenses(snapshot, source.path)
        ]

    @server.command(SHOW)
    async def show(uri: str, selection: types.Range) -> None:
        if server.supports("window.show_document.support"):
            await server.window_show_document_async(
                types.ShowDocumentParams(uri, take_focus=True, selection=selection)
            )

    server.projects.listeners.append(lambda _: _refresh(server) if server.shows_lenses else None)


def set_lenses(server: Server, shown: bool) -> None:
    if shown != server.shows_lenses:
        server.shows_lenses = shown
        _refresh(server)


def _refresh(server: Server) -> None:
    """An edit to one file changes the lenses of others."""
    if server.supports("workspace.code_lens.refresh_support"):
        server.workspace_code_lens_refresh(None)


def _command(server: Server, root: str, lens: Lens, places: Places) -> types.Command:
    if lens.unlinked:
        name = CLIENT_LINK if CLIENT_LINK in server.client_commands else CHOOSE
        return types.Command(lens.title, name, arguments=[{"root": root, "label": lens.unlinked}])
    if lens.target is None:
        return types.Command(lens.title, "")
    arguments = [places.uri(lens.target.path), places.range(lens.target)]
    name = OPEN_BESIDE if server.has_client_commands else SHOW
    return types.Command(lens.title, name, arguments=arguments)
