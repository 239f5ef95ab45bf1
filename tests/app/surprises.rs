//! Nothing is lost, and nothing changes without a word.

use eframe::App;
use egui::{Event, Key, Modifiers, RawInput, Rect, ViewportCommand, ViewportEvent, ViewportId, pos2, vec2};
use engine::classes::Class;
use engine::rules::Builtin;
use ringlight::window::Ringlight;
use ringlight::window::state::{Action, FileCommand, Playing, RingEdit, Searching, Setting};

use crate::driver::Window;

fn with_own_copy_of_algorithm_2() -> (Window, String) {
    let rules = format!("# Mine\n{}", Builtin::OddOccupied.rules().text());
    (Window::on(&format!(r#"ring: "W.WW...", phi: 2, rules: {rules:?}"#)), rules)
}

#[test]
fn the_claim_of_a_copy_outlives_reopening_and_undo() {
    let (mut window, _) = with_own_copy_of_algorithm_2();
    assert_eq!(window.state().starts(), Some(Class::OOdd.into()));
    for label in ["Algorithm", "Automatic", "Undo", "Edit rules"] {
        window.click(label);
    }
    assert_eq!(window.state().starts(), Some(Class::OOdd.into()));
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
    for label in [
        "All starts",
        "Change the claim",
        "Take a class",
        "Any M and O",
        "M = 2, O = 2: fails",
        "✗ WW... stuck",
    ] {
        window.click(label);
    }
    window.expect("This run starts from “WW...”, in place of your “WWW...”.");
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
    window
        .harness
        .state_mut()
        .state
        .recover_with(ringlight::files::recovery::Autosave::start(folder.path("recovery")));
    drop(window);
    let mut window = Window::new();
    window
        .harness
        .state_mut()
        .state
        .recover_with(ringlight::files::recovery::Autosave::start(folder.path("recovery")));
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

#[test]
fn undo_in_a_text_field_takes_back_only_what_was_typed_there() {
    for (tab, field) in [("Events", "Filter the events"), ("Ring", "Ring text"), ("Edit rules", "Rule text")]
    {
        let mut window = Window::on(r#"ring: "WW.W...", phi: 2"#);
        window.send(RingEdit::Mirror);
        window.click(tab);
        window.find(field).focus();
        window.settle();
        let before = window.find(field).value();
        window.harness.event(Event::Text("W".into()));
        window.settle();
        assert_ne!(window.find(field).value(), before);
        for _ in 0..3 {
            window.press(Modifiers::COMMAND, Key::Z);
        }
        assert_eq!((window.find(field).value(), window.ring()), (before, "W...W.W".into()), "{field}");
    }
}

#[test]
fn a_failure_that_is_shown_after_a_proof_comes_with_its_explanation() {
    let mut window = Window::on(r#"ring: "WWW...", phi: 2, algorithm: "odd-span""#);
    for label in ["Edit rules", "Prove it"] {
        window.click(label);
    }
    window.send(Setting::Claim(Some(Class::OOdd.into())));
    window.click("Show me");
    window.expect("WHY THIS RUN FAILS");
}

#[test]
fn no_button_of_a_result_appears_where_cancel_was() {
    let mut window = Window::on_example("r5-keeps-color");
    window.click("Suggest a fix");
    let accept = window.find("Accept").rect();
    // This search takes far longer than the test looks at it.
    let mut settings = window.state().searches.settings;
    (settings.discovery_options.class, settings.discovery_options.colors) = (Some(Class::EitherOdd), 3);
    window.send(Searching::Configure(settings));
    window.find("Search").click();
    window.until(|window| window.count("Cancel") > 0);
    assert!(window.find("Cancel").rect().left() > accept.right() + 100.0);
}

/// The commands that the window sends to the desktop in its first frame, on a screen of 1024×768.
fn first_commands(geometry: Rect) -> Vec<ViewportCommand> {
    let ctx = egui::Context::default();
    let mut app = Ringlight::new(&ctx, Default::default());
    let mut input = RawInput::default();
    let viewport = input.viewports.entry(ViewportId::ROOT).or_default();
    viewport.monitor_size = Some(vec2(1024.0, 768.0));
    (viewport.outer_rect, viewport.inner_rect) = (Some(geometry), Some(geometry));
    let output = ctx.run_ui(input, |ui| app.ui(ui, &mut eframe::Frame::_new_kittest()));
    let commands = output.viewport_output[&ViewportId::ROOT].commands.clone();
    output.drop_without_applying_deltas();
    commands
}

#[test]
fn a_new_window_leaves_the_full_screen_and_moves_inside_a_smaller_one() {
    let commands = first_commands(Rect::from_min_size(pos2(500.0, 200.0), vec2(1024.0, 768.0)));
    assert!(commands.contains(&ViewportCommand::Fullscreen(false)));
    let moved = commands.windows(2).find_map(|pair| match pair {
        [ViewportCommand::InnerSize(size), ViewportCommand::OuterPosition(corner)] => {
            Some(Rect::from_min_size(*corner, *size))
        }
        _ => None,
    });
    assert!(Rect::from_min_size(pos2(0.0, 0.0), vec2(1024.0, 768.0)).contains_rect(moved.unwrap()));
    let inside = first_commands(Rect::from_min_size(pos2(20.0, 20.0), vec2(900.0, 600.0)));
    assert!(!inside.iter().any(|command| matches!(command, ViewportCommand::OuterPosition(_))));
}

#[test]
fn escape_leaves_a_full_screen_that_the_desktop_has_made() {
    let mut window = Window::new();
    window.harness.input_mut().viewports.entry(ViewportId::ROOT).or_default().fullscreen = Some(true);
    window.harness.key_down(Key::Escape);
    window.harness.step();
    let commands = &window.harness.output().viewport_output[&ViewportId::ROOT].commands;
    assert!(commands.contains(&ViewportCommand::Fullscreen(false)));
}

#[test]
fn two_windows_keep_each_others_recent_files() {
    let shared = crate::program::Folder::new();
    let mut windows = [Window::new(), Window::new(), Window::new()];
    for window in &mut windows {
        window.harness.state_mut().state.filing.share_recent_files(shared.path("recent.txt"));
        window.settle();
    }
    for (window, name) in windows.iter_mut().zip(["first.ron", "second.ron"]) {
        window.send(FileCommand::Open(shared.write(name, r#"(ring: "WWW..", phi: 1)"#)));
    }
    let [.., third] = &mut windows;
    third.harness.event(Event::WindowFocused(true));
    third.settle();
    third.click("File");
    third.click_containing("Open recent");
    assert!(third.shows("first.ron") && third.shows("second.ron"));
}
