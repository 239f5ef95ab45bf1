/-! ## The checker
It takes one certificate for φ = 1, and one for all φ ≥ 2. -/
noncomputable section
namespace Checker
open Sight Table Cells Measure

/-- A state: its local states one by one, and its measure. The checker compares the list with the state's key. -/
structure Entry where (members : List Nat) (levels : List Level)

structure Certificate where
  /-- What a border decides on each `viewKey`: its new color, plus 8 if it moves inward. -/
  views : Tree Nat
  /-- The states of one end of a span of four nodes or more, by `endKey`. -/
  ends : Tree Entry
  /-- The states of the last three nodes, by their set of local states. -/
  spans : Tree Entry

def viewKey (own here next : Nat) (beyond : Bool) : Nat := own + 8 * here + 2048 * next + 524288 * beyond.toNat

/-- An end has the local states of the border's node and the next, and knows whether the border sees somebody beyond.
`parity` is 1 if it has left an odd number of nodes, plus 2 if it has reached an odd number of occupied ones. -/
def endKey (set : Nat) (beyond : Bool) (parity : Nat) : Nat := 8 * set + 4 * beyond.toNat + parity

def checkView (rules : List Rule) (far : Bool) (key action : Nat) : Bool :=
  allDecisions far (Fin.ofNat 8 key) nobody (some (key / 8 % 256)) ⟨some (key / 2048 % 256), key / 524288 == 1⟩
    (fun color hop => color.val == action % 8 && hop == (action / 8 : Nat)) rules

inductive Inward | right | left

/-- The local state of a border after its Look. -/
def looked (views : Tree Nat) (inward : Inward) (i here next : Nat) (beyond : Bool) : Option Nat :=
  (views.find (viewKey (colorOf i) here next beyond)).map fun action =>
    placeOf i + 3 * inward.rec (1 + action / 8) (1 - action / 8) + 9 * colorOf i + 72 * (action % 8)

def lookInEnd (views : Tree Nat) (beyond : Bool) (members : List Nat) (i : Nat) : Option Nat :=
  bif placeOf i == 0 then looked views .right i (shown (picture members) 0) (shown (picture members) 1) beyond
  else some i

def lookInSpan (views : Tree Nat) (far : Bool) (picture i : Nat) : Option Nat :=
  strict (shown picture 0) fun left => strict (shown picture 1) fun middle => strict (shown picture 2) fun right =>
    bif placeOf i == 0 then looked views .right i left middle (far && right != 0)
    else bif placeOf i == 2 then looked views .left i right middle (far && left != 0)
    else bif left == 0 then looked views .right i middle right false
    else bif right == 0 then looked views .left i middle left false
    else some i

/-- The local state after a Compute, a Move or a Look, whichever is due. -/
def successor (look : Nat → Option Nat) (i : Nat) : Option Nat :=
  bif colorOf i != i / 72 then some (i % 9 + 81 * (i / 72))
  else bif i / 3 % 3 != 1 then some (i / 9 * 9 + 3 + (placeOf i + i / 3 % 3 - 1))
  else look i

def checkTarget (find : Nat → Option Entry) (entry : Entry) (i j set : Nat) : Bool :=
  (find set).rec false fun target => lowers i j entry.levels target.levels

/-- Each step leads to a listed state and lowers the measure, whether or not the robot leaves others behind. -/
def checkSteps (find : Nat → Option Entry) (look : Nat → Option Nat) (set : Nat) (entry : Entry) : Bool :=
  every entry.members fun i => (successor look i).rec false fun j =>
    Nat.beq j i ||! checkTarget find entry i j (Nat.lor set (single j)) &&!
      checkTarget find entry i j (Nat.lor (Nat.xor set (single i)) (single j))

def allDisabled (look : Nat → Option Nat) (members : List Nat) : Bool :=
  every members fun i => successor look i == some i

/-- A state of the last three nodes may be the end of a run only if all robots are on one node. -/
def checkSpan (far : Bool) (certificate : Certificate) (set : Nat) (entry : Entry) : Bool :=
  strict (picture entry.members) fun picture =>
    let look := lookInSpan certificate.views far picture
    Nat.beq (unionOf entry.members single) set &&! checkSteps certificate.spans.find look set entry &&!
    (!allDisabled look entry.members ||! every entry.members fun i => placeOf i == placeOf (entry.members.headD 0))

/-- The set that has only the idle robots of the initial color on place 1. -/
def untouched : Nat := single 4

/-- The border's node is empty. The end goes on to an untouched node or an empty one, or meets the other end. -/
def checkShift (inClass : Nat → Nat → Bool) (far : Bool) (certificate : Certificate) (parity : Nat) (entry : Entry) :=
  strict (shifted entry.members) fun border =>
    let left := (parity + 1) % 2
    certificate.ends.has (endKey (border ||| untouched) false (left + 2 * ((parity / 2 + 1) % 2))) &&
    (!far || certificate.ends.has (endKey border true (left + 2 * (parity / 2)))) &&
    certificate.ends.all fun key other =>
      (strict (Nat.mod key 4) fun right => !inClass ((parity + right) % 2) ((parity / 2 + right / 2) % 2)) ||!
      certificate.spans.has (Nat.lor border (reflected other.members))

/-- Somebody may come into sight at any time, and a border is never disabled for good. -/
def checkEnd (inClass : Nat → Nat → Bool) (far : Bool) (certificate : Certificate) (key : Nat) (entry : Entry) :=
  let (set, beyond, parity) := (key / 8, key / 4 % 2 == 1, key % 4)
  let look := lookInEnd certificate.views beyond entry.members
  Nat.beq (unionOf entry.members single) set && (!far || certificate.ends.has (endKey set true parity)) &&
  bif shown (picture entry.members) 0 == 0 then checkShift inClass far certificate parity entry
  else checkSteps (fun set => certificate.ends.find (endKey set beyond parity)) look set entry &&
    !allDisabled look entry.members

/-- All that the kernel evaluates. At the start each end is taken to have just left the node outside the span. -/
structure Passes (rules : List Rule) (inClass : Nat → Nat → Bool) (far : Bool) (certificate : Certificate) : Prop where
  borders : checkOnlyBorders far rules
  start : certificate.ends.has (endKey untouched false 2)
  views : certificate.views.all (checkView rules far)
  ends : certificate.ends.all (checkEnd inClass far certificate)
  spans : certificate.spans.all (checkSpan far certificate)

end Checker
end
