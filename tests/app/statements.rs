//! The screen says only what is so.

use egui::{Event, vec2};
use engine::Progress;
use ringlight::figures::{Export, Figure, Format, Material, Previewed};
use ringlight::window::state::{Action, FileCommand, Playing, Reply, Setting, Show, SideTab};

use crate::driver::Window;
use crate::program::Folder;

#[test]
fn the_inspector_explains_the_move_that_the_sentence_names() {
    let mut window = Window::on_example("paper-example-1");
    window.send(Playing::Seek(46));
    window.send(Playing::Inspect(window.state().playback.last_event().unwrap().robot));
    window.expect("It has just ended a cycle with its Move, by R3b, although its view was outdated.");
    window.expect("R3b :: R, →, which here is");
}

#[test]
fn why_says_nothing_of_the_old_ring_during_a_drag() {
    let mut window = Window::on_example("r5-keeps-color");
    window.send(Action::ShowWhy);
    window.send(Playing::Seek(0));
    window.expect("WHY THIS RUN FAILS");
    window.hold(window.node(0), window.node(1));
    assert!(!window.shows("WHY THIS RUN FAILS") && !window.shows("AT THE CURSOR"));
}

#[test]
fn why_names_every_crash() {
    let mut window =
        Window::on(r#"ring: "W2W...WW....", phi: 2, crashes: true, branches: [(schedule: "0x 1x")]"#);
    window.send(Action::ToEnd);
    window.send(Action::Finish);
    window.send(Show::Side(SideTab::Why));
    window.expect("Event 1. Robot 0 crashes");
    window.expect("Event 2. Robot 1 crashes");
}

#[test]
fn a_run_that_gathers_beside_an_impossibility_says_that_it_is_one_run() {
    let mut window = Window::on(
        r#"ring: "WW....", phi: 1, rules: "colors: W\nIn: _ [W] ? :: ->", branches: [(schedule: "0 0 0")]"#,
    );
    window.send(Action::ToEnd);
    window.expect("No algorithm can gather this start");
    window.expect("Gathered for good, in this one run. Other runs fail.");
    window.expect("This answer is about all runs");
}

#[test]
fn looking_at_another_branch_is_no_unsaved_work_and_ends_a_repeat_range() {
    let mut window = Window::on(r#"ring: "W.W.W...", phi: 2, branches: [(schedule: "0")], current: 0"#);
    window.send(Playing::SetLoop(Some(10..20)));
    window.send(Setting::Branch(Some(0)));
    assert!(!window.shows("not saved") && window.state().playback.playhead.looped.is_none());
}

#[test]
fn an_export_follows_each_key_and_keeps_its_settings_for_a_second_format() {
    let mut window = Window::on(r#"ring: "W.W.W...", phi: 2"#);
    window.send(Action::Export);
    window.type_into("Title of the figure", "Mine");
    window.type_into("Event on show", "1");
    window.harness.event(Event::Text("2".into()));
    window.settle();
    let settings = |window: &Window| {
        let options = &window.state().filing.export.options;
        (options.title.clone(), options.at)
    };
    assert_eq!(settings(&window), (Some("Mine".into()), 12));
    window.send(FileCommand::Reply(Reply::Cancel));
    window.send(Action::Export);
    assert_eq!(settings(&window), (Some("Mine".into()), 12));
    window.send(FileCommand::Reply(Reply::Cancel));
    window.send(Playing::Seek(5));
    window.send(Action::Export);
    assert_eq!(settings(&window), (Some("Mine".into()), 5));
}

#[test]
fn the_preview_warns_of_what_the_file_will_lack() {
    let mut window = Window::on(r#"ring: "W^31...", phi: 2, title: "Mine""#);
    window.harness.set_size(vec2(1360.0, 860.0));
    window.send(Action::Export);
    let mut export = window.state().filing.export.clone();
    export.options.title = Some("Mine \u{10fffd}".into());
    let scenario = window.state().scenario().clone();
    let material =
        Material::new(scenario, window.state().playback.session.recording().unwrap().clone(), None);
    let preview = export.preview(&material, &Progress::default()).unwrap();
    let Previewed::Pages(pages) = preview.content else { panic!("a PDF has a page") };
    assert!(preview.warnings[0].contains("U+10FFFD") && pages[0].0.characters().any(|sign| sign == '□'));

    let gif = Export { format: Format::Gif, ..window.state().filing.export.clone() };
    assert_eq!(gif.options.figure, Figure::Ring);
    window.send(FileCommand::Preview(gif));
    window.until(|window| window.shows("300 evenly spaced moments"));
    window.expect("The preview plays only the first 150 frames");
}

#[test]
fn a_strip_can_leave_out_the_symmetry() {
    let folder = Folder::new();
    for (option, has_axis) in [("", true), ("--no-symmetry", false)] {
        folder.run(&format!(
            "export --ring WWWW.... --phi 2 --figure strip --unrolled --output s.svg {option}"
        ));
        assert_eq!(folder.read("s.svg").contains("mirror axis"), has_axis);
    }
}
