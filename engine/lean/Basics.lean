/-! ## Basic facts -/

-- Lean's own names for these two change between its releases.
theorem if_yes {α : Type} {p : Prop} {_ : Decidable p} (holds : p) {a b : α} : (if p then a else b) = a := by
  simp [holds]
theorem if_no {α : Type} {p : Prop} {_ : Decidable p} (fails : ¬ p) {a b : α} : (if p then a else b) = b := by
  simp [fails]

@[simp] theorem View.mirror_mirror {C} (view : View C) : view.mirror.mirror = view := by
  funext d; simp [View.mirror]

def Configuration.set {C R} (c : Configuration C R) (r : Fin R) (robot : Robot C) : Configuration C R :=
  fun other => if other = r then robot else c other
