//! Why no number of colors gathers every start with M and O even, if only borders act.
//!
//! Take FSYNC, whose runs are runs of every timing. Until the two ends of a span see each other, each depends only
//! on the *prefix* of the span that it has reached or can see. If an end halts on some prefix, a start with that
//! prefix at both ends is never gathered. Otherwise an end crosses `n` nodes in a number of rounds that is linear
//! in `n`, while there are exponentially many prefixes. So two different prefixes bring it to the same node in the
//! same round, with the same colors. A start with one of them at each end is not its own mirror image, but
//! becomes so in that round, and stays so.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Actors, Question};
use crate::Setup;
use crate::classes::starts::{Span, occupied};
use crate::classes::{Class, ring_of};
use crate::model::{Lights, Motion, Sight, Timing};
use crate::rules::{Algorithm, Property};
use crate::run::Recorder;
use crate::verify::ends::TwoEnds;
use crate::verify::{Budget, Counterexample, Undecided};

/// It has even M and O, and is not its own mirror image.
const LOPSIDED_MIDDLE: [usize; 4] = [0, 1, 0, 1];
/// An estimate for a prefix in the lists and the table, beside its nodes.
const BYTES_PER_PREFIX: usize = 150;

impl Question {
    /// Whether the answer is "none" for any number of colors, by the argument behind [`lopsided_failure`].
    ///
    /// [`discover`](super::discover) does not use this, because an argument is no certificate.
    pub fn is_ruled_out_by_argument(&self) -> bool {
        let scope = self.scope;
        self.check().is_ok()
            && self.starts.is_empty()
            && scope.class == Class::EvenEven
            && scope.actors == Actors::Borders
            && scope.phi >= 2
            && Undecided::of_any_height(scope.model).is_none()
    }
}

/// A start with M and O even that is not its own mirror image, and an FSYNC run in which `algorithm` fails on it.
///
/// There is one for all cautious rules at φ ≥ 2 that do not count, and in which only borders act. For other rules
/// the error says what is amiss. The start is built from two prefixes that an end of the span cannot tell apart.
pub fn lopsided_failure(algorithm: &Algorithm, budget: &Budget) -> Result<Counterexample, Undecided> {
    if algorithm.counts() {
        return Err(Undecided::RulesCount);
    }
    TwoEnds::check(algorithm, budget)?;
    match budget.lints(algorithm)?.cautious {
        _ if algorithm.phi() < 2 => return Err(Undecided::Inconclusive),
        Property::Holds => {}
        Property::Broken { .. } => return Err(Undecided::RobotsStray),
        Property::Unknown => return Err(Undecided::IntricateGuards),
    }
    let heights = [lopsided_span(algorithm, budget)?, vec![0; algorithm.phi() + 1]].concat();
    let ring = ring_of(&heights, algorithm.rules().colors()[0]).map_err(|_| Undecided::Unconfirmed)?;
    let setup = Setup::new(ring, algorithm.clone(), Timing::Fsync).map_err(|_| Undecided::Unconfirmed)?;
    let run = Recorder::new(&setup).finish();
    Counterexample::replayed(&setup, &run.schedule(run.len())).ok_or(Undecided::Unconfirmed)
}

/// All that matters of an end that has just crossed its prefix.
#[derive(PartialEq, Eq, Hash)]
struct Arrival {
    round: usize,
    lights: Lights,
    has_odd_occupied: bool,
}

fn lopsided_span(algorithm: &Algorithm, budget: &Budget) -> Result<Span, Undecided> {
    let phi = algorithm.phi();
    let joined = |left: &[usize], middle: &[usize], right: &[usize]| {
        left.iter().chain(middle).chain(right.iter().rev()).copied().collect()
    };
    // So many occupied nodes keep the two ends out of each other's sight, and change neither parity.
    let buffer = vec![1; (phi + 1).next_multiple_of(2)];
    let mut prefixes: Vec<Span> = vec![vec![1]];
    loop {
        let mut arrivals: FxHashMap<Arrival, &Span> = FxHashMap::default();
        let mut longer = Vec::new();
        for prefix in &prefixes {
            budget.check(3 * prefixes.len() * (BYTES_PER_PREFIX + size_of_val(&prefix[..])))?;
            let Some(arrival) = cross(prefix, algorithm) else {
                let seen = [&prefix[..], &buffer].concat();
                return Ok(joined(&seen, &LOPSIDED_MIDDLE, &seen));
            };
            if let Some(other) = arrivals.insert(arrival, prefix) {
                return Ok(joined(other, &buffer, prefix));
            }
            longer.push([&prefix[..], &[1]].concat());
            let gap = prefix.iter().rev().take_while(|&&height| height == 0).count();
            if gap + 1 < phi {
                longer.push([&prefix[..], &[0]].concat());
            }
        }
        prefixes = longer;
    }
}

/// Runs one end over `prefix`, which occupied nodes follow. `None` if it halts on the way.
fn cross(prefix: &[usize], algorithm: &Algorithm) -> Option<Arrival> {
    let phi = algorithm.phi();
    let mut nodes: Vec<Lights> = vec![0; phi];
    nodes.extend(prefix.iter().map(|&height| Lights::from(height > 0)));
    nodes.extend(vec![1; phi]);
    let mut round = 0;
    for border in phi..phi + prefix.len() {
        let mut met = FxHashSet::default();
        while nodes[border] != 0 {
            if !met.insert([nodes[border], nodes[border + 1]]) {
                return None;
            }
            let mut staying = 0;
            let mut leaving = 0;
            for light in algorithm.palette().all().filter(|light| nodes[border] >> light & 1 == 1) {
                let decision = algorithm.decide_on(Sight::new(light, &nodes[border - phi..=border + phi]));
                match decision.and_then(|decision| decision.action()) {
                    None => staying |= 1 << light,
                    Some(action) if action.motion == Motion::Stay => staying |= 1 << action.light,
                    // A cautious border can only go inward.
                    Some(action) => leaving |= 1 << action.light,
                }
            }
            nodes[border] = staying;
            nodes[border + 1] |= leaving;
            round += 1;
        }
    }
    Some(Arrival { round, lights: nodes[phi + prefix.len()], has_odd_occupied: occupied(prefix) % 2 == 1 })
}
