/-! ## One end of an endless span -/
noncomputable section
open Classical

/-- An endless span from node 0 on. Every second node is occupied, and the bits of `holes` empty the others. -/
abbrev Occupies (holes : Nat) (x : Int) : Prop := 0 ≤ x ∧ (x % 2 = 0 ∨ holes.testBit (x / 2).toNat = false)

theorem occupies_beyond {holes n : Nat} {x : Int} (few : holes < 2 ^ n) (far : 2 * n ≤ x) : Occupies holes x :=
  ⟨by omega, .inr (Nat.testBit_lt_two_pow (Nat.lt_of_lt_of_le few (Nat.pow_le_pow_right (by omega) (by omega))))⟩

/-- What the theorem assumes. -/
structure BorderAlgorithm (C : Type) where
  (algorithm : Algorithm C) (φ : Nat) (initial : C)
  (seesFar : 2 ≤ φ) (cautious : algorithm.Cautious φ) (onlyBorders : algorithm.OnlyBordersAct φ)

namespace BorderAlgorithm
variable {C : Type} (A : BorderAlgorithm C) (holes : Nat)

def choices (picture : Picture C) : Choices C := A.algorithm.byView A.φ picture

/-- The span after some rounds. -/
def picture : Nat → Picture C
  | 0 => fun x color => Occupies holes x ∧ color = A.initial
  | t + 1 => (picture t).after (A.choices (picture t))

/-- The first occupied node after some rounds. -/
def border : Nat → Nat
  | 0 => 0
  | t + 1 => if ∃ color, A.picture holes (t + 1) (border t) color then border t else border t + 1

/-- Nobody is before the node `b`, and all is as it was beyond the next node. -/
structure HasBorder (picture : Picture C) (b : Nat) : Prop where
  behind : ∀ x color, picture x color → b ≤ x
  occupied : ∃ color, picture b color
  next : Occupies holes (b + 1) → picture (b + 1) A.initial
  ahead : ∀ (x : Int) color, b + 2 ≤ x → (picture x color ↔ Occupies holes x ∧ color = A.initial)

variable {A holes}

theorem HasBorder.inner_waits {P b x own} (has : A.HasBorder holes P b) (shown : P x own) (inner : x ≠ b) :
    A.choices P x own = (own, 0) := by
  have := A.seesFar
  have := has.behind x own shown
  have even (y : Int) (beyond : b < y) (even : y % 2 = 0) : P y A.initial := by
    by_cases isNext : y = b + 1
    · exact isNext ▸ has.next ⟨by omega, by omega⟩
    · exact (has.ahead y _ (by omega)).2 ⟨⟨by omega, .inl even⟩, rfl⟩
  have right : (P.view A.φ x).Sees A.φ :=
    Picture.sees_right.2 ⟨x + 2 - x % 2, _, even _ (by omega) (by omega), by omega⟩
  have left : (P.view A.φ x).mirror.Sees A.φ := by
    have ⟨color, onBorder⟩ := has.occupied
    by_cases near : x ≤ b + 2
    · exact Picture.sees_left.2 ⟨b, color, onBorder, by omega⟩
    · exact Picture.sees_left.2 ⟨x - 2 + x % 2, _, even _ (by omega) (by omega), by omega⟩
  have waits := A.onlyBorders (Picture.sees_own shown) (A.algorithm.pick_allowed _ _) right left
  exact Prod.ext waits.1 waits.2

theorem HasBorder.border_advances {P b own} (has : A.HasBorder holes P b) (shown : P b own) :
    (A.choices P b own).2 = 0 ∨ (A.choices P b own).2 = 1 := by
  rcases A.cautious (Picture.sees_own shown) (A.algorithm.pick_allowed own _) with stays | ⟨moves, _⟩ | ⟨_, sees⟩
  · exact .inl stays
  · exact .inr moves
  · have ⟨y, color, other, _⟩ := Picture.sees_left.1 sees
    have := has.behind y color other
    omega

theorem HasBorder.after_iff {P b} (has : A.HasBorder holes P b) (y color) : P.after (A.choices P) y color ↔
    (y ≠ b ∧ P y color) ∨ ∃ own, P b own ∧ (A.choices P b own).1 = color ∧ b + (A.choices P b own).2 = y := by
  constructor
  · rintro ⟨x, own, shown, turns, lands⟩
    by_cases isBorder : x = b
    · exact .inr ⟨own, isBorder ▸ ⟨shown, turns, lands⟩⟩
    · have := has.inner_waits shown isBorder
      exact .inl (by grind)
  · rintro (⟨inner, shown⟩ | ⟨own, moves⟩)
    · exact ⟨y, color, shown, by simp [has.inner_waits shown inner]⟩
    · exact ⟨b, own, moves⟩

