"""The commands that write to the ledger, the lock or a blueprint's tags."""

from collections.abc import Sequence
from dataclasses import dataclass

from lsprotocol import types

from span_lsp.ide.linking import accept_if_whole, link_edits, link_on_disk, link_path
from span_lsp.lsp.edits import workspace_edit
from span_lsp.lsp.live import LiveProject, on_core
from span_lsp.lsp.server import Server, refusing
from span_lsp.project import Project, find_item
from span_lsp.refusal import Refusal

ACCEPT = "span.server.accept"
LINK = "span.server.link"
RECORD_RENAMES = "span.server.recordRenames"


@dataclass
class Rooted:
    root: str


@dataclass
class Accepting(Rooted):
    labels: list[str]


@dataclass
class LinkParams(Rooted):
    label: str
    names: list[str]


def register(server: Server) -> None:
    @server.command(ACCEPT)
    @refusing
    async def accept(asked: Accepting) -> None:
        if not asked.labels:
            raise Refusal("name the labels to accept")
        await server.projects.named(asked.root).change(lambda core: core.accept(asked.labels))

    @server.command(RECORD_RENAMES)
    @refusing
    async def record_renames(asked: Rooted) -> None:
        await server.projects.named(asked.root).change(Project.record_renames)

    @server.command(LINK)
    @refusing
    async def link(asked: LinkParams) -> None:
        project = server.projects.named(asked.root)
        if await _link_in_buffer(server, project, asked.label, asked.names):
            await project.change(lambda core: accept_if_whole(core, asked.label))
        else:
            await project.change(lambda core: _link_on_disk(core, asked.label, asked.names))


async def _link_in_buffer(
    server: Server, project: LiveProject, label: str, names: Sequence[str]
) -> bool:
    """If the file has unsaved changes, which writing to the disk would part it from."""
    snapshot = await project.current()
    if failure := project.outcome.failure:
        raise Refusal(str(failure))
    if snapshot is None or not server.supports("workspace.apply_edit"):
        return False
    analysis = snapshot.analysis
    item = find_item(analysis.objects, label)
    path = await on_core(lambda: link_path(analysis, item, names))
    if analysis.text(path) == (analysis.sources.files.edited({}).text(path) or ""):
        return False
    if edits := await on_core(lambda: link_edits(analysis, item, names)):
        edit = workspace_edit(server, project.places(snapshot), edits)
        asked = types.ApplyWorkspaceEditParams(edit, f"Link {label}")
        if not (await server.workspace_apply_edit_async(asked)).applied:
            raise Refusal("the editor did not apply the edit", path)
    return True


def _link_on_disk(core: Project, label: str, names: Sequence[str]) -> None:
    core.workspace.refresh()
    link_on_disk(core, label, names)
