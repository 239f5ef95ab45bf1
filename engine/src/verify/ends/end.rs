//! One end of a span, for as long as the other end does not matter.
//!
//! Only borders act, and only inward. So all that has changed lies in the *zone*: node 0, which the
//! border is on, and node 1. The nodes after it are untouched, and are *revealed* up to the *frontier*
//! only when a decision depends on them. Once node 0 is empty, everything shifts down by one.

use rustc_hash::FxHashMap;

use crate::model::{Lights, Model};
use crate::rules::{Algorithm, PartialNode};
use crate::verify::halts::OneEnd;
use crate::verify::local::{Entry, Local, Robots, has_crash, mapped};
use crate::verify::packed::{Reader, State, Writer};
use crate::verify::systems::{Emit, Lookup, Refusal, Rulebook, Sets, System};

/// The colors on each node of a span.
pub(crate) type Word = Vec<Lights>;

#[derive(Default, Clone, PartialEq)]
pub(crate) struct EndState {
    /// Those of the zone, and the untouched ones up to the frontier.
    pub robots: Robots,
    /// The last node that has been revealed.
    pub frontier: usize,
    /// For a given span, how many nodes have been revealed. For a class, how many nodes in a row, up to the
    /// frontier, were empty at the start.
    pub tally: usize,
}

impl State for EndState {
    fn robots(&self) -> &[Entry] {
        &self.robots
    }

    /// The span goes on. A robot decides only if it would do the same on every way in which it can go on, so any
    /// one of them serves.
    fn stand_in(&self) -> Option<usize> {
        Some(self.frontier + 1)
    }

    #[inline]
    fn pack(&self, writer: &mut Writer) {
        writer.robots(&self.robots);
        writer.rest_as_numbers([self.frontier as u32, self.tally as u32]);
    }

    fn unpack(&mut self, reader: &mut Reader) {
        reader.robots(&mut self.robots);
        [self.frontier, self.tally] = reader.rest_as_numbers().map(|number| number as usize);
    }
}

pub(super) fn has_left_its_node(robots: &[Entry]) -> bool {
    robots[0].node() > 0
}

/// The same robots, with their first node as node 0.
pub(super) fn shifted(robots: &[Entry]) -> Robots {
    mapped(robots, |local| local.at(local.node() - robots[0].node()))
}

pub(super) fn untouched(node: usize, lights: Lights) -> impl Iterator<Item = Entry> {
    (0..8)
        .filter(move |light| lights >> light & 1 == 1)
        .map(move |light| Entry::one(Local::idle(node, light)))
}

pub(crate) struct EndSystem {
    pub sets: Sets,
    pub phi: usize,
    /// The span as this end reads it. `None` is every connected span in the initial color.
    pub word: Option<Word>,
    /// Whether a decision is determined, by the robot's light, the nodes up to the frontier and the gap.
    determined: FxHashMap<Vec<u8>, bool>,
    /// Room for a successor.
    next: EndState,
}

impl EndSystem {
    pub fn of_any_span(algorithm: &Algorithm, model: Model) -> Self {
        let phi = algorithm.phi();
        let rulebook = Rulebook::new(Lookup::new(algorithm), phi, Self::nodes(phi), model).cautious_only();
        Self {
            sets: Sets::new(rulebook),
            phi,
            word: None,
            determined: FxHashMap::default(),
            next: EndState::default(),
        }
    }

    /// The size of a ring on which no robot sees across the long hole, not even once two ends are joined.
    pub fn nodes(phi: usize) -> usize {
        2 * phi + 6
    }

    /// The untouched ends, with their zones revealed.
    pub fn roots(&self) -> Vec<EndState> {
        let (first, tally) = self.word.as_ref().map_or((1, 0), |word| (word[0], 1));
        self.reveals(&EndState { robots: untouched(0, first).collect(), frontier: 0, tally }).collect()
    }

    /// How many nodes up to the frontier were empty at the start, since the last that was not.
    fn gap(&self, state: &EndState) -> usize {
        match &self.word {
            Some(word) => word[..state.tally].iter().rev().take_while(|&&lights| lights == 0).count(),
            None => state.tally,
        }
    }

    fn reveals<'a>(&self, state: &'a EndState) -> impl Iterator<Item = EndState> + use<'a> {
        let frontier = state.frontier + 1;
        let tally = state.tally;
        let choices = match &self.word {
            // The last two nodes belong to the other end.
            Some(word) => [(tally + 2 < word.len()).then(|| (word[tally], tally + 1)), None],
            None => [Some((1, 0)), (tally + 1 < self.phi).then_some((0, tally + 1))],
        };
        choices.into_iter().flatten().map(move |(lights, tally)| EndState {
            robots: state.robots.iter().copied().chain(untouched(frontier, lights)).collect(),
            frontier,
            tally,
        })
    }

    pub fn must_reveal(&mut self, state: &EndState) -> bool {
        if has_left_its_node(&state.robots) {
            return state.frontier < 2;
        }
        let border = state.robots.iter().take_while(|entry| entry.node() == 0);
        let mut looking = border.filter(|entry| entry.local.is_idle());
        state.frontier < self.phi && !looking.all(|entry| self.is_determined(state, entry.local))
    }

    /// Whether a border decides the same whatever lies beyond the frontier, the other end included.
    /// It is known only that the span goes on, so some node soon is occupied.
    fn is_determined(&mut self, state: &EndState, border: Local) -> bool {
        let phi = self.phi;
        let frontier = state.frontier;
        let gap = self.gap(state);
        let mut key: smallvec::SmallVec<[u8; 36]> = smallvec::smallvec![0; frontier + 1];
        state.robots.iter().for_each(|entry| key[entry.node()] |= 1 << entry.local.light());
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

impl System for EndSystem {
    type State = EndState;

    fn expand(&mut self, state: &EndState, emit: &mut Emit<EndState>) -> Result<(), Refusal> {
        if self.must_reveal(state) {
            let _ = self.reveals(state).try_for_each(|next| emit(&[], &next));
            return Ok(());
        }
        if has_left_its_node(&state.robots) {
            let frontier = state.frontier - state.robots[0].node();
            let _ = emit(&[], &EndState { robots: shifted(&state.robots), frontier, tally: state.tally });
            return Ok(());
        }
        self.next.frontier = state.frontier;
        self.next.tally = state.tally;
        self.sets.expand_up_to(0, state, &mut |step, robots| {
            self.next.robots.clone_from(robots);
            emit(step, &self.next)
        })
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
    fn may_rest_in(&self, state: &EndState) -> bool {
        self.word.is_some() || has_crash(&state.robots)
    }
}

impl OneEnd for EndSystem {
    fn needs_other_end(&mut self, state: &EndState) -> bool {
        self.must_reveal(state)
    }

    /// Of the nodes that have been revealed, those from node 0 to the frontier are still there.
    fn advance(&self, state: &EndState) -> usize {
        state.tally - (state.frontier + 1)
    }
}
