macro "∑" "(" i:ident " ∈ " s:term ")" ", " body:term:67 : term =>
  `(List.sum (List.map (fun $i => $body) $s))

def small : List Nat := [1, 2]
def step : Nat := 1
def Positive (n : Nat) : Prop := 0 < n

section
variable (extra : List Nat)
def total : Nat := ∑ (i ∈ small ++ extra), i
end

theorem total_nil : total [] = 3 := rfl

theorem Positive.step : Positive step := Nat.one_pos

variable (p : Fin step)
theorem pred_lt : ∀ p (_ : Positive p), p - 1 < p := fun _ h => Nat.sub_lt h Nat.one_pos

def settle (n : Nat) : Nat := n
macro "settle" : tactic => `(tactic| rfl)
theorem settle_one : settle 1 = 1 := by settle

def A.B.C.deep : Nat := 4
open A B C in
theorem deep_pos : 0 < deep := by decide

variable (H : Type)
notation "H[" n "]" => n + 1
theorem height : H[1] = 2 := rfl
