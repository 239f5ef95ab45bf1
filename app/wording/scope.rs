//! What a result speaks of.

use std::fmt;

use engine::checks::Checks;
use engine::classes::{Class, StartSet};
use engine::model::{Goal, Model};

use super::{abridged, starts};
use crate::scenario::{AlgorithmChoice, Keyword, Scenario};

const LONGEST_NAME: usize = 60;

/// The name of the algorithm that runs on a start with these `checks`.
pub fn algorithm_name(scenario: &Scenario, checks: &Checks) -> String {
    match scenario.builtin(checks) {
        Some(builtin) => AlgorithmChoice::Builtin(builtin).label().into(),
        None => abridged(&scenario.algorithm.title(), LONGEST_NAME).into(),
    }
}

pub struct ResultScope {
    pub algorithm: String,
    pub phi: usize,
    /// `None` is one start.
    pub starts: Option<StartSet>,
    /// What that one start is called.
    start_name: String,
    pub model: Model,
}

impl ResultScope {
    pub fn of_start(scenario: &Scenario, checks: &Checks) -> Self {
        Self {
            algorithm: algorithm_name(scenario, checks),
            phi: scenario.phi,
            starts: None,
            start_name: "this start".into(),
            model: scenario.model(),
        }
    }

    /// For a terminal, where the start is not on show. A shell may have changed the ring text that the user typed.
    #[cfg(not(target_family = "wasm"))]
    pub fn naming_the_start(scenario: &Scenario) -> Self {
        Self { start_name: super::quoted(&scenario.ring), ..Self::of_start(scenario, &scenario.checks()) }
    }

    /// For what depends on the rules and the range alone.
    pub fn rules_and_range(&self) -> String {
        format!("{} · φ = {}", self.algorithm, self.phi)
    }

    pub fn of_set(scenario: &Scenario, starts: &StartSet) -> Self {
        let algorithm = match (&scenario.algorithm, starts.class()) {
            (AlgorithmChoice::Auto, Some(Class::MOdd)) => "Algorithm 1",
            (AlgorithmChoice::Auto, Some(Class::MEvenOOdd | Class::EvenEven)) => "Algorithm 2",
            (AlgorithmChoice::Auto, _) => "Algorithm 1 if M is odd, else 2",
            (chosen, _) => &chosen.title(),
        };
        Self {
            algorithm: abridged(algorithm, LONGEST_NAME).into(),
            phi: scenario.phi,
            starts: Some(starts.clone()),
            start_name: String::new(),
            model: scenario.model(),
        }
    }
}

impl fmt::Display for ResultScope {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let starts = self.starts.as_ref().map_or(self.start_name.clone(), starts::label);
        write!(f, "{} · φ = {} · {starts} · {}", self.algorithm, self.phi, model(self.model))?;
        match self.model.goal {
            Goal::Gather => Ok(()),
            goal => write!(f, " · goal: {}", goal.keyword()),
        }
    }
}

pub const NO_PATROL_WITH_CRASHES: &str =
    "no algorithm can patrol if every robot that comes to one node may crash there";

/// "ASYNC", "FSYNC with crashes", or "Sequential with at most 1 crash".
pub fn model(model: Model) -> String {
    let timing = model.timing.label();
    match model.max_crashes {
        0 if model.crashes => format!("{timing} with crashes"),
        0 => timing.into(),
        1 => format!("{timing} with at most 1 crash"),
        most => format!("{timing} with at most {most} crashes"),
    }
}
