//! Pictures and tables of a run. Each picture is one [`Drawing`](drawing::Drawing), whether it goes to
//! the screen, to SVG or to TikZ.

pub(crate) mod diagram;
pub(crate) mod drawing;
mod events_csv;
pub(crate) mod ink;
mod print;
pub(crate) mod ring;
pub(crate) mod ring_layout;
pub(crate) mod robot;
pub(crate) mod space_time;
mod svg;
mod tikz;
pub(crate) mod visits;

use std::path::Path;

use engine::Progress;
use engine::run::Recording;

use crate::fault::Fault;
use crate::files;
use crate::scenario::{Keyword, Scenario};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Figure {
    Ring,
    Strip,
    SpaceTime,
}

impl Keyword for Figure {
    const ALL: &[(Self, &str, &str)] = &[
        (Self::Ring, "ring", "Ring at this moment"),
        (Self::Strip, "strip", "Strip of bookmarks"),
        (Self::SpaceTime, "space-time", "Space-time diagram"),
    ];
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Export {
    Svg(Figure),
    Tikz(Figure),
    Events,
    Promela,
}

impl Export {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Svg(_) => "svg",
            Self::Tikz(_) => "tex",
            Self::Events => "csv",
            Self::Promela => "pml",
        }
    }

    /// Writes the export of `recording`, which is the run of `scenario`. A ring is shown at `time`.
    pub fn write(
        self,
        path: &Path,
        scenario: &Scenario,
        recording: &Recording,
        time: usize,
        progress: &Progress,
    ) -> Result<(), Fault> {
        let text = match self {
            Self::Svg(figure) => svg::render(&print::page(figure, scenario, recording, time)?),
            Self::Tikz(figure) => tikz::render(&print::page(figure, scenario, recording, time)?),
            Self::Promela => engine::verify::promela(recording.setup())?,
            Self::Events => {
                return files::write_atomically(path, |out| Ok(events_csv::write(recording, out, progress)?));
            }
        };
        files::write_atomically(path, |out| out.write_all(text.as_bytes()))
    }
}
