//! The open scenario and its history. Every change of it is an [`Edit`].

pub mod clipboard;
mod history;
pub mod new_rule;
mod ring_edit;
mod setting;

use std::sync::Arc;
use std::time::{Duration, Instant};

use engine::classes::Class;
use engine::model::{Color, Ring, Timing};
use engine::rules::Builtin;
use engine::run::Schedule;
use engine::verify::Counterexample;
use history::History;
pub use ring_edit::RingEdit;
pub use setting::Setting;

use super::selection::Selection;
use crate::scenario::examples::{self, Example};
use crate::scenario::{AlgorithmChoice, Keyword, Scenario};
use crate::wording::{abridged, count, sentence};

/// Typing that pauses this long begins a new undo step.
const TYPING_PAUSE: Duration = Duration::from_millis(1500);

#[derive(Debug, Clone)]
pub enum Edit {
    Ring(RingEdit),
    Set(Setting),
    RandomStart(Class),
    Open(FoundRun),
    /// The next version of the scenario, and the name of its undo step.
    Replace(&'static str, Box<Scenario>),
    Undo,
    Redo,
}

/// A run that a search has found. Without a schedule, only its start.
#[derive(Debug, Clone)]
pub struct FoundRun {
    pub name: &'static str,
    pub ring: Ring,
    pub timing: Timing,
    pub schedule: Option<Schedule>,
}

impl FoundRun {
    pub const COUNTEREXAMPLE: &str = "Counterexample";
    pub fn of(example: &Counterexample, timing: Timing) -> Self {
        Self {
            name: Self::COUNTEREXAMPLE,
            ring: example.ring.clone(),
            timing,
            schedule: Some(example.schedule.clone()),
        }
    }
}

/// What an edit depends on, beside the scenario.
pub struct Circumstances {
    pub cursor: usize,
    pub has_file: bool,
    pub initial_color: Color,
    /// Why the start may not change, if it may not.
    pub lock: Option<&'static str>,
}

/// What an edit has done.
pub struct Change {
    pub before: Scenario,
    /// Where Undo or Redo puts the cursor.
    pub cursor: Option<usize>,
    /// The robots that are selected if the ring has changed.
    pub selection: Selection,
    /// What the user may not have expected.
    pub surprises: Vec<String>,
}

pub struct Document {
    scenario: Scenario,
    pub history: History,
    /// The user's rules, while a built-in algorithm runs in their place.
    pub set_aside: Option<Arc<str>>,
    last_edit: Instant,
    random_starts: u64,
}

pub fn with_ring(scenario: &Scenario, ring: Ring) -> Scenario {
    with_algorithm_for_colors(scenario.edited(|scenario| scenario.ring = Arc::new(ring)))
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
        Self {
            scenario,
            history: History::default(),
            set_aside: None,
            last_edit: Instant::now(),
            random_starts: 0,
        }
    }

    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// A press, or a pause in typing, ends the undo step that a gesture has been adding to.
    pub fn watch_gesture(&mut self, pressed: bool, held: bool) {
        if pressed || (!held && self.last_edit.elapsed() > TYPING_PAUSE) {
            self.history.end_gesture();
        }
    }

