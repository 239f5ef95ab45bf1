/-! ## The statement is not true for want of runs -/

/-- Every robot can always be activated. -/
theorem exists_step {R} (rules N φ) (c : Configuration Color R) (r) : ∃ c', Step (decisionsOf rules φ) N φ c r c' := by
  have others robot : ∀ other, other ≠ r → c.set r robot other = c other := fun _ h => if_no h
  have own robot : c.set r robot r = robot := if_yes rfl
  unfold Step
  cases (c r).phase with
  | look =>
    have ⟨color, hop, decides⟩ := exists_decision φ (c r).color (viewFrom N φ c (c r).node) rules
    exact ⟨_, others _, color, hop, decides, own _⟩
  | compute | move => exact ⟨_, others _, own _⟩

/-- From any configuration with a robot, taking turns is a fair run. -/
theorem exists_fair_run {R} (rules N φ) (c : Configuration Color R) (robot : Fin R) :
    ∃ run, run 0 = c ∧ FairRun (decisionsOf rules φ) N φ run := by
  let active (t : Nat) : Fin R := ⟨t % R, Nat.mod_lt _ robot.pos⟩
  let run (t : Nat) : Configuration Color R := t.rec c fun t c => (exists_step rules N φ c (active t)).choose
  refine ⟨run, rfl, active, fun t => (exists_step rules N φ (run t) (active t)).choose_spec, fun r t => ?_⟩
  have := Nat.le_mul_of_pos_right t robot.pos
  exact ⟨r + t * R, by omega, by ext; simp [active, Nat.mod_eq_of_lt]⟩

/-- Every start that the statement admits has a fair run. -/
theorem Start.has_fair_run {R N φ M O} {c : Configuration Color R} (start : Start 0 N φ M O c) (rules) :
    ∃ run, run 0 = c ∧ FairRun (decisionsOf rules φ) N φ run :=
  have ⟨_, _, ⟨robot, _⟩, _⟩ := start
  exists_fair_run rules N φ c robot

/-- Idle robots in the initial color, one on each of these nodes. -/
def idleOn (nodes : List Nat) : Configuration Color nodes.length := fun r => ⟨nodes[r], 0, .look⟩

deriving instance DecidableEq for Phase, Robot

/-- Each class has a start at φ = 2, since each pair of parities has one. -/
theorem starts_of_each_parity :
    Start 0 6 2 2 2 (idleOn [0, 1]) ∧ Start 0 6 2 3 2 (idleOn [0, 2]) ∧
    Start 0 6 2 3 3 (idleOn [0, 1, 2]) ∧ Start 0 6 2 4 3 (idleOn [0, 1, 3]) :=
  ⟨⟨0, by decide⟩, ⟨0, by decide⟩, ⟨0, by decide⟩, ⟨0, by decide⟩⟩
