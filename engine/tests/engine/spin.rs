//! Compares verdicts with the Spin model checker, if it is installed.

use std::process::Command;

use ringlight_engine::model::Timing::{Async, Fsync, Sequential, Ssync};
use ringlight_engine::verify::{Budget, Towers, promela, verify};

use crate::support::{describe, model, setup, setup_of, with_at_most};
use crate::tools;
use ringlight_engine::model::Goal::{Explore, Gather, Patrol};
use ringlight_engine::rules::Builtin;

/// What Spin's verifier prints for `model`, when it is built and run as the header of our models says.
fn run_spin(model: &str, command: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("FILE.pml"), model).unwrap();
    let output =
        Command::new("sh").args(["-c", &command.replace("-O2", "-O0")]).current_dir(&folder).output();
    output.map_or(String::new(), |output| {
        String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into()
    })
}

fn command_of(model: &str) -> &str {
    model.lines().nth(1).unwrap().trim_start_matches([' ', '*'])
}

fn spin_verdict(model: &str) -> &'static str {
    let report = run_spin(model, command_of(model));
    if report.contains("acceptance cycle (at depth") {
        return "fails";
    }
    assert!(report.contains("errors: 0") && !report.contains("too small"), "{report}");
    "gathers"
}

/// Spin also needs a shell, a preprocessor and a C compiler, so the probe goes the whole way.
fn is_installed() -> bool {
    let model = promela(&setup("odd-span", 1, Async, "W..")).unwrap();
    let report = run_spin("bit b; init { b = 1 }\nltl set { <> b }\n", command_of(&model));
    tools::is_available("Spin with gcc", report.contains("errors: 0"))
}

#[test]
fn under_fsync_the_states_do_not_grow_with_the_towers() {
    if !is_installed() {
        return;
    }
    let states = |ring| {
        let model = promela(&setup("odd-span", 2, Fsync, ring)).unwrap();
        let report = run_spin(&model, command_of(&model));
        assert!(report.contains("errors: 0"), "{report}");
        report.lines().find(|line| line.contains("states, stored")).unwrap().to_owned()
    };
    assert_eq!(states("W8.W8..."), states("W.W..."));
}

#[test]
fn spin_gives_the_same_verdicts() {
    if !is_installed() {
        return;
    }
    for (rules, phi, timing, ring, expected) in [
        ("odd-span", 2, Async, "W2.W...", "gathers"),
        ("odd-span", 2, Ssync, "WW.WW...", "gathers"),
        ("odd-span", 1, Async, "WW..", "fails"),
        ("odd-occupied", 3, Async, "W.WW....", "gathers"),
        ("literal-question-mark", 2, Fsync, "WW.WW...", "fails"),
        ("r5-keeps-color", 2, Async, "W.W...", "fails"),
        ("r5-keeps-color", 2, Ssync, "W.W...", "gathers"),
        ("walk-inward", 1, Fsync, "WWW..", "gathers"),
        ("walk-inward", 1, Ssync, "WWW..", "fails"),
        ("blinking", 1, Async, "WRW..", "gathers"),
        ("blinking", 1, Ssync, "W2R..", "gathers"),
        ("wander", 1, Async, "W...", "fails"),
        ("wander", 1, Fsync, "W...", "fails"),
        ("back-away", 2, Fsync, "WW...", "gathers"),
        ("odd-span", 2, Async, "W.W.^297", "gathers"),
        ("odd-span", 2, Async, "W.W.^5000", "gathers"),
        ("odd-span", 1, Async, "W90..", "gathers"),
        ("odd-occupied", 24, Async, "W.WW.^40", "gathers"),
        ("compare-halves", 2, Ssync, "WW.W...", "gathers"),
        ("compare-halves", 2, Fsync, "WW.W.W...", "gathers"),
        ("compare-halves", 2, Fsync, "WWWW...", "fails"),
        ("even-robots", 3, Ssync, "WW.WW....", "gathers"),
        ("even-robots", 3, Ssync, "WW..WW....", "fails"),
        ("many", 2, Async, "W.W...", "gathers"),
    ] {
        let setup = match rules {
            "many" => {
                let padding = "Pad: ∅^φ [W & R & B] (W & R & B)^φ :: ⊥\n".repeat(300);
                let text = Builtin::OddSpan.rules().text().replace("R0: ", &format!("{padding}R0: "));
                setup_of(text.parse().unwrap(), phi, timing, ring.parse().unwrap())
            }
            _ => setup(rules, phi, timing, ring),
        };
        let ours = verify(&setup, Towers::Given, &Budget::default()).answer.name();
        assert_eq!(
            (ours, spin_verdict(&promela(&setup).unwrap())),
            (expected, expected),
            "{}",
            describe(&setup)
        );
    }
}

