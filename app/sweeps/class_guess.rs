//! The class of starts for which the proof of some rules is outlined.

use std::ops::ControlFlow;

use engine::Progress;
use engine::classes::{Class, Family, Heights, Sweep};
use engine::every_range::Claim;
use engine::rules::Rules;
use engine::verify::{Answer, Budget};

use crate::scenario::Scenario;

const TRIAL_SPAN: usize = 6;
const TRIAL_STATES: usize = 400;

/// The narrowest class that has what `rules` claim. If they claim nothing, it is the one that they seem made for.
pub fn guess(rules: &Rules, scenario: &Scenario, progress: &Progress) -> Class {
    match rules.starts() {
        Some(starts) => Claim::of_set(starts.clone(), None).class,
        None => by_trial(rules.clone(), scenario, progress).unwrap_or(Class::MOdd),
    }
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
