/-! ## The adversary keeps a symmetry
Robots of one node and color choose alike, and their twins choose the image of that. -/
section
variable {C : Type} {R N φ : Nat} {c : Configuration C R} {choices : Choices C}

/-- The colors on a line of nodes. -/
abbrev Picture (C : Type) := Int → C → Prop

def Picture.view (picture : Picture C) (φ : Nat) (node : Int) : View C :=
  fun d color => d.natAbs ≤ φ ∧ picture (node + d) color

def Picture.after (picture : Picture C) (choices : Choices C) : Picture C :=
  fun node color => ∃ source own, picture source own ∧ (choices source own).1 = color ∧ source + (choices source own).2 = node

/-- The ring, rolled out along the line again and again. -/
def unrolled (N : Nat) (c : Configuration C R) : Picture C :=
  fun node color => ∃ r, (c r).node = node % N ∧ (c r).color = color

theorem viewFrom_unrolled {node} : viewFrom N φ c node = (unrolled N c).view φ node := rfl

theorem viewFrom_emod {node : Int} : viewFrom N φ c (node % N) = viewFrom N φ c node := by
  unfold viewFrom; simp

theorem Idle.shown (idle : Idle N c) (r) : unrolled N c (c r).node (c r).color := ⟨r, (idle r).2.symm, rfl⟩

theorem unrolled_afterRound (idle : Idle N c) (periodic : ∀ node : Int, choices (node % N) = choices node) :
    unrolled N (afterRound N c choices) = (unrolled N c).after choices := by
  funext node color
  refine propext ⟨fun ⟨r, lands, turns⟩ => ?_, fun ⟨source, own, ⟨r, stands, shows⟩, turns, lands⟩ => ?_⟩
  · simp only [afterRound] at lands turns
    have stands : (c r).node = (node - (choices (c r).node (c r).color).2) % N := by
      rw [← Int.emod_sub_emod, ← lands, Int.emod_sub_emod, Int.add_sub_cancel, (idle r).2]
    refine ⟨_, _, ⟨r, stands, rfl⟩, ?_⟩
    rw [← periodic, ← stands]
    exact ⟨turns, by omega⟩
  · exact ⟨r, by simp [afterRound, stands, shows, periodic, turns, lands]⟩

theorem apart_of_unrolled {x y a b} (first : unrolled N c x a) (second : unrolled N c y b) (differ : x % N ≠ y % N) :
    Apart c :=
  have ⟨r, one, _⟩ := first
  have ⟨other, two, _⟩ := second
  ⟨r, other, by rwa [one, two]⟩

/-- The mirror image of the node `x` is `axis - x`. -/
def Picture.Mirrored (picture : Picture C) (axis : Int) : Prop := ∀ x color, picture x color → picture (axis - x) color

theorem Picture.Mirrored.view {picture : Picture C} {axis x} (mirrored : picture.Mirrored axis) :
    picture.view φ (axis - x) = (picture.view φ x).mirror := by
  funext d color
  have there := mirrored (axis - x + d) color
  have back := mirrored (x + -d) color
  rw [show axis - (axis - x + d) = x + -d by omega] at there
  rw [show axis - (x + -d) = axis - x + d by omega] at back
  simp only [Picture.view, View.mirror, Int.natAbs_neg]
  exact propext (and_congr_right fun _ => ⟨there, back⟩)

/-- A round can keep a mirror axis on which no robot stands. -/
theorem mirrored_round (algorithm : Algorithm C) {axis : Int} (idle : Idle N c) (mirrored : (unrolled N c).Mirrored axis)
    (offAxis : ∀ x color, unrolled N c x color → x % N ≠ (axis - x) % N) :
    ∃ choices, Allowed algorithm.decisions N φ c choices ∧ (∀ node : Int, choices (node % N) = choices node) ∧
      (unrolled N (afterRound N c choices)).Mirrored axis := by
  let choices : Choices C := fun x own =>
    if x % N < (axis - x) % N then algorithm.pick own (viewFrom N φ c x) else algorithm.pickMirrored own (viewFrom N φ c x)
  have periodic (node : Int) : choices (node % N) = choices node := by simp [choices, viewFrom_emod]
  refine ⟨choices, fun r => ?_, periodic, ?_⟩
  · simp only [choices]
    split
    · exact algorithm.pick_allowed _ _
    · exact algorithm.pickMirrored_allowed _ _
  · rw [unrolled_afterRound idle periodic]
    rintro _ _ ⟨x, own, shown, rfl, rfl⟩
    refine ⟨axis - x, own, mirrored _ _ shown, ?_⟩
    have := offAxis x own shown
    simp only [choices, viewFrom_unrolled, mirrored.view, Int.sub_sub_self, Algorithm.pickMirrored, View.mirror_mirror]
    grind

