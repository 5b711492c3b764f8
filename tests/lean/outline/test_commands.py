"""Where commands start and end, and what each puts in force."""

import pytest

from span_lsp.lean.identifiers import MAX_NAME_LENGTH
from span_lsp.lean.model import Export, LeanFile, Open
from span_lsp.lean.outline.reader import read_lean
from span_lsp.lean.outline.scopes import MAX_IN_FORCE


def read(text: str) -> LeanFile:
    file = read_lean(text.encode())
    assert file.errors == ()
    return file


def names(text: str) -> list[str]:
    return [declaration.name for declaration in read(text).declarations]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("namespace A.B\ndef x := 0\nend B\ndef y := 0\nend A\ndef z := 0", "A.B.x A.y z"),
        ("namespace A\nsection S.T\ndef x := 0\nend S.T\ndef y := 0\nend A", "A.x A.y"),
        ("namespace A\nmutual\n  def x := y\n  def y := x\nend\ndef z := 0", "A.x A.y A.z"),
        ("namespace A\n@[expose] public noncomputable section\nend\ndef _root_.x := 0", "x"),
        ("section\nmy_command\ndef x := 0\nend", "x"),
        ("namespace «A.B»\ndef «x» := 0\nend «A.B»\ndef «a b».y := 0", "«A.B».x «a b».y"),
        ("def f.{u} := 0\ndef e\u0301 := 0\ndef 𝓘.φ₀'? := 0", "f é 𝓘.φ₀'?"),
        ("def x := 0 def y := ⟨0⟩theorem z : p := h", "x y z"),
        ("@[simp,\n  instance, macro m]\nprivate nonrec def\nx := 0", "x"),
        ("instance (priority := 10) x : C := c\nexample : p := h\nopaque y : T", "x y"),
        ("mutual\n  lemma x : p := y\n  @[simp] lemma y : p := x\nend\n  lemma z := h", "x y z"),
        ("section\n  lemma x : p := h\n  open A in lemma y : p := h\nend", "x y"),
        ("namespace A\n  /-- D. -/ lemma x : p := h\n  private lemma y : p := h", "A.x A.y"),
        ("def lemma := 0\ndef x := f\n  lemma y", "lemma x"),
        ("def x := 0\n#exit\ndef y := 0", "x"),
        ('def x := 0\n#doc (Manual) "T" =>\ntheorem proving (is hard', "x"),
        ("/- /- -/\ndef a := 0 -/\n-- def b := 0\n/-! \ndef c := 0 -/\ndef x := 0", "x"),
        ('def x := "\\"\ndef a := 0"\ndef y := r##"\ndef b := "# "##', "x y"),
        ("def x := ['\"', '(', '\\'']\ndef y := f ⁻¹' (g '' s)\ndef z := a[i]'(h)", "x y z"),
        ('def x := s!"{f "("} \\{"\ndef y := 0', "x y"),
        ('macro "m" : command => `(\ndef a := 0\ntheorem b : p := h)\ndef x := 0', "x"),
        ("def x := f `def .end y.theorem ?def\ndef y := [dsl| def a end]", "x y"),
        ("def x := 0\nproof_wanted y : p\nrecall z : p", "x"),
    ],
)
def test_names(text: str, expected: str) -> None:
    assert " ".join(names(text)) == expected


@pytest.mark.parametrize(
    "following",
    [
        "my_command sorry",
        "/-- Doc. -/\n@[attr] my_command sorry",
        "#count sorry",
        "-- Comment.\n\n/-! Module doc. -/",
        "  open Foo\n  set_option a true in\n  def y := 0",
        "/-- Doc. -/\nprivate def y := 0",
        "deriving instance Repr for X",
        'scoped[A] infixl:65 " + " => f',
        "alias y := x",
        "library_note «note»\n/-- Text. -/",
    ],
)
def test_a_body_ends_before_the_next_command(following: str) -> None:
    file = read(f"def x := by\n  exact f 0\n{following}\n")
    assert file.text(file.declarations[0].body) == ":= by\n  exact f 0"