    /// `Ok(None)` if nothing changes. The error is a sentence for the user.
    pub fn apply(&mut self, edit: Edit, at: &Circumstances) -> Result<Option<Change>, String> {
        let is_found_run = matches!(edit, Edit::Open(_));
        let is_pasted_ring = matches!(edit, Edit::Ring(RingEdit::PasteRing(_)));
        let picks_algorithm = matches!(edit, Edit::Set(Setting::Algorithm(_)) | Edit::Replace(..));
        let mut selection = Selection::default();
        let ((name, gradual), edited) = match edit {
            Edit::Undo | Edit::Redo => {
                let next =
                    if matches!(edit, Edit::Undo) { self.history.previous() } else { self.history.next() };
                if let Some(next) = next {
                    self.check_lock(next, at)?;
                }
                let travel = if matches!(edit, Edit::Undo) { History::undo } else { History::redo };
                let restored = travel(&mut self.history, (&self.scenario, at.cursor));
                return Ok(restored.map(|(scenario, cursor)| Change {
                    before: self.replace(scenario),
                    cursor: Some(cursor),
                    selection: Selection::default(),
                    surprises: Vec::new(),
                }));
            }
            Edit::Ring(edit) => {
                let edited = edit.applied_to(&self.scenario.ring).map_err(|fault| sentence(&fault))?;
                selection = edited.selection;
                ((edit.name(), edit.is_gradual()), with_ring(&self.scenario, edited.ring))
            }
            Edit::Set(setting) => {
                let step = setting.step();
                let may_change_span = matches!(setting, Setting::Phi(_));
                let edited = self.scenario.edited(|scenario| setting.apply(scenario));
                (step, if may_change_span { with_algorithm_for_colors(edited) } else { edited })
            }
            Edit::RandomStart(class) => {
                let ring = self.random_start(class, at.initial_color)?;
                (("make a random start", false), with_ring(&self.scenario, ring))
            }
            Edit::Open(FoundRun { name, ring, timing, schedule }) => {
                let start = with_ring(&self.scenario, ring).edited(|scenario| scenario.timing = timing);
                (
                    ("open a found run", false),
                    schedule.map_or(start.clone(), |schedule| start.with_run(name, &start.ring, &schedule)),
                )
            }
            Edit::Replace(name, scenario) => ((name, false), *scenario),
        };
        if edited == self.scenario {
            return Ok(None);
        }
        self.check_lock(&edited, at)?;
        let mut surprises = self.surprises(&edited, at.cursor, is_found_run);
        if self.scenario.algorithm == AlgorithmChoice::Auto
            && matches!(edited.algorithm, AlgorithmChoice::Builtin(_))
            && !picks_algorithm
        {
            surprises.push("Algorithm 1 has no Purple, so the algorithm is now Algorithm 2.".into());
        }
        if is_pasted_ring {
            surprises.insert(0, "The pasted ring has replaced the start.".into());
        }
        let edited = if at.has_file { edited } else { self.without_stale_notes(edited) };
        self.history.record(name, gradual, (self.scenario.clone(), at.cursor), &edited);
        self.last_edit = Instant::now();
        Ok(Some(Change { before: self.replace(edited), cursor: None, selection, surprises }))
    }

    fn check_lock(&self, edited: &Scenario, at: &Circumstances) -> Result<(), String> {
        match at.lock {
            Some(reason) if !edited.has_the_start_of(&self.scenario) => Err(reason.into()),
            _ => Ok(()),
        }
    }

    fn replace(&mut self, scenario: Scenario) -> Scenario {
        match (&self.scenario.algorithm, &scenario.algorithm) {
            (_, AlgorithmChoice::Custom(_)) => {}
            (AlgorithmChoice::Custom(text), _) => self.set_aside = Some(text.clone()),
            _ => {}
        }
        std::mem::replace(&mut self.scenario, scenario)
    }

    fn random_start(&mut self, class: Class, color: Color) -> Result<Ring, String> {
        let (nodes, phi) = (self.scenario.ring.nodes(), self.scenario.phi);
        self.random_starts += 1;
        class.random_start(nodes, phi, color, self.scenario.seed.wrapping_add(self.random_starts)).ok_or_else(
            || {
                format!(
                    "No start with {} was found for N = {nodes} and φ = {phi}. Try a larger N or φ.",
                    class.label()
                )
            },
        )
    }

    fn surprises(&self, edited: &Scenario, cursor: usize, is_found_run: bool) -> Vec<String> {
        let (before, mut surprises) = (&self.scenario, Vec::new());
        let text = |ring: &Ring| abridged(&ring.to_string(), 30).into_owned();
        if edited.ring != before.ring && is_found_run {
            surprises.push(format!(
                "This run starts from {}, in place of your {}",
                text(&edited.ring),
                text(&before.ring)
            ));
        } else if edited.ring != before.ring && cursor > 0 {
            surprises.push("That changed the start, so the run begins again.".into());
        }
        if edited.timing != before.timing && is_found_run {
            surprises.push(format!("The timing is now {}.", edited.timing.label()));
        }
        let is_custom = |scenario: &Scenario| matches!(scenario.algorithm, AlgorithmChoice::Custom(_));
        if is_custom(before) && !is_custom(edited) {
            surprises
                .push("Your rules wait in the Algorithm list. They are saved only while they run.".into());
        }
        if !edited.has_the_start_of(before) && !before.branches.is_empty() {
            surprises.push(format!("The edit dropped {}.", count(before.branches.len(), "saved run")));
        }
        surprises
    }

    /// What an example says of its own start and run would mislead beside others.
    fn without_stale_notes(&self, mut edited: Scenario) -> Scenario {
        let is_example = |example: &Example| {
            (&example.scenario.title, &example.scenario.notes) == (&edited.title, &edited.notes)
        };
        let drops_runs = !edited.has_the_start_of(&self.scenario) && !self.scenario.branches.is_empty();
        if (drops_runs || edited.ring != self.scenario.ring) && examples::all().iter().any(is_example) {
            (edited.title, edited.notes) = Default::default();
        }
        edited
    }
}
