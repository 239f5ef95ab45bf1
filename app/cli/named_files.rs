//! All files that a command names. They are checked together, before any of them is touched.

use std::path::{Path, PathBuf};

use super::args::{Command, Common, Subject, Tables};
use crate::fault::Fault;
use crate::figures::Format;
use crate::files::{self, Identity, Kind};
use crate::scenario::{AlgorithmChoice, Keyword};
use crate::sweeps::table;

/// A file, and the place on the command line that names it.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    pub path: &'a Path,
    option: &'static str,
    kind: Kind,
}

#[derive(Clone, Copy)]
pub struct Output<'a> {
    pub path: &'a Path,
    option: &'static str,
    kind: Kind,
    /// Whether it is written only if the command finds what belongs in it.
    pub is_conditional: bool,
}

#[derive(Default)]
pub struct NamedFiles<'a> {
    pub inputs: Vec<Input<'a>>,
    pub outputs: Vec<Output<'a>>,
}

impl<'a> NamedFiles<'a> {
    pub fn of(command: &'a Command) -> Self {
        let mut files = Self::default();
        let start = match command {
            Command::Check(args) => Some(&args.start),
            Command::Run(args) => Some(&args.start),
            Command::Verify(args) => Some(&args.start),
            Command::Export(args) => Some(&args.start),
            Command::Link(args) => Some(&args.start),
            _ => None,
        };
        if let Some(start) = start {
            files.reads("the scenario", Kind::Scenario, start.scenario.as_deref());
            files.reads_algorithm(&start.common);
        }
        match command {
            Command::Check(args) => files.may_write("--lean", Kind::Export, &args.lean),
            Command::Run(args) => files.writes("--save", Kind::Scenario, args.save.as_deref()),
            Command::Export(args) => files.writes("--output", Kind::Export, Some(&args.output)),
            Command::Verify(args) => {
                files.may_write("--counterexample", Kind::Scenario, &args.counterexample);
                files.may_write("--worst-run", Kind::Scenario, &args.worst_run);
            }
            Command::Prove(args) => {
                files.reads_subject(&args.subject);
                files.may_write("--counterexample", Kind::Scenario, &args.counterexample);
                files.may_write("--lean", Kind::Export, &args.lean);
            }
            Command::Sweep(args) => {
                files.reads_subject(&args.subject);
                files.writes_tables(&args.tables);
            }
            Command::Merge(args) => {
                for part in &args.parts {
                    files.reads("a part to merge", Kind::Sweep, Some(part));
                }
                files.writes_tables(&args.tables);
            }
            Command::Discover(args) => {
                for scenario in &args.scenarios {
                    files.reads("a scenario", Kind::Scenario, Some(scenario));
                }
                files.may_write("--counterexample", Kind::Scenario, &args.counterexample);
                files.reads_rules("the rules of --from", args.from.as_deref());
                files.reads("the certificate of --check", Kind::Certificate, args.check.as_deref());
                files.may_write("--output", Kind::Rules, &args.output);
                files.may_write("--certificate", Kind::Certificate, &args.certificate);
                files.may_write("--lean", Kind::Export, &args.lean);
                files.may_write("--dimacs", Kind::Export, &args.dimacs);
            }
            Command::Grade(args) => {
                files.reads("the exercise", Kind::Scenario, Some(&args.exercise));
                for answer in &args.answers {
                    files.reads("an answer", Kind::Scenario, Some(answer));
                }
                files.writes("--csv", Kind::Marks, args.csv.as_deref());
            }
            Command::Link(_) | Command::Completions { .. } | Command::Manual { .. } => {}
        }
        files
    }

    fn reads(&mut self, option: &'static str, kind: Kind, path: Option<&'a Path>) {
        self.inputs.extend(path.map(|path| Input { path, option, kind }));
    }

    /// The name of a built-in algorithm is no file.
    fn reads_rules(&mut self, option: &'static str, value: Option<&'a Path>) {
        self.reads(
            option,
            Kind::Rules,
            value.filter(|value| value.to_str().and_then(AlgorithmChoice::from_keyword).is_none()),
        );
    }

    fn reads_algorithm(&mut self, common: &'a Common) {
        self.reads_rules("the rules of --algorithm", common.algorithm.as_deref());
    }

