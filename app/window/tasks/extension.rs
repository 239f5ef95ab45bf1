//! Adds to the run on show. A schedule can be long, so even one step is added in the background.

use std::sync::Arc;

use engine::run::{Choice, Moment, Outcome, Recorder, Recording, Robot, Schedule, Scheduler};
use engine::{Progress, Setup};
use serde::{Deserialize, Serialize};

use super::recording::{EVENTS_BETWEEN_CHECKS, SharedRun};
use crate::scenario::{Bookmark, Keyword, Scenario};
use crate::window::platform::Task;

/// A run by hand is searched for a loop while it has no more choices than this.
const LONGEST_LOOPED: usize = 1_000;

#[derive(Serialize, Deserialize)]
pub enum Addition {
    /// One step by hand, and the name of the branch that it may begin.
    Step {
        choices: Vec<Choice>,
        branch: String,
    },
    RestBy(Scheduler),
    Bookmark,
}

impl Addition {
    /// The name of its undo step.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Step { .. } => "act by hand",
            Self::RestBy(_) => "finish the run",
            Self::Bookmark => "add a bookmark",
        }
    }
}

#[derive(Serialize, Deserialize)]
pub struct Extend {
    pub scenario: Scenario,
    pub run: SharedRun,
    pub time: usize,
    pub addition: Addition,
}

/// A scenario whose run has been added to.
#[derive(Serialize, Deserialize)]
pub struct Extension {
    pub scenario: Scenario,
    pub addition: Addition,
}

impl Task for Extend {
    type Report = Extension;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        let Self { mut scenario, run, time, addition } = self;
        let recording = run.into_recording();
        match &addition {
            Addition::Step { choices, branch } => {
                let mut schedule = recording.schedule(time).without_loop();
                schedule.push(choices.iter().copied());
                continue_with(
                    &mut scenario,
                    &recording,
                    time,
                    branch,
                    with_loop_closed(recording.setup(), schedule),
                );
            }
            Addition::RestBy(scheduler) => {
                let Ok(recorder) =
                    Recorder::replay(recording.setup(), &recording.schedule(time).without_loop())
                else {
                    return;
                };
                let mut recorder = recorder.scheduled_by(*scheduler, scenario.seed);
                while recorder.advance(EVENTS_BETWEEN_CHECKS).is_none() && !progress.is_cancelled() {}
                let schedule = recorder.recording().schedule(usize::MAX);
                match scenario.branches.iter().position(|branch| *branch.schedule == schedule) {
                    Some(equal) => scenario.current = Some(equal),
                    None => continue_with(&mut scenario, &recording, time, scheduler.label(), schedule),
                }
            }
            Addition::Bookmark => add_bookmark(&mut scenario, &recording, time),
        }
        report(Extension { scenario, addition });
    }
}

fn add_bookmark(scenario: &mut Scenario, recording: &Recording, time: usize) {
    // The scheduler's run may differ in a later release, so a bookmark pins its choices.
    if scenario.current.is_none() {
        scenario.show_branch("Bookmarked run", recording.schedule(recording.len()), Vec::new());
    }
    if let Some(branch) = scenario.branch_mut()
        && branch.bookmarks.iter().all(|bookmark| bookmark.time != time)
    {
        let place = branch.bookmarks.partition_point(|bookmark| bookmark.time <= time);
        branch.bookmarks.insert(place, Bookmark { time, name: format!("After event {time}") });
    }
}

/// Grows the current branch if `time` is its end. Otherwise the old future is kept, beside a new branch.
fn continue_with(
    scenario: &mut Scenario,
    recording: &Recording,
    time: usize,
    name: &str,
    schedule: Schedule,
) {
    match scenario.current.map(|index| &mut scenario.branches[index]) {
        Some(branch) if time == recording.len() && branch.schedule.loop_start().is_none() => {
            branch.schedule = Arc::new(schedule)
        }
        _ => scenario.add_branch(name, schedule, scenario.bookmarks_until(time)),
    }
}

/// `schedule`, with its loop marked if its last step has closed a fair one that does not gather.
fn with_loop_closed(setup: &Setup, schedule: Schedule) -> Schedule {
    let replayed = (schedule.choices() <= LONGEST_LOOPED).then(|| Recorder::replay(setup, &schedule).ok());
    let Some(recorder) = replayed.flatten() else { return schedule };
    let recording = recorder.recording();
    let essence = |moment: Moment| -> Vec<_> {
        let of = |robot: &Robot| {
            (
                robot.node,
                robot.color,
                robot.has_crashed,
                robot.pending.map(|next| (next.phase, next.color, next.direction)),
            )
        };
        moment.robots().iter().map(of).collect()
    };
    let end = essence(recording.moment(recording.len()));
    let boundaries = (0..recording.len()).filter(|&time| recording.step_boundary(time) == time);
    let returns: Vec<_> =
        boundaries.enumerate().filter(|&(_, time)| essence(recording.moment(time)) == end).collect();
    let looped = returns.into_iter().rev().find_map(|(first, _)| {
        let mut looped = Schedule::default();
        for (index, step) in schedule.steps().enumerate() {
            if index == first {
                looped.start_loop();
            }
            looped.push(step.iter().copied());
        }
        let outcome = Recorder::replay(setup, &looped).ok()?.recording().outcome();
        matches!(outcome, Some(Outcome::Livelock { .. })).then_some(looped)
    });
    looped.unwrap_or(schedule)
}
