//! The outline of the proof for the rules that run.

use egui::{Role, ScrollArea, Sense, Ui, vec2};
use engine::Setup;
use engine::every_range::OutlineError;

use super::Scene;
use crate::figures::drawing::Drawing;
use crate::figures::outline::{NARROWEST, ProofOutline};
use crate::window::job::Derived;
use crate::window::look::{paint, widgets};
use crate::window::state::Permission;
use crate::window::tasks::views::OutlineProof;

/// By the id of the session.
#[derive(Default)]
pub struct OutlineView(Derived<u64, Result<ProofOutline, OutlineError>>);

impl OutlineView {
    /// The error says why these rules have no outline, and nothing has then been shown.
    pub fn show(&mut self, ui: &mut Ui, scene: &Scene, setup: &Setup) -> Result<(), OutlineError> {
        let state = scene.state;
        if !scene.admits(ui, &[Permission::SeeVerdict]) {
            return Ok(());
        }
        let key = state.playback.session.id;
        let outlining = |_: &u64| OutlineProof {
            scenario: state.scenario().clone(),
            rules: setup.algorithm().rules().clone(),
        };
        let Some((_, outline)) = self.0.get(ui.ctx(), key, outlining).filter(|shown| shown.0 == key) else {
            widgets::waiting(ui, self.0.failure());
            return Ok(());
        };
        let outline = outline.as_ref().map_err(Clone::clone)?;
        widgets::hint(ui, &outline.scope);
        ScrollArea::both().auto_shrink(false).show(ui, |ui| {
            let width = ui.available_width() - 10.0;
            let scale = (width / NARROWEST).clamp(1.0, 1.35);
            let mut drawing = Drawing::default();
            let size = outline.draw(&mut drawing, scene.ink, (width / scale).min(600.0));
            let (rect, response) = ui.allocate_exact_size(size * scale + vec2(0.0, 8.0), Sense::hover());
            widgets::name(&response, Role::Image, || {
                format!(
                    "Outline with {} boxes and {} hops",
                    outline.outline.borders.len(),
                    outline.outline.hops.len()
                )
            });
            drawing.transform(scale, rect.min.to_vec2());
            paint(ui.painter(), &drawing);
        });
        Ok(())
    }
}
