namespace Cubes

/-- `sumTo f n` is `f 1 + ⋯ + f n`. -/
def sumTo (f : Nat → Nat) : Nat → Nat
  | 0 => 0
  | n + 1 => sumTo f n + f (n + 1)

/-- The `n`th triangular number. -/
def triangle (n : Nat) : Nat := sumTo (fun k => k) n

theorem triangle_succ (n : Nat) : triangle (n + 1) = triangle n + (n + 1) := rfl

/-- The closed form, stated without division. -/
theorem two_mul_triangle (n : Nat) : 2 * triangle n = n * (n + 1) := by
  induction n with
  | zero => rfl
  | succ n ih =>
    rw [triangle_succ, Nat.mul_add, ih, ← Nat.add_mul]
    exact Nat.mul_comm (n + 2) (n + 1)

/-- Two consecutive triangular numbers make a square. -/
theorem triangle_add_triangle_succ (n : Nat) :
    triangle n + triangle (n + 1) = (n + 1) * (n + 1) := by
  have square : (n + 1) * (n + 1) = n * (n + 1) + (n + 1) := Nat.succ_mul n (n + 1)
  rw [square, ← two_mul_triangle, triangle_succ]
  omega

end Cubes
