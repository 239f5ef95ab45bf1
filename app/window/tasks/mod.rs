//! All that the window does in the background. Each task is a plain value with a `run` method, which is the same
//! on a thread of the desktop and in a worker of the page.

pub mod discovery;
pub mod extension;
pub mod file_access;
pub mod forks;
pub mod hint;
pub mod housekeeping;
pub mod recording;
pub mod rendering;
pub mod searches;
pub mod views;

use super::platform::Task;

/// A task that a worker can find by its name. Only those can be started.
pub trait Listed: Task {
    const NAME: &str;
}

macro_rules! list {
    ($($task:path),+ $(,)?) => {
        $(impl Listed for $task {
            const NAME: &str = stringify!($task);
        })+

        /// Where the page's workers find the tasks.
        #[cfg(target_family = "wasm")]
        pub const RUNNERS: &[(&str, super::platform::Runner)] =
            &[$((<$task>::NAME, super::platform::run_from_bytes::<$task>)),+];
    };
}

list! {
    discovery::Discover,
    extension::Extend,
    hint::FindHint,
    housekeeping::ListFolder,
    housekeeping::UpdateRecentFiles,
    housekeeping::WatchFile,
    recording::Record,
    searches::CheckAnswer,
    searches::CheckCertificate,
    searches::CheckExercise,
    searches::FindCosts,
    searches::FindFailures,
    searches::Lint,
    searches::PlotCosts,
    searches::Prove,
    searches::SweepMap,
    searches::Verify,
    file_access::FileAccess,
    views::CountLanes,
    views::DrawSpaceTime,
    views::ExploreDiagram,
    views::FilterEvents,
    views::JudgeDrops,
    views::LayOutChart,
    views::OutlineProof,
    views::PreviewExport,
}

/// It is the only task of the page's second program.
impl Listed for rendering::Render {
    const NAME: &str = "rendering::Render";
}
