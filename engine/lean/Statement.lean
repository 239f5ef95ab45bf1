/-! # The statement
This part is all that a reader must trust. It is the model of Kamei, Lamani, Ooshita, Tixeuil and Wada,
"Gathering on Rings for Myopic Asynchronous Robots with Lights" (OPODIS 2019). -/
set_option autoImplicit false

/-- The colors of a light. Color 0 is the initial color. -/
abbrev Color := Fin 8
/-- `view d color` says that `color` shows on the node `d` hops from the robot. It holds no counts. -/
abbrev View := Int → Color → Prop
def View.mirror (view : View) : View := fun d => view (-d)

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
def Pattern.Fits (φ : Nat) (own : Color) (view : View) (d : Int) : Pattern → Prop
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

def Rule.Matches (rule : Rule) (φ : Nat) (own : Color) (view : View) : Prop :=
  rule.range.getD φ = φ ∧
  rule.left.Fits φ own view (-φ) ∧ rule.here.Fits φ own view 0 ∧ rule.right.Fits φ own view 1

/-- The first rule that matches either way round decides. If it matches both ways, the adversary picks. -/
def Decides (φ : Nat) (own : Color) (view : View) (color : Color) (hop : Int) : List Rule → Prop
  | [] => color = own ∧ hop = 0
  | rule :: later =>
    (rule.Matches φ own view ∧ color = rule.color.getD own ∧ hop ∈ rule.move.hops) ∨
    (rule.Matches φ own view.mirror ∧ color = rule.color.getD own ∧ -hop ∈ rule.move.hops) ∨
    (¬ rule.Matches φ own view ∧ ¬ rule.Matches φ own view.mirror ∧ Decides φ own view color hop later)

/-- What a robot does next, with the decision of its last Look. -/
inductive Phase | look | compute (color : Color) (hop : Int) | move (hop : Int)
/-- The nodes of a ring are 0 to N - 1. -/
structure Robot where (node : Int) (color : Color) (phase : Phase)
abbrev Configuration (R : Nat) := Fin R → Robot

/-- The colors on the 2φ+1 nodes around `node`. On a small ring the view wraps round. -/
def viewFrom {R} (N φ : Nat) (c : Configuration R) (node : Int) : View :=
  fun d color => d.natAbs ≤ φ ∧ ∃ r, (c r).node = (node + d) % N ∧ (c r).color = color

/-- ASYNC: the robot `r` runs its next phase, and no other robot changes. -/
def Step {R} (rules : List Rule) (N φ : Nat) (c : Configuration R) (r : Fin R) (c' : Configuration R) :=
  (∀ other, other ≠ r → c' other = c other) ∧
  match (c r).phase with
  | .look => ∃ color hop, Decides φ (c r).color (viewFrom N φ c (c r).node) color hop rules ∧
      c' r = { c r with phase := .compute color hop }
  | .compute color hop => c' r = { c r with color, phase := if hop = 0 then .look else .move hop }
  | .move hop => c' r = { c r with node := ((c r).node + hop) % N, phase := .look }

/-- The adversary activates the robots in any order, but each of them again and again. -/
def FairRun {R} (rules : List Rule) (N φ : Nat) (run : Nat → Configuration R) : Prop :=
  ∃ active : Nat → Fin R,
    (∀ t, Step rules N φ (run t) (active t) (run (t + 1))) ∧ ∀ r t, ∃ t' ≥ t, active t' = r

/-- All robots are idle and have the initial color. They stand on a span of M nodes that begins at the
node `first`, O of its nodes are occupied, and the rest of the ring is a hole of φ nodes or more. -/
def Start {R} (N φ M O : Nat) (c : Configuration R) : Prop :=
  ∃ first : Int,
    let Occupied (i : Nat) := ∃ r, (c r).node = (first + i) % N
    (∀ r, (c r).phase = .look ∧ (c r).color = 0 ∧ ∃ i < M, (c r).node = (first + i) % N) ∧
    Occupied 0 ∧ Occupied (M - 1) ∧ M + φ ≤ N ∧ O = (List.range M).countP (Occupied ·) ∧
    ∀ i < M - 1, Occupied i → ∃ j < M, Occupied j ∧ i < j ∧ j ≤ i + φ  -- connected: H_init ≤ φ

/-- For every range, ring and number of robots, and from every start of the class: in every fair run,
from some time on, all robots are on one and the same node. -/
def Gathers (rules : List Rule) (inClass : Nat → Nat → Bool) : Prop :=
  ∀ (φ N R M O : Nat) (run : Nat → Configuration R), 1 ≤ φ → 3 ≤ N →
    Start N φ M O (run 0) → inClass M O → FairRun rules N φ run →
    ∃ time node, ∀ t ≥ time, ∀ r, (run t r).node = node
