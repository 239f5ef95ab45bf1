//! Ctrl-C, SIGTERM and SIGHUP. They end a search, which then says what it knows and saves what it has.
//! A second one, or one that comes while nothing is being searched, ends the program at once.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use engine::Progress;
use signal_hook::consts::{SIGINT, SIGTERM};

use super::Status;
use crate::files;

const BETWEEN_POLLS: Duration = Duration::from_millis(10);
/// `timeout` signals its child and then its whole group. Signals this close together are one.
const SAME_REQUEST: Duration = Duration::from_millis(250);

static SEARCH: OnceLock<Progress> = OnceLock::new();

/// `nohup` has the program ignore SIGHUP, and a handler would undo that.
#[cfg(unix)]
fn is_hangup_ignored() -> bool {
    use std::io::IsTerminal;
    let Ok(status) = std::fs::read_to_string("/proc/self/status") else {
        // Where the system does not tell, this is how `nohup` leaves the program.
        return !std::io::stderr().is_terminal();
    };
    let mask =
        status.lines().find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    mask.is_some_and(|mask| mask >> (signal_hook::consts::SIGHUP - 1) & 1 == 1)
}

fn signals() -> Vec<c_int> {
    #[cfg(unix)]
    if !is_hangup_ignored() {
        return vec![SIGINT, SIGTERM, signal_hook::consts::SIGHUP];
    }
    vec![SIGINT, SIGTERM]
}

pub fn listen() {
    let is_signalled = Arc::new(AtomicBool::new(false));
    for signal in signals() {
        // Without a handler, the signal still ends the program.
        let _ = signal_hook::flag::register(signal, is_signalled.clone());
    }
    std::thread::spawn(move || {
        let wait_for_signal = || {
            while !is_signalled.load(Ordering::Relaxed) {
                std::thread::sleep(BETWEEN_POLLS);
            }
        };
        wait_for_signal();
        if let Some(search) = SEARCH.get() {
            search.cancel();
            std::thread::sleep(SAME_REQUEST);
            is_signalled.store(false, Ordering::Relaxed);
            wait_for_signal();
        }
        files::abandon_saves();
        std::process::exit(Status::Interrupted as i32);
    });
}

/// The handle that a signal cancels from now on.
pub fn progress() -> Progress {
    SEARCH.get_or_init(Progress::default).clone()
}

pub fn has_happened() -> bool {
    SEARCH.get().is_some_and(Progress::is_cancelled)
}
