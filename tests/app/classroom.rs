//! Room for the ring, presenting, and the challenge.

use egui::{Key, Modifiers, vec2};
use engine::run::Outcome;
use ringlight::window::state::{Action, Playing, RingEdit, Setting, Switch};

use crate::driver::Window;

#[test]
fn the_ring_takes_half_the_height_of_the_window() {
    for size in [vec2(1360.0, 860.0), vec2(1024.0, 640.0)] {
        let mut window = Window::on_example("paper-example-1");
        window.harness.set_size(size);
        window.settle();
        let diameter = window.node(0).distance(window.node(4));
        assert!(diameter >= size.y / 2.0, "{diameter} at {size}");
    }
}

#[test]
fn the_span_unrolls_into_a_row_and_the_legend_explains_the_marks() {
    let mut window = Window::on_example("across-node-zero");
    window.click("Unroll the ring");
    let places = [8, 11, 0, 2].map(|node| window.node(node));
    assert!(places.windows(2).all(|pair| pair[0].y == pair[1].y && pair[0].x < pair[1].x), "{places:?}");
    window.click("Legend");
    window.expect("its view is outdated");
}

#[test]
fn a_branch_is_drawn_where_it_forks() {
    let mut window = Window::on(
        r#"ring: "WWW..", phi: 1, branches: [(name: "A", schedule: "0 0 0"), (name: "B", schedule: "0 0 2")]"#,
    );
    window.click("B forks at 2");
    assert_eq!(window.state().scenario().current, Some(1));
}

#[test]
fn a_clicker_steps_through_bookmarks_or_events() {
    let mut window = Window::on_example("paper-example-1");
    let marks: Vec<usize> = window.state().scenario().bookmarks().iter().map(|mark| mark.time).collect();
    window.press(Modifiers::NONE, Key::F11);
    assert!(!window.shows("Examples"));
    for (key, time) in [
        (Key::PageDown, marks[1]),
        (Key::ArrowRight, marks[2]),
        (Key::PageUp, marks[1]),
        (Key::B, marks[1]),
        (Key::ArrowDown, marks[1] + 1),
    ] {
        window.press(Modifiers::NONE, key);
        assert_eq!(window.state().time(), time, "{key:?}");
    }
    window.press(Modifiers::NONE, Key::Escape);
    assert!(!window.state().view.is_on(Switch::Presenting));
}

#[test]
fn a_hidden_verdict_is_given_away_nowhere() {
    let mut window = Window::on_example("livelock");
    window.press(Modifiers::NONE, Key::H);
    window.expect("Will they always gather?");
    for words in ["Fails", "loop", "livelock"] {
        assert!(!window.shows(words), "{words}");
    }
    window.click("Reveal");
    window.expect("Fails: it can loop for ever");
}

#[test]
fn a_student_who_follows_the_hints_wins_the_challenge() {
    for (example, is_stuck) in [("r5-keeps-color", true), ("livelock", false)] {
        let mut window = Window::on_example(example);
        window.click("Challenge");
        for _ in 0..60 {
            if window.outcome().is_some() {
                break;
            }
            window.click("Hint");
            let step = window.state().playback.hint.latest().unwrap().next_step().unwrap()[0];
            window.expect(&format!("Hint: activate robot {}", step.robot()));
            window.send(Playing::Activate(step.robot(), step.direction()));
        }
        window.expect("You have won");
        assert_eq!(window.outcome() == Some(Outcome::Stuck), is_stuck);
        window.click("See why the rules fail");
        window.expect("WHY THIS RUN FAILS");
    }
}

/// Tries each way of editing the start with the mouse and the keys.
fn try_to_edit(window: &mut Window, empty_node: usize) {
    window.click_node(empty_node);
    window.expect("The start is locked");
    window.drag(window.node(0), window.node(empty_node));
    window.press(Modifiers::COMMAND, Key::A);
    window.press(Modifiers::NONE, Key::Delete);
    window.press(Modifiers::COMMAND, Key::M);
    window.paste("WWW..");
    window.send(Setting::Phi(5));
}

#[test]
fn the_start_is_locked_while_presenting() {
    let mut window = Window::on_example("paper-example-1");
    let before = window.state().scenario().clone();
    window.send(RingEdit::Mirror);
    window.send(Action::Undo);
    window.press(Modifiers::NONE, Key::F11);
    try_to_edit(&mut window, 6);
    window.send(Action::Redo);
    assert_eq!(*window.state().scenario(), before);
}

#[test]
fn a_challenge_outlasts_edits_and_a_new_name_for_its_branch() {
    let mut window = Window::on_example("r5-keeps-color");
    window.click("Challenge");
    let before = window.state().scenario().clone();
    try_to_edit(&mut window, 4);
    assert_eq!(*window.state().scenario(), before);
    window.click("Bookmarks");
    window.type_into("Name of the branch", "Mine");
    window.click_node(0);
    assert!(window.state().is_challenge() && window.state().time() == 1);
    window.click("Branch");
    assert!(!window.shows("Scheduler: "), "only attempts can be shown");
    window.press(Modifiers::NONE, Key::Escape);
    window.click("Leave the challenge");
    window.click_node(4);
    assert!(!window.state().is_challenge() && !window.shows("locked"));
}

#[test]
fn a_saved_challenge_opens_as_one() {
    let window = Window::on(r#"ring: "WW...", phi: 1, branches: [(name: "Challenge", schedule: "0")]"#);
    window.expect("You are the adversary");
}

#[test]
fn presenting_shows_the_rule_and_both_views() {
    for size in [vec2(1920.0, 1080.0), vec2(1024.0, 768.0)] {
        let mut window = Window::on_example("paper-example-1");
        window.harness.set_size(size);
        window.press(Modifiers::NONE, Key::F11);
        window.send(Playing::Seek(13));
        for text in ["WHAT ROBOT 0 SAW", "WHAT WAS THERE WHEN IT ACTED", "R2a: turn Blue and move clockwise"]
        {
            assert!(window.find(text).rect().bottom() < size.y * 0.8, "{text} at {size}");
        }
        assert!(window.node(0).distance(window.node(4)) > size.y / 2.0);
    }
}
