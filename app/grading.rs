//! Checks a student's answer against the lecturer's own copy of an exercise.
//!
//! Nothing in an answer is believed. Only its choices or its rules are taken, and they are replayed or proved on the
//! lecturer's start, range and model.

use engine::classes::{self, Class, Family};
use engine::run::{Outcome, Recorder};
use engine::verify::{self, Answer, Budget, Towers};
use serde::{Deserialize, Serialize};

use crate::scenario::{AlgorithmChoice, ExerciseKind, Keyword, Scenario};
use crate::wording::scope::{self, Scope};
use crate::wording::{count, quoted, results, sentence};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Mark {
    Pass,
    Fail,
    /// A search has reached a limit, or cannot treat these rules.
    Undecided,
    Unreadable,
}

impl Mark {
    pub fn name(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Fail => "fail",
            Self::Undecided => "undecided",
            Self::Unreadable => "unreadable",
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Grade {
    pub mark: Mark,
    /// In whole sentences.
    pub reason: String,
}

impl Grade {
    pub fn new(mark: Mark, reason: impl Into<String>) -> Self {
        Self { mark, reason: reason.into() }
    }
}

pub fn grade(exercise: &Scenario, kind: ExerciseKind, answer: &Scenario, budget: &Budget) -> Grade {
    if let Some(change) = change_of_the_start(exercise, answer) {
        return Grade::new(Mark::Fail, format!("The answer has {change}."));
    }
    match kind {
        ExerciseKind::Defeat => grade_runs(exercise, answer, budget),
        ExerciseKind::Mend(class) => grade_rules(exercise, class, answer, budget),
    }
}

fn change_of_the_start(exercise: &Scenario, answer: &Scenario) -> Option<String> {
    let instead = |own: String, given: String| Some(format!("{own}, where the exercise has {given}"));
    if answer.ring != exercise.ring {
        instead(format!("the start {}", quoted(&answer.ring)), quoted(&exercise.ring))
    } else if answer.phi != exercise.phi {
        instead(format!("φ = {}", answer.phi), format!("φ = {}", exercise.phi))
    } else if answer.goal != exercise.goal {
        instead(format!("the goal “{}”", answer.goal.keyword()), format!("“{}”", exercise.goal.keyword()))
    } else if answer.model() != exercise.model() {
        instead(scope::model(answer.model()), scope::model(exercise.model()))
    } else {
        None
    }
}

/// An answer passes if any of its runs defeats the rules.
fn grade_runs(exercise: &Scenario, answer: &Scenario, budget: &Budget) -> Grade {
    let setup = match exercise.setup() {
        Ok(setup) => setup,
        Err(problem) => return Grade::new(Mark::Undecided, format!("The exercise cannot run: {problem}.")),
    };
    // Comments and spacing make no difference.
    let rules_of = |scenario: &Scenario| {
        let algorithm = scenario.bound_algorithm().ok()?;
        let rules = algorithm.rules();
        let mut values = Vec::from_iter((0..rules.list().len()).map_while(|rule| rules.value(rule)));
        values.iter_mut().for_each(|value| value.comment.clear());
        Some((rules.colors().to_vec(), values))
    };
    if rules_of(answer) != rules_of(exercise) {
        return Grade::new(Mark::Fail, "The answer has other rules than the exercise.");
    }
    let mut shortfall = None;
    // The run on show comes first, so that it is the one that a failure speaks of.
    for branch in answer.branch().into_iter().chain(&answer.branches) {
        if budget.progress.is_cancelled() {
            return Grade::new(Mark::Undecided, "The replaying was cancelled.");
        }
        let Ok(recorder) = Recorder::replay(&setup, &branch.schedule) else { continue };
        let recording = recorder.recording();
        let events = count(recording.len(), "event");
        let reason = match recording.outcome() {
            Some(Outcome::Stuck | Outcome::Livelock { .. }) => {
                let statement = results::outcome(recording);
                return Grade::new(Mark::Pass, format!("{}. {}", statement.heading, statement.reason));
            }
            Some(outcome) if outcome.is_success() => format!("The robots meet their goal after {events}."),
            _ if recording.is_empty() => continue,
            _ => format!("After {events} the run is neither stuck nor in a loop."),
        };
        shortfall.get_or_insert(reason);
    }
    Grade::new(Mark::Fail, shortfall.unwrap_or("The answer has no run.".into()))
}

fn grade_rules(exercise: &Scenario, class: Class, answer: &Scenario, budget: &Budget) -> Grade {
    if !matches!(answer.algorithm, AlgorithmChoice::Custom(_)) {
        return Grade::new(Mark::Fail, "The answer has no rules of its own.");
    }
    let family = match answer.algorithm.rules().and_then(|rules| Family::new(class, rules, exercise.phi)) {
        Ok(family) => family.in_model(exercise.model()),
        Err(error) => return Grade::new(Mark::Fail, format!("The rules have an error: {error}.")),
    };
    let report = classes::prove(&family, budget);
    let scope = Scope::of_class(answer, class);
    match &report.answer {
        Answer::Gathers => {
            let model = scope::model(exercise.model());
            Grade::new(
                Mark::Pass,
                format!("The rules are proved for {} at φ = {} under {model}.", class.label(), exercise.phi),
            )
        }
        Answer::Fails(_) => Grade::new(Mark::Fail, results::proof(&report, &scope).reason),
        Answer::Undecided(why) => {
            Grade::new(Mark::Undecided, format!("The rules are not proved, because {why}."))
        }
    }
}

/// Why `exercise` should not be set: it has no answer, or it is solved as it stands. `None` also if that is not known.
pub fn flaw_of(exercise: &Scenario, kind: ExerciseKind, budget: &Budget) -> Option<String> {
    let setup = match exercise.setup() {
        Ok(setup) => setup,
        Err(problem) => return Some(sentence(&problem)),
    };
    if grade(exercise, kind, exercise, budget).mark == Mark::Pass {
        return Some(match kind {
            ExerciseKind::Defeat => {
                "The robots are stuck from the start, so there is nothing to play.".into()
            }
            ExerciseKind::Mend(_) => "These rules are proved already, so there is nothing to mend.".into(),
        });
    }
    match kind {
        ExerciseKind::Defeat => (verify::verify(&setup, Towers::Given, budget).answer == Answer::Gathers)
            .then(|| "No schedule defeats these rules on this start.".into()),
        ExerciseKind::Mend(_) => verify::Undecided::of_any_height(exercise.model())
            .map(|why| format!("No answer could be proved, because {why}.")),
    }
}
