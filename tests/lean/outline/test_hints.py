"""Links written in the Lean."""

import pytest

from span_lsp.lean.outline.reader import read_lean


@pytest.mark.parametrize(
    "hint",
    [
        '-- span: id=thm:é kind=theorem title="One = one"',
        '--span: title="One = one", kind=theorem, id="thm:é"\n-- More.\n/-- Doc. -/\n@[simp]',
        "/-- Doc. -/\n-- span: id=thm:é kind=theorem title=One = one",
        "-- span: id=thm:é kind=theorem title='One = one'\nopen A in",
        "/-- span:\nid=thm:é\nkind=theorem\ntitle=One =\n  one\n-/",
        "/-- Doc.\n\nspan: id=thm:é kind=theorem title={One = one} -/",
    ],
)
def test_comments(hint: str) -> None:
    file = read_lean(f"namespace N\ndef a := 0\n{hint}\ntheorem t : p := h\ndef b := 0".encode())
    assert [(h.source, h.label, h.declaration, h.kind, h.title) for h in file.hints] == [
        ("comment", "thm:é", "N.t", "theorem", "One = one")
    ]
    assert file.text(file.hints[0].extent) == "thm:é"


@pytest.mark.parametrize(
    "text",
    [
        "-- span: the set of all combinations\ndef a := 0",
        "/-- The linear span: id=x -/\ndef a := 0",
        "def a := by\n  -- span: id=x\n  simp\ndef b := 0",
        "def a := 0 -- span: id=x\ndef b := 0",
        "-- span: id=x\nnamespace N\ndef a := 0",
        "/-\n-- span: id=x\n-/\ndef a := 0",
    ],
)
def test_other_comments_are_no_hints(text: str) -> None:
    assert read_lean(text.encode()).hints == ()


def test_several_comments_and_a_field() -> None:
    text = b"-- span: id=a\n-- span: id=b\nstructure S where\n  -- span: id=c\n  x : X"
    hints = read_lean(text).hints
    assert [(h.label, h.declaration) for h in hints] == [("a", "S"), ("b", "S"), ("c", "S.x")]


def test_blueprint_attribute() -> None:
    file = read_lean(
        r"""
@[simp, blueprint "lem:é"
  (title := "A \"title\"") (latexEnv := "lemma") (notReady := true) (discussion := 12)
  (statement := /-- $x \in [0, 1)$ /- nested -/ -/) (proof := /-- Clear. -/)
  (uses := [a.b, "def:c", -d]) (proofUses := ["lem:e"])]
theorem t : p := h
""".encode()
    )
    (hint,) = file.hints
    assert hint[:3] == ("blueprint", "lem:é", "t")
    assert hint[5:9] == ("lemma", 'A "title"', r"$x \in [0, 1)$ /- nested -/", "Clear.")
    assert [(use.text, file.text(use.extent), *use[2:]) for use in hint.uses] == [
        ("a.b", "a.b", False, False),
        ("def:c", "def:c", True, False),
        ("lem:e", "lem:e", True, True),
    ]
    assert file.text(hint.not_ready) == "(notReady := true)"
    assert (file.text(hint.extent), file.errors) == ("lem:é", ())


def test_other_forms_of_blueprint() -> None:
    file = read_lean(
        b"""namespace N
blueprint_comment /-- \\section{S} -/
@[blueprint] theorem t : p := by
  /-- First. -/
  simp
  /-- Second. -/
  rfl
@[blueprint? (latexLabel := "def:d") (title := /-- T -/)] def d := 0
@[to_additive (attr := blueprint "both")] def mul := 0
attribute [blueprint "outside"] Nat.add_comm d
"""
    )
    assert [(hint.label, hint.declaration) for hint in file.hints] == [
        ("N.t", "N.t"),
        ("def:d", "N.d"),
        ("both", "N.mul"),
        ("both", "N.add"),
        ("outside", "Nat.add_comm"),
        ("outside", "N.d"),
    ]
    assert (file.hints[0].proof, file.hints[1].title) == ("First.\n\nSecond.", "T")
    assert [file.text(extent) for extent in file.prose] == [" \\section{S} "]
    assert file.declarations[0].doc is None
