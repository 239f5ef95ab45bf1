/-! ## Soundness: a border has left its node -/
namespace Checker
open Line Sight Table Cells

variable {R φ M O left right : Nat} {rules : List Rule} {inClass : Nat → Nat → Bool} {far : Bool}
  {certificate : Certificate} {c : Line.Configuration R} {lo hi : Int}
  (valid : Valid rules inClass φ far certificate) (wide : Wide certificate φ M O c lo hi left right)
  (empty : ¬ Occupied c lo)
include wide empty

theorem Wide.within_shifted : Within c (lo + 1) hi := fun r => by
  have : (c r).node ≠ lo := (empty ⟨r, ·⟩)
  have := wide.within r
  have := wide.idle r
  have := wide.long
  omega

include valid

theorem Wide.checked_shift :
    ∃ entry, Lists entry.members c lo hi 2 ∧ checkShift inClass far certificate left entry := by
  have ⟨entry, found⟩ := Tree.has_iff.1 wide.leftEnd.listed
  have ⟨same, _, checked⟩ := valid.checked_end wide.leftEnd.small found
  have lists : Lists entry.members c lo hi 2 := ⟨wide.within, by omega, same⟩
  exact ⟨entry, lists, by rwa [if_yes (by simpa [lists.shown_eq_zero 0])] at checked⟩

/-- With three nodes left, the two ends make a listed state. -/
theorem Wide.meet (admitted : inClass (M % 2) (O % 2)) (last : hi = lo + 3) :
    certificate.spans.has (cells c (lo + 1) 3) := by
  have ⟨entry, lists, checked⟩ := wide.checked_shift valid empty
  have ⟨other, found⟩ := Tree.has_iff.1 wide.rightEnd.listed
  have otherLists : Lists other.members (Line.mirror c) (-hi) (-lo) 2 :=
    ⟨wide.within.mirror, by omega, (valid.checked_end wide.rightEnd.small found).1⟩
  simp only [checkShift, strict_eq, Bool.and_eq_true] at checked
  have checked := Tree.all_find checked.2 found
  have nodes := wide.nodes
  have ⟨count, _, occupied⟩ := wide.occupied
  rw [show hi - 1 = lo + 2 by omega] at occupied
  have := wide.rightEnd.small
  rw [show Nat.mod (endKey _ _ right) 4 = right by show _ % 4 = _; unfold endKey; omega,
    show (left + right) % 2 = M % 2 by omega, show (left / 2 + right / 2) % 2 = O % 2 by omega] at checked
  suffices same : cells c (lo + 1) 3 = shifted entry.members ||| reflected other.members by
    simpa [admitted, same] using checked
  refine set_ext fun i => ?_
  simp only [Nat.testBit_or, Bool.or_eq_true, testBit_cells, lists.testBit_shifted empty, otherLists.testBit_reflected,
    ← exists_or, show hi - 2 = lo + 1 by omega]
  exact exists_congr fun r => by have := wide.within r; omega

/-- With more nodes left, the end goes on to the next one. -/
theorem Wide.shift (long : lo + 4 ≤ hi) : ∃ left, Wide certificate φ M O c (lo + 1) hi left right := by
  have ⟨entry, lists, checked⟩ := wide.checked_shift valid empty
  simp only [checkShift, strict_eq, Bool.and_eq_true] at checked
  have small := wide.leftEnd.small
  have nodes := wide.nodes
  have ⟨count, middle, occupied⟩ := wide.occupied
  have next := middle (lo + 2) (by omega) (by omega)
  have cellsNow i : (cells c (lo + 1) 2).testBit i ↔
      (shifted entry.members).testBit i ∨ (Occupied c (lo + 2) ∧ 4 = i) := by
    simp only [testBit_cells, lists.testBit_shifted empty, Occupied, ← exists_and_right, ← exists_or]
    refine exists_congr fun r => ?_
    have fresh (h : (c r).node = lo + 2) : code (lo + 1) (c r) = 4 := by
      clear checked occupied next nodes
      have ⟨same, still⟩ := wide.idle r (by omega) (by omega)
      simp [code, ← same, still, wide.untouched r (by omega) (by omega), h, show lo + 2 - (lo + 1) = 1 by omega]
    clear checked occupied next nodes middle
    grind
  suffices ∃ parity < 4, certificate.ends.has (endKey (cells c (lo + 1) 2) (beyondOf φ c (lo + 1)) parity) ∧
      parity % 2 ≠ left % 2 ∧ (parity / 2 + left / 2 + (count (lo + 2 + 1) - count (lo + 2)) : Int) % 2 = 0 by
    have ⟨parity, small, listed, _, _⟩ := this
    exact ⟨parity, by omega, wide.within_shifted empty, fun r _ => wide.idle r (by omega),
      fun r _ => wide.untouched r (by omega), ⟨small, fun node _ => wide.leftEnd.connected node (by omega), listed⟩,
      ⟨wide.rightEnd.small, fun node h _ => wide.rightEnd.connected node h (by omega), wide.rightEnd.listed⟩,
      by omega, count, fun node _ => middle node (by omega), by rw [show lo + 1 + 2 = lo + 2 + 1 by omega]; omega⟩
  by_cases taken : Occupied c (lo + 2)
  · rw [show cells c (lo + 1) 2 = shifted entry.members ||| Checker.untouched from
      set_ext fun i => by simp [cellsNow, taken, Checker.untouched]]
    have := next.1 taken
    exact ⟨_, by omega, valid.listed_beyond (by omega) checked.1.1 (by simp), by omega, by omega⟩
  · rw [show cells c (lo + 1) 2 = shifted entry.members from set_ext fun i => by simp [cellsNow, taken]]
    have := mt next.2 taken
    have ⟨r, _, _⟩ := wide.leftEnd.connected (lo + 1) (by omega) (by omega)
    have : (c r).node ≠ lo + 2 := (taken ⟨r, ·⟩)
    rw [show beyondOf φ c (lo + 1) = true from decide_eq_true ⟨r, by omega⟩]
    exact ⟨(left + 1) % 2 + 2 * (left / 2), by omega,
      by simpa [valid.range.2 (by omega)] using checked.1.2, by omega, by omega⟩

end Checker
