from sample import CONTENT, WITH_LEDGER, Sample, document
from span_lsp.project import Project

LEAN = "Sq/Basic.lean"
PUBLISHED = "textDocument/publishDiagnostics"


def test_an_unsaved_edit_shows_in_unopened_files_and_clears(editor):
    editor.type(LEAN, "le_square", "le_sqare")
    assert editor.problems("span.yaml") == editor.problems("main.tex") == ["missing-declaration"]
    echo = editor.diagnostics["main.tex"][0]
    assert editor.covered("main.tex", echo["range"]) == "thm:grows"
    assert "did you mean Sq.le_sqare" in echo["message"]
    causes = [each["location"] for each in echo["relatedInformation"]]
    assert editor.places(causes) == [("span.yaml", "Sq.le_square")]
    editor.close(LEAN)
    assert editor.problems("span.yaml") == editor.problems("main.tex") == []


def test_infos_are_hints(editor):
    editor.settle()
    assert {(d["code"], d["severity"]) for d in editor.diagnostics[LEAN]} == {("unaccepted", 4)}


def test_a_burst_of_edits_is_published_once_with_its_version(editor, monkeypatch):
    monkeypatch.setattr("span_lsp.lsp.live.DEBOUNCE_SECONDS", 1000)
    editor.settle()
    editor.received.clear()
    for _ in range(5):
        editor.type("main.tex", "\\begin{document}", "\\begin{document}\n")
    editor.settle()
    assert [(editor.name(p["uri"]), p["version"]) for p in editor.sent(PUBLISHED)] == [
        ("main.tex", 5)
    ]


def test_diagnostics_come_unasked_and_only_when_they_change(editor):
    editor.settle()
    editor.received.clear()
    editor.type("main.tex", "% more", "% less")
    editor.settle()
    assert not editor.sent(PUBLISHED)
    editor.type("span.yaml", "lem:mono", "lem:mana")
    editor.until(lambda: editor.diagnostics["span.yaml"][0]["code"] == "missing-label")


def test_a_check_that_an_edit_overtakes_is_not_published(editor, gate):
    editor.open(LEAN)
    editor.settle()
    editor.received.clear()
    gate.shut()
    editor.type(LEAN, "le_square", "gone")
    gate.wait_for_check()
    editor.type(LEAN, "gone", "le_square")
    editor.hover("main.tex", "Every$0")
    gate.opened.set()
    editor.settle()
    assert not editor.sent(PUBLISHED)


def test_the_watcher_reports_files_and_folders(sample, editor):
    assert editor.problems("span.yaml") == []
    [registered] = editor.sent("client/registerCapability")
    assert registered["registrations"][0]["method"] == "workspace/didChangeWatchedFiles"
    (sample.root / "Sq").rename(sample.root / ".Sq")
    editor.touched("Sq")
    assert editor.problems("span.yaml") == ["missing-declaration"] * 3
    assert editor.diagnostics[LEAN] == []
    (sample.root / ".Sq").rename(sample.root / "Sq.v2")
    editor.touched("Sq.v2")
    assert editor.problems("span.yaml") == []


def test_an_input_of_any_name_is_followed(sample, connect):
    sample.replace("main.tex", "% more", r"\input{extra.inc}")
    editor = connect(sample.root)
    assert editor.problems("main.tex") == ["bad-input"]
    sample.write({"extra.inc": "Text."})
    editor.touched("extra.inc")
    assert editor.problems("main.tex") == []


def test_without_a_watcher_opening_and_saving_look_at_the_disk(sample, connect):
    editor = connect(sample.root, capabilities={})
    editor.settle()
    sample.replace(LEAN, "le_square", "gone")
    editor.open("main.tex")
    assert editor.problems("span.yaml") == ["missing-declaration"]
    sample.replace(LEAN, "gone", "le_square")
    editor.save("main.tex")
    assert editor.problems("span.yaml") == []
    assert not editor.sent("client/registerCapability")


def test_a_command_in_a_terminal_is_noticed_unasked(sample, editor):
    editor.settle()
    assert editor.diagnostics[LEAN]
    sample.run("accept")
    editor.until(lambda: not editor.diagnostics[LEAN])


