//! Decides a whole class at once. While φ untouched nodes lie between the two ends, neither sees
//! the other, so one [`End`] is explored alone. Then every two ends that share a window are joined.

use rustc_hash::FxHashMap;

use super::Family;
use super::end::{Advances, End, Window, untouched};
use super::starts::{self, Span};
use crate::model::Timing;
use crate::rules::{Algorithm, Lints, Property};
use crate::verify::graph::{Graph, StateId};
use crate::verify::local::Entry;
use crate::verify::search::{Finding, search};
use crate::verify::systems::{Rulebook, Sets};
use crate::verify::{Answer, Budget, Report, Towers, Undecided, verify};

/// A proof that fails is followed by this many of the smallest starts, in the hope of a small failure.
const SMALL_STARTS: usize = 64;
const SMALL_START_STATES: usize = 5_000;
/// A few are also tried before the proof, which failing rules can blow up.
const FIRST_TRIES: usize = 12;
const FIRST_TRY_STATES: usize = 1_000;

/// Decides ASYNC gathering for every start of `family`: every ring size, span and tower height.
///
/// It applies to rules in which only borders act, and answers undecided for others.
pub fn prove(family: &Family, budget: &Budget) -> Report {
    let has_starts = |index| {
        starts::patterns(family.class, family.phi(), 5)
            .any(|span| family.algorithm_index(span.len()) == index)
    };
    let needed: Vec<usize> = (0..family.algorithms.len()).filter(|&index| has_starts(index)).collect();
    for &index in &needed {
        match Lints::of(&family.algorithms[index]).only_borders_act {
            Property::Holds => {}
            Property::Broken { .. } => return Report::undecided(Undecided::NonBorderActs, 0),
            Property::Unknown => return Report::undecided(Undecided::IntricateGuards, 0),
        }
    }
    let smallest = || starts::patterns(family.class, family.phi(), SMALL_STARTS).take(SMALL_STARTS);
    let (first_budget, small_budget) = (budget.capped(FIRST_TRY_STATES), budget.capped(SMALL_START_STATES));
    if let Some(report) =
        smallest().take(FIRST_TRIES).find_map(|span| failure_of(family, &span, Towers::Given, &first_budget))
    {
        return report;
    }
    let mut states = 0;
    for index in needed {
        let mut proof = Proof { family, index, budget, states };
        let result = proof.attempt();
        states = proof.states;
        if let Err(Doubt { reason, witness }) = result {
            let shorter = smallest()
                .take_while(|span| witness.as_ref().is_none_or(|witness| span.len() < witness.len()));
            let mut small_failures =
                shorter.filter_map(|span| failure_of(family, &span, Towers::Any, &small_budget));
            let failure =
                small_failures.next().or_else(|| failure_of(family, witness.as_ref()?, Towers::Any, budget));
            let reason = if budget.progress.is_cancelled() { Undecided::Cancelled } else { reason };
            return Report::for_any_towers(
                failure.map_or(Answer::Undecided(reason), |report| report.answer),
                states,
            );
        }
    }
    Report::for_any_towers(Answer::Gathers, states)
}

fn failure_of(family: &Family, span: &[usize], towers: Towers, budget: &Budget) -> Option<Report> {
    let report = verify(&family.setup(span, family.phi() + 1, Timing::Async)?, towers, budget);
    matches!(report.answer, Answer::Fails(_)).then(|| Report::for_any_towers(report.answer, report.states))
}

/// Why a proof did not go through, and a start that may show it.
struct Doubt {
    reason: Undecided,
    witness: Option<Span>,
}

impl From<Undecided> for Doubt {
    fn from(reason: Undecided) -> Self {
        Self { reason, witness: None }
    }
}

/// Where a root of the joined search comes from.
enum Origin {
    Short(Span),
    Ends { left: u32, right: u32 },
}

/// The proof for the starts that one of a family's algorithms runs on.
struct Proof<'a> {
    family: &'a Family,
    index: usize,
    budget: &'a Budget,
    states: usize,
}

