//! Runs Lean 4, if it is installed.

use std::path::Path;
use std::process::Command;
use std::sync::{Condvar, Mutex};

use crate::tools;

/// The sources need the tactics of this release.
pub const VERSION: &str = "4.33";
pub const STANDARD_AXIOMS: &str = "depends on axioms: [propext, Classical.choice, Quot.sound]\n";

pub fn is_installed() -> bool {
    let version = Command::new("lean").arg("--version").output();
    let fits = version
        .is_ok_and(|output| String::from_utf8_lossy(&output.stdout).contains(&format!("version {VERSION}")));
    tools::is_available(&format!("Lean {VERSION}"), fits)
}

/// Each Lean takes one processor and gigabytes of memory, so only this many run at once.
const MOST_LEANS: usize = 2;
static RUNNING_LEANS: Mutex<usize> = Mutex::new(0);
static LEAN_HAS_ENDED: Condvar = Condvar::new();

/// The right to run Lean, until it is dropped.
struct Turn;

impl Turn {
    fn wait() -> Self {
        let running = RUNNING_LEANS.lock().unwrap();
        *LEAN_HAS_ENDED.wait_while(running, |running| *running == MOST_LEANS).unwrap() += 1;
        Self
    }
}

impl Drop for Turn {
    fn drop(&mut self) {
        *RUNNING_LEANS.lock().unwrap() -= 1;
        LEAN_HAS_ENDED.notify_one();
    }
}

/// What Lean prints for a file with this text, as an error if it rejects it.
pub fn run_lean(folder: &Path, text: &str, arguments: &[&str]) -> Result<String, String> {
    let _turn = Turn::wait();
    std::fs::write(folder.join("File.lean"), text).unwrap();
    let mut lean = Command::new("lean");
    let output =
        lean.args(arguments).arg("File.lean").env("LEAN_PATH", folder).current_dir(folder).output().unwrap();
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    if output.status.success() { Ok(printed) } else { Err(printed) }
}

pub fn check(text: &str) -> Result<String, String> {
    run_lean(tempfile::tempdir().unwrap().path(), text, &[])
}
