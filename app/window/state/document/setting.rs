use engine::limits;
use engine::model::{Goal, Timing};
use engine::run::Scheduler;

use crate::scenario::{AlgorithmChoice, Scenario};

/// A new value for one field of the scenario.
#[derive(Debug, Clone)]
pub enum Setting {
    Phi(usize),
    Algorithm(AlgorithmChoice),
    RuleText(String),
    Timing(Timing),
    Goal(Goal),
    Crashes(bool),
    Scheduler(Scheduler),
    Seed(u64),
    Title(String),
    Notes(String),
    Student(String),
    Branch(Option<usize>),
    BranchName(String),
    /// Renames the bookmark at an index, or else removes it.
    Bookmark(usize, Option<String>),
}

impl Setting {
    /// The name of its undo step, and whether it arrives bit by bit, from typing or dragging.
    pub(super) fn step(&self) -> (&'static str, bool) {
        match self {
            Self::Phi(_) => ("set φ", true),
            Self::Algorithm(_) => ("change the algorithm", false),
            Self::RuleText(_) => ("edit the rules", true),
            Self::Timing(_) => ("set the timing", false),
            Self::Goal(_) => ("set the goal", false),
            Self::Crashes(_) => ("set whether robots crash", false),
            Self::Scheduler(_) => ("set the scheduler", false),
            Self::Seed(_) => ("set the seed", true),
            Self::Title(_) => ("edit the title", true),
            Self::Notes(_) => ("edit the notes", true),
            Self::Student(_) => ("type your name", true),
            Self::Branch(_) => ("switch branches", false),
            Self::BranchName(_) => ("rename a branch", true),
            Self::Bookmark(_, Some(_)) => ("rename a bookmark", true),
            Self::Bookmark(_, None) => ("remove a bookmark", false),
        }
    }

    pub(super) fn apply(self, scenario: &mut Scenario) {
        match self {
            Self::Phi(phi) => scenario.phi = phi.clamp(1, limits::PHI),
            Self::Algorithm(choice) => scenario.algorithm = choice,
            Self::RuleText(text) => scenario.algorithm = AlgorithmChoice::Custom(text.into()),
            Self::Timing(timing) => scenario.timing = timing,
            Self::Goal(goal) => scenario.goal = goal,
            Self::Crashes(crashes) => scenario.crashes = crashes,
            Self::Scheduler(scheduler) => (scenario.scheduler, scenario.current) = (scheduler, None),
            Self::Seed(seed) => (scenario.seed, scenario.current) = (seed, None),
            Self::Title(title) => scenario.title = title,
            Self::Notes(notes) => scenario.notes = notes,
            Self::Student(name) => {
                if let Some(exercise) = &mut scenario.exercise {
                    exercise.student = name;
                }
            }
            Self::Branch(index) => scenario.current = index.filter(|&index| index < scenario.branches.len()),
            Self::BranchName(name) => {
                if let Some(branch) = scenario.branch_mut() {
                    branch.name = name;
                }
            }
            Self::Bookmark(index, name) => {
                match (scenario.branch_mut().filter(|branch| index < branch.bookmarks.len()), name) {
                    (Some(branch), Some(name)) => branch.bookmarks[index].name = name,
                    (Some(branch), None) => drop(branch.bookmarks.remove(index)),
                    (None, _) => {}
                }
            }
        }
    }
}
