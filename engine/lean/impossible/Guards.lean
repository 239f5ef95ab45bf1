/-! ## The statement is not true for want of algorithms -/

/-- Every list of rules is an algorithm, with the steps and the runs that the theorems on gathering speak of. -/
def Algorithm.ofRules (rules : List Rule) (φ : Nat) : Algorithm Color where
  decisions := decisionsOf rules φ
  decides own view := exists_decision φ own view rules
  mirrors decides := decides_mirror.2 (by simpa using decides)

section
variable {φ : Nat} {own color : Color} {view : View Color} {hop : Int}

theorem fits_nobody_right : (Pattern.phi .empty).Fits φ own view 1 ↔ ¬ view.Sees φ := by
  simp only [Pattern.Fits, View.Sees, List.not_mem_nil, iff_false]
  refine ⟨fun empty ⟨d, color, _, _, shown⟩ => empty (d - 1).toNat (by omega) color ?_,
    fun blind i _ color shown => blind ⟨_, color, by omega, by omega, shown⟩⟩
  rwa [show 1 + ((d - 1).toNat : Int) = d by omega]

theorem fits_nobody_left : (Pattern.phi .empty).Fits φ own view (-φ) ↔ ¬ view.mirror.Sees φ := by
  simp only [Pattern.Fits, View.Sees, View.mirror, List.not_mem_nil, iff_false]
  refine ⟨fun empty ⟨d, color, _, _, shown⟩ => empty (φ - d).toNat (by omega) color ?_,
    fun blind i _ color shown => blind ⟨φ - i, color, by omega, by omega, ?_⟩⟩
  · rwa [show -φ + ((φ - d).toNat : Int) = -d by omega]
  · rwa [show -(φ - i : Int) = -φ + i by omega]

/-- The rule is for a robot that sees nobody on its left, and does not move it that way. -/
def Rule.IsForBorders (rule : Rule) : Prop := rule.left = .phi .empty ∧ (rule.move = .stay ∨ rule.move = .right)

theorem Decides.for_borders {rules : List Rule} (all : ∀ rule ∈ rules, rule.IsForBorders)
    (decides : Decides φ own view color hop rules) : (color = own ∧ hop = 0) ∨
      (¬ view.mirror.Sees φ ∧ (hop = 0 ∨ hop = 1)) ∨ (¬ view.Sees φ ∧ (hop = 0 ∨ hop = -1)) := by
  induction rules with
  | nil => exact .inl decides
  | cons rule later ih =>
    have ⟨⟨left, move⟩, others⟩ := List.forall_mem_cons.1 all
    have hops : ∀ hop ∈ rule.move.hops, hop = 0 ∨ hop = 1 := by rcases move with h | h <;> simp [h, Move.hops]
    rcases decides with ⟨⟨_, fits, _⟩, _, allowed⟩ | ⟨⟨_, fits, _⟩, _, allowed⟩ | ⟨_, _, decides⟩
    · exact .inr (.inl ⟨fits_nobody_left.1 (left ▸ fits), hops _ allowed⟩)
    · rw [left, fits_nobody_left, View.mirror_mirror] at fits
      exact .inr (.inr ⟨fits, by have := hops _ allowed; omega⟩)
    · exact ih others decides

theorem algorithm1_is_for_borders : ∀ rule ∈ algorithm1, rule.IsForBorders := by simp [algorithm1, Rule.IsForBorders]

theorem algorithm1_lets_only_borders_act : (Algorithm.ofRules algorithm1 φ).OnlyBordersAct φ := by
  intro own view color hop _ decides right left
  simpa [right, left] using Decides.for_borders algorithm1_is_for_borders decides

theorem algorithm1_is_cautious : (Algorithm.ofRules algorithm1 φ).Cautious φ := by
  intro own view color hop here decides
  have := Decides.for_borders algorithm1_is_for_borders decides
  -- R0 keeps a robot that sees nobody where it is.
  have alone (right : ¬ view.Sees φ) (left : ¬ view.mirror.Sees φ) : hop = 0 := by
    rcases decides with ⟨_, _, allowed⟩ | ⟨_, _, allowed⟩ | ⟨unmatched, _⟩
    · simpa [Move.hops] using allowed
    · simpa [Move.hops] using allowed
    · exact absurd ⟨rfl, fits_nobody_left.2 left, ⟨own, here⟩, fits_nobody_right.2 right⟩ unmatched
  grind

end
