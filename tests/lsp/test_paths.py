"""A file is the same however the editor and the paper spell its path."""

import re

import pytest

from lsp.editor import Editor
from sample import BODY, document


@pytest.mark.parametrize("spell", ["{0}%3A".format, lambda letter: f"{letter.upper()}:"])
def test_each_spelling_of_a_drive_names_the_same_file(sample, editor, monkeypatch, spell):
    if not sample.root.drive:
        pytest.skip("this system has no drives")

    def uri(self, name):
        return re.sub(r"///(\w):", lambda at: f"///{spell(at[1])}", (self.root / name).as_uri())

    monkeypatch.setattr(Editor, "uri", uri)
    editor.type("Sq/Basic.lean", "theorem le_square", "theorem gone")
    assert editor.problems("span.yaml") == ["missing-declaration"]


def test_an_unsaved_edit_counts_in_a_file_that_is_input_in_another_case(sample, connect):
    sample.write({"main.tex": document(r"\input{Parts/BODY}"), "parts/body.tex": BODY})
    if not (sample.root / "Parts/BODY.tex").exists():
        pytest.skip("this file system tells cases apart")
    editor = connect(sample.root)
    assert "n ≤ square n" in editor.hover("parts/body.tex", "thm:gro$0ws")
    editor.type("parts/body.tex", "{thm:grows}", "{thm:gone}")
    assert editor.problems("span.yaml") == ["missing-label"]
