//! Writes an export, or makes a picture for the clipboard.
//!
//! The code that writes PDF and pixels is a quarter of the program. No other task may reach it, so that the page
//! need not load it before the first export.

use std::path::PathBuf;

use engine::Progress;
use serde::{Deserialize, Serialize};

use super::file_access::{Consent, EXISTS, FileOutcome};
use super::views::MaterialSource;
use crate::fault::Fault;
use crate::figures::Export;
use crate::window::platform::{self, ClipboardPicture, Task, disk};

#[derive(Serialize, Deserialize)]
pub struct Render {
    pub export: Export,
    pub source: MaterialSource,
    pub destination: Destination,
}

#[derive(Serialize, Deserialize)]
pub enum Destination {
    File(PathBuf, Consent),
    Clipboard,
}

impl Task for Render {
    type Report = Result<FileOutcome, Fault>;
    const RENDERS: bool = true;

    fn run(self, progress: &Progress, report: &(dyn Fn(Self::Report) + Sync)) {
        report(self.deliver(progress));
    }
}

impl Render {
    fn deliver(self, progress: &Progress) -> Result<FileOutcome, Fault> {
        let material = self.source.into_material()?;
        match self.destination {
            Destination::Clipboard => {
                ClipboardPicture::of(&self.export, &material, progress).map(FileOutcome::Pictured)
            }
            Destination::File(path, Consent::None) if disk::is_regular_file(&path) => {
                Ok(FileOutcome::HeldBack { path, warning: EXISTS.into() })
            }
            Destination::File(path, _) => {
                let rendered = self.export.render(&material, progress)?;
                platform::write_file(&path, |out| rendered.write_to(out))?;
                Ok(FileOutcome::Written { path, warning: rendered.warning })
            }
        }
    }
}