    fn reads_subject(&mut self, subject: &'a Subject) {
        self.reads("the scenario", Kind::Scenario, subject.scenario.as_deref());
        self.reads_algorithm(&subject.common);
    }

    fn writes(&mut self, option: &'static str, kind: Kind, path: Option<&'a Path>) {
        self.outputs.extend(path.map(|path| Output { path, option, kind, is_conditional: false }));
    }

    fn may_write(&mut self, option: &'static str, kind: Kind, path: &'a Option<PathBuf>) {
        self.outputs.extend(path.as_deref().map(|path| Output { path, option, kind, is_conditional: true }));
    }

    fn writes_tables(&mut self, tables: &'a Tables) {
        self.writes("--csv", Kind::SweepCsv, tables.csv.as_deref());
        self.writes("--save", Kind::Sweep, tables.save.as_deref());
    }

    /// Refuses an output that cannot be written, or that would destroy another file of the user's.
    pub fn check(&self) -> Result<(), Fault> {
        for (index, output) in self.outputs.iter().enumerate() {
            files::check_writable(output.path)?;
            let Some(identity) = Identity::of_output(output.path) else { continue };
            let refuse = |cause: String| {
                Err(Fault::new(format!("{} {} {cause}", output.option, output.path.display())))
            };
            for earlier in &self.outputs[..index] {
                if Identity::of_output(earlier.path).as_ref() == Some(&identity) && !output.excludes(earlier)
                {
                    return refuse(format!(
                        "is also the file of {}; give each a name of its own",
                        earlier.option
                    ));
                }
            }
            for input in &self.inputs {
                if Identity::of_input(input.path).as_ref() == Some(&identity) && !output.updates(input) {
                    return refuse(format!(
                        "would overwrite {}, which this command reads; give another name",
                        input.option
                    ));
                }
            }
            if let Some(old) = output.foreign_content() {
                return refuse(format!(
                    "would put {} in place of {old}; give another name, or remove the file",
                    output.kind.name()
                ));
            }
        }
        Ok(())
    }
}

impl Output<'_> {
    fn old_text(&self) -> Option<String> {
        if files::is_standard_output(self.path) || !self.path.is_file() {
            None
        } else {
            files::read_text(self.path).ok()
        }
    }

    /// What the file holds, unless that is nothing, or what this output would write. A name that was left out, as in
    /// `--csv *.eml`, makes an output of the first input.
    fn foreign_content(&self) -> Option<&'static str> {
        const OTHER: &str = "a file that Ringlight has not written";
        if files::is_standard_output(self.path) || !self.path.is_file() {
            return None;
        }
        let text = self.old_text();
        if text.as_ref().is_some_and(|text| text.trim().is_empty()) {
            return None;
        }
        let found = text.as_deref().and_then(Kind::of);
        let has_extension = |extension| files::has_extension(self.path, extension);
        // A file of ours may have a fault in its first line. Any program may have written a table, though.
        let is_named_for_it = match self.kind {
            Kind::Export => Format::keywords().chain(["lean", "cnf"]).any(has_extension),
            kind => Kind::by_extension(self.path) == Some(kind),
        };
        match found {
            Some(kind) if kind == self.kind => None,
            Some(Kind::Pdf) if self.kind == Kind::Export => None,
            Some(kind) => Some(kind.name()),
            None if is_named_for_it && !has_extension("csv") => None,
            None => Some(OTHER),
        }
    }

    /// Whether the two are for opposite answers and hold the same kind of file, so that one name serves both.
    fn excludes(&self, other: &Self) -> bool {
        self.is_conditional && other.is_conditional && self.kind == other.kind
    }

    /// Whether it is a newer version of `input`: a scenario with its run, repaired rules, or
    /// a sweep with more rows. A table that a spreadsheet has added columns to would lose them.
    fn updates(&self, input: &Input) -> bool {
        let Some(text) = self.old_text() else { return false };
        match self.kind {
            Kind::SweepCsv => table::has_own_header(&text),
            Kind::Sweep => input.kind == Kind::Sweep && Kind::of(&text) == Some(Kind::Sweep),
            kind => kind == input.kind,
        }
    }
}
