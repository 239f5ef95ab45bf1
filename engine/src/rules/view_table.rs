//! A cache of the decision on each view.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::Algorithm;
use crate::model::{Census, Color, Counts, Decision, Light, Lights, Sight};

pub(crate) type ViewId = u32;

/// A table used as a cache starts afresh at this size, which bounds its memory.
const CACHED_VIEWS: usize = 1 << 18;

/// Numbers each distinct view, and matches it against the rules only once.
#[derive(Debug, Clone)]
pub(crate) struct ViewTable {
    algorithm: Algorithm,
    ids: HashTable<(u64, ViewId)>,
    /// The last whole key that fell on each slot. A run meets the same few views again and again.
    recent: Box<[(u64, ViewId); 256]>,
    nodes: Vec<Lights>,
    /// Beside `nodes`, for rules that count, and the number of all robots.
    counts: (Vec<Counts>, u32),
    entries: Vec<(Light, Option<Decision>)>,
}

/// A view of up to this many nodes fits into its key whole.
const NODES_IN_A_KEY: usize = 7;

/// No view has this key, because no robot has light 255.
const NO_KEY: u64 = u64::MAX;

#[inline(always)]
fn key(sight: Sight) -> u64 {
    match *sight.nodes {
        [a, b, c] => u64::from_le_bytes([a, b, c, sight.own, 0, 0, 0, 0]),
        [a, b, c, d, e] => u64::from_le_bytes([a, b, c, d, e, sight.own, 0, 0]),
        [a, b, c, d, e, f, g] => u64::from_le_bytes([a, b, c, d, e, f, g, sight.own]),
        _ => FxBuildHasher.hash_one((sight.nodes, sight.own)),
    }
}

impl ViewTable {
    pub fn new(algorithm: &Algorithm) -> Self {
        Self {
            algorithm: algorithm.clone(),
            ids: HashTable::new(),
            recent: Box::new([(NO_KEY, 0); 256]),
            nodes: Vec::new(),
            counts: Default::default(),
            entries: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn intern(&mut self, sight: Sight) -> ViewId {
        if let Some(census) = sight.census {
            return self.find_or_add(FxBuildHasher.hash_one((census, sight.own)), sight);
        }
        let key = key(sight);
        let slot = (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as usize;
        if self.recent[slot].0 != key || sight.nodes.len() > NODES_IN_A_KEY {
            self.recent[slot] = (key, self.find_or_add(key, sight));
        }
        self.recent[slot].1
    }

    #[inline(never)]
    fn find_or_add(&mut self, key: u64, sight: Sight) -> ViewId {
        let hash = |key: u64| FxBuildHasher.hash_one(key);
        if let Some(&(_, id)) =
            self.ids.find(hash(key), |&(known, id)| known == key && self.sight(id) == sight)
        {
            return id;
        }
        let id = self.entries.len() as ViewId;
        self.nodes.extend_from_slice(sight.nodes);
        if let Some(census) = sight.census {
            self.counts.0.extend_from_slice(census.nodes);
            self.counts.1 = census.robots;
        }
        self.entries.push((sight.own, self.algorithm.decide_on(sight)));
        self.ids.insert_unique(hash(key), (key, id), |entry| hash(entry.0));
        id
    }

    /// The decision on `sight`. This may forget every id given out before.
    #[inline(always)]
    pub fn decide(&mut self, sight: Sight) -> Option<Decision> {
        if self.entries.len().max(self.counts.0.len()) >= CACHED_VIEWS {
            self.forget();
        }
        let id = self.intern(sight);
        self.decision(id)
    }

    #[cold]
    fn forget(&mut self) {
        *self = Self::new(&self.algorithm);
    }

    pub fn memory(&self) -> usize {
        self.ids.allocation_size()
            + self.nodes.capacity()
            + self.counts.0.capacity() * size_of::<Counts>()
            + self.entries.capacity() * size_of::<(Light, Option<Decision>)>()
    }

    pub fn algorithm(&self) -> &Algorithm {
        &self.algorithm
    }

    #[inline(always)]
    pub fn sight(&self, id: ViewId) -> Sight<'_> {
        let width = 2 * self.algorithm.phi() + 1;
        let range = id as usize * width..(id as usize + 1) * width;
        let census = self.counts.0.get(range.clone()).map(|nodes| Census { nodes, robots: self.counts.1 });
        Sight { own: self.entries[id as usize].0, nodes: &self.nodes[range], census }
    }

    pub fn sights(&self) -> impl Iterator<Item = Sight<'_>> {
        (0..self.entries.len() as ViewId).map(|id| self.sight(id))
    }

    pub fn decision(&self, id: ViewId) -> Option<Decision> {
        self.entries[id as usize].1
    }

    /// The decision on a view that a robot has acted on.
    pub fn acted_on(&self, id: ViewId) -> Decision {
        self.decision(id).expect("a robot acts only where a rule decides")
    }

    pub fn own_color(&self, id: ViewId) -> Color {
        self.algorithm.palette().color(self.entries[id as usize].0)
    }
}

/// A table travels as its views and their decisions, and gets its index anew.
#[cfg(feature = "transfer")]
mod local_step {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use super::*;

    impl Serialize for ViewTable {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            let ids = Vec::from_iter(&self.ids);
            (&self.algorithm, ids, &self.nodes, &self.counts, &self.entries).serialize(serializer)
        }
    }

    impl<'de> Deserialize<'de> for ViewTable {
        fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
            let (algorithm, ids, nodes, counts, entries): (_, Vec<(u64, ViewId)>, _, _, _) =
                Deserialize::deserialize(deserializer)?;
            let mut table = Self { nodes, counts, entries, ..Self::new(&algorithm) };
            let hash = |entry: &(u64, ViewId)| FxBuildHasher.hash_one(entry.0);
            for entry in ids {
                table.ids.insert_unique(hash(&entry), entry, hash);
            }
            Ok(table)
        }
    }
}
