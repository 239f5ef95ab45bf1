/-! ## The theorem -/

/-- The statement is not true for want of starts. -/
theorem class_has_start : ∃ N φ R M O, ∃ c : Configuration Color R, 1 ≤ φ ∧ 3 ≤ N ∧ Start 0 N φ M O c ∧ inClass M O := by
  have ⟨evenEven, oddEven, oddOdd, evenOdd⟩ := starts_of_each_parity
  rcases (by decide : inClass 2 2 ∨ inClass 3 2 ∨ inClass 3 3 ∨ inClass 4 3) with h | h | h | h
  · exact ⟨_, _, _, _, _, _, by omega, by omega, evenEven, h⟩
  · exact ⟨_, _, _, _, _, _, by omega, by omega, oddEven, h⟩
  · exact ⟨_, _, _, _, _, _, by omega, by omega, oddOdd, h⟩
  · exact ⟨_, _, _, _, _, _, by omega, by omega, evenOdd, h⟩

theorem gathers : Gathers rules inClass :=
  Checker.sound (by simp [inClass]) One.passes FromTwo.passes

#print axioms gathers
