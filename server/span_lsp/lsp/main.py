"""Put the server together, and run it."""

import asyncio
import logging
import multiprocessing
import sys

from lsprotocol import types

from span_lsp.lsp import (
    actions,
    commands,
    completion,
    garbage,
    hover,
    lenses,
    navigation,
    renaming,
    syncing,
    verifying,
    views,
)
from span_lsp.lsp.publishing import Publisher
from span_lsp.lsp.server import Server
from span_lsp.lsp.stdio import converse, take_streams
from span_lsp.workspace.options import Options

# How long a check may keep the interpreter from a request, each time that the request needs it.
_SWITCH_SECONDS = 0.0002
_LEVELS = {logging.INFO: types.MessageType.Info, logging.WARNING: types.MessageType.Warning}


def create_server(options: Options) -> Server:
    server = Server(options)
    server.projects.listeners.append(Publisher(server))
    standard = (syncing, hover, navigation, actions, commands, completion, lenses, renaming)
    for feature in (*standard, views, verifying):
        feature.register(server)
    return server


def serve(options: Options) -> int:
    """On standard input and output. Returns the exit status."""
    sys.setswitchinterval(_SWITCH_SECONDS)
    garbage.take_over()
    incoming, outgoing = take_streams()
    status = 0

    async def run() -> None:
        server = create_server(options)
        own = logging.getLogger("span_lsp")
        own.setLevel(logging.INFO)
        own.addHandler(_ClientLog(server))
        logging.getLogger("pygls").addHandler(logging.NullHandler())  # it reports to the server too
        await converse(server, incoming, outgoing)

    try:
        asyncio.run(run())
    except SystemExit as stop:  # the `exit` notification
        status = int(stop.code or 0)
    for indexer in multiprocessing.active_children():
        indexer.terminate()
    return status


class _ClientLog(logging.Handler):
    def __init__(self, server: Server) -> None:
        super().__init__()
        self._server = server
        self._loop = asyncio.get_running_loop()

    def emit(self, record: logging.LogRecord) -> None:
        level = _LEVELS.get(record.levelno, types.MessageType.Error)
        message = types.LogMessageParams(level, self.format(record).strip())
        if not self._loop.is_closed():
            self._loop.call_soon_threadsafe(self._server.window_log_message, message)
