//! The rule editor and its tools.

use egui::{Event, Key, Modifiers, PointerButton, pos2, vec2};
use ringlight::window::state::{FileCommand, Setting};

use crate::driver::Window;

const RULES: &str = "colors: W R\n# Inward\nA: ∅^φ [W] ¬(∅^φ) :: R\nB: ∅^φ [R] ¬(∅^φ) :: →";

/// The caret is at the end of the text.
fn editing() -> Window {
    let mut window = Window::on(&format!(r#"ring: "WWW...", phi: 1, rules: {RULES:?}"#));
    window.click("Edit rules");
    let text = window.find("Rule text").rect();
    window.click_at(text.left_top() + vec2(40.0, 10.0), PointerButton::Primary);
    window.click_at(pos2(text.center().x, text.bottom() + 100.0), PointerButton::Primary);
    window
}

fn type_text(window: &mut Window, text: &str) {
    window.harness.event(Event::Text(text.into()));
    window.settle();
}

#[test]
fn it_stands_beside_the_ring_unless_it_is_given_all_the_room() {
    let mut window = editing();
    for size in [vec2(1360.0, 860.0), vec2(1024.0, 640.0)] {
        window.harness.set_size(size);
        window.settle();
        let ring = window.find("The ring").rect();
        assert!(window.find("Rule text").rect().right() <= ring.left() && ring.width() > 280.0, "{ring}");
    }
    window.click("Ring beside the rule editor");
    assert_eq!(window.count("The ring"), 0);
}

#[test]
fn a_click_below_the_text_puts_the_caret_at_its_end() {
    let mut window = editing();
    type_text(&mut window, " # typed");
    assert_eq!(window.state().rule_text(), format!("{RULES} # typed"));
}

#[test]
fn a_rule_is_commented_out_and_moved() {
    let mut window = editing();
    let labels = |window: &Window| -> Vec<String> {
        let rules = window.state().playback.session.algorithm.as_ref().unwrap().rules();
        rules.list().iter().map(|rule| format!("{} {}", rule.label(), rule.sentence())).collect()
    };
    window.press(Modifiers::COMMAND, Key::Slash);
    assert_eq!(labels(&window), ["A Inward"]);
    window.press(Modifiers::COMMAND, Key::Slash);
    window.press(Modifiers::ALT, Key::ArrowUp);
    assert_eq!(labels(&window), ["B ", "A Inward"]);
    window.click("Tools");
    window.click_containing("Move the rule down");
    assert_eq!(window.state().rule_text(), RULES);
}

#[test]
fn find_goes_from_match_to_match_and_takes_ascii_spellings() {
    let mut window = editing();
    window.press(Modifiers::COMMAND, Key::F);
    type_text(&mut window, "~(_");
    window.expect("1 of 2");
    window.press(Modifiers::NONE, Key::Enter);
    window.expect("2 of 2");
    window.press(Modifiers::NONE, Key::Escape);
    type_text(&mut window, "(*");
    assert!(window.state().rule_text().ends_with("[R] (*^φ) :: →"), "{}", window.state().rule_text());
}

#[test]
fn words_are_completed_to_signs() {
    let mut window = editing();
    window.press(Modifiers::NONE, Key::Enter);
    for (typed, key) in [("C: nob", Key::Tab), (" [W] some", Key::Enter), (" :: le", Key::Tab)] {
        type_text(&mut window, typed);
        window.press(Modifiers::NONE, key);
    }
    assert_eq!(window.state().rule_text(), format!("{RULES}\nC: ∅^φ [W] ¬(∅^φ) :: ←"));
    window.press(Modifiers::NONE, Key::Enter);
    window.press(Modifiers::CTRL, Key::Space);
    window.click_containing("new rule for a border");
    assert!(
        window.state().rule_text().ends_with("\nR1: ∅^φ [W] ¬(∅^φ) :: →"),
        "{}",
        window.state().rule_text()
    );
}

#[test]
fn the_guard_under_the_pointer_is_pictured() {
    let mut window = editing();
    window.harness.hover_at(window.find("Rule text").rect().left_bottom() + vec2(90.0, -12.0));
    window.harness.run_steps(12);
    window.expect("The guard of B");
}

#[test]
fn a_file_that_changes_is_loaded_again_but_never_over_typing() {
    let mut window = Window::on(r#"ring: "WWW...", phi: 1"#);
    window.send(FileCommand::Open(window.folder.write("mine.rules", RULES)));
    let second = format!("{RULES} # second");
    window.folder.write("mine.rules", &second);
    window.until(|window| window.shows("mine.rules has changed on disk, and was loaded again"));
    assert_eq!(window.state().rule_text(), format!("name: mine\n{second}"));

    window.send(Setting::RuleText(RULES.into()));
    let third = format!("{RULES} # the third");
    window.folder.write("mine.rules", &third);
    window.until(|window| window.shows("were left as they are"));
    assert_eq!(window.state().rule_text(), RULES);
    window.settle();
    window.click("Load it");
    assert_eq!(window.state().rule_text(), format!("name: mine\n{third}"));
}

#[test]
fn typing_goes_on_after_a_click_on_a_sign_or_a_tool() {
    let mut window = editing();
    window.press(Modifiers::NONE, Key::Enter);
    type_text(&mut window, "C: ");
    window.click("∅");
    type_text(&mut window, "^phi ");
    assert!(window.state().rule_text().ends_with("C: ∅^phi "));
    window.click("Tools");
    window.click_containing("Suggest what comes next");
    window.settle();
    window.expect("somebody on this side");
    window.press(Modifiers::NONE, Key::Escape);
    for (wanted, matches) in [("[W]", "1 of 1"), ("::", "1 of 2")] {
        window.click("Tools");
        window.click_containing("Find");
        type_text(&mut window, wanted);
        window.expect(matches);
    }
}

#[test]
fn undo_takes_the_caret_to_the_change() {
    let mut window = editing();
    type_text(&mut window, " # typed");
    window.press(Modifiers::COMMAND, Key::Home);
    window.press(Modifiers::COMMAND, Key::Z);
    type_text(&mut window, " # again");
    assert_eq!(window.state().rule_text(), format!("{RULES} # again"));
}
