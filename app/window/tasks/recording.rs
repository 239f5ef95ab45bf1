//! Records the run of a scenario, and finds it again for the tasks that work on it.

use std::cell::RefCell;
use std::sync::Arc;
use std::time::Duration;

use engine::run::{Analysis, Recording, RecordingPart, RecordingSender};
use engine::verify::Budget;
use engine::{Progress, Setup};
use serde::{Deserialize, Serialize};

use super::forks::{self, Fork};
use crate::scenario::Scenario;
use crate::window::platform::{Instant, Task};
use crate::wording::explanation::{self, Clue};

pub(super) const EVENTS_BETWEEN_CHECKS: usize = 20_000;
const REPORT_EVERY: Duration = Duration::from_millis(60);

/// All that decides a run.
#[derive(Clone, Serialize, Deserialize)]
pub struct Record {
    /// Tells runs apart.
    pub id: u64,
    pub scenario: Scenario,
    /// While the scenario's rules have an error, it has the last good ones.
    pub setup: Setup,
}

#[derive(Serialize, Deserialize)]
pub enum RunReport {
    Part(RecordingPart),
    /// They follow when the recording is whole.
    Findings {
        analysis: Option<Box<Analysis>>,
        forks: Vec<Fork>,
        explanation: Vec<Clue>,
    },
}

impl Task for Record {
    type Report = RunReport;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        // Branches were replayed when they were read or made, so they fit.
        let Ok(mut recorder) = self.scenario.recorder(&self.setup) else { return };
        let mut sender = RecordingSender::default();
        let mut send = |recording: &Recording| {
            for part in sender.parts(recording) {
                report(RunReport::Part(part));
            }
        };
        let mut reported: Option<Instant> = None;
        while self.scenario.current.is_none() && recorder.advance(EVENTS_BETWEEN_CHECKS).is_none() {
            if progress.is_cancelled() {
                return;
            }
            if reported.is_none_or(|last| last.elapsed() >= REPORT_EVERY) {
                send(recorder.recording());
                reported = Some(Instant::now());
            }
        }
        let recording = recorder.recording();
        send(recording);
        let mut budget = Budget::default();
        budget.progress = progress.clone();
        report(RunReport::Findings {
            analysis: Analysis::of(recording, progress).map(Box::new),
            forks: forks::of(&self.scenario, recording),
            explanation: explanation::of(recording, &budget),
        });
    }
}

/// A run as the input of a task. A thread shares the recording. It can be too large to copy to a worker within a
/// frame, so a worker records it again, which gives the same events.
#[derive(Clone, Serialize, Deserialize)]
pub struct SharedRun {
    record: Arc<Record>,
    /// `None` if the run has ended.
    events_so_far: Option<usize>,
    #[serde(skip)]
    recording: Option<Recording>,
}

/// The run that this worker has last recorded again. Scrubbing and zooming ask for the same one many times.
struct Cached {
    id: u64,
    events_so_far: Option<usize>,
    recording: Recording,
}

thread_local! {
    static CACHED: RefCell<Option<Cached>> = const { RefCell::new(None) };
}

impl SharedRun {
    pub fn new(record: Arc<Record>, recording: &Recording) -> Self {
        let events_so_far = recording.outcome().is_none().then_some(recording.len());
        Self { record, events_so_far, recording: Some(recording.clone()) }
    }

    pub fn into_recording(self) -> Recording {
        let Self { record, events_so_far, recording } = self;
        if let Some(recording) = recording {
            return recording;
        }
        let cached =
            CACHED.take().filter(|cached| cached.id == record.id && cached.events_so_far == events_so_far);
        let recording = cached.map_or_else(|| record.again(events_so_far), |cached| cached.recording);
        CACHED.set(Some(Cached { id: record.id, events_so_far, recording: recording.clone() }));
        recording
    }
}

impl Record {
    fn again(&self, events: Option<usize>) -> Recording {
        let mut recorder = self.scenario.recorder(&self.setup).expect("it has been recorded before");
        if self.scenario.current.is_none() {
            recorder.advance(events.unwrap_or(usize::MAX));
        }
        recorder.recording().clone()
    }
}
