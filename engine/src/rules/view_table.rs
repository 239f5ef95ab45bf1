use std::hash::Hasher;

use hashbrown::HashTable;
use rustc_hash::FxHasher;

use super::Algorithm;
use crate::model::{Color, Decision, Light, Lights, Sight};

pub(crate) type ViewId = u32;

/// A table used as a cache starts afresh at this size, which bounds its memory.
const CACHED_VIEWS: usize = 1 << 18;

/// Numbers each distinct view, and matches it against the rules only once.
#[derive(Debug, Clone)]
pub(crate) struct ViewTable {
    algorithm: Algorithm,
    ids: HashTable<ViewId>,
    nodes: Vec<Lights>,
    entries: Vec<(Light, Option<Decision>)>,
}

fn hash(sight: Sight) -> u64 {
    let mut hasher = FxHasher::default();
    hasher.write(sight.nodes);
    hasher.write_u8(sight.own);
    hasher.finish()
}

impl ViewTable {
    pub fn new(algorithm: &Algorithm) -> Self {
        Self { algorithm: algorithm.clone(), ids: HashTable::new(), nodes: Vec::new(), entries: Vec::new() }
    }

    pub fn intern(&mut self, sight: Sight) -> ViewId {
        let same = |&id: &ViewId| {
            let known = self.sight(id);
            known.own == sight.own && known.nodes.iter().eq(sight.nodes)
        };
        if let Some(&id) = self.ids.find(hash(sight), same) {
            return id;
        }
        let id = self.entries.len() as ViewId;
        self.nodes.extend_from_slice(sight.nodes);
        self.entries.push((sight.own, self.algorithm.decide_on(sight)));
        let mut ids = std::mem::take(&mut self.ids);
        ids.insert_unique(hash(sight), id, |&id| hash(self.sight(id)));
        self.ids = ids;
        id
    }

    /// The decision on `sight`. This may forget every id given out before.
    pub fn decide(&mut self, sight: Sight) -> Option<Decision> {
        if self.entries.len() >= CACHED_VIEWS {
            *self = Self::new(&self.algorithm);
        }
        let id = self.intern(sight);
        self.decision(id)
    }

    pub fn sight(&self, id: ViewId) -> Sight<'_> {
        let width = 2 * self.algorithm.phi() + 1;
        Sight { own: self.entries[id as usize].0, nodes: &self.nodes[id as usize * width..][..width] }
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
