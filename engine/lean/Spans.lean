/-! ## Soundness: the last three nodes -/
namespace Checker
open Line Sight Table Cells Measure

variable {R φ : Nat} {rules : List Rule} {inClass : Nat → Nat → Bool} {far : Bool} {certificate : Certificate}
  {c : Line.Configuration R} {lo : Int}

theorem Valid.lookInSpan (valid : Valid rules inClass φ far certificate) {members}
    (lists : Lists members c lo (lo + 2) 3) (r) :
    Predicts rules φ c lo (lookInSpan certificate.views far (picture members)) (c r) := by
  intro b j result idle same decides
  have within := lists.within
  have positive := valid.positive
  have range := valid.range
  have left := lists.shown_eq_zero 0 (by omega)
  have right := lists.shown_eq_zero 2 (by omega)
  have := within r
  have inside : Inside lo 3 (c r) := by omega
  simp only [Checker.lookInSpan, strict_eq, Bool.cond_eq_ite, beq_iff_eq, placeOf_eq,
    (code_digits within inside).1] at result
  unfold Occupied at left right
  unfold Within at within
  repeat' split at result
  iterate 4
    refine valid.looked result inside idle same decides ?_ (lists.knows _ (by omega)) (lists.knows _ (by omega)) ?_
    · simp only [Inward.turn, View.mirror_mirror, sees_left, sees_right]; grind
    · simp only [Inward.turn, beyond_left, beyond_right]; grind
  have ⟨_, _⟩ := valid.borders.inner sees_own decides (sees_right.2 (by grind)) (sees_left.2 (by grind))
  have ⟨_, _⟩ := idle
  grind [code]

theorem Valid.covers_span (valid : Valid rules inClass φ far certificate) (within : Within c lo (lo + 2))
    (listed : certificate.spans.has (cells c lo 3)) :
    ∃ entry, Covered rules φ certificate.spans.find (Checker.lookInSpan certificate.views far <| picture ·)
      c lo (lo + 2) 3 entry := by
  have ⟨entry, found⟩ := Tree.has_iff.1 listed
  have checked := Tree.all_find valid.passes.spans found
  simp only [checkSpan, strict_eq, rec_and, Nat.beq_eq] at checked
  have lists : Lists entry.members c lo (lo + 2) 3 := ⟨within, by omega, checked.1⟩
  exact ⟨entry, found, lists, checked.2.1, fun r _ => valid.lookInSpan lists r⟩

/-- A run that comes to a listed state of three nodes gathers. -/
theorem Valid.span_gathers (valid : Valid rules inClass φ far certificate) {run : Nat → Line.Configuration R}
    (fair : Line.FairRun rules φ run) {time} (within : Within (run time) lo (lo + 2))
    (listed : certificate.spans.has (cells (run time) lo 3)) : Line.Gathers run := by
  have within := fair.always (P := (Within · lo (lo + 2))) within fun _ _ _ within => within.step valid.borders
  have inside t (later : t ≥ time) r : Inside lo 3 (run t r) := by have := within t later r; omega
  have listed := fair.always (P := fun c => certificate.spans.has (cells c lo 3)) listed fun t later r listed step => by
    have ⟨_, covered⟩ := valid.covers_span (within t later) listed
    rcases (covered.step step (within _ (by omega)) (inside t later r) (inside _ (by omega) r)).2
      with same | ⟨_, found, _⟩
    · rwa [same]
    · exact Tree.has_iff.2 ⟨_, found⟩
  have ⟨_, bounded⟩ := certificate.spans.bounded (·.levels.length)
  have ⟨entry, disabled, rests⟩ := comes_to_disabled fair bounded
    (fun t later => valid.covers_span (within t later) (listed t later))
    (fun t later r _ => iff_of_true (inside _ (by omega) r) (inside t later r))
  refine rests.elim fun rest rests => ⟨rest, lo + (entry.members.headD 0 % 3 : Nat), fun t later r => ?_⟩
  have covered := (rests t later).1
  have checked := Tree.all_find valid.passes.spans covered.found
  simp only [checkSpan, strict_eq, disabled, rec_and, Bool.not_true, every_iff, beq_iff_eq, placeOf_eq] at checked
  have := covered.lists.within r
  have := checked.2.2 _ ((mem_of_cells covered.lists.same _).2 ⟨r, by omega, rfl⟩)
  unfold code at this
  omega

end Checker
