import unicodedata

import pytest

from span_lsp.workspace.decoding import decode

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ENCODINGS)
def test_files_as_saved_give_the_same_result_and_keep_their_form(sample, encoding, newline):
    for name in ("main.tex", "span.yaml"):
        sample.replace(name, "thm:grows", "thm:général")
    expected = sample.check(), sample.json("paper")
    ledger = sample.read("span.yaml")
    for name in ["main.tex", "span.yaml", "lakefile.toml", "Sq/Basic.lean"][
        : 3 + ("utf" in encoding)
    ]:
        sample.write({name: sample.read(name).replace("\n", newline).encode(encoding)})
    assert (sample.check(), sample.json("paper")) == expected
    assert sample.run("link", "lem:mono", "Sq.mul_self_le", "--note", "Twice").status == 0
    ledger = ledger.replace("Sq.square_mono", "[Sq.square_mono, Sq.mul_self_le]")
    ledger = ledger.replace("twice\n", "twice\n    note: Twice\n")
    assert (sample.root / "span.yaml").read_bytes() == ledger.replace("\n", newline).encode(
        encoding
    )


def test_composed_and_decomposed_accents_are_one_label(sample):
    sample.replace("main.tex", "thm:grows", unicodedata.normalize("NFD", "thm:général"))
    sample.replace("span.yaml", "thm:grows", "thm:général")
    assert sample.problems() == []


def test_a_declared_input_encoding_is_honoured():
    text = "\\usepackage[latin2]{inputenc}\nErdős"
    assert decode(text.encode("latin2")) == text


def test_a_stray_byte_does_not_spoil_utf_8():
    assert decode("∀ n ≤ m".encode() + b" caf\xe9") == "∀ n ≤ m café"


def test_a_name_that_the_ledgers_encoding_lacks_is_refused(sample):
    ledger = (sample.read("span.yaml") + "# Vérifié\n").encode("latin-1")
    sample.write({"span.yaml": ledger, "Sq/More.lean": "theorem φ : True := trivial"})
    status, _, said = sample.run("link", "lem:mono", "φ")
    assert status == 2 and "save it as UTF-8" in said
    assert (sample.root / "span.yaml").read_bytes() == ledger
