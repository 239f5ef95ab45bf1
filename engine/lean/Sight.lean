/-! ## What the guards say for every φ
A guard is evaluated on what is known of a view, with φ as a symbol. The answer `none` means "it depends".
The flag `far` says that φ ≥ 2, so that there are nodes in sight beyond the next one. -/
namespace Sight

/-- An answer is right about `p`. -/
def Answers (answer : Option Bool) (p : Prop) : Prop := (answer = some true → p) ∧ (answer = some false → ¬ p)

def both : Option Bool → Option Bool → Option Bool
  | some false, _ | _, some false => some false
  | some true, some true => some true
  | _, _ => none

def negate : Option Bool → Option Bool
  | some b => some !b
  | none => none

theorem Answers.both {a b p q} (ha : Answers a p) (hb : Answers b q) : Answers (both a b) (p ∧ q) := by
  rcases a with _ | _ | _ <;> rcases b with _ | _ | _ <;> simp_all [Answers, Sight.both]

theorem Answers.negate {a p} (ha : Answers a p) : Answers (negate a) (¬ p) := by
  rcases a with _ | _ | _ <;> simp_all [Answers, Sight.negate]

theorem Answers.of_iff {a p q} (ha : Answers a p) (same : p ↔ q) : Answers a q := propext same ▸ ha

theorem Answers.unknown {p} : Answers none p := by simp [Answers]

/-- Evaluates `¬`, `&` and `,`, and leaves the rest to `atom`. -/
def logic (atom : Pattern → Option Bool) : Pattern → Option Bool
  | .not p => negate (logic atom p)
  | .and p q => both (logic atom p) (logic atom q)
  | .or p q => negate (both (negate (logic atom p)) (negate (logic atom q)))
  | p => atom p

variable {φ : Nat} {far : Bool} {own : Color} {view : View Color}

theorem logic_sound {atom d} (sound : ∀ p, Answers (atom p) (p.Fits φ own view d)) (p) :
    Answers (logic atom p) (p.Fits φ own view d) := by
  induction p with
  | not p ih => exact ih.negate
  | and p q ihp ihq => exact ihp.both ihq
  | or p q ihp ihq => exact (ihp.negate.both ihq.negate).negate.of_iff (by simp only [Pattern.Fits]; grind)
  | _ => exact sound _

/-- What is known of a node: its colors as bits, or else only that it is occupied. -/
def Knows : Option Nat → (Color → Prop) → Prop
  | some bits, node => ∀ color, node color ↔ bits.testBit color
  | none, node => ∃ color, node color

def nodeAtom (own : Color) : Option Nat → Pattern → Option Bool
  | _, .any => some true
  | _, .self color => some (own = color)
  | some bits, .occupied => some (∃ color : Color, bits.testBit color)
  | some bits, .has color => some (bits.testBit color)
  | some bits, .only colors => some (∀ color : Color, bits.testBit color ↔ color ∈ colors)
  | none, .occupied => some true
  | none, .only [] => some false
  | _, _ => none

theorem nodeAtom_sound {known d} (knows : Knows known (view d)) (p) :
    Answers (nodeAtom own known p) (p.Fits φ own view d) := by
  unfold nodeAtom
  split <;> simp_all [Answers, Pattern.Fits, Knows]

def onNode (own : Color) (known : Option Nat) : Pattern → Option Bool := logic (nodeAtom own known)

theorem onNode_sound {known d} (knows : Knows known (view d)) (p) :
    Answers (onNode own known p) (p.Fits φ own view d) := logic_sound (nodeAtom_sound knows) p

/-- Whether `p` fits each of the φ - 1 nodes beyond the next, given whether `somebody` is there. -/
def eachBeyond (far : Bool) (own : Color) (somebody : Bool) (p : Pattern) : Option Bool :=
  if !far then some true
  else if !somebody then onNode own (some 0) p
  else if onNode own none p = some false then some false
  else if onNode own none p = some true ∧ onNode own (some 0) p = some true then some true
  else none

