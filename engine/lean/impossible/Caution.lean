/-! ## Cautious robots enter no hole of φ nodes or more -/
section
variable {C : Type} {R N φ : Nat} {c : Configuration C R} {choices : Choices C} {algorithm : Algorithm C}

/-- The nodes from `lo` up to `hi`, which is not one of them, are empty. -/
def Picture.Hole (picture : Picture C) (lo hi : Int) : Prop := ∀ x color, picture x color → x < lo ∨ hi ≤ x

theorem Picture.sees_right {picture : Picture C} {x} :
    (picture.view φ x).Sees φ ↔ ∃ y color, picture y color ∧ x < y ∧ y ≤ x + φ :=
  ⟨fun ⟨d, color, _, _, _, shown⟩ => ⟨x + d, color, shown, by omega⟩,
    fun ⟨y, color, shown, _⟩ => ⟨y - x, color, by omega, by omega, by omega, by rwa [show x + (y - x) = y by omega]⟩⟩

theorem Picture.sees_left {picture : Picture C} {x} :
    (picture.view φ x).mirror.Sees φ ↔ ∃ y color, picture y color ∧ y < x ∧ x ≤ y + φ :=
  ⟨fun ⟨d, color, _, _, _, shown⟩ => ⟨x + -d, color, shown, by omega⟩,
    fun ⟨y, color, shown, _⟩ => ⟨x - y, color, by omega, by omega, by omega, by rwa [show x + -(x - y) = y by omega]⟩⟩

theorem Picture.sees_own {picture : Picture C} {x own} (shown : picture x own) : picture.view φ x 0 own := by
  simpa [view]

/-- Each robot stays on its side of a wide hole. -/
theorem Picture.Hole.keeps_side {lo hi x own} (hole : (unrolled N c).Hole lo hi) (wide : lo + φ ≤ hi)
    (cautious : algorithm.Cautious φ) (allowed : Allowed algorithm.decisions N φ c choices)
    (periodic : ∀ node : Int, choices (node % N) = choices node) (shown : unrolled N c x own) :
    (x < lo ∧ x + (choices x own).2 < lo) ∨ (hi ≤ x ∧ hi ≤ x + (choices x own).2) := by
  have ⟨r, stands, shows⟩ := shown
  have decides := allowed r
  rw [stands, shows, periodic, viewFrom_emod, viewFrom_unrolled] at decides
  have := hole x own shown
  rcases cautious (sees_own shown) decides with _ | ⟨_, sees⟩ | ⟨_, sees⟩
  · omega
  · have ⟨y, color, other, _⟩ := sees_right.1 sees
    have := hole y color other
    omega
  · have ⟨y, color, other, _⟩ := sees_left.1 sees
    have := hole y color other
    omega

theorem Picture.Hole.stays {lo hi} (hole : (unrolled N c).Hole lo hi) (wide : lo + φ ≤ hi) (idle : Idle N c)
    (cautious : algorithm.Cautious φ) (allowed : Allowed algorithm.decisions N φ c choices)
    (periodic : ∀ node : Int, choices (node % N) = choices node) : (unrolled N (afterRound N c choices)).Hole lo hi := by
  rw [unrolled_afterRound idle periodic]
  rintro _ _ ⟨x, own, shown, _, rfl⟩
  have := hole.keeps_side wide cautious allowed periodic shown
  omega

theorem emod_ne_of_near {x y : Int} (differ : x ≠ y) (near : x - y < N ∧ y - x < N) : x % N ≠ y % N := by
  rw [Ne, Int.emod_eq_emod_iff_emod_sub_eq_zero]
  intro whole
  have := Int.eq_zero_of_dvd_of_natAbs_lt_natAbs (Int.dvd_of_emod_eq_zero whole) (by omega)
  omega

theorem Picture.Hole.next_turn {lo hi} (hole : (unrolled N c).Hole lo hi) : (unrolled N c).Hole (lo + N) (hi + N) := by
  intro x color shown
  have := hole (x - N) color (by simpa [unrolled] using shown)
  omega

