/-! ## Recorded runs, in the model of the statement
The tests append this to the statement. With it the kernel checks that the simulator's runs are runs of the model,
and that rules with a run that gets stuck do not satisfy the statement. -/

instance {R N φ} {c : Configuration Color R} {node d color} : Decidable (viewFrom N φ c node d color) := by
  unfold viewFrom; infer_instance

section
variable {φ : Nat} {own : Color} {view : View Color} [∀ d color, Decidable (view d color)]

instance {d color} : Decidable (view.mirror d color) := inferInstanceAs (Decidable (view (-d) color))

instance decideFits : ∀ (p : Pattern) d, Decidable (p.Fits φ own view d)
  | .any, _ | .occupied, _ | .has _, _ | .only _, _ | .self _, _ => by unfold Pattern.Fits; infer_instance
  | .not p, _ | .phi p, _ | .phiMinusOne p, _ => by
    have := decideFits p; unfold Pattern.Fits; infer_instance
  | .and p q, _ | .or p q, _ | .seq p q, _ => by
    have := decideFits p; have := decideFits q; unfold Pattern.Fits; infer_instance

instance {rule : Rule} : Decidable (rule.Matches φ own view) := by unfold Rule.Matches; infer_instance

instance decideDecides {color hop} : ∀ rules, Decidable (Decides φ own view color hop rules)
  | [] => by unfold Decides; infer_instance
  | _ :: later => by have := decideDecides (color := color) (hop := hop) later; unfold Decides; infer_instance

end

variable {R N φ : Nat} {table : List Rule} {c : Configuration Color R}

instance {r c'} : Decidable (Step (decisionsOf table φ) N φ c r c') := by
  refine @instDecidableAnd _ _ inferInstance ?_
  cases (c r).phase with
  | compute | move => simp only; infer_instance
  | look =>
    -- The phase after a Look names its decision.
    let decision : Color × Int := match (c' r).phase with | .compute color hop => (color, hop) | _ => (0, 0)
    refine decidable_of_iff (Decides φ (c r).color (viewFrom N φ c (c r).node) decision.1 decision.2 table ∧
      c' r = { c r with phase := .compute decision.1 decision.2 })
      ⟨fun h => ⟨_, _, h⟩, fun ⟨_, _, decides, after⟩ => ?_⟩
    simpa [decision, after] using decides

/-- An event: a robot, and what it has become. -/
abbrev Event (R : Nat) := Fin R × Robot Color

def after (c : Configuration Color R) : List (Event R) → Configuration Color R
  | [] => c
  | event :: later => after (c.set event.1 event.2) later

/-- Each event is one step of the model. -/
def Replays (table : List Rule) (N φ : Nat) (c : Configuration Color R) : List (Event R) → Prop
  | [] => True
  | event :: later => Step (decisionsOf table φ) N φ c event.1 (c.set event.1 event.2) ∧ Replays table N φ (c.set event.1 event.2) later

instance decideReplays (c : Configuration Color R) : ∀ events, Decidable (Replays table N φ c events)
  | [] => isTrue trivial
  | _ :: later => @instDecidableAnd _ _ inferInstance (decideReplays _ later)

/-- The events are the beginning of a fair run. -/
theorem Replays.fair_run {events} (replays : Replays table N φ c events) (robot : Fin R) :
    ∃ run, FairRun (decisionsOf table φ) N φ run ∧ ∀ t ≤ events.length, run t = after c (events.take t) := by
  induction events generalizing c with
  | nil =>
    have ⟨run, first, fair⟩ := exists_fair_run table N φ c robot
    exact ⟨run, fair, by simpa [after]⟩
  | cons event later ih =>
    have ⟨run, ⟨active, steps, fair⟩, same⟩ := ih replays.2
    refine ⟨fun | 0 => c | t + 1 => run t, ⟨fun | 0 => event.1 | t + 1 => active t, ?_, fun r t => ?_⟩, ?_⟩
    · rintro (_ | t)
      · simpa only [same 0 (by omega), List.take_zero, after] using replays.1
      · exact steps t
    · have ⟨t', _, isActive⟩ := fair r t
      exact ⟨t' + 1, by omega, isActive⟩
    · rintro (_ | t) inside
      · rfl
      · exact same t (by simpa using inside)

theorem Decides.short_hop {own view color hop} (decides : Decides φ own view color hop table) : hop ∈ [-1, 0, 1] := by
  induction table with
  | nil => simp [decides.2]
  | cons rule later ih =>
    have short : ∀ hop ∈ rule.move.hops, hop = -1 ∨ hop = 0 ∨ hop = 1 := by cases rule.move <;> simp [Move.hops]
    unfold Decides at decides; grind

/-- All robots are idle and disabled, and they are not on one node. -/
abbrev Stuck (table : List Rule) (N φ : Nat) (c : Configuration Color R) : Prop :=
  (∃ a b, (c a).node ≠ (c b).node) ∧ ∀ r, (c r).phase = .look ∧ ∀ color, ∀ hop ∈ [-1, 0, 1],
    Decides φ (c r).color (viewFrom N φ c (c r).node) color hop table → color = (c r).color ∧ hop = 0

/-- A run from an admitted start that gets stuck refutes the statement. -/
theorem not_gathers {admits : Nat → Nat → Bool} {M O events} (start : Start 0 N φ M O c)
    (admitted : 1 ≤ φ ∧ 3 ≤ N ∧ admits M O) (replays : Replays table N φ c events)
    (stuck : Stuck table N φ (after c events)) : ¬ Gathers table admits := fun gathers => by
  have ⟨⟨a, b, apart⟩, disabled⟩ := stuck
  have ⟨run, fair, same⟩ := replays.fair_run a
  have ⟨time, node, gathered⟩ :=
    gathers φ N R M O run admitted.1 admitted.2.1 (same 0 (by omega) ▸ start) admitted.2.2 fair
  have ⟨active, steps, _⟩ := fair
  have still t : ∀ r, (run (events.length + t) r).node = (after c events r).node ∧
      (run (events.length + t) r).color = (after c events r).color ∧
      ((run (events.length + t) r).phase = .look ∨
        (run (events.length + t) r).phase = .compute (after c events r).color 0) := by
    induction t with
    | zero => simp [same, disabled]
    | succ t ih =>
      intro r
      have ⟨others, acts⟩ := steps (events.length + t)
      rw [← Nat.add_assoc]
      by_cases isActive : r = active (events.length + t)
      · have view : viewFrom N φ (run (events.length + t)) = viewFrom N φ (after c events) := by
          unfold viewFrom; simp only [ih]
        obtain ⟨node, color, phase | phase⟩ := ih r <;> simp only [← isActive, phase, view, node, color] at acts
        · have ⟨_, _, decides, acts⟩ := acts
          simp [acts, (disabled r).2 _ _ decides.short_hop decides]
        · simp [acts]
      · exact others r isActive ▸ ih r
  have onNode r := (still time r).1.symm.trans (gathered _ (by omega) r)
  exact apart ((onNode a).trans (onNode b).symm)
