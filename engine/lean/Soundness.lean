/-! ## Soundness: if both certificates pass, the statement holds -/
namespace Checker
open Line Sight Table Cells

variable {R N φ M O left right : Nat} {rules : List Rule} {inClass : Nat → Nat → Bool} {far : Bool}
  {certificate : Certificate} {lo hi : Int}

/-- The span shrinks to three nodes, and there the robots gather. -/
theorem Wide.gathers (valid : Valid rules inClass φ far certificate) (admitted : inClass (M % 2) (O % 2))
    {run : Nat → Line.Configuration R} (fair : Line.FairRun rules φ run) {time}
    (wide : Wide certificate φ M O (run time) lo hi left right) : Line.Gathers run := by
  induction length : (hi - lo).toNat using Nat.strongRecOn generalizing run time lo hi left right with
  | _ n ih =>
    have ofEmpty {run : Nat → Line.Configuration R} {t lo hi left right} (fair : Line.FairRun rules φ run)
        (wide : Wide certificate φ M O (run t) lo hi left right) (empty : ¬ Occupied (run t) lo)
        (length : (hi - lo).toNat = n) : Line.Gathers run := by
      have := wide.long
      by_cases last : hi = lo + 3
      · exact valid.span_gathers fair (show hi = lo + 1 + 2 by omega ▸ wide.within_shifted empty)
          (wide.meet valid empty admitted last)
      · have ⟨_, shifted⟩ := wide.shift valid empty (by omega)
        exact ih _ (by omega) fair shifted rfl
    have ⟨t, wide, empty⟩ := wide.shrinks valid fair
    by_cases low : Occupied (run t) lo
    · exact .of_mirror (ofEmpty fair.mirror wide.mirror (by simpa [occupied_mirror, low] using empty) (by omega))
    · exact ofEmpty fair wide low length

/-- A start on the line: idle robots in the initial color, with borders on 0 and M - 1, and no hole of φ between. -/
structure Fresh (φ M : Nat) (c : Line.Configuration R) (lo : Int) : Prop where
  robots : ∀ r, (c r).color = 0 ∧ (c r).target = 0 ∧ (c r).hop = 0 ∧ lo ≤ (c r).node ∧ (c r).node < lo + M
  first : Occupied c lo
  last : Occupied c (lo + M - 1)
  connected : ∀ node, lo ≤ node → node < lo + M - 1 →
    ∃ a b, (c a).node ≤ node ∧ node < (c b).node ∧ (c b).node ≤ (c a).node + φ

theorem Fresh.mirror {c : Line.Configuration R} (fresh : Fresh φ M c lo) : Fresh φ M (mirror c) (-(lo + M - 1)) where
  robots r := by have := fresh.robots r; grind
  first := fresh.last.imp fun _ _ => by grind
  last := fresh.first.imp fun _ _ => by grind
  connected node _ _ :=
    have ⟨a, b, _⟩ := fresh.connected (-node - 1) (by omega) (by omega)
    ⟨b, a, by grind⟩

theorem Fresh.end {c : Line.Configuration R} (valid : Valid rules inClass φ far certificate) (fresh : Fresh φ M c lo) :
    End certificate φ c (lo - 1) (lo + M) 2 := by
  have := valid.positive
  refine ⟨by omega, fun node _ _ => ?_, ?_⟩
  · by_cases outside : node < lo
    · exact fresh.first.imp fun _ _ => by omega
    · have ⟨_, b, _⟩ := fresh.connected node (by omega) (by omega)
      exact ⟨b, by omega⟩
  · suffices cells c (lo - 1) 2 = untouched from this ▸ valid.listed_beyond (by omega) valid.passes.start (by simp)
    refine set_ext fun i => ?_
    simp only [testBit_cells, untouched, testBit_single, decide_eq_true_eq, code]
    exact ⟨fun ⟨r, _⟩ => by have := fresh.robots r; grind,
      fun _ => fresh.first.imp fun r _ => by have := fresh.robots r; grind⟩

theorem Fresh.wide {c : Line.Configuration R} (valid : Valid rules inClass φ far certificate) (fresh : Fresh φ M c 0)
    (long : 2 ≤ M) {occupied : Nat → Bool} (counted : ∀ i < M, occupied i ↔ Occupied c i) :
    Wide certificate φ M ((List.range M).countP occupied) c (-1) M 2 2 where
  long := by omega
  within r := by have := fresh.robots r; omega
  idle r := by have := fresh.robots r; grind
  untouched r _ _ := (fresh.robots r).1
  leftEnd := by simpa using fresh.end valid
  rightEnd := by have := fresh.mirror.end valid; grind
  nodes := by omega
  occupied := by
    let count n := (List.range n).countP occupied
    have succ n : count (n + 1) = count n + if occupied n then 1 else 0 := by
      simp [count, List.range_succ, List.countP_cons]
    refine ⟨fun node => count node.toNat, fun node _ _ => ?_, ?_⟩
    · obtain ⟨i, rfl⟩ := Int.eq_ofNat_of_zero_le (a := node) (by omega)
      simp only [← counted i (by omega), Int.toNat_natCast_add_one, Int.toNat_natCast, succ]
      split <;> simp [*] <;> omega
    · obtain ⟨m, rfl⟩ : ∃ m, M = m + 1 := ⟨M - 1, by omega⟩
      have first := succ 0
      have last := succ m
      rw [if_yes ((counted 0 (by omega)).2 fresh.first)] at first
      rw [if_yes ((counted m (by omega)).2 (by simpa using fresh.last))] at last
      have : count 0 = 0 := rfl
      show (2 + ((count ((m + 1 : Nat) - 1 : Int).toNat : Int) - count (0 + 1)) - count (m + 1)) % 2 = 0
      rw [show ((m + 1 : Nat) - 1 : Int).toNat = m by omega]
      omega

