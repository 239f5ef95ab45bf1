//! The middle of the window: the ring, the state diagram or the rule editor, under one heading.

use super::diagram::DiagramView;
use super::discover::DiscoverView;
use super::editor::{self, Editor};
use super::ring::{Evidence, RingView};
use super::{Scene, challenge, comparison, exercise, headline, notice};
use crate::window::look::{strong_font, widgets};
use crate::window::state::{Action, Middle, Permission, Show, State, Switch};
use crate::wording::{Statement, Tone, abridged, goal, sentence};
use egui::{Frame, Label, Margin, Panel, RichText, Sides, Ui};

#[derive(Default)]
pub struct MiddlePanel {
    ring: RingView,
    diagram: DiagramView,
    discover: DiscoverView,
    editor: Editor,
}

impl MiddlePanel {
    /// The node that the pointer was on in the last frame.
    pub fn pointed_node(&self) -> Option<usize> {
        self.ring.pointed_node
    }
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, evidence: Option<Evidence>) {
        let margin = Margin { left: 12, right: 8, top: 4, bottom: 0 };
        let top = Frame::new().inner_margin(margin).show(ui, |ui| {
            heading(ui, scene);
            scene.admits(ui, scene.state.view.middle.needs())
        });
        if !top.inner {
            return;
        }
        match scene.state.view.middle {
            Middle::Editor if scene.state.view.is_on(Switch::EditorBesideRing) => {
                let width = ui.available_width();
                let beside = Panel::left("editor")
                    .frame(Frame::new())
                    .default_size((width * 0.52).clamp(380.0, 620.0))
                    .size_range(340.0..=(width - 200.0).max(340.0));
                beside.show(ui, |ui| self.editor.show(ui, scene));
            }
            Middle::Editor => {
                let foot = ui.available_rect_before_wrap().bottom() - editor::TRIAL_HEIGHT;
                self.editor.show(ui, scene);
                return notice::show(ui, scene, foot);
            }
            Middle::Discover => return self.discover.show(ui, scene),
            Middle::Ring | Middle::Diagram => {}
        }
        if scene.state.playback.comparison.is_none() {
            let foot = Panel::bottom("goal").resizable(false).show_separator_line(false).exact_size(22.0);
            foot.frame(Frame::new().inner_margin(Margin::symmetric(12, 2)))
                .show(ui, |ui| goal_line(ui, scene, 13.0));
        }
        self.stage(ui, scene, evidence);
    }

    /// The picture alone, with the notice over it.
    pub fn stage(&mut self, ui: &mut Ui, scene: &mut Scene, evidence: Option<Evidence>) {
        let area = ui.available_rect_before_wrap();
        match (scene.state.view.middle, &scene.state.playback.comparison) {
            (_, Some(both)) => comparison::rings(ui, scene, both),
            (Middle::Diagram, _) => self.diagram.show(ui, scene),
            _ => self.ring.show(ui, scene, evidence),
        }
        challenge::victory(ui, scene, area);
        notice::show(ui, scene, area.bottom());
    }
}

fn heading(ui: &mut Ui, scene: &mut Scene) {
    let state = scene.state;
    let scenario = scene.state.scenario();
    ui.spacing_mut().item_spacing.y = 2.0;
    let title = if state.may(Permission::SeeTitles) { abridged(&scenario.title, 200) } else { "".into() };
    Sides::new().shrink_left().truncate().show(
        ui,
        |ui| ui.add(Label::new(RichText::new(title).heading()).truncate()),
        |ui| {
            ui.spacing_mut().item_spacing.x = 1.0;
            let is_discovering = state.view.middle == Middle::Discover
                || state.searches.discovery.latest().is_some()
                || state.searches.certificate.latest().is_some();
            let tabs = [
                (Middle::Discover, "Discover", Action::Discover),
                (Middle::Editor, "Edit rules", Action::EditRules),
                (Middle::Diagram, "Diagram", Action::ShowDiagram),
                (Middle::Ring, "Ring", Action::ShowRing),
            ];
            for (middle, label, action) in tabs {
                if !state.allows(action) || (middle == Middle::Discover && !is_discovering) {
                    continue;
                }
                scene.offer(
                    widgets::tab(ui, state.view.middle == middle, label, action.tooltip())
                        .then_some(Show::Middle(middle)),
                );
            }
        },
    );
    if !state.view.is_on(Switch::SidePanel) {
        match &scenario.exercise {
            Some(exercise) => exercise::lines(ui, scene, exercise),
            None => headline::line(ui, scene, 14.0),
        }
    }
    if state.is_challenge() && matches!(state.view.middle, Middle::Ring | Middle::Diagram) {
        challenge::instructions(ui, scene);
    } else if !scenario.notes.is_empty()
        && state.may(Permission::SeeVerdict)
        && state.view.middle == Middle::Ring
    {
        let mut notes = egui::text::LayoutJob::simple(
            abridged(&scenario.notes, 600).replace('\n', " "),
            egui::FontId::proportional(12.0),
            scene.ink.weak,
            ui.available_width(),
        );
        notes.wrap.max_rows = if ui.available_height() < 560.0 { 2 } else { 3 };
        widgets::with_terms(ui.label(ui.fonts_mut(|fonts| fonts.layout_job(notes))), &scenario.notes);
    }
}

/// How the run stands at the cursor.
fn standing(state: &State) -> Option<Statement> {
    let session = &state.playback.session;
    if let Some(error) = &session.start_error
        && session.start.checks.robots > 0
    {
        return Some(Statement::new(Tone::Bad, "Cannot run", sentence(error)));
    }
    if state.playback.preview.is_some() {
        return None;
    }
    let recording = session.recording()?;
    let now = state.playback.now.as_ref()?;
    let mut standing = goal::at(recording, &now.moment, state.reveal());
    if standing.tone == Tone::Good && headline::denies_success(state) {
        standing.heading += ", in this one run";
        standing.reason = format!("Other runs fail. {}", standing.reason);
    }
    Some(standing)
}

pub fn goal_line(ui: &mut Ui, scene: &Scene, size: f32) {
    let Some(Statement { tone, heading, reason }) = standing(scene.state) else { return };
    let mut line = egui::text::LayoutJob::default();
    let (mark, color) =
        if tone == Tone::Neutral { ("○", scene.ink.text) } else { (tone.mark(), scene.ink.tone(tone)) };
    line.append(&format!("{mark} {heading}. "), 0.0, egui::TextFormat::simple(strong_font(size), color));
    line.append(&reason, 0.0, egui::TextFormat::simple(egui::FontId::proportional(size), scene.ink.weak));
    ui.vertical_centered(|ui| {
        widgets::with_terms(ui.add(Label::new(line).truncate()), &format!("{heading} {reason}"))
    });
}
