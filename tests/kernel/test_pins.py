"""With a pin, Lean decides. Each test holds many small cases, since Lean is slow to start."""

import shutil

from sample import LAKEFILE, document

BASIC = "Sq/Basic.lean"
V = "structure V where x : Nat\n"
# By namespace: the text, and an edit to it. Each declares `main`.
CHANGED = {
    "Instance": (
        V + "instance : LE V := ⟨fun a b => a.x ≤ b.x⟩\ntheorem main (a : V) : a ≤ a := sorry",
        ("a.x ≤ b.x", "a.x ∣ b.x"),
    ),
    "Coercion": (
        V + "instance : CoeFun V (fun _ => Nat → Nat) := ⟨fun v n => v.x + n⟩\n"
        "theorem main (v : V) : v 1 = 1 := sorry",
        ("v.x + n", "v.x * n"),
    ),
    "Opened": (
        "def A.P (n : Nat) := 0 < n\ndef B.P (n : Nat) := 0 ≤ n\nopen A\n"
        "theorem main : P 1 := sorry",
        ("open A", "open B"),
    ),
    "Priority": (
        "def rev : LE Nat := ⟨fun a b => Nat.le b a⟩\n-- here\ntheorem main : 1 ≤ 2 := sorry",
        ("-- here", "attribute [local instance] rev"),
    ),
    "Universes": (
        "universe u v\nvariable {α : Type u} {β : Type v}\ntheorem main (f : α → β) : f = f := rfl",
        ("Type v", "Type u"),
    ),
    "Fields": (
        "structure P where (x y : Nat)\ntheorem main : (P.mk 1 2).x = 1 := sorry",
        ("(x y :", "(y x :"),
    ),
    "Recursion": (
        "def f (n : Nat) : Nat := if h : n = 0 then 0 else f (n / 2) + 1\n"
        "theorem main : f 1 = 1 := sorry",
        ("n / 2", "n / 3"),
    ),
    "Partial": (
        "partial def f (n : Nat) : Nat := f (n + 1)\ntheorem main : f 1 = 1 := sorry",
        ("n + 1", "n + 2"),
    ),
    "Patterns": (
        "def f : Nat → Nat | 0 => 1 | _ => 2\ntheorem main : f 1 = 2 := sorry",
        ("| 0 =>", "| 1 =>"),
    ),
    "Helper": (
        "def f (n : Nat) := go n where go (k : Nat) := k + 1\ntheorem main : f 1 = 2 := sorry",
        ("k + 1", "k + 2"),
    ),
    "Private": (
        "private def f := 1\ntheorem main : f = 1 := sorry",
        ("f := 1", "f := 2"),
    ),
    "Law": (
        "class C (n : Nat) : Prop where law : 0 < n\ntheorem main [C 1] : 1 = 1 := rfl",
        ("0 < n", "1 < n"),
    ),
}
SAME = {
    "Binders": (
        "theorem main : ∀ a : Nat, a = a := sorry",
        (": ∀ a : Nat, a = a", "(b : Nat) : b = b"),
    ),
    "Notation": ("def f (n : Nat) := n ≤ 1\ntheorem main : f 1 := sorry", ("n ≤ 1", "LE.le n 1")),
    "Proof": (
        "def f : Fin 3 := ⟨1, by decide⟩\ntheorem main : f = f := rfl",
        ("by decide", "Nat.lt_of_sub_eq_succ rfl"),
    ),
    "Levels": (
        "theorem main.{u, v} (α : Type u) (β : Type v) : α = α := rfl",
        ("{u, v}", "{v, u}"),
    ),
    "Measure": (
        "def f : Nat → Nat | 0 => 0 | n + 1 => f n\n-- here\ntheorem main : f 1 = 0 := sorry",
        ("-- here", "termination_by n => n"),
    ),
    "Position": (
        "-- here\ndef f (n : Nat) : Nat := assert! n > 0; if n = 1 then unreachable! else n\n"
        "theorem main : f 2 = 2 := sorry",
        ("-- here", "\n\n"),
    ),
    "Matcher": (
        "-- here\ndef f : Option Bool → Nat | none => 0 | some _ => 1\n"
        "theorem main : f none = 0 := rfl",
        ("-- here", "def g : Option Bool → Bool | none => true | some _ => false"),
    ),
}


def link(project, names):
    body = "".join(rf"\begin{{theorem}}\label{{{n}}} Holds. \end{{theorem}}" for n in names)
    entries = "".join(f"  - {{paper: {n}, lean: {n}, allow: [uses-sorry]}}\n" for n in names)
    project.write({"main.tex": document(body), "span.yaml": f"entries:\n{entries}"})


def source(cases, is_edited):
    return "".join(
        f"namespace {name}\n{text.replace(*edit) if is_edited else text}\nend {name}\n"
        for name, (text, edit) in cases.items()
    )


def test_changes_are_reported_and_respellings_are_not(lean):
    cases = CHANGED | SAME
    link(lean, [f"{name}.main" for name in cases])
    lean.write({BASIC: source(cases, is_edited=False)})
    assert lean.run("accept", "--verify").status == 0
    assert lean.verify().problems == lean.problems() == []
    lean.write({BASIC: source(cases, is_edited=True)})
    assert "meaning-changed Coercion.main" in lean.problems()  # with no build
    found = lean.verify()
    changed = sorted(f"{name}.main" for name in CHANGED)
    assert sorted(problem.split()[1] for problem in found.problems) == changed
    assert {problem.split()[0] for problem in found.problems} == {"lean-changed", "meaning-changed"}
    assert "1 ≤ 2 -- using Priority.rev" in found.message("Priority.main")
    assert {"respelled Helper.main", "respelled Notation.main"} <= set(found.infos)
    assert lean.verify("--fix").problems == found.problems
    assert {problem.split()[1] for problem in lean.problems()} <= set(changed)
    assert lean.run("accept", "--verify").status == 0
    assert lean.verify().problems == lean.problems() == []


