//! Guesses the class of starts that rules were written for. The guess depends on the scenario
//! alone, so it is the same after Undo and after reopening.

use std::ops::ControlFlow;

use engine::Progress;
use engine::classes::{Class, Family, Heights, Sweep};
use engine::rules::{Builtin, Rules};
use engine::verify::{Answer, Budget};

use crate::scenario::{AlgorithmChoice, Scenario};

const BUILT_IN: [(Builtin, Class); 3] = [
    (Builtin::OddSpan, Class::MOdd),
    (Builtin::OddOccupied, Class::OOdd),
    (Builtin::ThreeColors, Class::OOdd),
];
const TRIAL_SPAN: usize = 6;
const TRIAL_STATES: usize = 400;

pub fn guess(scenario: &Scenario, progress: &Progress) -> Class {
    if scenario.algorithm == AlgorithmChoice::Auto {
        return Class::EitherOdd;
    }
    let rules = scenario.algorithm.rules().ok().flatten();
    rules
        .and_then(|rules| by_descent(&rules).or_else(|| by_trial(rules, scenario, progress)))
        .unwrap_or(Class::MOdd)
}

/// The class of the built-in algorithm that has most of these rules.
fn by_descent(rules: &Rules) -> Option<Class> {
    let lines = |rules: &Rules| -> Vec<String> {
        rules.list().iter().map(|rule| rules.text()[rule.span()].replace(' ', "")).collect()
    };
    let own = lines(rules);
    let shared = |builtin: Builtin| lines(&builtin.rules()).iter().filter(|line| own.contains(line)).count();
    let (shared, class) = BUILT_IN
        .into_iter()
        .rev()
        .map(|(builtin, class)| (shared(builtin), class))
        .max_by_key(|pair| pair.0)?;
    (2 * shared > own.len()).then_some(class)
}

/// The class in which the least share of a few small starts fails.
fn by_trial(rules: Rules, scenario: &Scenario, progress: &Progress) -> Option<Class> {
    let family = Family::new(Class::All, Some(rules), scenario.phi).ok()?;
    let mut budget = Budget::default();
    budget.max_states = TRIAL_STATES;
    budget.progress = progress.clone();
    let mut starts = Vec::new();
    Sweep::new(family, TRIAL_SPAN, Heights::UpTo(1), scenario.timing).ok()?.run(&budget, |start| {
        starts.push(start);
        ControlFlow::Continue(())
    });
    [Class::All, Class::EitherOdd, Class::MOdd, Class::OOdd].into_iter().min_by_key(|class| {
        let members: Vec<_> = starts.iter().filter(|start| class.contains(start.m, start.o)).collect();
        let failures = members.iter().filter(|start| matches!(start.answer, Answer::Fails(_))).count();
        // Rules that fail everywhere are best shown on a start that could be solved.
        (failures > 0 && *class == Class::All, 1000 * failures / members.len().max(1))
    })
}
