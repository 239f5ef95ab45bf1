/-! ## Whole rounds make a fair run -/
section
variable {C : Type} {R N φ : Nat} {decisions : Decisions C} {a b c : Configuration C R}

/-- These robots are activated, one after another. -/
inductive Steps (decisions : Decisions C) (N φ : Nat) : Configuration C R → List (Fin R) → Configuration C R → Prop
  | nil {c : _} : Steps decisions N φ c [] c
  | cons {a r b later c : _} :
    Step decisions N φ a r b → Steps decisions N φ b later c → Steps decisions N φ a (r :: later) c

theorem Steps.append {early late} (first : Steps decisions N φ a early b) (second : Steps decisions N φ b late c) :
    Steps decisions N φ a (early ++ late) c := by
  induction first with
  | nil => exact second
  | cons step _ ih => exact .cons step (ih second)

/-- If all robots can always be activated so that `P` holds again, then in some fair run it holds again and again. -/
theorem exists_fair_run_through {P : Configuration C R → Prop} (robot : Fin R) (first : P c)
    (again : ∀ c, P c → ∃ robots c', Steps decisions N φ c robots c' ∧ (∀ r, r ∈ robots) ∧ P c') :
    ∃ run, run 0 = c ∧ FairRun decisions N φ run ∧ ∀ t, ∃ t' ≥ t, P (run t') := by
  -- The adversary remembers the robots that it has still to activate.
  let Plan := { plan : Configuration C R × List (Fin R) // ∃ c', Steps decisions N φ plan.1 plan.2 c' ∧ P c' }
  have goesOn (plan : Plan) : ∃ next : Fin R × Plan, Step decisions N φ plan.1.1 next.1 next.2.1.1 ∧
      (plan.1.2 = next.1 :: next.2.1.2 ∨ (plan.1.2 = [] ∧ ∀ r, r ∈ next.1 :: next.2.1.2)) := by
    obtain ⟨⟨c, robots⟩, c', steps, holds⟩ := plan
    simp only at steps ⊢
    cases steps with
    | cons step later => exact ⟨(_, ⟨(_, _), _, later, holds⟩), step, .inl rfl⟩
    | nil =>
      have ⟨_, _, steps, all, holds⟩ := again c holds
      cases steps with
      | nil => exact absurd (all robot) (by simp)
      | cons step later => exact ⟨(_, ⟨(_, _), _, later, holds⟩), step, .inr ⟨rfl, all⟩⟩
  have ⟨next, isNext⟩ := Classical.axiomOfChoice goesOn
  have ⟨plan, begins, follows⟩ : ∃ plan : Nat → Plan, (plan 0).1.1 = c ∧ ∀ t, plan (t + 1) = (next (plan t)).2 :=
    ⟨fun t => t.rec ⟨(c, []), c, .nil, first⟩ fun _ plan => (next plan).2, rfl, fun _ => rfl⟩
  have finishes robots : ∀ t, (plan t).1.2 = robots →
      (∃ t' ≥ t, (plan t').1.2 = []) ∧ ∀ r ∈ robots, ∃ t' ≥ t, (next (plan t')).1 = r := by
    induction robots with
    | nil => exact fun t h => ⟨⟨t, Nat.le_refl t, h⟩, by simp⟩
    | cons r later ih =>
      intro t planned
      have same : r = (next (plan t)).1 ∧ later = (plan (t + 1)).1.2 := by
        simpa [planned, follows] using (isNext (plan t)).2
      have ⟨⟨t', _, empty⟩, others⟩ := ih (t + 1) same.2.symm
      refine ⟨⟨t', by omega, empty⟩, List.forall_mem_cons.2 ⟨⟨t, Nat.le_refl t, same.1.symm⟩, fun other h => ?_⟩⟩
      have ⟨t', _, isActive⟩ := others other h
      exact ⟨t', by omega, isActive⟩
  refine ⟨fun t => (plan t).1.1, begins, ⟨fun t => (next (plan t)).1, fun t => ?_, fun r t => ?_⟩, fun t => ?_⟩
  · simpa only [follows] using (isNext (plan t)).1
  · have ⟨t', late, empty⟩ := (finishes _ t rfl).1
    have all : ∀ r, r ∈ (next (plan t')).1 :: (plan (t' + 1)).1.2 := by
      simpa [empty, follows] using (isNext (plan t')).2
    rcases List.mem_cons.1 (all r) with now | waits
    · exact ⟨t', late, now.symm⟩
    · have ⟨t'', _, isActive⟩ := (finishes _ (t' + 1) rfl).2 r waits
      exact ⟨t'', by omega, isActive⟩
  · have ⟨t', late, empty⟩ := (finishes _ t rfl).1
    have ⟨c', steps, holds⟩ := (plan t').2
    rw [empty] at steps
    cases steps
    exact ⟨t', late, holds⟩

/-- If each robot can get from `a` to `b`, whichever others have done so, then all can. -/
theorem Steps.all (each : ∀ r (c : Configuration C R), (∀ other, c other = a other ∨ c other = b other) → c r = a r →
    ∃ robots, r ∈ robots ∧ Steps decisions N φ c robots (c.set r (b r))) :
    ∃ robots, Steps decisions N φ a robots b ∧ ∀ r, r ∈ robots := by
  have upTo k : k ≤ R → ∃ robots, Steps decisions N φ a robots (fun r => if r.val < k then b r else a r) ∧
      ∀ r : Fin R, r.val < k → r ∈ robots := by
    induction k with
    | zero => exact fun _ => ⟨[], by simpa using .nil, by simp⟩
    | succ k ih =>
      intro inside
      have ⟨early, first, earlier⟩ := ih (by omega)
      have ⟨late, isIn, second⟩ := each ⟨k, inside⟩ (fun r => if r.val < k then b r else a r) (by grind) (by simp)
      refine ⟨early ++ late, cast (congrArg _ ?_) (first.append second), by grind⟩
      funext r; simp only [Configuration.set]; grind
  simpa using upTo R (Nat.le_refl R)

/-- The new color and the hop of the robots of each node and color. -/
abbrev Choices (C : Type) := Int → C → C × Int

def Allowed (decisions : Decisions C) (N φ : Nat) (c : Configuration C R) (choices : Choices C) : Prop :=
  ∀ r, decisions (c r).color (viewFrom N φ c (c r).node) (choices (c r).node (c r).color).1 (choices (c r).node (c r).color).2

def afterRound (N : Nat) (c : Configuration C R) (choices : Choices C) : Configuration C R := fun r =>
  ⟨((c r).node + (choices (c r).node (c r).color).2) % N, (choices (c r).node (c r).color).1, .look⟩

/-- No robot is in mid-cycle, and each is on a node of the ring. -/
def Idle (N : Nat) (c : Configuration C R) : Prop := ∀ r, (c r).phase = .look ∧ (c r).node % N = (c r).node

theorem idle_afterRound {choices} : Idle N (afterRound N c choices) := by simp [Idle, afterRound]

theorem set_others {r robot} : ∀ other, other ≠ r → c.set r robot other = c other := fun _ h => if_no h
@[simp] theorem set_own {r robot} : c.set r robot r = robot := if_yes rfl

/-- In a round all robots look, and then each computes and moves. -/
theorem steps_of_round {choices} (idle : Idle N c) (allowed : Allowed decisions N φ c choices) :
    ∃ robots, Steps decisions N φ c robots (afterRound N c choices) ∧ ∀ r, r ∈ robots := by
  let color r := (choices (c r).node (c r).color).1
  let hop r := (choices (c r).node (c r).color).2
  let looked : Configuration C R := fun r => { c r with phase := .compute (color r) (hop r) }
  have ⟨early, looks, all⟩ := Steps.all (decisions := decisions) (N := N) (φ := φ) (a := c) (b := looked)
    fun r d mixed own => by
      have shown other : (d other).node = (c other).node ∧ (d other).color = (c other).color := by
        rcases mixed other with h | h <;> simp [h, looked]
      have view : viewFrom N φ d = viewFrom N φ c := by unfold viewFrom; simp only [shown]
      refine ⟨[r], by simp, .cons ⟨set_others, ?_⟩ .nil⟩
      simp only [own, (idle r).1, view]
      exact ⟨_, _, allowed r, set_own⟩
  have ⟨late, acts, _⟩ := Steps.all (decisions := decisions) (N := N) (φ := φ) (a := looked)
    (b := afterRound N c choices) fun r d _ own => by
      have after : afterRound N c choices r = ⟨((c r).node + hop r) % N, color r, .look⟩ := rfl
      by_cases stays : hop r = 0
      · exact ⟨[r], by simp, .cons ⟨set_others, by simp [own, looked, after, stays, (idle r).2]⟩ .nil⟩
      · refine ⟨[r, r], by simp, .cons (b := d.set r ⟨(c r).node, color r, .move (hop r)⟩) ⟨set_others, ?_⟩
          (.cons ⟨fun _ h => (set_others _ h).trans (set_others _ h).symm, ?_⟩ .nil)⟩
        · simp [own, looked, stays]
        · simp [after]
  exact ⟨early ++ late, looks.append acts, fun r => List.mem_append_left _ (all r)⟩

def Apart (c : Configuration C R) : Prop := ∃ r other, (c r).node ≠ (c other).node

/-- From `c` on, the adversary can play whole rounds for ever, and keep the robots apart at the end of each. -/
def Hopeless (decisions : Decisions C) (N φ : Nat) (c : Configuration C R) : Prop :=
  ∃ P : Configuration C R → Prop, P c ∧
    ∀ c, Idle N c → P c → Apart c ∧ ∃ choices, Allowed decisions N φ c choices ∧ P (afterRound N c choices)

/-- It is enough to keep them apart until it is hopeless. -/
theorem Hopeless.of_rounds {P : Configuration C R → Prop} (first : P c) (kept : ∀ c, P c → Hopeless decisions N φ c ∨
    (Apart c ∧ ∃ choices, Allowed decisions N φ c choices ∧ P (afterRound N c choices))) : Hopeless decisions N φ c := by
  refine ⟨fun c => P c ∨ Hopeless decisions N φ c, .inl first, fun c idle holds => ?_⟩
  rcases holds.elim (kept c) .inl with ⟨Q, holds, kept⟩ | ⟨apart, choices, allowed, holds⟩
  · have ⟨apart, choices, allowed, holds⟩ := kept c idle holds
    exact ⟨apart, choices, allowed, .inr ⟨Q, holds, kept⟩⟩
  · exact ⟨apart, choices, allowed, .inl holds⟩

theorem Hopeless.fails {algorithm : Algorithm C} (hopeless : Hopeless algorithm.decisions N φ c) (idle : Idle N c) :
    algorithm.FailsFrom N φ c := by
  have ⟨P, holds, kept⟩ := hopeless
  have ⟨robot, _⟩ := (kept c idle holds).1
  have ⟨run, first, fair, again⟩ := exists_fair_run_through (decisions := algorithm.decisions) (N := N) (φ := φ)
    (P := fun c => Idle N c ∧ P c) robot ⟨idle, holds⟩ fun c ⟨idle, holds⟩ =>
      have ⟨_, _, allowed, holds⟩ := kept c idle holds
      have ⟨robots, steps, all⟩ := steps_of_round idle allowed
      ⟨robots, _, steps, all, idle_afterRound, holds⟩
  refine ⟨run, first, fair, fun ⟨time, node, gathered⟩ => ?_⟩
  have ⟨t, late, idle, holds⟩ := again time
  have ⟨r, other, apart⟩ := (kept _ idle holds).1
  exact apart ((gathered t late r).trans (gathered t late other).symm)

/-- One of the decisions that the algorithm allows. -/
noncomputable def Algorithm.pick (algorithm : Algorithm C) (own : C) (view : View C) : C × Int :=
  ((algorithm.decides own view).choose, (algorithm.decides own view).choose_spec.choose)

theorem Algorithm.pick_allowed (algorithm : Algorithm C) (own view) :
    algorithm.decisions own view (algorithm.pick own view).1 (algorithm.pick own view).2 :=
  (algorithm.decides own view).choose_spec.choose_spec

/-- The mirror image of what is picked on the mirrored view. -/
noncomputable def Algorithm.pickMirrored (algorithm : Algorithm C) (own : C) (view : View C) : C × Int :=
  ((algorithm.pick own view.mirror).1, -(algorithm.pick own view.mirror).2)

theorem Algorithm.pickMirrored_allowed (algorithm : Algorithm C) (own view) :
    algorithm.decisions own view (algorithm.pickMirrored own view).1 (algorithm.pickMirrored own view).2 := by
  simpa [pickMirrored] using algorithm.mirrors (algorithm.pick_allowed own view.mirror)

/-- Idle robots can stand for any list of nodes and colors. -/
theorem exists_configuration (robots : List (Int × C)) : ∃ R, ∃ c : Configuration C R, (∀ r, (c r).phase = .look) ∧
    ∀ node color, (∃ r, (c r).node = node ∧ (c r).color = color) ↔ (node, color) ∈ robots := by
  refine ⟨robots.length, fun r => ⟨robots[r].1, robots[r].2, .look⟩, fun _ => rfl, fun node color => ?_⟩
  simp [List.mem_iff_getElem, Fin.exists_iff, Prod.ext_iff]

end
