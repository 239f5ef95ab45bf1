//! States from which no table at all gathers.
//!
//! Such a failure gives a clause that depends on no action, and so excludes many more tables than the stuck state
//! or the cycle that would follow. The checker has its own test for each kind, and says why it is sound.

use super::{Moves, Scope};
use crate::verify::local::{Entry, Local};

/// Why idle robots can be kept from gathering.
#[derive(Clone, Copy)]
pub(super) enum Hopeless {
    /// They are cautious, and in groups that cannot see each other.
    Split,
    /// They are mirrored about an edge, and cannot reach a node on the axis.
    Mirrored,
    /// They look the same after a turn of the ring.
    Periodic,
}

impl Hopeless {
    /// `None` unless it is plain to see, on a ring of `nodes` nodes.
    pub fn of(state: &[Entry], nodes: usize, scope: Scope) -> Option<Self> {
        let locals = || state.iter().map(|entry| entry.local);
        // A robot that has crashed is not idle, so the states with a crash are left out too.
        if !locals().all(Local::is_idle) {
            return None;
        }
        let is_symmetry = |image: &dyn Fn(usize) -> usize| {
            locals().all(|local| {
                state.binary_search_by_key(&local.at(image(local.node())), |entry| entry.local).is_ok()
            })
        };
        // The mirror takes node `i` to node `sum - i`.
        let is_mirror = |sum: usize| is_symmetry(&|node| (sum + nodes - node) % nodes);
        let first = locals().next()?;

        if scope.moves == Moves::Cautious {
            let next_nodes = locals().skip(1).map(Local::node).chain([first.node() + nodes]);
            let mut long_holes = locals()
                .map(Local::node)
                .zip(next_nodes)
                .filter(|(before, after)| after - before > scope.phi);
            if let Some((before, after)) = long_holes.next() {
                if long_holes.next().is_some() {
                    return Some(Self::Split);
                }
                let span = nodes - (after - before) + 1;
                return (span.is_multiple_of(2) && is_mirror(before + after)).then_some(Self::Mirrored);
            }
        }
        // A symmetry takes the first robot to one on another node.
        for other in locals().map(Local::node).filter(|&node| node != first.node()) {
            let sum = first.node() + other;
            if nodes.is_multiple_of(2) && sum % 2 == 1 && is_mirror(sum) {
                return Some(Self::Mirrored);
            }
            if is_symmetry(&|node| (node + other - first.node()) % nodes) {
                return Some(Self::Periodic);
            }
        }
        None
    }
}
