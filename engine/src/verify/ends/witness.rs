//! Puts the runs of two ends together again, on the span that they have revealed.

use super::end::{EndSystem, Word};
use crate::model::Timing;
use crate::verify::graph::StateId;
use crate::verify::local::{Local, Step, Trace, lights_on};
use crate::verify::packed::State;
use crate::verify::search::Search;
use crate::verify::systems::System;

/// A span, and a run on it that may fail. Its nodes count from the span's first.
pub(crate) struct Witness {
    pub span: Word,
    pub trace: Trace,
}

/// A run with the shifts undone.
pub(super) struct Unfolded {
    pub trace: Trace,
    /// The node that has become node 0.
    pub offset: usize,
}

/// The steps along `states`, and then `cycle`, for a run whose node 0 was first at `offset`.
pub(super) fn unfold<S: System>(
    search: &mut Search<S>,
    states: &[StateId],
    cycle: Vec<Step>,
    mut offset: usize,
) -> Unfolded {
    let moved = |stem, offset: usize| {
        Trace { stem, cycle: Vec::new() }.mapped(|local| local.at(local.node() + offset)).stem
    };
    let mut stem = Vec::new();
    for (pair, step) in states.windows(2).zip(search.graph.steps_along(states, &mut search.system)) {
        if step.is_empty() {
            let first_node = |id| search.graph.state(id).robots()[0].node();
            offset += first_node(pair[0]) - first_node(pair[1]);
        } else {
            stem.extend(moved(vec![step], offset));
        }
    }
    Unfolded { trace: Trace { stem, cycle: moved(cycle, offset) }, offset }
}

/// The nodes that an end reveals along `states`, as they were at the start.
pub(super) fn revealed(search: &Search<EndSystem>, states: &[StateId]) -> Word {
    let mut states = states.iter().map(|&id| search.graph.state(id));
    let Some(mut before) = states.next() else { return Word::new() };
    let mut word = vec![lights_on(&before.robots, 0), lights_on(&before.robots, 1)];
    for state in states {
        if state.frontier > before.frontier {
            word.push(lights_on(&state.robots, state.frontier));
        }
        before = state;
    }
    word
}

fn side_by_side(left: Vec<Step>, right: Vec<Step>, timing: Timing) -> Vec<Step> {
    if timing != Timing::Fsync {
        return [left, right].concat();
    }
    let round =
        |index: usize| left.get(index).into_iter().chain(right.get(index)).flatten().copied().collect();
    (0..left.len().max(right.len())).map(round).collect()
}

impl Witness {
    /// `right` is the run of the right end, as that end counts nodes.
    pub(super) fn of_ends(span: Word, left: Trace, right: Trace, timing: Timing) -> Self {
        let right = right.mapped(|local| mirrored(local, span.len()));
        let trace = Trace {
            stem: side_by_side(left.stem, right.stem, timing),
            cycle: side_by_side(left.cycle, right.cycle, timing),
        };
        Self { span, trace }
    }

    pub(super) fn mirrored(self) -> Self {
        let trace = self.trace.mapped(|local| mirrored(local, self.span.len()));
        Self { span: self.span.into_iter().rev().collect(), trace }
    }
}

fn mirrored(local: Local, nodes: usize) -> Local {
    local.turned().at((nodes - 1).saturating_sub(local.node()))
}
