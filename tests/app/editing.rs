//! Selecting robots, and editing the selection as in a drawing program.

use egui::{Event, Key, Modifiers, Rect, vec2};
use ringlight::window::state::Playing;

use crate::driver::Window;

const START: &str = r#"ring: "W.WW.W......", phi: 2"#;

#[test]
fn a_click_selects_and_changes_nothing() {
    let mut window = Window::on(START);
    window.click_node(0);
    let state = window.state();
    assert_eq!((window.selection(), state.time(), state.filing.is_unsaved), (&[0][..], 0, false));
    window.click_node(3);
    assert_eq!(window.selection(), [2]);
}

#[test]
fn shift_click_a_rubber_band_and_select_all_select_several() {
    let mut window = Window::on(START);
    window.click_node(0);
    for node in [2, 3, 2] {
        window.shift_click_node(node);
    }
    assert_eq!(window.selection(), [0, 2]);
    let band = Rect::from_two_pos(window.node(2), window.node(3)).expand2(vec2(70.0, 50.0));
    window.drag(band.right_top(), band.left_bottom());
    assert_eq!(window.selection(), [1, 2]);
    window.press(Modifiers::COMMAND, Key::A);
    assert_eq!(window.selection(), [0, 1, 2, 3]);
    window.press(Modifiers::NONE, Key::Escape);
    assert!(window.selection().is_empty() && !window.state().filing.is_unsaved);
}

#[test]
fn dragging_recoloring_and_the_keys_act_on_the_selection() {
    let mut window = Window::on(START);
    window.click_node(3);
    window.shift_click_node(5);
    window.drag(window.node(3), window.node(4));
    assert_eq!(window.ring(), "W.W.W.W.....");
    window.press(Modifiers::NONE, Key::ArrowRight);
    assert_eq!(window.ring(), "W.W..W.W....");
    window.click("Red robot");
    assert_eq!(window.ring(), "W.W..R.R....");
    window.press(Modifiers::NONE, Key::C);
    assert_eq!(window.ring(), "W.W..B.B....");
    window.press(Modifiers::NONE, Key::Delete);
    assert_eq!(window.ring(), "W.W.........");
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.ring(), "W.W..B.B....");
}

#[test]
fn stepping_back_to_the_start_does_not_turn_into_moving_the_selection() {
    let mut window = Window::on(START);
    window.click_node(0);
    for key in [Key::Period, Key::ArrowLeft, Key::ArrowLeft, Key::ArrowRight] {
        window.press(Modifiers::NONE, key);
    }
    assert_eq!((window.state().time(), window.state().filing.is_unsaved), (1, false));
}

#[test]
fn a_counted_tower_moves_as_one_unless_ctrl_is_held() {
    let mut window = Window::on(r#"ring: "W9.W...", phi: 2"#);
    window.drag(window.node(0), window.node(1));
    assert_eq!(window.ring(), ".W9W...");
    window.harness.event(Event::ModifiersChanged(Modifiers::COMMAND));
    window.drag(window.node(1), window.node(0));
    assert_eq!(window.ring(), "WW8W...");
}

#[test]
fn the_clipboard_holds_ring_text() {
    let mut window = Window::on(START);
    assert_eq!(window.clipboard_after(Event::Copy).unwrap(), "W.WW.W......");
    window.click_node(3);
    window.shift_click_node(5);
    assert_eq!(window.clipboard_after(Event::Cut).unwrap(), "W.W");
    assert_eq!(window.ring(), "W.W.........");
    window.harness.remove_cursor();
    window.settle();
    window.paste("W.W");
    assert_eq!((window.ring(), window.selection()), ("W.WW.W......".into(), &[2, 3][..]));

    window.harness.hover_at(window.node(7));
    window.settle();
    window.paste("R2B");
    assert_eq!(window.ring(), "W.WW.W.R2B...");
    window.paste("W3.W.W...\n");
    window.expect("The pasted ring has replaced the start");
    window.paste("Dear all");
    window.expect("cannot be pasted as ring text");
    assert_eq!(window.ring(), "W3.W.W...");
}

#[test]
fn in_a_text_field_the_editing_keys_leave_the_ring_alone() {
    let mut window = Window::on(START);
    window.click_node(0);
    window.click("Title and notes");
    window.type_into("Title", "Mine");
    window.press(Modifiers::NONE, Key::Backspace);
    window.paste("W");
    assert_eq!((&*window.state().scenario().title, window.selection()), ("MinW", &[0][..]));
    assert_eq!(window.ring(), "W.WW.W......");
}

#[test]
fn a_double_click_adds_one_robot_and_does_not_run_it() {
    let mut window = Window::on(START);
    window.double_click_node(7);
    assert_eq!((window.ring(), window.state().time()), ("W.WW.W.W....".into(), 0));
    assert!(window.state().scenario().branches.is_empty());
}

#[test]
fn in_mid_run_a_click_on_an_empty_node_says_why_it_adds_nothing() {
    let mut window = Window::on(START);
    window.send(Playing::Seek(3));
    window.click_node(7);
    window.expect("only to the start, and this is event 3");
    assert_eq!(window.ring(), "W.WW.W......");
    window.click("Add a robot to the start");
    assert_eq!((window.ring(), window.state().time()), ("W.WW.W.W....".into(), 0));
}

#[test]
fn every_color_of_the_palette_can_run() {
    let mut window = Window::on(r#"ring: "..WW.W......", phi: 2"#);
    window.drag(window.place("Purple robot"), window.node(1));
    assert_eq!(window.ring(), ".PWW.W......");
    window.expect("Algorithm 1 has no Purple, so the algorithm is now Algorithm 2");
    assert!(window.outcome().is_some());
    window.click("Undo that");
    assert!(!window.state().filing.is_unsaved);
}
