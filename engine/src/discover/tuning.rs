//! The numbers that steer the search for algorithms.

/// They decide how soon an answer comes, and how short it is. No verdict rests on them.
pub(super) struct Tuning {
    // The workers.
    /// One for each thread.
    pub workers: [WorkerTuning; 2],
    /// Work is counted in conflicts of the SAT solver. Exploring this many states takes about as long as one.
    pub states_per_conflict: usize,
    /// What a proposal costs even if it needs no conflict and few states.
    pub work_per_proposal: u64,
    /// The most states that are searched for a run which shows how a candidate fails.
    pub candidate_states: usize,

    // Checking a table.
    /// Before a proof is tried, a table must pass this many of the smallest starts.
    pub first_starts: usize,
    /// A table that cannot be proved must pass this many of the smallest starts to be a candidate.
    pub candidate_starts: usize,
    /// The most nodes in the span of one of those.
    pub longest_small_start: usize,
    /// A candidate must also pass this many starts without towers. They are longer, and tables soon fit the short ones.
    pub flat_starts: usize,
    /// The most nodes in the span of a start without towers.
    pub longest_flat_start: usize,
    /// A start with more states than this is searched only after a quick proof has failed.
    pub cheap_states: usize,
    /// A start with more states than this is left to the prover.
    pub costly_states: usize,
    /// What it costs to write a table as rules and set up a proof, counted in states.
    pub proof_setup_states: usize,
    /// Several failures from one search exclude more tables than one, at little more cost.
    pub most_failures: usize,
    /// The search for failures looks for cycles after this many states, and again each time that it has grown fourfold.
    pub first_cycle_search: usize,
    /// Rules whose proof needs more states than this nearly always fail.
    pub quick_states: usize,

    // Writing a table as short rules.
    /// Each guard is the best of this many random ones.
    pub guard_drafts: usize,
    /// A candidate is the shortest of this many ways to merge its table.
    pub candidate_covers: usize,
    /// Merged guards are the shortest of this many random covers.
    pub merge_covers: usize,
    /// A step that only makes rules shorter ends once its proofs have had this many states in all. States are counted in
    /// place of time, so that the answer is the same on every machine.
    pub states_to_shorten: usize,
    /// The same for all rounds of simplifying together.
    pub states_to_simplify: usize,
    /// Dropping a rule or a condition is given up if the proof grows by more than this share, and by the states below.
    pub proof_growth_percent: usize,
    /// Small proofs may grow by a larger share.
    pub proof_growth_states: usize,
    /// The proof of merged rules may have this many states more than twice the proof before.
    pub merge_growth_states: usize,
    /// So many rules are short enough. Each further rule earns another round of simplifying that gains nothing.
    pub few_rules: usize,
    /// The most such rounds.
    pub most_rounds_without_gain: usize,
    /// The rounds that are tried while none has given rules.
    pub rounds_without_rules: usize,

    // Repairs.
    /// New rules are the shortest of this many random covers.
    pub repair_covers: usize,
    /// Single edits are tried on this many rules from the top.
    pub most_edited_rules: usize,
    /// At most this many copies of a rule with two colors swapped are tried.
    pub most_swapped_copies: usize,
    /// A repair that adds no more rules than this is never compared with rules that are written afresh.
    pub small_repair: usize,
    /// The most states for the proof of a repaired table, whose rules are not merged yet.
    pub repair_states: usize,

    // Making a certificate small, and reading it as cases.
    /// Each pass that drops clauses gives up after this many conflicts.
    pub most_core_conflicts: u64,
    /// With more selectors than this, the solver is too slow.
    pub most_core_selectors: usize,
    /// A tree with more ends than this is of no use to a reader.
    pub most_case_ends: usize,
    /// The search for a tree gives up after this many splits, most of which it may have dropped again.
    pub most_case_splits: usize,
}

pub(super) const TUNING: Tuning = Tuning {
    workers: [
        WorkerTuning { number: 0, proposals_per_restart: 50, begins_with_outlines: true },
        WorkerTuning { number: 1, proposals_per_restart: 400, begins_with_outlines: false },
    ],
    states_per_conflict: 50,
    work_per_proposal: 3,
    candidate_states: 200_000,

    first_starts: 10,
    candidate_starts: 120,
    longest_small_start: 13,
    flat_starts: 400,
    longest_flat_start: 16,
    cheap_states: 1_500,
    costly_states: 20_000,
    proof_setup_states: 500,
    most_failures: 4,
    first_cycle_search: 128,
    quick_states: 60_000,

    guard_drafts: 6,
    candidate_covers: 20,
    merge_covers: 30,
    states_to_shorten: 6_000_000,
    states_to_simplify: 18_000_000,
    proof_growth_percent: 25,
    proof_growth_states: 200,
    merge_growth_states: 2_000,
    few_rules: 7,
    most_rounds_without_gain: 8,
    rounds_without_rules: 4,

    repair_covers: 40,
    most_edited_rules: 40,
    most_swapped_copies: 100,
    small_repair: 3,
    repair_states: 600_000,

    most_core_conflicts: 20_000,
    most_core_selectors: 8_000,
    most_case_ends: 200,
    most_case_splits: 2_000,
};

/// What makes one worker search differently from another.
#[derive(Clone, Copy)]
pub(super) struct WorkerTuning {
    /// It varies the seed.
    pub number: u64,
    /// After this many proposals, the synthesizer tries again to give each row its preferred action.
    pub proposals_per_restart: usize,
    /// Whether it first tries the few tables that tell rows apart by their outline alone.
    pub begins_with_outlines: bool,
}
