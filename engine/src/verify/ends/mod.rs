//! Searches one span, or a whole class of them, from both ends.
//!
//! Each end is explored alone, for as long as neither touches a node that the other relies on.
//! Every two states that are about to do so are joined, and searched to the finish together.

mod advances;
mod end;
mod joined;
mod meetings;
mod witness;

use advances::Advances;
pub(crate) use advances::Spans;
pub(crate) use end::{EndState, EndSystem, Word};
use joined::Joined;
use rustc_hash::FxHashSet;
pub(crate) use witness::Witness;

use super::graph::StateId;
use super::halts::{EarliestHalts, Halt};
use super::local::{Robots, Step, Trace};
use super::lockstep::Lockstep;
use super::search::{Finding, Search};
use super::systems::System;
use super::{Budget, Undecided, Usage};
use crate::model::{Model, Reduction, Sight};
use crate::rules::{Algorithm, Property};

/// A shorter span has no room for two zones.
const TWO_ZONES: usize = 4;

/// Why there is no proof.
pub(crate) enum NoProof {
    Limit(Undecided),
    /// The witness is an abstract failure. It is a real one if it can be concretized.
    Fails(Witness),
    /// A robot moves toward nobody, on the witness's span.
    Strays(Witness),
}

impl From<Undecided> for NoProof {
    fn from(limit: Undecided) -> Self {
        Self::Limit(limit)
    }
}

fn as_result(finding: Finding, witness: impl FnOnce(StateId, Vec<Step>) -> Witness) -> Result<(), NoProof> {
    match finding {
        Finding::Gathers => Ok(()),
        Finding::Fails { at, cycle } => Err(NoProof::Fails(witness(at, cycle))),
        Finding::Refused { at } => Err(NoProof::Strays(witness(at, Vec::new()))),
    }
}

/// Where a root of the joined search comes from.
#[derive(Clone, Copy)]
enum Origin {
    Short(usize),
    /// The end that is on the left in the joined state, its advance, and that of the other end.
    Meeting(usize, [u32; 2]),
}

pub(crate) struct TwoEnds {
    spans: Spans,
    short_spans: Vec<Word>,
    /// One for each end of a given span. The ends of a class are alike.
    ends: Vec<Search<EndSystem>>,
    advances: Vec<Advances>,
    lockstep: Option<Lockstep>,
    joined: Search<Joined>,
    origins: Vec<Origin>,
    have_met: bool,
}

impl TwoEnds {
    /// Whether the middle of a span stays untouched under these rules.
    pub fn check(algorithm: &Algorithm, budget: &Budget) -> Result<(), Undecided> {
        if algorithm.inner_robots_plainly_wait() {
            return Ok(());
        }
        match budget.lints(algorithm)?.inner_robots_wait {
            Property::Holds => Ok(()),
            Property::Broken { .. } => Err(Undecided::NonBorderActs),
            Property::Unknown => Err(Undecided::IntricateGuards),
        }
    }

    /// `None` unless the span is long enough, and the model lets its ends be searched apart.
    pub fn of_span(algorithm: &Algorithm, model: Model, span: Word) -> Option<Self> {
        let words = [span.clone(), span.iter().rev().copied().collect()];
        (span.len() >= TWO_ZONES && model.allows(Reduction::EndsApart)).then(|| {
            Self::new(algorithm, model, Spans::Given(span.len()), words.map(Some).into(), Vec::new())
        })
    }

    /// Every connected span in the initial color whose M and O are `covered`.
    pub fn of_class(algorithm: &Algorithm, model: Model, covered: impl Fn(usize, usize) -> bool) -> Self {
        let spans = Spans::Class([0, 1].map(|m| [0, 1].map(|o| covered(m, o))));
        let short = [vec![1, 1], vec![1, 1, 1], vec![1, 0, 1]]
            .into_iter()
            .filter(|span| is_among(spans, algorithm.phi(), span));
        Self::new(algorithm, model, spans, vec![None], short.collect())
    }

    fn new(
        algorithm: &Algorithm,
        model: Model,
        spans: Spans,
        words: Vec<Option<Word>>,
        short_spans: Vec<Word>,
    ) -> Self {
        let explorer = |word| {
            let mut end = EndSystem::of_any_span(algorithm, model);
            end.word = word;
            end.roots().iter().fold(Search::new(end), |search, root| search.with_root(root))
        };
        Self {
            spans,
            short_spans,
            ends: words.into_iter().map(explorer).collect(),
            advances: Vec::new(),
            lockstep: None,
            joined: Search::new(Joined(EndSystem::of_any_span(algorithm, model).sets)),
            origins: Vec::new(),
            have_met: false,
        }
    }

