/-! ## Two different ends that the algorithm cannot tell apart -/
noncomputable section
namespace BorderAlgorithm
variable {C : Type} {A : BorderAlgorithm C} {R L n p q : Nat} {c : Configuration C R}

def occupiedAmong (L holes : Nat) : Nat := (List.range L).countP fun i : Nat => Occupies holes i

/-- The start has the first L nodes of the span `p`, and then those of `q` in reverse. -/
abbrev OnStart (L p q : Nat) (x : Int) : Prop := (x < L ∧ Occupies p x) ∨ (L ≤ x ∧ Occupies q (2 * L - 1 - x))

theorem OnStart.inside {x} (on : OnStart L p q x) : 0 ≤ x ∧ x < 2 * L := by
  rcases on with ⟨_, _, _⟩ | ⟨_, _, _⟩ <;> omega

theorem joined_start {x color} :
    joined L (A.picture p 0) (A.picture q 0) x color ↔ OnStart L p q x ∧ color = A.initial := by
  simp only [joined, picture, OnStart]; grind

theorem count_start : (List.range (2 * L)).countP (fun i : Nat => OnStart L p q i) = occupiedAmong L p + occupiedAmong L q := by
  rw [Nat.two_mul, List.range_add, List.countP_append, List.countP_map, occupiedAmong, occupiedAmong,
    ← countP_range_reversed (fun i : Nat => Occupies q i)]
  congr 1 <;> refine List.countP_congr fun i inside => ?_ <;> have := List.mem_range.1 inside
  · simp only [decide_eq_true_eq, OnStart]; grind
  · simp only [Function.comp, decide_eq_true_eq, OnStart, show (2 * L - 1 - (L + i : Nat) : Int) = (L - 1 - i : Nat) by omega]
    grind

variable (A) in
theorem exists_start (L p q) : ∃ R, ∃ c : Configuration C R, (∀ r, (c r).phase = .look) ∧
    Represents c (joined L (A.picture p 0) (A.picture q 0)) := by
  have ⟨R, c, idle, shown⟩ := exists_configuration
    (((List.range (2 * L)).filter fun i : Nat => OnStart L p q i).map fun i : Nat => ((i : Int), A.initial))
  refine ⟨R, c, idle, fun x color => ?_⟩
  simp only [shown, joined_start, List.mem_map, List.mem_filter, List.mem_range, decide_eq_true_eq, Prod.mk.injEq]
  refine ⟨by rintro ⟨i, ⟨_, on⟩, rfl, rfl⟩; exact ⟨on, rfl⟩, fun ⟨on, initial⟩ => ?_⟩
  have := on.inside
  exact ⟨x.toNat, ⟨by omega, by rwa [Int.toNat_of_nonneg this.1]⟩, by omega, initial.symm⟩

section
variable (represents : Represents c (joined L (A.picture p 0) (A.picture q 0))) (few : p < 2 ^ n ∧ q < 2 ^ n)
  (long : 2 * n + A.φ ≤ L)

include represents in
theorem occupied_start (x) : (∃ r, (c r).node = x) ↔ OnStart L p q x :=
  ⟨fun ⟨r, stands⟩ => (joined_start.1 ((represents _ _).1 ⟨r, stands, rfl⟩)).1,
    fun on => ((represents x _).2 (joined_start.2 ⟨on, rfl⟩)).imp fun _ => And.left⟩

include represents few long

theorem is_start (idle : ∀ r, (c r).phase = .look) :
    Start A.initial (4 * L) A.φ (2 * L) (occupiedAmong L p + occupiedAmong L q) c := by
  have := A.seesFar
  have occupied (i : Nat) (inside : i < 2 * L) : (∃ r, (c r).node = (0 + i : Int) % (4 * L : Nat)) ↔ OnStart L p q i := by
    rw [Int.zero_add, Int.emod_eq_of_lt (by omega) (by omega), occupied_start represents]
  have sure (i : Nat) (kind : (i < L ∧ i % 2 = 0) ∨ (L ≤ i ∧ i < 2 * L ∧ i % 2 = 1) ∨ i = L) :=
    (occupied i (by omega)).2 (by
      rcases kind with _ | _ | _
      · exact .inl ⟨by omega, by omega, .inl (by omega)⟩
      · exact .inr ⟨by omega, by omega, .inl (by omega)⟩
      · exact .inr ⟨by omega, occupies_beyond few.2 (by omega)⟩)
  refine ⟨0, fun r => ?_, sure 0 (by omega), sure _ (by omega), by omega, ?_, fun i _ _ => ?_⟩
  · have ⟨on, initial⟩ := joined_start.1 ((represents _ _).1 ⟨r, rfl, rfl⟩)
    have := on.inside
    exact ⟨idle r, initial, (c r).node.toNat, by omega, by rw [Int.emod_eq_of_lt] <;> omega⟩
  · rw [← count_start]
    exact List.countP_congr fun i inside => by simp only [decide_eq_true_eq, occupied i (List.mem_range.1 inside)]
  · rcases (by omega : i + 2 < L ∨ (i < L ∧ L ≤ i + 2) ∨ L ≤ i) with _ | _ | _
    · exact ⟨i + 2 - i % 2, by omega, sure _ (by omega), by omega⟩
    · exact ⟨L, by omega, sure _ (by omega), by omega⟩
    · exact ⟨i + 1 + i % 2, by omega, sure _ (by omega), by omega⟩

