"""Show the editor that a long check is under way."""

import asyncio
import uuid
from collections.abc import Iterator
from contextlib import contextmanager

from lsprotocol import types
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer

_PATIENCE_SECONDS = 0.5


class Indicator:
    def __init__(self, server: LanguageServer, name: str) -> None:
        self._server = server
        self._name = name
        self._loop = asyncio.get_running_loop()
        self._token: str | None = None

    @contextmanager
    def working(self) -> Iterator[None]:
        """Work that ends soon is not shown."""
        window = self._server.client_capabilities.window
        showing = (
            asyncio.create_task(self._show()) if window and window.work_done_progress else None
        )
        try:
            yield
        finally:
            if showing:
                showing.cancel()
            if token := self._token:
                self._token = None
                self._server.work_done_progress.end(token, types.WorkDoneProgressEnd())

    def report(self, title: str, done: int, total: int) -> None:
        """From any thread."""
        report = types.WorkDoneProgressReport(
            message=f"{title}: {done} of {total}", percentage=100 * done // total
        )
        self._loop.call_soon_threadsafe(self._send, report)

    async def _show(self) -> None:
        await asyncio.sleep(_PATIENCE_SECONDS)
        progress, token = self._server.work_done_progress, str(uuid.uuid4())
        try:
            await progress.create_async(token)
        except JsonRpcException:
            return
        self._token = token
        begin = types.WorkDoneProgressBegin("span", message=f"Checking {self._name}", percentage=0)
        progress.begin(token, begin)

    def _send(self, report: types.WorkDoneProgressReport) -> None:
        if self._token:
            self._server.work_done_progress.report(self._token, report)
