import pytest

from span_lsp.lean.queries import sorry_prefilter


@pytest.fixture(params=["small project", "large project"])
def either_size(request, monkeypatch):
    if request.param == "large project":
        monkeypatch.setattr(sorry_prefilter, "LARGE_PROJECT", 0)


@pytest.mark.parametrize(
    ("text", "state", "cause"),
    [
        ("theorem t : P := by simp", "proved", None),
        ("def t := 0", "defined", None),
        ("theorem t : P := by\n  constructor <;> sorry", "sorry", "sorry"),
        ("theorem t : P := by\n  · admit", "sorry", "admit"),
        ("theorem t : P := by\n  stop\n  simp", "sorry", "sorry"),
        ("theorem t : P := sorryAx _ false", "sorry", "sorry"),
        ("theorem t : P sorry := x", "sorry", "sorry"),
        ("def t (n) := t n\ndecreasing_by all_goals sorry", "sorry", "sorry"),
        ("theorem t : P := by native_decide", "axiom", "native_decide"),
        ("theorem t : P := by decide +native", "axiom", "native_decide"),
        ("axiom t : P", "axiom", "axiom"),
        (
            'axiom known : P\nmacro "known" : tactic => `(tactic| exact known)\n'
            "theorem t : P := by known",
            "axiom",
            "axiom",
        ),
        ("/-- No sorry. -/ theorem t : P := by -- sorry\n  simp /- admit -/", "proved", None),
        ('def t := ("sorry", `(sorry), `sorry, sorry_count)', "defined", None),
        ("theorem t (admit stop : P) : P := by exact f admit stop", "proved", None),
        ("def t : Range where\n  stop := 3", "defined", None),
        ("theorem t : P := x\nexample : P := sorry", "proved", None),
        ('macro "later" : tactic => `(tactic| sorry)\ntheorem t : P := by later', "sorry", "sorry"),
        ('macro "later" : tactic => `(tactic| admit)\ntheorem t : P := by simp', "proved", None),
        ('notation "⁇" => sorry\ntheorem t : P := ⁇', "sorry", "sorry"),
        (
            'syntax "later" : tactic\nmacro_rules | `(tactic| later) => `(tactic| admit)\n'
            "theorem t : P := by later",
            "sorry",
            "admit",
        ),
    ],
)
@pytest.mark.usefixtures("either_size")
def test_states(lean, text, state, cause):
    project = lean(text)
    found = project.semantics.proof(project["t"])
    assert (found.state, found.cause) == (state, cause)


CHAIN = """
-- Base.lean
axiom assumed : P
theorem gap : P := sorry
macro "assume" : tactic => `(tactic| exact assumed)
def Small (n : Nat) : Prop := n < 9
theorem Small.bound (h : Small n) : P := sorry
def φ₀ : Nat := sorry
structure V where
  len : Nat
instance add : Add V := sorry
-- Middle.lean
import Base
theorem near : P := gap
theorem far : P := near
alias other := far
-- Main.lean
import Middle
"""


@pytest.mark.parametrize(
    ("rest", "proof"),
    [
        (": P := far", "sorry t far near gap"),
        (": P := f far near", "sorry t near gap"),
        (": P := other", "sorry t other far near gap"),
        (": P := f assumed far", "sorry t far near gap"),
        (": P := by assume", "axiom t assumed"),
        (": φ₀ = φ₀ := rfl", "sorry t φ₀"),
        ("(h : Small 1) : P := h.bound", "sorry t Small.bound"),
        ("(h : Q ∧ Small 1) : P := h.2.bound", "unknown t Small.bound"),
        ("(h : Q ∧ Small 1) : P := f h.2.bound assumed", "axiom t assumed"),
        ("(a : V) : a + a = a := x", "sorry t add"),
        ("(a : V) : a = a := x", "proved"),
        (": P := x -- far", "proved"),
    ],
)
@pytest.mark.usefixtures("either_size")
def test_paths(lean, rest, proof):
    assert lean(f"{CHAIN}theorem t {rest}").proof() == proof


def test_a_path_passes_through_no_stop(lean):
    project = lean(CHAIN + "theorem t : P := f far assumed")
    stop = ("t", "near")
    assert project.proof("t", stop) == "axiom t assumed"
    assert project.proof("far", stop) == "proved"
    assert project.proof("near", stop) == "sorry near gap"


@pytest.mark.usefixtures("either_size")
def test_mutual_theorems(lean):
    project = lean("""
        mutual
        theorem t : P := u
        theorem u : P := f t v
        theorem v : P := f u sorry
        end
    """)
    assert (project.proof("u"), project.proof("t")) == ("sorry u v", "sorry t u v")


def test_a_helper_is_not_tainted_by_its_parent(lean):
    project = lean("def t := f go sorry where\n  go := 1")
    assert (project.proof("t"), project.proof("t.go")) == ("sorry t", "defined")


def test_long_chains_overflow_no_stack(lean):
    lines = (f"def d{n + 1} : Nat := d{n}" for n in range(3000))
    project = lean("def d0 : Nat := sorry\n" + "\n".join(lines))
    assert len(project.semantics.proof(project["d3000"]).path) == 3001
    assert len(project.foundations("d3000")) == 3000


@pytest.mark.parametrize(
    "body",
    ["(" * 3000 + "x" + ").a" * 3000, "let a := a.a; " * 3000 + "a.a", "fun a => by exact " * 3000],
    ids=["brackets", "lets", "functions"],
)
def test_deep_terms_overflow_no_stack(lean, body):
    project = lean(f"def T.a : T := x\ndef t := {body} sorry")
    assert project.proof() == "sorry t"
    assert project.uses() == set()
    assert project.statement()
