//! The open scenario and its history. Every change of it is an [`Edit`].

pub mod clipboard;
mod history;
pub mod new_rule;

mod setting;
mod surprises;

use std::borrow::Cow;
use std::sync::Arc;

use engine::classes::StartSet;
use engine::model::{Color, Ring, Timing};
use engine::rules::Builtin;
use engine::run::Schedule;
use engine::verify::Counterexample;
use history::{History, Snapshot, StepKind};

pub use setting::Setting;

use super::gesture::Gesture;
use super::permission::{Modes, Permission};
use crate::scenario::examples::{self, Example};
use crate::scenario::{AlgorithmChoice, Scenario};
use crate::window::ring_edit::RingEdit;
use crate::window::selection::Selection;
use crate::wording::{discovery, sentence, starts};

#[derive(Debug, Clone)]
pub enum Edit {
    Ring(RingEdit),
    Set(Setting),
    RandomStart(StartSet),
    Open(FoundRun),
    /// The next version of the scenario, and the name of its undo step.
    Replace(&'static str, Box<Scenario>),
    Undo,
    Redo,
    /// Takes back all that an interrupted gesture has done.
    Cancel(Gesture),
}

impl Edit {
    fn step(&self) -> StepKind {
        match self {
            Self::Ring(edit @ RingEdit::SetHeight { color, .. }) => {
                StepKind { color: Some(*color), ..StepKind::gradual(edit.name()) }
            }
            Self::Ring(edit @ (RingEdit::Resize(_) | RingEdit::Type(_))) => StepKind::gradual(edit.name()),
            Self::Ring(edit) => StepKind::single(edit.name()),
            Self::Set(setting) => setting.step(),
            Self::RandomStart(_) => StepKind::single("make a random start"),
            Self::Open(_) => StepKind::single("open a found run"),
            Self::Replace(name, _) => StepKind::single(name),
            Self::Undo | Self::Redo | Self::Cancel(_) => StepKind::single(""),
        }
    }
}

/// A run that a search has found. Without a schedule, only its start.
#[derive(Debug, Clone)]
pub struct FoundRun {
    pub name: Cow<'static, str>,
    /// `None` is the one that runs.
    pub algorithm: Option<AlgorithmChoice>,
    pub ring: Ring,
    pub timing: Timing,
    /// `None` is the range of the scenario.
    pub phi: Option<usize>,
    pub schedule: Option<Schedule>,
}

impl FoundRun {
    pub const COUNTEREXAMPLE: &str = "Counterexample";

    /// A start to put on the ring, with no run.
    pub fn start(ring: Ring, timing: Timing) -> Self {
        Self { name: "".into(), algorithm: None, ring, timing, phi: None, schedule: None }
    }

    pub fn of(example: &Counterexample, timing: Timing) -> Self {
        Self {
            name: Self::COUNTEREXAMPLE.into(),
            algorithm: None,
            ring: example.ring.clone(),
            timing,
            phi: None,
            schedule: Some(example.schedule.clone()),
        }
    }
}

/// What an edit depends on, beside the scenario.
pub struct Circumstances {
    pub cursor: usize,
    pub has_file: bool,
    /// Those of the rules, the initial one first.
    pub colors: Vec<Color>,
    pub modes: Modes,
    pub gesture: Option<Gesture>,
}

/// What an edit has done.
pub struct Change {
    pub before: Scenario,
    /// Where the cursor goes back to, if the scenario has gone back.
    pub cursor: Option<usize>,
    /// The robots that are selected if the ring has changed.
    pub selection: Selection,
    /// What the user may not have expected.
    pub surprises: Vec<String>,
}

pub struct Document {
    scenario: Scenario,
    pub history: History,
    random_starts: u64,
}

pub fn with_ring(scenario: &Scenario, ring: Ring) -> Scenario {
    if ring == *scenario.ring {
        return scenario.clone();
    }
    with_algorithm_for_colors(scenario.edited(|scenario| scenario.ring = Arc::new(ring)))
}

/// As [`with_ring`], for a start that the user designs. Rules that were found for the old start alone stop running.
pub fn with_next_start(scenario: &Scenario, ring: Ring) -> Scenario {
    let is_for_the_old_start =
        scenario.algorithm.name().starts_with(&discovery::name_for_start(&scenario.ring));
    let automatic_can_run =
        ring.colors().iter().all(|color| Builtin::OddOccupied.rules().colors().contains(&color));
    if is_for_the_old_start && automatic_can_run && ring != *scenario.ring {
        return with_ring(&scenario.with_algorithm(AlgorithmChoice::Auto), ring);
    }
    with_ring(scenario, ring)
}

/// Automatic takes Algorithm 1 whenever M is odd, and that has no Purple. So a start with Purple names Algorithm 2.
fn with_algorithm_for_colors(mut scenario: Scenario) -> Scenario {
    let can_run = |builtin: Builtin| {
        let rules = builtin.rules();
        scenario.ring.colors().iter().all(|color| rules.colors().contains(&color))
    };
    if scenario.algorithm == AlgorithmChoice::Auto
        && !can_run(Builtin::OddSpan)
        && can_run(Builtin::OddOccupied)
        && scenario.builtin(&scenario.checks()) == Some(Builtin::OddSpan)
    {
        scenario.algorithm = AlgorithmChoice::Builtin(Builtin::OddOccupied);
    }
    scenario
}

impl Document {
    pub fn new(scenario: Scenario) -> Self {
        Self { scenario, history: History::default(), random_starts: 0 }
    }

    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// `Ok(None)` if nothing changes. The error is a sentence for the user.
    pub fn apply(&mut self, edit: Edit, at: &Circumstances) -> Result<Option<Change>, String> {
        let present = Snapshot { scenario: self.scenario.clone(), cursor: at.cursor };
        match edit {
            Edit::Undo | Edit::Redo => return self.undo_or_redo(&edit, present, at.modes),
            Edit::Cancel(gesture) => return Ok(self.history.cancel(gesture).map(|base| self.restore(base))),
            _ => {}
        }
        let kind = edit.step();
        // What an earlier value of the same gesture has dropped must come back with a later one.
        let base = self.history.base_of(at.gesture, kind).cloned().unwrap_or(present);
        let (edited, selection) = self.edited(&base.scenario, &edit, at)?;
        let surprises = surprises::of(&edit, &base.scenario, &edited, base.cursor);
        let edited = if at.has_file { edited } else { without_misleading_notes(&base.scenario, edited) };
        if edited == self.scenario {
            return Ok(None);
        }
        // The failure that a student watches is not the exercise's start, but it is as locked.
        if matches!(edit, Edit::Ring(_))
            && let Some(refusal) = at.modes.refusal(Permission::EditStart)
        {
            return Err(refusal.into());
        }
        self.check_permission(&edited, at.modes)?;
        let cursor = (edited == base.scenario).then_some(base.cursor);
        self.history.record(at.gesture, kind, base, &edited);
        let before = std::mem::replace(&mut self.scenario, edited);
        Ok(Some(Change { before, cursor, selection, surprises }))
    }

