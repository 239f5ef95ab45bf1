/// A set of small numbers with constant-time insertion, removal and random choice.
pub(super) struct IndexedSet {
    members: Vec<u32>,
    places: Vec<u32>,
}

const ABSENT: u32 = u32::MAX;

impl IndexedSet {
    pub fn new(universe: usize) -> Self {
        Self { members: Vec::new(), places: vec![ABSENT; universe] }
    }

    pub fn members(&self) -> &[u32] {
        &self.members
    }

    pub fn contains(&self, member: usize) -> bool {
        self.places[member] != ABSENT
    }

    pub fn insert(&mut self, member: usize) {
        if !self.contains(member) {
            self.places[member] = self.members.len() as u32;
            self.members.push(member as u32);
        }
    }

    pub fn remove(&mut self, member: usize) {
        let place = std::mem::replace(&mut self.places[member], ABSENT);
        if place != ABSENT {
            self.members.swap_remove(place as usize);
            if let Some(&moved) = self.members.get(place as usize) {
                self.places[moved as usize] = place;
            }
        }
    }
}