def test_an_unreadable_ledger_shows_only_that(editor):
    editor.type(LEAN, "Nat.le_mul_self n", "sorry")
    assert editor.problems("span.yaml") == ["uses-sorry"]
    editor.type("span.yaml", "lean: Sq.square\n", "lean: [Sq.square\n")
    assert editor.problems("span.yaml") == ["bad-ledger"]
    assert editor.problems(LEAN) == ["uses-sorry"]


def test_a_refusal_is_shown_at_its_cause_and_hover_goes_on(editor):
    editor.settle()
    editor.type("span.yaml", "entries:", "lean: [Absent]\nentries:")
    assert editor.problems("span.yaml") == ["bad-ledger"]
    assert editor.diagnostics["span.yaml"][0]["message"] == "`Absent` does not exist"
    assert editor.definition("span.yaml", "Sq.le_s$0quare") == [(LEAN, "le_square")]
    editor.type("span.yaml", "Absent", "Sq")
    assert editor.problems("span.yaml") == []


def test_a_fault_in_a_check_is_told_once_and_got_over(editor, monkeypatch):
    editor.settle()
    with monkeypatch.context() as patch:
        patch.setattr(Project, "analyse", lambda _: 1 / 0)
        for old, new in [("le_square", "going"), ("going", "gone")]:
            editor.type(LEAN, old, new)
            assert editor.problems("span.yaml") == []
    assert len(editor.sent("window/showMessage")) == 1
    editor.type(LEAN, "-- more", "-- less")
    assert editor.problems("span.yaml") == ["missing-declaration"]


def test_silence_without_a_paper_or_without_lean(empty, connect):
    lemma = document(r"\begin{lemma}\label{a} A. \end{lemma}\begin{lemma}\label{a} B. \end{lemma}")
    empty.write({"tex/main.tex": lemma, "lean/A.lean": "theorem a : True := sorry\n"})
    editor = connect(empty.root, folders=[empty.root / "tex"])
    assert editor.hover("tex/main.tex", r"\label{a$0}") is None
    other = connect(empty.root, folders=[empty.root / "lean"])
    assert not other.fixes("lean/A.lean", "theorem $0a")
    assert not editor.sent(PUBLISHED) + other.sent(PUBLISHED) + other.sent("window/showMessage")
    assert not other.sent("workspace/codeLens/refresh")
    empty.write({"tex/A.lean": "theorem a : True := trivial\n"})
    editor.touched("tex/A.lean")
    assert "duplicate-label" in editor.problems("tex/main.tex")


def test_projects_in_subfolders_and_in_folders_that_come_and_go(tmp_path, connect):
    broken = WITH_LEDGER | {LEAN: WITH_LEDGER[LEAN].replace("le_square", "gone")}
    for name, files in [("one/papers/a", broken), ("one/papers/b", WITH_LEDGER), ("two", broken)]:
        Sample(tmp_path / name, files)
    editor = connect(tmp_path, folders=[tmp_path / "one"])
    assert editor.problems("one/papers/a/span.yaml") == ["missing-declaration"]
    assert editor.problems("one/papers/b/span.yaml") == editor.problems("two/span.yaml") == []
    folders = {name: [{"uri": editor.uri(name), "name": name}] for name in ("one", "two")}
    event = {"added": folders["two"], "removed": folders["one"]}
    editor.notify("workspace/didChangeWorkspaceFolders", {"event": event})
    assert editor.problems("two/span.yaml") == ["missing-declaration"]
    assert editor.problems("one/papers/a/span.yaml") == []


def test_a_file_finds_its_project_with_no_folder_open(blueprint, connect):
    editor = connect(blueprint.root, folders=[])
    assert editor.definition(CONTENT, "Sq.le_s$0quare") == [(LEAN, "le_square")]


def test_sources_outside_the_ledgers_folder(sample, connect):
    ledger = sample.read("span.yaml").replace(
        "entries:", "paper: [../main.tex]\nlean: [..]\nentries:"
    )
    sample.delete("span.yaml")
    sample.write({"links/span.yaml": ledger})
    editor = connect(sample.root)
    editor.settle()
    editor.type("main.tex", "{thm:grows}", "{thm:gone}")
    assert editor.problems("links/span.yaml") == ["missing-label"]
    assert editor.definition("main.tex", "def:sq$0uare") == [(LEAN, "square")]
    unlinked = [d["range"] for d in editor.diagnostics["main.tex"] if d["code"] == "paper-only"]
    assert [editor.covered("main.tex", where) for where in unlinked] == ["thm:gone"]