/-- A start on the ring is one on the line. -/
theorem cut_start {c : _root_.Configuration Color R} (positive : 1 ≤ φ) (start : Start 0 N φ M O c) : ∃ first,
    M + φ ≤ N ∧ OnSpan N M first c ∧ Fresh φ M (cut N first c) 0 ∧ ∃ occupied : Nat → Bool,
      O = (List.range M).countP occupied ∧ ∀ i < M, occupied i ↔ Occupied (cut N first c) i := by
  have ⟨first, robots, low, high, hole, counted, connected⟩ := start
  have nodeOf {r} {i : Nat} (_ : i < M) (h : (c r).node = (first + i) % N) : (cut N first c r).node = i :=
    (congrArg (fun node => (node - first) % (N : Int)) h).trans (cut_node (by omega) (by omega))
  have node r : (c r).node = (first + (cut N first c r).node) % N :=
    have ⟨_, _, _, inside, h⟩ := robots r; nodeOf inside h ▸ h
  have same i (inside : i < M) : (∃ r, (c r).node = (first + (i : Nat)) % N) ↔ Occupied (cut N first c) i :=
    exists_congr fun r => ⟨nodeOf inside, fun h => h ▸ node r⟩
  have fresh r : (cut N first c r).color = 0 ∧ (cut N first c r).target = 0 ∧ (cut N first c r).hop = 0 ∧
      0 ≤ (cut N first c r).node ∧ (cut N first c r).node < 0 + (M : Int) := by
    have ⟨phase, color, i, inside, h⟩ := robots r
    rw [nodeOf inside h]; simp [cut, phase, color, inside]
  have : 0 < M := low.elim fun r _ => by have := fresh r; omega
  have low := (same 0 this).1 low
  refine ⟨first, hole, ⟨fun r => by have := fresh r; omega, node⟩,
    ⟨fresh, low, ((same _ (by omega)).1 high).imp fun _ _ => by omega, fun x nonnegative => ?_⟩,
    _, counted, fun i inside => by simpa using same i inside⟩
  have successor a (_ : (cut N first c a).node < M - 1) : ∃ b,
      (cut N first c a).node < (cut N first c b).node ∧ (cut N first c b).node ≤ (cut N first c a).node + φ := by
    have ⟨_, _, i, inside, h⟩ := robots a
    have := nodeOf inside h
    have ⟨j, inside, ⟨b, h⟩, _⟩ := connected i (by omega) ⟨a, h⟩
    exact ⟨b, by have := nodeOf inside h; omega⟩
  obtain ⟨x, rfl⟩ := Int.eq_ofNat_of_zero_le nonnegative
  induction x with
  | zero => exact fun _ => have ⟨a, _⟩ := low; have ⟨b, _⟩ := successor a (by omega); ⟨a, b, by omega⟩
  | succ x ih =>
    intro _
    have ⟨a, b, _⟩ := ih (by omega) (by omega)
    by_cases reached : (cut N first c b).node = x + 1
    · have ⟨next, _⟩ := successor b (by omega); exact ⟨b, next, by omega⟩
    · exact ⟨a, b, by omega⟩

theorem sound {one more : Certificate} (byParity : ∀ M O, inClass (M % 2) (O % 2) = inClass M O)
    (atOne : Passes rules inClass false one) (fromTwo : Passes rules inClass true more) :
    _root_.Gathers rules inClass := by
  intro φ N R M O run positive _ start admitted fair
  have ⟨far, certificate, valid⟩ : ∃ far certificate, Valid rules inClass φ far certificate := by
    by_cases far : 2 ≤ φ
    · exact ⟨true, more, positive, by simpa, fromTwo⟩
    · exact ⟨false, one, positive, by simpa using far, atOne⟩
  obtain ⟨first, hole, span, fresh, occupied, rfl, counted⟩ := cut_start positive start
  refine ring_gathers valid.borders hole span fair fun fair => ?_
  by_cases long : 2 ≤ M
  · exact Wide.gathers (time := 0) valid ((byParity _ _).trans admitted) fair (fresh.wide valid long counted)
  · have within := fair.always (time := 0) (P := (Within · 0 (M - 1))) span.within
      fun _ _ _ within => within.step valid.borders
    exact ⟨0, 0, fun t later r => by have := within t later r; simp only at this ⊢; omega⟩

end Checker
