import json

import pytest

from span_lsp.lean.analysis.environment import Environment
from span_lsp.lean.analysis.ilean import compiled_in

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


def built(lean, source: str = SOURCE, index: bytes = INDEX) -> Environment:
    return Environment([lean.module("Main.lean", source, ilean=lambda: index)])


def test_a_fresh_index_settles_a_guess_and_leaves_the_statement(lean):
    environment, bare = built(lean), lean(SOURCE)
    (theorem,) = environment.find("t")
    assert (bare.proof(), environment.proof(theorem).state) == ("unknown t 𝓢.bound", "sorry")
    assert environment.statement_text(theorem) == bare.statement()
    assert environment.foundations(theorem) == {}


def test_a_fresh_index_knows_generated_names(lean):
    environment = built(lean)
    start, end = environment.compiled("made").location[1:]
    assert SOURCE[start:end] == "made"
    assert environment.compiled("absent") is None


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
    environment = built(lean, source, index)
    assert compiled_in(environment.modules[0], "made") is None
    assert environment.compiled("t") is None
