//! Checks a student's answer against the lecturer's own copy of an exercise.
//!
//! Nothing in an answer is believed. Only its choices or its rules are taken, and they are replayed or proved on the
//! lecturer's start, range and model.

use std::ops::ControlFlow;

use engine::classes::{self, Class, Family, Heights, Sweep};
use engine::model::Color;
use engine::rules::{RuleValue, Rules};
use engine::run::{Outcome, Recorder};
use engine::verify::{self, Answer, Budget, Counterexample, Towers};
use serde::{Deserialize, Serialize};

use crate::scenario::{ExerciseKind, Keyword, Scenario};
use crate::wording::scope;
use crate::wording::{color_name, count, quoted, results, sentence};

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
    /// A run on which mended rules fail.
    pub failure: Option<Counterexample>,
}

impl Grade {
    pub fn new(mark: Mark, reason: impl Into<String>) -> Self {
        Self { mark, reason: reason.into(), failure: None }
    }
}

pub fn grade(exercise: &Scenario, kind: ExerciseKind, answer: &Scenario, budget: &Budget) -> Grade {
    if let Some(change) = misfit(exercise, kind, answer) {
        return Grade::new(Mark::Fail, format!("The answer has {change}."));
    }
    match kind {
        ExerciseKind::Defeat => grade_runs(exercise, answer, budget),
        ExerciseKind::Mend(class) => grade_rules(exercise, class, answer, budget),
    }
}

/// What `answer` has in place of something that the exercise has locked.
pub fn misfit(exercise: &Scenario, kind: ExerciseKind, answer: &Scenario) -> Option<String> {
    let instead = |own: String, given: String| Some(format!("{own}, where the exercise has {given}"));
    if answer.ring != exercise.ring {
        instead(format!("the start {}", quoted(&answer.ring)), quoted(&exercise.ring))
    } else if answer.phi != exercise.phi {
        instead(format!("φ = {}", answer.phi), format!("φ = {}", exercise.phi))
    } else if answer.goal != exercise.goal {
        instead(format!("the goal “{}”", answer.goal.keyword()), format!("“{}”", exercise.goal.keyword()))
    } else if answer.model() != exercise.model() {
        instead(scope::model(answer.model()), scope::model(exercise.model()))
    } else if kind == ExerciseKind::Defeat
        && answer.algorithm != exercise.algorithm
        && rules_of(answer) != rules_of(exercise)
    {
        Some("other rules than the exercise".into())
    } else {
        None
    }
}

/// Comments and spacing make no difference to these.
fn rules_of(scenario: &Scenario) -> Option<(Vec<Color>, Vec<RuleValue>)> {
    let algorithm = scenario.bound_algorithm().ok()?;
    let rules = algorithm.rules();
    let mut values = Vec::from_iter((0..rules.list().len()).map_while(|rule| rules.value(rule)));
    values.iter_mut().for_each(|value| value.comment.clear());
    Some((rules.colors().to_vec(), values))
}

/// An answer passes if any of its runs defeats the rules.
fn grade_runs(exercise: &Scenario, answer: &Scenario, budget: &Budget) -> Grade {
    let setup = match exercise.setup() {
        Ok(setup) => setup,
        Err(problem) => return Grade::new(Mark::Undecided, format!("The exercise cannot run: {problem}.")),
    };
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

/// The color in which the robots of the class begin. The window has only the student's rules, and goes by the start.
fn initial_color(exercise: &Scenario, answer: &Scenario) -> Option<Color> {
    if exercise.algorithm != answer.algorithm {
        return Some(exercise.bound_algorithm().ok()?.rules().colors()[0]);
    }
    let colors = Vec::from_iter(exercise.ring.colors().iter());
    if let [only] = colors[..] { Some(only) } else { None }
}

fn grade_rules(exercise: &Scenario, class: Class, answer: &Scenario, budget: &Budget) -> Grade {
    let Some(text) = answer.algorithm.text() else {
        return Grade::new(Mark::Fail, "The answer has no rules of its own.");
    };
    let parsed = text
        .parse()
        .and_then(|rules: Rules| Ok((rules.colors()[0], Family::new(class, Some(rules), exercise.phi)?)));
    let (first_color, family) = match parsed {
        Ok((color, family)) => (color, family.in_model(exercise.model())),
        Err(error) => return Grade::new(Mark::Fail, format!("The rules have an error: {error}.")),
    };
    if let Some(initial) = initial_color(exercise, answer).filter(|&initial| initial != first_color) {
        let [first, initial] = [first_color, initial].map(color_name);
        return Grade::new(
            Mark::Fail,
            format!(
                "The rules begin in {first}, but the robots of the exercise begin {initial}. Its letter must come first after “colors:”."
            ),
        );
    }
    let failure = match classes::prove(&family, budget).answer {
        Answer::Gathers => {
            let model = scope::model(exercise.model());
            let reason =
                format!("The rules are proved for {} at φ = {} under {model}.", class.label(), exercise.phi);
            return Grade::new(Mark::Pass, reason);
        }
        Answer::Fails(example) => example,
        Answer::Undecided(why) => match failure_on_one_start(family, class, first_color, answer, budget) {
            Some(example) => example,
            None => return Grade::new(Mark::Undecided, format!("The rules are not proved, because {why}.")),
        },
    };
    let reason = results::failure(&failure).reason;
    Grade { mark: Mark::Fail, reason, failure: Some(failure) }
}

/// Rules that cannot be proved are still wrong if they fail on the exercise's own start, or on a small one of the class.
fn failure_on_one_start(
    family: Family,
    class: Class,
    initial: Color,
    answer: &Scenario,
    budget: &Budget,
) -> Option<Counterexample> {
    const LARGEST_SPAN: usize = 7;
    const STATES_OF_A_START: usize = 200_000;
    let mut budget = budget.clone();
    budget.max_states = budget.max_states.min(STATES_OF_A_START);
    let checks = answer.checks();
    let is_of_the_class =
        checks.colors.iter().eq([initial]) && checks.m().is_some_and(|m| class.contains(m, checks.o));
    if is_of_the_class
        && let Ok(setup) = answer.setup()
        && let Answer::Fails(example) = verify::verify(&setup, Towers::Given, &budget).answer
    {
        return Some(example);
    }
    let sweep =
        Sweep::new(family, LARGEST_SPAN, Heights::UpTo(2), answer.timing).ok()?.in_model(answer.model());
    let mut failure = None;
    sweep.run(&budget, |start| match start.answer {
        Answer::Fails(example) => {
            failure = Some(example);
            ControlFlow::Break(())
        }
        _ => ControlFlow::Continue(()),
    });
    failure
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
        ExerciseKind::Mend(class) if class.contains(2, 2) => Some(format!(
            "Nobody can pass this: the class “{}” has two robots side by side, whom no algorithm gathers on every ring (Theorem 21).",
            class.label()
        )),
        ExerciseKind::Mend(_) => verify::Undecided::of_any_height(exercise.model())
            .map(|why| format!("No answer could be proved, because {why}.")),
    }
}
