//! Hands the clauses to the SAT solver.

use batsat::{Callbacks, ClauseKind, Lit, Solver, SolverInterface, SolverOpts, lbool};

use crate::{Rejection, ShouldStop};

/// As in DIMACS, variables count from 1, and a negative number is the negation of a variable.
pub(crate) type Literal = i32;

/// Tells the caller how much memory the solver holds, and passes on the caller's wish to stop.
struct Monitor<'a> {
    should_stop: ShouldStop<'a>,
    bytes: usize,
}

/// An estimate, which includes the solver's watch lists and uncollected garbage.
fn bytes_of_clause(literals: usize) -> usize {
    12 * (literals + 3)
}

impl Callbacks for Monitor<'_> {
    fn on_new_clause(&mut self, clause: &[Lit], _: ClauseKind) {
        self.bytes += bytes_of_clause(clause.len());
    }

    fn on_delete_clause(&mut self, clause: &[Lit]) {
        self.bytes = self.bytes.saturating_sub(bytes_of_clause(clause.len()));
    }

    fn stop(&self) -> bool {
        (self.should_stop)(self.bytes)
    }
}

pub(crate) fn refute(
    variables: Literal,
    clauses: &[Vec<Literal>],
    should_stop: ShouldStop,
) -> Result<(), Rejection> {
    let bytes = clauses.iter().map(|clause| bytes_of_clause(clause.len())).sum();
    let mut solver = Solver::new(SolverOpts::default(), Monitor { should_stop, bytes });
    let variables: Vec<_> = (0..variables).map(|_| solver.new_var_default()).collect();
    for clause in clauses {
        let translate =
            |&literal: &Literal| Lit::new(variables[literal.unsigned_abs() as usize - 1], literal > 0);
        solver.add_clause_reuse(&mut clause.iter().map(translate).collect());
    }
    let answer = solver.solve_limited(&[]);
    if answer == lbool::FALSE {
        Ok(())
    } else if answer == lbool::TRUE {
        Err(Rejection::Satisfiable)
    } else {
        Err(Rejection::Stopped)
    }
}
