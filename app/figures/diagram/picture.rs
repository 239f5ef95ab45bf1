//! One configuration, small.

use std::f32::consts::TAU;

use egui::{Color32, Pos2, Rect, Vec2, pos2, vec2};
use engine::diagram::Group;
use serde::{Deserialize, Serialize};

use crate::figures::drawing::Drawing;
use crate::figures::ink::Ink;
use crate::figures::robot::{Looks, Stage};

const ROBOT: f32 = 7.0;
const LEVEL: f32 = 15.0;
const NODE: f32 = 24.0;
/// A longer row keeps half of this at each end.
const LONGEST_ROW: usize = 10;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Form {
    /// With this many nodes.
    Ring(usize),
    Row,
    /// A row of two nodes that goes on to the right.
    Border,
}

fn looks(group: &Group) -> Looks {
    let stage = match group.direction {
        _ if group.has_crashed => Stage::Crashed,
        _ if group.next_color != group.color => Stage::Looked(group.next_color),
        Some(_) => Stage::AboutToMove,
        None => Stage::Idle,
    };
    Looks { stage, heading: group.direction, ..Looks::idle(group.color) }
}

fn towers(groups: &[Group]) -> impl Iterator<Item = &[Group]> {
    groups.chunk_by(|a, b| a.node == b.node)
}

fn ring_radius(nodes: usize) -> f32 {
    (nodes as f32 * 19.0 / TAU).max(22.0)
}

/// The way from the middle of a ring to `node`. The occupied stretch lies at the top.
fn outward(nodes: usize, groups: &[Group], node: usize) -> Vec2 {
    let last = groups.last().map_or(0, |last| last.node);
    Vec2::angled(TAU * ((node as f32 - last as f32 / 2.0) / nodes as f32 - 0.25))
}

/// The room that a ring and its towers take around its middle.
fn ring_bounds(nodes: usize, groups: &[Group]) -> Rect {
    let radius = ring_radius(nodes);
    let mut bounds = Rect::from_center_size(Pos2::ZERO, Vec2::splat(2.0 * radius + 6.0));
    for tower in towers(groups) {
        let top = outward(nodes, groups, tower[0].node) * (radius + LEVEL * (tower.len() - 1) as f32);
        let has_count = tower.iter().any(|group| group.count > 1);
        bounds |= Rect::from_center_size(
            top.to_pos2(),
            Vec2::splat(2.0 * ROBOT + if has_count { 16.0 } else { 4.0 }),
        );
    }
    bounds
}

impl Form {
    /// Small rings stay round unless the user has `unrolled` them.
    pub fn of_ring(nodes: usize, unrolled: bool) -> Self {
        if unrolled || nodes > 12 { Self::Row } else { Self::Ring(nodes) }
    }

    fn columns(self, groups: &[Group]) -> usize {
        if self == Self::Border {
            3
        } else {
            groups.last().map_or(1, |last| last.node + 1).min(LONGEST_ROW + 1)
        }
    }

    pub(super) fn size(self, groups: &[Group]) -> Vec2 {
        let stack = towers(groups).map(<[_]>::len).max().unwrap_or(1) as f32 * LEVEL;
        match self {
            Self::Ring(nodes) => (ring_bounds(nodes, groups).size() + vec2(8.0, 4.0)).max(vec2(84.0, 0.0)),
            _ => vec2((self.columns(groups) as f32 * NODE + 16.0).max(92.0), stack + 12.0),
        }
    }

    pub(super) fn draw(self, drawing: &mut Drawing, ink: &Ink, groups: &[Group], frame: Rect) {
        let columns = self.columns(groups);
        let last = groups.last().map_or(0, |last| last.node);
        let column = |index: usize| {
            pos2(frame.center().x + (index as f32 - (columns - 1) as f32 / 2.0) * NODE, frame.bottom() - 14.0)
        };
        let middle = match self {
            Self::Ring(nodes) => frame.center() - ring_bounds(nodes, groups).center().to_vec2(),
            _ => frame.center(),
        };
        // Where a node lies, and the way in which its tower grows.
        let site = |node: usize| -> Option<(Pos2, Vec2)> {
            match self {
                Self::Ring(nodes) => {
                    let outward = outward(nodes, groups, node);
                    Some((middle + outward * ring_radius(nodes), outward))
                }
                _ if last <= LONGEST_ROW || node < LONGEST_ROW / 2 => Some((column(node), Vec2::UP)),
                _ => (last - node < LONGEST_ROW / 2).then(|| (column(LONGEST_ROW - (last - node)), Vec2::UP)),
            }
        };
        let (nodes, gap) = match self {
            Self::Ring(nodes) => {
                drawing.circle(middle, ring_radius(nodes), Color32::TRANSPARENT, (1.0, ink.track));
                (nodes, None)
            }
            Self::Border => (2, Some(2)),
            Self::Row => (last + 1, (last > LONGEST_ROW).then_some(LONGEST_ROW / 2)),
        };
        if !matches!(self, Self::Ring(_)) {
            drawing.line(vec![column(0), column(columns - 1)], (1.0, ink.track));
        }
        (0..nodes)
            .filter_map(site)
            .for_each(|(center, _)| drawing.circle(center, 2.5, ink.canvas, (1.0, ink.track)));
        if let Some(gap) = gap {
            drawing.text(column(gap) - vec2(0.0, 8.0), '…', 12.0, ink.text);
        }
        for (tower, (foot, upward)) in towers(groups).filter_map(|tower| Some((tower, site(tower[0].node)?)))
        {
            for (level, group) in tower.iter().enumerate() {
                let center = foot + upward * LEVEL * level as f32;
                let clockwise = -upward.rot90();
                looks(group).draw(drawing, ink, center, ROBOT, clockwise);
                if group.count > 1 {
                    drawing.text(
                        center - looks(group).forward(clockwise) * (ROBOT + 4.5) + upward * 3.0,
                        group.count,
                        9.0,
                        ink.text,
                    );
                }
            }
        }
    }
}
