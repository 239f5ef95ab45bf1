//! A proof for people: how a border looks when it has just taken a node, how it hops, and how two borders finish.

mod finishes;
mod hops;
mod steps;

use super::claim::Claim;
use super::near_sighted::{NotShown, Obstacle, SymbolicRules};
use super::sight::Ranges;
use super::states::States;
use crate::model::{ColorSet, Timing};
use crate::rules::Rules;
use crate::verify::{Budget, Undecided};
use hops::Hops;
use steps::Steps;

/// What the borders do at every φ ≥ 2, with all that lies between two hops left out.
///
/// It covers every run under its timing. It is also made for rules that fail, and then shows where they may.
#[derive(Debug, Clone)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Outline {
    /// The rules to which the indices of rules refer.
    pub rules: Rules,
    /// The timing.
    pub timing: Timing,
    /// The boxes. The first is the border of a start.
    pub borders: Vec<Border>,
    /// The arrows, ordered by the box that they leave.
    pub hops: Vec<Hop>,
    /// The pairs of boxes that can meet in a start of the class.
    pub finishes: Vec<Finish>,
}

/// How a border looks when its last robot has just arrived. All its robots are idle then.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Border {
    /// The colors on its node.
    pub colors: ColorSet,
    /// The invariant: a border that looks so has come one of these ways.
    pub ways: Vec<Way>,
    /// Whether a fair run may keep it on its node for ever, while the other border is still far.
    pub may_stay: bool,
}

impl Border {
    /// The parity of the distance that it has come, if its look implies one.
    pub fn distance(&self) -> Option<Parity> {
        self.implied(|way| way.distance)
    }

    /// The parity of the occupied nodes that it has taken in, if its look implies one.
    pub fn occupied(&self) -> Option<Parity> {
        self.implied(|way| way.occupied)
    }

    fn implied(&self, parity: impl Fn(&Way) -> Parity) -> Option<Parity> {
        let first = parity(self.ways.first()?);
        self.ways.iter().all(|way| parity(way) == first).then_some(first)
    }
}

/// The parities of the way that a border has come.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Way {
    /// Of its hops.
    pub distance: Parity,
    /// Of the nodes on its way that were occupied at the start, with its first node and its present one.
    pub occupied: Parity,
}

/// Whether a number is even or odd.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub enum Parity {
    /// 0, 2, 4 and so on.
    Even,
    /// 1, 3, 5 and so on.
    Odd,
}

/// All robots of a border go to the next node, while the span has four nodes or more.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Hop {
    /// The index of the border before.
    pub from: usize,
    /// The index of the border after.
    pub to: usize,
    /// What was on the next node.
    pub onto: Ground,
    /// What the border must see beyond that node. `None` if it makes no difference.
    pub needs: Option<Beyond>,
    /// The indices of the rules that decide in some such hop, in order.
    pub rules: Vec<usize>,
}

/// A node that no border has reached.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Ground {
    /// It has no robot.
    Empty,
    /// It has robots, all in the initial color.
    Occupied,
}

/// What a border sees beyond the next node during a hop.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Beyond {
    /// Somebody.
    Somebody,
    /// Nobody: the following robot is exactly φ past the next node. So the hop after this one is onto an empty node.
    Nobody,
    /// First nobody, and then the other border, which comes into sight. No run repeats such a hop.
    OtherBorderArrives,
}

/// What becomes of two borders on the last three nodes. One of them may be on its way to its next hop already.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Finish {
    /// The index of one border.
    pub first: usize,
    /// The index of the other, which is not less.
    pub second: usize,
    /// The node between them. `None` for a start of two nodes.
    pub between: Option<Ground>,
    /// The indices of the rules that decide in some run from here, in order.
    pub rules: Vec<usize>,
    /// Where the robots may gather, in order.
    pub places: Vec<Place>,
    /// The colors that they may then have.
    pub colors: Vec<ColorSet>,
    /// Whether a fair run from here may fail to gather.
    pub may_fail: bool,
}

/// One of the nodes of a [`Finish`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Place {
    /// That of the first border.
    First,
    /// That between the borders.
    Between,
    /// That of the second border.
    Second,
}

/// Why there is no outline.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum OutlineError {
    /// The claim has no rules of its own, and its class needs both built-in algorithms.
    #[error("an outline shows one algorithm, and this class needs two")]
    TwoAlgorithms,
    /// The rules are not shown to be near-sighted.
    #[error(transparent)]
    NotNearSighted(#[from] Obstacle),
    /// The search reached a limit, or was cancelled.
    #[error(transparent)]
    Limit(#[from] Undecided),
}

/// The outline of the proof of `claim`, from the same states as [`prove`](super::prove).
pub fn outline(claim: &Claim, budget: &Budget) -> Result<Outline, OutlineError> {
    let part = claim.only_part().ok_or(OutlineError::TwoAlgorithms)?;
    if let Some(why) = Undecided::of_any_height(claim.timing.into()) {
        return Err(why.into());
    }
    SymbolicRules::near_sighted(&part.rules, budget).map_err(NotShown::into_error::<OutlineError>)?;
    let mut states = States::new(&part, Ranges::FromTwo, claim.timing);
    let end_steps = Steps::of_all(&mut states.ends, &states.algorithm, budget)?;
    let ends = states.list_ends();
    let hops = Hops::of(&ends, &end_steps, states.algorithm.palette(), budget)?;
    let finishes = finishes::of(&mut states, &ends, &hops, &part, budget)?;
    Ok(Outline {
        rules: part.rules,
        timing: claim.timing,
        hops: hops.merged(),
        borders: hops.borders,
        finishes,
    })
}
