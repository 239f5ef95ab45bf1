//! The verifier of the synthesis loop: finds a start on which a table fails, or proves the table.
//!
//! Nearly every table fails on a small start. So the cheap checks come first, and the prover last.

use std::collections::BTreeSet;

use super::failures::{self, Failures};
use super::proof::{self, QuickProof};
use super::table::Table;
use super::{Scope, guards};
use crate::Setup;
use crate::classes::starts::{self, Span};
use crate::model::Color;
use crate::rules::{Algorithm, Rules};
use crate::run::Recorder;
use crate::verify::{Answer, Budget, Counterexample, Undecided};

/// Before a proof is tried, a table must pass this many of the smallest starts.
const FIRST_STARTS: usize = 10;
/// A table that cannot be proved must pass this many of the smallest starts to be a candidate.
const CANDIDATE_STARTS: usize = 120;
const LONGEST_SMALL_START: usize = 13;
/// It must also pass this many starts without towers. They are longer, and tables soon fit the short ones.
const FLAT_STARTS: usize = 400;
const LONGEST_FLAT_START: usize = 16;

/// A start with more states than this is searched only after a quick proof has failed.
const CHEAP_STATES: usize = 1_500;
/// A start with more states than this is left to the prover.
const COSTLY_STATES: usize = 20_000;
/// What it costs to write a table as rules and set up a proof, counted in states.
const PROOF_SETUP_STATES: usize = 500;

/// A view that a search met, and the action that the table had for it then.
#[derive(Clone)]
struct UsedAction {
    view: usize,
    action: usize,
}

/// A start, and what is known of the last table that passed it.
#[derive(Clone)]
struct Start {
    span: Span,
    states: usize,
    /// A table that has the same actions for these views has the same runs, and need not be searched again.
    passed_with: Option<Vec<UsedAction>>,
}

/// The start on which a table has failed.
#[derive(Clone, Default)]
pub(super) struct FailedStart {
    pub span: Span,
    /// The number of starts that come before it in the verifier's list.
    pub starts_passed: usize,
}

pub(super) enum Verification {
    Fails(Failures),
    Proved(Rules),
    /// The table passes every start that was tried, and the prover cannot treat it.
    Unprovable(Undecided),
}

/// A table as rule text, and whether a quick proof has accepted that.
enum Written {
    Proved(Rules),
    NotProved(Rules),
    /// The table is more than rule text can hold.
    TooLarge,
}

#[derive(Clone)]
pub(super) struct Verifier {
    /// The hard starts come first, from small to large. A start is hard once some table has failed on it.
    starts: Vec<Start>,
    /// The number of hard starts.
    hard: usize,
    pub last_failure: FailedStart,
    pub colors: Vec<Color>,
    /// Views that count as met, beside those of the starts that were passed.
    pub further_views: Vec<usize>,
    /// The work that has been done, for the worker to collect.
    pub states_explored: usize,
}

/// Starts are ordered by robots and nodes together, and then by nodes.
fn size(span: &[usize]) -> (usize, usize) {
    (span.iter().sum::<usize>() + span.len(), span.len())
}

/// The `count` smallest starts of a scope, with towers of up to two robots.
fn smallest_starts(scope: Scope, count: usize) -> Vec<Span> {
    let patterns = starts::patterns(scope.class, scope.phi, LONGEST_SMALL_START);
    let mut spans = Vec::new();
    for pattern in patterns.filter(|span| scope.has_start(span)).take(count) {
        spans.extend(starts::with_towers(pattern, 2).take(4 * count));
    }
    spans.sort_by_key(|span| size(span));
    spans.truncate(count);
    spans
}

impl Verifier {
    pub fn new(scope: Scope, colors: Vec<Color>, hard: &[Span]) -> Self {
        let mut verifier = Self {
            starts: Vec::new(),
            hard: hard.len(),
            last_failure: FailedStart::default(),
            colors,
            further_views: Vec::new(),
            states_explored: 0,
        };
        for span in hard.iter().cloned().chain(smallest_starts(scope, FIRST_STARTS)) {
            verifier.add_start(span);
        }
        verifier
    }

    pub fn hard_starts(&self) -> impl Iterator<Item = &Span> {
        self.starts[..self.hard].iter().map(|start| &start.span)
    }

    /// The indices of the views that the table met on the starts that it has passed.
    pub fn views_met(&self) -> BTreeSet<usize> {
        let mut views: BTreeSet<usize> = self.further_views.iter().copied().collect();
        for start in &self.starts {
            views.extend(start.passed_with.iter().flatten().map(|used| used.view));
        }
        views
    }

    pub fn verify(&mut self, table: &mut Table, budget: &Budget) -> Result<Verification, Undecided> {
        if let Some(failures) = self.search_known_starts(table, CHEAP_STATES, budget)? {
            return Ok(Verification::Fails(failures));
        }
        let rules = match self.write_and_prove_quickly(table, budget) {
            Written::Proved(rules) => return Ok(Verification::Proved(rules)),
            Written::NotProved(rules) => Some(rules),
            Written::TooLarge => None,
        };
        if let Some(failures) = self.search_known_starts(table, COSTLY_STATES, budget)? {
            return Ok(Verification::Fails(failures));
        }

        // The full proof is counted at a flat rate.
        self.states_explored += COSTLY_STATES;
        let Some(rules) = rules else {
            return self.search_further_starts(table, Undecided::IntricateGuards, budget);
        };
        match proof::answer(&rules, table.scope, budget) {
            Answer::Gathers => Ok(Verification::Proved(rules)),
            Answer::Fails(example) => match self.learn_from_prover(&example, rules, table) {
                Some(failures) => Ok(Verification::Fails(failures)),
                None => Err(Undecided::Unconfirmed),
            },
            Answer::Undecided(why) => self.search_further_starts(table, why, budget),
        }
    }

