/-- Any algorithm, with any type `C` of colors. Where it allows several decisions, the adversary picks. -/
structure Algorithm (C : Type) where
  decisions : Decisions C
  /-- On every view there is a decision. -/
  decides : ∀ own view, ∃ color hop, decisions own view color hop
  /-- Robots have no common left or right. -/
  mirrors : ∀ {own view color hop}, decisions own view color hop → decisions own view.mirror color (-hop)

/-- Somebody is in sight on the right. -/
def View.Sees {C} (view : View C) (φ : Nat) : Prop := ∃ d : Int, ∃ color, 0 < d ∧ d ≤ φ ∧ view d color

/-- A robot moves only toward robots that it sees. Its own color always shows on its own node. -/
def Algorithm.Cautious {C} (algorithm : Algorithm C) (φ : Nat) : Prop :=
  ∀ {own view color hop}, view 0 own → algorithm.decisions own view color hop →
    hop = 0 ∨ (hop = 1 ∧ view.Sees φ) ∨ (hop = -1 ∧ view.mirror.Sees φ)

/-- A robot that sees others on both sides keeps its color and its node. -/
def Algorithm.OnlyBordersAct {C} (algorithm : Algorithm C) (φ : Nat) : Prop :=
  ∀ {own view color hop}, view 0 own → algorithm.decisions own view color hop →
    view.Sees φ → view.mirror.Sees φ → color = own ∧ hop = 0

/-- Some fair run from `c` never gathers. -/
def Algorithm.FailsFrom {C R} (algorithm : Algorithm C) (N φ : Nat) (c : Configuration C R) : Prop :=
  ∃ run, run 0 = c ∧ FairRun algorithm.decisions N φ run ∧ ¬ Gathered run
