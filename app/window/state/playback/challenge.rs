//! A student plays the adversary against flawed rules.

use crate::scenario::{ExerciseKind, Scenario};

/// The name that the branch of an attempt is given.
pub const NAME: &str = "Challenge";
/// While it lasts, the start is locked, and only the student's own attempts can be shown.
pub struct Challenge {
    /// The index of the first branch that is an attempt. Earlier ones may give the answer away.
    first_attempt: usize,
    pub hints: usize,
}

impl Challenge {
    /// Begins with the branch on show as the first attempt.
    pub fn begin(scenario: &Scenario) -> Option<Self> {
        Some(Self { first_attempt: scenario.current?, hints: 0 })
    }

    /// A file that was saved during a challenge opens as one. It is known by the name of the branch on show.
    /// An exercise in defeating the rules is a challenge throughout.
    pub fn saved_in(scenario: &Scenario) -> Option<Self> {
        if let Some(kind) = scenario.exercise_kind() {
            return (*kind == ExerciseKind::Defeat).then_some(Self { first_attempt: 0, hints: 0 });
        }
        let until_current = &scenario.branches[..=scenario.current?];
        let attempts = until_current.iter().rev().take_while(|branch| branch.name.starts_with(NAME)).count();
        (attempts > 0).then(|| Self { first_attempt: until_current.len() - attempts, hints: 0 })
    }

    /// `None` is the scheduler's own run.
    pub fn is_attempt(&self, branch: Option<usize>) -> bool {
        branch.is_some_and(|index| index >= self.first_attempt)
    }
}
