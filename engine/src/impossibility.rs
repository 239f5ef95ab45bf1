//! Writes the results of impossibility as theorems for Lean 4. They speak of every algorithm, with any colors.
//!
//! Each file begins with its statement, ends with the theorem `impossible`, and prints the axioms on which that rests.
//! The parts that never change are in `engine/lean/impossible/`.
//!
//! ```
//! use ringlight_engine::impossibility::{self, NoTheorem};
//! use ringlight_engine::model::Model;
//!
//! let file = impossibility::lean_for_start(&"W..W..".parse()?, 2, Model::default())?;
//! assert!(file.contains("theorem impossible : Impossible 6 2 start"));
//!
//! let refusal = impossibility::lean_for_start(&"WWW..".parse()?, 2, Model::default());
//! assert_eq!(refusal, Err(NoTheorem::NotImpossible));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

use crate::checks::{Checks, Verdict};
use crate::every_range::{MODEL, algorithm_1_statement};
use crate::model::{Model, Ring, Timing};

const ALGORITHMS: &str = include_str!("../lean/impossible/Statement.lean");
const START_STATEMENT: &str = include_str!("../lean/impossible/StartStatement.lean");
const CLASS_STATEMENT: &str = include_str!("../lean/impossible/ClassStatement.lean");

/// What both kinds of file prove. Each part uses only those before it.
const SHARED_PROOF: [&str; 4] = [
    include_str!("../lean/Basics.lean"),
    include_str!("../lean/impossible/Rounds.lean"),
    include_str!("../lean/impossible/Symmetry.lean"),
    include_str!("../lean/impossible/Caution.lean"),
];
const START_PROOF: [&str; 1] = [include_str!("../lean/impossible/Layouts.lean")];
const CLASS_PROOF: [&str; 4] = [
    include_str!("../lean/impossible/Counting.lean"),
    include_str!("../lean/impossible/OneEnd.lean"),
    include_str!("../lean/impossible/TwoEnds.lean"),
    include_str!("../lean/impossible/EvenEven.lean"),
];
const GUARDS: [&str; 2] =
    [include_str!("../lean/Decisions.lean"), include_str!("../lean/impossible/Guards.lean")];

/// Lean reads a long list faster in parts of this length.
const NODES_IN_A_PART: usize = 32;
/// Lean needs time and memory for each occupied node, and this many take gigabytes.
const MOST_OCCUPIED_NODES: usize = 10_000;

/// Why there is no theorem for a start.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NoTheorem {
    /// The verdict is neither [`Verdict::Impossible`] nor [`Verdict::ImpossibleIfCautious`].
    #[error("the checks do not find this start impossible")]
    NotImpossible,
    /// The timing is not ASYNC.
    #[error("the theorem in Lean speaks of ASYNC only")]
    NeedsAsync,
    /// Robots count or crash, or have another goal.
    #[error("the theorem in Lean speaks of gathering, by robots that neither count nor crash")]
    WiderModel,
    /// The start is too large for Lean.
    #[error("the theorem in Lean takes at most {MOST_OCCUPIED_NODES} occupied nodes")]
    TooLarge,
}

/// Whether the theorems speak of `model`.
pub fn check_model(model: Model) -> Result<(), NoTheorem> {
    if model != model.timing.into() {
        return Err(NoTheorem::WiderModel);
    }
    if model.timing != Timing::Async {
        return Err(NoTheorem::NeedsAsync);
    }
    Ok(())
}

/// Whether [`lean_for_start`] has a file for the start with these `checks`.
pub fn check_start(checks: &Checks) -> Result<(), NoTheorem> {
    check_model(checks.model)?;
    if !matches!(checks.verdict(), Verdict::Impossible | Verdict::ImpossibleIfCautious) {
        return Err(NoTheorem::NotImpossible);
    }
    if checks.o > MOST_OCCUPIED_NODES {
        return Err(NoTheorem::TooLarge);
    }
    Ok(())
}

/// The theorem that every algorithm fails from `ring`, or every cautious one, as the verdict says. It holds for any
/// heights of the towers.
pub fn lean_for_start(ring: &Ring, phi: usize, model: Model) -> Result<String, NoTheorem> {
    let checks = Checks::in_model(ring, phi, model);
    check_start(&checks)?;
    let kind = if checks.verdict() == Verdict::Impossible { "Impossible" } else { "ImpossibleIfCautious" };
    let claim = format!("{kind} {} {phi} start", checks.n);
    let statement = format!(
        "{START_STATEMENT}
/-- The start. The theorem `impossible`, which ends the file, is `{claim}`: N = {}, and φ = {phi}. -/
noncomputable def start : Layout := {}
",
        checks.n,
        layout(ring)
    );
    let proof = format!("{claim} :=\n  Layout.{} (by decide +kernel)", reason(&checks));
    Ok(file(&statement, &START_PROOF, &proof))
}

/// The theorem that no cautious algorithm in which only borders act gathers every start with M and O even that is not
/// its own mirror image. It holds for every φ ≥ 2 and any finite number of colors.
pub fn lean_for_even_even() -> String {
    file(CLASS_STATEMENT, &CLASS_PROOF, "ImpossibleForEvenEven := impossible_for_even_even")
}

fn file(statement: &str, proof: &[&str], theorem: &str) -> String {
    let rules = format!(
        "/-! ## Rules, as the theorems on gathering state them, and Algorithm 1 -/\n\n{}",
        algorithm_1_statement()
    );
    let theorem =
        format!("/-! ## The theorem -/\n\ntheorem impossible : {theorem}\n\n#print axioms impossible\n");
    [&[MODEL, ALGORITHMS, statement][..], &SHARED_PROOF, proof, &[&rules], &GUARDS, &[&theorem]]
        .concat()
        .join("\n")
}

fn layout(ring: &Ring) -> String {
    let mut entries = Vec::new();
    for (node, tower) in ring.towers().iter().enumerate().filter(|(_, tower)| !tower.is_empty()) {
        let letters: Vec<String> = tower.colors().iter().map(|color| format!("'{color}'")).collect();
        entries.push(format!("({node}, [{}])", letters.join(", ")));
    }
    let parts: Vec<String> =
        entries.chunks(NODES_IN_A_PART).map(|part| format!("[{}]", part.join(", "))).collect();
    match &parts[..] {
        [only] => only.clone(),
        _ => format!("List.flatten [{}]", parts.join(", ")),
    }
}

/// The lemma of `Layouts.lean` that proves the verdict, with its arguments.
fn reason(checks: &Checks) -> String {
    if let Some(axis) = checks.symmetry.edge_axis() {
        return format!("impossible_by_mirror {}", axis.mirror(0));
    }
    if let Some(period) = checks.symmetry.period {
        return format!("impossible_by_rotation {period}");
    }
    let first = checks.groups[0];
    match checks.groups.get(1) {
        Some(second) => {
            // The second hole is counted on from the first, past node 0 if need be.
            let first_hole = first.last(checks.n) + 1;
            let distance = (second.last(checks.n) + 1 + checks.n - first_hole) % checks.n;
            format!("impossible_by_groups {first_hole} {}", first_hole + distance)
        }
        None => format!("impossible_by_span {} {}", first.first, first.len),
    }
}
