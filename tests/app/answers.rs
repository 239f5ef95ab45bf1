//! The one answer, the reasons for a failure, and the state diagram.

use egui::{Key, Modifiers};
use engine::model::Timing;
use engine::run::Outcome;
use ringlight::window::state::Setting;
use ringlight::window::state::{Action, Playing, Show, TimelineTab};

use crate::driver::Window;

#[test]
fn the_headline_speaks_of_the_rules_that_run() {
    let window = Window::on_example("livelock");
    window.expect("✗  Fails: it can loop for ever");
    window.expect("Walk inward · φ = 1 · this start · ASYNC");
    assert!(!window.shows("Gathers under"));

    let window = Window::on(r#"ring: "W2W.R.......", phi: 2"#);
    window.expect("✓  Gathers under every schedule");
    assert!(!window.shows("?  "));
}

#[test]
fn the_goal_line_says_what_is_missing() {
    let mut window = Window::on_example("livelock");
    window.expect("Not gathered. The robots are on 3 nodes.");
    window.send(Playing::Seek(11));
    window.expect("is pending");
}

#[test]
fn the_sentences_on_a_failure_lead_to_their_events_and_the_command_line_agrees() {
    let mut window = Window::on_example("r5-keeps-color");
    window.click("Show me why");
    window.folder.fetch("r5-keeps-color.ron");
    let printed = window.folder.run("run r5-keeps-color.ron --json").json();
    let clues = printed["explanation"].as_array().unwrap();
    for clue in clues {
        let text = clue["text"].as_str().unwrap();
        window.click_containing(&text[..text.floor_char_boundary(30)]);
        assert_eq!(window.state().time() as u64, clue["event"].as_u64().unwrap(), "{text}");
    }
    for words in ["so that view is outdated", "none can act", "comes nearest", "The fault lies earlier"] {
        window.expect(words);
    }
}

#[test]
fn a_hopeless_start_is_blamed_and_no_step_of_its_run() {
    for (ring, flaw) in [("W2.WWW..W2...", "has 2 groups"), ("W2.WWWW.W2...", "is its own mirror image")] {
        let mut window = Window::on(&format!(r#"ring: "{ring}", phi: 2, scheduler: "stale""#));
        window.click("Show me why");
        window.expect(&format!("Event 0. The start {flaw}"));
        assert!(!window.shows("view is outdated") && !window.shows("lies earlier"));
    }
}

#[test]
fn the_loop_is_marked_in_every_view_of_time() {
    let mut window = Window::on_example("livelock");
    window.click("Why");
    window.expect("A loop begins at");
    for tab in [TimelineTab::Robots, TimelineTab::SpaceTime, TimelineTab::Plots] {
        window.send(Show::Timeline(tab));
        window.find("The loop");
    }
    window.send(Action::ToEnd);
    window.send(Show::Timeline(TimelineTab::Events));
    window.expect("↻ loop");
}

#[test]
fn a_click_in_the_diagram_goes_there_as_a_branch() {
    let mut window = Window::on(r#"ring: "WW...", phi: 1, scheduler: "round-robin""#);
    window.press(Modifiers::NONE, Key::Num2);
    window.until(|window| window.shows("up to shift and mirror"));
    window.click_containing(" stuck");
    assert_eq!((window.now(), window.outcome()), ("RR...".into(), Some(Outcome::Stuck)));
    assert_eq!(window.state().scenario().branches.len(), 1);
    window.click("One border");
    window.until(|window| window.shows("Outline with"));
    window.expect("Algorithm 2 · every φ ≥ 2 · O odd · ASYNC");
    window.send(Setting::Timing(Timing::Fsync));
    window.until(|window| window.shows("every φ ≥ 2 · O odd · FSYNC"));
    window.send(Setting::RuleText("colors: W R\nAll: *^φ [W] *^φ :: R".into()));
    window.until(|window| {
        window.shows("There is no outline: rule All may let a robot act that is not a border")
    });
    window.until(|window| window.shows("of one border under ASYNC"));
}

#[test]
fn the_checks_are_open_at_first() {
    let window = Window::new();
    for check in ["The start has no mirror axis", "The start is not periodic", "The robots form one group"] {
        window.expect(check);
    }
}

#[test]
fn an_impossible_start_is_not_blamed_on_the_rules() {
    for (ring, headline) in [
        ("W.WWWW.W....", "No algorithm can gather this start"),
        ("WW...", "No cautious algorithm can gather this start"),
        ("W..WW...", "No cautious algorithm can gather this start"),
    ] {
        let window = Window::on(&format!(r#"ring: "{ring}", phi: 2"#));
        window.expect(headline);
        assert_eq!(window.count("Show me why"), 1, "{ring}");
        for other in ["Fails", "Suggest a fix", "Challenge", "Show me the adversary"] {
            assert!(!window.shows(other), "{ring}: {other}");
        }
    }
    let rules = include_str!("../../scenarios/rules/back-away.rules");
    let window = Window::on(&format!(r#"ring: "WW...", phi: 2, timing: "fsync", rules: {rules:?}"#));
    window.expect("Gathers under every schedule");
}

#[test]
fn a_symmetry_between_unequal_towers_says_that_heights_are_unseen() {
    let window = Window::on(r#"ring: "W3.W.W.W.", phi: 2"#);
    window.expect("The start is periodic");
    window.expect("Robots cannot see heights, so W3 looks like W.");
    assert!(!Window::on(r#"ring: "W.W.W.W.", phi: 2"#).shows("cannot see heights"));
}
