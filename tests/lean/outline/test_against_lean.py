"""The reader's names against those of Lean itself."""

import subprocess

import pytest

from programs import require_program
from span_lsp.lean.outline.reader import read_lean

PLAIN = """
structure P where
  x : Nat
  lemma : Nat
deriving noncomputable instance Inhabited for P
with_weak_namespace Weak theorem inside : True := trivial
namespace Out
with_weak_namespace _root_.Far def there := 1
def here := 1
end Out
theorem plain (lemma : 1 = 1) : 1 = 1 := by
  have := lemma
  exact
    lemma
inductive Tree where
  | leaf
  | node (a : Tree)
with
  @[computed_field] size : Tree → Nat
  | .leaf => 0
  | .node a => a.size + 1
structure Q extends base : P
inductive Part where
  | /-- Named like a command. -/
    prefix (n : Nat)
  | suffix
syntax (name := mine) "mine" : tactic
syntax piece := "piece"
macro (name := yours) "yours" : tactic => `(tactic| rfl)
unif_hint same (n : Nat) where |- n + 0 =?= n
private def hidden := go where go := 1
"""
PLAIN_NAMES = (
    "P P.x P.lemma P.mk instInhabitedP Weak.inside Far.there Out.here plain Tree Tree.leaf"
    " Tree.node Tree.size Q Q.base Q.mk Part Part.prefix Part.suffix"
    " mine piece yours same -hidden -hidden.go"
)
MODULE = """module
def a := 1
public def b := go where go := 1
@[expose] public def c := go where go := 1
public structure S where
  x : Nat
  private y : Nat
public section
theorem d : True := go where go : True := trivial
private def e := 1
namespace N
def f := 1
end N
end
inductive G | g
@[expose] public section
def h := go where go := 1
"""
MODULE_NAMES = "-a b -b.go c c.go S S.x -S.y -S.mk d -d.go -e N.f -G -G.g h h.go"
SAMPLES = pytest.mark.parametrize(
    ("text", "names"), [(PLAIN, PLAIN_NAMES), (MODULE, MODULE_NAMES)], ids=["plain", "module"]
)


@SAMPLES
def test_names_and_which_are_private(text, names):
    file = read_lean(text.encode())
    assert file.errors == ()
    assert ["-" * each.private + each.name for each in file.declarations] == names.split()


@SAMPLES
def test_lean_agrees(text, names):
    prints = "".join(f"#check {name.lstrip('-')}\n" for name in names.split())
    run = subprocess.run(
        [require_program("lean"), "--stdin"],
        input=f"{text}set_option pp.privateNames true\n{prints}",
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    assert run.returncode == 0, run.stdout
    shown = [line for line in run.stdout.splitlines() if line[:1] not in " <"]
    assert [line.startswith("_private") for line in shown] == [n[0] == "-" for n in names.split()]
