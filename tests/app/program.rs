//! Runs the real binary in a folder of its own.

use std::path::{Path, PathBuf};
use std::process::Command;

use ringlight::scenario::{Scenario, Source};
use tempfile::TempDir;

use crate::tools;

/// The preamble that `docs/figures.md` gives for a paper.
pub const MANUAL_PREAMBLE: &str =
    "\\documentclass{article}\n\\usepackage{graphicx,standalone,amssymb,tikz,array}\n";

pub struct Folder(TempDir);

pub struct Output {
    pub status: i32,
    pub out: String,
    pub err: String,
}

impl From<std::process::Output> for Output {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { status: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
    }
}

impl Output {
    /// The JSON without what names the files and options that it came from.
    pub fn result(&self) -> serde_json::Value {
        let mut json = self.json();
        json["provenance"].take();
        json
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap_or_else(|_| panic!("not JSON: {}{}", self.out, self.err))
    }
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::Builder::new().prefix("ring light é ").tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// Copies a file of `scenarios/` here.
    pub fn fetch(&self, name: &str) -> PathBuf {
        let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("scenarios").join(name);
        self.write(source.file_name().unwrap().to_str().unwrap(), std::fs::read(&source).unwrap())
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_ringlight"));
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path())
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY");
        command
    }

    /// Like [`run`](Self::run), with the option `--starts`, whose value has blanks.
    pub fn run_on(&self, starts: &str, arguments: &str) -> Output {
        self.command(arguments).args(["--starts", starts]).output().unwrap().into()
    }

    pub fn run(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap().into()
    }

    /// What an outside program prints, or `None` if it is not installed.
    #[track_caller]
    pub fn tool(&self, command: &[&str]) -> Option<String> {
        let output = Command::new(command[0]).args(&command[1..]).current_dir(self.0.path()).output();
        if !tools::is_available(command[0], output.is_ok()) {
            return None;
        }
        let output = output.ok()?;
        let text = String::from_utf8_lossy(&output.stdout).into_owned();
        assert!(output.status.success(), "{command:?}: {text}");
        Some(text)
    }

    /// Whether pdflatex is there with every class, package and font that our files and the manual's preamble use.
    pub fn has_latex(&self) -> bool {
        let body = r"\begin{document}\sffamily a{\fontencoding{T1}\selectfont\k{a}}\textcent$\checkmark$\end{document}";
        let compiles = |preamble: &str| {
            self.write("probe.tex", format!("{preamble}{body}"));
            let run = Command::new("pdflatex")
                .args(["-interaction=batchmode", "probe.tex"])
                .current_dir(self.0.path())
                .output();
            run.is_ok_and(|run| run.status.success())
        };
        let is_complete =
            compiles(r"\documentclass{standalone}\usepackage[T1]{fontenc}\usepackage{amssymb,tikz,array}")
                && compiles(MANUAL_PREAMBLE);
        tools::is_available("pdflatex with standalone, amssymb, TikZ and array", is_complete)
    }

    /// Asserts that the command is refused as bad input, in words that include each of `expected`.
    #[track_caller]
    pub fn refuses(&self, arguments: &str, expected: &[&str]) {
        let Output { status, out, err } = self.run(arguments);
        assert!(
            status == 2 && out.is_empty() && expected.iter().all(|words| err.contains(words)),
            "{arguments}: {status}, {out}{err}"
        );
    }
}

#[track_caller]
pub fn scenario(text: &str) -> Scenario {
    Source { name: "test", text }.read().unwrap()
}
