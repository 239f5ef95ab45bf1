//! The picture of what a guard asks of one node.

use std::f32::consts::PI;

use egui::{Align, Color32, Pos2, Rect, Stroke, Vec2, vec2};
use engine::model::{Color, ColorSet};
use engine::rules::{Algorithm, GuardPart, Term};

use super::drawing::Drawing;
use super::fonts;
use super::ink::Ink;
use super::robot::Looks;

const RADIUS: f32 = 7.5;
const SLOT: f32 = 3.0 + 2.0 * RADIUS;
/// For the signs `+` and `/`.
const SIGN: f32 = 7.0;
/// For the sign `@`.
const AT: f32 = 12.0;
const COUNT_SIZE: f32 = 10.0;
const MOST_ALTERNATIVES: usize = 3;

#[derive(Debug, Clone, PartialEq)]
pub enum Node {
    /// These colors and no other. With none, the node is empty.
    Exactly(ColorSet),
    /// These colors and perhaps others. The robot itself has the color `own`.
    AtLeast {
        colors: ColorSet,
        own: Option<Color>,
    },
    /// No robot of this color, and what else is asked of the node.
    Without(Color, Box<Node>),
    Occupied,
    Any,
    /// One of several nodes that are not all empty.
    NotAllEmpty,
    Either(Vec<Node>),
    /// A whole side, whose nearest occupied node is like this.
    Nearest(Box<Node>),
    /// So many robots like this, as in `≥2`.
    Counted(Box<Node>, String),
    /// Only the text can say it.
    Other,
}

impl Node {
    /// The pictures for each term of a guard: one for each of its nodes, or one for a whole side.
    pub fn of_guard(algorithm: &Algorithm, rule: usize) -> Vec<Vec<Self>> {
        let parts = algorithm.guard(rule);
        let terms =
            algorithm.rules().value(rule).map(|value| [value.left, vec![value.own], value.right].concat());
        let pictures = match terms {
            Some(terms) if terms.len() == parts.len() && algorithm.is_in_force(rule) => {
                terms.iter().map(Self::of).collect()
            }
            _ => vec![Self::Other; parts.len()],
        };
        let repeated = |(picture, part): (Self, &GuardPart)| {
            let times = if picture.is_of_a_side() { 1 } else { part.positions.len() };
            vec![picture; times]
        };
        pictures.into_iter().zip(&parts).map(repeated).collect()
    }

    fn is_of_a_side(&self) -> bool {
        match self {
            Self::Nearest(_) => true,
            Self::Either(nodes) => nodes.iter().any(Self::is_of_a_side),
            _ => false,
        }
    }