@pytest.mark.parametrize(
    "body",
    [
        ":= by\nmy_tactic\nother_tactic\nopen Foo in\nsimp",
        ":=\nf x",
        ":=\nhave h := a\nf h",
        ":= by\n  simp\nsorry",
        ":= by\n  open Foo in\n  set_option a true in\n  simp",
        ":= by\n  /-- A step. -/\n  simp\n  #check x",
        ":= f (\nx)\ntermination_by n\ndecreasing_by\nmy_tactic",
        ":= unsafe f meta",
        "where\na := 0\nb := 1",
    ],
)
def test_a_body_goes_on(body: str) -> None:
    file = read(f"def x : T {body}\n\ndef y := 0")
    assert file.text(file.declarations[0].body) == body


def test_parts_of_a_declaration() -> None:
    command = "/-- Doc. -/\n@[simp] protected lemma A.x.{u} (n : Nat) : p := h"
    file = read(f"-- Before.\n{command} -- After.\nprivate axiom y : q")
    x, y = file.declarations
    assert x.doc
    extents = [x.extent, x.doc, x.name_extent, x.signature, x.body, y.signature, y.body]
    texts = [command, " Doc. ", "A.x", ".{u} (n : Nat) : p", ":= h", ": q", ""]
    assert [file.text(extent) for extent in extents] == texts
    assert (x.kind, x.keyword, x.protected, x.private) == ("theorem", "lemma", True, False)
    assert (y.kind, y.private, y.doc) == ("axiom", True, None)


def test_a_note_documents_no_declaration() -> None:
    file = read("library_note «a»\n/-- Text. -/\n\ndef x := 0\nmy_note /-- Text. -/\ndef y := 0")
    assert [declaration.doc for declaration in file.declarations] == [None, None]


def test_imports() -> None:
    file = read("module\n\npublic meta import A.B -- why\nimport all C\nimport «D».«e f»")
    assert file.imports == ("A.B", "C", "D.«e f»")


def test_opens_and_exports() -> None:
    file = read(
        "namespace N\nopen A /- c -/ B\n  C.D\nopen scoped E\nopen F (a b)\nopen G hiding c\n"
        "open H renaming d → e, f -> g\nopen private p from M\nexport A (h i)\ndef x := 0"
    )
    assert file.declarations[0].scope.opens == (
        *(Open(name, "N") for name in ("A", "B", "C.D")),
        Open("E", "N", scoped=True),
        Open("F", "N", only=(("a", "a"), ("b", "b"))),
        Open("G", "N", hiding=("c",)),
        Open("H", "N", only=(("e", "d"), ("g", "f"))),
    )
    assert file.exports == (Export("N", "A", ("h", "i")),)


def test_a_prefix_lasts_for_one_command_and_a_variable_for_its_section() -> None:
    file = read(
        "section\nvariable (n : Nat)\n  [C n]\nopen A in\n#guard_msgs in\nomit [C n] in\n"
        "def x := 0\ndef y := 0\ninclude n\ndef z := 0\nend\ndef w := 0"
    )
    variable = ("variable", "(n : Nat)\n  [C n]")
    scopes = [declaration.scope for declaration in file.declarations]
    assert [[(key, file.text(at)) for key, at in scope.variables] for scope in scopes] == [
        [variable, ("omit", "[C n]")],
        [variable],
        [variable, ("include", "n")],
        [],
    ]
    assert [len(scope.opens) for scope in scopes] == [1, 0, 0, 0]


def test_notations() -> None:
    text = (
        'namespace N\nlocal infixl:65 " ⊞ " => f\nscoped[M] notation "⟪" x "⟫" => g x\n'
        'scoped macro "go" : tactic => `(tactic| sorry)\nend N\n'
        'syntax "twice " term : term\nmacro_rules | `(twice $x) => `(h $x $x)'
    )
    file = read(text)
    assert [(n.tokens, file.text(n.expansion).strip(), n.reach) for n in file.notations] == [
        (("⊞",), "f", "local"),
        (("⟪", "⟫"), "g x", "scoped"),
        (("go",), "`(tactic| sorry)", "scoped"),
        (("twice",), "`(h $x $x)", "global"),
    ]
    assert [notation.namespace for notation in file.notations] == ["N", "M", "N", ""]
    assert file.notations[0].until == file.source.index(b"end N")


def test_limits() -> None:
    file = read("variable (a : A)\n" * (MAX_IN_FORCE + 5) + "def x := 0")
    assert len(file.declarations[0].scope.variables) == MAX_IN_FORCE
    file = read_lean(b"namespace Nested\n" * MAX_NAME_LENGTH + b"def x := 0")
    assert file.errors
    assert all(len(declaration.name) <= MAX_NAME_LENGTH for declaration in file.declarations)
