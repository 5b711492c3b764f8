import Cubes.Triangle

namespace Cubes

/-- The sum of the first `n` cubes. -/
def sumOfCubes (n : Nat) : Nat := sumTo (fun k => k * k * k) n

/-- A difference of two squares, without subtraction. -/
theorem square_step {t m : Nat} (h : t + (t + m) = m * m) :
    t * t + m * m * m = (t + m) * (t + m) := by
  rw [← h]
  simp only [Nat.add_mul, Nat.mul_add, Nat.mul_comm m t, Nat.add_assoc]

/-- The sum of the first cubes is the square of a triangular number. -/
theorem sumOfCubes_eq (n : Nat) : sumOfCubes n = triangle n * triangle n := by
  induction n with
  | zero => rfl
  | succ n ih =>
    show sumOfCubes n + (n + 1) * (n + 1) * (n + 1) = triangle (n + 1) * triangle (n + 1)
    rw [ih]
    exact square_step (t := triangle n) (m := n + 1) (triangle_add_triangle_succ n)

end Cubes
