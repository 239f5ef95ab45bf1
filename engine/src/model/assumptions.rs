//! The model, and which reductions of a search are sound in it.

use super::Timing;

/// What is assumed of the robots and of the adversary. The default is the paper's model.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Model {
    /// How the adversary may time the phases.
    pub timing: Timing,
    /// Whether the adversary may stop robots for good, all of them on one node.
    pub crashes: bool,
    /// What every fair run must achieve.
    pub goal: Goal,
    /// Whether robots see how many are on a node. A [`Setup`](crate::Setup) takes this from its rules.
    pub counts: bool,
}

/// What the robots are to do. A node is *visited* while a robot that has not crashed stands on it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Goal {
    /// From some moment on all are on one node, the crashed ones too, and none moves again.
    #[default]
    Gather,
    /// Every node is visited, and then every robot is disabled.
    Explore,
    /// Every node is visited again and again, by any robot.
    Patrol,
}

/// A way to search less than every run. [`Model::allows`] says where it is sound.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reduction {
    /// A state says which local states are present, and not how many robots are in each.
    AnyHeight,
    /// A run of low towers is one of tall towers too, in which the other robots copy.
    Copycats,
    /// The middle of a span is left out for as long as only the borders act.
    UntouchedMiddle,
    /// Each end of a span is searched alone, as any state of one can meet any state of the other.
    EndsApart,
    /// A Compute that nobody can see waits until it matters.
    LateComputes,
    /// Only a robot that could act crashes, as nobody can tell an earlier crash from that one.
    LateCrashes,
}

impl Model {
    /// Whether a search may use `reduction`. No search assumes one without asking here.
    pub fn allows(self, reduction: Reduction) -> bool {
        match reduction {
            Reduction::AnyHeight | Reduction::UntouchedMiddle => !self.counts && self.goal == Goal::Gather,
            Reduction::Copycats => !self.counts,
            Reduction::EndsApart => self.timing != Timing::Fsync,
            Reduction::LateComputes => self.timing == Timing::Async && !self.counts && !self.crashes,
            // A crashed robot stops visiting its node.
            Reduction::LateCrashes => self.goal != Goal::Patrol,
        }
    }
}

impl From<Timing> for Model {
    fn from(timing: Timing) -> Self {
        Self { timing, ..Self::default() }
    }
}
