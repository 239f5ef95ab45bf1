/-! ## What the kernel checks of a layout
Each check takes time that is linear in the occupied nodes, given that the layout lists them in order. -/
namespace Layout
variable {C : Type} {R N φ : Nat} {c : Configuration C R} {layout : Layout} {paint : Char → C}

/-- There is a robot, and all are on the ring. -/
def isOnRing (layout : Layout) (N : Nat) : Bool :=
  !layout.isEmpty && layout.all fun (node, letters) => node % N == node && !letters.isEmpty

def image (layout : Layout) (N : Nat) (f : Int → Int) : Layout := layout.map fun (node, letters) => (f node % N, letters)

def isMirrored (layout : Layout) (N : Nat) (axis : Int) : Bool :=
  (layout.image N (axis - ·)).reverse.isSublist (layout ++ layout)

def isRotated (layout : Layout) (N : Nat) (shift : Int) : Bool := (layout.image N (· + shift)).isSublist (layout ++ layout)

/-- One of the nodes from `lo` up to `hi`, which is not one of them, is occupied. -/
def hasRobot (layout : Layout) (N : Nat) (lo hi : Int) : Bool := layout.any fun (node, _) => (node - lo) % N < hi - lo

theorem shown_iff (shows : Shows c layout paint) {x color} : unrolled N c x color ↔
    ∃ letters, (x % N, letters) ∈ layout ∧ ∃ letter ∈ letters, paint letter = color := shows.2 _ _

theorem entry_shown (shows : Shows c layout paint) (onRing : layout.isOnRing N) {node letters x}
    (listed : (node, letters) ∈ layout) (same : x % N = node % N) : ∃ color, unrolled N c x color := by
  have : node % N = node ∧ letters ≠ [] := by simp [isOnRing] at onRing; exact onRing.2 _ _ listed
  have ⟨letter, isIn⟩ := List.exists_mem_of_ne_nil _ this.2
  exact ⟨_, (shown_iff shows).2 ⟨letters, by rwa [same, this.1], letter, isIn, rfl⟩⟩

theorem idle (shows : Shows c layout paint) (onRing : layout.isOnRing N) : Idle N c := fun r => by
  have ⟨_, listed, _⟩ := (shows.2 _ _).1 ⟨r, rfl, rfl⟩
  simp [isOnRing] at onRing
  exact ⟨shows.1 r, (onRing.2 _ _ listed).1⟩

theorem has_robot (shows : Shows c layout paint) (onRing : layout.isOnRing N) : Nonempty (Fin R) :=
  have ⟨_, listed⟩ := List.exists_mem_of_ne_nil layout (by rintro rfl; simp [isOnRing] at onRing)
  have ⟨_, r, _⟩ := entry_shown shows onRing listed rfl
  ⟨r⟩

theorem image_shown (shows : Shows c layout paint) {f} (within : layout.image N f ⊆ layout ++ layout) {x color}
    (shown : unrolled N c x color) : unrolled N c (f (x % N)) color :=
  have ⟨letters, listed, painted⟩ := (shown_iff shows).1 shown
  (shown_iff shows).2 ⟨letters, by simpa using within (List.mem_map.2 ⟨_, listed, rfl⟩), painted⟩

theorem mirrored (shows : Shows c layout paint) {axis} (checked : layout.isMirrored N axis) :
    (unrolled N c).Mirrored axis := fun x color shown => by
  have within := List.reverse_subset.1 (List.isSublist_iff_sublist.1 checked).subset
  simpa [unrolled] using image_shown shows within shown

theorem rotated (shows : Shows c layout paint) {shift} (checked : layout.isRotated N shift) {x color}
    (shown : unrolled N c x color) : unrolled N c (x + shift) color := by
  simpa [unrolled] using image_shown shows (List.isSublist_iff_sublist.1 checked).subset shown

theorem hole (shows : Shows c layout paint) {lo hi : Int} (short : hi - lo ≤ N) (checked : layout.hasRobot N lo hi = false) :
    (unrolled N c).Hole lo hi := fun x color shown => by
  have ⟨letters, listed, _⟩ := (shown_iff shows).1 shown
  have outside : ¬ (x - lo) % N < hi - lo := by simpa using List.any_eq_false.1 checked _ listed
  have := Int.emod_eq_of_lt (a := x - lo) (b := N)
  omega

