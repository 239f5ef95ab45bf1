/-- The occupied nodes of a ring, each with the letters of its colors. -/
abbrev Layout := List (Int × List Char)

/-- All robots are idle, and show just the colors of the layout, with towers of any height.
`paint` says which of the algorithm's colors each letter stands for. -/
def Shows {C R} (c : Configuration C R) (layout : Layout) (paint : Char → C) : Prop :=
  (∀ r, (c r).phase = .look) ∧ ∀ node color, (∃ r, (c r).node = node ∧ (c r).color = color) ↔
    ∃ letters, (node, letters) ∈ layout ∧ ∃ letter ∈ letters, paint letter = color

/-- Every algorithm fails from this layout. -/
def Impossible (N φ : Nat) (layout : Layout) : Prop :=
  ∀ C (algorithm : Algorithm C) paint R (c : Configuration C R), Shows c layout paint → algorithm.FailsFrom N φ c

/-- Every cautious algorithm fails from this layout. -/
def ImpossibleIfCautious (N φ : Nat) (layout : Layout) : Prop :=
  ∀ C (algorithm : Algorithm C) paint R (c : Configuration C R), Shows c layout paint →
    algorithm.Cautious φ → algorithm.FailsFrom N φ c
