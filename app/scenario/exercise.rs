//! What turns a scenario into a task for a student.

use std::borrow::Cow;
use std::sync::Arc;

use engine::classes::StartSet;
use engine::model::Ring;
use engine::run::{Schedule, Scheduler};
use serde::{Deserialize, Serialize};

use super::{AlgorithmChoice, Bounds, RuleText, Scenario};

/// The name that the branch of a student's attempt is given.
pub const ATTEMPT: &str = "Attempt";

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Exercise {
    pub kind: ExerciseKind,
    pub instructions: String,
    /// The name under which an answer is handed in. It is empty in the lecturer's copy.
    pub student: String,
    /// The exercise's own start, while a start on which the student's rules fail is on the ring in its place.
    pub own_start: Option<Arc<Ring>>,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub enum ExerciseKind {
    /// Play the adversary, so that the run is stuck or loops.
    Defeat,
    /// Change the rules, so that they are proved for this set. Where no proof can cover it, the bounds take its place.
    Mend(StartSet, Bounds),
}

impl Scenario {
    pub fn exercise_kind(&self) -> Option<&ExerciseKind> {
        self.exercise.as_ref().map(|exercise| &exercise.kind)
    }

    pub fn is_to_be_mended(&self) -> bool {
        matches!(self.exercise_kind(), Some(ExerciseKind::Mend(..)))
    }

    /// Whether it is an exercise in which somebody has played.
    pub fn has_attempt(&self) -> bool {
        self.exercise.is_some() && self.branches.iter().any(|branch| branch.schedule.choices() > 0)
    }

    /// The exercise with a run on show that may begin on another start.
    pub fn with_failing_run(&self, ring: &Ring, schedule: &Schedule) -> Self {
        let own = self.on_its_own_start();
        let mut scenario = own.with_run("Counterexample", ring, schedule);
        if let Some(exercise) = &mut scenario.exercise {
            exercise.own_start = (*own.ring != *ring).then(|| own.ring.clone());
        }
        scenario
    }

    /// The scenario as it is saved and handed in. An exercise then has the start that it was set with.
    pub fn on_its_own_start(&self) -> Cow<'_, Self> {
        let Some(ring) = self.exercise.as_ref().and_then(|exercise| exercise.own_start.clone()) else {
            return Cow::Borrowed(self);
        };
        Cow::Owned(self.edited(|scenario| {
            scenario.ring = ring;
            scenario.exercise.iter_mut().for_each(|exercise| exercise.own_start = None);
        }))
    }

    /// This start and these rules as an exercise. The notes, the runs and the other algorithms are left out. So
    /// are the scheduler and its seed, which may have been picked for the run that they give.
    pub fn to_exercise(&self, kind: ExerciseKind, title: &str, instructions: &str) -> Self {
        let mut scenario = Self {
            title: title.into(),
            notes: String::new(),
            scheduler: Scheduler::default(),
            seed: 0,
            branches: Vec::new(),
            current: None,
            other_algorithms: Vec::new(),
            exercise: Some(Exercise {
                kind: kind.clone(),
                instructions: instructions.into(),
                student: String::new(),
                own_start: None,
            }),
            ..self.on_its_own_start().into_owned()
        };
        if let ExerciseKind::Mend(starts, _) = &kind
            && let Ok(algorithm) = self.bound_algorithm()
        {
            let text = RuleText::from(algorithm.rules().text());
            // A claim in the rules must not contradict the task.
            scenario.algorithm = AlgorithmChoice::Custom(text.with_starts(text.starts().and(Some(starts))));
        }
        scenario.show_an_attempt();
        scenario
    }

    /// Where the task is to defeat the rules, the scheduler's own run could give the answer away.
    pub(super) fn show_an_attempt(&mut self) {
        if self.exercise_kind() == Some(&ExerciseKind::Defeat) && self.current.is_none() {
            self.add_branch(ATTEMPT, Schedule::default(), Vec::new());
        }
    }

    /// The scenario without the name and the comments of its own rules, which often say what is wrong with them.
    pub fn without_rule_comments(mut self) -> Self {
        if let AlgorithmChoice::Custom(text) = &self.algorithm {
            let text = text.with_name("");
            let code = text.lines().map(|line| line.split('#').next().unwrap_or_default().trim_end());
            let kept: String = code.filter(|line| !line.is_empty()).map(|line| format!("{line}\n")).collect();
            self.algorithm = AlgorithmChoice::Custom(kept.into());
        }
        self
    }
}
