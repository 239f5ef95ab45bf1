//! Undo and redo, as named snapshots. Snapshots share their large parts.

use std::collections::{HashSet, VecDeque};
use std::sync::Arc;

use engine::model::Color;
use engine::run::Choice;

use crate::scenario::Scenario;
use crate::window::platform::UNDO_BYTES;
use crate::window::state::gesture::Gesture;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct StepKind {
    pub name: &'static str,
    /// Whether it sets a value bit by bit, by typing or dragging. Within one gesture, each such edit then takes the
    /// place of the last.
    pub is_gradual: bool,
    /// Tells apart the values that edits of one name can set.
    pub color: Option<Color>,
}

impl StepKind {
    pub fn single(name: &'static str) -> Self {
        Self { name, is_gradual: false, color: None }
    }

    pub fn gradual(name: &'static str) -> Self {
        Self { name, is_gradual: true, color: None }
    }
}

/// A version of the scenario, and where the cursor stood in it.
#[derive(Clone)]
pub struct Snapshot {
    pub scenario: Scenario,
    pub cursor: usize,
}

pub struct Step {
    pub name: &'static str,
    pub snapshot: Snapshot,
    /// The widget that it was typed into.
    pub field: Option<egui::Id>,
    /// The size of the large parts that the next snapshot does not share.
    bytes: usize,
}

/// A gesture that may go on, with all that is needed to take it back.
struct OpenGesture {
    gesture: Gesture,
    kind: StepKind,
    base: Snapshot,
    future: VecDeque<Step>,
    /// Whether the last step of the past is its own.
    has_step: bool,
}

#[derive(Default)]
pub struct History {
    past: VecDeque<Step>,
    future: VecDeque<Step>,
    open: Option<OpenGesture>,
}

fn unshared_bytes(before: &Scenario, after: &Scenario) -> usize {
    let ring = if Arc::ptr_eq(&before.ring, &after.ring) { 0 } else { size_of_val(before.ring.towers()) };
    let kept: HashSet<_> = after.all_branches().map(|branch| Arc::as_ptr(&branch.schedule)).collect();
    let dropped = before.all_branches().filter(|branch| !kept.contains(&Arc::as_ptr(&branch.schedule)));
    ring + dropped.map(|branch| branch.schedule.choices() * size_of::<Choice>()).sum::<usize>()
}

impl History {
    /// How things stood when `gesture` began, if it has made edits of this `kind` and nothing else came between.
    pub fn base_of(&self, gesture: Option<Gesture>, kind: StepKind) -> Option<&Snapshot> {
        let open = self.open.as_ref().filter(|open| Some(open.gesture) == gesture && open.kind == kind)?;
        Some(&open.base)
    }

    /// Notes an edit that leads from `base` to `after`. It replaces what the same gesture has done before.
    pub fn record(&mut self, gesture: Option<Gesture>, kind: StepKind, base: Snapshot, after: &Scenario) {
        if self.base_of(gesture, kind).is_some() {
            self.take_back_gesture();
        }
        self.open = None;
        let has_step = base.scenario != *after;
        let mut future = VecDeque::new();
        if has_step {
            let bytes = unshared_bytes(&base.scenario, after);
            let field = gesture.and_then(|gesture| gesture.field);
            self.past.push_back(Step { name: kind.name, snapshot: base.clone(), field, bytes });
            future = std::mem::take(&mut self.future);
        }
        while self.past.len() > 1 && self.past.iter().map(|step| step.bytes).sum::<usize>() > UNDO_BYTES {
            self.past.pop_front();
        }
        if let Some(gesture) = gesture
            && kind.is_gradual
        {
            self.open = Some(OpenGesture { gesture, kind, base, future, has_step });
        }
    }

    /// Leaves no trace of `gesture`. Returns how things stood before it, if it has made an edit.
    pub fn cancel(&mut self, gesture: Gesture) -> Option<Snapshot> {
        self.open.as_ref().filter(|open| open.gesture == gesture)?;
        self.take_back_gesture()
    }

    fn take_back_gesture(&mut self) -> Option<Snapshot> {
        let open = self.open.take()?;
        if open.has_step {
            self.past.pop_back();
            self.future = open.future;
        }
        Some(open.base)
    }

    /// The step that Undo would take back.
    pub fn previous(&self) -> Option<&Step> {
        self.past.back()
    }

    /// The step that Redo would make again.
    pub fn next(&self) -> Option<&Step> {
        self.future.back()
    }

    /// The number of steps that can be undone.
    pub fn steps(&self) -> usize {
        self.past.len()
    }

    pub fn undo(&mut self, present: Snapshot) -> Option<Snapshot> {
        self.open = None;
        shift(&mut self.past, &mut self.future, present)
    }

    pub fn redo(&mut self, present: Snapshot) -> Option<Snapshot> {
        self.open = None;
        shift(&mut self.future, &mut self.past, present)
    }
}

fn shift(from: &mut VecDeque<Step>, to: &mut VecDeque<Step>, present: Snapshot) -> Option<Snapshot> {
    let mut step = from.pop_back()?;
    let restored = std::mem::replace(&mut step.snapshot, present);
    to.push_back(step);
    Some(restored)
}
