//! Runs: schedules, the simulator, and recordings that can be entered at any point.

mod analysis;
mod cost;
mod event;
mod field;
mod indexed_set;
mod moment;
#[cfg(feature = "transfer")]
mod parts;
mod queues;
mod recorder;
mod recording;
mod schedule;
mod scheduler;
mod stable_gathering;
mod visits;
mod world;

pub use analysis::{Analysis, Sample, Violations};
pub use cost::Cost;
pub use event::{Event, Phase};
pub use moment::{Moment, Pending, Robot};
#[cfg(feature = "transfer")]
pub use parts::{RecordingPart, RecordingReceiver, RecordingSender};
pub use recorder::Recorder;
pub use recording::{Outcome, Recording};
pub use schedule::{Choice, Crash, Schedule, ScheduleError};
pub use scheduler::Scheduler;
