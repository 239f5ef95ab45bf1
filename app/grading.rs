//! Checks a student's answer against the lecturer's own copy of an exercise.
//!
//! Nothing in an answer is believed. Only its choices or its rules are taken, and they are replayed or proved on the
//! lecturer's start, range and model.

use std::ops::ControlFlow;

use engine::checks::{Checks, Verdict};
use engine::classes::{self, Family, Heights, Members, StartSet, Sweep, Totals};
use engine::model::{Color, Ring};
use engine::rules::{RuleValue, Rules};
use engine::run::{Outcome, Recorder};
use engine::verify::{self, Answer, Budget, Counterexample, Towers};
use serde::{Deserialize, Serialize};

use crate::scenario::{Bounds, ExerciseKind, Keyword, Scenario};
use crate::wording::scope;
use crate::wording::{color_name, count, quoted, results, sentence, starts};

/// The set of an exercise is searched so far for a start that nobody can gather.
const STEPS_TO_CHECK: usize = 200_000;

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

pub fn grade(exercise: &Scenario, kind: &ExerciseKind, answer: &Scenario, budget: &Budget) -> Grade {
    if let Some(change) = misfit(exercise, kind, answer) {
        return Grade::new(Mark::Fail, format!("The answer has {change}."));
    }
    match kind {
        ExerciseKind::Defeat => grade_runs(exercise, answer, budget),
        ExerciseKind::Mend(set, bounds) => grade_rules(exercise, set, *bounds, answer, budget),
    }
}

