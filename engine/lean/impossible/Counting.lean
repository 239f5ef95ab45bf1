/-! ## Counting -/

theorem pigeonhole {α : Type} (values : List α) (f : Nat → α) {n : Nat} (listed : ∀ i < n, f i ∈ values)
    (many : values.length < n) : ∃ i j, i < j ∧ j < n ∧ f i = f j := by
  classical
  induction n generalizing values with
  | zero => omega
  | succ n ih =>
    by_cases repeats : ∃ i < n, f i = f n
    · have ⟨i, early, same⟩ := repeats
      exact ⟨i, n, early, by omega, same⟩
    have last := listed n (by omega)
    have := List.length_erase_of_mem last
    have := List.length_pos_of_mem last
    have ⟨i, j, _, _, same⟩ := ih (values.erase (f n))
      (fun i early => (List.mem_erase_of_ne fun same => repeats ⟨i, early, same⟩).2 (listed i (by omega))) (by omega)
    exact ⟨i, j, by omega, by omega, same⟩

def pairs {α β : Type} (firsts : List α) (seconds : List β) : List (α × β) :=
  firsts.flatMap fun a => seconds.map fun b => (a, b)

theorem mem_pairs {α β} {firsts : List α} {seconds : List β} {a b} (first : a ∈ firsts) (second : b ∈ seconds) :
    (a, b) ∈ pairs firsts seconds := by simp [pairs, first, second]

theorem length_pairs {α β} (firsts : List α) (seconds : List β) :
    (pairs firsts seconds).length = firsts.length * seconds.length := by
  induction firsts <;> simp_all [pairs, Nat.add_mul, Nat.add_comm]

/-- Finitely many colors form finitely many sets. -/
theorem exists_all_sets {C : Type} (colors : List C) :
    ∃ sets : List (C → Prop), ∀ set : C → Prop, (∀ color, set color → color ∈ colors) → set ∈ sets := by
  induction colors with
  | nil => exact ⟨[fun _ => False], fun set within => by simpa [funext_iff] using within⟩
  | cons new colors ih =>
    have ⟨sets, all⟩ := ih
    refine ⟨sets ++ sets.map fun set color => color = new ∨ set color, fun set within => ?_⟩
    by_cases has : set new
    · refine List.mem_append_right _ (List.mem_map.2 ⟨fun color => color ≠ new ∧ set color, all _ (by grind), ?_⟩)
      funext color; grind
    · exact List.mem_append_left _ (all _ (by grind))

theorem linear_lt_exponential (a b : Nat) : ∃ n, a * n + b < 2 ^ n := by
  have large := Nat.lt_two_pow_self (n := 2 * a + b)
  have square := Nat.mul_le_mul large large
  refine ⟨(2 * a + b) + (2 * a + b), ?_⟩
  rw [Nat.pow_add 2 (2 * a + b)]
  grind

theorem countP_range_reversed (f : Nat → Bool) (n : Nat) :
    (List.range n).countP (fun i => f (n - 1 - i)) = (List.range n).countP f := by
  rw [← List.countP_reverse (p := f), List.range_eq_range', List.reverse_range', List.countP_map]
  simp [Function.comp_def, List.range_eq_range']
