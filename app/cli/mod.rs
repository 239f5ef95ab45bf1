//! The command line.

mod args;
mod discover;
mod every_range;
mod export;
mod grade;
mod inputs;
mod interrupt;
mod link;
mod named_files;
mod provenance;
mod runs;
mod searches;
mod sets;
mod streams;
mod sweep;
mod wildcards;

use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use args::{Arguments, Command, Ranges};
use clap::{CommandFactory, Parser};
use engine::run::Recording;
use engine::verify::Budget;
use named_files::NamedFiles;
use streams::{Audience, print, remark};

use crate::fault::Fault;
use crate::files;
use crate::scenario::{Scenario, has_comments};
use crate::terminal::printable_json;
use crate::wording::{explanation, number};

#[derive(Clone, Copy)]
enum Status {
    Success = 0,
    DoesNotGather = 1,
    BadInput = 2,
    Undecided = 3,
    Interrupted = 130,
}

/// What a command has to say, for people and for scripts.
struct Reply {
    status: Status,
    lines: Vec<String>,
    json: serde_json::Value,
    /// They are written after the reply is printed, so that a failure loses no answer.
    saved: Vec<(PathBuf, Saved)>,
}

enum Saved {
    Run(Box<Scenario>),
    /// With the words that say what it is, such as "The rules are".
    Text(&'static str, String),
}

impl Reply {
    fn new(status: Status, lines: Vec<String>, json: serde_json::Value) -> Self {
        Self { status, lines, json, saved: Vec::new() }
    }

    fn save_run(&mut self, path: &Path, scenario: Scenario) {
        self.saved.push((path.into(), Saved::Run(Box::new(scenario))));
    }

    /// Adds a file for Lean, or why there is none.
    fn add_lean_file(&mut self, path: &Path, theorem: Result<String, impl Display>) {
        match theorem {
            Ok(text) => {
                self.json["lean"] = path.display().to_string().into();
                self.saved.push((path.into(), Saved::Text("The theorem for Lean is", text)));
            }
            Err(reason) => {
                self.json["lean"] = serde_json::Value::Null;
                self.json["lean_reason"] = reason.to_string().into();
                self.lines.push(format!("There is no file for Lean: {reason}."));
            }
        }
    }

    /// Adds why `recording` fails, if it does.
    fn explain(&mut self, recording: &Recording, budget: &Budget) {
        let clues = explanation::of(recording, budget);
        self.lines.extend(clues.iter().map(|clue| format!("  Event {}: {}", number(clue.time), clue.text)));
        if !clues.is_empty() {
            self.json["explanation"] =
                clues.iter().map(|clue| serde_json::json!({"event": clue.time, "text": clue.text})).collect();
        }
    }
}

pub fn main() -> ExitCode {
    // Other crates warn of things that a user can do nothing about, so only our own warnings show by default.
    env_logger::init_from_env(env_logger::Env::new().filter_or("RINGLIGHT_LOG", "ringlight=warn"));
    let status = dispatch(Arguments::parse()).unwrap_or_else(|fault| {
        streams::report(&fault);
        Status::BadInput
    });
    ExitCode::from(status as u8)
}

fn dispatch(arguments: Arguments) -> Result<Status, Fault> {
    let Some(mut command) = arguments.command else {
        return crate::window::desktop::open(arguments.file).map(|()| Status::Success);
    };
    wildcards::expand(&mut command);
    interrupt::listen();
    let named = NamedFiles::of(&command);
    let audience = Audience::of(&command, &named)?;
    named.check()?;
    let reply = match &command {
        Command::Check(args) => runs::check(args)?,
        Command::Run(args) => runs::run(args)?,
        Command::Export(args) => export::export(args)?,
        Command::Link(args) => link::link(args)?,
        Command::Grade(args) => grade::grade(args)?,
        Command::Verify(args) => searches::verify(args)?,
        Command::Sweep(args) => sweep::sweep(args)?,
        Command::Merge(args) => sweep::merge(args)?,
        Command::Prove(args) => match args.phi {
            Some(Ranges::All) => every_range::prove(args)?,
            _ => searches::prove(args)?,
        },
        Command::Discover(args) => discover::discover(args)?,
        Command::Manual { folder } => {
            let written = clap_mangen::generate_to(Arguments::command(), folder);
            return written
                .map(|()| Status::Success)
                .map_err(|error| Fault::on_file("write in", folder, error));
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "ringlight", &mut script);
            return print(&String::from_utf8_lossy(&script)).map(|()| Status::Success);
        }
    };
    deliver(&reply, audience)?;
    for output in named.outputs.iter().filter(|output| output.is_conditional && is_regular_file(output.path))
    {
        if reply.saved.iter().all(|(path, _)| path != output.path) {
            remark(&format!(
                "note: {} is from earlier, and is left as it was; this result has nothing to put there",
                output.path.display()
            ));
        }
    }
    Ok(if interrupt::has_happened() { Status::Interrupted } else { reply.status })
}

/// Prints the reply, and saves its files. They are saved even if nobody can be told, as after a hangup.
fn deliver(reply: &Reply, audience: Audience) -> Result<(), Fault> {
    let mut told = match audience {
        Audience::Scripts => print(&printable_json(&reply.json.to_string())),
        _ => audience.tell(&reply.lines.join("\n")),
    };
    for (path, saved) in &reply.saved {
        let what = match saved {
            Saved::Run(scenario) => save(path, scenario).map(|()| "The run is"),
            Saved::Text(what, text) => files::save_text(path, text).map(|()| *what),
        }?;
        if !files::is_standard_output(path) {
            told = told.and_then(|()| audience.tell(&format!("{what} saved as {}", path.display())));
        }
    }
    told
}

fn is_regular_file(path: &Path) -> bool {
    path.is_file() && !files::is_standard_output(path)
}

fn save(path: &Path, scenario: &Scenario) -> Result<(), Fault> {
    if is_regular_file(path) && files::read_text(path).is_ok_and(|text| has_comments(&text)) {
        return Err(Fault::on_file(
            "save",
            path,
            "that would drop the comments typed in it; give another name, or remove the file",
        ));
    }
    files::save_text(path, &scenario.to_text()?)
}
