"""`span/verify`, with the real Lake and Lean."""

import os

import pytest

from kernel.conftest import lean, shared_cache  # noqa: F401
from lsp import editor as editor_module
from lsp.editor import VS_CODE, Failed

LEAN = "Sq/Basic.lean"
# Elaborating it makes the file `started`, and ends once there is a file `go`.
WAITING = """#eval show IO Unit from do
  IO.FS.writeFile "started" (toString (← IO.Process.getPID))
  while !(← System.FilePath.pathExists "go") do IO.sleep 20
"""


@pytest.fixture
def editor(lean, connect, monkeypatch):  # noqa: F811
    monkeypatch.setattr(editor_module, "PATIENCE", 300)  # Lean compiles span's program first
    lean.run("accept")
    return connect(lean.root, options=VS_CODE)


def start(editor):
    return editor.start("span/verify", {"root": editor.root.as_uri(), "workDoneToken": "t"})


def start_and_hold(sample, editor):
    sample.replace(LEAN, "-- more", WAITING)
    request, mark = start(editor), sample.root / "started"
    editor.until(lambda: mark.exists() and mark.read_bytes())
    return request


def state(editor):
    return editor.hover("main.tex", "thm:gro$0ws").split("\n")[0].split(" · ")[1]


def test_answers_stand_while_their_sources_are_unchanged(sample, editor):
    assert state(editor) == "no sorry found" and not (sample.root / ".lake").exists()
    summary = editor.reply(start(editor))
    assert (summary["verified"], summary["spans"], summary["canPin"]) == (3, 3, True)
    kinds = [each["value"]["kind"] for each in editor.sent("$/progress") if each["token"] == "t"]
    assert (kinds[0], kinds[1], kinds[-1]) == ("begin", "report", "end")
    editor.type("main.tex", "% more", "More.")
    assert state(editor) == "proved"
    editor.type(LEAN, "Nat.le_mul_self n", "by simp")
    assert state(editor) == "no sorry found"
    editor.type(LEAN, "by simp", "Nat.le_mul_self n")
    assert state(editor) == "proved"

    editor.fix("span.yaml", "thm:gro$0ws", "Record Lean's answers")
    assert all(each.pin for record in sample.analyse().sources.lock for each in record.lean)


def test_the_server_answers_meanwhile_and_distrusts_a_file_that_is_saved(sample, editor):
    request = start_and_hold(sample, editor)
    assert state(editor) == "no sorry found"
    with pytest.raises(Failed, match="already"):
        editor.reply(start(editor))
    text = sample.read(LEAN)
    sample.write({LEAN: text + "\n"})
    sample.write({LEAN: text, "go": ""})
    assert editor.reply(request)["verified"] == 0


@pytest.mark.skipif(not os.path.exists("/proc/self"), reason="it reads /proc")
def test_cancelling_stops_lean(sample, editor):
    def is_running():
        try:
            with open(f"/proc/{sample.read('started')}/cmdline", "rb") as file:
                return bool(file.read())
        except OSError:
            return False

    request = start_and_hold(sample, editor)
    assert is_running()
    editor.notify("$/cancelRequest", {"id": request})
    with pytest.raises(Failed) as failure:
        editor.reply(request)
    assert failure.value.code == -32800
    editor.until(lambda: not is_running())
    assert state(editor) == "no sorry found"
