//! Editing a start, and watching its run.

use egui::{Event, Key, Modifiers, PointerButton, vec2};
use engine::run::Outcome;
use ringlight::window::state::{Action, Playing, Selection, Show, TimelineTab};

use crate::driver::Window;

const EXAMPLE: &str = r#"ring: "W3.W.W...", phi: 2"#;

#[test]
fn a_newcomer_drags_plays_scrubs_undoes_saves_and_reopens() {
    let mut window = Window::on(r#"ring: "WWW...", phi: 1"#);
    window.expect("Gathering is guaranteed");
    let target = window.node(3);
    window.hold(window.place("White robot"), target);
    window.expect("Gathering is impossible");
    assert_eq!(window.ring(), "WWW...", "the verdict changes before the drop");
    window.harness.drop_at(target);
    window.settle();
    assert_eq!(window.ring(), "WWWW..");
    window.click("Undo");
    window.expect("Gathering is guaranteed");

    window.drag(window.place("White robot"), window.node(0));
    window.click("Play");
    window.until(|window| !window.state().playback.playhead.is_playing);
    window.expect("Gathered for good");
    let (events, end) = (window.state().time(), window.now());

    let ruler = window.find("Timeline").rect();
    window.drag(ruler.center(), ruler.left_center() + vec2(8.0 + (ruler.width() - 16.0) / 24.0, 0.0));
    assert_eq!((window.state().time(), window.now()), (1, "W2WW...".into()));
    window.expect("looks: R1, will turn Red");

    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
    window.choose("mine");
    assert!(!window.state().filing.is_unsaved);
    window.press(Modifiers::COMMAND, Key::N);
    window.expect("No robots yet");
    window.press(Modifiers::COMMAND, Key::O);
    window.choose("mine.ron");
    window.click("Go to the end");
    assert_eq!((window.ring(), window.state().time(), window.now()), ("W2WW...".into(), events, end.clone()));
    assert_eq!(window.folder.run("run mine.ron --json").json()["final"], end);
}

#[test]
fn robots_and_towers_are_dragged_clicked_and_recolored() {
    let mut window = Window::on(EXAMPLE);
    window.drag(window.node(0), window.node(1));
    assert_eq!(window.ring(), "W2WW.W...");
    window.drag(window.node(4), window.node(0).lerp(window.node(4), 0.5));
    assert_eq!(window.ring(), "W2WW.....");
    window.harness.event(Event::ModifiersChanged(Modifiers::SHIFT));
    window.drag(window.node(0), window.node(7));
    window.harness.event(Event::ModifiersChanged(Modifiers::NONE));
    assert_eq!(window.ring(), ".WW....W2");
    window.press(Modifiers::NONE, Key::Escape);
    window.click("Red robot");
    window.click_at(window.node(4), PointerButton::Primary);
    assert_eq!(window.ring(), ".WW.R..W2");
    window.click_at(window.node(7), PointerButton::Secondary);
    window.click("Recolor Blue");
    assert_eq!(window.find("Ring text").value().unwrap(), ".WW.R..B2");
}

#[test]
fn ring_text_drives_the_ring_and_a_bad_one_changes_nothing() {
    let mut window = Window::on(EXAMPLE);
    window.type_into("Ring text", "w^4");
    assert_eq!((window.ring(), window.find("Ring text").value().unwrap()), ("WWWW".into(), "w^4".into()));
    window.type_into("Ring text", "WW!");
    window.expect("Column 3");
    window.click("Lower Nodes N");
    window.expect("need 4 occupied nodes");
    assert_eq!(window.ring(), "WWWW");
}

#[test]
fn the_checks_offer_the_adversary_and_the_fitting_algorithm() {
    let mut window = Window::on(r#"ring: "WWWW..", phi: 1"#);
    window.click("Show me why");
    window.until(|window| !window.state().playback.playhead.is_playing);
    window.expect("The ring has edge-view symmetry now");
    window.expect("Stuck");

    let mut window = Window::on(r#"ring: "W.WW...", phi: 2, algorithm: "odd-span""#);
    window.expect("Fails: it can get stuck");
    window.click("Switch to Algorithm 2");
    window.expect("Gathers under every schedule");
}

#[test]
fn a_monitor_jumps_to_the_first_violation() {
    let mut window =
        Window::on(r#"ring: "WW.....", phi: 1, timing: "fsync", rules: "colors: W\nAway: ? [W] ∅ :: →""#);
    window.click("Why");
    window.click("First broken at event 6");
    assert_eq!(window.now(), "..W...W");
}

#[test]
fn keys_step_jump_and_loop_through_the_papers_example() {
    let mut window = Window::on_example("paper-example-1");
    for (modifiers, key, time) in [
        (Modifiers::NONE, Key::Period, 1),
        (Modifiers::NONE, Key::R, 9),
        (Modifiers::NONE, Key::M, 13),
        (Modifiers::SHIFT, Key::N, 11),
        (Modifiers::NONE, Key::O, 12),
        (Modifiers::NONE, Key::OpenBracket, 12),
        (Modifiers::NONE, Key::N, 14),
        (Modifiers::NONE, Key::CloseBracket, 14),
    ] {
        window.press(modifiers, key);
        assert_eq!(window.state().time(), time, "{key:?}");
    }
    window.press(Modifiers::NONE, Key::Space);
    window.until(|window| window.state().time() == 12);
    window.send(Playing::Seek(44));
    window.expect("but a move of robot 2 is pending");
    window.send(Playing::Select(Selection::one(2)));
    window.expect("WHAT IS THERE NOW");
    window.click("Go to that Look, event 23");
    window.expect("Robot 2 looks: R3b");
}

#[test]
fn the_event_table_filters_and_its_rows_move_the_cursor() {
    let mut window = Window::on_example("paper-example-1");
    window.send(Show::Timeline(TimelineTab::Events));
    window.expect("13 moves");
    window.type_into("Filter the events", "2 move r3");
    window.until(|window| window.shows("46 2 Move R3b"));
    assert!(!window.shows("Look R"));
    window.click("46 2 Move R3b Red clockwise outdated");
    assert_eq!(window.state().time(), 46);
}

#[test]
fn a_long_run_records_in_the_background_and_an_idle_window_stops_drawing() {
    let mut window = Window::on(r#"ring: "W^1001...", phi: 2"#);
    assert_eq!(window.state().playback.session.recording().unwrap().outcome(), Some(Outcome::Gathered));
    window.send(Action::ToEnd);
    for (tab, _) in TimelineTab::ALL {
        window.send(Show::Timeline(tab));
        window.until(|window| !window.harness.ctx.has_requested_repaint());
    }
    window.expect("Gathered for good");
    window.send(Playing::Seek(48_989));
    window.send(Show::Timeline(TimelineTab::Events));
    window.until(|window| !window.harness.ctx.has_requested_repaint());
    window.expect("48,990 ");
    window.send(Show::Timeline(TimelineTab::Robots));
    window.find("All robots");
}

#[test]
fn the_edges_beside_the_ring_resize_their_panels() {
    let mut window = Window::new();
    let before = window.find("The ring").rect();
    let edge = before.right_center() + vec2(7.0, 0.0);
    window.drag(edge, edge - vec2(100.0, 0.0));
    assert!((window.find("The ring").rect().width() - before.width() + 100.0).abs() < 2.0);
}

#[test]
fn the_first_screen_shows_every_lane_and_many_robots_get_the_space_time_diagram() {
    let mut window = Window::new();
    window.harness.set_size(vec2(1360.0, 860.0));
    window.settle();
    assert!(window.find("Robot 6").rect().bottom() <= 860.0);
    window.click("Examples");
    window.click("Three hundred robots");
    window.find("Space-time diagram");
}

#[test]
fn a_term_on_the_screen_has_its_meaning_as_a_tooltip() {
    let mut window = Window::new();
    window.harness.hover_at(window.place("Algorithm 2 · φ = 2 · this start · ASYNC"));
    window.harness.run_steps(12);
    window.expect("ASYNC: The timing in which the phases of different robots interleave freely.");
}

#[test]
fn the_names_of_strategies_stay_out_of_the_window() {
    let mut window = Window::on_example("livelock");
    window.click("Solve");
    window.click("Verify for any tower height");
    window.expect("It was found in a search of lower towers");
}