theorem eachBeyond_sound {somebody : Bool} {d : Int} (range : far ↔ 2 ≤ φ)
    (beyond : somebody ↔ ∃ i < φ - 1, ∃ color, view (d + i) color) (p) :
    Answers (eachBeyond far own somebody p) (∀ i < φ - 1, p.Fits φ own view (d + i)) := by
  have ifEmpty (i : Nat) (h : ¬ ∃ color, view (d + i) color) :=
    onNode_sound (φ := φ) (own := own) (view := view) (known := some 0) (d := d + i) (by simpa [Knows] using h) p
  have ifOccupied (i : Nat) (h : ∃ color, view (d + i) color) :=
    onNode_sound (φ := φ) (own := own) (view := view) (known := none) h p
  unfold eachBeyond
  split
  · exact ⟨fun _ i _ => by grind, by simp⟩
  split
  · have empty i (h : i < φ - 1) := ifEmpty i fun occupied => by have := beyond.2 ⟨i, h, occupied⟩; grind
    exact ⟨fun yes i h => (empty i h).1 yes, fun no all => (empty 0 (by grind)).2 no (all 0 (by grind))⟩
  split
  next no =>
    have ⟨i, h, occupied⟩ := beyond.1 (by grind)
    exact ⟨by simp, fun _ all => (ifOccupied i occupied).2 no (all i h)⟩
  split
  next yes =>
    refine ⟨fun _ i _ => ?_, by simp⟩
    by_cases h : ∃ color, view (d + i) color
    · exact (ifOccupied i h).1 yes.1
    · exact (ifEmpty i h).1 yes.2
  exact .unknown

def onBeyond (far : Bool) (own : Color) (somebody : Bool) : Pattern → Option Bool := logic fun
  | .phiMinusOne p => eachBeyond far own somebody p
  | _ => none

theorem onBeyond_sound {somebody : Bool} {d : Int} (range : far ↔ 2 ≤ φ)
    (beyond : somebody ↔ ∃ i < φ - 1, ∃ color, view (d + i) color) (p) :
    Answers (onBeyond far own somebody p) (p.Fits φ own view d) := by
  refine logic_sound (fun p => ?_) p
  split
  · exact eachBeyond_sound range beyond _
  · exact .unknown

inductive Width | one | phiMinusOne | other deriving DecidableEq

def widthOf : Pattern → Width
  | .not p | .and p _ | .or p _ => widthOf p
  | .phiMinusOne _ => .phiMinusOne
  | .seq _ _ | .phi _ => .other
  | _ => .one

theorem widthOf_sound (φ : Nat) (p : Pattern) :
    (widthOf p = .one → p.width φ = 1) ∧ (widthOf p = .phiMinusOne → p.width φ = φ - 1) := by
  induction p <;> simp_all [widthOf, Pattern.width]

/-- What is known of one side of a view: the next node, and whether somebody is in sight beyond it. -/
structure Side where (next : Option Nat) (beyond : Bool)

def SeesBeyond (φ : Nat) (view : View Color) : Prop := ∃ d : Int, ∃ color, 1 < d ∧ d ≤ φ ∧ view d color

/-- It speaks of the right side. The left side is the right side of the mirrored view. -/
def Side.Describes (side : Side) (φ : Nat) (view : View Color) : Prop :=
  Knows side.next (view 1) ∧ (side.beyond ↔ SeesBeyond φ view)

def onRight (far : Bool) (own : Color) (side : Side) : Pattern → Option Bool := logic fun
  | .phi p => both (onNode own side.next p) (eachBeyond far own side.beyond p)
  | .seq p q => if widthOf p = .one then both (onNode own side.next p) (onBeyond far own side.beyond q) else none
  | p => nodeAtom own side.next p

def onLeft (far : Bool) (own : Color) (side : Side) : Pattern → Option Bool := logic fun
  | .phi p => both (onNode own side.next p) (eachBeyond far own side.beyond p)
  | .seq p q =>
    if widthOf p = .phiMinusOne then both (onBeyond far own side.beyond p) (onNode own side.next q) else none
  | p => if far then none else nodeAtom own side.next p

theorem onRight_sound {side : Side} (positive : 1 ≤ φ) (range : far ↔ 2 ≤ φ) (known : side.Describes φ view)
    (p) : Answers (onRight far own side p) (p.Fits φ own view 1) := by
  have beyond : side.beyond ↔ ∃ i < φ - 1, ∃ color, view (2 + (i : Nat)) color := known.2.trans
    ⟨fun ⟨d, color, _, _, h⟩ => ⟨(d - 2).toNat, by omega, color, by rwa [show 2 + ((d - 2).toNat : Int) = d by omega]⟩,
     fun ⟨i, _, color, h⟩ => ⟨2 + i, color, by omega, by omega, h⟩⟩
  refine logic_sound (fun p => ?_) p
  split
  · refine ((onNode_sound (φ := φ) known.1 _).both (eachBeyond_sound range beyond _)).of_iff ?_
    obtain ⟨n, rfl⟩ : ∃ n, φ = n + 1 := ⟨φ - 1, by omega⟩
    simp [Pattern.Fits, Nat.forall_lt_succ_left, show ∀ i : Int, 1 + (i + 1) = 2 + i by omega]
  · split
    next one =>
      simp only [Pattern.Fits, (widthOf_sound φ _).1 one]
      exact (onNode_sound known.1 _).both (onBeyond_sound range beyond _)
    exact .unknown
  · exact nodeAtom_sound known.1 _

