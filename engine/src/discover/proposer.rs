//! Proposes tables that agree with all lessons, and differ little from the usual actions.

use super::lessons::{Clause, Lessons};
use super::table::Table;
use crate::model::{Light, Lights};
use crate::random::Random;
use crate::sat::{Lit, Meter, Sat};
use crate::verify::Undecided;
use rustc_hash::FxHashMap;

type Outline = (Light, Lights, Option<Lights>);

/// The clauses of some lessons, in a solver.
pub(super) struct Encoding {
    pub sat: Sat,
    /// For each row, a variable for each action.
    actions: Vec<Vec<Lit>>,
    states: Vec<Lit>,
    /// If rows with one outline must agree: the variables of each outline.
    outlines: Option<FxHashMap<Outline, Vec<Lit>>>,
}

impl Encoding {
    pub fn new(meter: Meter) -> Self {
        Self { sat: Sat::new(meter), actions: Vec::new(), states: Vec::new(), outlines: None }
    }

    /// Adds `clause`, to hold only if `condition` does.
    pub fn add(&mut self, clause: &Clause, condition: Option<Lit>, table: &Table) {
        let mut literals: Vec<Lit> = condition.map(|condition| !condition).into_iter().collect();
        for (state, is_premise) in [(clause.from, true), (clause.to, false)] {
            let Some(state) = state else { continue };
            while self.states.len() <= state as usize {
                self.states.push(self.sat.consequence());
            }
            literals.push(self.states[state as usize] ^ is_premise);
        }
        for &(row, action) in &clause.choices {
            literals.push(!self.row(row as usize, table)[usize::from(action)]);
        }
        self.sat.add(literals);
    }

    fn row(&mut self, row: usize, table: &Table) -> &[Lit] {
        self.actions.resize(self.actions.len().max(row + 1), Vec::new());
        if self.actions[row].is_empty() {
            let mut one_of = || {
                let literals: Vec<Lit> =
                    table.rows[row].actions.iter().map(|_| self.sat.variable()).collect();
                for (index, &first) in literals.iter().enumerate() {
                    literals[..index].iter().for_each(|&second| self.sat.add(vec![!first, !second]));
                }
                self.sat.add(literals.clone());
                literals
            };
            self.actions[row] = match &mut self.outlines {
                Some(outlines) => outlines.entry(table.rows[row].outline()).or_insert_with(one_of).clone(),
                None => one_of(),
            };
        }
        &self.actions[row]
    }
}

pub(super) struct Proposer {
    pub encoding: Encoding,
    random: Random,
    /// The number of lessons in the encoding.
    told: usize,
    /// The rows that need not have their usual action.
    conceded: Vec<bool>,
    proposals: usize,
    /// The concessions are forgotten after this many proposals.
    patience: usize,
}

impl Proposer {
    /// With `by_outline`, the tables do not tell apart rows of borders that have one [outline](super::table::Row::outline).
    pub fn new(meter: Meter, seed: u64, patience: usize, by_outline: bool) -> Self {
        Self {
            encoding: Encoding { outlines: by_outline.then(FxHashMap::default), ..Encoding::new(meter) },
            random: Random::new(seed),
            told: 0,
            conceded: Vec::new(),
            proposals: 0,
            patience,
        }
    }

    /// Chooses an action in each row. Returns false if the lessons leave no table.
    pub fn propose(&mut self, table: &mut Table, lessons: &Lessons) -> Result<bool, Undecided> {
        lessons.list[self.told..].iter().for_each(|lesson| self.encoding.add(&lesson.0, None, table));
        self.told = lessons.list.len();
        if self.encoding.outlines.is_some() {
            for row in (0..table.rows.len()).filter(|&row| table.rows[row].actions.len() > 1) {
                self.encoding.row(row, table);
            }
        }
        self.proposals += 1;
        if self.proposals.is_multiple_of(self.patience) {
            self.conceded.clear();
        }
        let Encoding { sat, actions, .. } = &mut self.encoding;
        self.conceded.resize(actions.len(), false);
        loop {
            let usual = |row: usize| actions[row][table.rows[row].usual];
            let mut kept: Vec<usize> =
                (0..actions.len()).filter(|&row| !self.conceded[row] && !actions[row].is_empty()).collect();
            if sat.is_satisfiable(&Vec::from_iter(kept.iter().map(|&row| usual(row))))? {
                break;
            }
            kept.retain(|&row| sat.blames(usual(row)));
            // Adding a rule is cheaper than changing one.
            if kept.iter().any(|&row| table.rows[row].usual == 0) {
                kept.retain(|&row| table.rows[row].usual == 0);
            }
            if kept.is_empty() {
                return Ok(false);
            }
            let given_up = usual(kept[self.random.below(kept.len())]);
            kept.into_iter().filter(|&row| usual(row) == given_up).for_each(|row| self.conceded[row] = true);
        }
        for (row, literals) in table.rows.iter_mut().zip(actions) {
            row.chosen = literals.iter().position(|&literal| sat.is_true(literal)).unwrap_or(row.usual);
        }
        Ok(true)
    }
}
