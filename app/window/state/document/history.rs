//! Undo and redo, as named snapshots. Snapshots share their large parts.

use std::collections::{HashSet, VecDeque};
use std::sync::Arc;

use engine::run::Choice;

use crate::scenario::Scenario;
use crate::window::platform::UNDO_BYTES;

pub struct StepKind {
    pub name: &'static str,
    /// Whether it arrives bit by bit, from typing or dragging. Such edits of one name make one step.
    pub is_gradual: bool,
}

impl StepKind {
    pub fn single(name: &'static str) -> Self {
        Self { name, is_gradual: false }
    }

    pub fn gradual(name: &'static str) -> Self {
        Self { name, is_gradual: true }
    }
}

struct Step {
    name: &'static str,
    scenario: Scenario,
    /// Where the cursor stood in it.
    cursor: usize,
    /// The size of the large parts that the next snapshot does not share.
    bytes: usize,
}

#[derive(Default)]
pub struct History {
    past: VecDeque<Step>,
    future: VecDeque<Step>,
    /// The drag or the typing that the last step may still grow by.
    gesture: Option<&'static str>,
}

fn unshared_bytes(before: &Scenario, after: &Scenario) -> usize {
    let ring = if Arc::ptr_eq(&before.ring, &after.ring) { 0 } else { size_of_val(before.ring.towers()) };
    let kept: HashSet<_> = after.all_branches().map(|branch| Arc::as_ptr(&branch.schedule)).collect();
    let dropped = before.all_branches().filter(|branch| !kept.contains(&Arc::as_ptr(&branch.schedule)));
    ring + dropped.map(|branch| branch.schedule.choices() * size_of::<Choice>()).sum::<usize>()
}

impl History {
    /// Notes an edit.
    pub fn record(
        &mut self,
        StepKind { name, is_gradual }: StepKind,
        (before, cursor): (Scenario, usize),
        after: &Scenario,
    ) {
        if !is_gradual || self.gesture != Some(name) {
            self.past.push_back(Step {
                name,
                bytes: unshared_bytes(&before, after),
                scenario: before,
                cursor,
            });
        }
        while self.past.len() > 1 && self.past.iter().map(|step| step.bytes).sum::<usize>() > UNDO_BYTES {
            self.past.pop_front();
        }
        self.gesture = is_gradual.then_some(name);
        self.future.clear();
    }

    pub fn end_gesture(&mut self) {
        self.gesture = None;
    }

    /// The scenario that Undo would bring back.
    pub fn previous(&self) -> Option<&Scenario> {
        self.past.back().map(|step| &step.scenario)
    }

    /// The scenario that Redo would bring back.
    pub fn next(&self) -> Option<&Scenario> {
        self.future.back().map(|step| &step.scenario)
    }

    pub fn undo_name(&self) -> Option<&'static str> {
        self.past.back().map(|step| step.name)
    }

    pub fn redo_name(&self) -> Option<&'static str> {
        self.future.back().map(|step| step.name)
    }

    pub fn undo(&mut self, present: (&Scenario, usize)) -> Option<(Scenario, usize)> {
        self.end_gesture();
        shift(&mut self.past, &mut self.future, present)
    }

    pub fn redo(&mut self, present: (&Scenario, usize)) -> Option<(Scenario, usize)> {
        shift(&mut self.future, &mut self.past, present)
    }
}

fn shift(
    from: &mut VecDeque<Step>,
    to: &mut VecDeque<Step>,
    present: (&Scenario, usize),
) -> Option<(Scenario, usize)> {
    let step = from.pop_back()?;
    to.push_back(Step { scenario: present.0.clone(), cursor: present.1, ..step });
    Some((step.scenario, step.cursor))
}
