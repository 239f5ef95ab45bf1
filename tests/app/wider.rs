//! Counts, crashes and goals, from the command line and in the window.

use egui::{Key, Modifiers};
use engine::run::Outcome;
use ringlight::window::state::{Action, Playing, Selection, Show, TimelineTab};
use serde_json::json;

use crate::driver::Window;
use crate::program::Folder;

#[test]
fn each_command_speaks_of_the_model_that_it_is_given() {
    let folder = Folder::new();
    for name in [
        "rules/patrol.rules",
        "rules/majority.rules",
        "rules/stand-up-two-colors.rules",
        "explore-and-stop.ron",
        "one-crash.ron",
    ] {
        folder.fetch(name);
    }
    let (patrol, crashes) = (
        "--ring GW... --phi 1 --goal patrol --algorithm patrol.rules",
        "--timing fsync --crashes --algorithm stand-up-two-colors.rules",
    );
    for (arguments, status, key, value) in [
        (format!("verify {patrol} --timing fsync"), 0, "verdict", json!("holds")),
        (format!("verify {patrol} --timing ssync"), 1, "reason", json!("stuck")),
        (format!("run {patrol} --timing fsync"), 0, "outcome", json!("patrolling")),
        ("run explore-and-stop.ron".into(), 0, "outcome", json!("explored")),
        ("run one-crash.ron".into(), 1, "outcome", json!("stuck")),
        ("verify one-crash.ron --crashes=false".into(), 0, "verdict", json!("gathers")),
        ("check one-crash.ron".into(), 0, "verdict", json!("open")),
        ("check --ring W2W.. --phi 1 --algorithm majority.rules".into(), 0, "verdict", json!("open")),
        ("prove --phi 1 --class m-odd --algorithm majority.rules".into(), 3, "verdict", json!("undecided")),
        (format!("prove --phi 3 --class either-odd {crashes}"), 0, "verdict", json!("gathers")),
        ("sweep --phi 1 --max-span 5 --class m-odd --timing fsync --crashes".into(), 1, "fails", json!(2)),
    ] {
        let output = folder.run(&format!("{arguments} --json"));
        assert_eq!((output.status, &output.json()[key]), (status, &value), "{arguments}");
    }
    folder.refuses(
        "verify --ring WWW.. --phi 1 --algorithm majority.rules --any-towers",
        &["count robots", "give the heights"],
    );
}

#[test]
fn a_newcomer_sees_nothing_of_the_wider_model() {
    let mut window = Window::new();
    window.send(Playing::Select(Selection::one(0)));
    assert!(["rash", "Goal", "goal"].iter().all(|word| !window.shows(word)));
}

#[test]
fn the_adversary_crashes_robots_on_one_node() {
    let mut window = Window::on(r#"ring: "WWW..", phi: 1"#);
    for label in ["Other models", "Robots may crash on one node"] {
        window.click(label);
    }
    window.expect("Algorithm 1 · φ = 1 · this start · ASYNC with crashes");
    window.expect("Fails");
    for (robot, may_crash) in [(0, true), (2, false)] {
        window.send(Playing::Select(Selection::one(robot)));
        assert_eq!(window.state().allows(Action::Crash), may_crash);
        window.press(Modifiers::NONE, Key::X);
    }
    window.expect("Robot 0 crashes on node 0");
    window.click("Finish");
    window.click("Save");
    assert!(window.folder.read("start.ron").contains(r#"schedule: "0x "#));
    window.send(Action::ToEnd);
    assert_eq!(window.outcome(), Some(Outcome::Gathered));
    window.expect("All are on node 0");
}

#[test]
fn in_a_round_a_robot_crashes_before_its_move() {
    let mut window = Window::on(r#"ring: "RWW..", phi: 1, timing: "fsync", crashes: true"#);
    window.send(Playing::Select(Selection::one(0)));
    window.click("Crash it before its move");
    assert_eq!(window.now(), "BWR..");
    window.expect("It has crashed");
}

#[test]
fn the_goal_line_the_plots_and_the_explanation_follow_the_goal() {
    let mut window = Window::on_example("explore-and-stop");
    window.expect("Explores under every schedule");
    window.expect("Nobody has been on 6 nodes");
    assert!(!window.shows("IMPOSSIBILITY CHECKS"));
    window.send(Show::Timeline(TimelineTab::Plots));
    window.expect("Nodes not yet visited = 6");
    window.send(Action::ToEnd);
    window.expect("✓ Explored");
    let mut window = Window::on(r#"ring: "WWW.", phi: 1, goal: "explore""#);
    window.click("Why");
    window.expect("Nobody ever visits node 3.");
}

#[test]
fn a_rule_made_from_a_view_counts_if_the_others_do() {
    let mut window = Window::on_example("majority-of-four");
    window.send(Action::ToEnd);
    window.send(Playing::Select(Selection::one(0)));
    window.expect("2 ×2");
    window.click("Make a rule from this view");
    assert!(
        window.state().rule_text().ends_with("New1: ∅^φ [W! & W=2] (W! & W=2) ∅ :: W, →\n"),
        "{}",
        window.state().rule_text()
    );
}
