//! Undo and redo, as named snapshots. Snapshots share their large parts.

use crate::scenario::Scenario;

#[derive(Default)]
pub struct History {
    past: Vec<(&'static str, Scenario)>,
    future: Vec<(&'static str, Scenario)>,
    /// The drag or the typing that the last step may still grow by.
    gesture: Option<&'static str>,
}

impl History {
    /// Notes an edit that replaced `before`. Edits of one name that are `gradual` make one step.
    pub fn record(&mut self, name: &'static str, gradual: bool, before: Scenario) {
        if !gradual || self.gesture != Some(name) {
            self.past.push((name, before));
        }
        self.gesture = gradual.then_some(name);
        self.future.clear();
    }

    pub fn end_gesture(&mut self) {
        self.gesture = None;
    }

    pub fn undo_name(&self) -> Option<&'static str> {
        self.past.last().map(|step| step.0)
    }

    pub fn redo_name(&self) -> Option<&'static str> {
        self.future.last().map(|step| step.0)
    }

    pub fn undo(&mut self, present: &Scenario) -> Option<Scenario> {
        self.end_gesture();
        shift(&mut self.past, &mut self.future, present)
    }

    pub fn redo(&mut self, present: &Scenario) -> Option<Scenario> {
        shift(&mut self.future, &mut self.past, present)
    }
}

fn shift(
    from: &mut Vec<(&'static str, Scenario)>,
    to: &mut Vec<(&'static str, Scenario)>,
    present: &Scenario,
) -> Option<Scenario> {
    let (name, scenario) = from.pop()?;
    to.push((name, present.clone()));
    Some(scenario)
}
