/-! ## Facts about decisions, for any rules -/

/-- Robots have no common left or right. -/
theorem decides_mirror {φ own} {view : View Color} {color hop rules} :
    Decides φ own view.mirror color hop rules ↔ Decides φ own view color (-hop) rules := by
  induction rules with
  | nil => simp [Decides]
  | cons rule later ih => simp only [Decides, ih, View.mirror_mirror, Int.neg_neg]; grind

/-- On every view there is a decision. -/
theorem exists_decision (φ own view rules) : ∃ color hop, Decides φ own view color hop rules := by
  induction rules with
  | nil => exact ⟨own, 0, rfl, rfl⟩
  | cons rule later ih =>
    have ⟨hop, allowed⟩ : ∃ hop, hop ∈ rule.move.hops := by cases rule.move <;> simp [Move.hops]
    by_cases asWritten : rule.Matches φ own view
    · exact ⟨_, hop, .inl ⟨asWritten, rfl, allowed⟩⟩
    by_cases mirrored : rule.Matches φ own view.mirror
    · exact ⟨_, -hop, .inr (.inl ⟨mirrored, rfl, by simpa⟩)⟩
    have ⟨color, hop, decides⟩ := ih
    exact ⟨color, hop, .inr (.inr ⟨asWritten, mirrored, decides⟩)⟩
