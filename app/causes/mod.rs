//! What is to blame for a run that fails. These are the facts, and `wording::explanation` tells them.
//!
//! Nobody has asked for the searches here, so each is small. One that reaches its limit finds nothing.

mod loops;
mod rounds;

use engine::Setup;
use engine::checks::Checks;
use engine::classes::{self, Class, Family, StartSet};
use engine::model::{Goal, Timing};
use engine::run::Recording;
use engine::verify::{self, Answer, Budget, Towers};

pub use loops::Movement;
pub use rounds::{AsyncLook, Comparison, is_same_decision};

const MOST_STATES: usize = 30_000;
const MOST_BYTES: usize = 32 << 20;

pub struct Causes {
    /// The set that the rules claim, if it does not have the start.
    pub missed_claim: Option<StartSet>,
    /// For rules that claim nothing: a class for which they are proved, and which does not have the start.
    pub missed_class: Option<Class>,
    /// The first time at which no schedule can gather any more.
    pub point_of_no_return: Option<usize>,
    /// The next stricter timing than the run's, if the rules reach their goal from its start under that.
    pub holds_under: Option<Timing>,
    pub with_ssync: Comparison,
}

impl Causes {
    pub fn of(recording: &Recording, budget: &Budget) -> Self {
        let mut budget = budget.clone();
        budget.max_states = MOST_STATES;
        budget.max_bytes = budget.max_bytes.min(MOST_BYTES);

        Self {
            missed_claim: missed_claim(recording.setup()).cloned(),
            missed_class: missed_class(recording, &budget),
            point_of_no_return: verify::point_of_no_return(recording, &budget).ok().flatten(),
            holds_under: stricter_timing_that_works(recording, &budget),
            with_ssync: Comparison::of(recording),
        }
    }
}

/// Crashes are left out, because they are a cause of their own.
fn stricter_timing_that_works(recording: &Recording, budget: &Budget) -> Option<Timing> {
    let mut model = recording.setup().model();
    model.timing = match model.timing {
        Timing::Async => Timing::Ssync,
        Timing::Ssync => Timing::Fsync,
        _ => return None,
    };
    model.crashes = false;
    model.max_crashes = 0;
    let answer = verify::verify(&recording.setup().clone().in_model(model), Towers::Given, budget).answer;
    (answer == Answer::Gathers).then_some(model.timing)
}

/// The set that the rules claim, if it does not have the start.
pub fn missed_claim(setup: &Setup) -> Option<&StartSet> {
    let algorithm = setup.algorithm();
    let initial = algorithm.rules().colors()[0];
    algorithm
        .rules()
        .starts()
        .filter(|starts| !starts.contains(setup.ring(), algorithm.phi(), setup.model(), initial))
}

fn missed_class(recording: &Recording, budget: &Budget) -> Option<Class> {
    let setup = recording.setup();
    let algorithm = setup.algorithm();
    if setup.model().goal != Goal::Gather || algorithm.counts() || algorithm.rules().starts().is_some() {
        return None;
    }
    let checks = Checks::in_model(setup.ring(), algorithm.phi(), setup.model());
    let has_initial_color_only = checks.colors.iter().eq([algorithm.rules().colors()[0]]);
    let has_the_start =
        |class: Class| has_initial_color_only && checks.m().is_some_and(|m| class.contains(m, checks.o));
    let is_proved = |class: Class| {
        Family::new(class, Some(algorithm.rules().clone()), algorithm.phi()).is_ok_and(|family| {
            classes::prove(&family.in_model(setup.timing().into()), budget).answer == Answer::Gathers
        })
    };
    // If the rules are proved for a class that has the start, a crash is to blame, and no narrower class.
    [Class::EitherOdd, Class::MOdd, Class::OOdd]
        .into_iter()
        .find(|&class| (setup.model().has_crashes() || !has_the_start(class)) && is_proved(class))
        .filter(|&class| !has_the_start(class))
}