    fn of(term: &Term) -> Self {
        let at_least = |color: Color, own| Self::AtLeast { colors: ColorSet::from_iter([color]), own };
        match term {
            Term::Any => Self::Any,
            Term::Occupied => Self::Occupied,
            Term::Exactly(colors) => Self::Exactly(*colors),
            Term::Has(color) => at_least(*color, None),
            Term::OwnColor(color) => at_least(*color, Some(*color)),
            Term::Count(color, relation, bound) => {
                let robot = color.map_or(Self::Occupied, |color| Self::Exactly(ColorSet::from_iter([color])));
                let count = format!("{relation}{bound}").replace("half", "R/2").replace('-', "−");
                Self::Counted(Box::new(robot), count)
            }
            Term::Repeat(term, _) | Term::RepeatByK(term, _) => Self::of(term),
            Term::Nearest(term) => match Self::of(term) {
                Self::Other => Self::Other,
                node => Self::Nearest(Box::new(node)),
            },
            Term::Not(inner) => match &**inner {
                term if *term == Term::empty() => Self::Occupied,
                Term::Has(color) => Self::Without(*color, Box::new(Self::Any)),
                Term::Repeat(term, _) if **term == Term::empty() => Self::NotAllEmpty,
                _ => Self::Other,
            },
            Term::All(terms) => terms.iter().map(Self::of).reduce(Self::and).unwrap_or(Self::Any),
            Term::Either(terms) => {
                let nodes = Vec::from_iter(terms.iter().map(Self::of));
                let is_one_node = |term: &Term| {
                    !matches!(term, Term::Repeat(..) | Term::RepeatByK(..) | Term::Not(_) | Term::Nearest(_))
                };
                // Beside a whole side, one empty node stands for a side that is empty.
                let is_a_side =
                    |term: &Term| matches!(term, Term::Nearest(_)) || *term == Term::empty().to_range(0);
                let is_simple = nodes.len() <= MOST_ALTERNATIVES
                    && (terms.iter().all(is_one_node) || terms.iter().all(is_a_side));
                if is_simple && !nodes.contains(&Self::Other) { Self::Either(nodes) } else { Self::Other }
            }
            _ => Self::Other,
        }
    }

    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Any, node) | (node, Self::Any) => node,
            (Self::Without(color, rest), node) | (node, Self::Without(color, rest)) => match rest.and(node) {
                Self::Other => Self::Other,
                rest => Self::Without(color, Box::new(rest)),
            },
            (Self::Occupied, node @ Self::AtLeast { .. }) | (node @ Self::AtLeast { .. }, Self::Occupied) => {
                node
            }
            (Self::AtLeast { colors, own }, Self::AtLeast { colors: more, own: other_own }) => {
                Self::AtLeast { colors: colors.iter().chain(more.iter()).collect(), own: own.or(other_own) }
            }
            (Self::Exactly(colors), Self::AtLeast { colors: some, .. })
                if some.iter().all(|color| colors.contains(color)) =>
            {
                Self::Exactly(colors)
            }
            _ => Self::Other,
        }
    }

    pub fn width(&self) -> f32 {
        let tower = |colors: &ColorSet| SLOT + 1.5 * RADIUS * colors.len().saturating_sub(1) as f32;
        match self {
            Self::Exactly(colors) => tower(colors),
            Self::AtLeast { colors, .. } => tower(colors) + SIGN,
            Self::Either(nodes) => nodes.iter().map(|node| node.width() + SIGN).sum::<f32>() - SIGN,
            Self::Without(_, rest) if **rest != Self::Any => SLOT + rest.width(),
            Self::Nearest(node) => AT + node.width() + 4.0,
            Self::Counted(node, count) => node.width() + fonts::width(count, COUNT_SIZE),
            _ => SLOT,
        }
    }

    /// `left` is the middle of its left edge.
    pub fn draw(&self, drawing: &mut Drawing, ink: &Ink, left: Pos2) {
        let center = left + vec2(SLOT / 2.0, 0.0);
        let dot = RADIUS * 0.72;
        let mut tower = |colors: &ColorSet, own: Option<Color>| {
            for (index, color) in colors.iter().enumerate() {
                let at = center + vec2(index as f32 * 1.5 * RADIUS, 0.0);
                Looks::idle(color).draw(drawing, ink, at, RADIUS, Vec2::X);
                if own == Some(color) {
                    drawing.line(
                        vec![at + vec2(-5.5, RADIUS + 2.0), at + vec2(5.5, RADIUS + 2.0)],
                        (2.0, ink.accent),
                    );
                }
            }
        };
        match self {
            Self::Exactly(colors) if colors.is_empty() => {
                drawing.circle(center, RADIUS * 0.55, Color32::TRANSPARENT, (1.4, ink.track))
            }
            Self::Exactly(colors) => tower(colors, None),
            Self::AtLeast { colors, own } => {
                tower(colors, *own);
                drawing.text(left + vec2(self.width() - SIGN / 2.0 - 1.0, 0.0), '+', 11.0, ink.text);
            }
            Self::Without(color, rest) => {
                Looks::idle(*color).draw(drawing, ink, center, RADIUS, Vec2::X);
                let reach = vec2(RADIUS, -RADIUS);
                drawing.line(vec![center - reach, center + reach], (1.6, ink.bad));
                if **rest != Self::Any {
                    rest.draw(drawing, ink, left + vec2(SLOT, 0.0));
                }
            }
            Self::Occupied => drawing.circle(center, dot, ink.track, Stroke::NONE),
            Self::Any => {
                for arm in 0..3 {
                    let reach = Vec2::angled(PI * (0.5 + arm as f32 / 3.0)) * dot;
                    drawing.line(vec![center - reach, center + reach], (1.4, ink.track));
                }
            }
            Self::NotAllEmpty => {
                let half = (0..=12).map(|step| center + Vec2::angled(PI * step as f32 / 12.0) * dot);
                drawing.polygon(half.collect(), ink.track, Stroke::NONE);
                drawing.circle(center, dot, Color32::TRANSPARENT, (1.2, ink.track));
            }
            Self::Either(nodes) => {
                let mut left = left;
                for (index, node) in nodes.iter().enumerate() {
                    if index > 0 {
                        drawing.text(left - vec2(SIGN / 2.0, 0.0), '/', 12.0, ink.text);
                    }
                    node.draw(drawing, ink, left);
                    left.x += node.width() + SIGN;
                }
            }
            Self::Nearest(node) => {
                let frame = Rect::from_min_size(
                    left - vec2(0.0, RADIUS + 2.0),
                    vec2(self.width(), 2.0 * RADIUS + 4.0),
                );
                drawing.rectangle(
                    frame.shrink2(vec2(1.0, 0.0)),
                    RADIUS + 2.0,
                    Color32::TRANSPARENT,
                    (1.0, ink.track),
                );
                drawing.text(left + vec2(AT / 2.0 + 2.0, -0.5), '@', 10.0, ink.weak);
                node.draw(drawing, ink, left + vec2(AT + 1.0, 0.0));
            }
            Self::Counted(node, count) => {
                node.draw(drawing, ink, left);
                let at = left + vec2(node.width() - 1.0, 0.0);
                drawing.aligned_text(at, Align::Min, count, COUNT_SIZE, ink.text);
            }
            Self::Other => drawing.text(center, '…', 12.0, ink.weak),
        }
    }

    /// One example of each kind of picture, with its sign and what it means. `color` stands for any color.
    pub fn key(color: Color) -> [(Self, String, &'static str); 11] {
        let colors = ColorSet::from_iter([color]);
        [
            (Self::Exactly(ColorSet::default()), "∅".into(), "empty"),
            (Self::Exactly(colors), format!("{color}!"), "only this color"),
            (Self::AtLeast { colors, own: None }, color.to_string(), "this color, and perhaps others"),
            (Self::AtLeast { colors, own: Some(color) }, format!("[{color}]"), "the robot has this color"),
            (Self::Without(color, Box::new(Self::Any)), format!("¬{color}"), "not this color"),
            (Self::Occupied, "?".into(), "any robots"),
            (Self::Any, "*".into(), "empty or not"),
            (Self::NotAllEmpty, "¬∅".into(), "not all of these are empty"),
            (
                Self::Nearest(Box::new(Self::Exactly(colors))),
                format!("@{color}!"),
                "the nearest robots on this side",
            ),
            (
                Self::Counted(Box::new(Self::Occupied), "=2".into()),
                "?=2".into(),
                "so many robots; R is the number of all",
            ),
            (Self::Other, String::new(), "see the text"),
        ]
    }

    /// Whether the picture `example` of the [key](Self::key) is needed to read this one.
    pub fn needs(&self, example: &Self) -> bool {
        match (self, example) {
            (Self::Without(..), Self::Without(..)) | (Self::Nearest(_), Self::Nearest(_)) => true,
            (Self::Counted(..), Self::Counted(..)) => true,
            (Self::Nearest(node), _) => node.needs(example),
            (Self::Without(_, rest), _) => **rest != Self::Any && rest.needs(example),
            (Self::Either(nodes), _) => nodes.iter().any(|node| node.needs(example)),
            (Self::Exactly(colors), Self::Exactly(other)) => colors.is_empty() == other.is_empty(),
            (Self::AtLeast { own, .. }, Self::AtLeast { own: other, .. }) => own.is_some() || other.is_none(),
            _ => self == example,
        }
    }
}
