/-! ## Two ends, far from each other
The span has 2L nodes, on a ring of 4L. -/
noncomputable section
namespace BorderAlgorithm
variable {C : Type} {A : BorderAlgorithm C} {R L : Nat} {c : Configuration C R} {U V : Picture C}

/-- The first L nodes of `U`, and then those of `V` in reverse. -/
def joined (L : Nat) (U V : Picture C) : Picture C :=
  fun x color => (x < L ∧ U x color) ∨ (L ≤ x ∧ V (2 * L - 1 - x) color)

/-- Nothing has happened in sight of the middle, and in the next round nobody crosses it. -/
structure Far (A : BorderAlgorithm C) (L : Nat) (U : Picture C) : Prop where
  long : A.φ ≤ L
  inside : ∀ x own, U x own → 0 ≤ x ∧ 0 ≤ (A.choices U x own).2 ∧ (x < L ↔ x + (A.choices U x own).2 < L)
  untouched : ∀ (x : Int) color, L ≤ x + A.φ → (U x color ↔ color = A.initial)

theorem far {holes n t} (few : holes < 2 ^ n) (room : A.border holes t + 2 + A.φ ≤ L ∧ 2 * n + A.φ ≤ L) :
    A.Far L (A.picture holes t) := by
  have has := A.hasBorder holes t
  refine ⟨by omega, fun x own shown => ?_, fun x color _ => ?_⟩
  · have := has.behind x own shown
    by_cases isBorder : x = A.border holes t
    · subst isBorder; have := has.border_advances shown; omega
    · rw [has.inner_waits shown isBorder]; omega
  · exact (has.ahead x color (by omega)).trans (and_iff_right (occupies_beyond few (by omega)))

def Represents (c : Configuration C R) (picture : Picture C) : Prop :=
  ∀ node color, (∃ r, (c r).node = node ∧ (c r).color = color) ↔ picture node color

theorem emod_cases {x : Int} {N : Nat} (near : -N ≤ x ∧ x < N) : (0 ≤ x ∧ x % N = x) ∨ (x < 0 ∧ x % N = x + N) := by
  have := Int.emod_eq_of_lt (a := x) (b := N)
  have wrapped := Int.emod_eq_of_lt (a := x + N) (b := N)
  rw [Int.add_emod_right] at wrapped
  omega

section
variable (left : A.Far L U) (right : A.Far L V)
include left right

theorem joined_inside {x color} (shown : joined L U V x color) : 0 ≤ x ∧ x < 2 * L := by
  rcases shown with ⟨_, shown⟩ | ⟨_, shown⟩
  · have := left.inside _ _ shown; omega
  · have := right.inside _ _ shown; omega

theorem joined_view_left {x : Int} (isLeft : x < L) : (joined L U V).view A.φ x = U.view A.φ x := by
  funext d color
  have := left.untouched (x + d) color
  have := right.untouched (2 * L - 1 - (x + d)) color
  simp only [Picture.view, joined]
  grind

theorem joined_view_right {x : Int} (isRight : L ≤ x) : ((joined L U V).view A.φ x).mirror = V.view A.φ (2 * L - 1 - x) := by
  funext d color
  have := left.untouched (x + -d) color
  have := right.untouched (2 * L - 1 - x + d) color
  simp only [Picture.view, View.mirror, joined, show 2 * L - 1 - (x + -d) = 2 * L - 1 - x + d by omega]
  grind

variable (represents : Represents c (joined L U V))
include represents

theorem viewFrom_joined (r) : viewFrom (4 * L) A.φ c (c r).node = (joined L U V).view A.φ (c r).node := by
  have := joined_inside left right ((represents _ _).1 ⟨r, rfl, rfl⟩)
  have := left.long
  funext d color
  refine propext (and_congr_right fun near => ?_)
  rw [represents]
  rcases emod_cases (x := (c r).node + d) (N := 4 * L) (by omega) with ⟨_, same⟩ | ⟨_, wraps⟩
  · rw [same]
  · constructor <;> intro shown <;> have := joined_inside left right shown <;> omega

theorem apart_joined : Apart c := by
  have := left.long
  have := A.seesFar
  have ⟨r, _, _⟩ := (represents (L - 1) _).2 (.inl ⟨by omega, (left.untouched _ _ (by omega)).2 rfl⟩)
  have ⟨other, _, _⟩ := (represents L _).2 (.inr ⟨by omega, (right.untouched _ _ (by omega)).2 rfl⟩)
  exact ⟨r, other, by omega⟩

