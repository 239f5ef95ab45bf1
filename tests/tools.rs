//! Outside programs that tests compare with. Both test suites include this file.

use std::io::Write;

/// Passes on whether a probe for `what` has succeeded. If not, it says that a check is left out, or with
/// `RINGLIGHT_REQUIRE_TOOLS` set it fails the test.
#[track_caller]
pub fn is_available(what: &str, has_probe_succeeded: bool) -> bool {
    if !has_probe_succeeded {
        assert!(std::env::var_os("RINGLIGHT_REQUIRE_TOOLS").is_none(), "{what} is required, and missing");
        // Written past the test harness, which would swallow `eprintln!`.
        let note = format!("note: {what} is missing, so the checks that need it were left out\n");
        std::io::stderr().write_all(note.as_bytes()).unwrap();
    }
    has_probe_succeeded
}