    pub fn states(&self) -> usize {
        self.ends.iter().map(|end| end.graph.len()).sum::<usize>() + self.joined.graph.len()
    }

    pub fn memory(&self) -> usize {
        let ends = self.ends.iter().map(Search::memory).chain(self.advances.iter().map(Advances::memory));
        let lockstep = self.lockstep.as_ref().map_or(0, Lockstep::memory);
        ends.sum::<usize>() + lockstep + self.joined.memory() + self.origins.capacity() * size_of::<Origin>()
    }

    /// Every rule that decides in some run, and perhaps more.
    pub fn rules_used(&self, budget: &Budget) -> Vec<bool> {
        let lookup = &self.joined.system.0.rulebook.policy;
        let inner_rules = budget.inner_rules(lookup.algorithm());
        let is_used = |rule: usize| {
            lookup.used[rule]
                || inner_rules.contains(&rule)
                || self.ends.iter().any(|end| end.system.sets.rulebook.policy.used[rule])
        };
        (0..lookup.used.len()).map(is_used).collect()
    }

    /// The views on which robots have decided so far.
    pub fn sights(&self) -> impl Iterator<Item = Sight<'_>> {
        let systems = self.ends.iter().map(|end| &end.system.sets).chain([&self.joined.system.0]);
        systems.flat_map(|sets| sets.rulebook.policy.views.sights())
    }

    fn usage(&self) -> Usage {
        Usage { states: self.states(), bytes: self.memory() }
    }

    /// Goes on with the proof. After a limit it can be called again.
    pub fn resume(&mut self, budget: &Budget) -> Result<(), NoProof> {
        while let Some(end) = self.ends.get(self.advances.len()) {
            let side = self.advances.len();
            let share = budget.beside(self.usage() - end.usage());
            let finding = self.ends[side].resume(&share)?;
            as_result(finding, |at, cycle| self.with_twin(side, at, cycle))?;
            let left = budget.without(self.memory());
            self.advances.push(Advances::of(&mut self.ends[side], &left)?);
        }
        if !self.have_met {
            self.check_halts(budget)?;
            self.meet(budget)?;
            self.have_met = true;
        }
        let finding = self.joined.resume(&budget.beside(self.usage() - self.joined.usage()))?;
        as_result(finding, |at, cycle| self.after_meeting(at, cycle))
    }

    fn model(&self) -> Model {
        self.joined.system.model()
    }

    /// Finds the failures of a given span in which the ends never meet.
    fn check_halts(&mut self, budget: &Budget) -> Result<(), NoProof> {
        // A class has spans of every length, so there a halt of one end is already a failure of its own search.
        let Spans::Given(nodes) = self.spans else { return Ok(()) };
        let lefts = self.earliest_halts(0, budget)?;
        let rights = self.earliest_halts(1, budget)?;
        let Some((left, right)) = lefts.apart_from(rights, nodes - TWO_ZONES + 1) else { return Ok(()) };
        let span = self.ends[0].system.word.clone().unwrap_or_default();
        let left = self.run_to(0, left);
        let right = self.run_to(1, right);
        Err(NoProof::Fails(Witness::of_ends(span, left, right, self.model().timing)))
    }

    fn earliest_halts(&mut self, side: usize, budget: &Budget) -> Result<EarliestHalts, Undecided> {
        let share = budget.beside(self.usage() - self.ends[side].usage());
        EarliestHalts::of(&mut self.ends[side], &share)
    }

    fn run_to(&mut self, side: usize, halt: Halt) -> Trace {
        let end = &mut self.ends[side];
        let trail = end.graph.trail(halt.at);
        witness::unfold(end, &trail, halt.cycle, 0).trace
    }

    fn meet(&mut self, budget: &Budget) -> Result<(), Undecided> {
        if !self.model().allows(Reduction::EndsApart) && self.lockstep.is_none() {
            self.lockstep = Some(meetings::lockstep(
                &self.advances[0],
                &self.ends[0].graph,
                &budget.without(self.memory()),
            )?);
        }
        let share = budget.beside(self.usage() - self.joined.graph.usage());
        let phi = self.ends[0].system.phi;
        let mut add = |state: &Robots, origin| {
            self.origins.extend(self.joined.graph.add_root(state, &share)?.then_some(origin));
            Ok(())
        };
        for (index, span) in self.short_spans.iter().enumerate() {
            add(
                &Vec::from_iter((0..).zip(span).flat_map(|(node, &lights)| end::untouched(node, lights))),
                Origin::Short(index),
            )?;
        }
        for (side, other) in (0..self.ends.len()).zip((0..self.ends.len()).rev()) {
            let lefts = &self.advances[side];
            let rights = &self.advances[other];
            let mut left = EndState::default();
            let mut right = EndState::default();
            let mut state = Vec::new();
            // The zones that one left end has been joined with.
            let mut last = None;
            let mut zones = FxHashSet::default();
            let mut meet = |a: u32, b: u32| {
                if last.replace(a) != Some(a) {
                    zones.clear();
                    self.ends[side].graph.read(lefts.list[a as usize].state, &mut left);
                }
                if zones.insert(rights.seam(b).zone) {
                    self.ends[other].graph.read(rights.list[b as usize].state, &mut right);
                    joined::join(&left, &right, &mut state);
                    add(&state, Origin::Meeting(side, [a, b]))?;
                }
                Ok(())
            };
            match &self.lockstep {
                Some(lockstep) => meetings::in_step(self.spans, phi, lefts, lockstep, &mut meet)?,
                None => meetings::apart(self.spans, phi, lefts, rights, budget, &mut meet)?,
            }
        }
        Ok(())
    }

    /// A run to the state `at` of one end, while the other end does the same.
    fn with_twin(&mut self, side: usize, at: StateId, cycle: Vec<Step>) -> Witness {
        const MIDDLES: [&[u8]; 8] =
            [&[], &[1], &[0], &[1, 0], &[1, 1], &[1, 0, 1], &[1, 1, 1], &[1, 0, 1, 1]];
        let end = &mut self.ends[side];
        let timing = self.joined.system.model().timing;
        let trail = end.graph.trail(at);
        let half = witness::revealed(end, &trail);
        let mut spans = MIDDLES
            .iter()
            .map(|middle| half.iter().chain(*middle).chain(half.iter().rev()).copied().collect::<Word>());
        let span = spans.find(|span| is_among(self.spans, end.system.phi, span)).unwrap_or(half);
        let [left, right] = [cycle.clone(), cycle].map(|cycle| witness::unfold(end, &trail, cycle, 0).trace);
        Witness::of_ends(span, left, right, timing)
    }

    /// A run to the state `at` of the joined search.
    fn after_meeting(&mut self, at: StateId, cycle: Vec<Step>) -> Witness {
        let trail = self.joined.graph.trail(at);
        let (mut witness, offset, is_mirrored) = match self.origins[trail[0] as usize] {
            Origin::Short(index) => {
                (Witness { span: self.short_spans[index].clone(), trace: Trace::default() }, 0, false)
            }
            Origin::Meeting(side, pair) => {
                let sides = [side, self.ends.len() - 1 - side];
                let routes = self.lockstep.as_ref().map_or_else(
                    || [0, 1].map(|index| self.advances[sides[index]].route(pair[index])),
                    |lockstep| lockstep.routes(pair),
                );
                let [(mut span, left), (other_half, right)] = [0, 1].map(|index| {
                    let end = &mut self.ends[sides[index]];
                    let advances = &self.advances[sides[index]];
                    let states = Vec::from_iter(
                        routes[index].iter().map(|&index| advances.list[index as usize].state),
                    );
                    (witness::revealed(end, &states), witness::unfold(end, &states, Vec::new(), 0))
                });
                span.extend(other_half[..right.offset + 2].iter().rev());
                (Witness::of_ends(span, left.trace, right.trace, self.model().timing), left.offset, side == 1)
            }
        };
        let finish = witness::unfold(&mut self.joined, &trail, cycle, offset).trace;
        witness.trace.stem.extend(finish.stem);
        witness.trace.cycle = finish.cycle;
        if is_mirrored { witness.mirrored() } else { witness }
    }
}

/// Whether `span` belongs to a class.
fn is_among(spans: Spans, phi: usize, span: &[u8]) -> bool {
    let occupied = |nodes: &[u8]| nodes.iter().filter(|&&lights| lights != 0).count();
    matches!(spans, Spans::Class(covered) if covered[span.len() % 2][occupied(span) % 2])
        && span.windows(phi).all(|window| occupied(window) > 0)
}