theorem onLeft_sound {side : Side} (positive : 1 ≤ φ) (range : far ↔ 2 ≤ φ)
    (known : side.Describes φ view.mirror) (p) : Answers (onLeft far own side p) (p.Fits φ own view (-φ)) := by
  have next : Knows side.next (view (-1)) := known.1
  have beyond : side.beyond ↔ ∃ i < φ - 1, ∃ color, view (-φ + (i : Nat)) color := known.2.trans
    ⟨fun ⟨d, color, _, _, h⟩ =>
      ⟨(φ - d).toNat, by omega, color, by rwa [show -φ + ((φ - d).toNat : Int) = -d by omega]⟩,
     fun ⟨i, _, color, h⟩ => ⟨-(-φ + i), color, by omega, by omega, by simpa only [View.mirror, Int.neg_neg]⟩⟩
  refine logic_sound (fun p => ?_) p
  split
  · refine ((onNode_sound (φ := φ) next _).both (eachBeyond_sound range beyond _)).of_iff ?_
    obtain ⟨n, rfl⟩ : ∃ n, φ = n + 1 := ⟨φ - 1, by omega⟩
    simp [Pattern.Fits, Nat.forall_lt_succ_right, show -((n : Int) + 1) + n = -1 by omega, and_comm]
  · split
    next wide =>
      simp only [Pattern.Fits, (widthOf_sound φ _).2 wide, show -(φ : Int) + (φ - 1) = -1 by omega]
      exact (onBeyond_sound range beyond _).both (onNode_sound next _)
    exact .unknown
  · split
    · exact .unknown
    · rw [show -(φ : Int) = -1 by grind]
      exact nodeAtom_sound next _

def inForce (far : Bool) : Option Nat → Option Bool
  | none => some true
  | some range => if !far then some (range = 1) else if range = 1 then some false else none

def onView (far : Bool) (own : Color) (left : Side) (here : Option Nat) (right : Side) (rule : Rule) :=
  both (inForce far rule.range)
    (both (onLeft far own left rule.left) (both (onNode own here rule.here) (onRight far own right rule.right)))

/-- What is known of a whole view. -/
structure Describes (φ : Nat) (left : Side) (here : Option Nat) (right : Side) (view : View Color) : Prop where
  left : left.Describes φ view.mirror
  here : Knows here (view 0)
  right : right.Describes φ view

theorem Describes.mirror {left here right} (known : Describes φ left here right view) :
    Describes φ right here left view.mirror := ⟨by simpa using known.right, known.here, known.left⟩

theorem onView_sound {left here right} (positive : 1 ≤ φ) (range : far ↔ 2 ≤ φ)
    (known : Describes φ left here right view) (rule) :
    Answers (onView far own left here right rule) (rule.Matches φ own view) := by
  refine .both ?_ ((onLeft_sound positive range known.left _).both
    ((onNode_sound known.here _).both (onRight_sound positive range known.right _)))
  cases rule.range <;> simp only [inForce, Answers, Option.getD] <;> grind

/-- Whether each decision that the rules may make on such a view is `allowed`. -/
def allDecisions (far : Bool) (own : Color) (left : Side) (here : Option Nat) (right : Side)
    (allowed : Color → Int → Bool) : List Rule → Bool
  | [] => allowed own 0
  | rule :: later =>
    let asWritten := onView far own left here right rule
    let mirrored := onView far own right here left rule
    (asWritten == some false || rule.move.hops.all fun hop => allowed (rule.color.getD own) hop) &&
    (mirrored == some false || rule.move.hops.all fun hop => allowed (rule.color.getD own) (-hop)) &&
    (asWritten == some true || mirrored == some true || allDecisions far own left here right allowed later)

theorem allDecisions_sound {left here right allowed rules color hop} (positive : 1 ≤ φ) (range : far ↔ 2 ≤ φ)
    (known : Describes φ left here right view) (checked : allDecisions far own left here right allowed rules)
    (decides : Decides φ own view color hop rules) : allowed color hop := by
  induction rules with
  | nil => simp_all [allDecisions, Decides]
  | cons rule later ih =>
    have asWritten := onView_sound (own := own) positive range known rule
    have mirrored := onView_sound (own := own) positive range known.mirror rule
    simp only [allDecisions, Bool.and_eq_true, Bool.or_eq_true, beq_iff_eq, List.all_eq_true] at checked
    rcases decides with ⟨fits, rfl, move⟩ | ⟨fits, rfl, move⟩ | ⟨_, _, decides⟩
    · exact checked.1.1.resolve_left (asWritten.2 · fits) _ move
    · simpa using checked.1.2.resolve_left (mirrored.2 · fits) _ move
    · exact ih (by grind [Answers]) decides

end Sight
