//! What a robot saw at its Look, beside what is there now.

use egui::{Color32, Pos2, Vec2};
use engine::model::{CountedView, Model, Tower};
use engine::run::{Event, Moment, Recording};

use super::caption::Line;
use super::drawing::Drawing;
use super::ink::Ink;
use super::ring_layout::RingLayout;

use super::token::Tokens;
use crate::wording::rules;

/// A caption speaks of no more ghosts than this.
const MOST_TOLD: usize = 3;

pub struct Sighting {
    pub robot: usize,
    /// Otherwise it is idle.
    pub has_looked: bool,
    /// The view that the robot acts on. For an idle robot it is the one that it would get.
    pub seen: CountedView,
    pub now: CountedView,
    /// The node at each position of the views.
    pub nodes: Vec<usize>,
    /// Whether others have changed the node at each position. The robot's own change of light does not count.
    pub changed: Vec<bool>,
}

impl Sighting {
    pub fn of(recording: &Recording, moment: &Moment, robot: usize) -> Option<Self> {
        let state = moment.robots().get(robot)?;
        let algorithm = recording.setup().algorithm();
        let ring = recording.setup().ring().nodes();
        let phi = algorithm.phi();
        let nodes: Vec<usize> =
            (0..=2 * phi).map(|position| (state.node + position + (ring - 1) * phi) % ring).collect();
        let now = rules::sight(algorithm, moment, robot);
        let Some(pending) = state.pending else {
            return Some(Self {
                robot,
                has_looked: false,
                seen: now.clone(),
                now,
                changed: vec![false; nodes.len()],
                nodes,
            });
        };
        let seen = recording.counted_view(pending.looked_at)?;
        let mut changed = Vec::new();
        for (position, mut tower) in moment.counted_view(robot).nodes.into_iter().enumerate() {
            if nodes[position] == state.node {
                tower.set(state.color, tower.count(state.color) - 1);
                tower.add(seen.own, 1);
            }
            let before = &seen.nodes[position];
            let differs =
                if algorithm.counts() { tower != *before } else { tower.colors() != before.colors() };
            changed.push(pending.outdated && differs);
        }
        Some(Self { robot, has_looked: true, seen, now, nodes, changed })
    }

    pub fn is_outdated(&self) -> bool {
        self.changed.contains(&true)
    }

    /// Each node that has changed, with what the robot saw on it.
    pub fn ghosts(&self) -> Vec<(usize, &Tower)> {
        let positions = (0..self.nodes.len()).filter(|&position| self.changed[position]);
        let mut ghosts: Vec<_> =
            positions.map(|position| (self.nodes[position], &self.seen.nodes[position])).collect();
        // On a small ring a view has some nodes twice.
        ghosts.sort_by_key(|&(node, _)| node);
        ghosts.dedup_by_key(|&mut (node, _)| node);
        ghosts
    }

    /// The ghosts in words. The lines first say whose they are, unless the caption of the `last` event has done so.
    pub fn caption(&self, ink: &Ink, last: Event, model: Model) -> Vec<Line> {
        let is_named = last.outdated && last.robot == self.robot;
        let mut lines = Vec::new();
        if !is_named {
            lines.push(Line::plain(format!("Robot {} is outdated", self.robot), ink.warning));
        }
        let ghosts = self.ghosts();
        for (index, (node, tower)) in ghosts.iter().take(MOST_TOLD).enumerate() {
            let opening = if index == 0 { "it saw" } else { "and" };
            lines.push(Line::plain(
                format!("{opening} {} on node {node}", rules::occupants(tower, model)),
                ink.warning,
            ));
        }
        if let [_] = ghosts[..]
            && let Some(position) = self.changed.iter().position(|&changed| changed)
        {
            let now = rules::occupants(&self.now.nodes[position], model);
            // The ring shows the moment after the action, and this speaks of the one before.
            let text = if is_named {
                format!("but by then there was {now}")
            } else {
                format!("but now there is {now}")
            };
            lines.push(Line::plain(text, ink.warning));
        }
        lines
    }

    /// Where the ghost of `node` stands: above its stack, and never on the track, where it would pass for a robot.
    pub fn ghost_center(layout: &RingLayout, tokens: &Tokens, node: usize) -> Pos2 {
        layout.spot(node, tokens.on_node(node).len().max(1))
    }

    /// Draws the ghosts, and returns where they reach furthest in.
    pub fn draw_ghosts(
        &self,
        drawing: &mut Drawing,
        ink: &Ink,
        layout: &RingLayout,
        tokens: &Tokens,
    ) -> Vec<Pos2> {
        let radius = layout.robot_radius * 0.85;
        let mut tops = Vec::new();
        for (node, tower) in self.ghosts() {
            let center = Self::ghost_center(layout, tokens, node);
            let inward = layout.inward(node as f64);
            if tokens.on_node(node).is_empty() {
                drawing.dashed(
                    vec![center - inward * radius, layout.spot(node, 0) + inward * radius * 0.5],
                    (1.4, ink.outdated),
                );
            }
            draw_ghost(drawing, ink, center, radius, tower);
            let size = (radius * 0.65).max(10.0);
            let label = center + inward * (radius + size * (0.9 + 1.3 * inward.x.abs()));
            drawing.text(label, format!("#{} saw", self.robot), size, ink.warning);
            tops.push(label);
        }
        tops
    }
}

/// A dashed circle around pale discs in the colors of `tower`, or around the sign of an empty node.
pub fn draw_ghost(drawing: &mut Drawing, ink: &Ink, center: Pos2, radius: f32, tower: &Tower) {
    drawing.circle(center, radius, ink.canvas, (0.0, Color32::TRANSPARENT));
    let colors = tower.colors();
    if colors.is_empty() {
        drawing.text(center, '∅', radius * 1.2, ink.weak);
    }
    let (distance, size) =
        if colors.len() == 1 { (0.0, radius * 0.68) } else { (radius * 0.45, radius * 0.45) };
    for (index, (color, count)) in tower.groups().enumerate() {
        let turn = index as f32 / colors.len() as f32 + 0.5;
        let at = center + Vec2::angled(turn * std::f32::consts::TAU) * distance;
        drawing.circle(
            at,
            size,
            ink.canvas.lerp_to_gamma(ink.trace(color), 0.28),
            (0.0, Color32::TRANSPARENT),
        );
        let (text, scale) =
            if count > 1 { (format!("{color}{count}"), 0.9) } else { (color.to_string(), 1.25) };
        drawing.text(at, text, size * scale, ink.text);
    }
    let circle = (0..=36).map(|step| center + Vec2::angled((step as f32 * 10.0).to_radians()) * radius);
    drawing.dashed(circle.collect(), ((radius * 0.1).max(1.4), ink.outdated));
}
