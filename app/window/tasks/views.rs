//! What the panels have worked out for them. Where a task does not ask whether it is cancelled, its work has a
//! small bound.

use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

use egui::Rect;
use engine::checks::{Checks, Verdict};
use engine::diagram::{Detail, Diagram};
use engine::every_range::OutlineError;
use engine::model::{Model, Ring};
use engine::rules::{Algorithm, Rules};
use engine::run::{Event, Phase, Recording};
use engine::{Progress, Setup};
use serde::{Deserialize, Serialize};

use super::recording::SharedRun;
use crate::costs::CostPlot;
use crate::fault::Fault;
use crate::figures::diagram::{self, Chart, Flow, Form};
use crate::figures::drawing::Drawing;
use crate::figures::ink::{DARK, LIGHT};
use crate::figures::lanes::{Bin, Census};
use crate::figures::outline::ProofOutline;
use crate::figures::{Export, Material, Preview, space_time};
use crate::scenario::Scenario;
use crate::sweeps::Map;
use crate::window::platform::{self, Task};
use crate::window::ring_edit::Dragged;
use crate::wording::results::{self, DiagramOf};

#[derive(Serialize, Deserialize)]
pub struct ExploreDiagram {
    pub setup: Setup,
    pub of: DiagramOf,
    pub detail: Detail,
}

impl Task for ExploreDiagram {
    type Report = Arc<Diagram>;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        report(Arc::new(diagram::explore(
            &self.setup,
            self.of,
            self.detail,
            platform::DIAGRAM_STATES,
            progress,
        )));
    }
}

#[derive(Serialize, Deserialize)]
pub struct LayOutChart {
    pub diagram: Arc<Diagram>,
    pub algorithm: Algorithm,
    pub run: Option<SharedRun>,
    pub opened: BTreeSet<usize>,
    pub form: Form,
}

#[derive(Serialize, Deserialize)]
pub struct Charted {
    pub chart: Chart,
    /// The configurations that the run goes through.
    pub visited: Vec<usize>,
    /// The time at which it enters each of them.
    pub times: Vec<usize>,
}

impl Task for LayOutChart {
    type Report = Charted;

    fn run(self, _: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        let (visited, times) = self
            .run
            .map_or_else(Default::default, |run| diagram::visits(&self.diagram, &run.into_recording()));
        let shown = diagram::selection(&self.diagram, &visited, &self.opened);
        let chart = Chart::new(&self.diagram, &self.algorithm, &shown, self.form, Flow::Across);
        report(Charted { chart, visited, times });
    }
}

/// Finds the paper's verdict that a drop on each of some nodes would give.
#[derive(Serialize, Deserialize)]
pub struct JudgeDrops {
    pub ring: Arc<Ring>,
    pub phi: usize,
    pub model: Model,
    pub dragged: Dragged,
    pub nodes: Vec<usize>,
}

impl Task for JudgeDrops {
    type Report = Vec<(usize, Verdict)>;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        let verdict = |&node: &usize| {
            let dropped = self.dragged.dropped_on(node, self.ring.nodes()).applied_to(&self.ring).ok()?;
            Some((node, Checks::in_model(&dropped.ring, self.phi, self.model).verdict()))
        };
        report(self.nodes.iter().take_while(|_| !progress.is_cancelled()).filter_map(verdict).collect());
    }
}

#[derive(Serialize, Deserialize)]
pub struct DrawSpaceTime {
    pub run: SharedRun,
    pub events: Range<usize>,
    pub area: Rect,
    pub is_dark: bool,
}

impl Task for DrawSpaceTime {
    type Report = Drawing;

    fn run(self, _: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        let mut drawing = Drawing::default();
        let ink = if self.is_dark { &DARK } else { &LIGHT };
        let samples = (self.area.width() as usize).max(120);
        space_time::draw(&mut drawing, ink, &self.run.into_recording(), self.events, self.area, samples);
        report(drawing);
    }
}

#[derive(Serialize, Deserialize)]
pub struct CountLanes {
    pub run: SharedRun,
    pub census: Census,
}

impl Task for CountLanes {
    type Report = Vec<Bin>;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        report(self.census.count(&self.run.into_recording(), progress));
    }
}

/// Finds the indices of the events that pass a filter.
#[derive(Serialize, Deserialize)]
pub struct FilterEvents {
    pub run: SharedRun,
    pub filter: String,
}

impl Task for FilterEvents {
    type Report = Vec<u32>;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        report(passing(&self.run.into_recording(), &self.filter, progress));
    }
}

/// Each word names robots, phases or rules, of which an event needs one of each kind that is named.
fn passing(recording: &Recording, filter: &str, progress: &Progress) -> Vec<u32> {
    let mut robots = Vec::new();
    let mut phases = Vec::new();
    let mut labels = Vec::new();
    let mut outdated = false;
    for word in filter.to_lowercase().split([' ', ',']).filter(|word| !["", "robot", "rule"].contains(word)) {
        let phase = [Phase::Look, Phase::Compute, Phase::Move]
            .into_iter()
            .find(|&phase| results::phase_name(phase).eq_ignore_ascii_case(word));
        match (word.parse::<usize>(), phase) {
            (Ok(robot), _) => robots.push(robot),
            (_, Some(phase)) => phases.push(phase),
            _ if word == "outdated" => outdated = true,
            _ => labels.push(word.to_owned()),
        }
    }
    let rules = recording.setup().algorithm().rules().list().iter();
    let rules: Vec<bool> = rules
        .map(|rule| {
            labels.is_empty() || labels.iter().any(|word| rule.label().to_lowercase().starts_with(word))
        })
        .collect();
    let passes = |event: &Event| {
        (robots.is_empty() || robots.contains(&event.robot))
            && (phases.is_empty() || (phases.contains(&event.phase) && !event.crashes))
            && results::rule_of(event)
                .map_or(labels.is_empty() || labels.iter().any(|word| word == "crash"), |rule| rules[rule])
            && (event.outdated || !outdated)
    };
    (0..)
        .zip(recording.events(0..recording.len()))
        .take_while(|_| !progress.is_cancelled())
        .filter(|(_, event)| passes(event))
        .map(|(index, _)| index)
        .collect()
}

/// What a task needs in order to make the [`Material`] of a figure.
#[derive(Clone, Serialize, Deserialize)]
pub struct MaterialSource {
    pub scenario: Scenario,
    /// `None` if the scenario cannot run.
    pub run: Option<SharedRun>,
    pub map: Option<Map>,
    pub costs: Option<CostPlot>,
}

impl MaterialSource {
    pub(super) fn into_material(self) -> Result<Material, Fault> {
        let mut material = match self.run {
            Some(run) => Material::new(self.scenario, run.into_recording(), self.map),
            None => Material::without_start(&self.scenario, self.map)?,
        };
        material.costs = self.costs;
        Ok(material)
    }
}

#[derive(Serialize, Deserialize)]
pub struct PreviewExport {
    pub export: Export,
    pub source: MaterialSource,
}

impl Task for PreviewExport {
    type Report = Result<Preview, Fault>;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        report(self.source.into_material().and_then(|material| self.export.preview(&material, progress)));
    }
}

#[derive(Serialize, Deserialize)]
pub struct OutlineProof {
    pub scenario: Scenario,
    pub rules: Rules,
}

impl Task for OutlineProof {
    type Report = Result<ProofOutline, OutlineError>;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        report(ProofOutline::of(&self.scenario, &self.rules, None, progress));
    }
}
