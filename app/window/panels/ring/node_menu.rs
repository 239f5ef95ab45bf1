//! The context menu of the ring.

use egui::Ui;
use engine::limits;

use crate::window::look::widgets;
use crate::window::panels::Scene;
use crate::window::panels::menu::{self, Entry};
use crate::window::state::{Action, Command, Permission, RingEdit, Selection};
use crate::wording::{color_name, count};

pub fn show(ui: &mut Ui, scene: &mut Scene, node: Option<usize>) {
    if !scene.admits(ui, &[Permission::EditStart]) {
        return;
    }
    let sent = scene.commands.len();
    let Some((node, tower)) =
        node.and_then(|node| Some((node, scene.state.scenario().ring.towers().get(node)?)))
    else {
        menu::list(
            ui,
            scene,
            &[
                Action::Copy,
                Action::Paste,
                Action::SelectAll,
                Action::FitRing,
                Action::FitSpan,
                Action::UseMoment,
            ]
            .map(Entry::Do),
        );
        return close_after_click(ui, scene, sent);
    };
    ui.spacing_mut().item_spacing.y = 2.0;
    widgets::section(ui, &format!("Node {node} of the start"));
    let mut colors = scene.state.playback.session.colors.clone();
    colors.extend(tower.colors().iter().filter(|color| !scene.state.playback.session.colors.contains(color)));
    egui::Grid::new("heights").show(ui, |ui| {
        for color in colors {
            let label = format!("{} robots", color_name(color));
            ui.label(&label);
            ui.visuals_mut().widgets.inactive.weak_bg_fill = scene.ink.raised;
            let height = widgets::number_field(ui, &label, tower.count(color), 0..=limits::ROBOTS);
            scene.offer(height.map(|height| RingEdit::SetHeight { node, color, height }));
            ui.end_row();
        }
    });
    let sent = scene.commands.len();
    ui.separator();
    if !tower.is_empty() {
        robot_entries(ui, scene, node);
        ui.separator();
    }
    scene.command_button(ui, "Paste here", || Command::RequestPaste { node });
    scene.command_button(ui, "Insert a node after this one", || RingEdit::InsertNodeAfter(node));
    scene.command_button(
        ui,
        if tower.is_empty() { "Remove this node" } else { "Remove this node and its robots" },
        || RingEdit::RemoveNode(node),
    );
    close_after_click(ui, scene, sent);
}

/// They act on the selection if some of it is on `node`, and otherwise on the node's tower.
fn robot_entries(ui: &mut Ui, scene: &mut Scene, node: usize) {
    let state = scene.state;
    let ring = &state.scenario().ring;
    let selection = &state.playback.selection;
    let tower = Selection::on_node(ring, node);
    let is_on_selection = tower.robots().iter().any(|&robot| selection.contains(robot));
    let robots = if is_on_selection { selection } else { &tower };
    let groups = robots.groups(ring);
    for &color in &state.playback.session.colors {
        if groups.iter().any(|group| group.color != color) {
            let label = format!("Recolor {}", color_name(color));
            scene.command_button(ui, &label, || RingEdit::Recolor { robots: robots.clone(), color });
        }
    }
    let label = format!(
        "Remove {}",
        count(robots.robots().len(), if is_on_selection { "selected robot" } else { "robot" })
    );
    scene.command_button(ui, &label, || RingEdit::Remove(robots.clone()));
    if is_on_selection {
        menu::list(ui, scene, &[Action::Cut, Action::Copy].map(Entry::Do));
    }
}

/// The menu stays open for its number fields, so its buttons have to close it.
/// A click on an entry has sent a command, beyond those that were `sent` before.
fn close_after_click(ui: &Ui, scene: &Scene, sent: usize) {
    if scene.commands.len() > sent {
        ui.close();
    }
}
