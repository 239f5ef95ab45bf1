//! What a search is asked, and what it answers.

use crate::Setup;
use crate::model::{Goal, Model, Reduction, Ring};

use crate::run::{Outcome, Recorder, Schedule};

/// Which numbers of robots an answer speaks of.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Towers {
    /// The robots of the start, as they are.
    Given,
    /// Every number of robots, one or more, of each color on each node that has it at the start.
    Any,
}

/// How a run fails to gather.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Failure {
    /// No robot can act, and the goal is not met.
    Stuck,
    /// A fair loop keeps the robots from their goal for ever.
    Livelock,
}

/// A run that fails. The simulator has replayed it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Counterexample {
    /// How it fails.
    pub failure: Failure,
    /// Its start.
    pub ring: Ring,
    /// Its choices. A livelock's schedule has a loop.
    pub schedule: Schedule,
}

impl Counterexample {
    /// The only way to make one: `None` unless the simulator agrees that the run fails.
    pub(crate) fn replayed(setup: &Setup, schedule: &Schedule) -> Option<Self> {
        let recorder = Recorder::replay(setup, schedule).ok()?;
        let recording = recorder.recording();
        let failure = match recording.outcome()? {
            Outcome::Stuck => Failure::Stuck,
            Outcome::Livelock { .. } => Failure::Livelock,
            _ => return None,
        };
        Some(Self { failure, ring: setup.ring().clone(), schedule: recording.schedule(recording.len()) })
    }
}

/// Why there is no answer.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Undecided {
    /// The search reached [`Budget::max_states`](super::Budget::max_states).
    #[error("the search reached its state limit")]
    StateLimit,
    /// The search reached [`Budget::max_bytes`](super::Budget::max_bytes).
    #[error("the search reached its memory limit")]
    MemoryLimit,
    /// The search was cancelled.
    #[error("the search was cancelled")]
    Cancelled,
    /// The search met a possible failure, but found no concrete run that shows it.
    #[error("the search met a possible failure, but found no concrete run that shows it")]
    Unconfirmed,
    /// No search gives this reason: [`Towers::Any`] can be asked of every timing. It stays for programs that name it.
    #[error("any tower height is verified under ASYNC only")]
    NeedsAsync,
    /// A proof was asked of rules under which a robot that sees others on both sides may act.
    #[error("robots that are not borders may act, so the middle of the span does not stay untouched")]
    NonBorderActs,
    /// A proof was asked of rules for which it could not be told whether only borders act.
    #[error("the guards are too intricate to tell whether only borders act")]
    IntricateGuards,
    /// A proof met robots that walk away from the others.
    #[error("robots move away from the others, so the size of the ring matters")]
    RobotsStray,
    /// The search reached [`Budget::deadline`](super::Budget::deadline).
    #[error("the search reached its time limit")]
    TimeLimit,
    /// The search met a possible failure whose run would pass [`limits::EVENTS`](crate::limits::EVENTS).
    #[error("the run that would show a failure is over the limit of {} events", crate::limits::EVENTS)]
    EventLimit,
    /// The strategy that was asked for cannot settle this start.
    #[error("this strategy cannot settle the start")]
    Inconclusive,
    /// A proof was asked of a class without the starts that are their own mirror image.
    #[error("a proof cannot leave out the starts that are their own mirror image")]
    MirroredStarts,
    /// Towers of any height were asked of rules that count.
    #[error("these rules count robots, so one height of a tower says nothing of another")]
    RulesCount,
    /// A search that knows only gathering was asked about another goal.
    #[error("this search treats only the goal of gathering")]
    OtherGoal,
    /// A proof for every φ was asked of rules that are not shown to be near-sighted.
    #[error("the rules are not shown to be near-sighted, so one range says nothing of another")]
    NotNearSighted,
    /// An algorithm was sought for a class that has no start at this range.
    #[error("the class has no start at this range")]
    EmptyClass,
    /// A proof was asked of a set of starts that the parities of M and O do not tell.
    #[error(
        "a proof covers only spans in the initial color, by the parities of M and O, and none covers this set"
    )]
    NotToldByParities,
    /// A search that covers towers of any height was asked about the sequential timing, or a bound on crashes.
    #[error("this search does not treat the sequential timing, or a bound on the number of crashes")]
    OtherAdversary,
}

impl Undecided {
    /// Why towers of any height cannot be searched in `model`, if they cannot.
    pub fn of_any_height(model: Model) -> Option<Self> {
        (!model.allows(Reduction::AnyHeight)).then_some(if model.counts {
            Self::RulesCount
        } else if model.goal != Goal::Gather {
            Self::OtherGoal
        } else {
            Self::OtherAdversary
        })
    }
}

/// Whether every fair execution gathers for good.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub enum Answer {
    /// Every one does, or with another goal, meets that.
    Gathers,
    /// This one does not.
    Fails(Counterexample),
    /// It is not known.
    Undecided(Undecided),
}

impl Answer {
    /// The verdict that the command line prints: `gathers`, `fails` or `undecided`.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Gathers => "gathers",
            Self::Fails(_) => "fails",
            Self::Undecided(_) => "undecided",
        }
    }
}

/// An answer, and what it rests on.
#[derive(Debug, Clone, PartialEq, Eq)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct Report {
    /// The answer.
    pub answer: Answer,
    /// The states of the search that gave the answer.
    pub states: usize,
    /// What the answer covers. Tall towers are often proved by a search for any height.
    pub towers: Towers,
    /// The search that gave the answer, or that came furthest.
    pub strategy: Option<Strategy>,
    /// Every rule that decides in some run, and perhaps more unless the strategy fits the question exactly.
    pub(crate) rules_used: Vec<bool>,
    /// Whether more memory could have changed the report.
    pub(crate) was_cramped: bool,
    pub(crate) contradicts_a_proof: bool,
}

impl Report {
    pub(crate) fn new(answer: Answer, states: usize, towers: Towers, strategy: Option<Strategy>) -> Self {
        Self {
            answer,
            states,
            towers,
            strategy,
            rules_used: Vec::new(),
            was_cramped: false,
            contradicts_a_proof: false,
        }
    }
}

/// A way to settle a start.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Strategy {
    /// Every state of the robots as they are.
    GivenRobots,
    /// Every set of local states, which covers towers of any height.
    AnyHeight,
    /// Like `AnyHeight`, with the two ends of the span searched apart until they meet.
    TwoEnds,
    /// The same start with low towers. It can only find a failure.
    LowTowers,
    /// One run of each scheduler. It can only find a failure.
    TrialRuns,
    /// Like `GivenRobots`, with the two ends of the span searched apart until they meet. It is for rules that count.
    CountedEnds,
}

impl Strategy {
    /// The name that the command line prints, such as `two-ends`.
    pub fn name(self) -> &'static str {
        match self {
            Self::GivenRobots => "given-robots",
            Self::AnyHeight => "any-height",
            Self::TwoEnds => "two-ends",
            Self::LowTowers => "low-towers",
            Self::TrialRuns => "trial-runs",
            Self::CountedEnds => "counted-ends",
        }
    }
}
