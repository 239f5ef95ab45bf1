//! No input is doubled or dropped, however quickly it comes.

use egui::{Event, Key, Modifiers};
use ringlight::window::hold_messages;
use ringlight::window::state::{Action, Playing, Show, TimelineTab};

use crate::driver::Window;

const START: &str = r#"ring: "W.W.W...", phi: 2"#;

fn press_quickly(window: &mut Window, keys: &[Key]) {
    window.press_quickly(&Vec::from_iter(keys.iter().map(|&key| (Modifiers::NONE, key))));
}

#[test]
fn each_quick_press_runs_one_phase_and_a_bookmark_follows_the_last() {
    let mut window = Window::on(START);
    press_quickly(&mut window, &[Key::ArrowDown, Key::A, Key::A, Key::A, Key::B]);
    let bookmarks = window.state().scenario().bookmarks();
    assert_eq!((window.state().time(), bookmarks.len(), bookmarks[0].time), (3, 1, 3));
}

#[test]
fn a_second_press_makes_no_equal_bookmark_or_branch() {
    let mut window = Window::on(START);
    window.send(Playing::Seek(4));
    press_quickly(&mut window, &[Key::B, Key::B]);
    assert_eq!(window.state().scenario().bookmarks().len(), 1);
    press_quickly(&mut window, &[Key::G, Key::G]);
    assert_eq!(window.state().scenario().branches.len(), 2);
    window.send(Playing::Seek(4));
    window.send(Action::Finish);
    assert_eq!(window.state().scenario().branches.len(), 2);
}

#[test]
fn a_key_during_a_save_and_typing_during_a_step_are_kept() {
    let mut window = Window::on(START);
    window.press_quickly(&[(Modifiers::COMMAND, Key::S), (Modifiers::COMMAND, Key::R)]);
    assert_eq!((&*window.ring(), window.folder.read("start.ron").contains("W.W.W...")), (".W.W.W..", true));

    window.send(Action::AddBookmark);
    window.send(Show::Timeline(TimelineTab::Bookmarks));
    window.send(Playing::Seek(3));
    window.type_into("Name of the branch", "a");
    hold_messages(true);
    window.harness.state_mut().state.apply(Action::AddBookmark);
    for letter in ["b", "c"] {
        window.harness.event(Event::Text(letter.into()));
        window.harness.run_steps(2);
    }
    hold_messages(false);
    window.settle();
    let branch = window.state().scenario().branch().unwrap();
    assert_eq!((&*branch.name, branch.bookmarks.len()), ("abc", 2));
}
