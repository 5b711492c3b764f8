import pytest

from sample import CONTENT

LEAN = "Sq/Basic.lean"


@pytest.mark.parametrize(
    "name, cursor, target",
    [
        ("main.tex", r"\label{lem:m$0ono}", (LEAN, "square_mono")),
        ("main.tex", r"\label{lem:mono$0}", (LEAN, "square_mono")),
        ("main.tex", r"\ref{lem:m$0ono}", (LEAN, "square_mono")),
        ("main.tex", r"\beg$0in{lemma}", (LEAN, "square_mono")),
        (LEAN, "square_mono$0 {", ("main.tex", "lem:mono")),
        ("span.yaml", "lem:m$0ono", ("main.tex", "lem:mono")),
        ("span.yaml", "Sq.square_mono$0", (LEAN, "square_mono")),
    ],
)
def test_definition_in_every_direction(editor, name, cursor, target):
    assert editor.definition(name, cursor) == [target]


def test_definition_from_tags_and_into_a_dependency(blueprint, connect):
    ring = ".lake/packages/mathlib/Mathlib/Ring.lean"
    blueprint.write(
        {
            ".lake/packages/mathlib/lakefile.toml": 'name = "m"\n[[lean_lib]]\nname = "Mathlib"\n',
            ".lake/packages/mathlib/blueprint/src/web.tex": "",
            ring: "theorem two_mul (n : Nat) : 2 * n = n + n := by omega\n",
        }
    )
    blueprint.replace(CONTENT, r"\lean{Sq.le_square}", r"\lean{two_mul}\uses{def:square}")
    editor = connect(blueprint.root)
    assert editor.definition(CONTENT, "two_m$0ul") == [(ring, "two_mul")]
    assert editor.definition(ring, "two_m$0ul") == [(CONTENT, "thm:grows")]
    used = editor.definition(CONTENT, r"\uses{def$0:")
    assert used == [(LEAN, "square"), (CONTENT, "def:square")]


def test_definition_from_a_hint(editor):
    editor.type("main.tex", "% more", r"\begin{lemma}\label{lem:new} New. \end{lemma}")
    editor.type(LEAN, "theorem mul_self_le", "-- span: id=lem:new\ntheorem mul_self_le")
    assert editor.definition(LEAN, "id=lem$0:new") == [("main.tex", "lem:new")]


@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_positions_count_utf16_units_and_only_real_line_ends(sample, connect, newline):
    sample.write({LEAN: sample.read(LEAN).replace("\n", newline)})
    editor = connect(sample.root, capabilities={"general": {"positionEncodings": ["utf-8"]}})
    assert editor.capabilities["positionEncoding"] == "utf-16"
    editor.type(LEAN, "theorem le_square", "/- 𝕜\f𝓝\u2028 -/ theorem le_square")
    editor.type(LEAN, "-/ theorem le_square", "-/ lemma le_square")
    assert editor.definition("main.tex", "thm:g$0rows") == [(LEAN, "le_square")]
    assert editor.definition(LEAN, "le_square$0") == [("main.tex", "thm:grows")]


def test_references_cross_the_ledger(editor):
    def found(with_declaration):
        context = {"includeDeclaration": with_declaration}
        return editor.places(editor.ask("references", LEAN, "square_m$0ono", context=context))

    others = [
        ("main.tex", "lem:mono"),
        ("main.tex", "lem:mono"),
        ("span.yaml", "lem:mono"),
        ("span.yaml", "Sq.square_mono"),
    ]
    assert found(False) == others
    assert found(True) == [(LEAN, "square_mono"), *others]


def test_workspace_symbols(editor):
    def found(query):
        symbols = editor.request("workspace/symbol", {"query": query})
        return [(each["name"], each["containerName"]) for each in symbols]

    assert found("growth") == [("thm:grows · Theorem 3 (Growth)", "Sq.le_square")]
    assert found("sqmono") == [("Sq.square_mono", "Lemma 2 (lem:mono)")]


def test_the_ledger_links_to_its_ends_and_files(editor):
    def links(name):
        return editor.request(
            "textDocument/documentLink", {"textDocument": {"uri": editor.uri(name)}}
        )

    editor.type("span.yaml", "entries:", "paper: [main.tex]\nentries:")
    targets = {editor.covered("span.yaml", e["range"]): e["target"] for e in links("span.yaml")}
    assert len(targets) == 7
    assert targets["main.tex"] == editor.uri("main.tex") + "#L1,1"
    assert targets["Sq.square"] == editor.uri(LEAN) + "#L3,5"
    assert links("main.tex") is None


def lenses(editor, name):
    found = editor.request("textDocument/codeLens", {"textDocument": {"uri": editor.uri(name)}})
    return {editor.covered(name, each["range"]): each["command"] for each in found or ()}


def test_lenses_name_the_other_side(sample, connect):
    sample.run("accept")
    editor = connect(sample.root, options={"clientCommands": True})
    assert list(lenses(editor, LEAN)) == ["square", "square_mono", "le_square"]
    assert lenses(editor, LEAN)["square"]["title"] == "Definition 1 (def:square) · defined"
    command = lenses(editor, "main.tex")[r"\begin{lemma}"]
    assert command["title"] == "Sq.square_mono · no sorry found"
    assert command["command"] == "span.openBeside"
    uri, where = command["arguments"]
    assert editor.places([{"uri": uri, "range": where}]) == [(LEAN, "square_mono")]


def test_without_client_commands_the_server_shows_the_other_side(editor):
    command = lenses(editor, LEAN)["le_square"]
    editor.execute(command["command"], *command["arguments"])
    [shown] = editor.sent("window/showDocument")
    assert editor.covered(editor.name(shown["uri"]), shown["selection"]) == "thm:grows"


def test_the_lens_of_an_unlinked_object_starts_linking(sample, editor):
    sample.replace("span.yaml", "  - paper: thm:grows\n    lean: Sq.le_square\n", "")
    editor.touched("span.yaml")
    command = lenses(editor, "main.tex")[r"\begin{theorem}"]
    assert command["title"] == "Link to Lean…"
    editor.answers = ["Sq.le_square"]
    editor.execute(command["command"], *command["arguments"])
    assert sample.check()["summary"]["coherent"] == 3


def test_lenses_can_be_turned_off_and_on(sample, connect):
    editor = connect(sample.root, options={"codeLens": False})
    editor.settle()
    assert not lenses(editor, LEAN)
    assert not editor.sent("workspace/codeLens/refresh")
    editor.notify("workspace/didChangeConfiguration", {"settings": {"span": {"codeLens": True}}})
    assert lenses(editor, LEAN)
    assert editor.sent("workspace/codeLens/refresh")
