//! Who gets the standard streams.

use std::io::{self, Write};
use std::path::Path;

use super::args::Command;
use super::named_files::NamedFiles;
use crate::fault::Fault;
use crate::files::{is_standard_output, is_standard_stream};
use crate::terminal::printable;

impl Command {
    fn wants_json(&self) -> bool {
        match self {
            Self::Check(args) => args.start.common.json,
            Self::Run(args) => args.start.common.json,
            Self::Verify(args) => args.start.common.json,
            Self::Export(args) => args.start.common.json,
            Self::Link(args) => args.start.common.json,
            Self::Sweep(args) => args.subject.common.json,
            Self::Prove(args) => args.subject.common.json,
            Self::Discover(args) => args.json,
            Self::Grade(args) => args.json,
            Self::Merge(args) => args.json,
            Self::Completions { .. } | Self::Manual { .. } => false,
        }
    }
}

/// Where a command's reply goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Audience {
    People,
    /// A file has standard output, so they read standard error.
    PeopleAside,
    Scripts,
}

impl Audience {
    /// Refuses a command in which two things want one stream.
    pub fn of(command: &Command, files: &NamedFiles) -> Result<Self, Fault> {
        let readers = files.inputs.iter().filter(|input| is_standard_stream(input.path)).count();
        let writers = files.outputs.iter().filter(|output| is_standard_stream(output.path)).count();
        match (readers, writers, command.wants_json()) {
            (2.., ..) => Err(Fault::new("`-` is given twice, and standard input can be read only once")),
            (_, 2.., _) => Err(Fault::new("`-` is given twice, and standard output can take only one file")),
            (_, 1, true) => {
                Err(Fault::new("`-` and --json both want standard output; name a file, or leave out --json"))
            }
            (.., true) => Ok(Self::Scripts),
            _ if files.outputs.iter().any(|output| is_standard_output(output.path)) => Ok(Self::PeopleAside),
            _ => Ok(Self::People),
        }
    }

    pub fn tell(self, text: &str) -> Result<(), Fault> {
        match self {
            Self::People if !text.is_empty() => return print(text),
            Self::PeopleAside if !text.is_empty() => remark(text),
            _ => {}
        }
        Ok(())
    }
}

pub fn print(text: &str) -> Result<(), Fault> {
    crate::files::write_atomically(Path::new("-"), |out| writeln!(out, "{}", printable(text)))
}

/// Like `eprintln!`, which would panic on a closed pipe.
pub fn remark(text: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(text));
}

pub fn report(fault: &Fault) {
    // This drops the colors where they are not wanted, and translates them for an old console of Windows.
    let _ = writeln!(anstream::stderr(), "{}", fault.render());
}
