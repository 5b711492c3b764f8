import json

import pytest

from span_lsp.lean.queries.ilean import compiled_in
from span_lsp.lean.queries.semantics import Semantics

SOURCE = """\
def 𝓢.bound : Nat := sorry
generate made
theorem t : 𝓢 x := (x 𝓢).bound
"""
REFERENCES = {
    "𝓢.bound": ([0, 4, 0, 12], [[2, 27, 2, 32]]),
    "made": ([1, 9, 1, 13], []),
    "t": ([2, 8, 2, 9], []),
}
INDEX = json.dumps(
    {
        "references": {
            json.dumps({"c": {"m": "Main", "n": name}}): {"definition": place, "usages": usages}
            for name, (place, usages) in REFERENCES.items()
        }
    }
).encode()


def built(lean, source: str = SOURCE, index: bytes = INDEX) -> Semantics:
    return Semantics([lean.module("Main.lean", source, ilean=lambda: index)])


def test_a_fresh_index_settles_a_guess_and_leaves_the_statement(lean):
    semantics, bare = built(lean), lean(SOURCE)
    (theorem,) = semantics.find("t")
    assert (bare.proof(), semantics.proof(theorem).state) == ("unknown t 𝓢.bound", "sorry")
    assert semantics.statement_text(theorem) == bare.statement()
    assert semantics.foundations(theorem) == {}


def test_a_fresh_index_knows_generated_names(lean):
    semantics = built(lean)
    start, end = semantics.compiled("made").location[1:]
    assert SOURCE[start:end] == "made"
    assert semantics.compiled("absent") is None


@pytest.mark.parametrize(
    ("source", "index"),
    [
        ("\n" + SOURCE, INDEX),
        (SOURCE.replace("generate made", ""), INDEX),
        (SOURCE.replace("generate made", "generate mode"), INDEX),
        (SOURCE.replace("theorem t", "theorem u"), INDEX),
        (SOURCE, INDEX[:-9]),
        (SOURCE, b'{"references": {"made": 1}}'),
    ],
    ids=["moved", "deleted", "respelled", "renamed", "cut short", "other format"],
)
def test_a_stale_or_broken_index_is_ignored(lean, source, index):
    semantics = built(lean, source, index)
    assert compiled_in(semantics.modules[0], "made") is None
    assert semantics.compiled("t") is None
