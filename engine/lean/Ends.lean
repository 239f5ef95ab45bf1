/-! ## Soundness: a span of four nodes or more, whose two ends go their own ways -/
namespace Checker
open Line Sight Table Cells Measure

variable {R φ M O left right : Nat} {rules : List Rule} {inClass : Nat → Nat → Bool} {far : Bool}
  {certificate : Certificate} {c c' : Line.Configuration R} {r : Fin R} {lo hi : Int}

/-- Whether a border on `lo` sees somebody beyond the next node. -/
def beyondOf (φ : Nat) (c : Line.Configuration R) (lo : Int) : Bool :=
  ∃ r, lo + 1 < (c r).node ∧ (c r).node ≤ lo + φ

/-- The left end is in a listed state, and each node up to the other end has a robot in sight on its right. -/
structure End (certificate : Certificate) (φ : Nat) (c : Line.Configuration R) (lo hi : Int) (parity : Nat) : Prop where
  small : parity < 4
  connected : ∀ node, lo ≤ node → node ≤ hi - 2 → ∃ r, node < (c r).node ∧ (c r).node ≤ node + φ
  listed : certificate.ends.has (endKey (cells c lo 2) (beyondOf φ c lo) parity)

/-- What holds while the span goes from `lo` to `hi`, or has just left one of these nodes. `left` and `right` are the
parities of the ends. With those of the middle, whose occupied nodes `count` counts, they add up to M and O. -/
structure Wide (certificate : Certificate) (φ M O : Nat) (c : Line.Configuration R) (lo hi : Int) (left right : Nat) :
    Prop where
  long : lo + 3 ≤ hi
  within : Within c lo hi
  idle : ∀ r, lo < (c r).node → (c r).node < hi → (c r).color = (c r).target ∧ (c r).hop = 0
  untouched : ∀ r, lo + 1 < (c r).node → (c r).node < hi - 1 → (c r).color = 0
  leftEnd : End certificate φ c lo hi left
  rightEnd : End certificate φ (mirror c) (-hi) (-lo) right
  nodes : (left + right + (hi - lo + 1) - M) % 2 = 0
  occupied : ∃ count : Int → Int,
    (∀ node, lo + 1 < node → node < hi - 1 → (Occupied c node ↔ (count (node + 1) - count node) % 2 = 1)) ∧
    (left / 2 + right / 2 + (count (hi - 1) - count (lo + 2)) - O) % 2 = 0

theorem Wide.mirror (wide : Wide certificate φ M O c lo hi left right) :
    Wide certificate φ M O (mirror c) (-hi) (-lo) right left where
  long := by have := wide.long; omega
  within := wide.within.mirror
  idle r := by have := wide.idle r; grind
  untouched r := by have := wide.untouched r; grind
  leftEnd := wide.rightEnd
  rightEnd := by simpa using wide.leftEnd
  nodes := by have := wide.nodes; omega
  occupied := by
    have ⟨count, middle, total⟩ := wide.occupied
    refine ⟨fun node => -count (1 - node), fun node _ _ => ?_, ?_⟩
    · rw [occupied_mirror, middle (-node) (by omega) (by omega)]
      simp only [show 1 - (node + 1) = -node by omega, show 1 - node = -node + 1 by omega]; omega
    · simp only [show 1 - (-lo - 1) = lo + 2 by omega, show 1 - (-hi + 2) = hi - 1 by omega]; omega

/-- What the check of a listed end has found. -/
theorem Valid.checked_end (valid : Valid rules inClass φ far certificate) {set beyond parity entry} (small : parity < 4)
    (found : certificate.ends.find (endKey set beyond parity) = some entry) :
    unionOf entry.members single = set ∧ (far → certificate.ends.has (endKey set true parity)) ∧
    if shown (picture entry.members) 0 = 0 then checkShift inClass far certificate parity entry = true
    else checkSteps (fun set => certificate.ends.find (endKey set beyond parity))
        (lookInEnd certificate.views beyond entry.members) set entry ∧
      ¬ allDisabled (lookInEnd certificate.views beyond entry.members) entry.members := by
  have checked := Tree.all_find valid.passes.ends found
  have ⟨a, b, c⟩ : endKey set beyond parity / 8 = set ∧ (endKey set beyond parity / 4 % 2 == 1) = beyond ∧
      endKey set beyond parity % 4 = parity := by cases beyond <;> simp [endKey] <;> omega
  simp only [checkEnd, a, b, c, Bool.and_eq_true, Nat.beq_eq, Bool.cond_eq_ite] at checked
  grind

/-- An end stays listed when somebody comes into sight. -/
theorem Valid.listed_beyond (valid : Valid rules inClass φ far certificate) {set beyond parity} (small : parity < 4)
    (listed : certificate.ends.has (endKey set beyond parity)) (nearer : beyond → beyondOf φ c lo) :
    certificate.ends.has (endKey set (beyondOf φ c lo) parity) := by
  have ⟨_, found⟩ := Tree.has_iff.1 listed
  cases sees : beyondOf φ c lo
  · grind
  · have ⟨_, _⟩ := of_decide_eq_true sees
    exact (valid.checked_end small found).2.1 (valid.range.2 (by omega))

section
variable (valid : Valid rules inClass φ far certificate) (wide : Wide certificate φ M O c lo hi left right)
include valid wide

/-- A robot between the borders sees others on both sides. -/
theorem Wide.inner (low : Occupied c lo) (high : Occupied c hi) (inner : lo < (c r).node ∧ (c r).node < hi) {color hop}
    (decides : Decides φ (c r).color (Line.viewFrom φ c (c r).node) color hop rules) :
    color = (c r).color ∧ hop = 0 := by
  have := valid.positive
  refine valid.borders.inner sees_own decides (sees_right.2 ?_) (sees_left.2 ?_)
  · by_cases near : (c r).node = hi - 1
    · exact high.imp fun _ _ => by omega
    · exact wide.leftEnd.connected _ (by omega) (by omega)
  · by_cases near : (c r).node = lo + 1
    · exact low.imp fun _ _ => by omega
    · exact (wide.rightEnd.connected (-(c r).node) (by omega) (by omega)).imp fun _ _ => by grind

/-- The state of the left end is covered, and some robot in it can act. -/
theorem Wide.covered (low : Occupied c lo) (high : Occupied c hi) : ∃ entry,
    Covered rules φ (fun set => certificate.ends.find (endKey set (beyondOf φ c lo) left))
      (lookInEnd certificate.views (beyondOf φ c lo)) c lo hi 2 entry ∧
    ¬ allDisabled (lookInEnd certificate.views (beyondOf φ c lo) entry.members) entry.members := by
  have ⟨entry, found⟩ := Tree.has_iff.1 wide.leftEnd.listed
  have ⟨same, _, checked⟩ := valid.checked_end wide.leftEnd.small found
  have lists : Lists entry.members c lo hi 2 := ⟨wide.within, by omega, same⟩
  rw [if_no (by simpa [lists.shown_eq_zero 0])] at checked
  refine ⟨entry, ⟨found, lists, checked.1, fun r inside b j result idle same decides => ?_⟩, checked.2⟩
  have := wide.long
  have := valid.positive
  simp only [lookInEnd, Bool.cond_eq_ite, beq_iff_eq, placeOf_eq,
    (code_digits (r := r) wide.within (by omega)).1] at result
  split at result
  · have border : (c r).node = lo := by omega
    refine valid.looked result (by omega) idle same decides ?_ (lists.knows _ (by omega)) (lists.knows _ (by omega)) ?_
    · exact fun sees => (sees_left.1 sees).elim fun other _ => by have := wide.within other; omega
    · simp [Inward.turn, beyond_right, beyondOf, border]
  · have ⟨_, _⟩ := wide.inner valid low high (by omega) decides
    have ⟨_, _⟩ := idle
    grind [code]

/-- A step changes nothing, or is that of a border. A border stays on its node, or is idle on the next. -/
theorem Wide.actor (low : Occupied c lo) (high : Occupied c hi) (step : Line.Step rules φ c r c') : c' = c ∨
    ((c r).node = lo ∧ ((c' r).node = lo ∨ (c' r).node = lo + 1 ∧ (c' r).Idle)) ∨
    ((c r).node = hi ∧ ((c' r).node = hi ∨ (c' r).node = hi - 1 ∧ (c' r).Idle)) := by
  have := wide.within r
  have acts := step.acts
  by_cases inner : lo < (c r).node ∧ (c r).node < hi
  · have ⟨_, _⟩ := wide.idle r inner.1 inner.2
    rcases acts with _ | _ | ⟨_, _, _, decides⟩
    · grind
    · omega
    · have := wide.inner valid low high inner decides
      exact .inl (step.eq_of_same (by ext <;> grind))
  · exact .inr (by unfold Acts at acts; grind)

theorem Wide.step_left (low : Occupied c lo) (high : Occupied c hi) (step : Line.Step rules φ c r c')
    (before : (c r).node = lo) (after : (c' r).node = lo ∨ (c' r).node = lo + 1 ∧ (c' r).Idle) :
    Wide certificate φ M O c' lo hi left right := by
  have long := wide.long
  have others := step.others
  have within := wide.within.step valid.borders step
  unfold Robot.Idle at after
  refine ⟨long, within, fun other => ?_, fun other => ?_, ⟨wide.leftEnd.small, fun node a b => ?_, ?_⟩,
    ⟨wide.rightEnd.small, fun node a b => ?_, ?_⟩, wide.nodes, ?_⟩
  · have := wide.idle other; have := others other; grind
  · have := wide.untouched other; have := others other; grind
  · exact (wide.leftEnd.connected node a b).imp fun other _ => by have := others other; grind
  · have ⟨_, covered, _⟩ := wide.covered valid low high
    rcases (covered.step step within (by omega) (by omega)).2 with rfl | ⟨_, found, _⟩
    · exact wide.leftEnd.listed
    refine valid.listed_beyond wide.leftEnd.small (Tree.has_iff.2 ⟨_, found⟩) fun sees => decide_eq_true ?_
    exact (of_decide_eq_true sees).imp fun other _ => by have := others other; grind
  · exact (wide.rightEnd.connected node a b).imp fun other _ => by have := others other; grind
  · rw [cells_congr (c := Line.mirror c) fun other _ => step.mirror.others other (by grind)]
    refine valid.listed_beyond wide.rightEnd.small wide.rightEnd.listed fun sees => decide_eq_true ?_
    exact (of_decide_eq_true sees).imp fun other _ => by have := others other; grind
  · refine wide.occupied.imp fun count => .imp_left fun middle node a b => .trans ?_ (middle node a b)
    exact exists_congr fun other => by have := others other; grind

end

theorem Wide.step (valid : Valid rules inClass φ far certificate) (wide : Wide certificate φ M O c lo hi left right)
    (low : Occupied c lo) (high : Occupied c hi) (step : Line.Step rules φ c r c') :
    Wide certificate φ M O c' lo hi left right := by
  rcases wide.actor valid low high step with rfl | ⟨before, after⟩ | ⟨before, after⟩
  · exact wide
  · exact wide.step_left valid low high step before after
  · simpa using (wide.mirror.step_left valid (by simpa [occupied_mirror]) (by simpa [occupied_mirror]) step.mirror
      (by grind) (by grind [Robot.Idle])).mirror

/-- In a fair run, one of the two borders leaves its node. -/
theorem Wide.shrinks (valid : Valid rules inClass φ far certificate) {run : Nat → Line.Configuration R}
    (fair : Line.FairRun rules φ run) {time} (wide : Wide certificate φ M O (run time) lo hi left right) :
    ∃ t, Wide certificate φ M O (run t) lo hi left right ∧ ¬ (Occupied (run t) lo ∧ Occupied (run t) hi) := by
  refine Classical.byContradiction fun never => ?_
  have stays t wide : Occupied (run t) lo ∧ Occupied (run t) hi := Classical.byContradiction (never ⟨t, wide, ·⟩)
  have long := wide.long
  have wide := fair.always (P := (Wide certificate φ M O · lo hi left right)) wide
    fun t _ _ wide => wide.step valid (stays t wide).1 (stays t wide).2
  have actor t (later : t ≥ time) {r} :=
    (wide t later).actor (r := r) (c' := run (t + 1)) valid (stays t (wide t later)).1 (stays t (wide t later)).2
  -- Robots only come nearer, so the left border sees somebody beyond from some time on, or never.
  have ⟨beyond, since, later, constant⟩ : ∃ beyond, ∃ since ≥ time, ∀ t ≥ since, beyondOf φ (run t) lo = beyond := by
    by_cases ever : ∃ t ≥ time, beyondOf φ (run t) lo
    · have ⟨since, later, sees⟩ := ever
      refine ⟨true, since, later, fair.always (P := (beyondOf φ · lo)) sees fun t _ r sees step => decide_eq_true ?_⟩
      have := actor t (by omega) step
      exact (of_decide_eq_true sees).imp fun other _ => by have := step.others other; grind
    · exact ⟨false, time, by omega, by simpa using ever⟩
  have covered t (_ : t ≥ since) := constant t ‹_› ▸
    (wide t (by omega)).covered valid (stays t (wide t (by omega))).1 (stays t (wide t (by omega))).2
  have ⟨_, bounded⟩ := certificate.ends.bounded (·.levels.length)
  have ⟨entry, disabled, rest, rests⟩ := comes_to_disabled (time := since) fair (fun _ => bounded _)
    (fun t later => (covered t later).imp fun _ => (·.1))
    (fun t _ r step => by have := actor t (by omega) step; grind)
  have ⟨same, covered, acts⟩ := covered (max rest since) (by omega)
  obtain rfl : same = entry := Option.some.inj (covered.found.symm.trans (rests _ (by omega)).1.found)
  exact acts disabled

end Checker