/-- In a round on the ring, each end does what it would do alone. -/
theorem round_joined : ∃ choices, Allowed A.algorithm.decisions (4 * L) A.φ c choices ∧
    Represents (afterRound (4 * L) c choices) (joined L (U.after (A.choices U)) (V.after (A.choices V))) := by
  have ⟨choices, onLeft, onRight⟩ : ∃ choices : Choices C, (∀ (x : Int) own, x < L → choices x own = A.choices U x own) ∧
      ∀ (x : Int) own, L ≤ x → choices x own = ((A.choices V (2 * L - 1 - x) own).1, -(A.choices V (2 * L - 1 - x) own).2) :=
    ⟨fun x own => if x < L then _ else _, fun _ _ h => if_yes h, fun _ _ h => if_no (by omega)⟩
  refine ⟨choices, fun r => ?_, fun y color => ?_⟩
  · rw [viewFrom_joined left right represents]
    by_cases isLeft : (c r).node < L
    · rw [onLeft _ _ isLeft, joined_view_left left right isLeft]
      exact A.algorithm.pick_allowed _ _
    · rw [onRight _ _ (by omega), BorderAlgorithm.choices, Algorithm.byView, ← joined_view_right left right (by omega)]
      exact A.algorithm.pickMirrored_allowed _ _
  have lands r : (afterRound (4 * L) c choices r).node = (c r).node + (choices (c r).node (c r).color).2 := by
    rcases (represents _ _).1 ⟨r, rfl, rfl⟩ with ⟨side, shown⟩ | ⟨side, shown⟩
    · have := left.inside _ _ shown
      simp only [afterRound, onLeft _ _ side]
      exact Int.emod_eq_of_lt (by omega) (by omega)
    · have := right.inside _ _ shown
      simp only [afterRound, onRight _ _ side]
      exact Int.emod_eq_of_lt (by omega) (by omega)
  simp only [lands]
  simp only [afterRound]
  constructor
  · rintro ⟨r, rfl, rfl⟩
    rcases (represents _ _).1 ⟨r, rfl, rfl⟩ with ⟨side, shown⟩ | ⟨side, shown⟩
    · have := left.inside _ _ shown
      rw [onLeft _ _ side]
      exact .inl ⟨by omega, _, _, shown, rfl, rfl⟩
    · have := right.inside _ _ shown
      simp only [onRight _ _ side]
      exact .inr ⟨by omega, _, _, shown, rfl, by omega⟩
  · rintro (⟨side, x, own, shown, turns, moves⟩ | ⟨side, x, own, shown, turns, moves⟩)
    · have := left.inside _ _ shown
      have ⟨r, stands, shows⟩ := (represents x own).2 (.inl ⟨by omega, shown⟩)
      exact ⟨r, by rw [stands, shows, onLeft _ _ (by omega)]; exact ⟨moves, turns⟩⟩
    · have := right.inside _ _ shown
      have ⟨r, stands, shows⟩ := (represents (2 * L - 1 - x) own).2 (.inr ⟨by omega, by rwa [Int.sub_sub_self]⟩)
      exact ⟨r, by rw [stands, shows, onRight _ _ (by omega), Int.sub_sub_self]; exact ⟨by omega, turns⟩⟩

end

theorem hopeless_of_alike (far : A.Far L U) (represents : Represents c (joined L U U)) :
    Hopeless A.algorithm.decisions (4 * L) A.φ c := by
  have ⟨robot, _⟩ := apart_joined far far represents
  refine EdgeSymmetric.hopeless ⟨2 * L - 1, fun x color shown => ?_, odd_axis_cuts_no_node (by omega) (by omega)⟩ _ robot
  have shown := (represents _ _).1 shown
  have := joined_inside far far shown
  refine (represents _ _).2 ?_
  rw [← Int.sub_emod_emod, Int.emod_eq_of_lt (a := 2 * L - 1 - _) (by omega) (by omega)]
  rcases shown with ⟨_, shown⟩ | ⟨_, shown⟩
  · exact .inr ⟨by omega, by rwa [Int.sub_sub_self]⟩
  · exact .inl ⟨by omega, shown⟩

/-- The two ends stay far from the middle for ever, or until they are alike. -/
theorem hopeless_joined {p q} (represents : Represents c (joined L (A.picture p 0) (A.picture q 0)))
    {During : Nat → Prop} (first : During 0) (goesOn : ∀ t, During t → During (t + 1) ∨ A.picture p t = A.picture q t)
    (far : ∀ t, During t → A.Far L (A.picture p t) ∧ A.Far L (A.picture q t)) :
    Hopeless A.algorithm.decisions (4 * L) A.φ c := by
  refine Hopeless.of_rounds (P := fun c => ∃ t, During t ∧ Represents c (joined L (A.picture p t) (A.picture q t)))
    ⟨0, first, represents⟩ fun c ⟨t, during, represents⟩ => ?_
  have ⟨left, right⟩ := far t during
  rcases goesOn t during with later | alike
  · have ⟨choices, allowed, next⟩ := round_joined left right represents
    exact .inr ⟨apart_joined left right represents, choices, allowed, t + 1, later, next⟩
  · exact .inl (hopeless_of_alike right (alike ▸ represents))

end BorderAlgorithm
end
