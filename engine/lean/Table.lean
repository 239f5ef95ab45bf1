/-! ## Lists, sets and search trees that the kernel can evaluate quickly
They use recursors and the operations of `Nat` directly, which spares the kernel most of its unfolding. -/
noncomputable section
namespace Table

/-- `f n`, with `n` evaluated first, so that the kernel can reuse what it has worked out for that number. -/
def strict {α} (n : Nat) (f : Nat → α) : α := Nat.rec (f 0) (fun n _ => f n.succ) n

@[simp] theorem strict_eq {α} (n) (f : Nat → α) : strict n f = f n := by cases n <;> rfl

/-- `&&` and `||`, written as the recursor that they unfold to. -/
scoped macro:35 a:term:36 " &&! " b:term:35 : term => `(@Bool.rec (fun _ => Bool) false $b $a)
scoped macro:30 a:term:31 " ||! " b:term:30 : term => `(@Bool.rec (fun _ => Bool) $b true $a)

@[simp] theorem rec_and {a b : Bool} : (a &&! b) = true ↔ a = true ∧ b = true := by cases a <;> simp
@[simp] theorem rec_or {a b : Bool} : (a ||! b) = true ↔ a = true ∨ b = true := by cases a <;> simp

def every (list : List Nat) (p : Nat → Bool) : Bool := list.rec true fun i _ rest => p i &&! rest

@[simp] theorem every_iff {list p} : every list p ↔ ∀ i ∈ list, p i := by
  induction list with
  | nil => simp [every]
  | cons i rest ih =>
    simp [show every (i :: rest) p = (p i &&! every rest p) from rfl, ih]

/-- A set of numbers is a number, with one bit for each member. -/
def single (i : Nat) : Nat := Nat.pow 2 i

@[simp] theorem testBit_single {i j} : (single i).testBit j = decide (i = j) := Nat.testBit_two_pow

def unionOf (list : List Nat) (f : Nat → Nat) : Nat := list.rec 0 fun i _ rest => Nat.lor (f i) rest

@[simp] theorem testBit_unionOf {list f j} : (unionOf list f).testBit j ↔ ∃ i ∈ list, (f i).testBit j := by
  induction list with
  | nil => simp [unionOf]
  | cons i rest ih => simp [show unionOf (i :: rest) f = f i ||| unionOf rest f from rfl, ih]

theorem set_ext {a b : Nat} (same : ∀ i, a.testBit i ↔ b.testBit i) : a = b :=
  Nat.eq_of_testBit_eq fun i => Bool.eq_iff_iff.2 (same i)

/-- A search tree. If it is out of order a search fails, so its order needs no proof. -/
inductive Tree (α : Type) | leaf | node (below : Tree α) (stored : Nat) (value : α) (above : Tree α)

variable {α : Type} {tree : Tree α}

/-- A key as a tree stores it. The kernel hashes a number by its low 32 bits, which many sets have in common. -/
def hashed (key : Nat) : Nat := Nat.add (Nat.mul key 0x100000000) (Nat.mod key 4294967197)
def unhashed (stored : Nat) : Nat := Nat.div stored 0x100000000

theorem unhashed_hashed (key) : unhashed (hashed key) = key := by
  show (key * 0x100000000 + key % 4294967197) / 0x100000000 = key
  omega

def Tree.search (tree : Tree α) : Nat → Option α :=
  tree.rec (fun _ => none) fun _ stored value _ below above wanted =>
    (Nat.ble stored wanted).rec (below wanted) ((Nat.beq stored wanted).rec (above wanted) (some value))

def Tree.find (tree : Tree α) (key : Nat) : Option α := strict (hashed key) tree.search

def Tree.has (tree : Tree α) (key : Nat) : Bool := (tree.find key).isSome

def Tree.all (tree : Tree α) (p : Nat → α → Bool) : Bool :=
  tree.rec true fun _ stored value _ below above => p (unhashed stored) value &&! below &&! above

theorem Tree.has_iff {key} : tree.has key ↔ ∃ value, tree.find key = some value := Option.isSome_iff_exists

/-- Joins the checks of a tree's parts, so that the kernel need not hold them all at once. -/
theorem Tree.all_node {below above : Tree α} {stored value} {p : Nat → α → Bool} (hb : below.all p)
    (here : p (unhashed stored) value) (ha : above.all p) : (node below stored value above).all p := by
  show (p (unhashed stored) value &&! below.all p &&! above.all p) = true
  simp [*]

theorem Tree.search_node {below above : Tree α} {stored value wanted found}
    (h : (node below stored value above).search wanted = some found) :
    below.search wanted = some found ∨ (stored = wanted ∧ value = found) ∨ above.search wanted = some found := by
  change (Nat.ble stored wanted).rec (below.search wanted)
    ((Nat.beq stored wanted).rec (above.search wanted) (some value)) = some found at h
  cases hle : Nat.ble stored wanted <;> cases heq : Nat.beq stored wanted <;> simp_all

theorem Tree.all_find {p key value} (all : tree.all p) (found : tree.find key = some value) : p key value := by
  rw [find, strict_eq] at found
  induction tree with
  | leaf => cases found
  | node below stored v above ihb iha =>
    have : (p (unhashed stored) v &&! below.all p &&! above.all p) = true := all
    simp only [rec_and] at this
    have := search_node found
    grind [unhashed_hashed]

theorem Tree.bounded (tree : Tree α) (size : α → Nat) :
    ∃ bound, ∀ key value, tree.find key = some value → size value ≤ bound := by
  simp only [find, strict_eq]
  induction tree with
  | leaf => exact ⟨0, fun _ _ found => by cases found⟩
  | node below stored v above ihb iha =>
    have ⟨b, hb⟩ := ihb
    have ⟨a, ha⟩ := iha
    exact ⟨b + size v + a, fun key value found => by have := search_node found; have := hb key; have := ha key; grind⟩

end Table
end
