import json
from importlib.resources import files

import jsonschema
import pytest
import yaml

from sample import LEDGER
from span_lsp.checks.registry import CODES
from span_lsp.kinds import KINDS
from span_lsp.ledger.reader import ENTRY_KEYS, LEDGER_KEYS, read_ledger
from span_lsp.refusal import Refusal

BOMB = "a0: &a0 [x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{n + 1}: &a{n + 1} [{', '.join([f'*a{n}'] * 8)}]\n" for n in range(20)
)


def read(text):
    return read_ledger("span.yaml", text, CODES)


def test_every_scalar_is_text():
    [entry] = read("entries:\n- paper: [1.10, no, 'a: b']\n  lean: 007\n  note: ~\n").entries
    assert [label.text for label in entry.labels] == ["1.10", "no", "a: b"]
    assert (entry.names[0].text, entry.note) == ("007", "~")


def test_places_count_characters_and_leave_out_quotes():
    text = 'entries:\n- {note: 𝕜 é, paper: "thm:a"}\n'
    _, start, end = read(text).entries[0].labels[0].location
    assert text[start:end] == "thm:a"


@pytest.mark.parametrize(
    "text", ["", "# Soon.\n", "version: 1\nentries:\n", "---\nentries: []\n---\n"]
)
def test_an_empty_ledger_is_fine(text):
    assert read(text).entries == ()


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("entries:\n- paper: a\n  leen: b\n", 3, "did you mean `lean`?"),
        ("entries:\n- paper: a\n  lean: b\n  lean: c\n", 4, "`lean` is repeated"),
        ("entries:\n<<<<<<< HEAD\n- paper: a\n=======\n", 2, "merge conflict"),
        ("novelty: 1\nversion: 2\n", 2, "upgrade span"),
        ("entries:\n- paper: [a\n- paper: b\n", 2, "not valid YAML"),
        ("entries:\n\t- paper: a\n", 2, "indent with spaces"),
        ("version:\xa01\nentries: []\n", 2, "no-break space"),
        ("entries:\n- lean: `A`\n", 2, "starts with ` needs quotes"),
        ("entries:\n- note: hello\n", 2, "needs `paper`, `lean` or both"),
        ("entries:\n  paper: a\n", 2, "must be a list"),
        ("entries:\n- paper: {a: b}\n", 2, "must be text"),
        ("entries:\n- paper: a\n  kind: lema\n", 3, "did you mean `lemma`?"),
        ("entries:\n- paper: a\n  allow: [use-sorry]\n", 3, "did you mean `uses-sorry`?"),
        ("entries:\n- paper: a\n  external: maybe\n", 3, "true or false"),
        ("rules:\n  uses-sorry: fatal\n", 2, "use error, warning, info, off"),
        ("entries:\n- paper: *sum\n", 2, "put it in quotes"),
        ("entries: []\n---\nentries:\n- paper: a\n", 3, "a second YAML document"),
        ("entries:\n- paper: a\x01\n", 2, "control character"),
        ("entries: " + "[" * 100, 1, "levels deep"),
        (BOMB, 7, "with its aliases expanded"),
    ],
    ids=lambda value: str(value)[:24],
)
def test_a_mistake_is_refused_with_its_line_and_cause(text, line, cause):
    with pytest.raises(Refusal) as refused:
        read(text)
    assert (refused.value.path, refused.value.line) == ("span.yaml", line)
    assert cause in refused.value.cause


def test_the_schema_agrees_with_the_reader():
    schema = json.loads(files("span_lsp.ledger").joinpath("span.schema.json").read_text())
    entry = schema["definitions"]["entry"]["properties"]
    assert (tuple(schema["properties"]), tuple(entry)) == (LEDGER_KEYS, ENTRY_KEYS)
    assert tuple(entry["kind"]["enum"]) == KINDS
    assert tuple(schema["definitions"]["code"]["enum"]) == CODES
    jsonschema.validate(yaml.safe_load(LEDGER), schema)
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate({"entries": [{"paper": "a", "leen": "b"}]}, schema)
