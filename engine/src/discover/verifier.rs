//! The verifier of the synthesis loop: finds a start on which a table fails, or proves the table.
//!
//! Nearly every table fails on a small start. So the cheap checks come first, and the prover last. Given starts
//! need no prover, because each of them is searched in full.

use std::collections::BTreeSet;

use super::failures::{self, Failures};
use super::proof::Prover;
use super::start::Start;
use super::table::Table;
use super::tuning::TUNING;
use super::{Scope, guards, simplify};
use crate::Setup;
use crate::classes::starts;
use crate::limits;
use crate::model::{Color, Ring};
use crate::random::Random;
use crate::rules::{Algorithm, Rules};
use crate::run::Recorder;
use crate::verify::{Answer, Budget, Counterexample, Undecided};

/// A view that a search met, and the action that the table had for it then.
#[derive(Clone)]
struct UsedAction {
    view: usize,
    action: usize,
}

/// A start, and what is known of the last table that passed it.
#[derive(Clone)]
struct KnownStart {
    start: Start,
    states: usize,
    /// A table that has the same actions for these views has the same runs, and need not be searched again.
    passed_with: Option<Vec<UsedAction>>,
}

/// The start on which a table has failed.
#[derive(Clone)]
pub(super) struct FailedStart {
    pub start: Start,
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
}

#[derive(Clone)]
pub(super) struct Verifier {
    /// The hard starts come first, from small to large. A start is hard once some table has failed on it.
    starts: Vec<KnownStart>,
    /// The number of hard starts.
    hard: usize,
    are_starts_given: bool,
    pub last_failure: FailedStart,
    pub colors: Vec<Color>,
    /// Views that count as met, beside those of the starts that were passed.
    pub further_views: Vec<usize>,
    /// The work that has been done, for the worker to collect.
    pub states_explored: usize,
}

/// The `count` smallest starts of a scope, with towers of up to two robots.
fn smallest_starts(scope: Scope, count: usize) -> Vec<Start> {
    let patterns = starts::patterns(
        scope.class,
        scope.phi,
        TUNING.longest_small_start,
        |span| scope.has_start(span),
        count,
    );
    let mut smallest = Vec::new();
    for pattern in patterns {
        smallest.extend(starts::with_towers(pattern, 2).take(4 * count).map(Start::OfClass));
    }
    smallest.sort_by_cached_key(Start::size);
    smallest.truncate(count);
    smallest
}

impl Verifier {
    /// Without `given` starts, it verifies for the scope's class.
    pub fn new(scope: Scope, colors: Vec<Color>, given: &[Ring], hard: &[Start]) -> Self {
        let mut first_starts: Vec<Start> = given.iter().map(|ring| Start::given(ring, &colors)).collect();
        first_starts.sort_by_cached_key(Start::size);
        if given.is_empty() {
            first_starts = smallest_starts(scope, TUNING.first_starts);
        }
        let mut verifier = Self {
            starts: Vec::new(),
            hard: hard.len(),
            are_starts_given: !given.is_empty(),
            last_failure: FailedStart { start: Start::OfClass(Vec::new()), starts_passed: 0 },
            colors,
            further_views: Vec::new(),
            states_explored: 0,
        };
        first_starts.retain(|start| !hard.contains(start));
        for start in hard.iter().cloned().chain(first_starts) {
            verifier.starts.push(KnownStart { start, states: 0, passed_with: None });
        }
        verifier
    }

    pub fn hard_starts(&self) -> impl Iterator<Item = &Start> {
        self.starts[..self.hard].iter().map(|known| &known.start)
    }

    /// The indices of the views that the table met on the starts that it has passed.
    pub fn views_met(&self) -> BTreeSet<usize> {
        let mut views: BTreeSet<usize> = self.further_views.iter().copied().collect();
        for start in &self.starts {
            views.extend(start.passed_with.iter().flatten().map(|used| used.view));
        }
        views
    }

    /// Rules that do as `table` does on the views met. They are the shortest of `tries`.
    pub fn rules_of(&self, table: &Table, tries: usize) -> Option<Rules> {
        let guards = simplify::merged(table, &self.views_met(), tries, &mut Random::new(0));
        guards::text(&guards, table.scope, &self.colors).ok()
    }

    pub fn verify(&mut self, table: &mut Table, budget: &Budget) -> Result<Verification, Undecided> {
        if self.are_starts_given {
            self.verify_given_starts(table, budget)
        } else {
            self.verify_class(table, budget)
        }
    }

    fn verify_given_starts(&mut self, table: &mut Table, budget: &Budget) -> Result<Verification, Undecided> {
        for index in 0..self.starts.len() {
            if let Some(failures) = self.search_start(index, table, budget)? {
                return Ok(Verification::Fails(failures));
            }
        }
        self.rules_of(table, 1).map(Verification::Proved).ok_or(Undecided::Unconfirmed)
    }

