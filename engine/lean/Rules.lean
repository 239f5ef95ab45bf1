/-- The colors that rules can name. Color 0 is the initial color. -/
abbrev Color := Fin 8

/-- A test of some nodes in a row. What is repeated φ or φ - 1 times is always a test of one node. -/
inductive Pattern
  | any | occupied | has (color : Color) | only (colors : List Color)  -- `*`, `?`, `R`, and `∅` or `R!`
  | self (color : Color)                                               -- `[W]`: the robot's own color
  | not (p : Pattern) | and (p q : Pattern) | or (p q : Pattern)       -- `¬p`, `(p & q)`, `(p, q)`
  | seq (p q : Pattern) | phi (p : Pattern) | phiMinusOne (p : Pattern) -- `p q`, `p^φ`, `p^(φ-1)`
abbrev Pattern.empty : Pattern := .only []

def Pattern.width (φ : Nat) : Pattern → Int
  | .not p | .and p _ | .or p _ => p.width φ
  | .seq p q => p.width φ + q.width φ
  | .phi _ => φ
  | .phiMinusOne _ => φ - 1
  | _ => 1

/-- The pattern fits the view from position `d` on, for a robot of color `own`. -/
def Pattern.Fits (φ : Nat) (own : Color) (view : View Color) (d : Int) : Pattern → Prop
  | .any => True
  | .occupied => ∃ color, view d color
  | .has color => view d color
  | .only colors => ∀ color, view d color ↔ color ∈ colors
  | .self color => own = color
  | .not p => ¬ p.Fits φ own view d
  | .and p q => p.Fits φ own view d ∧ q.Fits φ own view d
  | .or p q => p.Fits φ own view d ∨ q.Fits φ own view d
  | .seq p q => p.Fits φ own view d ∧ q.Fits φ own view (d + p.width φ)
  | .phi p => ∀ i < φ, p.Fits φ own view (d + i)
  | .phiMinusOne p => ∀ i < φ - 1, p.Fits φ own view (d + i)

/-- `⊥`, `→`, `←` and `↔`, and the hops that each allows. -/
inductive Move | stay | right | left | either
def Move.hops : Move → List Int | .stay => [0] | .right => [1] | .left => [-1] | .either => [-1, 1]

/-- A guard (φ nodes, the own node, φ nodes), the new color if there is one, and the move. -/
structure Rule where
  (left here right : Pattern) (color : Option Color) (move : Move)
  range : Option Nat  -- `some 1` for a rule that is in force only `when φ = 1`

def Rule.Matches (rule : Rule) (φ : Nat) (own : Color) (view : View Color) : Prop :=
  rule.range.getD φ = φ ∧
  rule.left.Fits φ own view (-φ) ∧ rule.here.Fits φ own view 0 ∧ rule.right.Fits φ own view 1

/-- The first rule that matches either way round decides. If it matches both ways, the adversary picks. -/
def Decides (φ : Nat) (own : Color) (view : View Color) (color : Color) (hop : Int) : List Rule → Prop
  | [] => color = own ∧ hop = 0
  | rule :: later =>
    (rule.Matches φ own view ∧ color = rule.color.getD own ∧ hop ∈ rule.move.hops) ∨
    (rule.Matches φ own view.mirror ∧ color = rule.color.getD own ∧ -hop ∈ rule.move.hops) ∨
    (¬ rule.Matches φ own view ∧ ¬ rule.Matches φ own view.mirror ∧ Decides φ own view color hop later)

abbrev decisionsOf (rules : List Rule) (φ : Nat) : Decisions Color := fun own view color hop => Decides φ own view color hop rules
