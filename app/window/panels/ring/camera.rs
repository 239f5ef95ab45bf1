//! Zooming and panning the ring.

use egui::{DragAndDrop, PointerButton, Rect, Response, Ui, Vec2};
use engine::checks::Stretch;

use crate::figures::ring_layout::RingLayout;
use crate::window::panels::Scene;
use crate::window::state::{Camera, Show};

/// Zooming ends when nodes are this far apart.
const WIDEST_SPACING: f32 = 70.0;

fn largest_zoom(whole: &RingLayout) -> f32 {
    (WIDEST_SPACING / whole.spacing()).max(2.0)
}

fn framing(whole: &RingLayout, span: Stretch) -> (f32, Vec2) {
    let places =
        (0..=32).map(|part| span.first as f64 - 1.0 + (span.len + 1) as f64 * f64::from(part) / 32.0);
    let bounds = Rect::from_points(&places.map(|place| whole.point(place, 0.0)).collect::<Vec<_>>());
    let room = whole.viewport.size() - Vec2::splat(130.0);
    let zoom = (room / bounds.size().max(Vec2::splat(1e-4))).min_elem().clamp(1.0, largest_zoom(whole));
    (zoom, (whole.center - bounds.center()) * zoom)
}

/// A plain drag selects, so panning takes another button, Ctrl, or a second finger.
pub fn is_panning(ui: &Ui, canvas: &Response) -> bool {
    let is_plain = canvas.dragged_by(PointerButton::Primary) && !ui.input(|input| input.modifiers.command);
    canvas.dragged() && !is_plain && !DragAndDrop::has_any_payload(ui.ctx())
}

/// The layout that the camera shows, after this frame's scrolling and dragging.
pub fn follow(ui: &Ui, scene: &mut Scene, canvas: &Response, whole: RingLayout) -> RingLayout {
    let (mut zoom, mut shift) = match scene.state.view.camera {
        Camera::Free { zoom, shift } => (zoom.min(largest_zoom(&whole)), shift * whole.radius),
        Camera::Span(span) => framing(&whole, span),
        Camera::WholeRing => (1.0, Vec2::ZERO),
    };
    let before = (zoom, shift);
    if let Some(pointer) = canvas.hover_pos() {
        let factor = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta().y / 250.0).exp());
        let wanted = (zoom * factor).clamp(1.0, largest_zoom(&whole));
        shift += (pointer - whole.center - shift) * (1.0 - wanted / zoom);
        zoom = wanted;
    }
    let fingers =
        ui.input(|input| input.multi_touch()).filter(|fingers| canvas.rect.contains(fingers.start_pos));
    if zoom > 1.0
        && let Some(fingers) = fingers
    {
        shift += fingers.translation_delta;
    } else if zoom > 1.0 && is_panning(ui, canvas) && !canvas.drag_started() {
        shift += canvas.drag_delta();
    }
    let has_moved = (zoom, shift) != before;
    // The ring or the window may have changed since the user moved the camera.
    let is_free = has_moved || matches!(scene.state.view.camera, Camera::Free { .. });
    if is_free && let Some(row) = whole.row {
        let reach = whole.spacing() * row.len as f32 * (zoom - 1.0) / 2.0;
        shift = Vec2::X * shift.x.clamp(-reach, reach);
    } else if is_free {
        // Some of the ring always stays in view, however one zooms into its empty middle or pans.
        let inset = whole.radius * (zoom - 0.5 - 0.5 / zoom);
        let heading = if shift == Vec2::ZERO { Vec2::DOWN } else { shift.normalized() };
        shift = heading * shift.length().clamp(inset, (2.0 * inset).min(inset + whole.radius));
    }
    if has_moved {
        scene.send(Show::Camera(if zoom > 1.0 {
            Camera::Free { zoom, shift: shift / whole.radius }
        } else {
            Camera::WholeRing
        }));
    }
    whole.zoomed(zoom, shift)
}
