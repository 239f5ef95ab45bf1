/-! ## Robots on a line
The proof works on a line without ends. Phases that change nothing are left out there. -/
namespace Line
open Sight

/-- `target` is the color after the next Compute, and `hop` the pending move. -/
@[ext] structure Robot where (node : Int) (color target : Color) (hop : Int)
abbrev Configuration (R : Nat) := Fin R → Robot

variable {R φ : Nat} {rules : List Rule} {c c' : Configuration R} {r : Fin R} {lo hi : Int}

def Robot.Idle (robot : Robot) : Prop := robot.color = robot.target ∧ robot.hop = 0

def Occupied (c : Configuration R) (node : Int) : Prop := ∃ r, (c r).node = node

def viewFrom (φ : Nat) (c : Configuration R) (node : Int) : View Color :=
  fun d color => d.natAbs ≤ φ ∧ ∃ r, (c r).node = node + d ∧ (c r).color = color

/-- A Compute, a Move or a Look. The Look of a disabled robot leaves it as it is. -/
def Acts (rules : List Rule) (φ : Nat) (c : Configuration R) (a b : Robot) : Prop :=
  (a.color ≠ a.target ∧ b.node = a.node ∧ b.color = a.target ∧ b.target = a.target ∧ b.hop = a.hop) ∨
  (a.color = a.target ∧ a.hop ≠ 0 ∧ b.node = a.node + a.hop ∧ b.color = a.color ∧ b.Idle) ∨
  (a.Idle ∧ b.node = a.node ∧ b.color = a.color ∧ Decides φ a.color (viewFrom φ c a.node) b.target b.hop rules)

structure Step (rules : List Rule) (φ : Nat) (c : Configuration R) (r : Fin R) (c' : Configuration R) : Prop where
  acts : Acts rules φ c (c r) (c' r)
  others : ∀ other, other ≠ r → c' other = c other

structure FairRun (rules : List Rule) (φ : Nat) (run : Nat → Configuration R) : Prop where
  steps : ∀ t, run (t + 1) = run t ∨ ∃ r, Step rules φ (run t) r (run (t + 1))
  fair : ∀ r t, ∃ t' ≥ t, Step rules φ (run t') r (run (t' + 1))

def Gathers (run : Nat → Configuration R) : Prop := ∃ time node, ∀ t ≥ time, ∀ r, (run t r).node = node

theorem Step.eq_of_same (step : Step rules φ c r c') (same : c' r = c r) : c' = c := by
  funext other; have := step.others other; grind

/-- What no step breaks holds for ever. -/
theorem FairRun.always {run : Nat → Configuration R} (fair : FairRun rules φ run) {P : Configuration R → Prop}
    {time} (first : P (run time))
    (kept : ∀ t ≥ time, ∀ r, P (run t) → Step rules φ (run t) r (run (t + 1)) → P (run (t + 1))) :
    ∀ t ≥ time, P (run t) := by
  intro t later
  induction later with
  | refl => exact first
  | @step t later ih => rcases fair.steps t with same | ⟨r, step⟩; exact same ▸ ih; exact kept t later r ih step

/-! Whatever is proved of the left end holds of the right end, as the left end of the mirror image. -/

def mirror (c : Configuration R) : Configuration R := fun r => ⟨-(c r).node, (c r).color, (c r).target, -(c r).hop⟩

@[simp, grind =] theorem mirror_node : (mirror c r).node = -(c r).node := rfl
@[simp, grind =] theorem mirror_color : (mirror c r).color = (c r).color := rfl
@[simp, grind =] theorem mirror_target : (mirror c r).target = (c r).target := rfl
@[simp, grind =] theorem mirror_hop : (mirror c r).hop = -(c r).hop := rfl
@[simp] theorem mirror_mirror : mirror (mirror c) = c := by funext r; simp [mirror]

theorem occupied_mirror {node} : Occupied (mirror c) node ↔ Occupied c (-node) :=
  exists_congr fun r => by grind

theorem viewFrom_mirror {node} : viewFrom φ (mirror c) (-node) = (viewFrom φ c node).mirror := by
  funext d color
  simp only [viewFrom, View.mirror, mirror_node, mirror_color, Int.natAbs_neg]
  exact propext (and_congr_right fun _ => exists_congr fun r => by grind)

theorem Step.mirror (step : Step rules φ c r c') : Step rules φ (mirror c) r (mirror c') := by
  refine ⟨?_, fun other h => by simp [Line.mirror, step.others other h]⟩
  have := step.acts
  simp only [Acts, Robot.Idle, mirror_node, mirror_color, mirror_target, mirror_hop, viewFrom_mirror,
    decides_mirror, Int.neg_neg, Int.neg_inj, ne_eq, Int.neg_eq_zero, ← Int.neg_add] at this ⊢
  exact this

theorem FairRun.mirror {run : Nat → Configuration R} (fair : FairRun rules φ run) :
    FairRun rules φ fun t => mirror (run t) where
  steps t := (fair.steps t).imp (congrArg _) fun ⟨r, step⟩ => ⟨r, step.mirror⟩
  fair r t := have ⟨t', later, step⟩ := fair.fair r t; ⟨t', later, step.mirror⟩

theorem Gathers.of_mirror {run : Nat → Configuration R} : Gathers (fun t => mirror (run t)) → Gathers run :=
  fun ⟨time, node, h⟩ => ⟨time, -node, fun t later r => by have := h t later r; grind⟩

theorem sees_own : viewFrom φ c (c r).node 0 (c r).color := ⟨by simp, r, by simp, rfl⟩

theorem sees_right {node} : Sees φ (viewFrom φ c node) ↔ ∃ r, node < (c r).node ∧ (c r).node ≤ node + φ :=
  ⟨fun ⟨_, _, _, _, _, r, _, _⟩ => ⟨r, by omega⟩,
   fun ⟨r, _⟩ => ⟨(c r).node - node, _, by omega, by omega, by omega, r, by omega, rfl⟩⟩

theorem sees_left {node} :
    Sees φ (viewFrom φ c node).mirror ↔ ∃ r, (c r).node < node ∧ node ≤ (c r).node + φ := by
  rw [← viewFrom_mirror, sees_right]; exact exists_congr fun r => by grind

/-- All robots are between `lo` and `hi`, and no pending move leads out. -/
def Within (c : Configuration R) (lo hi : Int) : Prop := ∀ r,
  lo ≤ (c r).node ∧ (c r).node ≤ hi ∧ -1 ≤ (c r).hop ∧ (c r).hop ≤ 1 ∧
  lo ≤ (c r).node + (c r).hop ∧ (c r).node + (c r).hop ≤ hi

theorem Within.mirror (within : Within c lo hi) : Within (mirror c) (-hi) (-lo) :=
  fun r => by have := within r; grind

/-- Robots move only toward robots, so they never leave a stretch of the line. -/
theorem Within.step (borders : OnlyBorders rules φ) (within : Within c lo hi) (step : Step rules φ c r c') :
    Within c' lo hi := by
  intro other
  have := within other
  by_cases h : other = r
  · subst h
    rcases step.acts with _ | ⟨_, _, _, _, _, _⟩ | ⟨_, _, _, decides⟩
    · omega
    · omega
    · rcases borders.cautious sees_own decides with _ | ⟨_, sees⟩ | ⟨_, sees⟩
      · omega
      · have ⟨seen, _⟩ := sees_right.1 sees; have := within seen; omega
      · have ⟨seen, _⟩ := sees_left.1 sees; have := within seen; omega
  · rwa [step.others other h]

end Line
