/-! # The statement
This part is all that a reader must trust. It is the model of Kamei, Lamani, Ooshita, Tixeuil and Wada,
"Gathering on Rings for Myopic Asynchronous Robots with Lights" (OPODIS 2019). Tested with Lean 4.33.0. -/
set_option autoImplicit false

section
variable {C : Type} {R : Nat}  -- the colors of a light, and the number of robots

/-- `view d color` says that `color` shows on the node `d` hops from the robot. It holds no counts. -/
abbrev View (C : Type) := Int → C → Prop
def View.mirror (view : View C) : View C := fun d => view (-d)
/-- `decisions own view color hop` says that a robot of color `own` with this view may turn `color` and then hop. -/
abbrev Decisions (C : Type) := C → View C → C → Int → Prop

/-- What a robot does next, with the decision of its last Look. -/
inductive Phase (C : Type) | look | compute (color : C) (hop : Int) | move (hop : Int)
/-- The nodes of a ring are 0 to N - 1. -/
structure Robot (C : Type) where (node : Int) (color : C) (phase : Phase C)
abbrev Configuration (C : Type) (R : Nat) := Fin R → Robot C

/-- The colors on the 2φ+1 nodes around `node`. On a small ring the view wraps round. -/
def viewFrom (N φ : Nat) (c : Configuration C R) (node : Int) : View C :=
  fun d color => d.natAbs ≤ φ ∧ ∃ r, (c r).node = (node + d) % N ∧ (c r).color = color

/-- ASYNC: the robot `r` runs its next phase, and no other robot changes. -/
def Step (decisions : Decisions C) (N φ : Nat) (c : Configuration C R) (r : Fin R) (c' : Configuration C R) :=
  (∀ other, other ≠ r → c' other = c other) ∧
  match (c r).phase with
  | .look => ∃ color hop, decisions (c r).color (viewFrom N φ c (c r).node) color hop ∧
      c' r = { c r with phase := .compute color hop }
  | .compute color hop => c' r = { c r with color, phase := if hop = 0 then .look else .move hop }
  | .move hop => c' r = { c r with node := ((c r).node + hop) % N, phase := .look }

/-- The adversary activates the robots in any order, but each of them again and again. -/
def FairRun (decisions : Decisions C) (N φ : Nat) (run : Nat → Configuration C R) : Prop :=
  ∃ active : Nat → Fin R,
    (∀ t, Step decisions N φ (run t) (active t) (run (t + 1))) ∧ ∀ r t, ∃ t' ≥ t, active t' = r

/-- From some time on, all robots are on one and the same node. -/
def Gathered (run : Nat → Configuration C R) : Prop := ∃ time node, ∀ t ≥ time, ∀ r, (run t r).node = node

/-- All robots are idle and have the color `initial`. They stand on a span of M nodes that begins at the
node `first`, O of its nodes are occupied, and the rest of the ring is a hole of φ nodes or more. -/
def Start (initial : C) (N φ M O : Nat) (c : Configuration C R) : Prop :=
  ∃ first : Int,
    let Occupied (i : Nat) := ∃ r, (c r).node = (first + i) % N
    (∀ r, (c r).phase = .look ∧ (c r).color = initial ∧ ∃ i < M, (c r).node = (first + i) % N) ∧
    Occupied 0 ∧ Occupied (M - 1) ∧ M + φ ≤ N ∧ O = (List.range M).countP (Occupied ·) ∧
    ∀ i < M - 1, Occupied i → ∃ j < M, Occupied j ∧ i < j ∧ j ≤ i + φ  -- connected: H_init ≤ φ
end
