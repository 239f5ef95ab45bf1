//! Lays figures out on a page, as papers print them.

mod animation;
mod cost_plot;
mod options;
mod rings;
mod rule_table;
mod sheet;
mod structure;
mod timeline;

use std::ops::Range;
use std::sync::OnceLock;

pub use animation::Animation;
use engine::Progress;
use engine::every_range::OutlineError;
use engine::limits::LimitError;
use engine::run::{Analysis, Recorder, Recording};
pub use options::{Figure, Options, Theme};
pub use sheet::Page;
use sheet::Sheet;

use crate::costs::CostPlot;
use crate::fault::Fault;
use crate::figures::outline::ProofOutline;
use crate::scenario::Scenario;
use crate::sweeps::{Map, any_start};

/// All that a figure can show.
pub struct Material {
    pub scenario: Scenario,
    /// The run of the scenario.
    pub recording: Recording,
    pub map: Option<Map>,
    pub costs: Option<CostPlot>,
    /// Otherwise the ring is a stand-in, and only the rules and the map can be shown.
    pub has_start: bool,
    analysis: OnceLock<Option<Analysis>>,
}

impl Material {
    pub fn new(scenario: Scenario, recording: Recording, map: Option<Map>) -> Self {
        Self { scenario, recording, map, costs: None, has_start: true, analysis: OnceLock::new() }
    }

    pub fn without_start(scenario: &Scenario, map: Option<Map>) -> Result<Self, Fault> {
        let scenario = any_start(scenario);
        let recording = Recorder::new(&scenario.setup().map_err(Fault::new)?).recording().clone();
        Ok(Self { has_start: false, ..Self::new(scenario, recording, map) })
    }

    pub(super) fn outline(
        &self,
        options: &Options,
        progress: &Progress,
    ) -> Result<ProofOutline, OutlineError> {
        ProofOutline::of(&self.scenario, self.recording.setup().algorithm().rules(), options.class, progress)
    }

    pub(super) fn cost_plot(&self) -> Result<&CostPlot, Fault> {
        self.costs.as_ref().ok_or(Fault::new(
            "no start has been swept yet; a plot of costs needs rules that claim some starts",
        ))
    }

    fn analysis(&self) -> Option<&Analysis> {
        self.analysis.get_or_init(|| Analysis::of(&self.recording, &Progress::default())).as_ref()
    }

    /// The times that `options` ask for: a range, or from the first bookmark to the last, or the whole run.
    pub(super) fn times(&self, options: &Options) -> Result<Range<usize>, Fault> {
        let events = self.recording.len();
        let bookmarks = self.scenario.bookmarks();
        match (&options.events, bookmarks.first().zip(bookmarks.last())) {
            (Some(range), _) => {
                LimitError::check("the first event of the range", range.start as u128, 0..=events)?;
                Ok(range.start..range.end.clamp(range.start, events))
            }
            (None, Some((first, last))) if options.bookmarks => Ok(first.time..last.time),
            (None, None) if options.bookmarks => Err(Fault::new(
                "this run has no bookmark to show; add some, or choose a range of events (`--events 0..12`)",
            )),
            (None, _) => Ok(0..events),
        }
    }

    /// The ends of the steps among `times`, thinned evenly to the `most`.
    fn steps(&self, times: Range<usize>, most: usize) -> Vec<usize> {
        // A round has up to three events for each robot, so finer samples than these find no more steps.
        let samples = times.len().min(most * 3 * self.scenario.ring.robots()).min(100_000);
        let inner = (1..samples)
            .map(|sample| self.recording.step_boundary(times.start + sample * times.len() / samples));
        let mut steps: Vec<usize> = [times.start]
            .into_iter()
            .chain(inner.map(|time| time.max(times.start)))
            .chain([times.end])
            .collect();
        steps.dedup();
        let all = steps.len();
        let kept = steps.len().min(most);
        (0..kept).map(|index| steps[index * (all - 1) / (kept - 1).max(1)]).collect()
    }
}

/// (a), (b), … (z), (aa), (ab), …
fn panel_label(index: usize) -> String {
    let places = std::iter::successors(Some(index), |&rest| (rest / 26).checked_sub(1));
    let letters: Vec<char> = places.map(|place| char::from(b'a' + (place % 26) as u8)).collect();
    format!("({})", letters.iter().rev().collect::<String>())
}

pub fn page(material: &Material, options: &Options, progress: &Progress) -> Result<Page, Fault> {
    let mut sheet = Sheet::new(material, options);
    match options.figure {
        Figure::Ring => rings::single(&mut sheet)?,
        Figure::Strip => return rings::strip(material, options),
        Figure::SpaceTime | Figure::Lanes | Figure::Plots => drop(timeline::draw(&mut sheet)?),
        Figure::Diagram => structure::diagram(&mut sheet, progress),
        Figure::Border => structure::outline(&mut sheet, progress),
        Figure::Map => structure::map(&mut sheet)?,
        Figure::Costs => cost_plot::draw(&mut sheet)?,
        Figure::Rules => rule_table::draw(&mut sheet),
    }
    Ok(sheet.finish())
}
