//! The window and the figures, compared with the pictures in `tests/snapshots/`.
//! After a change that is meant, `UPDATE_SNAPSHOTS=1 cargo test pictures` writes new ones.

use egui::{Key, Modifiers, Theme, Vec2, vec2};
use egui_kittest::{SnapshotOptions, SnapshotResults, try_image_snapshot_options};
use image::RgbaImage;
use ringlight::figures::Figure;
use ringlight::scenario::Keyword;
use ringlight::window::state::{Action, Playing, Selection, Show, SideTab, TimelineTab};

use crate::driver::Window;
use crate::program::Folder;

const SMALL: Vec2 = vec2(1024.0, 640.0);
const USUAL: Vec2 = vec2(1360.0, 860.0);

fn compare(results: &mut SnapshotResults, picture: &RgbaImage, name: String) {
    // Systems round sines differently, which can tip a few pixels. A changed letter is more.
    results.add(try_image_snapshot_options(picture, name, &SnapshotOptions::new().max_failed_pixels(4)));
}

fn on_example(file: &str, size: Vec2) -> Window {
    let mut window = Window::on_example(file);
    window.harness.set_size(size);
    window.settle();
    window
}

/// Compares the window in both themes, once it has come to rest.
fn check(mut window: Window, name: &str) {
    let mut results = SnapshotResults::new();
    window.harness.set_render_cursor(false);
    for (theme, theme_name) in [(Theme::Dark, "dark"), (Theme::Light, "light")] {
        window.harness.ctx.set_theme(theme);
        window.rest();
        compare(&mut results, &window.harness.render().unwrap(), format!("{name}-{theme_name}"));
    }
    results.unwrap();
}

fn at_event(time: usize) -> Window {
    let mut window = on_example("paper-example-1", SMALL);
    window.send(Playing::Seek(time));
    window
}

#[test]
fn first_screen() {
    check(on_example("welcome", USUAL), "first-screen");
}

#[test]
fn exercise() {
    let mut window = on_example("course/1-first-look", SMALL);
    window.send(Playing::Activate(0, None));
    check(window, "exercise");
}

#[test]
fn phone() {
    let mut window = on_example("paper-example-1", vec2(390.0, 760.0));
    window.send(Playing::Seek(30));
    check(window, "phone");
}

#[test]
fn look() {
    check(at_event(10), "look");
}

#[test]
fn compute() {
    let mut window = at_event(11);
    window.send(Action::Legend);
    check(window, "compute");
}

#[test]
fn outdated_robot_selected() {
    let mut window = at_event(30);
    window.send(Playing::Select(Selection::one(2)));
    check(window, "outdated");
}

#[test]
fn drag() {
    let mut window = on_example("paper-example-1", SMALL);
    window.hold(window.node(4), window.node(3));
    check(window, "drag");
}

#[test]
fn impossible_start() {
    check(on_example("edge-symmetry", SMALL), "impossible");
}

#[test]
fn explained_failure() {
    let mut window = on_example("livelock", USUAL);
    window.send(Show::Side(SideTab::Why));
    window.send(Show::Timeline(TimelineTab::Plots));
    window.send(Action::ToEnd);
    check(window, "failure");
}

#[test]
fn many_robots() {
    let mut window = on_example("hundreds", USUAL);
    window.send(Playing::Seek(30_000));
    check(window, "many-robots");
}

#[test]
fn rule_editor() {
    let mut window = on_example("r5-keeps-color", SMALL);
    window.send(Action::EditRules);
    check(window, "rule-editor");
}

#[test]
fn all_starts() {
    let mut window = on_example("majority", USUAL);
    window.click("All starts");
    window.click("Change the claim");
    check(window, "all-starts");
}

#[test]
fn comparison() {
    let mut window = on_example("paper-example-1", USUAL);
    window.click("Costs");
    window.click("Compare with Three colors");
    window.send(Playing::Seek(24));
    check(window, "comparison");
}

#[test]
fn plot_of_costs() {
    let mut window = on_example("range-one", USUAL);
    window.click("Costs");
    window.click("For all starts");
    check(window, "costs");
}

#[test]
fn gallery() {
    let mut window = on_example("welcome", SMALL);
    window.send(Action::Examples);
    check(window, "gallery");
}

#[test]
fn presenting() {
    let mut window = on_example("paper-example-1", vec2(1024.0, 768.0));
    window.press(Modifiers::NONE, Key::F11);
    window.send(Playing::Seek(13));
    check(window, "presenting");
}

#[test]
fn challenge_won() {
    let mut window = on_example("r5-keeps-color", SMALL);
    let defeat = window.state().scenario().branch().unwrap().schedule.clone();
    window.send(Action::Challenge);
    for step in defeat.steps() {
        window.send(Playing::Activate(step[0].robot(), step[0].direction()));
    }
    check(window, "challenge-won");
}

#[test]
fn each_figure() {
    let (folder, mut results) = (Folder::new(), SnapshotResults::new());
    folder.fetch("paper-example-1.ron");
    for figure in Figure::keywords() {
        let options = match figure {
            "ring" => "--at 30",
            "map" | "costs" => "--class m-odd --max-span 5",
            _ => "",
        };
        let export = folder.run(&format!(
            "export paper-example-1.ron --figure {figure} {options} --dpi 110 --output figure.png"
        ));
        assert_eq!(export.status, 0, "{figure}: {}", export.err);
        compare(
            &mut results,
            &image::open(folder.path("figure.png")).unwrap().to_rgba8(),
            format!("figure-{figure}"),
        );
    }
    results.unwrap();
}
