namespace Twice

class Origin where
  value : Nat

instance start : Origin := ⟨0⟩

def factor : Nat := 2

def double (n : Nat) : Nat := factor * n + Origin.value

theorem double_zero : double 0 = 0 := rfl

theorem double_le : double 1 ≤ 2 := by decide

end Twice
