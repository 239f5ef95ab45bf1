//! The step that has just happened, told on the ring: who acted, and whether it was a Look, a Compute or a Move.

use std::f32::consts::TAU;

use egui::{Color32, Pos2, Vec2};
use engine::model::Direction;
use engine::run::{Event, Phase, Recording};

use super::caption::Line;
use super::drawing::Drawing;
use super::ink::Ink;
use super::ring;
use super::ring_layout::RingLayout;
use super::robot::DETAILED;
use super::token::Tokens;
use crate::wording::{color_name, numbered, results};

/// Of a larger round, only this many robots are marked.
const MOST_MARKED: usize = 40;

/// In a round, the robots go through each phase together, so those events are one step to watch.
pub fn is_between_steps(recording: &Recording, time: usize) -> bool {
    let around = time.checked_sub(1).and_then(|last| recording.event(last)).zip(recording.event(time));
    around
        .is_none_or(|(last, next)| last.ends_step || last.phase != next.phase || last.crashes || next.crashes)
}

/// The time at which the step that leads to `time` began.
pub fn step_before(recording: &Recording, time: usize) -> usize {
    (0..time).rfind(|&time| is_between_steps(recording, time)).unwrap_or(0)
}

/// One event, or the events of one phase of a round.
pub struct Step {
    /// Never empty.
    events: Vec<Event>,
    phi: usize,
    nodes: usize,
}

impl Step {
    /// The step that leads to `time`. The start has none.
    pub fn before(recording: &Recording, time: usize) -> Option<Self> {
        let events: Vec<Event> = recording.events(step_before(recording, time)..time).collect();
        let setup = recording.setup();
        (!events.is_empty()).then(|| Self {
            events,
            phi: setup.algorithm().phi(),
            nodes: setup.ring().nodes(),
        })
    }

    pub fn last(&self) -> &Event {
        &self.events[self.events.len() - 1]
    }

    fn marked(&self) -> impl Iterator<Item = &Event> {
        self.events.iter().rev().take(MOST_MARKED)
    }

    pub fn is_by(&self, robot: usize) -> bool {
        self.marked().any(|event| event.robot == robot)
    }

    /// The phase, and under it what was done.
    pub fn caption(&self, ink: &Ink) -> Vec<Line> {
        let event = self.last();
        let mut robots: Vec<usize> = self.events.iter().map(|event| event.robot).collect();
        robots.sort_unstable();
        let who = crate::wording::capitalized(numbered("robot", &robots));
        let deed = match (event.phase, event.direction) {
            _ if robots.len() > 1 => String::new(),
            _ if event.crashes => " stops for good".into(),
            (Phase::Look, _) => " sees, and decides".into(),
            (Phase::Move, Some(way)) => format!(" goes to node {}", way.neighbor(event.node, self.nodes)),
            _ if event.color == event.old_color => " keeps its light".into(),
            _ => format!(" turns {}", color_name(event.color)),
        };
        let mut lines =
            vec![Line::heading(results::event_kind(event), ink.accent), Line::plain(who + &deed, ink.text)];
        if event.outdated {
            lines.push(Line::plain("on an outdated view", ink.warning));
        }
        lines
    }

    /// What lies under the track: the range of a Look. `part` of the step's time has passed.
    pub fn draw_ranges(&self, drawing: &mut Drawing, ink: &Ink, layout: &RingLayout, part: f32) {
        let reach = (self.phi as f64 + 0.4).min(layout.nodes as f64 / 2.0)
            * f64::from(egui::emath::easing::cubic_out(part));
        let looks = || self.marked().filter(|event| event.phase == Phase::Look && !event.crashes);
        for event in looks() {
            let node = event.node as f64;
            ring::draw_band(
                drawing,
                layout,
                node - reach,
                node + reach,
                ink.canvas.lerp_to_gamma(ink.accent, 0.3),
            );
        }
        let half_width = ring::band_width(layout) / 2.0;
        for event in looks() {
            for front in [event.node as f64 - reach, event.node as f64 + reach] {
                let ends = vec![layout.point(front, half_width), layout.point(front, -half_width)];
                drawing.line(ends, (layout.line_width() * 1.6, ink.accent));
            }
        }
    }

