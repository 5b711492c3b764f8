"""Names that attributes and Lean itself generate."""

import pytest

from span_lsp.lean.identifiers import canonical_name, split_name
from span_lsp.lean.model import Deprecation
from span_lsp.lean.outline.generated_names import (
    generates,
    possible_origins,
)
from span_lsp.lean.outline.reader import read_lean


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("@[to_additive] theorem mul_inv_le_one : p := h", "add_neg_nonpos"),
        ("@[to_additive] theorem Subgroup.one_lt_prod' : p := h", "AddSubgroup.pos_sum'"),
        ("@[to_additive] theorem Prod.isUnit_smul : p := h", "Prod.isAddUnit_vadd"),
        ("@[to_additive] def CommMonoid.eventuallyLE_one := 0", "AddCommMonoid.eventuallyLE_zero"),
        ("@[to_additive b /-- [ -/, simp] theorem MonoidHom.a : p := h", "AddMonoidHom.b"),
        ("@[to_additive C.b] theorem A.B.a : p := h", "A.C.b"),
        ("@[to_additive D] def C := 0\n@[to_additive] def C.mul := 0", "D D.add"),
        ("def Group := 0\n@[to_additive] def Group.mul := 0", "Group.add"),
        ("@[to_additive existing] def mul := 0\n@[to_dual self] def top := 0", ""),
        ("def add := 0\n@[to_additive] def mul := 0", ""),
        ("namespace N\ndef mul := 0\nattribute [to_additive] mul Other.one", "N.add Other.zero"),
        ("@[to_additive] theorem conj_eq_one : p := h", "addConj_eq_zero"),
        ("@[to_additive (attr := to_additive) a_smul] theorem pow_a : p := h", "a_smul a_vadd"),
        (
            "to_dual_name_hint Left Right, SDiff HImp\n@[to_dual] theorem right_sdiff_top : p := h",
            "left_himp_bot",
        ),
        ("@[to_dual] theorem sup_le_top : p := h", "inf_le_bot"),
        ("@[to_additive (attr := simp, reassoc)] theorem mul : p := h", "add mul_assoc add_assoc"),
        ("@[elementwise, to_app, to_fun] theorem A.t : p := h", "A.t_apply A.t_app A.fun_t"),
        ("@[simps! -isSimp apply symm_apply] def e := 0", "e_apply e_symm_apply"),
        ("@[ext] structure S", "S.ext S.ext_iff S.mk"),
        ("@[ext] theorem a : p := h\n@[ext (iff := false)] theorem b : p := h", "a_iff"),
        ("@[mk_iff] inductive A.IsB\n@[mk_iff named] inductive C", "A.isB_iff named"),
        ("inductive I\nmk_iff_of_inductive_prop I i_iff", "i_iff"),
        ("irreducible_def d := 0\nirreducible_def e (lemma := l) := 0", "d_def l"),
        ("deriving instance Repr, BEq for A.B, C", "instReprB instBEqB instReprC instBEqC"),
    ],
)
def test_listed(text: str, expected: str) -> None:
    file = read_lean(text.encode())
    assert [each.name for each in file.declarations if each.origin] == expected.split()


def test_a_generated_name_has_its_origins_extents() -> None:
    file = read_lean(b"@[to_additive] lemma mul_one : p := h")
    origin, made = file.declarations
    assert (made.kind, made.keyword, made.origin) == ("theorem", "to_additive", "mul_one")
    assert (made.extent, made.signature, made.body) == (
        origin.extent,
        origin.signature,
        origin.body,
    )
    assert file.text(made.name_extent) == "to_additive"


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("instance : Inhabited (List α) := x", "instInhabitedList"),
        ("instance (Big : Type) : Add (Big × ℕ) := x", "instAddProdNat"),
        ("namespace Cube\ninstance : Mul (Cube n) := x", "Cube.instMul"),
        ("instance : (cover F).op.IsFull := x", "instIsFullOpCover"),
        ("instance : IsFinite (volume : Measure E) := x", "instIsFiniteVolume"),
        ("instance : Zero α := x\ninstance : Zero β := x", "instZero instZero_1"),
    ],
)
def test_unnamed_instances(text: str, expected: str) -> None:
    assert [each.name for each in read_lean(text.encode()).declarations] == expected.split()


def test_aliases_and_deprecations() -> None:
    file = read_lean(
        """namespace N
@[deprecated (since := "2026-01-01")] protected alias old := new
alias ⟨_, back⟩ := both
@[deprecated "no successor"] def a := 0
@[to_additive (attr := deprecated mul_new)] def mul_old := 0
def b := 0
attribute [deprecated c] b
""".encode()
    )
    assert [(each.name, each.target, each.deprecation) for each in file.declarations] == [
        ("N.old", "new", Deprecation("new")),
        ("N.back", "both", None),
        ("N.a", None, Deprecation(None)),
        ("N.mul_old", None, Deprecation("mul_new")),
        ("N.add_old", None, Deprecation("add_new")),
        ("N.b", None, Deprecation("c")),
    ]


UNLISTED = read_lean(
    b"""
structure Shape where
  weight : Nat
def f := 0
theorem t : p := h
@[simps] def my_map : T where
  shift x := x
instance : Inhabited Shape := x
instance [Fintype a] : Finite (cover a) := x
@[to_additive] theorem GroupTheory.mul : p := h
"""
)


def is_made(name: str) -> bool:
    origins = possible_origins(name)
    return any(generates(d, UNLISTED, name) for d in UNLISTED.declarations if d.name in origins)


@pytest.mark.parametrize(
    "name",
    [
        "Shape.rec",
        "Shape.casesOn",
        "Shape.mk.injEq",
        "f.eq_1",
        "f.eq_def",
        "f.induct",
        "my_map_apply",
        "my_map_symm_apply",
        "my_map_shift",
        "my_map_weight",
        "coe_my_map",
        "instInhabitedShape_demo",
        "instFiniteSubtypeCoverOfFintype",
        "GroupTheory.add",
    ],
)
def test_unlisted_names_are_traced_to_their_origin(name: str) -> None:
    assert is_made(name)


@pytest.mark.parametrize(
    "name",
    [
        "Shape.recc",
        "f.rec",
        "t.eq_1",
        "f_apply",
        "my_map_aply",
        "my_map_injective",
        "instFinteCover",
        "instFiniteCovr",
        "instInhabitedShapes",
        "instInhabitedShapeNat",
        "Other.add",
        "GroupTheory.sub",
    ],
)
def test_misspelt_names_are_not(name: str) -> None:
    assert not is_made(name)


def test_spelling() -> None:
    assert canonical_name(" _root_.«A».e\u0301.«b c» ") == "A.é.«b c»"
    assert split_name("A.«b.c».d") == ["A", "«b.c»", "d"]


def test_a_counterpart_is_found_as_an_older_mathlib_names_it():
    file = read_lean(b"@[to_additive] theorem conj_eq_one : p := h")
    made = file.declarations[1]
    assert made.name in possible_origins("conj_eq_zero")
    assert generates(made, file, "conj_eq_zero")
    assert not generates(made, file, "conj_eq_two")
