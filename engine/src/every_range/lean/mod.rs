//! Writes a claim and its proof as one file for Lean 4. The parts that never change are in `engine/lean/`.

mod certificate;
mod measure;
mod number;
mod statement;
mod tables;

use super::claim::{Claim, Part};
use super::near_sighted::{NotShown, Obstacle, SymbolicRules};
use super::sight::{KnownView, Node, Ranges, Side};
use super::states::States;
use crate::limits;
use crate::model::{Direction, Light, Timing};
use crate::verify::{Budget, Undecided};
use certificate::Certificate;
pub(crate) use statement::{MODEL, algorithm_1_statement};

/// The checker and its soundness proof. Each file uses only those before it.
const PROOF: [&str; 17] = [
    include_str!("../../../lean/Basics.lean"),
    include_str!("../../../lean/Decisions.lean"),
    include_str!("../../../lean/FairRuns.lean"),
    include_str!("../../../lean/Sight.lean"),
    include_str!("../../../lean/Borders.lean"),
    include_str!("../../../lean/Line.lean"),
    include_str!("../../../lean/RingToLine.lean"),
    include_str!("../../../lean/Table.lean"),
    include_str!("../../../lean/Cells.lean"),
    include_str!("../../../lean/Measure.lean"),
    include_str!("../../../lean/Checker.lean"),
    include_str!("../../../lean/Steps.lean"),
    include_str!("../../../lean/Spans.lean"),
    include_str!("../../../lean/Ends.lean"),
    include_str!("../../../lean/Shifts.lean"),
    include_str!("../../../lean/Soundness.lean"),
    include_str!("../../../lean/Notation.lean"),
];

const THEOREM: &str = include_str!("../../../lean/Theorem.lean");

/// Why there is no file for Lean.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum LeanError {
    /// The claim has another timing than ASYNC.
    #[error("the theorem in Lean speaks of ASYNC only")]
    NeedsAsync,
    /// The claim has no rules of its own, and its class needs both built-in algorithms.
    #[error("the theorem in Lean speaks of one algorithm, and this class needs two")]
    TwoAlgorithms,
    /// The rules are not shown to be near-sighted.
    #[error(transparent)]
    NotNearSighted(#[from] Obstacle),
    /// The checker in Lean reads the guards more coarsely than [`prove`](super::prove), and cannot tell.
    #[error("the checker in Lean cannot tell from these guards that only borders act")]
    IntricateGuards,
    /// The search met a run that may fail. [`prove`](super::prove) says more.
    #[error("the search for every φ met a run that may fail")]
    NotProved,
    /// Some steps can be repeated for ever. The rules may still gather, since such a run may be unfair.
    #[error("the theorem in Lean needs all runs to end, fair or not, and under these rules some may not")]
    NoMeasure,
    /// The search reached a limit, or was cancelled.
    #[error(transparent)]
    Limit(#[from] Undecided),
    /// The claim is about a set whose parities are not those of a class.
    #[error("the theorem in Lean speaks of one of the six classes, and the parities of this set are of none")]
    NoClass,
}

/// The text of a file that `lean FILE.lean` checks, with no other library than Lean's own.
///
/// It has the [statement](lean_statement), a checker with its soundness proof, and the states that pass it. Its
/// theorem is named `gathers`, and its last line prints the axioms on which that rests.
pub fn lean(claim: &Claim, budget: &Budget) -> Result<String, LeanError> {
    let part = only_part(claim)?;
    let rules =
        SymbolicRules::near_sighted(&part.rules, budget).map_err(NotShown::into_error::<LeanError>)?;
    let mut sections = vec![statement::statement(&rules, claim.class)];
    sections.extend(PROOF.map(String::from));
    let mut budget = budget.clone();
    for ranges in Ranges::BOTH {
        if !passes_only_borders(&rules, ranges) {
            return Err(LeanError::IntricateGuards);
        }
        let mut states = States::new(&part, ranges, Timing::Async);
        match states.explore(&part, &budget) {
            Err(Undecided::Unconfirmed) => return Err(LeanError::NotProved),
            explored => explored?,
        }
        sections.push(tables::tables(&Certificate::of(&rules, &mut states, &budget)?, ranges));
        budget = budget.after(states.len());
    }
    sections.push(THEOREM.into());
    Ok(sections.join("\n"))
}

/// The first part of what [`lean`] writes, which is all that a reader must trust. It defines `Gathers`, `rules` and
/// `inClass`, and proves nothing, so the rules need not gather.
pub fn lean_statement(claim: &Claim) -> Result<String, LeanError> {
    Ok(statement::statement(&SymbolicRules::of(&only_part(claim)?.rules)?, claim.class))
}

fn only_part(claim: &Claim) -> Result<Part, LeanError> {
    if claim.timing != Timing::Async {
        return Err(LeanError::NeedsAsync);
    }
    if !claim.fills_its_class() {
        return Err(LeanError::NoClass);
    }
    claim.only_part().ok_or(LeanError::TwoAlgorithms)
}

/// What `checkOnlyBorders` in `lean/Borders.lean` will answer. It knows only that the robot's node is occupied.
fn passes_only_borders(rules: &SymbolicRules, ranges: Ranges) -> bool {
    let somebody = Side::somebody(ranges);
    (0..limits::COLORS as Light).all(|own| {
        let outcomes = |left, right| {
            let view = KnownView { ranges, own, left, here: Node::Occupied, right };
            view.candidates(&rules.list).into_iter().map(|candidate| candidate.outcome)
        };
        let moves_inward = |&right: &Side| {
            outcomes(Side::NOBODY, right)
                .all(|outcome| outcome.direction != Some(Direction::Counterclockwise))
        };
        let is_disabled = |left, right| {
            outcomes(left, right).all(|outcome| outcome.light == own && outcome.direction.is_none())
        };
        outcomes(Side::NOBODY, Side::NOBODY).all(|outcome| outcome.direction.is_none())
            && somebody.iter().all(moves_inward)
            && somebody.iter().all(|&left| somebody.iter().all(|&right| is_disabled(left, right)))
    })
}
