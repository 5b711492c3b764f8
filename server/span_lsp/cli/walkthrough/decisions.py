"""Save each decision at once, and take one back."""

from collections.abc import Sequence
from typing import NamedTuple

from span_lsp.alignment.link.objects import Item
from span_lsp.analysis import Analysis
from span_lsp.ide.linking import link_on_disk, link_path
from span_lsp.ide.shift import Shift
from span_lsp.ledger.editing import new_ledger
from span_lsp.ledger.lock import LOCK_NAME, lock_text
from span_lsp.project import Project
from span_lsp.refusal import Refusal
from span_lsp.source import Edit, Location


class FileChange(NamedTuple):
    path: str
    before: str
    after: str


class Decision(NamedTuple):
    """With no changes, the object was skipped."""

    names: Sequence[str] = ()
    changes: Sequence[FileChange] = ()


def save(project: Project, analysis: Analysis, item: Item, names: Sequence[str]) -> Decision:
    """With no names, record that the object is not formalized."""
    path = link_path(analysis, item, names)
    before = {
        path: analysis.text(path) or new_ledger(),
        LOCK_NAME: analysis.text(LOCK_NAME) or lock_text(()),
    }
    if not item.is_labelled:
        before[item.object.location.path] = analysis.text(item.object.location.path)
    link_on_disk(project, item.id, names)
    after = project.analyse()
    return Decision(
        names, [FileChange(each, text, after.text(each)) for each, text in before.items()]
    )


def take_back(project: Project, analysis: Analysis, decision: Decision) -> None:
    for path, _, after in decision.changes:
        if analysis.text(path) != after:
            raise Refusal("has changed since that decision, so take it back by hand", path)
    project.edit([_reversal(change) for change in decision.changes if change.after])


def _reversal(change: FileChange) -> Edit:
    """As small as it can be, so that the other lines keep their bytes."""
    path, before, after = change
    shift = Shift(after, before)
    return Edit(Location(path, shift.start, shift.old_end), before[shift.start : shift.new_end])