#[test]
fn spin_agrees_in_the_wider_model() {
    for (rules, phi, timing, goal, crashes, ring, expected) in [
        ("stand-up-two-colors", 2, Fsync, Gather, true, "W2.WW...", "gathers"),
        ("stand-up-one-color", 5, Fsync, Gather, true, "W.WW......", "gathers"),
        ("odd-span", 1, Fsync, Gather, true, "WWW..", "fails"),
        ("odd-span", 1, Async, Gather, true, "WWW..", "fails"),
        ("majority", 2, Async, Gather, false, "W.WW...", "gathers"),
        ("majority", 2, Async, Gather, false, "W.WW2...", "fails"),
        ("explore-and-stop", 1, Fsync, Explore, false, "WWW...", "gathers"),
        ("explore-and-stop", 1, Async, Explore, false, "GWW..", "fails"),
        ("back-away", 2, Async, Explore, false, "WWW..", "fails"),
        ("odd-span", 1, Async, Explore, false, "WWW", "gathers"),
        ("patrol", 1, Fsync, Patrol, false, "GW...", "gathers"),
        ("patrol", 1, Fsync, Patrol, true, "GW...", "fails"),
        ("patrol", 1, Ssync, Patrol, false, "GW...", "fails"),
    ]
    .into_iter()
    .filter(|_| is_installed())
    {
        let setup = setup(rules, phi, timing, ring).in_model(model(timing, goal, crashes));
        let ours = verify(&setup, Towers::Given, &Budget::default()).answer.name();
        assert_eq!(
            (ours, spin_verdict(&promela(&setup).unwrap())),
            (expected, expected),
            "{}",
            describe(&setup)
        );
    }
}

#[test]
fn spin_agrees_on_the_sequential_timing_and_a_bound_on_crashes() {
    for (rules, timing, goal, crashes, ring, expected) in [
        ("walk-inward", Sequential, Gather, 0, "WW...", "gathers"),
        ("wander", Sequential, Gather, 0, "W...", "fails"),
        ("odd-span", Sequential, Gather, 1, "W.W...", "gathers"),
        ("odd-span", Sequential, Gather, 2, "WWW...", "fails"),
        ("odd-span", Fsync, Gather, 2, "WWW...", "gathers"),
        ("odd-span", Async, Gather, 1, "W.W...", "gathers"),
        ("stand-up-two-colors", Ssync, Gather, 1, "W.W.W...", "fails"),
        ("two-pairs", Fsync, Patrol, 1, "WR..BP...", "gathers"),
        ("two-pairs", Sequential, Patrol, 2, "WR.BP...", "fails"),
    ]
    .into_iter()
    .filter(|_| is_installed())
    {
        let setup = setup(rules, 2, timing, ring).in_model(with_at_most(crashes, model(timing, goal, false)));
        let ours = verify(&setup, Towers::Given, &Budget::default()).answer.name();
        assert_eq!(
            (ours, spin_verdict(&promela(&setup).unwrap())),
            (expected, expected),
            "{}",
            describe(&setup)
        );
    }
}
