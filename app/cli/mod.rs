//! The command line.

mod args;
mod inputs;
mod interrupt;
mod runs;
mod searches;
mod sweep;

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use args::{Arguments, Command};
use clap::{CommandFactory, Parser};
use engine::run::Recording;

use crate::fault::Fault;
use crate::files;
use crate::scenario::{Scenario, has_comments};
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
    /// A run to keep. It is saved after the reply is printed, so that a failure loses no answer.
    save: Option<(PathBuf, Scenario)>,
}

impl Reply {
    fn new(status: Status, lines: Vec<String>, json: serde_json::Value) -> Self {
        Self { status, lines, json, save: None }
    }

    /// Adds why `recording` fails, if it does.
    fn explain(&mut self, recording: &Recording) {
        let clues = explanation::of(recording);
        self.lines.extend(clues.iter().map(|clue| format!("  Event {}: {}", number(clue.time), clue.text)));
        if !clues.is_empty() {
            self.json["explanation"] =
                clues.iter().map(|clue| serde_json::json!({"event": clue.time, "text": clue.text})).collect();
        }
    }
}

pub fn main() -> ExitCode {
    let status = dispatch(Arguments::parse()).unwrap_or_else(|fault| {
        let colored = io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
        remark(&fault.render(colored));
        Status::BadInput
    });
    ExitCode::from(status as u8)
}

fn dispatch(arguments: Arguments) -> Result<Status, Fault> {
    let Some(command) = arguments.command else {
        return crate::window::open(arguments.file).map(|()| Status::Success);
    };
    let (reply, common) = match &command {
        Command::Check(args) => (runs::check(args)?, &args.start.common),
        Command::Run(args) => (runs::run(args)?, &args.start.common),
        Command::Export(args) => (runs::export(args)?, &args.start.common),
        Command::Verify(args) => (searches::verify(args)?, &args.start.common),
        Command::Sweep(args) => (sweep::sweep(args)?, &args.common),
        Command::Prove(args) => (searches::prove(args)?, &args.common),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Arguments::command(), "ringlight", &mut script);
            return print(&String::from_utf8_lossy(&script)).map(|()| Status::Success);
        }
    };
    print(&if common.json { reply.json.to_string() } else { reply.lines.join("\n") })?;
    if let Some((path, scenario)) = &reply.save {
        save(path, scenario)?;
        if !common.json {
            print(&format!("The run is saved as {}", path.display()))?;
        }
    }
    Ok(if interrupt::has_happened() { Status::Interrupted } else { reply.status })
}

fn save(path: &Path, scenario: &Scenario) -> Result<(), Fault> {
    if path.is_file() && files::read_text(path).is_ok_and(|text| has_comments(&text)) {
        return Err(Fault::on_file(
            "save",
            path,
            "that would drop the comments typed in it; give another name, or remove the file",
        ));
    }
    files::save_text(path, &scenario.to_text()?)
}

fn print(text: &str) -> Result<(), Fault> {
    match writeln!(io::stdout(), "{text}") {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Fault::new(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Like `eprintln!`, which would panic on a closed pipe.
fn remark(text: &str) {
    let _ = writeln!(io::stderr(), "{text}");
}
