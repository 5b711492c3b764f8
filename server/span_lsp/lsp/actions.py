"""Quick fixes, in the form that the client supports."""

from contextlib import suppress

from lsprotocol import types

from span_lsp.ide.actions import Action, actions, file_actions
from span_lsp.ide.review import shown_of
from span_lsp.ide.snapshot import Snapshot
from span_lsp.lsp.commands import ACCEPT, ACCEPT_CHANGES, APPLY, LINK, PIN, RECORD_RENAMES, UNLINK
from span_lsp.lsp.cursor import source_of
from span_lsp.lsp.edits import workspace_edit
from span_lsp.lsp.positions import Places
from span_lsp.lsp.publishing import to_diagnostic
from span_lsp.lsp.server import CLIENT_LINK, CLIENT_REVIEW, Server
from span_lsp.refusal import Refusal
from span_lsp.source import Location

_KIND = types.CodeActionKind.QuickFix
_FILE_KIND = "source.addMissingUses"
_CAPABILITY = "text_document.code_action"

Offer = types.CodeAction | types.Command


def register(server: Server) -> None:
    @server.feature(types.TEXT_DOCUMENT_CODE_ACTION, types.CodeActionOptions([_KIND, _FILE_KIND]))
    async def offered(params: types.CodeActionParams) -> list[Offer] | None:
        source = source_of(server, params.text_document)
        kinds = [kind for kind in (_KIND.value, _FILE_KIND) if _is_wanted(kind, params.context)]
        if source is None or not kinds:
            return None

        def question(snapshot: Snapshot) -> list[Action]:
            start, end = (
                source.offset(snapshot, p) for p in (params.range.start, params.range.end)
            )
            fixes = actions(snapshot, Location(source.path, start, end)) if _KIND in kinds else []
            return fixes + (file_actions(snapshot, source.path) if _FILE_KIND in kinds else [])

        if (answer := await source.project.ask(question)) is None or source.project.outcome.failure:
            return None
        found = []
        for action in answer[0]:
            if _is_review(action) and CLIENT_REVIEW not in server.client_commands:
                continue
            with suppress(Refusal):
                found.append(_code_action(server, source.project.uri, action, answer[1]))
        if server.supports(f"{_CAPABILITY}.code_action_literal_support"):
            return [*found] or None
        return [command for each in found if (command := _as_command(server, each))] or None


def _is_wanted(kind: str, context: types.CodeActionContext) -> bool:
    """Kinds form a tree, and a client may ask for a whole branch."""
    return not context.only or any(f"{kind}.".startswith(each + ".") for each in context.only)


def _is_review(action: Action) -> bool:
    return action.cause is not None and not action.fix.changes


def _code_action(server: Server, root: str, action: Action, places: Places) -> types.CodeAction:
    fix, mends = action.fix, action.mends
    is_preferred = fix.is_safe or (_is_review(action) and mends is not None)
    is_preferred = is_preferred and server.supports(f"{_CAPABILITY}.is_preferred_support")
    return types.CodeAction(
        fix.title,
        _FILE_KIND if action.is_for_file else _KIND,
        diagnostics=mends and [to_diagnostic(mends, places.range(mends.location), places.location)],
        is_preferred=is_preferred or None,
        edit=workspace_edit(server, places, fix.edits) if fix.edits else None,
        command=_command(server, root, action),
    )


def _command(server: Server, root: str, action: Action) -> types.Command | None:
    fix, link = action.fix, action.link

    def command(name: str, **argument: object) -> types.Command:
        return types.Command(fix.title, name, arguments=[{"root": root, **argument}])

    if link and link.names and CLIENT_LINK in server.client_commands:
        return command(CLIENT_LINK, **link._asdict())
    if link:
        return command(LINK, **link._asdict(), confirm=True)
    if action.unlink:
        return command(UNLINK, **action.unlink._asdict())
    if action.cause and fix.changes:
        return command(ACCEPT_CHANGES, shown=shown_of(action.cause))
    if action.cause:
        return command(CLIENT_REVIEW, cause=action.cause.keys[0])
    if action.pins:
        return command(PIN)
    if fix.accepts:
        return command(ACCEPT, labels=fix.accepts)
    if fix.is_safe:
        return command(RECORD_RENAMES, paths=sorted({edit.location.path for edit in fix.edits}))
    return None


def _as_command(server: Server, action: types.CodeAction) -> types.Command | None:
    if action.edit is None:
        return action.command
    if not server.supports("workspace.apply_edit"):
        return None
    argument = {"edit": action.edit, "then": action.command}
    return types.Command(action.title, APPLY, arguments=[argument])
