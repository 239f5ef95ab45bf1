//! During a drag, the paper's verdict that a drop on each node would give.

use egui::{Color32, Id, Rect, Role, Sense, Ui, Vec2};

use engine::checks::Verdict;
use engine::model::Goal;

use crate::figures::caption::Line;
use crate::figures::drawing::Drawing;
use crate::figures::ink::Ink;
use crate::figures::ring_layout::RingLayout;
use crate::window::job::Derived;
use crate::window::look::widgets;
use crate::window::panels::Scene;
use crate::window::ring_edit::Dragged;
use crate::window::state::Permission;
use crate::window::tasks::views::JudgeDrops;

/// With less room than this between nodes, no verdicts are shown.
const NARROWEST_SPACING: f32 = 11.0;

#[derive(Clone, PartialEq)]
struct Key {
    session: u64,
    dragged: Dragged,
    nodes: Vec<usize>,
}

#[derive(Default)]
pub struct DropVerdicts(Derived<Key, Vec<(usize, Verdict)>>);

struct Mark {
    sign: char,
    color: Color32,
    meaning: &'static str,
}

fn mark(ink: &Ink, verdict: Verdict) -> Mark {
    let (sign, color, meaning) = match verdict {
        Verdict::Guaranteed | Verdict::Gathered => ('✓', ink.good, "gathering is guaranteed"),
        Verdict::Impossible => ('✗', ink.bad, "it is impossible"),
        Verdict::ImpossibleIfCautious => ('!', ink.warning, "impossible if cautious"),
        _ => ('?', ink.weak, "no theorem settles it"),
    };
    Mark { sign, color, meaning }
}

impl DropVerdicts {
    /// Draws the marks where the nodes' numbers stand, and returns their key. It is empty if there are none.
    pub fn show(
        &mut self,
        ui: &Ui,
        scene: &Scene,
        layout: &RingLayout,
        dragged: &Dragged,
        drawing: &mut Drawing,
    ) -> Vec<Line> {
        let state = scene.state;
        let ink = scene.ink;
        let scenario = state.scenario();
        let session = &state.playback.session;
        if !state.may(Permission::SeeVerdict)
            || scenario.goal != Goal::Gather
            || layout.spacing() < NARROWEST_SPACING
        {
            return Vec::new();
        }
        let key =
            Key { session: session.id, dragged: dragged.clone(), nodes: layout.visible_nodes().collect() };
        let judging = |key: &Key| JudgeDrops {
            ring: scenario.ring.clone(),
            phi: scenario.phi,
            model: session.start.checks.model,
            dragged: key.dragged.clone(),
            nodes: key.nodes.clone(),
        };
        let Some((key, verdicts)) = self.0.get(ui.ctx(), key, judging) else { return Vec::new() };
        if key.session != session.id || key.dragged != *dragged {
            return Vec::new();
        }
        let radius = (layout.label_size() * 0.8).min(layout.spacing() * 0.48);
        for &(node, verdict) in verdicts {
            let Mark { sign, color, meaning } = mark(ink, verdict);
            let at = layout.point(node as f64, layout.label_offset(0) - 2.0);
            drawing.circle(at, radius, ink.wash(color), (1.2, color));
            drawing.text(at, sign, radius * 1.35, color);
            let spot = ui.interact(
                Rect::from_center_size(at, Vec2::splat(radius)),
                Id::unique(("drop", node)),
                Sense::hover(),
            );
            widgets::name(&spot, Role::Label, || format!("Drop on {node}: {meaning}"));
        }
        let mut key = vec![Line::plain("If you drop it there:", ink.weak)];
        for kind in [Verdict::Guaranteed, Verdict::Open, Verdict::ImpossibleIfCautious, Verdict::Impossible] {
            let Mark { sign, color, meaning } = mark(ink, kind);
            if verdicts.iter().any(|&(_, verdict)| mark(ink, verdict).sign == sign) {
                key.push(Line::plain(format!("{sign}  {meaning}"), color));
            }
        }
        key
    }
}
