use engine::classes::StartSet;
use engine::limits;
use engine::model::{Goal, Timing};
use engine::run::Scheduler;

use super::history::StepKind;
use crate::scenario::{AlgorithmChoice, ChosenBounds, Scenario};

/// A new value for one field of the scenario.
#[derive(Debug, Clone)]
pub enum Setting {
    Phi(usize),
    Algorithm(AlgorithmChoice),
    RuleText(String),
    AlgorithmName(String),
    /// The starts that the rules claim.
    Claim(Option<StartSet>),
    /// How far the map goes.
    Bounds(ChosenBounds),
    Timing(Timing),
    Goal(Goal),
    Crashes(bool),
    MaxCrashes(usize),
    Scheduler(Scheduler),
    Seed(u64),
    Title(String),
    Notes(String),
    Student(String),
    Branch(Option<usize>),
    BranchName(String),
    BookmarkName {
        index: usize,
        name: String,
    },
    RemoveBookmark(usize),
}

impl Setting {
    pub(super) fn step(&self) -> StepKind {
        match self {
            Self::Phi(_) => StepKind::gradual("set φ"),
            Self::Algorithm(_) => StepKind::single("change the algorithm"),
            Self::RuleText(_) => StepKind::gradual("edit the rules"),
            Self::AlgorithmName(_) => StepKind::single("rename the algorithm"),
            Self::Claim(_) => StepKind::single("change the claim"),
            Self::Bounds(_) => StepKind::gradual("set the bounds of the map"),
            Self::Timing(_) => StepKind::single("set the timing"),
            Self::Goal(_) => StepKind::single("set the goal"),
            Self::Crashes(_) => StepKind::single("set whether robots crash"),
            Self::MaxCrashes(_) => StepKind::gradual("set how many robots may crash"),
            Self::Scheduler(_) => StepKind::single("set the scheduler"),
            Self::Seed(_) => StepKind::gradual("set the seed"),
            Self::Title(_) => StepKind::gradual("edit the title"),
            Self::Notes(_) => StepKind::gradual("edit the notes"),
            Self::Student(_) => StepKind::gradual("type your name"),
            Self::Branch(_) => StepKind::single("switch branches"),
            Self::BranchName(_) => StepKind::gradual("rename a branch"),
            Self::BookmarkName { .. } => StepKind::gradual("rename a bookmark"),
            Self::RemoveBookmark(_) => StepKind::single("remove a bookmark"),
        }
    }

    pub(super) fn applied_to(self, scenario: &Scenario) -> Scenario {
        match self {
            Self::Algorithm(choice) => scenario.with_algorithm(choice),
            Self::RuleText(text) => scenario.with_rule_text(text.into()),
            Self::Claim(starts) => scenario.with_claim(starts.as_ref()),
            _ => scenario.edited(|scenario| self.set_field(scenario)),
        }
    }

    fn set_field(self, scenario: &mut Scenario) {
        match self {
            Self::Phi(phi) => scenario.phi = phi.clamp(1, limits::PHI),
            Self::Algorithm(_) | Self::RuleText(_) | Self::Claim(_) => {}
            Self::AlgorithmName(name) => {
                if let AlgorithmChoice::Custom(text) = &mut scenario.algorithm {
                    *text = text.with_name(&name);
                }
            }
            Self::Bounds(bounds) => scenario.bounds = Some(bounds),
            Self::Timing(timing) => scenario.timing = timing,
            // No patrol survives any number of crashes on one node.
            Self::Goal(Goal::Patrol) if scenario.crashes => {
                scenario.goal = Goal::Patrol;
                (scenario.crashes, scenario.max_crashes) = (false, 1);
            }
            Self::Goal(goal) => scenario.goal = goal,
            Self::Crashes(crashes) => (scenario.crashes, scenario.max_crashes) = (crashes, 0),
            Self::MaxCrashes(most) => (scenario.crashes, scenario.max_crashes) = (false, most),
            Self::Scheduler(scheduler) => {
                scenario.scheduler = scheduler;
                scenario.current = None;
            }
            Self::Seed(seed) if seed == scenario.seed => {}
            Self::Seed(seed) => {
                scenario.seed = seed;
                scenario.current = None;
            }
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
            Self::BookmarkName { index, name } => {
                if let Some(bookmark) =
                    scenario.branch_mut().and_then(|branch| branch.bookmarks.get_mut(index))
                {
                    bookmark.name = name;
                }
            }
            Self::RemoveBookmark(index) => {
                if let Some(branch) = scenario.branch_mut()
                    && index < branch.bookmarks.len()
                {
                    branch.bookmarks.remove(index);
                }
            }
        }
    }
}