    fn undo_or_redo(
        &mut self,
        edit: &Edit,
        present: Snapshot,
        modes: Modes,
    ) -> Result<Option<Change>, String> {
        let is_undo = matches!(edit, Edit::Undo);
        let Some(step) = (if is_undo { self.history.previous() } else { self.history.next() }) else {
            return Ok(None);
        };
        self.check_permission(&step.snapshot.scenario, modes)?;
        let restored = if is_undo { self.history.undo(present) } else { self.history.redo(present) };
        Ok(restored.map(|snapshot| self.restore(snapshot)))
    }

    fn restore(&mut self, snapshot: Snapshot) -> Change {
        Change {
            before: std::mem::replace(&mut self.scenario, snapshot.scenario),
            cursor: Some(snapshot.cursor),
            selection: Selection::default(),
            surprises: Vec::new(),
        }
    }

    /// The scenario that `edit` makes of `base`, and the robots that are then selected.
    fn edited(
        &mut self,
        base: &Scenario,
        edit: &Edit,
        at: &Circumstances,
    ) -> Result<(Scenario, Selection), String> {
        let scenario = match edit {
            Edit::Ring(edit) => {
                let edited = edit.applied_to(&base.ring).map_err(|fault| sentence(&fault))?;
                return Ok((with_next_start(base, edited.ring), edited.selection));
            }
            Edit::Set(setting) => {
                let edited = setting.clone().applied_to(base);
                // The range decides where the span is, and so which algorithm Automatic takes.
                if edited.phi == base.phi { edited } else { with_algorithm_for_colors(edited) }
            }
            Edit::RandomStart(set) => with_next_start(base, self.random_start(set, &at.colors)?),
            Edit::Open(run) => {
                let mut start = with_ring(base, run.ring.clone()).edited(|scenario| {
                    scenario.timing = run.timing;
                    scenario.phi = run.phi.unwrap_or(scenario.phi);
                });
                if let Some(algorithm) =
                    run.algorithm.clone().filter(|choice| *choice != start.running_algorithm())
                {
                    start = start.with_algorithm(algorithm);
                }
                match &run.schedule {
                    Some(schedule) => start.with_run(&run.name, &start.ring, schedule),
                    None => start,
                }
            }
            Edit::Replace(_, scenario) => Scenario::clone(scenario),
            Edit::Undo | Edit::Redo | Edit::Cancel(_) => base.clone(),
        };
        Ok((scenario, Selection::default()))
    }

    /// Refuses to go on to `edited`, if the modes do not permit what that changes.
    fn check_permission(&self, edited: &Scenario, modes: Modes) -> Result<(), String> {
        let has_other_algorithm = edited.algorithm != self.scenario.algorithm;
        let need = if !edited.on_its_own_start().has_the_start_of(&self.scenario.on_its_own_start())
            || (has_other_algorithm && edited.algorithm.text().is_none())
        {
            Permission::EditStart
        } else if has_other_algorithm {
            Permission::EditRules
        } else {
            return Ok(());
        };
        modes.refusal(need).map_or(Ok(()), |refusal| Err(refusal.into()))
    }

    fn random_start(&mut self, set: &StartSet, colors: &[Color]) -> Result<Ring, String> {
        let scenario = &self.scenario;
        let nodes = scenario.ring.nodes();
        let phi = scenario.phi;
        self.random_starts += 1;
        let seed = scenario.seed.wrapping_add(self.random_starts);
        set.random_start(nodes, phi, colors, scenario.checks().model, seed).ok_or_else(|| {
            format!(
                "No start with {} was found for N = {nodes} and φ = {phi}. Try another N or φ.",
                starts::label(set)
            )
        })
    }
}

/// What an example says of its own start and run would mislead beside others.
fn without_misleading_notes(before: &Scenario, mut edited: Scenario) -> Scenario {
    let is_example = |example: &Example| {
        (&example.scenario.title, &example.scenario.notes) == (&edited.title, &edited.notes)
    };
    let drops_runs =
        !edited.has_the_setup_of(before) && edited.all_branches().count() < before.all_branches().count();
    if (drops_runs || edited.ring != before.ring)
        && edited.exercise.is_none()
        && examples::all().iter().any(is_example)
    {
        edited.title.clear();
        edited.notes.clear();
    }
    edited
}
