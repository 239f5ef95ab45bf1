//! The sequential timing and a bound on crashes, in files, links, commands and the window.

use engine::model::{Goal, Timing};
use engine::run::{Crash, Outcome};
use ringlight::window::state::{Action, Playing, Setting};

use crate::driver::Window;
use crate::program::{Folder, scenario};

#[test]
fn files_links_and_sweeps_keep_both_adversaries() {
    const FROZEN: &str = include_str!("../formats/version-4-adversaries.ron");
    assert_eq!(scenario(FROZEN).to_text().unwrap(), FROZEN);
    let folder = Folder::new();
    folder.write("saved.ron", FROZEN);
    let link = folder.run("link saved.ron").out;
    for start in ["saved.ron", &link, "#ring=WWW...&phi=2&timing=sequential&max_crashes=2"] {
        let output = folder.run(&format!("verify {start} --json")).json();
        let model = &output["provenance"]["model"];
        assert!(
            output["verdict"] == "fails" && model["timing"] == "sequential" && model["max_crashes"] == 2,
            "{output}"
        );
    }
    assert_eq!(folder.run("verify --ring WWW... --phi 2 --timing fsync --max-crashes 2").status, 0);
    assert_eq!(folder.run("verify saved.ron --max-crashes 0").status, 0);
    folder.run("sweep --phi 2 --class m-odd --max-span 3 --max-crashes 1 --save crashes.sweep");
    assert!(folder.read("crashes.sweep").starts_with(r#"# {"sweep":2,"#));
    assert!(folder.run("merge crashes.sweep").out.contains("ASYNC with at most 1 crash"));
    folder.write("both.ron", r#"(ring: "WWW...", phi: 2, crashes: true, max_crashes: 1)"#);
    folder.refuses("check both.ron", &["not both"]);
}

#[test]
fn proofs_and_discovery_say_that_they_do_not_treat_them() {
    let folder = Folder::new();
    for command in ["prove --phi 2 --class m-odd", "discover --phi 2 --colors 2 --class even-even"] {
        for adversary in ["--timing sequential", "--max-crashes 1"] {
            let output = folder.run(&format!("{command} {adversary}"));
            assert!(
                output.status == 3 && output.out.contains("does not treat"),
                "{}{}",
                output.out,
                output.err
            );
        }
    }
    assert_eq!(folder.run("prove --phi all --class m-odd --timing sequential").status, 3);
}

#[test]
fn under_the_sequential_timing_no_check_cites_a_proof_from_symmetry() {
    let folder = Folder::new();
    folder.fetch("rules/walk-inward.rules");
    for ring in ["WW...", "W.WW.W..", "W.W.W.", "WWWW"] {
        let checks = folder.run(&format!("check --ring {ring} --phi 2 --timing sequential")).out;
        for result in ["Theorem 21", "Corollary 22", "Lemma 25", "Theorem 26", "mpossible"] {
            assert!(!checks.contains(result), "{checks}");
        }
    }
    let mut window =
        Window::on(&format!(r#"ring: "WW...", phi: 2, rules: {:?}"#, folder.read("walk-inward.rules")));
    window.expect("No cautious algorithm");
    window.send(Setting::Timing(Timing::Sequential));
    window.expect("Gathers under every schedule");
    window.expect("Symmetry is no obstacle");
    assert!(!window.shows("twins") && !window.state().offers(Action::Discover));
    window.send(Playing::Activate(1, None));
    window.send(Action::ToEnd);
    assert_eq!(window.now(), "W2....");
}

#[test]
fn the_goal_speaks_of_the_robots_that_have_not_crashed() {
    let mut window = Window::on(r#"ring: "W.W.....", phi: 1, max_crashes: 1"#);
    window.send(Setting::Phi(2));
    window.send(Playing::Crash(0, Crash::AtOnce));
    window.send(Playing::Crash(1, Crash::AtOnce));
    window.send(Action::Finish);
    window.send(Action::ToEnd);
    assert_eq!(window.outcome(), Some(Outcome::Gathered));
    window.expect("All that have not crashed are on node");
}

#[test]
fn a_patrol_is_offered_only_crashes_that_it_can_outlive() {
    let mut window = Window::on(r#"ring: "WWW...", phi: 2, crashes: true"#);
    window.send(Setting::Goal(Goal::Patrol));
    assert!(!window.shows("Robots may crash on one node"));
    window.expect("with at most 1 crash");

    let mut window = Window::on_example("two-pairs");
    window.expect("Patrols under every schedule");
    window.send(Setting::MaxCrashes(2));
    window.expect("Fails");
    Window::on(r#"ring: "WWW...", phi: 2, crashes: true, goal: "patrol""#).expect("No algorithm can patrol");
}
