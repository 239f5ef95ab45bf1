//! Folds states into what can be seen of them, up to shift and mirror.

use super::local::{Entry, Local};

/// What a diagram tells apart. Each level adds to the one before.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Detail {
    /// The colors on each node, which is what robots can see.
    Colors,
    /// Also how many robots have each color.
    Heights,
    /// Also the decisions that are pending.
    Phases,
}

fn folded(local: Local, detail: Detail) -> Local {
    if detail == Detail::Phases || local.has_crashed() {
        local
    } else {
        Local::idle(local.node(), local.light())
    }
}

fn fold(entries: impl Iterator<Item = Entry>, detail: Detail) -> Vec<Entry> {
    let mut entries: Vec<Entry> = entries.map(|(local, count)| (folded(local, detail), count)).collect();
    entries.sort_unstable();
    let together = |same: &[Entry]| {
        (same[0].0, if detail == Detail::Colors { 1 } else { same.iter().map(|entry| entry.1).sum() })
    };
    entries.chunk_by(|a, b| a.0 == b.0).map(together).collect()
}

/// The least way to read the ring from the edge of a longest hole. Shifts and mirror images agree on it.
pub(crate) fn on_ring(state: &[Entry], nodes: usize, detail: Detail) -> Vec<Entry> {
    let state = super::local::robots(state);
    let mut occupied: Vec<usize> = state.iter().map(|entry| entry.0.node()).collect();
    occupied.dedup();
    let holes = || occupied.iter().copied().zip(occupied.iter().copied().cycle().skip(1));
    let length = |(before, after): (usize, usize)| (after + nodes - before - 1) % nodes;
    let longest = holes().map(length).max();
    let read =
        |image: &dyn Fn(Local) -> Local| fold(state.iter().map(|entry| (image(entry.0), entry.1)), detail);
    let readings = holes().filter(|&hole| Some(length(hole)) == longest).flat_map(|(before, after)| {
        [
            read(&|local| local.at((local.node() + nodes - after) % nodes)),
            read(&|local| local.turned().at((before + nodes - local.node()) % nodes)),
        ]
    });
    readings.min().unwrap_or_default()
}

/// The first occupied node and the one beside it.
pub(crate) fn at_border(state: &[Entry], detail: Detail) -> Vec<Entry> {
    let border = state[0].0.node();
    let near = state.iter().take_while(|entry| entry.0.node() <= border + 1);
    fold(near.map(|entry| (entry.0.at(entry.0.node() - border), 1)), detail)
        .iter()
        .map(|entry| (entry.0, 1))
        .collect()
}