    fn write_and_prove_quickly(&mut self, table: &mut Table, budget: &Budget) -> Written {
        loop {
            let Ok(rules) = guards::rule_for_each_row(table, &self.colors) else { return Written::TooLarge };
            let proof = QuickProof::of(&rules, table.scope, &budget.capped(proof::QUICK_STATES));
            self.states_explored += proof.states() + PROOF_SETUP_STATES;
            // The proof may meet views that had no row. On those the rules do nothing. If the table prefers
            // to act on one, then the rules differ from the table, and must be written again.
            let known_rows = table.rows.len();
            proof.add_views_to(table);
            if table.rows[known_rows..].iter().all(|row| row.action().is_none()) {
                return if proof.holds { Written::Proved(rules) } else { Written::NotProved(rules) };
            }
        }
    }

    /// Where the prover cannot decide, for the reason `why`, many more starts are searched one by one.
    fn search_further_starts(
        &mut self,
        table: &mut Table,
        why: Undecided,
        budget: &Budget,
    ) -> Result<Verification, Undecided> {
        budget.check_time()?;
        let scope = table.scope;
        for span in smallest_starts(scope, CANDIDATE_STARTS) {
            let index = self.add_start(span);
            if let Some(failures) = self.search_start(index, table, budget)? {
                return Ok(Verification::Fails(failures));
            }
        }
        let flat_starts = starts::patterns(scope.class, scope.phi, LONGEST_FLAT_START);
        for span in flat_starts.filter(|span| scope.has_start(span)).take(FLAT_STARTS) {
            self.add_start(span);
        }
        match self.search_known_starts(table, COSTLY_STATES, budget)? {
            Some(failures) => Ok(Verification::Fails(failures)),
            None => Ok(Verification::Unprovable(why)),
        }
    }

    /// The first failures on a known start. Starts that last had more than `most_states` are left out.
    fn search_known_starts(
        &mut self,
        table: &mut Table,
        most_states: usize,
        budget: &Budget,
    ) -> Result<Option<Failures>, Undecided> {
        for index in 0..self.starts.len() {
            if self.starts[index].states > most_states {
                continue;
            }
            match self.search_start(index, table, &budget.capped(COSTLY_STATES)) {
                Ok(None) => {}
                // The limit was ours and not the caller's, so the start is just too costly from now on.
                Err(Undecided::StateLimit) if budget.max_states > COSTLY_STATES => {
                    self.starts[index].states = usize::MAX;
                }
                failures_or_limit => return failures_or_limit,
            }
        }
        Ok(None)
    }

    /// `None` if the table passes the start at `index`.
    fn search_start(
        &mut self,
        index: usize,
        table: &mut Table,
        budget: &Budget,
    ) -> Result<Option<Failures>, Undecided> {
        let start = &mut self.starts[index];
        if let Some(actions) = &start.passed_with
            && actions.iter().all(|used| table.row_of(used.view).chosen == used.action)
        {
            return Ok(None);
        }
        let failures = failures::search(table, &start.span, budget)?;
        self.states_explored += failures.states;
        if !failures.bad_states.is_empty() {
            self.note_failure(index);
            return Ok(Some(failures));
        }
        let used = |&view: &usize| UsedAction { view, action: table.row_of(view).chosen };
        start.passed_with = Some(table.views_used.iter().map(used).collect());
        start.states = failures.states;
        Ok(None)
    }

    /// Takes over a failure that the prover has found, and notes that its start is hard.
    fn learn_from_prover(
        &mut self,
        example: &Counterexample,
        rules: Rules,
        table: &mut Table,
    ) -> Option<Failures> {
        let Scope { phi, model, .. } = table.scope;
        let algorithm = Algorithm::new(rules, phi).ok()?;
        let setup = Setup::new(example.ring.clone(), algorithm, model.timing).ok()?.in_model(model);
        // The prover's rings end in a hole of φ + 1 nodes.
        let span = &example.ring.towers()[..example.ring.nodes() - phi - 1];
        let index = self.add_start(span.iter().map(|tower| tower.height()).collect());
        self.note_failure(index);
        let recorder = Recorder::replay(&setup, &example.schedule).ok()?;
        Some(failures::of_run(recorder.recording(), table))
    }

    /// Returns the start's index, whether it is new or not.
    fn add_start(&mut self, span: Span) -> usize {
        if let Some(index) = self.starts.iter().position(|start| start.span == span) {
            return index;
        }
        self.starts.push(Start { span, states: 0, passed_with: None });
        self.starts.len() - 1
    }

    /// A start that has broken one table is likely to break the next, so it joins the hard ones.
    fn note_failure(&mut self, index: usize) {
        self.last_failure = FailedStart { span: self.starts[index].span.clone(), starts_passed: index };
        if index >= self.hard {
            self.starts[self.hard..=index].rotate_right(1);
            self.hard += 1;
            self.starts[..self.hard].sort_by_key(|start| size(&start.span));
        }
    }
}
