//! Playing the adversary by hand.

use egui::{Key, Modifiers};
use ringlight::window::state::{Action, Playing, RingEdit, Setting};

use crate::driver::Window;
use crate::program::scenario;

#[test]
fn acting_in_the_past_branches_and_all_of_it_is_saved() {
    let mut window = Window::on(r#"ring: "WWW..", phi: 1, scheduler: "round-robin""#);
    window.click("Play the adversary");
    for _ in 0..2 {
        window.click_node(2);
    }
    assert_eq!((window.now(), window.state().scenario().branches.len()), ("WWR..".into(), 1));
    window.expect("Your turn");
    window.press(Modifiers::NONE, Key::B);
    window.send(Playing::Seek(1));
    window.click_node(0);
    window.click_node(0);
    assert_eq!((window.now(), window.state().scenario().branches.len()), ("RWW..".into(), 2));
    window.click("Finish");
    window.until(|window| window.shows("Gathered for good"));

    window.send(Setting::Branch(Some(0)));
    assert_eq!((window.now(), window.state().scenario().bookmarks()[0].time), ("WWR..".into(), 2));
    window.click("Save");
    let saved = scenario(&window.folder.read("start.ron"));
    assert_eq!(&saved, window.state().scenario());

    window.send(RingEdit::Mirror);
    window.expect("dropped 2 recorded runs");
    window.click("Undo");
    assert!(*window.state().scenario() == saved && !window.state().filing.is_unsaved);
}

#[test]
fn a_click_on_the_spot_that_a_robot_has_left_keeps_the_run() {
    let mut window = Window::on(r#"ring: "WWW..", phi: 1"#);
    window.click("Play the adversary");
    for _ in 0..7 {
        window.click_node(0);
    }
    assert_eq!((window.ring(), window.now()), ("WWW..".into(), ".(WB)W..".into()));
}

#[test]
fn the_user_picks_the_subset_and_the_directions() {
    for timing in ["ssync", "fsync"] {
        let mut window = Window::on(&format!(
            r#"ring: "W...W...", phi: 1, timing: "{timing}", rules: "colors: W\nGo: ∅ [W] ∅ :: →""#
        ));
        window.press(Modifiers::NONE, Key::P);
        window.click_node(0);
        window.click("↻ Clockwise");
        if timing == "ssync" {
            window.click_node(4);
        }
        window.click("↺ Counterclockwise");
        if timing == "ssync" {
            window.expect("2 robots picked");
            window.click("Run the round");
        }
        assert_eq!(window.now(), ".W.W....", "{timing}");
    }
}

#[test]
fn a_moment_becomes_a_start_and_keeps_its_algorithm() {
    let mut window = Window::on_example("paper-example-2");
    window.send(Playing::Seek(5));
    window.send(Action::UseMoment);
    assert_eq!((window.ring(), window.state().time()), (".RW..W2....".into(), 0));
    window.expect("Algorithm 2 · φ = 3 · this start · ASYNC");
    assert_eq!(window.state().scenario().notes, "", "the example's notes were about another start");
}

#[test]
fn the_selected_robot_has_a_button_that_names_its_next_phase() {
    let mut window = Window::on(r#"ring: "WWW..", phi: 1"#);
    window.send(Action::ShowSidePanel);
    window.click_node(0);
    for phase in ["Look", "Compute", "Look", "Compute", "Move"] {
        window.click(&format!("Run its {phase}"));
    }
    assert_eq!(window.now(), ".(WB)W..");
    for key in [Key::ArrowDown, Key::ArrowDown, Key::A, Key::A] {
        window.press(Modifiers::NONE, key);
    }
    assert_eq!(window.now(), ".(WB)R..");
}