    /// What lies between the track and the robots: the trail of a Move, or the rays of a Compute.
    pub fn draw_behind_robots(
        &self,
        drawing: &mut Drawing,
        ink: &Ink,
        layout: &RingLayout,
        tokens: &Tokens,
        part: f32,
    ) {
        let radius = layout.robot_radius.max(DETAILED);
        for event in self.marked() {
            let Some(token) = tokens.showing(event.robot) else { continue };
            let center = token.center(layout);
            match event.direction {
                Some(way) if event.phase == Phase::Move && !event.crashes => draw_trail(
                    drawing,
                    ink,
                    layout,
                    event.node,
                    way,
                    [tokens.on_node(event.node).len(), token.level],
                ),
                _ if event.phase == Phase::Compute && !event.crashes => {
                    let color =
                        if event.color == event.old_color { ink.weak } else { ink.trace(event.color) };
                    // No ray points straight at the node's number, or at the next robot of the tower.
                    for ray in 0..8 {
                        let way = Vec2::angled(
                            layout.inward(event.node as f64).angle() + (ray as f32 + 0.5) * TAU / 8.0,
                        );
                        let ends =
                            [1.55, 1.55 + 0.45 * part].map(|distance| center + way * radius * distance);
                        drawing.line(ends.into(), (layout.line_width() * 1.5, color));
                    }
                }
                _ => {}
            }
        }
    }

    /// A glow around each robot that acts. It goes behind the robots.
    pub fn draw_glows(
        &self,
        drawing: &mut Drawing,
        ink: &Ink,
        layout: &RingLayout,
        tokens: &Tokens,
        part: f32,
    ) {
        let radius = layout.robot_radius.max(DETAILED) * 1.42;
        // A robot that moves is still on its way to its spot.
        for event in self.marked().filter(|event| event.phase != Phase::Move || part >= 1.0) {
            if let Some(token) = tokens.showing(event.robot) {
                drawing.circle(
                    token.center(layout),
                    radius,
                    ink.canvas.lerp_to_gamma(ink.accent, 0.55),
                    (1.5, ink.accent),
                );
            }
        }
    }

    /// What lies over the robots: the old light of a Compute as it fades, and the number of each robot that acts.
    pub fn draw_over_robots(
        &self,
        drawing: &mut Drawing,
        ink: &Ink,
        layout: &RingLayout,
        tokens: &Tokens,
        part: f32,
    ) {
        for event in self.marked() {
            let Some(token) = tokens.showing(event.robot) else { continue };
            if event.phase == Phase::Compute && event.color != event.old_color && part < 1.0 {
                let size = layout.robot_radius * (1.0 - part);
                drawing.circle(
                    token.center(layout),
                    size,
                    ink.light(event.old_color),
                    (0.0, Color32::TRANSPARENT),
                );
            }
            // In a round, several robots that act may share a token, which shows their count.
            if token.count == 1 && (event.phase != Phase::Move || part >= 1.0) {
                token.draw_acting_number(drawing, ink, layout);
            }
        }
    }
}

/// An arrow along the edge that a robot has crossed. Of the two `levels`, the first is the free one on the
/// node that it has left, and the second is its own, so that the arrow touches no other robot.
fn draw_trail(
    drawing: &mut Drawing,
    ink: &Ink,
    layout: &RingLayout,
    from: usize,
    way: Direction,
    levels: [usize; 2],
) {
    const SEGMENTS: usize = 24;
    let sign = if way == Direction::Clockwise { 1.0 } else { -1.0 };
    let point = |step: usize| {
        let part = step as f32 / SEGMENTS as f32;
        // It keeps to each level near its node, and so passes beside the towers.
        let level = egui::lerp(levels[0] as f32..=levels[1] as f32, egui::emath::easing::cubic_in_out(part));
        layout.point(from as f64 + sign * f64::from(part), layout.stacked(level))
    };
    let head = (layout.robot_radius * 0.9).max(7.0);
    let robot = point(SEGMENTS);
    let is_clear = |point: &Pos2| point.distance(robot) > layout.robot_radius * 1.3 + head * 0.8;
    let shaft: Vec<Pos2> = (0..SEGMENTS).map(point).take_while(is_clear).collect();
    drawing.circle(point(0), layout.robot_radius * 0.3, ink.accent, (0.0, Color32::TRANSPARENT));
    // An unrolled ring has no edge between its two ends.
    let wraps = layout.row.is_some() && (robot.x > point(0).x) != (way == Direction::Clockwise);
    if wraps {
        return;
    }
    let Some(&neck) = shaft.last() else { return };
    let heading = (robot - neck).normalized();
    drawing.line(shaft, (head * 0.36, ink.accent));
    drawing.arrowhead(neck + heading * head * 0.85, heading, head, ink.accent);
}
