"""What Lean says of names and proofs, where the source cannot tell."""

PROOFS = """
def tri : Nat → Nat | 0 => 0 | n + 1 => tri n + n + 1
@[simp] theorem tri_eq (n : Nat) : 2 * tri n = n * (n + 1) := sorry
theorem by_simp (n : Nat) : 2 * tri n = n * (n + 1) := by simp
theorem unused (a b : Nat) : a + b = b + a := by first | omega | sorry
theorem classical (p : Prop) : p ∨ ¬p := Classical.em p
axiom given : 1 = 2
theorem assumed : 2 = 1 := given.symm
theorem both : 2 = 1 ∧ 2 * tri 1 = 1 * (1 + 1) := ⟨assumed, by_simp 1⟩
theorem native : (List.range 20).sum = 190 := by native_decide
def loops (n : Nat) : Nat := if n ≤ 1 then 0 else loops (3 * n) + 1
decreasing_by sorry
private theorem hidden : 1 = 1 := sorry
macro "make" : command => `(theorem $(Lean.mkIdent `made) : 1 = 1 := hidden)
make
@[ext] structure Point where x : Nat
theorem «a b».c : 1 = 1 := rfl
#exit
theorem unread : 1 = 1 := rfl
"""
STATES = {
    "tri": "defined",
    "by_simp": "sorry",
    "unused": "proved",
    "classical": "proved",
    "assumed": "axiom",
    "both": "sorry",
    "native": "axiom",
    "loops": "sorry",
    "hidden": "sorry",
    "made": "sorry",
    "Point.ext": "proved",
    "«a b».c": "proved",
    "Nat.add_comm": "proved",
}


def test_proof_states_are_those_of_print_axioms(lean):
    lean.write({"Sq/Basic.lean": PROOFS})
    lean.link_only([*STATES, "unread", "nowhere"])
    found = lean.verify()
    assert found.proofs == STATES | {"unread": "unknown", "nowhere": "unknown"}
    assert {found.evidence[name] for name in STATES} == {"lean"}
    assert {"missing-declaration unread", "missing-declaration nowhere"} < set(found.problems)
    assert found.message("both") == "both rests on `sorry`: both → by_simp → tri_eq"
    assert found.message("assumed") == "assumed rests on the axiom given: assumed → given"
    assert found.message("native") == "native uses `native_decide`"
    assert found.message("loops") == "loops uses `sorry`"
    assert found.message("made") == "made rests on `sorry`: made → hidden"


def test_only_lean_says_proved(lean):
    for command in ("report", "stats", "graph"):
        assert "proved" not in lean.run(command).out
        assert "proved" in lean.run(command, "--verify").out
    assert {span["evidence"] for span in lean.check()["spans"]} == {"source"}


def test_the_graph_has_the_edges_that_lean_found(lean):
    lean.replace(
        "Sq/Basic.lean", "theorem square_mono", "theorem square_mono' : True := trivial\n--"
    )
    lean.replace(
        "Sq/Basic.lean",
        "/-- Squaring",
        "@[simp] theorem square_mono (n : Nat) : n ≤ square n := Nat.le_mul_self n\n/-- Squaring",
    )
    lean.replace("Sq/Basic.lean", "Nat.le_mul_self n\n\n-- more", "by simp\n")
    lean.replace("main.tex", r"By Lemma~\ref{lem:mono}.", "Clear.")
    assert '"lem:mono" -> "thm:grows"' not in lean.run("graph", "--lean-proofs").out
    assert '"lem:mono" -> "thm:grows"' in lean.run("graph", "--lean-proofs", "--verify").out


def test_modules_that_cannot_be_imported_together(lean):
    lean.write(
        {
            "Sq/A.lean": "def size := 1\ntheorem key : 1 = 1 := sorry\ntheorem a : 1 = 1 := key\n",
            "Sq/B.lean": "def size := 2\ntheorem b : size = 2 := rfl\n",
            "Sq/C.lean": "theorem key : 1 = 1 := rfl\ntheorem c : 1 = 1 := key\n",
        }
    )
    lean.link_only("abc")
    assert lean.verify().proofs == {"a": "sorry", "b": "proved", "c": "proved"}


def test_a_name_that_leans_own_library_has_too(lean):
    lean.write({"Sq/Basic.lean": "def Lean.Json := 1\ntheorem a : Lean.Json = 1 := rfl\n"})
    lean.link_only(["a", "Lean.Json"])
    assert lean.verify().proofs == {"a": "proved", "Lean.Json": "defined"}
