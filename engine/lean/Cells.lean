/-! ## Cells
Robots cannot count. So of two or three nodes in a row, it is enough to keep the set of local states on them.
A local state is the number `place + 3 * (hop + 1) + 9 * color + 72 * target`, where the first node has place 0. -/
noncomputable section
namespace Cells
open Line Sight Table

variable {R φ width : Nat} {c c' : Line.Configuration R} {r : Fin R} {lo hi : Int} {members : List Nat}

def placeOf (i : Nat) : Nat := Nat.mod i 3
def colorOf (i : Nat) : Nat := Nat.mod (Nat.div i 9) 8

@[simp] theorem placeOf_eq (i) : placeOf i = i % 3 := rfl
@[simp] theorem colorOf_eq (i) : colorOf i = i / 9 % 8 := rfl

def code (lo : Int) (robot : Line.Robot) : Nat :=
  (robot.node - lo).toNat + 3 * (robot.hop + 1).toNat + 9 * robot.color + 72 * robot.target

abbrev Inside (lo : Int) (width : Nat) (robot : Line.Robot) : Prop := lo ≤ robot.node ∧ robot.node < lo + width

theorem code_digits (within : Within c lo hi) (inside : Inside lo 3 (c r)) :
    code lo (c r) % 3 = ((c r).node - lo).toNat ∧ code lo (c r) / 3 % 3 = ((c r).hop + 1).toNat ∧
    code lo (c r) / 9 % 8 = (c r).color ∧ code lo (c r) / 72 = (c r).target := by
  have : ((c r).node - lo).toNat < 3 ∧ ((c r).hop + 1).toNat < 3 := by have := within r; omega
  unfold code
  clear inside
  generalize ((c r).node - lo).toNat = place, ((c r).hop + 1).toNat = heading at this
  refine ⟨?_, ?_, ?_, ?_⟩ <;> omega

theorem high_digits {i color target : Nat} (_ : i / 9 % 8 = color) (_ : i / 72 = target) :
    i / 9 = color + 8 * target := by omega

theorem low_digits {i place hop : Nat} (_ : i % 3 = place) (_ : i / 3 % 3 = hop) : i % 9 = place + 3 * hop := by omega

theorem code_injective (within : Within c lo hi) (within' : Within c' lo hi) (inside : Inside lo 3 (c r))
    (inside' : Inside lo 3 (c' r)) (same : code lo (c' r) = code lo (c r)) : c' r = c r := by
  have ⟨place, hop, color, target⟩ := code_digits within inside
  have digits := code_digits within' inside'
  rw [same, place, hop, color, target] at digits
  clear place hop color target same
  have := (within r).2.2.1
  have := (within' r).2.2.1
  exact Line.Robot.ext (by omega) (Fin.ext digits.2.2.1.symm) (Fin.ext digits.2.2.2.symm) (by omega)

/-- The set of the local states on `width` nodes from `lo` on. -/
def cells (c : Line.Configuration R) (lo : Int) (width : Nat) : Nat :=
  unionOf (((List.finRange R).filter (Inside lo width <| c ·)).map (code lo <| c ·)) single

theorem testBit_cells {i} : (cells c lo width).testBit i ↔ ∃ r, Inside lo width (c r) ∧ code lo (c r) = i := by
  simp [cells]

theorem mem_of_cells (listed : unionOf members single = cells c lo width) (i) :
    i ∈ members ↔ ∃ r, Inside lo width (c r) ∧ code lo (c r) = i := by
  simp [← testBit_cells, ← listed]

/-- What happens on other nodes does not show. -/
theorem cells_congr (same : ∀ r, Inside lo width (c r) ∨ Inside lo width (c' r) → c' r = c r) :
    cells c' lo width = cells c lo width :=
  set_ext fun i => by simp only [testBit_cells]; exact exists_congr fun r => by have := same r; grind

/-- A robot that changes its local state leaves others behind in it, or none. -/
theorem cells_step (others : ∀ other, other ≠ r → c' other = c other) (before : Inside lo width (c r))
    (after : Inside lo width (c' r)) :
    cells c' lo width = cells c lo width ||| single (code lo (c' r)) ∨
    cells c' lo width = (cells c lo width ^^^ single (code lo (c r))) ||| single (code lo (c' r)) := by
  have was : (cells c lo width).testBit (code lo (c r)) := testBit_cells.2 ⟨r, before, rfl⟩
  by_cases behind : ∃ other, other ≠ r ∧ Inside lo width (c other) ∧ code lo (c other) = code lo (c r)
  · refine .inl (set_ext fun i => ?_)
    simp only [Nat.testBit_or, Bool.or_eq_true, testBit_cells, testBit_single, decide_eq_true_eq]
    constructor
    · rintro ⟨other, h⟩; have := others other; grind
    · rintro (⟨other, h⟩ | h)
      · have ⟨twin, ne, _⟩ := behind
        by_cases same : other = r
        · exact ⟨twin, by have := others twin ne; grind⟩
        · exact ⟨other, by rwa [others other same]⟩
      · exact ⟨r, after, h⟩
  · refine .inr (set_ext fun i => ?_)
    have left : (cells c lo width ^^^ single (code lo (c r))).testBit i ↔
        (cells c lo width).testBit i ∧ code lo (c r) ≠ i := by
      simp only [Nat.testBit_xor, testBit_single]; grind
    simp only [Nat.testBit_or, Bool.or_eq_true, left, testBit_cells, testBit_single, decide_eq_true_eq]
    constructor
    · rintro ⟨other, h⟩; have := others other; grind
    · rintro (⟨⟨other, h⟩, _⟩ | h)
      · exact ⟨other, by have := others other; grind⟩
      · exact ⟨r, after, h⟩

/-- The colors that show, as one byte for each place. -/
def picture (members : List Nat) : Nat := unionOf members fun i => single (8 * placeOf i + colorOf i)

def shown (picture place : Nat) : Nat := picture >>> (8 * place) % 2 ^ 8

theorem testBit_shown {place color} :
    (shown (picture members) place).testBit color ↔ ∃ i ∈ members, i % 3 = place ∧ i / 9 % 8 = color := by
  simp only [shown, picture, Nat.testBit_mod_two_pow, Nat.testBit_shiftRight, Bool.and_eq_true, testBit_unionOf,
    testBit_single, decide_eq_true_eq, placeOf_eq, colorOf_eq]
  exact ⟨fun ⟨_, i, member, _⟩ => ⟨i, member, by omega⟩, fun ⟨i, member, _⟩ => ⟨by omega, i, member, by omega⟩⟩

theorem shown_lt (picture place) : shown picture place < 256 := Nat.mod_lt _ (by omega)

/-- `members` lists the local states on the first `width` nodes of the stretch that holds all robots. -/
structure Lists (members : List Nat) (c : Line.Configuration R) (lo hi : Int) (width : Nat) : Prop where
  within : Within c lo hi
  narrow : width ≤ 3
  same : unionOf members single = cells c lo width

theorem Lists.shown_iff (lists : Lists members c lo hi width) {place color : Nat} (inside : place < width) :
    (shown (picture members) place).testBit color ↔ ∃ r, (c r).node = lo + place ∧ (c r).color.val = color := by
  have := lists.narrow
  simp only [testBit_shown, mem_of_cells lists.same]
  constructor
  · rintro ⟨_, ⟨r, _, rfl⟩, onPlace, shows⟩
    have digits := code_digits (r := r) lists.within (by omega)
    exact ⟨r, by have := digits.1.symm.trans onPlace; clear digits onPlace shows; omega, digits.2.2.1 ▸ shows⟩
  · rintro ⟨r, _, shows⟩
    have digits := code_digits (r := r) lists.within (by omega)
    exact ⟨_, ⟨r, by clear digits; omega, rfl⟩, digits.1.trans (by clear digits; omega), digits.2.2.1.trans shows⟩

theorem Lists.knows (lists : Lists members c lo hi width) (place : Nat) {node d : Int}
    (h : place < width ∧ d.natAbs ≤ φ ∧ node + d = lo + place) :
    Knows (some (shown (picture members) place)) (Line.viewFrom φ c node d) := fun color => by
  simp [lists.shown_iff h.1, Line.viewFrom, h.2, Fin.val_inj]

theorem Lists.shown_eq_zero (lists : Lists members c lo hi width) (place : Nat) (inside : place < width) :
    shown (picture members) place = 0 ↔ ¬ Occupied c (lo + place) := by
  refine ⟨fun zero ⟨r, h⟩ => ?_, fun empty => set_ext fun color => ?_⟩
  · simpa [zero] using (lists.shown_iff inside).2 ⟨r, h, rfl⟩
  · simpa [lists.shown_iff inside] using fun r h => (empty ⟨r, h⟩).elim

/-- The same local states on nodes that are counted from one node further on. -/
def shifted (members : List Nat) : Nat := unionOf members fun i => single (i - 1)

/-- The local states of a right end, on three nodes that are counted from the left. -/
def reflected (members : List Nat) : Nat :=
  unionOf members fun i => single (2 - i % 3 + 3 * (2 - i / 3 % 3) + i / 9 * 9)

theorem Lists.testBit_shifted (lists : Lists members c lo hi 2) (left : ¬ Occupied c lo) {i} :
    (shifted members).testBit i ↔ ∃ r, (c r).node = lo + 1 ∧ code (lo + 1) (c r) = i := by
  simp only [shifted, testBit_unionOf, mem_of_cells lists.same, testBit_single, decide_eq_true_eq, code]
  constructor
  · rintro ⟨_, ⟨r, _, rfl⟩, _⟩; exact ⟨r, by have : (c r).node ≠ lo := (left ⟨r, ·⟩); omega⟩
  · rintro ⟨r, _⟩; exact ⟨_, ⟨r, by omega, rfl⟩, by omega⟩

theorem Lists.testBit_reflected (lists : Lists members (mirror c) (-hi) (-lo) 2) {i} :
    (reflected members).testBit i ↔ ∃ r, hi - 1 ≤ (c r).node ∧ code (hi - 2) (c r) = i := by
  have inside r : Inside (-hi) 2 (mirror c r) ↔ hi - 1 ≤ (c r).node := by have := lists.within r; grind
  have reflects r (near : hi - 1 ≤ (c r).node) : let i := code (-hi) (mirror c r)
      2 - i % 3 + 3 * (2 - i / 3 % 3) + i / 9 * 9 = code (hi - 2) (c r) := by
    have ⟨place, hop, color, target⟩ := code_digits (r := r) lists.within (by have := (inside r).2 near; omega)
    have ⟨_, _, _, _, _⟩ := lists.within r
    simp only [place, hop, high_digits color target]
    clear place hop color target
    simp only [code, mirror_node, mirror_hop, mirror_color, mirror_target] at *
    grind
  simp only [reflected, testBit_unionOf, mem_of_cells lists.same, testBit_single, decide_eq_true_eq, inside]
  exact ⟨fun ⟨_, ⟨r, near, same⟩, h⟩ => ⟨r, near, (reflects r near).symm.trans (same ▸ h)⟩,
    fun ⟨r, near, h⟩ => ⟨_, ⟨r, near, rfl⟩, (reflects r near).trans h⟩⟩

end Cells
end