BASE = """
class Op (α : Type) where op : α → α → α
class Rich (α : Type) extends Op α where unit : α
instance : Rich Nat := { op := Nat.add, unit := 0 }
def twice {α : Type} [Rich α] (a : α) : α := Op.op a a
def deep : Nat := 3
def cap : Nat := deep + 7
def five : Fin 9 := ⟨5, by decide⟩
"""
USES_BASE = """import Base
theorem capped : five.val ≤ cap := sorry
theorem capped_too : 0 ≤ cap := sorry
theorem operated : Op.op 1 1 = 2 := sorry
theorem passed_on : twice 1 = 2 := sorry
theorem general {α : Type} [Rich α] (a : α) : Op.op a a = a := sorry
"""


def with_base(project):
    project.write(
        {
            "lakefile.toml": LAKEFILE + '[[require]]\nname = "base"\npath = "../base"\n',
            "../base/lakefile.toml": 'name = "base"\n[[lean_lib]]\nname = "Base"\n',
            "../base/Base.lean": BASE,
            BASIC: USES_BASE,
        }
    )
    link(project, ["capped", "capped_too", "operated", "passed_on", "general"])
    assert project.run("accept", "--verify").status == 0
    return lambda old, new: project.replace("../base/Base.lean", old, new)


def test_a_bump_of_a_dependency(lean):
    bump = with_base(lean)
    bump(
        "class Rich (α : Type) extends Op α",
        "class Mid (α : Type) extends Op α\nclass Rich (α : Type) extends Mid α",
    )
    bump("by decide", "by omega")
    bump("five", "cinq")
    bump("def twice", "def double")
    bump("def deep", '@[deprecated double (since := "now")] def twice := @double\ndef deep')
    bump(":= 3", ":= 4")  # under what is watched
    lean.replace(BASIC, "five", "cinq")
    assert lean.verify("--fix").problems == lean.problems() == []
    bump("+ 7", "+ 8")
    bump("Nat.add", "Nat.mul")
    found = lean.verify()
    changed = ("capped", "capped_too", "operated", "passed_on")
    assert found.problems == [f"dependency-changed {name}" for name in changed]
    assert lean.run("verify").out.count("deep + 8") == 1
    assert lean.run("accept", "--verify", "--change", "cap").status == 0
    assert lean.verify().problems == [f"dependency-changed {name}" for name in changed[2:]]


def test_a_watched_package_is_followed_to_any_depth(lean):
    bump = with_base(lean)
    lean.replace("span.yaml", "entries:", "watch: [bass]\nentries:")
    assert "span.yaml:1:9: `bass` is no package of this project" in lean.run("verify").err
    lean.replace("span.yaml", "bass", "Base")
    assert lean.verify("--fix").problems == []
    bump(":= 3", ":= 4")
    found = lean.verify()
    assert found.problems == ["dependency-changed capped", "dependency-changed capped_too"]
    assert "deep" in found.message("capped")


def test_check_knows_pinned_names_that_no_text_shows(lean):
    macro = 'macro "bound " k:num : command =>'
    macro += " `(theorem $(Lean.mkIdent `made) : square 1 ≤ $k := sorry)"
    lean.replace(BASIC, "-- more", f"{macro}\nbound 5")
    link(lean, ["Sq.made", "Nat.add_comm"])
    assert lean.run("accept", "--verify").status == 0
    assert lean.problems() == []
    shutil.rmtree(lean.root / ".lake")
    assert lean.problems() == []
    for command in ("report", "report --format html", "graph", "stats", "order", "next", "accept"):
        assert lean.run(*command.split()).status == 0
    table = lean.run("report", "--format", "yaml").out
    assert "lean: Sq.made\n    module: Sq.Basic\n    status: unknown" in table
    lean.replace(BASIC, "n * n\n", "n * n * n\n")
    assert lean.problems() == ["meaning-changed Sq.made"]
    lean.replace(BASIC, "n * n * n\n", "n * n\n")
    lean.replace(BASIC, "bound 5", "bound 6")
    assert lean.problems() == ["unverified-declaration Sq.made"]
    assert "was made by `bound 5`" in lean.run("check").out
    assert lean.verify().problems == ["lean-changed Sq.made"]


def test_a_rename_is_followed_by_its_fingerprint(lean):
    assert lean.run("accept", "--verify").status == 0
    lean.replace(
        BASIC,
        "le_square (n : Nat) : n ≤ square n := Nat.le_mul_self n",
        "grows : ∀ k, LE.le k (sq k) := Nat.le_mul_self",
    )
    lean.replace(BASIC, "square ", "sq ")
    lean.replace("span.yaml", "Sq.square\n", "Sq.sq\n")
    lean.replace(
        BASIC,
        "-- more",
        "def cube (n : Nat) := n * n * n\ntheorem le_cube : ∀ k, k ≤ cube k := sorry",
    )
    missing = next(d for d in lean.verify().diagnostics if d["code"] == "missing-declaration")
    assert missing["suggestion"] == "Sq.grows"
    assert lean.verify("--fix").problems == lean.problems() == []
    assert "Sq.grows" in lean.read("span.yaml")
