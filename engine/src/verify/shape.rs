//! Folds states into what can be seen of them, up to shift and mirror.

use super::local::{Entry, Local, Robots};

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

fn fold(robots: &[Entry], image: &dyn Fn(Local) -> Local, detail: Detail) -> Robots {
    let mut entries: Vec<Entry> =
        robots.iter().map(|&entry| Entry { local: folded(image(entry.local), detail), ..entry }).collect();
    entries.sort_unstable();
    let together = |same: &[Entry]| Entry {
        local: same[0].local,
        count: if detail == Detail::Colors { 1 } else { same.iter().map(|entry| entry.count).sum() },
    };
    entries.chunk_by(|a, b| a.local == b.local).map(together).collect()
}

/// The least way to read the ring from the edge of a longest hole. Shifts and mirror images agree on it.
pub(crate) fn on_ring(robots: &[Entry], nodes: usize, detail: Detail) -> Robots {
    let mut occupied: Vec<usize> = robots.iter().map(|entry| entry.node()).collect();
    occupied.dedup();
    let holes = || occupied.iter().copied().zip(occupied.iter().copied().cycle().skip(1));
    let length = |(before, after): (usize, usize)| (after + nodes - before - 1) % nodes;
    let longest = holes().map(length).max();
    let readings = holes().filter(|&hole| Some(length(hole)) == longest).flat_map(|(before, after)| {
        [
            fold(robots, &|local| local.at((local.node() + nodes - after) % nodes), detail),
            fold(robots, &|local| local.turned().at((before + nodes - local.node()) % nodes), detail),
        ]
    });
    readings.min().unwrap_or_default()
}

/// The first occupied node and the one beside it, without heights.
pub(crate) fn at_border(robots: &[Entry], detail: Detail) -> Robots {
    let border = robots[0].node();
    let near = &robots[..robots.partition_point(|entry| entry.node() <= border + 1)];
    let folded = fold(near, &|local| local.at(local.node() - border), detail);
    folded.into_iter().map(|entry| Entry::one(entry.local)).collect()
}
