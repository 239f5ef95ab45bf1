//! Ctrl-C, SIGTERM and SIGHUP.

use std::io::Write;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::program::{Folder, Output};

/// Without a limit, this search runs for far longer than a test.
const LONG_SEARCH: &str = "discover --phi 2 --colors 3 --class either-odd --output found.rules --json";

fn send(child: &Child, signal: &str) {
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -{signal} {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
}

/// The deadline is there only to end a test that hangs.
fn wait_until(is_ready: impl Fn() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(120);
    while !is_ready() {
        assert!(Instant::now() < deadline);
        std::thread::sleep(Duration::from_millis(5));
    }
}

/// A search has more threads than the main one and the one that listens for signals.
#[cfg(target_os = "linux")]
fn wait_for_search(child: &Child) {
    wait_until(|| std::fs::read_dir(format!("/proc/{}/task", child.id())).unwrap().count() > 2);
}

#[cfg(target_os = "linux")]
#[test]
fn a_search_says_what_it_knows_after_each_signal_even_if_it_comes_twice() {
    let mut signals = vec!["INT", "TERM"];
    // If the tests run under `nohup`, every child ignores a hangup, and this shell survives one.
    let ignores_hangups = Command::new("sh").args(["-c", "kill -HUP $$"]).status().unwrap().success();
    if ignores_hangups {
        eprintln!("SIGHUP is left out, because the tests run with it ignored.");
    } else {
        signals.push("HUP");
    }
    for signal in signals {
        let folder = Folder::new();
        // The limit is there only to end a test that hangs.
        let search = format!("{LONG_SEARCH} --max-seconds 120");
        let child = folder.command(&search).stdout(Stdio::piped()).spawn().unwrap();
        wait_for_search(&child);
        let twice = format!("kill -{signal} {0}; kill -{signal} {0}", child.id());
        Command::new("sh").args(["-c", &twice]).status().unwrap();
        let output = Output::from(child.wait_with_output().unwrap());
        assert_eq!((output.status, &output.json()["verdict"]), (130, &"undecided".into()), "{signal}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn nohup_still_keeps_a_hangup_away() {
    let folder = Folder::new();
    let mut command = Command::new("nohup");
    command.arg(env!("CARGO_BIN_EXE_ringlight")).args(LONG_SEARCH.split(' ')).args(["--max-seconds", "2"]);
    let child =
        command.current_dir(folder.path("")).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    wait_for_search(&child);
    send(&child, "HUP");
    assert_eq!(child.wait_with_output().unwrap().status.code(), Some(3));
}

#[test]
fn an_interrupted_export_leaves_nothing_behind() {
    let folder = Folder::new();
    let mut child = folder.command("export --ring W^1501... --phi 2 --output events.csv").spawn().unwrap();
    let files = || folder.path("").read_dir().unwrap().flatten();
    wait_until(|| files().any(|file| file.metadata().is_ok_and(|file| file.len() > 0)));
    send(&child, "TERM");
    assert_eq!((child.wait().unwrap().code(), files().count()), (Some(130), 0));
}

#[test]
fn a_command_that_waits_for_input_ends() {
    let mut child = Folder::new().command("check -").current_dir("/").stdin(Stdio::piped()).spawn().unwrap();
    // More than a pipe holds, so the command is reading by the time that this returns.
    let mut input = child.stdin.take().unwrap();
    input.write_all(&[b' '; 1 << 20]).unwrap();
    send(&child, "TERM");
    assert_eq!(child.wait().unwrap().code(), Some(130));
}