/-- The sets of colors are mirrored about an axis that cuts no node, and so cuts two edges. -/
def EdgeSymmetric (N : Nat) (c : Configuration C R) : Prop :=
  ∃ axis : Int, (unrolled N c).Mirrored axis ∧ ∀ x : Int, x % N ≠ (axis - x) % N

theorem odd_axis_cuts_no_node {axis : Int} (even : N % 2 = 0) (odd : axis % 2 = 1) (x : Int) : x % N ≠ (axis - x) % N := by
  intro same
  have two : (2 : Int) ∣ N := by omega
  have := congrArg (· % 2) same
  simp only [Int.emod_emod_of_dvd _ two] at this
  omega

theorem EdgeSymmetric.hopeless (symmetric : EdgeSymmetric N c) (algorithm : Algorithm C) (robot : Fin R) :
    Hopeless algorithm.decisions N φ c := by
  have ⟨axis, mirrored, cutsNoNode⟩ := symmetric
  refine ⟨fun c => (unrolled N c).Mirrored axis, mirrored, fun c idle mirrored => ?_⟩
  have ⟨choices, allowed, _, kept⟩ := mirrored_round (φ := φ) algorithm idle mirrored fun x _ _ => cutsNoNode x
  exact ⟨apart_of_unrolled (idle.shown robot) (mirrored _ _ (idle.shown robot)) (cutsNoNode _), choices, allowed, kept⟩

/-- Theorem 21 of the paper, for an axis through two edges. -/
theorem theorem_21 (algorithm : Algorithm C) (robot : Fin R) (idle : Idle N c) (symmetric : EdgeSymmetric N c) :
    algorithm.FailsFrom N φ c :=
  (symmetric.hopeless algorithm robot).fails idle

/-- Each robot decides by its view alone. -/
noncomputable def Algorithm.byView (algorithm : Algorithm C) (φ : Nat) (picture : Picture C) : Choices C :=
  fun node own => algorithm.pick own (picture.view φ node)

theorem Algorithm.byView_allowed (algorithm : Algorithm C) :
    Allowed algorithm.decisions N φ c (algorithm.byView φ (unrolled N c)) := fun _ => algorithm.pick_allowed _ _

theorem Algorithm.byView_periodic (algorithm : Algorithm C) (node : Int) :
    algorithm.byView φ (unrolled N c) (node % N) = algorithm.byView φ (unrolled N c) node := by
  unfold byView; simp only [← viewFrom_unrolled, viewFrom_emod]

/-- The same for a rotation that is not a whole turn. -/
theorem periodic_fails (algorithm : Algorithm C) (robot : Fin R) (idle : Idle N c) {shift : Int} (turns : shift % N ≠ 0)
    (periodic : ∀ x color, unrolled N c (x + shift) color ↔ unrolled N c x color) : algorithm.FailsFrom N φ c := by
  refine Hopeless.fails ⟨fun c => ∀ x color, unrolled N c (x + shift) color ↔ unrolled N c x color, periodic, ?_⟩ idle
  intro c idle periodic
  refine ⟨apart_of_unrolled ((periodic _ _).2 (idle.shown robot)) (idle.shown robot) ?_, _, algorithm.byView_allowed, ?_⟩
  · rwa [Ne, Int.emod_eq_emod_iff_emod_sub_eq_zero, show (c robot).node + shift - (c robot).node = shift by omega]
  have alike x : algorithm.byView φ (unrolled N c) (x + shift) = algorithm.byView φ (unrolled N c) x := by
    unfold Algorithm.byView Picture.view; simp only [Int.add_right_comm x shift, periodic]
  simp only [unrolled_afterRound idle algorithm.byView_periodic]
  refine fun y color => ⟨fun ⟨x, own, moves⟩ => ⟨x - shift, own, ?_⟩, fun ⟨x, own, moves⟩ => ⟨x + shift, own, ?_⟩⟩
  · rw [← periodic, ← alike, Int.sub_add_cancel]; grind
  · rw [periodic, alike]; grind

end
