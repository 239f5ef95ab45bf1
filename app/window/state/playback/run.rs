//! The run on show, as it arrives from the background.

use std::sync::Arc;

use engine::run::{Analysis, Recording, RecordingReceiver};

use crate::window::job::Job;
use crate::window::platform::Instant;
use crate::window::tasks::forks::Fork;
use crate::window::tasks::recording::{Record, RunReport, SharedRun};
use crate::wording::explanation::Clue;

pub struct Run {
    /// Tells runs apart, for views that keep something worked out from one.
    pub id: u64,
    pub recording: Recording,
    /// It follows when the recording is whole.
    pub analysis: Option<Analysis>,
    pub forks: Vec<Fork>,
    /// Why the run fails, if it does.
    pub explanation: Vec<Clue>,
    record: Arc<Record>,
}

impl Run {
    /// The run so far, for a task to work on.
    pub fn shared(&self) -> SharedRun {
        SharedRun::new(self.record.clone(), &self.recording)
    }
}

/// The job that records a run, and what it has sent so far.
#[derive(Default)]
pub struct RunJob {
    job: Job<RunReport>,
    record: Option<Arc<Record>>,
    receiver: RecordingReceiver,
    latest: Option<Run>,
}

impl RunJob {
    pub fn start(ctx: &egui::Context, record: Record) -> Self {
        Self { job: Job::start(ctx, record.clone()), record: Some(Arc::new(record)), ..Self::default() }
    }

    /// Takes in reports until the recording ends or the `deadline` comes.
    pub fn collect(&mut self, deadline: Instant) {
        let Some(record) = &self.record else { return };
        while let Some(report) = self.job.next_report(deadline) {
            match report {
                RunReport::Part(part) => {
                    if let Some(recording) = self.receiver.add(part) {
                        self.latest = Some(Run {
                            id: record.id,
                            recording,
                            analysis: None,
                            forks: Vec::new(),
                            explanation: Vec::new(),
                            record: record.clone(),
                        });
                    }
                }
                RunReport::Findings { analysis, forks, explanation } => {
                    let analysis = analysis.map(|analysis| *analysis);
                    self.latest = self.latest.take().map(|run| Run { analysis, forks, explanation, ..run });
                }
            }
        }
    }

    pub fn poll(&mut self) {
        self.collect(Instant::now());
    }

    pub fn is_running(&self) -> bool {
        self.job.is_running()
    }

    /// Whether more events are still to come. A branch arrives in one piece.
    pub fn is_recording(&self) -> bool {
        let is_whole = |run: &Run| run.record.scenario.current.is_some() || run.recording.outcome().is_some();
        self.is_running() && !self.latest.as_ref().is_some_and(is_whole)
    }

    pub fn latest(&self) -> Option<&Run> {
        self.latest.as_ref()
    }
}
