from sample import CONTENT


def offered(editor, name, cursor):
    return [item["label"] for item in editor.ask("completion", name, cursor)["items"]]


def take(editor, name, cursor, label):
    items = editor.ask("completion", name, cursor)["items"]
    edit = next(item["textEdit"] for item in items if item["label"] == label)
    editor.apply({"changes": {editor.uri(name): [edit]}})


def test_names_in_a_half_typed_entry_are_ranked_for_its_label(editor):
    editor.type(
        "main.tex", "% more", r"\begin{lemma}\label{lem:mul-self-le} $mm \le nn$ \end{lemma}"
    )
    editor.type("span.yaml", "entries:", "entries:\n  - paper: lem:mul-self-le\n    lean: [")
    assert editor.problems("span.yaml") == ["bad-ledger"]
    assert offered(editor, "span.yaml", "lean: [$0")[0] == "Sq.mul_self_le"


def test_unlinked_labels_come_first_and_are_quoted_if_need_be(editor):
    editor.type("main.tex", "% more", r"\begin{lemma}\label{1.10} New. \end{lemma}")
    editor.settle()
    editor.type("span.yaml", "entries:", "entries:\n  - paper: ")
    assert offered(editor, "span.yaml", "paper: $0") == [
        "1.10",
        "def:square",
        "lem:mono",
        "thm:grows",
    ]
    take(editor, "span.yaml", "paper: $0", "1.10")
    assert '- paper: "1.10"\n' in editor.text("span.yaml")


def test_a_name_replaces_the_whole_word(editor):
    assert offered(editor, "span.yaml", "Sq.le$0_square")[0] == "Sq.le_square"
    take(editor, "span.yaml", "Sq.$0le_square", "Sq.mul_self_le")
    assert editor.text("span.yaml").endswith("lean: Sq.mul_self_le\n")


def test_tags(blueprint, connect):
    editor = connect(blueprint.root)
    editor.type(CONTENT, r"\lean{Sq.le_square}", r"\lean{Sq.le_square, msl}\uses{}")
    assert offered(editor, CONTENT, "msl$0}") == ["Sq.mul_self_le"]
    assert offered(editor, CONTENT, r"\uses{$0}") == ["lem:mono", "def:square"]


def test_other_yaml_is_left_alone(sample, editor):
    sample.write({"other.yaml": sample.read("span.yaml")})
    assert editor.ask("completion", "other.yaml", "Sq.le$0_square") is None
