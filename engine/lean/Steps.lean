/-! ## Soundness: the listed steps cover the real ones -/
namespace Checker
open Line Sight Table Cells Measure

variable {R φ width : Nat} {rules : List Rule} {inClass : Nat → Nat → Bool} {far : Bool} {certificate : Certificate}
  {c c' : Line.Configuration R} {r : Fin R} {lo hi : Int}

/-- The certificate has passed, and is the one for this φ. -/
structure Valid (rules : List Rule) (inClass : Nat → Nat → Bool) (φ : Nat) (far : Bool) (certificate : Certificate) :
    Prop where
  positive : 1 ≤ φ
  range : far ↔ 2 ≤ φ
  passes : Passes rules inClass far certificate

theorem Valid.borders (valid : Valid rules inClass φ far certificate) : OnlyBorders rules φ :=
  checkOnlyBorders_sound valid.positive valid.range valid.passes.borders

def Inward.turn : Inward → View Color → View Color | .right, view => view | .left, view => view.mirror

/-- `looked` is right about a robot that sees nobody behind it. -/
theorem Valid.looked (valid : Valid rules inClass φ far certificate) {inward : Inward} {view : View Color}
    {a b : Line.Robot} {members here next beyond j}
    (result : looked certificate.views inward (code lo a) (shown (picture members) here)
      (shown (picture members) next) beyond = some j)
    (inside : Inside lo 3 a) (idle : a.Idle) (same : b.node = a.node ∧ b.color = a.color)
    (decides : Decides φ a.color view b.target b.hop rules) (blind : ¬ Sees φ (inward.turn view).mirror)
    (knowsHere : Knows (some (shown (picture members) here)) (inward.turn view 0))
    (knowsNext : Knows (some (shown (picture members) next)) (inward.turn view 1))
    (knowsBeyond : beyond ↔ SeesBeyond φ (inward.turn view)) : code lo b = j := by
  simp only [Checker.looked, Option.map_eq_some_iff] at result
  obtain ⟨action, found, rfl⟩ := result
  have checked := Tree.all_find valid.passes.views found
  have ⟨_, _⟩ := idle
  have color : colorOf (code lo a) = a.color := by simp only [colorOf_eq, code]; omega
  have place : placeOf (code lo a) = (a.node - lo).toNat := by simp only [placeOf_eq, code]; omega
  rw [color] at checked
  have := shown_lt (picture members) here
  have := shown_lt (picture members) next
  generalize key : viewKey _ _ _ _ = k at checked
  unfold viewKey at key
  have flag : (k / 524288 == 1) = beyond := by cases beyond <;> simp at key ⊢ <;> omega
  rw [checkView, flag, show Fin.ofNat 8 k = a.color by ext; simp; omega,
    show k / 8 % 256 = shown (picture members) here by omega,
    show k / 2048 % 256 = shown (picture members) next by omega] at checked
  have sound := fun hop => allDecisions_sound (color := b.target) (hop := hop) valid.positive valid.range
    ⟨nobody_describes valid.positive blind, knowsHere, knowsNext, knowsBeyond⟩ checked
  simp only [Bool.and_eq_true, beq_iff_eq] at sound
  rw [color, place, code, same.1, same.2]
  cases inward
  · have := sound _ decides; simp only; omega
  · have := sound (-b.hop) (by simpa [Inward.turn, decides_mirror]); simp only; omega

/-- `look` is right about the robot `a`. -/
def Predicts (rules : List Rule) (φ : Nat) (c : Line.Configuration R) (lo : Int) (look : Nat → Option Nat)
    (a : Line.Robot) : Prop :=
  ∀ (b : Line.Robot) j, look (code lo a) = some j → a.Idle → b.node = a.node ∧ b.color = a.color →
    Decides φ a.color (Line.viewFrom φ c a.node) b.target b.hop rules → code lo b = j

theorem successor_sound {look j} (within : Within c lo hi) (inside : Inside lo 3 (c r))
    (predicts : Predicts rules φ c lo look (c r)) (step : Line.Step rules φ c r c')
    (result : successor look (code lo (c r)) = some j) : code lo (c' r) = j := by
  have := within r
  have ⟨place, hop, color, target⟩ := code_digits within inside
  simp only [successor, colorOf_eq, placeOf_eq, place, hop, color, target, low_digits place hop, Bool.cond_eq_ite,
    bne_iff_ne, ne_eq, Fin.val_inj] at result
  rw [high_digits color target] at result
  clear place hop color target
  rcases step.acts with ⟨computes, _⟩ | ⟨computed, moves, _, _, _, _⟩ | ⟨idle, node, color, decides⟩
  · rw [if_yes computes, Option.some.injEq] at result; grind [code]
  · rw [if_no (by simpa), if_yes (by omega), Option.some.injEq] at result; grind [code]
  · exact predicts _ _ (by simpa [idle.1, idle.2] using result) idle ⟨node, color⟩ decides

/-- The steps of the state with these cells have been checked, and `look` is right about its robots. -/
structure Covered (rules : List Rule) (φ : Nat) (find : Nat → Option Entry) (look : List Nat → Nat → Option Nat)
    (c : Line.Configuration R) (lo hi : Int) (width : Nat) (entry : Entry) : Prop where
  found : find (cells c lo width) = some entry
  lists : Lists entry.members c lo hi width
  steps : checkSteps find (look entry.members) (cells c lo width) entry
  predicts : ∀ r, Inside lo width (c r) → Predicts rules φ c lo (look entry.members) (c r)

variable {find : Nat → Option Entry} {look : List Nat → Nat → Option Nat} {entry : Entry}

theorem Covered.step (covered : Covered rules φ find look c lo hi width entry) (step : Line.Step rules φ c r c')
    (within : Within c' lo hi) (before : Inside lo width (c r)) (after : Inside lo width (c' r)) :
    successor (look entry.members) (code lo (c r)) = some (code lo (c' r)) ∧
    (c' = c ∨ ∃ target, find (cells c' lo width) = some target ∧
      lowers (code lo (c r)) (code lo (c' r)) entry.levels target.levels) := by
  have narrow := covered.lists.narrow
  have checked := every_iff.1 covered.steps _ ((mem_of_cells covered.lists.same _).2 ⟨r, before, rfl⟩)
  cases result : successor (look entry.members) (code lo (c r)) with
  | none => simp [result] at checked
  | some j =>
    obtain rfl := successor_sound covered.lists.within (by omega) (covered.predicts r before) step result
    simp only [result, rec_or, rec_and, Nat.beq_eq] at checked
    refine ⟨rfl, checked.imp (fun same => step.eq_of_same ?_) fun ⟨_, _⟩ => ?_⟩
    · exact code_injective covered.lists.within within (by omega) (by omega) same
    · have checked : checkTarget find entry (code lo (c r)) (code lo (c' r)) (cells c' lo width) := by
        rcases cells_step step.others before after with h | h <;> rw [h] <;> assumption
      simp only [checkTarget] at checked
      cases found : find (cells c' lo width) <;> simp_all

/-- If the cells of a run are covered for ever, they come to a state in which all their robots are disabled. -/
theorem comes_to_disabled {run : Nat → Line.Configuration R} (fair : Line.FairRun rules φ run) {time depth : Nat}
    (bounded : ∀ set entry, find set = some entry → entry.levels.length ≤ depth)
    (covered : ∀ t ≥ time, ∃ entry, Covered rules φ find look (run t) lo hi width entry)
    (closed : ∀ t ≥ time, ∀ r, Line.Step rules φ (run t) r (run (t + 1)) →
      (Inside lo width (run (t + 1) r) ↔ Inside lo width (run t r))) :
    ∃ entry, allDisabled (look entry.members) entry.members ∧
      Eventually fun t => Covered rules φ find look (run t) lo hi width entry ∧
        ∀ r, Inside lo width (run t r) → run (t + 1) r = run t r := by
  let levels t := ((find (cells (run t) lo width)).map (·.levels)).getD []
  let locals t r := if Inside lo width (run t r) then code lo (run t r) else 0
  have within t (later : t ≥ time) := (covered t later).elim fun _ covered => covered.lists.within
  have descends : Eventually (Descends levels locals) := ⟨time, fun t later => by
    rcases fair.steps t with same | ⟨r, step⟩
    · exact .inl (by simp [levels, locals, same])
    have ⟨entry, covered⟩ := covered t later
    have closed := closed t later r step
    by_cases inside : Inside lo width (run t r)
    · rcases (covered.step step (within _ (by omega)) inside (closed.2 inside)).2 with same | ⟨_, found, lower⟩
      · exact .inl (by simp [levels, locals, same])
      · refine .inr ⟨r, fun other h => by simp only [locals, step.others other h], ?_⟩
        simpa only [levels, locals, found, covered.found, if_yes inside, if_yes (closed.2 inside), Option.map,
          Option.getD] using lower
    · refine .inl ⟨?_, funext fun other => by have := step.others other; grind⟩
      simp only [levels]
      rw [cells_congr fun other _ => step.others other (by grind)]⟩
  have rests := comes_to_rest depth (fun t => by
    simp only [levels]; cases found : find (cells (run t) lo width) <;> simp; exact bounded _ _ found) descends
  have ⟨rest, still⟩ : Eventually fun t => t ≥ time ∧
      ∀ r, Inside lo width (run t r) ∨ Inside lo width (run (t + 1) r) → run (t + 1) r = run t r :=
    (rests.and ⟨time, fun _ later => later⟩).imp fun t ⟨same, later⟩ => ⟨later, fun r inside => by
      rcases fair.steps t with same | ⟨actor, step⟩
      · rw [same]
      by_cases h : r = actor
      · subst h
        have closed := closed t later r step
        have same := congrFun same r
        have before : Inside lo width (run t r) := inside.elim id closed.1
        have after := closed.2 before
        simp only [locals, if_yes before, if_yes after] at same
        have := (covered t later).elim fun _ covered => covered.lists.narrow
        exact code_injective (within t later) (within (t + 1) (by omega)) (by omega) (by omega) same
      · exact step.others r h⟩
  have ⟨entry, atRest⟩ := covered rest (still rest (by omega)).1
  have frozen t (later : t ≥ rest) : cells (run t) lo width = cells (run rest) lo width ∧
      ∀ r, Inside lo width (run rest r) → run t r = run rest r := by
    induction later with
    | refl => simp
    | @step t later ih =>
      have still := (still t later).2
      exact ⟨(cells_congr still).trans ih.1, fun r inside => by have := ih.2 r inside; grind⟩
  have always t (later : t ≥ rest) : Covered rules φ find look (run t) lo hi width entry := by
    have ⟨same, covered⟩ := covered t (still t later).1
    obtain rfl : same = entry := by have := covered.found; have := atRest.found; grind
    exact covered
  refine ⟨entry, every_iff.2 fun i member => ?_, rest, fun t later =>
    ⟨always t later, fun r inside => (still t later).2 r (.inl inside)⟩⟩
  obtain ⟨r, inside, rfl⟩ := (mem_of_cells atRest.lists.same i).1 member
  have ⟨t, later, step⟩ := fair.fair r rest
  have before := (frozen t later).2 r inside
  have after := (frozen (t + 1) (by omega)).2 r inside
  have := ((always t later).step step (always (t + 1) (by omega)).lists.within (before ▸ inside) (after ▸ inside)).1
  simpa [before, after] using this

theorem beyond_right {node} :
    SeesBeyond φ (Line.viewFrom φ c node) ↔ ∃ r, node + 1 < (c r).node ∧ (c r).node ≤ node + φ :=
  ⟨fun ⟨_, _, _, _, _, r, _, _⟩ => ⟨r, by omega⟩,
   fun ⟨r, _⟩ => ⟨(c r).node - node, _, by omega, by omega, by omega, r, by omega, rfl⟩⟩

theorem beyond_left {node} :
    SeesBeyond φ (Line.viewFrom φ c node).mirror ↔ ∃ r, (c r).node + 1 < node ∧ node ≤ (c r).node + φ := by
  rw [← viewFrom_mirror, beyond_right]; exact exists_congr fun r => by grind

end Checker
