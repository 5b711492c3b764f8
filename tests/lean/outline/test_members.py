"""Fields, constructors and helpers."""

from span_lsp.lean.outline.reader import read_lean


def members(text: str) -> dict[str, tuple[str, str, str]]:
    file = read_lean(text.encode())
    assert file.errors == ()
    return {
        each.name: (each.kind, file.text(each.signature), file.text(each.body))
        for each in file.declarations
        if each.origin
    }


def test_fields() -> None:
    text = """
structure S (n : Nat) : Type extends A.P n, toOther : Q where
  make ::
  /-- Doc. -/
  protected a (k : Nat) : 0 <
    |k| := by
      simp
  (b c : Nat := 0) [d : C]
  inherited := 1
  alias : String
/-- Doc. -/
my_command x
"""
    assert members(text) == {
        "S.toP": ("field", "A.P n", ""),
        "S.toOther": ("field", "Q", ""),
        "S.make": ("constructor", "", ""),
        "S.a": ("field", "(k : Nat) : 0 <\n    |k|", ":= by\n      simp"),
        "S.b": ("field", ": Nat", ":= 0"),
        "S.c": ("field", ": Nat", ":= 0"),
        "S.d": ("field", ": C", ""),
        "S.alias": ("field", ": String", ""),
    }


def test_other_layouts_of_fields() -> None:
    assert list(members("class C where\na : A\nb : B\n\ndef x := 0")) == ["C.a", "C.b", "C.mk"]
    assert list(members("structure S := mk :: (a : A)\n(b : B)")) == ["S.mk", "S.a", "S.b"]
    assert list(members("structure S where a : A\nmy_command b")) == ["S.a", "S.mk"]
    assert list(members("class abbrev C (α : Type) := A α, B α")) == ["C.toA", "C.toB", "C.mk"]
    assert list(members("structure S extends P : Prop")) == ["S.toP", "S.mk"]


def test_the_body_of_a_type_holds_its_members() -> None:
    file = read_lean(b"structure S (n : Nat) where\n  /-- Doc. -/\n  a : A\n  deriving Repr")
    structure, field = file.declarations[:2]
    assert file.text(structure.signature) == "(n : Nat)"
    assert file.text(structure.body) == "where\n  /-- Doc. -/\n  a : A"
    assert field.doc
    assert (file.text(field.doc), file.text(field.extent)) == (" Doc. ", "/-- Doc. -/\n  a : A")


def test_constructors() -> None:
    text = """
inductive I : Nat → Prop
  /-- Doc. -/
  | a : I 0
  | protected b (n := 0) :
      |n| < 1 → I n
  |c : I 2
class inductive J | d |e| end
inductive K where
| f
deriving Repr, DecidableEq
"""
    found = members(text)
    assert {name: parts[1] for name, parts in found.items() if parts[0] == "constructor"} == {
        "I.a": ": I 0",
        "I.b": "(n := 0) :\n      |n| < 1 → I n",
        "I.c": ": I 2",
        "J.d": "",
        "J.e": "",
        "J.end": "",
        "K.f": "",
    }
    assert list(found)[-2:] == ["instReprK", "instDecidableEqK"]


def test_helpers() -> None:
    text = """
def f (n : Nat) : Nat :=
  let rec loop (k : Nat) : Nat :=
    let rec inner := 0
    k + inner
  loop (go n)
where
  /-- Doc. -/
  @[inline] go : Nat → Nat
  | 0 => 0
  | k + 1 => go k
  termination_by k => k
  stop := 1
instance i : C where
  field := (let rec aux := 0; aux)
"""
    found = members(text)
    assert list(found) == ["f.loop", "f.loop.inner", "f.go", "f.stop", "i.aux"]
    assert found["f.loop"][1:] == ("(k : Nat) : Nat", ":=\n    let rec inner := 0\n    k + inner")
    assert found["f.go"][2] == "| 0 => 0\n  | k + 1 => go k\n  termination_by k => k"
    assert found["i.aux"][2] == ":= 0"
    file = read_lean(text.encode())
    assert file.text(file.declarations[0].body).endswith("stop := 1")
