//! All that follows from the scenario: its checks, its algorithm and its run.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use engine::checks::Checks;
use engine::model::{Color, Ring};
use engine::rules::{Algorithm, Builtin, Lints};
use engine::run::{Analysis, Recording};
use engine::{Setup, SetupError, TextError};

use super::run::RunJob;
use crate::causes;
use crate::figures::token::Tokens;
use crate::scenario::Scenario;
use crate::window::job::{Job, frame_deadline};
use crate::window::tasks::recording::Record;
use crate::window::tasks::searches::Lint;

/// A ring, measured and ready to draw.
pub struct Picture {
    pub ring: Arc<Ring>,
    pub checks: Checks,
    pub tokens: Tokens,
}

impl Picture {
    pub fn of_start(scenario: &Scenario) -> Self {
        Self {
            ring: scenario.ring.clone(),
            checks: scenario.checks(),
            tokens: Tokens::of_start(&scenario.ring),
        }
    }
}

pub struct Session {
    /// Tells starts apart, for views that keep something worked out from one.
    pub id: u64,
    pub start: Picture,
    /// The rules that run. While the text has an error, they are the last good ones.
    pub algorithm: Option<Algorithm>,
    pub builtin: Option<Builtin>,
    /// The colors that a robot may be given.
    pub colors: Vec<Color>,
    /// Whether the rules claim some starts, and not this one.
    pub is_unclaimed: bool,
    pub rule_error: Option<TextError>,
    pub start_error: Option<SetupError>,
    pub setup: Option<Setup>,
    /// They are of the text on show, so there are none while it has an error.
    pub lints: Job<Lints>,
    pub run: RunJob,
}

impl Session {
    /// `previous` is the session of an earlier version of the same algorithm.
    pub fn new(ctx: &egui::Context, scenario: &Scenario, previous: Option<&mut Self>) -> Self {
        let start = Picture::of_start(scenario);
        let last_good = previous.as_ref().and_then(|previous| previous.algorithm.clone());
        let (algorithm, rule_error) = match scenario.bound_algorithm() {
            Ok(algorithm) => (Some(algorithm), None),
            Err(error) => (
                last_good
                    .clone()
                    .filter(|algorithm| algorithm.phi() == scenario.phi && scenario.branches.is_empty()),
                Some(error),
            ),
        };
        let known_colors = algorithm.as_ref().map(|algorithm| algorithm.rules().colors().to_vec());
        let colors =
            known_colors.or(previous.as_ref().map(|previous| previous.colors.clone())).unwrap_or_else(|| {
                let mut colors = Vec::from_iter(scenario.ring.colors().iter());
                colors.extend(colors.is_empty().then_some(Color::WHITE));
                colors
            });
        let is_unchanged = algorithm
            .as_ref()
            .zip(last_good)
            .is_some_and(|(new, old)| new.phi() == old.phi() && new.rules().text() == old.rules().text());
        let lints = match (previous, algorithm.clone()) {
            _ if rule_error.is_some() => Job::default(),
            (_, None) => Job::default(),
            (Some(previous), _) if is_unchanged && previous.rule_error.is_none() => {
                std::mem::take(&mut previous.lints)
            }
            (_, Some(algorithm)) => Job::start(ctx, Lint(algorithm)),
        };
        let setup = algorithm.clone().map(|algorithm| {
            Setup::new(Ring::clone(&scenario.ring), algorithm, scenario.timing)
                .map(|setup| setup.in_model(scenario.model()))
        });
        let mut session = Self {
            id: fresh_id(),
            builtin: scenario.builtin(&start.checks),
            colors,
            start,
            algorithm,
            is_unclaimed: setup.iter().flatten().any(|setup| causes::missed_claim(setup).is_some()),
            rule_error,
            start_error: setup.clone().and_then(Result::err),
            setup: setup.and_then(Result::ok),
            lints,
            run: RunJob::default(),
        };
        session.record(ctx, scenario);
        session
    }

    /// Records the scenario's current run anew.
    pub fn record(&mut self, ctx: &egui::Context, scenario: &Scenario) {
        self.run = match self.setup.clone() {
            Some(setup) => RunJob::start(ctx, Record { id: fresh_id(), scenario: scenario.clone(), setup }),
            None => RunJob::default(),
        };
        self.run.collect(frame_deadline(ctx));
    }

    /// The last good rules keep running, but no verdict may seem to be about the text on show.
    pub fn verifiable(&self) -> Option<&Setup> {
        if self.rule_error.is_some() { None } else { self.setup.as_ref() }
    }

    pub fn recording(&self) -> Option<&Recording> {
        self.run.latest().map(|run| &run.recording)
    }

    pub fn analysis(&self) -> Option<&Analysis> {
        self.run.latest()?.analysis.as_ref()
    }

    pub fn events(&self) -> usize {
        self.recording().map_or(0, Recording::len)
    }

    /// Whether the run waits for the user to go on with it.
    pub fn is_open_ended(&self) -> bool {
        self.recording().is_some_and(|recording| recording.outcome().is_none()) && !self.is_recording()
    }

    /// Whether more events are still to come.
    pub fn is_recording(&self) -> bool {
        self.run.is_recording()
    }
}

pub(super) fn fresh_id() -> u64 {
    static IDS: AtomicU64 = AtomicU64::new(0);
    IDS.fetch_add(1, Ordering::Relaxed)
}
