//! Decides whether every fair execution from one start meets its goal.

mod attempts;
mod batch;
mod budget;
pub(crate) mod concretize;
mod continuation;
mod costs;
mod counted_ends;
pub(crate) mod cycles;
mod distances;
pub(crate) mod ends;
pub(crate) mod graph;
mod halts;
mod lasso;
pub(crate) mod local;
pub(crate) mod lockstep;
mod no_return;
pub(crate) mod packed;
mod plan;
mod promela;
mod report;
pub(crate) mod scc;
pub(crate) mod search;
pub(crate) mod shape;
mod shortest;
pub(crate) mod systems;

pub use budget::Budget;
pub(crate) use budget::Usage;
pub use continuation::verify_onward;
pub use costs::{CostRange, Costs, Extreme, costs};
pub use no_return::point_of_no_return;
pub use promela::promela;
pub use report::{Answer, Counterexample, Failure, Report, Strategy, Towers, Undecided};
pub use shortest::{Failures, shortest_failures};

use crate::Setup;

/// Searches every schedule of `setup`, by several strategies in turn.
///
/// A failure has been replayed by the simulator. A search that reaches a limit is undecided.
pub fn verify(setup: &Setup, towers: Towers, budget: &Budget) -> Report {
    // A single strategy knows for itself where it applies.
    if towers == Towers::Any
        && budget.only_strategy.is_none()
        && let Some(why) = Undecided::of_any_height(setup.model())
    {
        return Report::new(Answer::Undecided(why), 0, towers, None);
    }
    run_strategies(setup, towers, budget.only_strategy, budget)
}

/// Like [`verify`], by one strategy alone.
#[deprecated(note = "use `verify`, and set `Budget::only_strategy`")]
pub fn verify_by(strategy: Strategy, setup: &Setup, towers: Towers, budget: &Budget) -> Report {
    verify(setup, towers, &Budget { only_strategy: Some(strategy), ..budget.clone() })
}

pub(crate) fn run_strategies(
    setup: &Setup,
    towers: Towers,
    only: Option<Strategy>,
    budget: &Budget,
) -> Report {
    plan::run_strategies(attempts::Question { setup, towers, budget }, only, budget)
}