/-- Holes of φ nodes begin at `one` and at `other`, and there are robots between them on both sides. -/
structure TwoGroups (N φ : Nat) (c : Configuration C R) (one other : Int) : Prop where
  firstHole : (unrolled N c).Hole one (one + φ)
  secondHole : (unrolled N c).Hole other (other + φ)
  firstGroup : ∃ x color, unrolled N c x color ∧ one ≤ x ∧ x < other
  secondGroup : ∃ x color, unrolled N c x color ∧ other ≤ x ∧ x < one + N

/-- Lemma 24 of the paper. -/
theorem lemma_24 {one other} (cautious : algorithm.Cautious φ) (idle : Idle N c) (groups : TwoGroups N φ c one other) :
    algorithm.FailsFrom N φ c := by
  refine Hopeless.fails ⟨fun c => TwoGroups N φ c one other, groups, ?_⟩ idle
  intro c idle ⟨firstHole, secondHole, ⟨x, a, first, _⟩, ⟨y, b, second, _⟩⟩
  have allowed := algorithm.byView_allowed (N := N) (φ := φ) (c := c)
  have periodic := algorithm.byView_periodic (N := N) (φ := φ) (c := c)
  refine ⟨apart_of_unrolled first second (emod_ne_of_near (by omega) (by omega)), _, allowed,
    firstHole.stays (by omega) idle cautious allowed periodic,
    secondHole.stays (by omega) idle cautious allowed periodic, ?_, ?_⟩ <;> rw [unrolled_afterRound idle periodic]
  · have := firstHole.keeps_side (by omega) cautious allowed periodic first
    have := secondHole.keeps_side (by omega) cautious allowed periodic first
    exact ⟨_, _, ⟨x, a, first, rfl, rfl⟩, by omega⟩
  · have := secondHole.keeps_side (by omega) cautious allowed periodic second
    have := firstHole.next_turn.keeps_side (by omega) cautious allowed periodic second
    exact ⟨_, _, ⟨y, b, second, rfl, rfl⟩, by omega⟩

/-- Theorem 21 within a span of M nodes from `first` on, where M is even and the span reads the same both ways. -/
theorem mirrored_span_fails {first : Int} {M : Nat} (cautious : algorithm.Cautious φ) (robot : Fin R) (idle : Idle N c)
    (fits : M % 2 = 0 ∧ 0 < M ∧ M + φ ≤ N) (hole : (unrolled N c).Hole (first + M) (first + N))
    (mirrored : (unrolled N c).Mirrored (2 * first + M - 1)) : algorithm.FailsFrom N φ c := by
  refine Hopeless.fails ⟨fun c => (unrolled N c).Hole (first + M) (first + N) ∧
    (unrolled N c).Mirrored (2 * first + M - 1), ⟨hole, mirrored⟩, fun c idle ⟨hole, mirrored⟩ => ?_⟩ idle
  have offAxis x color (shown : unrolled N c x color) : x % N ≠ (2 * first + M - 1 - x) % N := by
    have ⟨y, same, _⟩ : ∃ y, y % N = x % N ∧ first ≤ y ∧ y < first + N := by
      have := Int.emod_nonneg (x - first) (b := N) (by omega)
      have := Int.emod_lt_of_pos (x - first) (b := N) (by omega)
      exact ⟨(x - first) % N + first, by simp, by omega⟩
    have := hole y color (by simpa only [unrolled, same] using shown)
    rw [← Int.sub_emod_emod, ← same, Int.sub_emod_emod]
    exact emod_ne_of_near (by omega) (by omega)
  have ⟨choices, allowed, periodic, kept⟩ := mirrored_round (φ := φ) algorithm idle mirrored offAxis
  exact ⟨apart_of_unrolled (idle.shown robot) (mirrored _ _ (idle.shown robot)) (offAxis _ _ (idle.shown robot)),
    choices, allowed, hole.stays (by omega) idle cautious allowed periodic, kept⟩

end