variable (A holes) in
theorem hasBorder (t) : A.HasBorder holes (A.picture holes t) (A.border holes t) := by
  induction t with
  | zero => constructor <;> simp +contextual [picture, border, Occupies]
  | succ t has =>
    have after : ∀ y color, A.picture holes (t + 1) y color ↔ _ := has.after_iff
    rw [border]
    generalize A.picture holes (t + 1) = P', A.picture holes t = P, A.border holes t = b at *
    have source {y color} (shown : P' y color) : P y color ∨ y = b ∨ y = b + 1 := by
      rcases (after _ _).1 shown with ⟨_, old⟩ | ⟨own, onBorder, _, _⟩
      · exact .inl old
      · have := has.border_advances onBorder; exact .inr (by omega)
    have behind x color (shown : P' x color) : b ≤ x := (source shown).elim (has.behind x color) (by omega)
    have ahead (x : Int) color (far : b + 2 ≤ x) : P' x color ↔ Occupies holes x ∧ color = A.initial :=
      .trans ⟨fun shown => (source shown).resolve_right (by omega), fun old => (after _ _).2 (.inl ⟨by omega, old⟩)⟩
        (has.ahead x color far)
    split
    next stays => exact ⟨behind, stays, fun h => (after _ _).2 (.inl ⟨by omega, has.next h⟩), ahead⟩
    next leaves =>
      have gone {x color} (shown : P' x color) : x ≠ b := fun h => leaves ⟨color, h ▸ shown⟩
      have ⟨own, occupied⟩ := has.occupied
      have lands := (after _ _).2 (.inr ⟨own, occupied, rfl, rfl⟩)
      have hops := (has.border_advances occupied).resolve_left (by have := gone lands; omega)
      refine ⟨fun x color shown => ?_, ⟨_, by rwa [hops] at lands⟩, fun h => (ahead _ _ (by omega)).2 ⟨h, rfl⟩,
        fun x color _ => ahead x color (by omega)⟩
      have := behind x color shown
      have := gone shown
      omega

variable (A holes) in
theorem border_bounds (t s) : A.border holes t ≤ A.border holes (t + s) ∧ A.border holes (t + s) ≤ A.border holes t + s := by
  induction s with
  | zero => simp
  | succ s ih => rw [← Nat.add_assoc, border]; split <;> omega

variable (A holes) in
/-- The colors on the border's node and on the next. -/
def front (t : Nat) : (C → Prop) × (C → Prop) :=
  (A.picture holes t (A.border holes t), A.picture holes t (A.border holes t + 1))

theorem picture_eq {other t s} (border : A.border holes t = A.border other s) (front : A.front holes t = A.front other s)
    (ahead : ∀ x : Int, A.border holes t ≤ x → (Occupies holes x ↔ Occupies other x)) :
    A.picture holes t = A.picture other s := by
  have one := A.hasBorder holes t
  have two := A.hasBorder other s
  simp only [BorderAlgorithm.front, ← border, Prod.mk.injEq] at front two
  generalize A.border holes t = b at *
  funext x color
  rcases (by omega : x < b ∨ x = b ∨ x = b + 1 ∨ b + 2 ≤ x) with before | rfl | rfl | far
  · have := one.behind x color; have := two.behind x color; grind
  · rw [front.1]
  · rw [front.2]
  · rw [one.ahead x color far, two.ahead x color far, ahead x (by omega)]

variable {fronts : List ((C → Prop) × (C → Prop))}

/-- A border that stays for as many rounds as there are fronts has come back to one, and so stays for ever. -/
theorem halts (all : ∀ front, front ∈ fronts) {t} (stays : A.border holes (t + fronts.length) = A.border holes t) (s) :
    A.border holes s ≤ A.border holes t := by
  have still i (early : i ≤ fronts.length) : A.border holes (t + i) = A.border holes t := by
    have := A.border_bounds holes t i
    have late := A.border_bounds holes (t + i) (fronts.length - i)
    rw [show t + i + (fronts.length - i) = t + fronts.length by omega] at late
    omega
  have ⟨i, j, _, _, same⟩ := pigeonhole fronts (fun i => A.front holes (t + i)) (fun _ _ => all _) (Nat.lt_succ_self _)
  have loops := picture_eq ((still i (by omega)).trans (still j (by omega)).symm) same fun _ _ => .rfl
  have repeats s : ∃ k < j, A.picture holes (t + s) = A.picture holes (t + k) := by
    induction s with
    | zero => exact ⟨0, by omega, rfl⟩
    | succ s ih =>
      have ⟨k, _, same⟩ := ih
      have next : A.picture holes (t + (s + 1)) = A.picture holes (t + (k + 1)) :=
        congrArg (fun P : Picture C => P.after (A.choices P)) same
      by_cases last : k + 1 = j
      · exact ⟨i, by omega, by rw [next, last, loops]⟩
      · exact ⟨k + 1, by omega, next⟩
  have ⟨k, _, same⟩ := repeats s
  have ⟨color, occupied⟩ := (A.hasBorder holes (t + k)).occupied
  have behind := (A.hasBorder holes (t + s)).behind _ color (same ▸ occupied)
  have := still k (by omega)
  have := A.border_bounds holes s t
  rw [Nat.add_comm] at behind
  omega

variable (A holes) in
/-- An end crosses `n` nodes in a number of rounds that is linear in `n`, or it never gets further. -/
theorem crosses_or_halts (all : ∀ front, front ∈ fronts) (n) :
    n ≤ A.border holes (fronts.length * n) ∨ ∀ s, A.border holes s ≤ n := by
  induction n with
  | zero => exact .inl (Nat.zero_le _)
  | succ n ih =>
    have := A.border_bounds holes (fronts.length * n) fronts.length
    have := halts (A := A) (holes := holes) (t := fronts.length * n) all
    rw [Nat.mul_succ]
    grind

end BorderAlgorithm
end
