//! The rule editor, verification, the map and the proof.

use egui::{Key, Modifiers, PointerButton};
use engine::rules::Builtin;
use engine::run::Outcome;
use ringlight::window::state::{Playing, SearchKind, Searching};

use crate::driver::Window;

#[test]
fn a_researcher_breaks_a_rule_and_watches_the_smallest_failure() {
    let mut window = Window::on(r#"ring: "W3.W.W...", phi: 2"#);
    let (rules, events) =
        (Builtin::OddSpan.rules().text().to_owned(), window.state().playback.session.events());
    window.press(Modifiers::COMMAND, Key::E);
    window.type_into("Rule text", &format!("{rules}Oops: ["));
    window.expect("Line 25");
    window.expect("The last good ones are running");
    assert_eq!(window.state().playback.session.events(), events);
    assert!(!window.shows("No failure"));
    window.send(Playing::Activate(4, None));
    window.expect("The rules that run now are others");
    assert!(!window.shows("are cautious") && window.state().scenario().branches.is_empty());
    window.press(Modifiers::NONE, Key::Escape);

    window.type_into("Rule text", &format!("{rules}Again: ∅^φ [W!] ¬(∅^φ) :: B"));
    window.expect("Again is hidden by earlier rules");
    window.expect("No failure in 411 starts");

    window.type_into("Rule text", &rules.replace("B! ∅^(φ-1) :: B, →", "B! ∅^(φ-1) :: →"));
    window.expect("It fails on “W.W...”");
    window.click("Show me");
    assert_eq!((window.ring(), window.outcome()), ("W.W...".into(), Some(Outcome::Stuck)));
}

#[test]
fn a_stuck_robot_gets_a_rule_from_its_view() {
    let mut window = Window::on(r#"ring: "RR...", phi: 2, algorithm: "odd-span""#);
    window.click_at(window.node(0), PointerButton::Primary);
    window.click("Inspect");
    window.expect("no rule matches");
    window.expect("R5 fails at node 1");
    window.click("Make a rule from this view");
    assert!(window.state().rule_text().ends_with("New1: ∅^φ [R!] R! ∅ :: R, →\n"));
    window.expect("New1 tells it to move clockwise");
}

#[test]
fn a_livelock_opens_with_one_click_and_plays_as_a_loop() {
    let mut window = Window::on(r#"ring: "WWW..", phi: 1, rules: "colors: W\nIn: ∅ [W] ? :: →""#);
    window.click("Show me why");
    let Some(Outcome::Livelock { loop_start }) = window.outcome() else { panic!("no livelock") };
    window.until(|window| window.state().time() == window.state().playback.session.events());
    window.until(|window| window.state().time() == loop_start);
    assert!(window.state().playback.playhead.is_playing);
}

#[test]
fn the_menu_verifies_any_tower_height() {
    let mut window = Window::on(r#"ring: "W3.W.W...", phi: 2"#);
    window.click("Solve");
    window.click("Verify for any tower height");
    window.expect("with towers of any height");
}

#[test]
fn a_cancelled_search_is_undecided() {
    let mut window = Window::on(r#"ring: "W^9999...", phi: 2, branches: [(schedule: "")]"#);

    for command in [Searching::Start(SearchKind::Verification), Searching::Cancel(SearchKind::Verification)] {
        window.harness.state_mut().state.apply(command);
    }
    window.settle();
    window.expect("The search was cancelled");
}

#[test]
fn the_map_opens_a_failing_start_and_the_proof_covers_the_rest() {
    let mut window = Window::on(r#"ring: "WWW...", phi: 2"#);
    window.click("All starts");
    window.expect("M = 5, O = 4: gathers");
    window.click("Prove it for all starts");
    window.expect("Proved");
    for label in ["Change the claim", "Take a class", "Any M and O"] {
        window.click(label);
    }
    window.click("M = 4, O = 4: fails");
    window.click("✗ WWWW... stuck");
    assert_eq!((window.ring(), window.outcome()), ("WWWW...".into(), Some(Outcome::Stuck)));
}

#[test]
fn the_menus_prove_and_switch_branches() {
    let mut window = Window::on(r#"ring: "WWW..", phi: 1, branches: [(name: "Mine", schedule: "0")]"#);
    for label in ["Solve", "Check all starts", "Run", "Branches", "Switch to", "Scheduler: Random"] {
        window.click(label);
    }
    window.expect("Proved");
    assert_eq!(window.outcome(), Some(Outcome::Gathered));
}

#[test]
fn the_failure_on_show_is_the_shortest_and_another_ends_differently() {
    let rules = include_str!("../../scenarios/rules/r5-keeps-color.rules");
    let mut window = Window::on(&format!(r#"ring: "W2W2W2...", phi: 2, rules: {rules:?}"#));
    let shortest =
        window.folder.run("verify start.ron --shortest --json").json()["counterexamples"][0].clone();
    window.click("Show me why");
    window.click("Go to the end");
    assert_eq!(
        (shortest["events"].as_u64(), shortest["final"].as_str()),
        (Some(window.state().time() as u64), Some(&*window.now()))
    );
    window.click("Another");
    window.click("Go to the end");
    assert!(window.outcome() == Some(Outcome::Stuck) && shortest["final"] != window.now());
}

#[test]
fn the_proof_follows_the_timing() {
    let mut window = Window::on(
        r#"ring: "WWW..", phi: 1, timing: "fsync", rules: "colors: W\nstarts: M odd\nIn: ∅ [W] ? :: →""#,
    );
    for label in ["All starts", "Prove it for all starts"] {
        window.click(label);
    }
    window.expect("every fair FSYNC execution gathers");
}
