//! The synthesizer of the loop: proposes tables that satisfy the learned clauses.
//!
//! It prefers tables that do little, or that differ little from given rules. The method is a greedy form of
//! core-guided MaxSAT: it assumes that each row has its preferred action, and while that is unsatisfiable, it
//! drops one assumption from the unsatisfiable core.

use rustc_hash::FxHashMap;

use super::learned_clauses::{Clause, LearnedClauses};
use super::sat::{Lit, Meter, Sat};
use super::table::{Outline, Table};
use crate::random::Random;
use crate::verify::Undecided;

/// Which tables may be proposed.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Rows {
    /// Any table.
    Independent,
    /// Only tables in which rows with the same [`Outline`] have the same action.
    TiedByOutline,
}

/// Learned clauses in a SAT solver.
pub(super) struct Encoding {
    pub sat: Sat,
    rows: Rows,
    /// For each row, a variable for each action. A row that no clause mentions has none yet.
    action_variables: Vec<Vec<Lit>>,
    /// For each state, the variable for "it is reachable".
    state_variables: Vec<Lit>,
    outline_variables: FxHashMap<Outline, Vec<Lit>>,
}

impl Encoding {
    pub fn new(meter: Meter, rows: Rows) -> Self {
        Self {
            sat: Sat::new(meter),
            rows,
            action_variables: Vec::new(),
            state_variables: Vec::new(),
            outline_variables: FxHashMap::default(),
        }
    }

    /// Adds `clause`. With a `selector`, it holds only while that variable is true.
    pub fn add(&mut self, clause: &Clause, selector: Option<Lit>, table: &Table) {
        let mut literals = Vec::new();
        if let Some(selector) = selector {
            literals.push(!selector);
        }
        if let Some(from) = clause.from {
            literals.push(!self.reachable(from));
        }
        if let Some(to) = clause.to {
            literals.push(self.reachable(to));
        }
        for choice in &clause.choices {
            literals.push(!self.actions_of(choice.row as usize, table)[usize::from(choice.action)]);
        }
        self.sat.add(literals);
    }

    fn reachable(&mut self, state: u32) -> Lit {
        while self.state_variables.len() <= state as usize {
            self.state_variables.push(self.sat.derived_variable());
        }
        self.state_variables[state as usize]
    }

    fn actions_of(&mut self, row: usize, table: &Table) -> &[Lit] {
        if self.action_variables.len() <= row {
            self.action_variables.resize(row + 1, Vec::new());
        }
        if self.action_variables[row].is_empty() {
            let actions = table.rows[row].actions.len();
            self.action_variables[row] = match self.rows {
                Rows::Independent => self.sat.exactly_one_of(actions),
                Rows::TiedByOutline => {
                    let shared = self.outline_variables.entry(table.rows[row].outline());
                    shared.or_insert_with(|| self.sat.exactly_one_of(actions)).clone()
                }
            };
        }
        &self.action_variables[row]
    }
}

pub(super) struct Synthesizer {
    encoding: Encoding,
    random: Random,
    /// How many of the learned clauses are in the encoding.
    clauses_encoded: usize,
    /// For each row, whether it is no longer assumed to have its preferred action.
    is_relaxed: Vec<bool>,
    proposals: usize,
    /// Early relaxations may have been poor choices, so all are undone after this many proposals.
    proposals_per_restart: usize,
}

impl Synthesizer {
    pub fn new(meter: Meter, seed: u64, proposals_per_restart: usize, rows: Rows) -> Self {
        Self {
            encoding: Encoding::new(meter, rows),
            random: Random::new(seed),
            clauses_encoded: 0,
            is_relaxed: Vec::new(),
            proposals: 0,
            proposals_per_restart,
        }
    }

    pub fn meter(&mut self) -> &mut Meter {
        self.encoding.sat.meter()
    }

    /// Chooses an action in each row of `table`. Returns false if no table satisfies the clauses.
    pub fn propose(&mut self, table: &mut Table, learned: &LearnedClauses) -> Result<bool, Undecided> {
        self.encode_new_clauses(table, learned);
        self.proposals += 1;
        if self.proposals.is_multiple_of(self.proposals_per_restart) {
            self.is_relaxed.clear();
        }
        self.is_relaxed.resize(self.encoding.action_variables.len(), false);
        if !self.solve(table)? {
            return Ok(false);
        }
        for (row, variables) in table.rows.iter_mut().zip(&self.encoding.action_variables) {
            let chosen = variables.iter().position(|&variable| self.encoding.sat.is_true(variable));
            row.chosen = chosen.unwrap_or(row.preferred);
        }
        Ok(true)
    }

    fn encode_new_clauses(&mut self, table: &Table, learned: &LearnedClauses) {
        for new in &learned.list[self.clauses_encoded..] {
            self.encoding.add(&new.clause, None, table);
        }
        self.clauses_encoded = learned.list.len();
        // A tie binds a row even if no clause mentions it.
        if self.encoding.rows == Rows::TiedByOutline {
            for row in 0..table.rows.len() {
                if table.rows[row].actions.len() > 1 {
                    self.encoding.actions_of(row, table);
                }
            }
        }
    }

    /// Relaxes rows until the solver finds a table, or until the conflict needs no assumption at all.
    fn solve(&mut self, table: &Table) -> Result<bool, Undecided> {
        let Encoding { sat, action_variables, .. } = &mut self.encoding;
        let preference = |row: usize| action_variables[row][table.rows[row].preferred];
        loop {
            let assumed_rows: Vec<usize> = (0..action_variables.len())
                .filter(|&row| !self.is_relaxed[row] && !action_variables[row].is_empty())
                .collect();
            let assumptions: Vec<Lit> = assumed_rows.iter().map(|&row| preference(row)).collect();
            if sat.is_satisfiable(&assumptions)? {
                return Ok(true);
            }
            let mut core = assumed_rows;
            core.retain(|&row| sat.is_in_unsat_core(preference(row)));
            if core.is_empty() {
                return Ok(false);
            }
            // Adding a rule is a smaller repair than changing one, so rows that prefer to wait go first.
            let prefers_to_wait = |row: &usize| table.rows[*row].preferred == Table::WAIT;
            if core.iter().any(prefers_to_wait) {
                core.retain(prefers_to_wait);
            }
            // Tied rows share a variable, and are relaxed together.
            let dropped = preference(core[self.random.below(core.len())]);
            for row in core {
                if preference(row) == dropped {
                    self.is_relaxed[row] = true;
                }
            }
        }
    }
}
