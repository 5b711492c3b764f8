"""`span lsp` as a process of its own."""

import asyncio
import json
import subprocess
import sys

import pytest
import pytest_lsp
from lsprotocol import types
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities

from lsp.editor import PATIENCE, Failed
from sample import REQUIRE_MATHLIB

COMMAND = [sys.executable, "-m", "span_lsp", "lsp", "--stdio"]


@pytest_lsp.fixture(
    params=["visual-studio-code", "neovim", "emacs"], config=ClientServerConfig(COMMAND)
)
async def client(request, sample, lsp_client: LanguageClient):
    lsp_client.feature(types.CLIENT_REGISTER_CAPABILITY)(lambda params: None)
    lsp_client.feature(types.WORKSPACE_CODE_LENS_REFRESH)(lambda params: None)
    capabilities = client_capabilities(request.param)
    await lsp_client.initialize_session(
        types.InitializeParams(capabilities, root_uri=sample.root.as_uri())
    )
    yield
    await lsp_client.shutdown_session()


async def test_hover_definition_and_diagnostics(sample, client):
    uri = (sample.root / "main.tex").as_uri()
    text = sample.read("main.tex").replace("{lem:mono}", "{lem:gone}")
    opened = types.TextDocumentItem(uri, "latex", 1, text)
    client.text_document_did_open(types.DidOpenTextDocumentParams(opened))
    at = types.TextDocumentIdentifier(uri), types.Position(17, 32)
    hover = await client.text_document_hover_async(types.HoverParams(*at))
    assert "n ≤ square n" in hover.contents.value
    [target] = await client.text_document_definition_async(types.DefinitionParams(*at))
    assert target.range.start == types.Position(9, 8)
    in_ledger = client.diagnostics[(sample.root / "span.yaml").as_uri()]
    assert in_ledger[0].code == "missing-label"


@pytest_lsp.fixture(config=ClientServerConfig(COMMAND))
async def uninitialized(lsp_client: LanguageClient):
    yield
    await lsp_client.shutdown_session()


async def test_workers_start_while_it_waits_for_input(sample, uninitialized):
    """On Windows, those that inherited the input would hang (python/cpython#78961)."""
    mathlib = ".lake/packages/mathlib"
    sample.write({f"{mathlib}/Mathlib/M{n}.lean": f"def m{n} := {n}\n" for n in range(400)})
    sample.write({f"{mathlib}/lakefile.lean": "lean_lib Mathlib\n"})
    sample.write({"lakefile.toml": sample.read("lakefile.toml") + REQUIRE_MATHLIB})
    sample.replace("span.yaml", "Sq.square\n", "m399\n")
    sample.replace("span.yaml", "Sq.le_square", "m400")
    client, ledger = uninitialized, (sample.root / "span.yaml").as_uri()
    opening = types.InitializeParams(types.ClientCapabilities(), root_uri=sample.root.as_uri())
    await client.initialize_session(opening)
    async with asyncio.timeout(3 * PATIENCE):  # in silence, since any message would end a hang
        while "missing-declaration" not in [d.code for d in client.diagnostics.get(ledger, ())]:
            await asyncio.sleep(0.05)
    [missing] = [d for d in client.diagnostics[ledger] if d.code == "missing-declaration"]
    assert "m400" in missing.message


def test_a_child_process_reaches_neither_of_its_streams():
    """What prevents that hang, which only Windows itself shows."""
    server = """
import subprocess, sys
from span_lsp.lsp.stdio import take_streams

incoming, outgoing = take_streams()
subprocess.run([sys.executable, "-c", "import sys; print('stray', len(sys.stdin.read()))"])
outgoing.write(incoming.read())
outgoing.flush()
"""
    done = subprocess.run([sys.executable, "-c", server], input=b"a\r\n\x1a\n", capture_output=True)
    assert (done.stdout, done.stderr.strip()) == (b"a\r\n\x1a\n", b"stray 0")


def framed(method, params=None, **more):
    body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


@pytest.fixture
def start():
    """Starts a server for a client's process, and waits for its answer to `initialize`."""
    started = []

    def start(client_id=None):
        started.append(server := subprocess.Popen(COMMAND, stdin=-1, stdout=-1, bufsize=0))
        server.stdin.write(framed("initialize", {"processId": client_id, "capabilities": {}}, id=1))
        assert server.stdout.readline().startswith(b"Content-Length")
        return server

    yield start
    for server in started:
        server.kill()
        server.communicate()


@pytest.mark.parametrize(
    "last, status",
    [(framed("shutdown", id=2) + framed("exit"), 0), (framed("exit"), 1)],
    ids=["after shutdown", "without"],
)
def test_it_exits_when_told(start, last, status):
    server = start()
    server.stdin.write(last)
    assert server.wait(PATIENCE) == status


def test_it_exits_at_the_end_of_its_input(start):
    server = start()
    server.communicate(b"Content-Length: 99\r\n\r\n{", PATIENCE)
    assert server.returncode == 0


def test_it_exits_when_its_client_dies(start):
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=-1) as client:
        server = start(client.pid)
        server.stdin.write(framed("workspace/symbol", {"query": ""}, id=2))
        while b"Content-Length" not in server.stdout.readline():
            pass
        client.communicate(b"\n")
    assert server.wait(PATIENCE) == 0


def test_a_failing_request_is_logged_and_answered(editor, monkeypatch, caplog):
    with monkeypatch.context() as patch:
        patch.setattr("span_lsp.lsp.hover.hover", lambda *_, **__: 1 / 0)
        with pytest.raises(Failed, match="ZeroDivisionError"):
            editor.hover("main.tex", "thm:gro$0ws")
    # The error is logged after it is answered, and so before the next answer.
    assert editor.hover("main.tex", "thm:gro$0ws")
    logged = [each.getMessage() for each in caplog.records if each.name.startswith("span_lsp")]
    assert any("ZeroDivisionError" in message and "in hovered" in message for message in logged)


@pytest.mark.parametrize(
    "method, params, code",
    [
        ("textDocument/hover", {"position": "here"}, -32602),
        ("textDocument/unheardOf", {}, -32601),
        ("workspace/executeCommand", {"command": "span.server.link", "arguments": [1]}, -32602),
    ],
)
def test_a_malformed_request_is_answered(editor, method, params, code):
    with pytest.raises(Failed) as failure:
        editor.request(method, params)
    assert failure.value.code == code
    assert editor.hover("main.tex", "thm:gro$0ws")


def test_a_place_that_is_not_there_gets_no_answer(editor):
    for uri in (editor.uri("main.tex"), editor.uri("absent.tex"), "untitled:1"):
        asked = {"textDocument": {"uri": uri}, "position": {"line": 999, "character": 999}}
        assert editor.request("textDocument/hover", asked) is None
