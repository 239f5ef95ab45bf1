/-! ## A short way to write the entries of a certificate
Lean reads a few long numbers several times faster than many short ones. Nothing here needs a proof. -/
noncomputable section
namespace Checker
open Table

/-- A number as the kernel stores it. -/
scoped macro:max "#" n:num : term => `(nat_lit $n)

/-- The digits of a number in base 1024. -/
def unpack (packed : Nat) : List Nat :=
  Nat.rec (motive := fun _ => Nat → List Nat) (fun _ => []) (fun _ more n =>
    (Nat.beq n 0).rec (strict (Nat.mod n 1024) fun i => i :: more (Nat.div n 1024)) []) 576 packed

/-- An entry whose measure has one level, between two subtrees. -/
def entry (below : Tree Entry) (stored members rank weights : Nat) (above : Tree Entry) : Tree Entry :=
  .node below stored ⟨unpack members, [⟨rank, weights⟩]⟩ above

/-- An entry with any number of levels. -/
def entryWith (below : Tree Entry) (stored members : Nat) (levels : List Measure.Level) (above : Tree Entry) :
    Tree Entry :=
  .node below stored ⟨unpack members, levels⟩ above

end Checker
end
