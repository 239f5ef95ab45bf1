/-! ## Why runs end
Each state has a list of levels. A level ranks the state and weighs each local state of a robot. A step must lower
the first of these numbers that it changes. Finitely many robots cannot do that for ever, fairly or not. -/
namespace Measure
open Table

/-- `weights` has one byte for each local state. -/
structure Level where (rank weights : Nat)

def weight (weights i : Nat) : Nat := Nat.mod (Nat.shiftRight weights (Nat.mul 8 i)) 256

/-- Whether a step lowers the measure, if it takes one robot from the local state `i` to `j`. -/
noncomputable def lowers (i j : Nat) (before : List Level) : List Level → Bool :=
  before.rec (fun _ => false) fun a _ later after => after.rec false fun b bs _ =>
    Nat.ble b.rank.succ a.rank ||! Nat.beq b.rank a.rank &&! Nat.beq b.weights a.weights &&!
      (Nat.ble (weight a.weights j).succ (weight a.weights i) ||!
        Nat.beq (weight a.weights j) (weight a.weights i) &&! later bs)

theorem lowers_iff {i j before after} : lowers i j before after ↔ ∃ a as b bs, before = a :: as ∧ after = b :: bs ∧
    (b.rank < a.rank ∨ (b.rank = a.rank ∧ b.weights = a.weights ∧ (weight a.weights j < weight a.weights i ∨
      (weight a.weights j = weight a.weights i ∧ lowers i j as bs)))) := by
  cases before <;> cases after <;> simp [lowers, Nat.add_one_le_iff, and_assoc]

def Eventually (P : Nat → Prop) : Prop := ∃ time, ∀ t ≥ time, P t

theorem Eventually.and {P Q} : Eventually P → Eventually Q → Eventually fun t => P t ∧ Q t :=
  fun ⟨a, p⟩ ⟨b, q⟩ => ⟨max a b, fun t _ => ⟨p t (by omega), q t (by omega)⟩⟩

theorem Eventually.imp {P Q : Nat → Prop} (h : ∀ t, P t → Q t) : Eventually P → Eventually Q :=
  fun ⟨time, p⟩ => ⟨time, fun t later => h t (p t later)⟩

theorem Eventually.all {R} {P : Fin R → Nat → Prop} (each : ∀ r, Eventually (P r)) :
    Eventually fun t => ∀ r, P r t := by
  induction R with
  | zero => exact ⟨0, fun _ _ r => r.elim0⟩
  | succ R ih => exact ((each 0).and (ih fun r => each r.succ)).imp fun _ => Fin.forall_fin_succ.2

/-- What stops changing has a last value. -/
theorem Eventually.constant {α} {f : Nat → α} (still : Eventually fun t => f (t + 1) = f t) :
    ∃ last, Eventually fun t => f t = last := by
  have ⟨time, still⟩ := still
  refine ⟨f time, time, fun t later => ?_⟩
  induction later with
  | refl => rfl
  | step later ih => exact (still _ later).trans ih

/-- A number that never rises stops changing. -/
theorem Eventually.settles {f : Nat → Nat} (falls : Eventually fun t => f (t + 1) ≤ f t) :
    Eventually fun t => f (t + 1) = f t := by
  have ⟨time, falls⟩ := falls
  induction value : f time using Nat.strongRecOn generalizing time with
  | _ n ih =>
    have below t (later : t ≥ time) : f t ≤ f time := by
      induction later with
      | refl => omega
      | step later ih => exact Nat.le_trans (falls _ later) ih
    by_cases still : ∀ t ≥ time, f (t + 1) = f t
    · exact ⟨time, still⟩
    have ⟨t, later, _⟩ : ∃ t ≥ time, f (t + 1) ≠ f t := by simpa using still
    have := below t later
    have := falls t later
    exact ih (f (t + 1)) (by omega) (t + 1) (fun t' _ => falls t' (by omega)) rfl

/-- At time `t` nothing changes, or one robot changes and lowers the measure. -/
def Descends {R} (levels : Nat → List Level) (locals : Nat → Fin R → Nat) (t : Nat) : Prop :=
  (levels (t + 1) = levels t ∧ locals (t + 1) = locals t) ∨
  ∃ r, (∀ other, other ≠ r → locals (t + 1) other = locals t other) ∧
    lowers (locals t r) (locals (t + 1) r) (levels t) (levels (t + 1))

variable {R : Nat} {levels : Nat → List Level} {locals : Nat → Fin R → Nat}

/-- The first level settles: its rank, then the weight of each robot. From then on the other levels descend. -/
theorem descends_tail (descends : Eventually (Descends levels locals)) :
    Eventually (Descends (fun t => (levels t).tail) locals) := by
  let top t := (levels t).headD ⟨0, 0⟩
  have rank : Eventually fun t => (top (t + 1)).rank = (top t).rank :=
    Eventually.settles (f := fun t => (top t).rank) <| descends.imp fun t step => by
      rcases step with ⟨same, _⟩ | ⟨r, _, lower⟩
      · simp [top, same]
      · have ⟨a, _, b, _, before, after, _⟩ := lowers_iff.1 lower
        simp only [top, before, after, List.headD]; omega
  let weightOf r t := weight (top t).weights (locals t r)
  have weights : Eventually fun t => ∀ r, weightOf r (t + 1) = weightOf r t :=
    Eventually.all fun robot => Eventually.settles <| (descends.and rank).imp fun t ⟨step, rank⟩ => by
      rcases step with ⟨same, still⟩ | ⟨r, others, lower⟩
      · simp [weightOf, top, same, still]
      · have ⟨a, _, b, _, before, after, _⟩ := lowers_iff.1 lower
        have := others robot
        simp only [weightOf, top, before, after, List.headD] at rank ⊢; grind
  refine ((descends.and rank).and weights).imp fun t ⟨⟨step, rank⟩, weights⟩ => ?_
  refine step.imp (.imp_left (congrArg _)) fun ⟨r, others, lower⟩ => ⟨r, others, ?_⟩
  have ⟨a, _, b, _, before, after, _⟩ := lowers_iff.1 lower
  have weights := weights r
  simp only [weightOf, top, before, after, List.headD, List.tail] at rank weights ⊢; grind

/-- With a bounded number of levels, the robots come to rest. -/
theorem comes_to_rest (depth : Nat) (bounded : ∀ t, (levels t).length ≤ depth)
    (descends : Eventually (Descends levels locals)) : Eventually fun t => locals (t + 1) = locals t := by
  induction depth generalizing levels with
  | zero =>
    refine descends.imp fun t step => step.elim (·.2) fun ⟨_, _, lower⟩ => ?_
    have ⟨_, _, _, _, before, _⟩ := lowers_iff.1 lower
    simpa [before] using bounded t
  | succ depth ih => exact ih (fun t => by have := bounded t; simp; omega) (descends_tail descends)

end Measure
