"""A signature ends where Lean ends it."""

import pytest

from span_lsp.lean.outline.reader import read_lean


@pytest.mark.parametrize(
    ("signature", "body"),
    [
        ("", ":= 0"),
        ("", "| 0 => a\n  | _ => b"),
        ("(n : Nat := 0) (h : p := by simp) : f (x := 1) = { a := 2 }", ":= rfl"),
        (": let x := 1; have y : T := 2; x = y", ":= rfl"),
        (":\n    letI := inst\n    haveI : C := by infer_instance\n    p", ":= by\n  simp"),
        (": let f : T → U | 0 => a | _ => b; p f", ":= h"),
        (": p <| do let x ← a; pure x", ":= h"),
        (": |x| ≤ |y| + | z|", ":= h"),
        (":\n  |f x - g x| ≤\n  |(|x|)| * ‖y‖", ":= by\n  cases h with\n  | a => rfl"),
        (": ∀ n, |f n| < 1", "| 0 => h\n  | _ => k"),
        (": ∀ n, p n", "|0 => h\n  |_ => k"),
        (": Nat → Nat", "| 0 | 1 => 0\n  | _ => 1"),
        (": Syntax → Nat", "| `(a) => 0\n  | `(b) => 1"),
        (": f = fun | 0 => a | _ => b", ":= rfl"),
        (": f = λ x => |x|", ":= rfl"),
        (": match n with\n    | 0 => p\n    | _ => q", ":= h"),
        (": ∀ n, match n with\n    | 0 => p\n    | _ => q", "| 0 => a\n  | _ => b"),
        (": ∑ x ∈ s with |x| < 1, x = 0", ":= h"),
        (": a || b |>.c <| d <|> e", ":= h"),
        (": μ |[s] = {x | p x} ∧ let y := 1; y = 1", ":= h"),
        (": C", "where\n  a := 0"),
        (":\nf\nx = y", ":= h"),
        (': p "a := b" -- c := d\n  /- | e => f -/ q', ":= h"),
    ],
)
def test_end(signature: str, body: str) -> None:
    gap = "\n  " if body.startswith("|") else " "
    file = read_lean(f"theorem t {signature}{gap}{body}\ndef next := 0".encode())
    theorem, following = file.declarations
    assert (file.text(theorem.signature), file.text(theorem.body)) == (signature, body)
    assert (following.name, file.errors) == ("next", ())