theorem asymmetric (differ : p ≠ q) : Asymmetric (4 * L) c := fun axis => Classical.byContradiction fun symmetric => by
  have := A.seesFar
  have mirrors x (on : OnStart L p q x) : OnStart L p q ((axis % (4 * L : Nat) - x) % (4 * L : Nat)) := by
    have ⟨r, stands⟩ := (occupied_start represents x).2 on
    rw [← occupied_start represents, Int.emod_sub_emod]
    exact Classical.byContradiction fun empty => symmetric ⟨r, fun other same => empty ⟨other, stands ▸ same⟩⟩
  -- Only the span's own axis keeps both of its borders out of the long hole.
  have own : axis % (4 * L : Nat) = 2 * L - 1 := by
    have first := OnStart.inside (mirrors 0 (.inl ⟨by omega, by omega, by omega⟩))
    have last := OnStart.inside (mirrors (2 * L - 1) (.inr ⟨by omega, by omega, by omega⟩))
    rw [Int.sub_zero, Int.emod_emod] at first
    have := emod_cases (x := axis % (4 * L : Nat) - (2 * L - 1)) (N := 4 * L) (by omega)
    omega
  refine differ (Nat.eq_of_testBit_eq fun i => ?_)
  by_cases early : i < n
  · have there := mirrors (2 * i + 1)
    have back := mirrors (2 * L - 1 - (2 * i + 1))
    rw [own, Int.emod_eq_of_lt (by omega) (by omega)] at there back
    simp only [OnStart, Occupies, Int.sub_sub_self, show ((2 * i + 1 : Int) / 2).toNat = i by omega] at there back
    clear mirrors symmetric own
    grind
  · have large := Nat.pow_le_pow_right (n := 2) (by omega) (Nat.le_of_not_lt early)
    rw [Nat.testBit_lt_two_pow (by omega), Nat.testBit_lt_two_pow (by omega)]

end
end BorderAlgorithm

open BorderAlgorithm in
/-- The ends that differ in their first 2n nodes grow exponentially with n. What can have become of one, by the round
in which it must have crossed those nodes, grows linearly. So two of them fare alike. -/
theorem impossible_for_even_even : ImpossibleForEvenEven := by
  intro φ seesFar C colors finite initial algorithm cautious onlyBorders
  have ⟨A, same⟩ : ∃ A : BorderAlgorithm C, A.algorithm = algorithm ∧ A.φ = φ ∧ A.initial = initial :=
    ⟨⟨algorithm, φ, initial, seesFar, cautious, onlyBorders⟩, rfl, rfl, rfl⟩
  obtain ⟨rfl, rfl, rfl⟩ := same
  have ⟨sets, allSets⟩ := exists_all_sets colors
  have ⟨fronts, all⟩ : ∃ fronts : List ((C → Prop) × (C → Prop)), ∀ front, front ∈ fronts :=
    ⟨pairs sets sets, fun _ => mem_pairs (allSets _ fun _ _ => finite _) (allSets _ fun _ _ => finite _)⟩
  have ⟨n, outgrows⟩ := linear_lt_exponential (4 * fronts.length * fronts.length) (2 * fronts.length)
  have ⟨T, isT⟩ : ∃ T, T = fronts.length * (2 * n) := ⟨_, rfl⟩
  have ⟨L, isL⟩ : ∃ L, L = T + 2 * n + 2 + A.φ := ⟨_, rfl⟩
  have slow holes t : A.border holes t ≤ t := by simpa [border] using (A.border_bounds holes 0 t).2
  have ⟨p, q, _, _, alike⟩ := pigeonhole (n := 2 ^ n) (pairs (List.range (T + 1)) (pairs fronts (List.range 2)))
    (fun holes => (A.border holes T, A.front holes T, occupiedAmong L holes % 2))
    (fun holes _ => mem_pairs (List.mem_range.2 (Nat.lt_succ_of_le (slow holes T)))
      (mem_pairs (all _) (List.mem_range.2 (by omega))))
    (by simp only [length_pairs, List.length_range, isT]; grind)
  simp only [Prod.mk.injEq] at alike
  have ⟨sameBorder, sameFront, sameParity⟩ := alike
  have few : p < 2 ^ n ∧ q < 2 ^ n := by omega
  have ⟨R, c, looks, represents⟩ := A.exists_start L p q
  have start := is_start represents few (by omega) looks
  have idle : Idle (4 * L) c := fun r => by
    have ⟨_, robots, _⟩ := start
    have ⟨_, _, _, _, stands⟩ := robots r
    exact ⟨looks r, by rw [stands, Int.emod_emod]⟩
  refine ⟨4 * L, R, _, _, c, by omega, start, by omega, by omega, asymmetric represents few (by omega) (by omega),
    Hopeless.fails ?_ idle⟩
  by_cases crossed : 2 * n ≤ A.border p T
  · have mirrored : A.picture p T = A.picture q T := picture_eq sameBorder sameFront fun x _ =>
      iff_of_true (occupies_beyond few.1 (by omega)) (occupies_beyond few.2 (by omega))
    refine hopeless_joined (During := (· ≤ T)) represents (Nat.zero_le _) (fun t _ => ?_) fun t _ => ?_
    · by_cases last : t = T
      · exact .inr (last ▸ mirrored)
      · exact .inl (by omega)
    · have := slow p t; have := slow q t
      exact ⟨far few.1 (by omega), far few.2 (by omega)⟩
  · refine hopeless_joined (During := fun _ => True) represents trivial (fun _ _ => .inl trivial) fun t _ => ?_
    have := (A.crosses_or_halts p all (2 * n)).resolve_left (by rwa [← isT]) t
    have := (A.crosses_or_halts q all (2 * n)).resolve_left (by rwa [← isT, ← sameBorder]) t
    exact ⟨far few.1 (by omega), far few.2 (by omega)⟩

end
