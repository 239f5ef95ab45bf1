//! How far an end can have come, and which two such advances can be the ends of one span.

use rustc_hash::FxHashMap;

use super::end::{self, EndState, EndSystem};
use crate::verify::graph::StateId;
use crate::verify::local::{Robots, has_crash, lights_on};
use crate::verify::search::Search;
use crate::verify::{Budget, Undecided};

/// What a state of an end says about the nodes between the two zones.
#[derive(Clone, Copy)]
pub(super) struct Seam {
    /// The occupied nodes from the frontier, in bit 0, back to the zone.
    known: u32,
    length: u8,
    tally: u32,
    pub must_reveal: bool,
    pub must_shift: bool,
    has_crashed: bool,
    /// Equal numbers stand for equal zones.
    pub zone: u32,
}

/// A state of an end, with the parities of the nodes and of the occupied nodes that it has revealed.
#[derive(Clone, Copy)]
pub(super) struct Advance {
    pub state: StateId,
    pub m: u8,
    pub o: u8,
    /// The index of the advance that led here. A root has its own.
    from: u32,
}

/// The spans that the two ends may be of.
#[derive(Clone, Copy)]
pub(crate) enum Spans {
    /// One span with this many nodes.
    Given(usize),
    /// Those whose parities of M and O, in that order, are marked.
    Class([[bool; 2]; 2]),
}

/// All advances of an explored end, in breadth-first order.
pub(super) struct Advances {
    pub list: Vec<Advance>,
    seams: Vec<Seam>,
    /// For each state, its advances by parities.
    indices: Vec<[u32; 4]>,
}

impl Advances {
    pub fn of(search: &mut Search<EndSystem>, budget: &Budget) -> Result<Self, Undecided> {
        let graph = &search.graph;
        let mut state = EndState::default();
        let mut zones = FxHashMap::<Robots, u32>::default();
        budget.check(graph.len() * (size_of::<Seam>() + size_of::<[u32; 4]>()))?;
        let mut advances = Self {
            list: Vec::new(),
            seams: Vec::with_capacity(graph.len()),
            indices: vec![[u32::MAX; 4]; graph.len()],
        };
        for id in 0..graph.len() as StateId {
            graph.read(id, &mut state);
            let frontier = state.frontier;
            let robots = &state.robots;
            let (zone, known) = robots.split_at(robots.partition_point(|entry| entry.node() < 2));
            if !zones.contains_key(zone) {
                zones.insert(zone.to_vec(), zones.len() as u32);
            }
            let must_reveal = search.system.must_reveal(&state);
            advances.seams.push(Seam {
                known: known.iter().fold(0, |bits, entry| bits | 1 << (frontier - entry.node())),
                length: frontier as u8 - 1,
                tally: state.tally as u32,
                must_reveal,
                must_shift: !must_reveal && end::has_left_its_node(robots),
                has_crashed: has_crash(robots),
                zone: zones[zone],
            });
        }
        for (id, root) in (0..).zip(search.system.roots()) {
            advances.add(Advance { state: id, m: 0, o: u8::from(lights_on(&root.robots, 1) == 0), from: id });
        }
        for index in 0.. {
            let Some(advance) = advances.list.get(index) else { break };
            budget.check_memory(advances.memory())?;
            for &next in graph.successors(advance.state) {
                advances.add(advances.after(index as u32, next));
            }
        }
        Ok(advances)
    }

    fn add(&mut self, advance: Advance) {
        let index = &mut self.indices[advance.state as usize][usize::from(2 * advance.m + advance.o)];
        if *index == u32::MAX {
            *index = self.list.len() as u32;
            self.list.push(advance);
        }
    }

    fn after(&self, index: u32, state: StateId) -> Advance {
        let Advance { m, o, .. } = self.list[index as usize];
        match self.seam(index).must_reveal {
            true => {
                Advance { state, m: m ^ 1, o: o ^ (self.seams[state as usize].known & 1) as u8, from: index }
            }
            false => Advance { state, m, o, from: index },
        }
    }

    /// The advance that follows the one at `index` by the edge to `state`.
    pub fn successor(&self, index: u32, state: StateId) -> u32 {
        let Advance { m, o, .. } = self.after(index, state);
        self.indices[state as usize][usize::from(2 * m + o)]
    }

    pub fn seam(&self, index: u32) -> Seam {
        self.seams[self.list[index as usize].state as usize]
    }

    pub fn is_root(&self, index: u32) -> bool {
        self.list[index as usize].from == index
    }

    /// The advances from a root to the one at `index`.
    pub fn route(&self, index: u32) -> Vec<u32> {
        let before = |&index: &u32| (!self.is_root(index)).then(|| self.list[index as usize].from);
        let mut route: Vec<u32> = std::iter::successors(Some(index), before).collect();
        route.reverse();
        route
    }

    pub fn memory(&self) -> usize {
        self.list.capacity() * size_of::<Advance>()
            + size_of_val(&self.seams[..])
            + size_of_val(&self.indices[..])
    }
}

impl Seam {
    /// Whether the next step of one end would touch what the other relies on, once the left one
    /// knows all nodes up to the right one's zone.
    pub fn collides_with(self, right: Self) -> bool {
        self.must_reveal || right.must_shift
    }

    /// The last `length` known nodes, as the other end would know them.
    fn seen_from_beyond(self, length: u8) -> u32 {
        (self.known.reverse_bits()).checked_shr(32 - u32::from(length)).unwrap_or(0)
    }
}

/// Sorts right ends so that a left end need try only a few.
pub(super) type Key = (u8, u32);

impl Spans {
    pub(super) fn key_of(self, right: Seam) -> Key {
        match self {
            Self::Given(_) => (right.length, right.tally - u32::from(right.length)),
            Self::Class(_) => (right.length, right.known),
        }
    }

    /// The key of the right ends that know `length` nodes, and whose zone begins after `left`'s frontier.
    pub(super) fn key_beside(self, left: Seam, length: u8) -> Key {
        match self {
            Self::Given(nodes) => (length, nodes as u32 - left.tally),
            Self::Class(_) => (length, left.seen_from_beyond(length)),
        }
    }

    pub(super) fn keys_beside(self, left: Seam) -> impl Iterator<Item = Key> {
        (0..=left.length).map(move |length| self.key_beside(left, length))
    }

    /// Whether some span has both ends, with the right one's zone just after the left one's frontier.
    pub(super) fn has(self, phi: usize, (left, a): (Seam, Advance), (right, b): (Seam, Advance)) -> bool {
        let agree = !(left.has_crashed && right.has_crashed)
            && right.length <= left.length
            && self.key_of(right) == self.key_beside(left, right.length);
        let Self::Class(covered) = self else { return agree };
        let (m, o) = (a.m ^ b.m ^ right.length, a.o ^ b.o ^ right.known.count_ones() as u8);
        // Where both know an occupied node, each has checked its own side of it.
        let is_connected =
            || right.known != 0 || left.tally + right.tally < phi as u32 + u32::from(right.length);
        agree && covered[usize::from(m & 1)][usize::from(o & 1)] && is_connected()
    }
}