impl Proof<'_> {
    fn algorithm(&self) -> &Algorithm {
        &self.family.algorithms[self.index]
    }

    fn covers(&self, m: usize, o: usize) -> bool {
        self.family.class.contains(m, o) && self.family.algorithm_index(m) == self.index
    }

    fn attempt(&mut self) -> Result<(), Doubt> {
        let (mut end, mut ends) = (End::new(self.algorithm()), Graph::default());
        let added = end.roots().try_for_each(|root| ends.add_root(&root, self.budget).map(drop));
        let roots = ends.len();
        let finding = added.map_or_else(Finding::Limit, |()| search(&mut ends, &mut end, self.budget));
        self.states += ends.len();
        if let Finding::Limit(limit) = finding {
            return Err(limit.into());
        }
        let advances = Advances::of(&end, &ends, roots);
        let with_window = |index: usize| {
            let window = end.window(&ends.state(advances.0[index].state));
            advances
                .origin(index)
                .into_iter()
                .chain((0..end.phi).map(|bit| (window >> bit & 1) as usize))
                .collect::<Span>()
        };
        doubt(finding, |at| {
            self.with_twin_end(&with_window(advances.0.iter().position(|advance| advance.state == at)?))
        })?;

        let budget = Budget {
            max_states: self.budget.max_states.saturating_sub(self.states),
            max_bytes: self.budget.max_bytes.saturating_sub(ends.memory()),
            ..self.budget.clone()
        };
        let (mut joined, mut origins) = (Graph::default(), Vec::new());
        let added = self.join(&end, &ends, &advances, |state, origin| {
            joined.add_root(state, &budget).map(|is_new| origins.extend(is_new.then_some(origin)))
        });
        let mut system =
            Sets::new(Rulebook::new(self.algorithm(), 2 * (end.frontier + 1 + end.phi)).cautious_only());
        let finding = added.map_or_else(Finding::Limit, |()| search(&mut joined, &mut system, &budget));
        self.states += joined.len();
        doubt(finding, |at| match &origins[joined.trail(at)[0] as usize] {
            Origin::Short(span) => Some(span.clone()),
            &Origin::Ends { left, right } => Some(
                with_window(left as usize)
                    .into_iter()
                    .chain(advances.origin(right as usize).into_iter().rev())
                    .collect(),
            ),
        })
    }

    /// Gives `add` each state from which the ends may meet: spans too short to have a window, and
    /// pairs of ends with one window between them. By symmetry the left one is the first to reveal.
    fn join(
        &self,
        end: &End,
        ends: &Graph,
        advances: &Advances,
        mut add: impl FnMut(&[Entry], Origin) -> Result<(), Undecided>,
    ) -> Result<(), Undecided> {
        let phi = end.phi;
        for span in starts::patterns(self.family.class, phi, phi + 1)
            .filter(|span| self.covers(span.len(), starts::occupied(span)))
        {
            let nodes = (0..span.len()).filter(|&node| span[node] > 0);
            add(&nodes.map(|node| untouched(end.frontier + node)).collect::<Vec<_>>(), Origin::Short(span))?;
        }
        let mut by_window: FxHashMap<Window, Vec<u32>> = FxHashMap::default();
        for (index, advance) in advances.0.iter().enumerate() {
            let seen_from_the_left =
                end.window(&ends.state(advance.state)).reverse_bits() >> (Window::BITS as usize - phi);
            by_window.entry(seen_from_the_left).or_default().push(index as u32);
        }
        let (mut state, mut other) = (Vec::new(), Vec::new());
        for (left, advance) in advances.0.iter().enumerate() {
            ends.read(advance.state, &mut state);
            if !end.must_reveal(&state) {
                continue;
            }
            let (window, shared) = (end.window(&state), state.len());
            for &right in by_window.get(&window).into_iter().flatten() {
                let twin = advances.0[right as usize];
                let (m, o) = (
                    usize::from(advance.m + twin.m) + phi,
                    usize::from(advance.o + twin.o) + window.count_ones() as usize,
                );
                if self.covers(m, o) {
                    ends.read(twin.state, &mut other);
                    state.truncate(shared);
                    state.extend(
                        end.split(&other).0.iter().map(|entry| {
                            (entry.0.turned().at(2 * end.frontier + phi + 1 - entry.0.node()), 1)
                        }),
                    );
                    state[shared..].sort_unstable();
                    add(&state, Origin::Ends { left: left as u32, right })?;
                }
            }
        }
        Ok(())
    }

    /// A start of the class that begins with `half` and ends with its mirror image.
    fn with_twin_end(&self, half: &[usize]) -> Option<Span> {
        const MIDDLES: [&[usize]; 8] =
            [&[], &[1], &[0], &[1, 0], &[1, 1], &[1, 0, 1], &[1, 1, 1], &[1, 0, 1, 1]];
        let mut spans = MIDDLES
            .iter()
            .map(|middle| half.iter().chain(*middle).chain(half.iter().rev()).copied().collect::<Span>());
        spans.find(|span| {
            starts::is_connected(span, self.family.phi()) && self.covers(span.len(), starts::occupied(span))
        })
    }
}

fn doubt(finding: Finding, witness: impl FnOnce(StateId) -> Option<Span>) -> Result<(), Doubt> {
    match finding {
        Finding::Gathers => Ok(()),
        Finding::Limit(limit) => Err(limit.into()),
        Finding::Fails { at, .. } => Err(Doubt { reason: Undecided::Unconfirmed, witness: witness(at) }),
        Finding::Refused { at } => Err(Doubt { reason: Undecided::RobotsStray, witness: witness(at) }),
    }
}