    fn verify_class(&mut self, table: &mut Table, budget: &Budget) -> Result<Verification, Undecided> {
        if let Some(failures) = self.search_known_starts(table, TUNING.cheap_states, budget)? {
            return Ok(Verification::Fails(failures));
        }
        // A table that is larger than any rule file is slow to prove. Merged into few rules, it also acts on
        // views that no start has met so far, and often mends by that what the prover would find.
        if table.rows.iter().filter(|row| row.action().is_some()).count() > limits::RULES {
            if let Some(failures) = self.search_further_starts(table, budget)? {
                return Ok(Verification::Fails(failures));
            }
            self.states_explored += TUNING.costly_states;
            if let Some(merged) = self.rules_of(table, TUNING.candidate_covers)
                && Prover::of_class(table.scope).proves(&merged, budget)
            {
                return Ok(Verification::Proved(merged));
            }
        }
        let rules = match self.write_and_prove_quickly(table, budget)? {
            Written::Proved(rules) => return Ok(Verification::Proved(rules)),
            Written::NotProved(rules) => rules,
        };
        if let Some(failures) = self.search_known_starts(table, TUNING.costly_states, budget)? {
            return Ok(Verification::Fails(failures));
        }

        // The full proof is counted at a flat rate.
        self.states_explored += TUNING.costly_states;
        match Prover::of_class(table.scope).answer(&rules, budget) {
            Answer::Gathers => Ok(Verification::Proved(rules)),
            Answer::Fails(example) => match self.learn_from_prover(&example, rules, table) {
                Some(failures) => Ok(Verification::Fails(failures)),
                None => Err(Undecided::Unconfirmed),
            },
            Answer::Undecided(why) => Ok(self
                .search_further_starts(table, budget)?
                .map_or(Verification::Unprovable(why), Verification::Fails)),
        }
    }

    fn write_and_prove_quickly(&mut self, table: &mut Table, budget: &Budget) -> Result<Written, Undecided> {
        loop {
            let rules = guards::rule_for_each_row(table, &self.colors).map_err(|_| Undecided::Unconfirmed)?;
            let proof = Prover::of_class(table.scope).quick(&rules, &budget.capped(TUNING.quick_states));
            self.states_explored += proof.states() + TUNING.proof_setup_states;
            // The proof may meet views that had no row. On those the rules do nothing. If the table prefers
            // to act on one, then the rules differ from the table, and must be written again.
            let known_rows = table.rows.len();
            proof.add_views_to(table);
            if table.rows[known_rows..].iter().all(|row| row.action().is_none()) {
                return Ok(if proof.holds { Written::Proved(rules) } else { Written::NotProved(rules) });
            }
        }
    }

    /// Where the prover is of little use, many more starts are searched one by one.
    fn search_further_starts(
        &mut self,
        table: &mut Table,
        budget: &Budget,
    ) -> Result<Option<Failures>, Undecided> {
        budget.check_time()?;
        let scope = table.scope;
        for start in smallest_starts(scope, TUNING.candidate_starts) {
            let index = self.add_start(start);
            if let Some(failures) = self.search_start(index, table, budget)? {
                return Ok(Some(failures));
            }
        }
        let is_start = |span: &Vec<usize>| scope.has_start(span);
        for span in
            starts::patterns(scope.class, scope.phi, TUNING.longest_flat_start, is_start, TUNING.flat_starts)
        {
            self.add_start(Start::OfClass(span));
        }
        self.search_known_starts(table, TUNING.costly_states, budget)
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
            match self.search_start(index, table, &budget.capped(TUNING.costly_states)) {
                Ok(None) => {}
                // The limit was ours and not the caller's, so the start is just too costly from now on.
                Err(Undecided::StateLimit) if budget.max_states > TUNING.costly_states => {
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
        let known = &mut self.starts[index];
        if let Some(actions) = &known.passed_with
            && actions.iter().all(|used| table.row_of(used.view).chosen == used.action)
        {
            return Ok(None);
        }
        let failures = failures::search(table, &known.start, budget)?;
        self.states_explored += failures.states;
        if !failures.bad_states.is_empty() {
            self.note_failure(index);
            return Ok(Some(failures));
        }
        let used = |&view: &usize| UsedAction { view, action: table.row_of(view).chosen };
        known.passed_with = Some(table.views_used.iter().map(used).collect());
        known.states = failures.states;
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
        let index = self.add_start(Start::OfClass(span.iter().map(|tower| tower.height()).collect()));
        self.note_failure(index);
        let recorder = Recorder::replay(&setup, &example.schedule).ok()?;
        Some(failures::of_run(recorder.recording(), table))
    }

    /// Returns the start's index, whether it is new or not.
    fn add_start(&mut self, start: Start) -> usize {
        if let Some(index) = self.starts.iter().position(|known| known.start == start) {
            return index;
        }
        self.starts.push(KnownStart { start, states: 0, passed_with: None });
        self.starts.len() - 1
    }

    /// A start that has broken one table is likely to break the next, so it joins the hard ones.
    fn note_failure(&mut self, index: usize) {
        self.last_failure = FailedStart { start: self.starts[index].start.clone(), starts_passed: index };
        if index >= self.hard {
            self.starts[self.hard..=index].rotate_right(1);
            self.hard += 1;
            self.starts[..self.hard].sort_by_cached_key(|known| known.start.size());
        }
    }
}
