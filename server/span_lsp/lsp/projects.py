"""The projects of the editor's folders and open files."""

import logging
import os
from collections.abc import Callable, Iterable, Iterator

from pygls.lsp.server import LanguageServer

from span_lsp.ledger.lock import LOCK_NAME
from span_lsp.ledger.model import LEDGER_NAME
from span_lsp.lsp.documents import Document, path_of
from span_lsp.lsp.live import LiveProject
from span_lsp.lsp.progress import Indicator
from span_lsp.lsp.roots import may_move_roots, root_of, roots_in
from span_lsp.refusal import Refusal
from span_lsp.workspace.disk import is_within
from span_lsp.workspace.options import Options

_SOURCES = (".tex", ".ltx", ".lean", ".lea", LEDGER_NAME, LOCK_NAME, "lakefile.toml")

log = logging.getLogger(__name__)


class Projects:
    def __init__(self, server: LanguageServer, options: Options) -> None:
        self._options = options
        self.documents: dict[str, Document] = {}  # by absolute path
        # Each is called, on the event loop, when a project has a new outcome or is closed.
        self.listeners: list[Callable[[LiveProject], None]] = []
        self._server = server
        self._folders: dict[str, list[str]] = {}  # the roots in each of the editor's folders
        self._homes: dict[str, str | None] = {}  # the root of each open file
        self._live: dict[str, LiveProject] = {}

    def __iter__(self) -> Iterator[LiveProject]:
        return iter([self._live[root] for root in sorted(self._live)])

    def named(self, uri: str) -> LiveProject:
        """The project with that root."""
        if project := self._live.get(path_of(uri) or ""):
            return project
        raise Refusal(f"{uri} is not the folder of an open project")

    def of(self, path: str) -> LiveProject | None:
        """The project that answers for a file: its own, unless another has the better claim."""
        home = self._live.get(self._home(path) or "")
        readers = [p for p in self if p is not home and p.outcome.snapshot and p.has_read(path)]
        claims = [home, *readers] if home else readers
        return max(claims, key=lambda p: (p.has_ledger, bool(p.outcome.snapshot)), default=None)

    def set_folders(self, added: Iterable[str], removed: Iterable[str] = ()) -> None:
        folders = {*self._folders, *added}.difference(removed)
        self._folders = {folder: roots_in(folder) for folder in sorted(folders)}
        self._homes.clear()
        self._settle()

    def set_document(self, path: str, document: Document | None) -> None:
        """Opening or closing a file also stands in for a client's file watcher."""
        is_edit = document is not None and path in self.documents
        if document:
            self.documents[path] = document
        else:
            self.documents.pop(path, None)
            self._homes.pop(path, None)
        for project in self:
            if project.holds(path) and (_is_source(path) or project.has_read(path)):
                project.changed(path, on_disk=not is_edit)
        if not is_edit:
            self._settle()

    def disk_changed(self, paths: Iterable[str]) -> None:
        """Files or folders were created, written or deleted."""
        paths = [path for path in paths if ".git" not in path.split(os.sep)[:-1]]
        for path in paths:
            # What has no extension may be a folder that is gone, or a file such as .gitignore.
            is_plain = os.path.splitext(path)[1] in ("", ".ilean") or _is_source(path)
            for project in self:
                if project.holds(path) and (
                    is_plain or project.has_read(path) or os.path.isdir(path)
                ):
                    project.changed(path, on_disk=True)
        if any(may_move_roots(path) and ".lake" not in path.split(os.sep) for path in paths):
            self.set_folders(())

    def _home(self, path: str) -> str | None:
        if path not in self.documents:
            return root_of(path, self._folders)
        if path not in self._homes:
            self._homes[path] = root_of(path, self._folders)
        return self._homes[path]

    def _settle(self) -> None:
        """Have a project for each folder and each open source file, and no other."""
        wanted = {root for roots in self._folders.values() for root in roots}
        for path in filter(_is_source, self.documents):
            is_visitor = not any(is_within(path, folder) for folder in self._folders) and any(
                self._live[root].has_read(path) for root in wanted & self._live.keys()
            )
            if not is_visitor and (home := self._home(path)):
                wanted.add(home)
        for root in sorted(wanted - self._live.keys()):
            indicator = Indicator(self._server, os.path.basename(root))
            self._live[root] = LiveProject(
                root, self._options, self.documents, indicator, self._tell
            )
        for root in sorted(self._live.keys() - wanted):
            closed = self._live.pop(root)
            closed.close()
            self._tell(closed)

    def _tell(self, project: LiveProject) -> None:
        for listener in self.listeners:
            try:
                listener(project)
            except Exception:
                log.exception("Telling the editor about %s failed", project.root)


def _is_source(path: str) -> bool:
    return path.lower().endswith(_SOURCES)
