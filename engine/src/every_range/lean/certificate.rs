//! Turns the states of a search into the `Certificate` of `lean/Checker.lean`.

use std::collections::BTreeMap;

use super::LeanError;
use super::measure::{Edge, Level, measure};
use super::number::Number;
use crate::every_range::end::NearSightedEnd;
use crate::every_range::near_sighted::SymbolicRules;
use crate::every_range::sight::{KnownView, Node, Ranges, Side};
use crate::every_range::states::States;
use crate::model::Direction;
use crate::verify::Budget;
use crate::verify::graph::StateId;
use crate::verify::local::{Entry, Local, lights_on};
use crate::verify::search::Search;
use crate::verify::systems::System;

/// For the edges and the measure, and for the text twice over.
const BYTES_PER_STATE: usize = 2_000;

pub(super) struct Certificate {
    /// The `action` on each `viewKey`.
    pub views: BTreeMap<Number, u8>,
    pub ends: BTreeMap<Number, CertifiedState>,
    pub spans: BTreeMap<Number, CertifiedState>,
}

/// An `Entry` of `lean/Checker.lean`.
pub(super) struct CertifiedState {
    pub members: Vec<u32>,
    pub levels: Vec<Level>,
}

impl Certificate {
    pub fn of(rules: &SymbolicRules, states: &mut States, budget: &Budget) -> Result<Self, LeanError> {
        budget.check(states.memory() + states.len() * BYTES_PER_STATE)?;
        let ranges = states.ends.system.ranges;
        let mut views = Views { rules, ranges, actions: BTreeMap::new() };
        let mut ends = BTreeMap::new();
        for (end, levels) in states.list_ends().iter().zip(levels_of(&mut states.ends, budget)?) {
            views.add(&end.robots, Border { here: 0, next: 1, sees_beyond: end.sees_beyond })?;
            ends.insert(
                end_key(end),
                CertifiedState {
                    members: end.robots.iter().map(|entry| code(entry.local)).collect(),
                    levels,
                },
            );
        }
        let mut spans = BTreeMap::new();
        for (id, levels) in (0..).zip(levels_of(&mut states.spans, budget)?) {
            let state = states.spans.graph.state(id);
            views.add_span(&state)?;
            let members: Vec<u32> = state.iter().map(|entry| code(entry.local)).collect();
            spans.insert(Number::of_bits(members.iter().copied()), CertifiedState { members, levels });
        }
        let views =
            views.actions.into_iter().map(|(key, action)| (Number::of_bytes(&key.to_le_bytes()), action));
        Ok(Self { views: views.collect(), ends, spans })
    }
}

/// A local state as `lean/Cells.lean` numbers it.
fn code(local: Local) -> u32 {
    let heading = match local.direction() {
        Some(Direction::Counterclockwise) => 0,
        None => 1,
        Some(Direction::Clockwise) => 2,
    };
    local.node() as u32 + 3 * heading + 9 * u32::from(local.light()) + 72 * u32::from(local.target())
}

fn end_key(end: &NearSightedEnd) -> Number {
    let low = end.parities.0 + 4 * u8::from(end.sees_beyond);
    let low_bits = (0..3).filter(|bit| low >> bit & 1 == 1);
    Number::of_bits(end.robots.iter().map(|entry| code(entry.local) + 3).chain(low_bits))
}

fn levels_of(search: &mut Search<impl System>, budget: &Budget) -> Result<Vec<Vec<Level>>, LeanError> {
    let mut edges = Vec::new();
    for from in 0..search.graph.len() as StateId {
        budget.check_time()?;
        for (step, &to) in
            search.graph.steps(from, &mut search.system).iter().zip(search.graph.successors(from))
        {
            edges.extend(step.iter().map(|robots| Edge {
                from,
                to,
                before: code(robots.from),
                after: code(robots.to),
            }));
        }
    }
    measure(search.graph.len(), edges, budget)?.ok_or(LeanError::NoMeasure)
}

/// The node of a border, and the one that it faces.
struct Border {
    here: usize,
    next: usize,
    sees_beyond: bool,
}

/// The views that the checker will look up, with the decisions on them.
struct Views<'a> {
    rules: &'a SymbolicRules,
    ranges: Ranges,
    actions: BTreeMap<u32, u8>,
}

impl Views<'_> {
    /// Follows `lookInSpan`.
    fn add_span(&mut self, state: &[Entry]) -> Result<(), LeanError> {
        let is_occupied = |node| lights_on(state, node) != 0;
        let is_far = self.ranges == Ranges::FromTwo;
        self.add(state, Border { here: 0, next: 1, sees_beyond: is_far && is_occupied(2) })?;
        self.add(state, Border { here: 2, next: 1, sees_beyond: is_far && is_occupied(0) })?;
        if !is_occupied(0) {
            self.add(state, Border { here: 1, next: 2, sees_beyond: false })?;
        } else if !is_occupied(2) {
            self.add(state, Border { here: 1, next: 0, sees_beyond: false })?;
        }
        Ok(())
    }

    /// Adds the views of the border's idle robots.
    fn add(&mut self, state: &[Entry], border: Border) -> Result<(), LeanError> {
        let Border { here, next, sees_beyond } = border;
        let (on_here, on_next) = (lights_on(state, here), lights_on(state, next));
        for local in
            state.iter().map(|entry| entry.local).filter(|local| local.node() == here && local.is_idle())
        {
            let own = local.light();
            let key = u32::from(own)
                | u32::from(on_here) << 3
                | u32::from(on_next) << 11
                | u32::from(sees_beyond) << 19;
            if self.actions.contains_key(&key) {
                continue;
            }
            let right = Side { next: Node::Shows(on_next), sees_beyond };
            let view =
                KnownView { ranges: self.ranges, own, left: Side::NOBODY, here: Node::Shows(on_here), right };
            let outcome = self.rules.border_decision(view)?;
            self.actions.insert(key, outcome.light + 8 * u8::from(outcome.direction.is_some()));
        }
        Ok(())
    }
}
