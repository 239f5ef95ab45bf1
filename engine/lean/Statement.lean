/-- For every range, ring and number of robots, every fair run from a start of the class gathers. -/
def Gathers (rules : List Rule) (inClass : Nat → Nat → Bool) : Prop :=
  ∀ (φ N R M O : Nat) (run : Nat → Configuration Color R), 1 ≤ φ → 3 ≤ N →
    Start 0 N φ M O (run 0) → inClass M O → FairRun (decisionsOf rules φ) N φ run → Gathered run
