"""Quick fixes."""

from contextlib import suppress

from lsprotocol import types

from span_lsp.ide.actions import Action, actions
from span_lsp.ide.snapshot import Snapshot
from span_lsp.lsp.commands import ACCEPT, LINK, RECORD_RENAMES
from span_lsp.lsp.cursor import source_of
from span_lsp.lsp.edits import workspace_edit
from span_lsp.lsp.positions import Places
from span_lsp.lsp.publishing import to_diagnostic
from span_lsp.lsp.server import Server
from span_lsp.refusal import Refusal
from span_lsp.source import Location

_KIND = types.CodeActionKind.QuickFix


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([_KIND]))
    async def offered(params: types.CodeActionParams) -> list[types.CodeAction] | None:
        source = source_of(server, params.text_document)
        if source is None or (params.context.only and _KIND not in params.context.only):
            return None

        def question(snapshot: Snapshot) -> list[Action]:
            start, end = (
                source.offset(snapshot, p) for p in (params.range.start, params.range.end)
            )
            return actions(snapshot, Location(source.path, start, end))

        if (answer := await source.project.ask(question)) is None or source.project.outcome.failure:
            return None
        found = []
        for action in answer[0]:
            with suppress(Refusal):
                found.append(_code_action(server, source.project.uri, action, answer[1]))
        return found or None


def _code_action(server: Server, root: str, action: Action, places: Places) -> types.CodeAction:
    fix, mends, _ = action
    return types.CodeAction(
        fix.title,
        _KIND,
        diagnostics=mends and [to_diagnostic(mends, places.range(mends.location), places.location)],
        is_preferred=fix.is_safe or None,
        edit=workspace_edit(server, places, fix.edits) if fix.edits else None,
        command=_command(root, action),
    )


def _command(root: str, action: Action) -> types.Command | None:
    fix, _, link = action
    if link:
        return types.Command(fix.title, LINK, arguments=[{"root": root, **link._asdict()}])
    if fix.accepts:
        return types.Command(fix.title, ACCEPT, arguments=[{"root": root, "labels": fix.accepts}])
    if fix.is_safe:
        return types.Command(fix.title, RECORD_RENAMES, arguments=[{"root": root}])
    return None