theorem group (shows : Shows c layout paint) (onRing : layout.isOnRing N) (positive : 0 < N) {lo hi}
    (checked : layout.hasRobot N lo hi) : ∃ x color, unrolled N c x color ∧ lo ≤ x ∧ x < hi := by
  have ⟨⟨node, _⟩, listed, inside⟩ := List.any_eq_true.1 checked
  have ⟨color, shown⟩ := entry_shown (x := (node - lo) % N + lo) shows onRing listed (by simp)
  have := Int.emod_nonneg (node - lo) (b := N) (by omega)
  exact ⟨_, color, shown, by omega, by simp at inside; omega⟩

theorem impossible_by_mirror (axis : Int)
    (checked : layout.isOnRing N ∧ N % 2 = 0 ∧ axis % 2 = 1 ∧ layout.isMirrored N axis) : Impossible N φ layout := by
  intro C algorithm paint R c shows
  have ⟨onRing, even, odd, isMirrored⟩ := checked
  have ⟨robot⟩ := has_robot shows onRing
  exact theorem_21 algorithm robot (idle shows onRing) ⟨axis, mirrored shows isMirrored, odd_axis_cuts_no_node even odd⟩

theorem impossible_by_rotation (shift : Int)
    (checked : layout.isOnRing N ∧ shift % N ≠ 0 ∧ layout.isRotated N shift ∧ layout.isRotated N (-shift)) :
    Impossible N φ layout := by
  intro C algorithm paint R c shows
  have ⟨onRing, turns, forth, back⟩ := checked
  have ⟨robot⟩ := has_robot shows onRing
  refine periodic_fails algorithm robot (idle shows onRing) turns fun x color => ⟨fun shown => ?_, rotated shows forth⟩
  simpa only [Int.add_neg_cancel_right] using rotated shows back shown

/-- Holes of φ nodes begin at `one` and at `other`. -/
theorem impossible_by_groups (one other : Int)
    (checked : layout.isOnRing N ∧ φ < N ∧
      layout.hasRobot N one (one + φ) = false ∧ layout.hasRobot N other (other + φ) = false ∧
      layout.hasRobot N one other ∧ layout.hasRobot N other (one + N)) :
    ImpossibleIfCautious N φ layout := by
  intro C algorithm paint R c shows cautious
  have ⟨onRing, _, firstHole, secondHole, firstGroup, secondGroup⟩ := checked
  exact lemma_24 cautious (idle shows onRing) ⟨hole shows (by omega) firstHole, hole shows (by omega) secondHole,
    group shows onRing (by omega) firstGroup, group shows onRing (by omega) secondGroup⟩

/-- The span has M nodes from `first` on. -/
theorem impossible_by_span (first : Int) (M : Nat)
    (checked : layout.isOnRing N ∧ (M % 2 = 0 ∧ 0 < M ∧ M + φ ≤ N) ∧
      layout.hasRobot N (first + M) (first + N) = false ∧ layout.isMirrored N (2 * first + M - 1)) :
    ImpossibleIfCautious N φ layout := by
  intro C algorithm paint R c shows cautious
  have ⟨onRing, fits, isHole, isMirrored⟩ := checked
  have ⟨robot⟩ := has_robot shows onRing
  exact mirrored_span_fails cautious robot (idle shows onRing) fits (hole shows (by omega) isHole) (mirrored shows isMirrored)

/-- The statement is not true for want of configurations. -/
theorem is_shown (layout : Layout) (paint : Char → C) : ∃ R, ∃ c : Configuration C R, Shows c layout paint := by
  have ⟨R, c, idle, shown⟩ :=
    exists_configuration (layout.flatMap fun (node, letters) => letters.map fun letter => (node, paint letter))
  exact ⟨R, c, idle, fun node color => by simp [shown]; grind⟩

end Layout

/-- Algorithm 1 gathers `WWW..`. That start has a mirror axis, but the axis cuts a node, so Theorem 21 says nothing. -/
theorem theorem_21_spares_three_in_a_row {C R} {c : Configuration C R} {paint}
    (shows : Shows c [(0, ['W']), (1, ['W']), (2, ['W'])] paint) : (unrolled 5 c).Mirrored 2 ∧ ¬ EdgeSymmetric 5 c :=
  ⟨Layout.mirrored shows (by decide), fun ⟨axis, _, cutsNoNode⟩ => cutsNoNode (3 * axis) (by omega)⟩
