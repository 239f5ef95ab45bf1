/-! ## From the ring to a line
No robot leaves the span of the start, and nobody sees across the hole. So the ring can be cut open there. -/
namespace Line
open Sight

variable {R N φ M : Nat} {rules : List Rule} {first : Int}

/-- The ring, cut open before the node `first`. -/
def cut (N : Nat) (first : Int) (c : _root_.Configuration Color R) : Configuration R := fun r =>
  { node := ((c r).node - first) % N
    color := (c r).color
    target := match (c r).phase with | .compute color _ => color | _ => (c r).color
    hop := match (c r).phase with | .look => 0 | .compute _ hop | .move hop => hop }

theorem cut_node {i : Int} (low : 0 ≤ i) (high : i < N) : ((first + i) % N - first) % N = i := by
  rw [Int.emod_sub_emod, show first + i - first = i by omega, Int.emod_eq_of_lt low high]

/-- Two places that are less than a lap apart are different nodes. -/
theorem same_node {i j : Int} (near : (i - j).natAbs < N) : (first + i) % N = (first + j) % N ↔ i = j := by
  refine ⟨fun same => ?_, fun same => same ▸ rfl⟩
  have divides := Int.dvd_of_emod_eq_zero (Int.emod_eq_emod_iff_emod_sub_eq_zero.1 same)
  have := Int.eq_zero_of_dvd_of_natAbs_lt_natAbs divides (by omega)
  omega

/-- The robots are on the span of M nodes that begins at `first`, and stay there. -/
structure OnSpan (N M : Nat) (first : Int) (c : _root_.Configuration Color R) : Prop where
  within : Within (cut N first c) 0 (M - 1)
  node : ∀ r, (c r).node = (first + (cut N first c r).node) % N

theorem OnSpan.view {c : _root_.Configuration Color R} (span : OnSpan N M first c) (hole : M + φ ≤ N) (r) :
    _root_.viewFrom N φ c (c r).node = viewFrom φ (cut N first c) (cut N first c r).node := by
  funext d color
  refine propext (and_congr_right fun near => exists_congr fun other => and_congr_left fun _ => ?_)
  have := span.within r
  have := span.within other
  rw [span.node r, span.node other, Int.emod_add_emod, Int.add_assoc, same_node (by omega)]

/-- The robot's next phase is one that the line does not leave out. -/
def Ready (robot : _root_.Robot Color) : Prop := robot.phase = .look ∨ ∃ hop ≠ 0, robot.phase = .move hop

/-- A step on the ring is a step on the line, or else changes nothing there and makes the robot ready. -/
theorem OnSpan.cut_step {c c' : _root_.Configuration Color R} {r} (span : OnSpan N M first c) (hole : M + φ ≤ N)
    (step : _root_.Step (decisionsOf rules φ) N φ c r c') :
    (c' r).node = (first + (cut N first c' r).node) % N ∧
    (Step rules φ (cut N first c) r (cut N first c') ∨
      (cut N first c' = cut N first c ∧ ¬ Ready (c r) ∧ Ready (c' r))) := by
  have ⟨others, acts⟩ := step
  have others other (h : other ≠ r) : cut N first c' other = cut N first c other := by simp [cut, others other h]
  suffices (c' r).node = (first + (cut N first c' r).node) % N ∧
      (Acts rules φ (cut N first c) (cut N first c r) (cut N first c' r) ∨
        (cut N first c' r = cut N first c r ∧ ¬ Ready (c r) ∧ Ready (c' r))) from
    this.imp id (.imp (⟨·, others⟩) (.imp_left fun _ => funext fun other => by grind))
  have node := span.node r
  split at acts
  next phase =>
    have ⟨color, hop, decides, after⟩ := acts
    rw [span.view hole] at decides
    exact ⟨by simpa [cut, after] using node,
      .inl (.inr (.inr (by simpa [cut, after, phase, Robot.Idle] using decides)))⟩
  next color hop phase =>
    refine ⟨by simpa [cut, acts] using node, ?_⟩
    by_cases same : (c r).color = color <;> by_cases zero : hop = 0 <;> simp [Acts, Ready, cut, acts, phase, same, zero]
  next hop phase =>
    have within := span.within r
    rw [show (cut N first c r).hop = hop by simp [cut, phase]] at within
    have after : (c' r).node = (first + ((cut N first c r).node + hop)) % N := by
      rw [acts, ← Int.add_assoc, ← Int.emod_add_emod (first + _), ← node]
    have moved : (cut N first c' r).node = (cut N first c r).node + hop :=
      (congrArg (fun node => (node - first) % (N : Int)) after).trans (cut_node (by omega) (by omega))
    refine ⟨moved ▸ after, ?_⟩
    by_cases zero : hop = 0
    · refine .inr ⟨Robot.ext (by omega) ?_ ?_ ?_, ?_⟩ <;> simp [cut, Ready, acts, phase, zero]
    · refine .inl (.inr (.inl ⟨?_, ?_, moved.trans ?_, ?_⟩)) <;> simp [cut, Robot.Idle, acts, phase, zero]

/-- If the run on the line gathers, so does the run on the ring. -/
theorem ring_gathers {run : Nat → _root_.Configuration Color R} (borders : OnlyBorders rules φ) (hole : M + φ ≤ N)
    (start : OnSpan N M first (run 0)) (fair : _root_.FairRun (decisionsOf rules φ) N φ run)
    (line : FairRun rules φ (fun t => cut N first (run t)) → Gathers fun t => cut N first (run t)) :
    ∃ time node, ∀ t ≥ time, ∀ r, (run t r).node = node := by
  have ⟨active, steps, fair⟩ := fair
  have span t : OnSpan N M first (run t) := by
    induction t with
    | zero => exact start
    | succ t ih =>
      have ⟨node, step⟩ := ih.cut_step hole (steps t)
      refine ⟨step.elim (ih.within.step borders) (·.1 ▸ ih.within), fun r => ?_⟩
      by_cases h : r = active t
      · exact h ▸ node
      · simpa [cut, (steps t).1 r h] using ih.node r
  have step t := ((span t).cut_step hole (steps t)).2
  refine (line ⟨fun t => (step t).symm.imp (·.1) (⟨_, ·⟩), fun r t => Classical.byContradiction fun never => ?_⟩).elim
    fun time ⟨node, gathered⟩ =>
      ⟨time, (first + node) % N, fun t later r => by rw [(span t).node r, gathered t later r]⟩
  -- Of two activations of a robot, at least one is a step on the line.
  have silent t' (later : t' ≥ t) (h : active t' = r) : ¬ Ready (run t' r) ∧ Ready (run (t' + 1) r) :=
    (h ▸ step t').elim (fun step => (never ⟨t', later, step⟩).elim) (·.2)
  have ⟨once, later, isActive⟩ := fair r t
  have ready t' (after : once + 1 ≤ t') : Ready (run t' r) := by
    induction after with
    | refl => exact (silent once later isActive).2
    | @step t' after ih =>
      by_cases h : r = active t'
      · exact (silent t' (by have : once + 1 ≤ t' := after; omega) h.symm).2
      · rwa [(steps t').1 r h]
  have ⟨twice, after, isActive⟩ := fair r (once + 1)
  exact (silent twice (by omega) isActive).1 (ready twice after)

end Line
