//! One end of a span, for as long as the other end does not matter.
//!
//! Only borders act, and only inward. So all that has changed lies in the *zone*: node 0, which the
//! border is on, and node 1. The nodes after it are untouched, and are *revealed* up to the *frontier*
//! only when a decision depends on them. Once node 0 is empty, everything shifts down by one.
//!
//! The last entry of a state is no robot, but a marker. Its node is the one after the frontier, and its count
//! holds the [`tally`].

use std::ops::ControlFlow;

use rustc_hash::FxHashMap;

use crate::model::{Lights, Model};
use crate::rules::{Algorithm, PartialNode};
use crate::verify::local::{Entry, Local};
use crate::verify::systems::{Emit, Lookup, Refusal, Rulebook, Sets, System};

/// The colors on each node of a span.
pub(crate) type Word = Vec<Lights>;

pub(crate) struct End {
    pub sets: Sets,
    pub phi: usize,
    /// The span as this end reads it. `None` is every connected span in the initial color.
    pub word: Option<Word>,
    /// Whether a decision is determined, by the robot's light, the nodes up to the frontier and the gap.
    determined: FxHashMap<Vec<u8>, bool>,
}

pub(super) fn frontier(state: &[Entry]) -> usize {
    state[state.len() - 1].0.node() - 1
}

/// The number that the last entry holds as its count. For a given span it is how many nodes have been revealed.
/// For a class it is how many nodes in a row, up to the frontier, were empty at the start.
pub(super) fn tally(state: &[Entry]) -> usize {
    state[state.len() - 1].1 as usize - 1
}

pub(super) fn robots(state: &[Entry]) -> &[Entry] {
    &state[..state.len() - 1]
}

pub(super) fn has_crashed(state: &[Entry]) -> bool {
    state.iter().any(|entry| entry.0.has_crashed())
}

pub(super) fn has_left_its_node(state: &[Entry]) -> bool {
    state[0].0.node() > 0
}

pub(super) fn untouched(node: usize, lights: Lights) -> impl Iterator<Item = Entry> {
    (0..8).filter(move |light| lights >> light & 1 == 1).map(move |light| (Local::idle(node, light), 1))
}

impl End {
    pub fn of_any_span(algorithm: &Algorithm, model: Model) -> Self {
        let phi = algorithm.phi();
        let rulebook = Rulebook::new(Lookup::new(algorithm), phi, Self::nodes(phi), model).cautious_only();
        Self { sets: Sets::new(rulebook), phi, word: None, determined: FxHashMap::default() }
    }

    /// The size of a ring on which no robot sees across the long hole, not even once two ends are joined.
    pub fn nodes(phi: usize) -> usize {
        2 * phi + 6
    }

    /// The untouched ends, with their zones revealed.
    pub fn roots(&self) -> Vec<Vec<Entry>> {
        let (first, tally) = self.word.as_ref().map_or((1, 0), |word| (word[0], 1));
        let border: Vec<Entry> = untouched(0, first).chain([(Local::idle(1, 0), tally + 1)]).collect();
        self.reveals(&border).collect()
    }

    /// How many nodes up to the frontier were empty at the start, since the last that was not.
    fn gap(&self, state: &[Entry]) -> usize {
        match &self.word {
            Some(word) => word[..tally(state)].iter().rev().take_while(|&&lights| lights == 0).count(),
            None => tally(state),
        }
    }

    fn reveals<'a>(&self, state: &'a [Entry]) -> impl Iterator<Item = Vec<Entry>> + use<'a> {
        let node = frontier(state) + 1;
        let tally = tally(state);
        let choices = match &self.word {
            // The last two nodes belong to the other end.
            Some(word) => [(tally + 2 < word.len()).then(|| (word[tally], tally + 1)), None],
            None => [Some((1, 0)), (tally + 1 < self.phi).then_some((0, tally + 1))],
        };
        choices.into_iter().flatten().map(move |(lights, tally)| {
            let next = (Local::idle(node + 1, 0), tally as u32 + 1);
            robots(state).iter().copied().chain(untouched(node, lights)).chain([next]).collect()
        })
    }

    pub fn must_reveal(&mut self, state: &[Entry]) -> bool {
        if has_left_its_node(state) {
            return frontier(state) < 2;
        }
        let looking = state.iter().take_while(|entry| entry.0.node() == 0).filter(|entry| entry.0.is_idle());
        frontier(state) < self.phi && !looking.into_iter().all(|entry| self.is_determined(state, entry.0))
    }

    /// Whether a border decides the same whatever lies beyond the frontier, the other end included.
    /// It is known only that the span goes on, so some node soon is occupied.
    fn is_determined(&mut self, state: &[Entry], border: Local) -> bool {
        let phi = self.phi;
        let frontier = frontier(state);
        let gap = self.gap(state);
        let mut key: smallvec::SmallVec<[u8; 36]> = smallvec::smallvec![0; frontier + 1];
        robots(state).iter().for_each(|entry| key[entry.0.node()] |= 1 << entry.0.light());
        key.extend([border.light(), gap as u8]);
        if let Some(&is_determined) = self.determined.get(&key[..]) {
            return is_determined;
        }
        let lookup = &mut self.sets.rulebook.policy;
        let mut actions = Vec::new();
        let mut rules = Vec::new();
        for next in frontier + 1..=(frontier + phi - gap).min(phi + 1) {
            let node = |position: usize| match position.checked_sub(phi) {
                Some(node) if node <= frontier => PartialNode::Known(key[node]),
                Some(node) if node == next => PartialNode::Occupied,
                Some(node) if node > next => PartialNode::Unknown,
                _ => PartialNode::Known(0),
            };
            lookup.algorithm().possible_decisions(
                border.light(),
                &Vec::from_iter((0..=2 * phi).map(node)),
                |rule, action| {
                    rules.extend(rule);
                    actions.push(action);
                },
            );
        }
        let is_determined = actions.iter().all(|action| *action == actions[0]);
        if is_determined {
            for rule in rules {
                lookup.used[rule] = true;
            }
        }
        self.determined.insert(key.to_vec(), is_determined);
        is_determined
    }
}

/// Emits `state` with its first occupied node as node 0.
pub(super) fn shift(state: &[Entry], emit: &mut Emit) -> ControlFlow<()> {
    let by = state[0].0.node();
    emit(&[], &Vec::from_iter(state.iter().map(|&(local, count)| (local.at(local.node() - by), count))))
}

impl System for End {
    fn expand(&mut self, state: &[Entry], emit: &mut Emit) -> Result<(), Refusal> {
        let _ = if self.must_reveal(state) {
            self.reveals(state).try_for_each(|next| emit(&[], &next))
        } else if has_left_its_node(state) {
            shift(state, emit)
        } else {
            return self.sets.expand_up_to(0, state, emit);
        };
        Ok(())
    }

    fn counts_robots(&self) -> bool {
        false
    }

    fn model(&self) -> Model {
        self.sets.model()
    }

    fn memory(&self) -> usize {
        self.sets.memory() + self.determined.capacity() * (48 + self.phi)
    }

    /// Whether it is no failure yet if this end stops here. On a given span the other end may still come all
    /// the way. A class has a span whose other end stops in the same way, so there it is a failure. But two ends
    /// cannot both have a crash, so an end with a crash may stop.
    fn may_rest_in(&self, state: &[Entry]) -> bool {
        self.word.is_some() || has_crashed(state)
    }
}
