/-! ## Only borders act, and they move only inward -/
namespace Sight

/-- Somebody is in sight on the right. -/
def Sees (φ : Nat) (view : View Color) : Prop := ∃ d : Int, ∃ color, 0 < d ∧ d ≤ φ ∧ view d color

structure OnlyBorders (rules : List Rule) (φ : Nat) : Prop where
  /-- A robot that sees others on both sides is disabled. -/
  inner {own view color hop} : view 0 own → Decides φ own view color hop rules →
    Sees φ view → Sees φ view.mirror → color = own ∧ hop = 0
  /-- A robot moves only toward robots that it sees. -/
  cautious {own view color hop} : view 0 own → Decides φ own view color hop rules →
    hop = 0 ∨ (hop = 1 ∧ Sees φ view) ∨ (hop = -1 ∧ Sees φ view.mirror)

def nobody : Side := ⟨some 0, false⟩

/-- The ways in which somebody can be in sight on one side. -/
def somebody (far : Bool) : List Side := ⟨none, false⟩ :: if far then [⟨none, true⟩, ⟨some 0, true⟩] else []

def checkOnlyBorders (far : Bool) (rules : List Rule) : Bool := (List.finRange 8).all fun own =>
  allDecisions far own nobody none nobody (fun _ hop => hop == 0) rules &&
  (somebody far).all fun right =>
    allDecisions far own nobody none right (fun _ hop => hop == 0 || hop == 1) rules &&
    (somebody far).all fun left =>
      allDecisions far own left none right (fun color hop => color == own && hop == 0) rules

variable {φ : Nat} {far : Bool} {view : View Color}

theorem nobody_describes (positive : 1 ≤ φ) (blind : ¬ Sees φ view) : nobody.Describes φ view := by
  refine ⟨fun color => ?_, ?_⟩ <;> simp only [nobody, Nat.zero_testBit, Bool.false_eq_true, iff_false, false_iff]
  · exact fun h => blind ⟨1, color, by omega, by omega, h⟩
  · exact fun ⟨d, color, _, near, h⟩ => blind ⟨d, color, by omega, near, h⟩

theorem somebody_describes (range : far ↔ 2 ≤ φ) (sees : Sees φ view) :
    ∃ side ∈ somebody far, side.Describes φ view := by
  have isFar : SeesBeyond φ view → far := fun ⟨_, _, _, _, _⟩ => range.2 (by omega)
  by_cases next : ∃ color, view 1 color
  · by_cases beyond : SeesBeyond φ view
    · exact ⟨⟨none, true⟩, by simp [somebody, isFar beyond], next, by simpa⟩
    · exact ⟨⟨none, false⟩, by simp [somebody], next, by simpa⟩
  · have ⟨d, color, _, near, h⟩ := sees
    have beyond : SeesBeyond φ view := ⟨d, color, by grind, near, h⟩
    exact ⟨⟨some 0, true⟩, by simp [somebody, isFar beyond], by simpa [Knows] using next, by simpa⟩

theorem checkOnlyBorders_sound {rules} (positive : 1 ≤ φ) (range : far ↔ 2 ≤ φ)
    (checked : checkOnlyBorders far rules) : OnlyBorders rules φ := by
  simp only [checkOnlyBorders, List.all_eq_true, List.mem_finRange, Bool.and_eq_true, true_imp_iff] at checked
  have inner {own view color hop} (here : view 0 own) (decides : Decides φ own view color hop rules)
      (right : Sees φ view) (left : Sees φ view.mirror) : color = own ∧ hop = 0 := by
    have ⟨_, rightCase, right⟩ := somebody_describes range right
    have ⟨_, leftCase, left⟩ := somebody_describes range left
    simpa using allDecisions_sound (here := none) positive range ⟨left, ⟨own, here⟩, right⟩
      (((checked own).2 _ rightCase).2 _ leftCase) decides
  have border {own view color hop} (here : view 0 own) (decides : Decides φ own view color hop rules)
      (left : ¬ Sees φ view.mirror) : hop = 0 ∨ (hop = 1 ∧ Sees φ view) := by
    have left := nobody_describes positive left
    by_cases sees : Sees φ view
    · have ⟨_, rightCase, right⟩ := somebody_describes range sees
      simpa [sees] using allDecisions_sound (here := none) positive range ⟨left, ⟨own, here⟩, right⟩
        ((checked own).2 _ rightCase).1 decides
    · simpa [sees] using allDecisions_sound (here := none) positive range
        ⟨left, ⟨own, here⟩, nobody_describes positive sees⟩ (checked own).1 decides
  refine ⟨inner, fun {own view color hop} here decides => ?_⟩
  have := inner here decides
  have := border here decides
  have := border (view := view.mirror) (color := color) (hop := -hop) here (by simpa [decides_mirror])
  simp only [View.mirror_mirror] at this
  grind

end Sight
