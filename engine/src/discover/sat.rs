//! The SAT solver, under a budget.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

pub(super) use batsat::Lit;
use batsat::{Callbacks, ClauseKind, Solver, SolverInterface, SolverOpts, lbool};

use crate::verify::{Budget, Undecided};

/// Counts work in a way that is the same on every machine, and ends it at a limit.
pub(super) struct Meter {
    budget: Budget,
    /// A conflict is one unit.
    pub work: u64,
    /// Another thread may lower it.
    most_work: Arc<AtomicU64>,
    literals: usize,
}

impl Meter {
    pub fn new(budget: &Budget, most_work: Arc<AtomicU64>) -> Self {
        Self { budget: budget.clone(), work: 0, most_work, literals: 0 }
    }

    /// An estimate, which includes the watch lists and the garbage that the solver has yet to collect.
    fn memory(&self) -> usize {
        12 * self.literals
    }

    pub fn check(&self, other_bytes: usize) -> Result<(), Undecided> {
        if self.work > self.most_work.load(Relaxed) {
            return Err(Undecided::Inconclusive);
        }
        self.budget.check(self.memory() + other_bytes)
    }
}

impl Callbacks for Meter {
    fn on_new_clause(&mut self, clause: &[Lit], _: ClauseKind) {
        self.work += 1;
        self.literals += clause.len() + 3;
    }

    fn on_delete_clause(&mut self, clause: &[Lit]) {
        self.literals = self.literals.saturating_sub(clause.len() + 3);
    }

    fn stop(&self) -> bool {
        self.check(0).is_err()
    }
}

pub(super) struct Sat(Solver<Meter>);

impl Sat {
    pub fn new(meter: Meter) -> Self {
        Self(Solver::new(SolverOpts::default(), Meter { literals: 0, ..meter }))
    }

    pub fn meter(&mut self) -> &mut Meter {
        self.0.cb_mut()
    }

    pub fn variable(&mut self) -> Lit {
        Lit::new(self.0.new_var_default(), true)
    }

    /// A variable that the solver never branches on, so that only propagation sets it. That is complete as long
    /// as no clause has two such variables unnegated: those that are left unset can then all be false.
    pub fn derived_variable(&mut self) -> Lit {
        Lit::new(self.0.new_var(lbool::UNDEF, false), true)
    }

    /// New variables of which exactly one is true, in the pairwise encoding.
    pub fn exactly_one_of(&mut self, count: usize) -> Vec<Lit> {
        let variables: Vec<Lit> = (0..count).map(|_| self.variable()).collect();
        for (index, &first) in variables.iter().enumerate() {
            for &second in &variables[..index] {
                self.add(vec![!first, !second]);
            }
        }
        self.add(variables.clone());
        variables
    }

    pub fn add(&mut self, mut clause: Vec<Lit>) {
        self.meter().literals += clause.len() + 3;
        self.0.add_clause_reuse(&mut clause);
    }

    pub fn is_satisfiable(&mut self, assumptions: &[Lit]) -> Result<bool, Undecided> {
        match self.0.solve_limited(assumptions) {
            answer if answer == lbool::UNDEF => self.meter().check(0).and(Err(Undecided::Inconclusive)),
            answer => Ok(answer == lbool::TRUE),
        }
    }

    /// Whether `literal` is true in the last solution.
    pub fn is_true(&self, literal: Lit) -> bool {
        self.0.value_lit(literal) == lbool::TRUE
    }

    /// Whether the last refutation rests on `assumption`.
    pub fn is_in_unsat_core(&self, assumption: Lit) -> bool {
        self.0.is_ok() && self.0.unsat_core_contains_lit(!assumption)
    }
}
