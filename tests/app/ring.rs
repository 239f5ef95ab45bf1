//! What the ring itself says: of each event, and of each place for a drop.

use ringlight::window::state::{Action, Playing, Selection};

use crate::driver::Window;

#[test]
fn the_ring_names_the_phase_and_the_robot_of_each_event() {
    let mut window = Window::on_example("paper-example-1");
    for (time, caption) in [
        (1, "Look. Robot 0 sees, and decides"),
        (5, "Compute. Robot 0 turns Red"),
        (13, "Move. Robot 0 goes to node 1. on an outdated view. it saw only Red on node 0"),
    ] {
        window.send(Playing::Seek(time));
        window.expect(caption);
    }
    let mut window = Window::on(r#"ring: "WWW..", phi: 1, timing: "fsync""#);
    window.send(Action::StepForward);
    window.expect("Look. Robots 0 and 2");
}

#[test]
fn an_outdated_robot_has_a_ghost_on_each_node_that_has_changed() {
    let mut window = Window::on_example("paper-example-1");
    window.send(Playing::Seek(30));
    window.send(Playing::Select(Selection::one(2)));
    window.expect("Robot 2 saw only White on node 2");
    window.expect("Robot 2 saw only Blue on node 3");
    assert!(!window.shows("on node 1 at") && !window.shows("saw only Blue on node 1"));
    window.send(Playing::Seek(2));
    assert!(!window.shows(" saw "), "nobody is outdated yet");
}

#[test]
fn during_a_drag_each_node_shows_the_verdict_of_a_drop_there() {
    let mut window = Window::on(r#"ring: "WWW.....", phi: 2"#);
    window.hold(window.place("White robot"), window.node(0));
    window.until(|window| window.shows("Drop on 0"));
    let guaranteed = "gathering is guaranteed";
    for (node, verdict) in [
        (1, guaranteed),
        (3, "it is impossible"),
        (4, guaranteed),
        (5, "impossible if cautious"),
        (6, guaranteed),
    ] {
        window.expect(&format!("Drop on {node}: {verdict}"));
    }
    window.send(Action::HideVerdict);
    assert!(!window.shows("Drop on"));
}
