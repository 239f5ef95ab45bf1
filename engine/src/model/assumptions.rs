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
    /// How many robots the adversary may stop for good, on any nodes. The goal then speaks of the others only. Unless
    /// it is 0, it takes the place of `crashes`.
    pub max_crashes: usize,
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
    /// From some moment on all are on one node, and none moves again. That includes the crashed ones, except under
    /// [`Model::max_crashes`].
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
    /// A Look waits until its robot acts, or until a step of another robot is about to change its decision.
    LateLooks,
}

impl Model {
    /// Whether a search may use `reduction`. No search assumes one without asking here.
    pub fn allows(self, reduction: Reduction) -> bool {
        // A copy would act on what the robot before it has done, and would need a crash of its own.
        let robots_can_copy = !self.counts && self.timing != Timing::Sequential && self.max_crashes == 0;
        match reduction {
            Reduction::AnyHeight | Reduction::UntouchedMiddle => robots_can_copy && self.goal == Goal::Gather,
            Reduction::Copycats => robots_can_copy,
            // With a bound, a crash at one end leaves one less for the other.
            Reduction::EndsApart => self.timing != Timing::Fsync && self.max_crashes == 0,
            Reduction::LateComputes => self.timing == Timing::Async && !self.counts && !self.has_crashes(),
            // A crashed robot stops visiting its node.
            Reduction::LateCrashes => self.goal != Goal::Patrol,
            // No other timing has a Look on its own.
            Reduction::LateLooks => self.timing == Timing::Async,
        }
    }

    /// Whether any robot may crash.
    pub fn has_crashes(self) -> bool {
        self.crashes || self.max_crashes > 0
    }

    /// Whether the adversary can activate mirrored robots together, as the proofs from symmetry need.
    pub fn keeps_symmetry(self) -> bool {
        self.timing != Timing::Sequential
    }

    /// Whether gathering includes the robots that have crashed.
    pub fn gathers_the_crashed(self) -> bool {
        self.max_crashes == 0
    }

    /// Whether one more robot may crash on `node`, after the crashes `so_far`.
    pub(crate) fn allows_crash(self, so_far: Crashes, node: usize) -> bool {
        if self.max_crashes > 0 {
            so_far.robots < self.max_crashes
        } else {
            self.crashes && so_far.last_node.is_none_or(|last| last == node)
        }
    }
}

/// The crashes that have happened.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Crashes {
    robots: usize,
    last_node: Option<usize>,
}

impl Crashes {
    pub fn add(&mut self, node: usize, robots: usize) {
        self.robots += robots;
        self.last_node = Some(node);
    }
}

impl From<Timing> for Model {
    fn from(timing: Timing) -> Self {
        Self { timing, ..Self::default() }
    }
}