/// What `answer` has in place of something that the exercise has locked.
pub fn misfit(exercise: &Scenario, kind: &ExerciseKind, answer: &Scenario) -> Option<String> {
    let instead = |own: String, given: String| Some(format!("{own}, where the exercise has {given}"));
    if answer.ring != exercise.ring {
        instead(format!("the start {}", quoted(&answer.ring)), quoted(&exercise.ring))
    } else if answer.phi != exercise.phi {
        instead(format!("φ = {}", answer.phi), format!("φ = {}", exercise.phi))
    } else if answer.goal != exercise.goal {
        instead(format!("the goal “{}”", answer.goal.keyword()), format!("“{}”", exercise.goal.keyword()))
    } else if answer.model() != exercise.model() {
        instead(scope::model(answer.model()), scope::model(exercise.model()))
    } else if *kind == ExerciseKind::Defeat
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

fn grade_rules(
    exercise: &Scenario,
    set: &StartSet,
    bounds: Bounds,
    answer: &Scenario,
    budget: &Budget,
) -> Grade {
    let Some(text) = answer.algorithm.text() else {
        return Grade::new(Mark::Fail, "The answer has no rules of its own.");
    };
    let parsed = text.parse().and_then(|rules: Rules| {
        Ok((rules.colors()[0], Family::of_set(set.clone(), Some(rules), exercise.phi)?))
    });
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
    if let Some(color) = color_given_up(exercise, answer).filter(|_| set.has_any_colors()) {
        let reason = format!(
            "The starts of the exercise may have {}, and the rules lack that color.",
            color_name(color)
        );
        return Grade::new(Mark::Fail, reason);
    }
    let failure = match classes::prove(&family, budget).answer {
        Answer::Gathers => {
            let model = scope::model(exercise.model());
            let reason = format!(
                "The rules are proved for {} at φ = {} under {model}.",
                starts::label(set),
                exercise.phi
            );
            return Grade::new(Mark::Pass, reason);
        }
        Answer::Fails(example) => example,
        Answer::Undecided(_) if !set.is_told_by_parities() => {
            return grade_within(bounds, family, exercise, budget);
        }
        Answer::Undecided(why) => match failure_on_one_start(family, answer, budget) {
            Some(example) => example,
            None => return Grade::new(Mark::Undecided, format!("The rules are not proved, because {why}.")),
        },
    };
    failing(failure)
}

fn failing(failure: Counterexample) -> Grade {
    Grade { mark: Mark::Fail, reason: results::failure(&failure).reason, failure: Some(failure) }
}

/// A color that the rules of the exercise have, and those of the answer do not.
fn color_given_up(exercise: &Scenario, answer: &Scenario) -> Option<Color> {
    let [given, kept] = [exercise, answer].map(|scenario| scenario.algorithm.rules().ok().flatten());
    let kept = kept?;
    given?.colors().iter().copied().find(|color| !kept.colors().contains(color))
}

/// For a set that no proof covers.
fn grade_within(bounds: Bounds, family: Family, exercise: &Scenario, budget: &Budget) -> Grade {
    let reach = format!(
        "“{}” with {}",
        starts::label(family.starts()),
        starts::bounds(family.starts(), bounds).join(" and ")
    );
    let sweep = match Sweep::new(family, bounds.max_size, bounds.heights, exercise.timing) {
        Ok(sweep) => sweep,
        Err(limit) => {
            return Grade::new(Mark::Undecided, format!("The exercise cannot be checked: {limit}."));
        }
    };
    match until_a_failure(&sweep, budget) {
        (_, Some(failure)) => failing(failure),
        (totals, None) if totals.gathers > 0 && totals.undecided == 0 && totals.stopped.is_none() => {
            Grade::new(
                Mark::Pass,
                format!("The rules work on all {} of {reach}.", count(totals.gathers, "start")),
            )
        }
        (totals, None) => Grade::new(Mark::Undecided, results::totals(&totals, exercise.goal)),
    }
}

fn until_a_failure(sweep: &Sweep, budget: &Budget) -> (Totals, Option<Counterexample>) {
    let mut failure = None;
    let totals = sweep.run(budget, |start| match start.answer {
        Answer::Fails(example) => {
            failure = Some(example);
            ControlFlow::Break(())
        }
        _ => ControlFlow::Continue(()),
    });
    (totals, failure)
}

/// Rules that cannot be proved are still wrong if they fail on the exercise's own start, or on a small one of the class.
fn failure_on_one_start(family: Family, answer: &Scenario, budget: &Budget) -> Option<Counterexample> {
    const LARGEST_SPAN: usize = 7;
    const STATES_OF_A_START: usize = 200_000;
    let mut budget = budget.clone();
    budget.max_states = budget.max_states.min(STATES_OF_A_START);
    if family.contains(&answer.ring)
        && let Ok(setup) = answer.setup()
        && let Answer::Fails(example) = verify::verify(&setup, Towers::Given, &budget).answer
    {
        return Some(example);
    }
    let sweep =
        Sweep::new(family, LARGEST_SPAN, Heights::UpTo(2), answer.timing).ok()?.in_model(answer.model());
    until_a_failure(&sweep, &budget).1
}

/// Why `exercise` should not be set: it has no answer, or it is solved as it stands. `None` also if that is not known.
pub fn flaw_of(exercise: &Scenario, kind: &ExerciseKind, budget: &Budget) -> Option<String> {
    let setup = match exercise.setup() {
        Ok(setup) => setup,
        Err(problem) => return Some(sentence(&problem)),
    };
    if grade(exercise, kind, exercise, budget).mark == Mark::Pass {
        return Some(match kind {
            ExerciseKind::Defeat => {
                "The robots are stuck from the start, so there is nothing to play.".into()
            }
            ExerciseKind::Mend(set, _) if !set.is_told_by_parities() => {
                "These rules pass already, so there is nothing to mend.".into()
            }
            ExerciseKind::Mend(..) => "These rules are proved already, so there is nothing to mend.".into(),
        });
    }
    match kind {
        ExerciseKind::Defeat => (verify::verify(&setup, Towers::Given, budget).answer == Answer::Gathers)
            .then(|| "No schedule defeats these rules on this start.".into()),
        ExerciseKind::Mend(set, _) if set.is_told_by_parities() => {
            let pair = format!("WW.^{}", exercise.phi + 1).parse().ok()?;
            if set.contains(&pair, exercise.phi, exercise.model(), Color::WHITE) {
                return Some(format!(
                    "Nobody can pass this: the class “{}” has two robots side by side, whom no algorithm gathers on every ring (Theorem 21).",
                    starts::label(set)
                ));
            }
            verify::Undecided::of_any_height(exercise.model())
                .map(|why| format!("No answer could be proved, because {why}."))
        }
        ExerciseKind::Mend(set, bounds) => {
            let colors = setup.algorithm().rules().colors();
            let tallest = bounds.max_tower().unwrap_or(1);
            let members = match Members::new(
                set.clone(),
                exercise.phi,
                colors,
                setup.model(),
                bounds.max_size,
                tallest,
            ) {
                Ok(members) => members,
                Err(limit) => return Some(sentence(&limit)),
            };
            let starts = Vec::from_iter(members.search().take(STEPS_TO_CHECK).flatten());
            let is_impossible = |ring: &&Ring| {
                Checks::in_model(ring, exercise.phi, setup.model()).verdict() == Verdict::Impossible
            };
            match starts.iter().find(is_impossible) {
                Some(ring) => Some(format!(
                    "Nobody can pass this: the set has {}, which no algorithm gathers (Theorem 21).",
                    quoted(ring)
                )),
                None => {
                    starts.is_empty().then(|| "No start of the set was found within these bounds.".into())
                }
            }
        }
    }
}
