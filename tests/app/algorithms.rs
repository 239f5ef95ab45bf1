//! A scenario keeps all of the user's algorithms, each with its runs.

use egui::{Event, Key, Modifiers};
use engine::classes::Class;
use ringlight::scenario::{AlgorithmChoice, Bounds, ExerciseKind, Keyword};
use ringlight::window::state::{Action, FileCommand, Playing, RingEdit, Setting};

use crate::driver::Window;
use crate::program::{Folder, scenario};

const MINE: &str = r#"ring: "W.W.W...", phi: 2, rules: "name: Mine\ncolors: W\nIn: _^phi [W] ~(_^phi) :: ->\n",
    branches: [(name: "Kept", schedule: "0 0")]"#;

fn names(window: &Window) -> Vec<&str> {
    window.state().scenario().own_algorithms().iter().map(|text| text.name().unwrap_or("?")).collect()
}

fn choose(window: &mut Window, entry: &str) {
    window.click("Algorithm");
    window.click_containing(entry);
}

#[test]
fn choosing_another_algorithm_and_saving_keeps_rules_and_runs() {
    let mut window = Window::on(MINE);
    choose(&mut window, "Algorithm 1");
    window.send(Playing::Seek(3));
    window.send(Action::AddBookmark);
    window.send(Action::Save);
    window.send(Action::New);
    window.send(FileCommand::Open(window.folder.path("start.ron")));
    assert_eq!(window.state().scenario().bookmarks().len(), 1);

    choose(&mut window, "Mine");
    window.expect("Mine · φ = 2");
    assert_eq!(window.state().scenario().branch().unwrap().name, "Kept");
    choose(&mut window, "Algorithm 1");
    assert!(!window.state().filing.is_unsaved);

    window.send(RingEdit::Mirror);
    window.expect("dropped 2 recorded runs");
    assert_eq!((names(&window), window.state().scenario().all_branches().count()), (vec!["Mine"], 0));
}

#[test]
fn algorithms_are_duplicated_renamed_and_deleted() {
    let mut window = Window::on(MINE);
    choose(&mut window, "Duplicate the algorithm");
    assert_eq!(names(&window), ["Copy of Mine", "Mine"]);
    choose(&mut window, "Rename the algorithm…");
    window.type_into("Name of the algorithm", "Mine");
    window.press(Modifiers::NONE, Key::Enter);
    window.expect("Another algorithm has this name.");
    window.type_into("Name of the algorithm", "Second try");
    window.press(Modifiers::NONE, Key::Enter);
    assert_eq!(names(&window), ["Mine", "Second try"]);
    assert_eq!(window.state().scenario().branches.len(), 1, "a name changes no run");

    choose(&mut window, "Delete the algorithm");
    window.expect("“Second try” is deleted, and Mine runs.");
    assert_eq!(names(&window), ["Mine"]);
    window.send(Action::Undo);
    assert_eq!(names(&window), ["Mine", "Second try"]);
}

#[test]
fn typing_into_built_in_rules_and_opening_a_file_each_add_an_algorithm() {
    let mut window = Window::on(MINE);
    choose(&mut window, "Algorithm 1");
    window.send(Action::EditRules);
    window.find("Rule text").focus();
    window.press(Modifiers::COMMAND, Key::End);
    for key in ["#", "a", "b"] {
        window.harness.event(Event::Text(key.into()));
        window.settle();
    }
    assert!(window.state().rule_text().ends_with("\n#ab"), "{}", window.state().rule_text());

    let path = window.folder.write("idle.rules", "colors: W\n");
    for _ in 0..2 {
        window.send(FileCommand::Open(path.clone()));
    }
    assert_eq!(names(&window), ["Copy of Algorithm 1", "idle", "Mine"]);
}

#[test]
fn rules_that_were_found_for_one_start_join_the_list_and_do_not_run_on_the_next() {
    let mut window = Window::on(r#"ring: "WW.W.", phi: 1"#);
    window.click("Is there an algorithm?");
    window.expect("Found for “WW.W.” · φ = 1");
    window.send(RingEdit::Type("WWW...".parse().unwrap()));
    window.expect("stay in the Algorithm list. Automatic runs now.");
    assert_eq!(names(&window), ["Found for “WW.W.”"]);
}

#[test]
fn a_fix_joins_the_list_and_cannot_be_accepted_after_an_edit() {
    let mut window = Window::on_example("r5-keeps-color");
    window.send(Action::SuggestFix);
    let typed = format!("{}New: ? ? [B] ? ? :: R\n", window.state().rule_text());
    for edit in [Setting::RuleText(typed), Setting::Phi(3)] {
        window.send(edit);
        window.expect("Outdated by your edits");
        assert!(!window.state().allows(Action::AcceptRules));
        window.send(Action::Undo);
    }
    window.click("Accept");
    assert_eq!(names(&window), ["Algorithm 1 without Blue in R5", "Mended: Algorithm 1 without Blue in R5"]);
}

#[test]
fn an_exercise_carries_no_other_algorithm_and_no_telling_name() {
    let lecturers = scenario(&format!("({MINE})"));
    let builtin = lecturers.with_algorithm(AlgorithmChoice::from_keyword("odd-span").unwrap());
    for kind in [ExerciseKind::Defeat, ExerciseKind::Mend(Class::MOdd.into(), Bounds::default())] {
        let text = builtin.to_exercise(kind.clone(), "", "").to_text().unwrap();
        assert!(!text.contains("Mine") && !text.contains("Kept"), "{text}");
        let text = lecturers.to_exercise(kind, "", "").without_rule_comments().to_text().unwrap();
        assert!(!text.contains("Mine") && text.contains("version: 3"), "{text}");
    }
}

#[test]
fn commands_keep_the_algorithms_and_figures_name_them() {
    let folder = Folder::new();
    folder.write("a.ron", format!("({MINE})"));
    folder.run("run a.ron --algorithm odd-span --save a.ron");
    assert_eq!(scenario(&folder.read("a.ron")).other_algorithms[0].branches[0].name, "Kept");
    folder.run("export a.ron --algorithm Mine --output a.svg");
    assert!(folder.read("a.svg").contains("Mine · φ = 2"));
}

#[test]
fn rules_with_an_error_do_not_run_as_another_algorithm_and_a_taken_name_does_not_pass() {
    let mut window = Window::on(MINE);
    window.send(Setting::RuleText(format!("{}(", window.state().rule_text())));
    window.expect("The last good ones are running");
    choose(&mut window, "Algorithm 1");
    choose(&mut window, "Mine");
    assert!(window.state().playback.session.recording().is_none());

    window.send(Action::EditRules);
    window.send(Setting::RuleText("name: Algorithm 1\ncolors: W".into()));
    window.expect("Algorithm 1 (edited) · φ = 2");
    window.expect("Another algorithm has this name.");
}
