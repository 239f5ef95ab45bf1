//! A gesture is one edit, or none.

use egui::{Event, Key, Modifiers, PointerButton, TouchDeviceId, TouchId, TouchPhase, vec2};
use ringlight::window::state::{Action, Camera, Playing, RingEdit, Show};

use crate::driver::Window;

const WITH_A_RUN: &str = r#"ring: "W.W.W....", phi: 2, branches: [(schedule: "0 0 0 0 0")]"#;

#[track_caller]
fn expect_untouched(window: &Window) {
    assert!(!window.state().filing.is_unsaved && !window.state().allows(Action::Undo), "{}", window.ring());
}

pub fn cancelled_touch() -> Event {
    Event::Touch {
        device_id: TouchDeviceId(0),
        id: TouchId(0),
        phase: TouchPhase::Cancel,
        pos: egui::Pos2::ZERO,
        force: None,
    }
}

#[test]
fn dragging_a_number_there_and_back_or_escaping_changes_nothing() {
    let mut window = Window::on(WITH_A_RUN);
    window.send(Playing::Seek(3));
    let field = window.place("Nodes N");
    window.hold(field, field - vec2(62.0, 0.0));
    assert_eq!(window.ring(), "WWW");
    let mut at = field - vec2(62.0, 0.0);
    while window.state().scenario().ring.nodes() < 9 {
        at.x += 5.0;
        window.move_to(at);
    }
    window.release_at(at);
    expect_untouched(&window);
    assert_eq!(window.state().time(), 3);

    window.hold(field, field - vec2(62.0, 0.0));
    window.press(Modifiers::NONE, Key::Escape);
    window.move_to(field + vec2(50.0, 0.0));
    window.release_at(field + vec2(50.0, 0.0));
    expect_untouched(&window);
}

#[test]
fn an_unrolled_row_stays_still_under_the_pointer() {
    let mut window = Window::on(r#"ring: "W.W.W.......", phi: 2"#);
    window.send(Action::Unroll);
    window.send(Action::SelectAll);
    window.drag(window.node(2), window.node(4));
    assert_eq!(window.ring(), "..W.W.W.....");
}

#[test]
fn a_click_that_slips_in_mid_run_and_stepping_after_a_selection_by_key_change_nothing() {
    let mut window = Window::on(WITH_A_RUN);
    window.send(Action::ToEnd);
    assert_eq!(window.now(), ".BW.W....");
    window.drag(window.node(1), window.node(1) + vec2(9.0, 0.0));
    expect_untouched(&window);

    window.send(Action::ToStart);
    window.press(Modifiers::NONE, Key::ArrowDown);
    window.press(Modifiers::NONE, Key::ArrowRight);
    expect_untouched(&window);
    assert_eq!(window.state().time(), 1);
}

#[test]
fn the_click_that_closes_a_menu_adds_no_robot() {
    let mut window = Window::on(WITH_A_RUN);
    window.click("File");
    window.click_node(3);
    window.click_at(window.node(0), PointerButton::Secondary);
    window.click_node(6);
    expect_untouched(&window);
    window.click_node(6);
    assert_eq!(window.ring(), "W.W.W.W..");
}

#[test]
fn a_drag_ends_with_an_edit_a_cancelled_touch_or_a_lost_focus() {
    let mut window = Window::on(WITH_A_RUN);
    for interruption in [cancelled_touch(), Event::WindowFocused(false)] {
        window.hold(window.node(0), window.node(7));
        window.harness.event(interruption);
        window.harness.event(Event::WindowFocused(true));
        window.settle();
        window.click_at(window.place("The ring"), PointerButton::Primary);
        expect_untouched(&window);
    }
    window.hold(window.node(0), window.node(7));
    window.press(Modifiers::NONE, Key::Delete);
    window.release_at(window.node(7));
    assert_eq!(window.ring(), "..W.W....");
}

#[test]
fn undo_in_the_ring_field_brings_back_all_that_typing_has_dropped() {
    let mut window = Window::on_example("paper-example-1");
    let before = window.state().scenario().clone();
    window.type_into("Ring text", "WWW..");
    window.harness.run_steps(30);
    window.harness.event(Event::Text(".".into()));
    window.settle();
    assert!(window.state().scenario().title.is_empty());
    for _ in 0..2 {
        window.press(Modifiers::COMMAND, Key::Z);
        assert_eq!(*window.state().scenario(), before);
    }
    window.type_into("Ring text", "WW..");
    window.type_into("Ring text", &before.ring.to_string());
    expect_untouched(&window);
}

#[test]
fn a_copy_of_some_robots_never_replaces_the_start_and_can_be_pasted_from_a_menu() {
    let mut window = Window::on(r#"ring: "W2WW", phi: 1"#);
    window.send(Playing::Select([0, 2, 3].into_iter().collect()));
    let copied = window.clipboard_after(Event::Copy).unwrap();
    window.click_at(window.node(1), PointerButton::Secondary);
    window.click("Paste here");
    window.paste(&copied);
    assert_eq!(window.ring(), "W3W2W2");
}

#[test]
fn a_small_ring_is_in_sight_after_zooming_into_a_large_one() {
    let mut window = Window::on(r#"ring: "WWW.^197", phi: 1"#);
    window.send(Show::Camera(Camera::Free { zoom: 12.0, shift: vec2(0.0, 12.0) }));
    window.send(RingEdit::Type("WWW..".parse().unwrap()));
    assert!((0..5).all(|node| window.find("The ring").rect().contains(window.node(node))));
}

#[test]
fn a_number_that_is_not_taken_says_why() {
    let mut window = Window::on(WITH_A_RUN);
    window.type_into("Nodes N", "200000");
    window.press(Modifiers::NONE, Key::Enter);
    window.expect("200000 is not taken: this goes from 3 to 100,000.");
    window.type_into("Seed", "-4");
    window.expect("“-4” is not a whole number");
    expect_untouched(&window);
}

#[test]
fn escape_takes_back_typing_and_a_quick_drag_returns_to_its_number() {
    let mut window = Window::on(WITH_A_RUN);
    for (field, text) in [("Nodes N", "25"), ("Ring text", "WWW..")] {
        window.type_into(field, text);
        window.press(Modifiers::NONE, Key::Escape);
        expect_untouched(&window);
    }
    let field = window.place("Nodes N");
    window.harness.hover_at(field);
    window.harness.drag_at(field);
    for offset in [6.0, 30.0, 60.0, 54.0, 30.0, 0.0] {
        window.move_to(field + vec2(offset, 0.0));
        assert!(offset != 60.0 || window.state().scenario().ring.nodes() == 15);
    }
    window.release_at(field);
    expect_untouched(&window);
}
