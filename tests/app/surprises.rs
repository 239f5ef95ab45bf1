//! Nothing is lost, and nothing changes without a word.

use eframe::App;
use egui::{Key, Modifiers, RawInput, ViewportCommand, ViewportEvent, ViewportId};
use engine::classes::Class;
use engine::rules::Builtin;
use ringlight::window::state::{Action, FileCommand, Playing, RingEdit, Setting};

use crate::driver::Window;

fn with_own_copy_of_algorithm_2() -> (Window, String) {
    let rules = format!("# Mine\n{}", Builtin::OddOccupied.rules().text());
    (Window::on(&format!(r#"ring: "W.WW...", phi: 2, rules: {rules:?}"#)), rules)
}

#[test]
fn custom_rules_stay_in_the_list_when_another_algorithm_is_chosen() {
    let (mut window, rules) = with_own_copy_of_algorithm_2();
    window.click("Algorithm");
    window.click("Automatic");
    window.expect("Your rules wait in the Algorithm list");
    window.click("Algorithm");
    window.click("Custom rules");
    assert_eq!(window.state().rule_text(), rules);
}

#[test]
fn the_class_of_the_editor_outlives_reopening_and_undo() {
    let (mut window, _) = with_own_copy_of_algorithm_2();
    assert_eq!(window.state().searches.settings.class, Class::OOdd);
    for label in ["Algorithm", "Automatic", "Undo", "Edit rules"] {
        window.click(label);
    }
    assert_eq!(window.state().searches.settings.class, Class::OOdd);
    window.expect("No failure in");
}

#[test]
fn a_drag_in_mid_run_says_so_and_undo_brings_the_cursor_back() {
    let mut window = Window::on(r#"ring: "WWW...", phi: 1"#);
    window.send(Playing::Seek(2));
    window.drag(window.node(1), window.node(4));
    window.expect("That changed the start");
    window.click("Undo that");
    assert_eq!((window.ring(), window.state().time()), ("WWW...".into(), 2));
}

#[test]
fn watching_a_run_from_another_start_says_so() {
    let mut window = Window::on(r#"ring: "WWW...", phi: 2"#);
    for label in ["Map", "Class of starts", "Any M and O", "M = 2, O = 2: fails", "✗ WW... stuck"] {
        window.click(label);
    }
    window.expect("This run starts from WW..., in place of your WWW...");
}

#[test]
fn a_click_on_a_lane_only_inspects() {
    let mut window = Window::new();
    window.click("Robot 0");
    let state = window.state();
    assert_eq!((state.playback.selected(), state.time(), state.filing.is_unsaved), (Some(0), 0, false));
}

#[test]
fn closing_a_minimized_window_asks_to_save() {
    let mut window = Window::new();
    window.send(RingEdit::Mirror);
    let mut input = RawInput::default();
    let viewport = input.viewports.entry(ViewportId::ROOT).or_default();
    (viewport.minimized, viewport.events) = (Some(true), vec![ViewportEvent::Close]);
    // A minimized window gets this call, and none to draw.
    let output =
        window.harness.ctx.clone().run_ui(input, |ui| {
            window.harness.state_mut().logic(ui.ctx(), &mut eframe::Frame::_new_kittest())
        });
    let commands = output.viewport_output[&ViewportId::ROOT].commands.clone();
    output.drop_without_applying_deltas();
    assert!(
        commands.contains(&ViewportCommand::CancelClose)
            && commands.contains(&ViewportCommand::Minimized(false))
    );
    window.settle();
    window.expect("Save your work?");
}

#[test]
fn rules_from_the_command_line_can_be_recovered_before_any_edit() {
    let mut window = Window::new();
    let folder = crate::program::Folder::new();
    window.send(FileCommand::Open(folder.fetch("rules/wander.rules")));
    window.harness.state_mut().state.recover_from(folder.path("recovery"));
    drop(window);
    let mut window = Window::new();
    window.harness.state_mut().state.recover_from(folder.path("recovery"));
    window.settle();
    window.click("Restore it");
    assert_eq!(window.state().rule_text(), folder.read("wander.rules"));
}

#[test]
fn an_edited_rule_is_shown_with_its_action_and_without_its_old_comment() {
    let mut window = Window::on(r#"ring: "WWW..", phi: 1"#);
    let rules = Builtin::OddSpan.rules();
    let first = &rules.list()[1];
    window.click("Rules");
    window.expect(first.sentence());
    let mut edited = rules.text().to_owned();
    edited.replace_range(first.action_span(), "B");
    window.send(Setting::RuleText(edited));
    window.press(Modifiers::NONE, Key::ArrowDown);
    window.expect("R1 :: B, which here is to turn Blue");
    assert!(!window.shows(first.sentence()));
    window.send(Action::Undo);
    window.expect(first.sentence());
}

#[test]
fn showing_the_symmetric_adversary_changes_nothing_that_is_saved() {
    let mut window = Window::on(r#"ring: "W.WWWW.W....", phi: 2"#);
    let first_robots = |window: &Window| -> Vec<usize> {
        window.state().playback.session.recording().unwrap().events(0..8).map(|event| event.robot).collect()
    };
    let own_run = first_robots(&window);
    window.click("Show me why");
    let shown = first_robots(&window);
    assert!(shown.chunks(2).all(|twins| twins[0] + twins[1] == 5), "{shown:?}");
    assert!(!window.state().filing.is_unsaved);
    window.click("Branch");
    window.click("Scheduler: Random");
    assert_eq!(first_robots(&window), own_run);
}

#[test]
fn a_hidden_verdict_hides_the_names_of_branches() {
    let mut window = Window::on(r#"ring: "W.WW...", phi: 2, algorithm: "odd-span""#);
    window.click("Show me why");
    window.click("Bookmarks");
    window.expect("Counterexample");
    window.press(Modifiers::NONE, Key::H);
    assert!(!window.shows("Counterexample"));
    window.click("Robots");
    window.click("Branch");
    assert!(window.shows("Branch 1") && !window.shows("Counterexample"));
}
