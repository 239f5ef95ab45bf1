//! The words and buttons around the ring.

use egui::{Align, Area, Frame, Id, Layout, Margin, Order, Rect, RichText, Ui, UiBuilder};
use engine::model::{Direction, Timing};

use super::Stage;
use crate::window::look::{Icon, widgets};
use crate::window::panels::Scene;
use crate::window::state::{Action, Camera, Command, State, playhead};
use crate::wording::{Statement, Tone, abridged, count, results, sentence};

pub fn heading(ui: &mut Ui, scene: &Scene) {
    let scenario = &scene.state.scenario;
    Frame::new().inner_margin(Margin { left: 14, right: 14, top: 9, bottom: 0 }).show(ui, |ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        if !scenario.title.is_empty() {
            ui.add(egui::Label::new(RichText::new(abridged(&scenario.title, 200)).heading()).truncate());
        }
        if !scenario.notes.is_empty() {
            ui.label(RichText::new(abridged(&scenario.notes, 320).replace('\n', " ")).size(12.0).weak());
        }
    });
}

/// How the run stands at the cursor, where there is something to say.
fn status(state: &State) -> Option<Statement> {
    if let Some(error) = state.session.start_error.as_ref().filter(|_| state.session.start.checks.robots > 0)
    {
        return Some(Statement::new(Tone::Bad, "Cannot run", sentence(error)));
    }
    if let Some(error) = &state.session.rule_error {
        let reason = if state.session.setup.is_some() {
            "The last good ones are running.".into()
        } else {
            sentence(error)
        };
        return Some(Statement::new(Tone::Bad, "The rules have an error", reason));
    }
    let (recording, now) = state.session.recording().zip(state.now.as_ref())?;
    let time = state.time();
    let settled = recording.gathered_at().or(playhead::livelock(recording).map(|looped| looped.start));
    if time >= settled.unwrap_or(recording.len()) && !state.session.is_recording() {
        return Some(results::outcome(recording));
    }
    let is_pending = now
        .moment
        .robots()
        .iter()
        .any(|robot| robot.pending.is_some_and(|pending| pending.direction.is_some()));
    (now.picture.checks.o == 1 && is_pending).then(|| {
        Statement::new(Tone::Doubtful, "All on one node, but a move is pending", "This is not gathered.")
    })
}

pub fn corners(ui: &mut Ui, scene: &mut Scene, viewport: Rect) {
    let (state, area) = (scene.state, viewport.shrink(8.0));
    let mut right = ui.new_child(UiBuilder::new().max_rect(area).layout(Layout::right_to_left(Align::Max)));
    if state.scenario.ring.nodes() > 30 || state.viewpoint.camera != Camera::WholeRing {
        scene.icon(&mut right, Action::FitSpan, Icon::FIT_SPAN);
        scene.icon(&mut right, Action::FitRing, Icon::FIT_RING);
    }

    let chip = Frame::new()
        .fill(scene.ink.panel)
        .stroke((1.0, scene.ink.faint))
        .corner_radius(7)
        .inner_margin(Margin::symmetric(9, 6));
    let left = Area::new(Id::unique("status"))
        .order(Order::Middle)
        .pivot(egui::Align2::LEFT_BOTTOM)
        .fixed_pos(area.left_bottom());
    let (status, picked) = (status(state).filter(|_| state.preview.is_none()), state.hand.picked.len());
    left.interactable(picked > 0).fade_in(false).show(ui.ctx(), |ui| {
        ui.set_max_width(((area.width() - area.height() * 0.6) / 2.0).clamp(150.0, 300.0));
        if let Some((notice, _)) = &state.notice {
            chip.show(ui, |ui| ui.label(abridged(notice, 300)));
        }
        if let Some(bookmark) =
            state.scenario.bookmarks().iter().find(|bookmark| bookmark.time == state.time())
        {
            chip.show(ui, |ui| {
                ui.label(RichText::new(format!("⚑ {}", abridged(&bookmark.name, 200))).size(12.0))
            });
        }
        if state.scenario.timing == Timing::Ssync && picked > 0 {
            chip.show(ui, |ui| {
                ui.label(format!("{} picked", count(picked, "robot")));
                scene.button(ui, Action::RunRound);
            });
        } else if let Some(status) = status {
            chip.show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 2.0;
                ui.label(widgets::strong(&status.heading).color(if status.tone == Tone::Neutral {
                    scene.ink.accent
                } else {
                    scene.ink.tone(status.tone)
                }));
                widgets::hint(ui, &status.reason);
            });
        }
    });
}

/// Where a rule leaves the direction to the adversary, asks the user.
pub fn direction_question(ui: &Ui, scene: &mut Scene, stage: &Stage) {
    let Some((robot, token)) =
        scene.state.hand.asking.and_then(|robot| Some((robot, stage.token_of(robot)?)))
    else {
        return;
    };
    let below = stage
        .layout
        .viewport
        .clamp(token.center(&stage.layout) + egui::vec2(0.0, stage.layout.robot_radius + 10.0));
    Area::new(Id::unique("direction"))
        .order(Order::Foreground)
        .pivot(egui::Align2::CENTER_TOP)
        .fixed_pos(below)
        .show(ui.ctx(), |ui| {
            Frame::popup(ui.style()).show(ui, |ui| {
                ui.label(format!("Which way does robot {robot} go?"));
                ui.horizontal(|ui| {
                    for (label, direction) in [
                        ("↺ Counterclockwise", Direction::Counterclockwise),
                        ("↻ Clockwise", Direction::Clockwise),
                    ] {
                        scene.command_button(ui, label, || Command::Activate(robot, Some(direction)));
                    }
                });
            });
        });
}
