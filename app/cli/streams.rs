//! The files that a command names, and who gets the standard streams.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::args::Command;
use crate::fault::Fault;
use crate::files::{is_standard_output, is_standard_stream};

fn given<'a>(paths: &[&'a Option<PathBuf>]) -> Vec<&'a Path> {
    paths.iter().filter_map(|path| path.as_deref()).collect()
}

impl Command {
    fn inputs(&self) -> Vec<&Path> {
        let start = match self {
            Self::Check(args) => &args.start,
            Self::Run(args) => &args.start,
            Self::Verify(args) => &args.start,
            Self::Export(args) => &args.start,
            Self::Merge(args) => return args.parts.iter().map(PathBuf::as_path).collect(),
            // No other reads more than one file.
            _ => return Vec::new(),
        };
        given(&[&start.scenario, &start.common.algorithm])
    }

    /// The files that it writes only if it finds what belongs in them.
    pub fn findings(&self) -> Vec<&Path> {
        match self {
            Self::Verify(args) => given(&[&args.counterexample, &args.worst_run]),
            Self::Prove(args) => given(&[&args.counterexample]),
            Self::Discover(args) => given(&[&args.output, &args.certificate, &args.dimacs]),
            _ => Vec::new(),
        }
    }

    fn outputs(&self) -> Vec<&Path> {
        match self {
            Self::Run(args) => given(&[&args.save]),
            Self::Sweep(args) => given(&[&args.tables.csv, &args.tables.save]),
            Self::Merge(args) => given(&[&args.tables.csv, &args.tables.save]),
            Self::Export(args) => vec![&args.output],
            _ => self.findings(),
        }
    }

    fn wants_json(&self) -> bool {
        match self {
            Self::Check(args) => args.start.common.json,
            Self::Run(args) => args.start.common.json,
            Self::Verify(args) => args.start.common.json,
            Self::Export(args) => args.start.common.json,
            Self::Sweep(args) => args.common.json,
            Self::Prove(args) => args.common.json,
            Self::Discover(args) => args.json,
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
    pub fn of(command: &Command) -> Result<Self, Fault> {
        let dashes = |paths: Vec<&Path>| paths.into_iter().filter(|path| is_standard_stream(path)).count();
        match (dashes(command.inputs()), dashes(command.outputs()), command.wants_json()) {
            (2.., ..) => Err(Fault::new("`-` is given twice, and standard input can be read only once")),
            (_, 2.., _) => Err(Fault::new("`-` is given twice, and standard output can take only one file")),
            (_, 1, true) => {
                Err(Fault::new("`-` and --json both want standard output; name a file, or leave out --json"))
            }
            (.., true) => Ok(Self::Scripts),
            _ if command.outputs().into_iter().any(is_standard_output) => Ok(Self::PeopleAside),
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
    crate::files::write_atomically(Path::new("-"), |out| writeln!(out, "{text}"))
}

/// Like `eprintln!`, which would panic on a closed pipe.
pub fn remark(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
}
