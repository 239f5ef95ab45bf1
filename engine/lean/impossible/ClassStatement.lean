/-- No mirror axis of the ring maps the occupied nodes to occupied nodes. -/
def Asymmetric {C R} (N : Nat) (c : Configuration C R) : Prop :=
  ∀ axis : Int, ∃ r, ∀ other, (c other).node ≠ (axis - (c r).node) % N

/-- Take any φ ≥ 2, any finite type of colors, and any cautious algorithm in which only borders act. It fails from some
start with M and O even that is not its own mirror image. The theorem `impossible`, which ends the file, says this. -/
def ImpossibleForEvenEven : Prop :=
  ∀ φ ≥ 2, ∀ C (colors : List C), (∀ color, color ∈ colors) → ∀ (initial : C) (algorithm : Algorithm C),
    algorithm.Cautious φ → algorithm.OnlyBordersAct φ →
    ∃ N R M O, ∃ c : Configuration C R, 3 ≤ N ∧ Start initial N φ M O c ∧ M % 2 = 0 ∧ O % 2 = 0 ∧
      Asymmetric N c ∧ algorithm.FailsFrom N φ c
