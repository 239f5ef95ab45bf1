//! The boxes in a column, and the hops beside them: onto an empty node on the left, onto robots on the right.
//!
//! Each hop leaves its box under its label, and joins a vertical line that leads into its target. All hops of one side
//! with one target share that line, so no label is crossed.

use egui::{Align, Rect, Stroke, Vec2, pos2, vec2};
use engine::every_range::{Beyond, Border, Ground, Hop, Outline, Parity};

use super::{Canvas, LINE, ROBOT, TEXT, labels};
use crate::figures::fonts;
use crate::wording::color_name;

const BETWEEN_LINES: f32 = 9.0;
const BETWEEN_BOXES: f32 = 6.0;
/// The foot of a box, where the arrows come in.
const ENTRANCE: f32 = 11.0;
const INVARIANT_WIDTH: f32 = 78.0;

fn name(parity: Parity) -> &'static str {
    if parity == Parity::Even { "even" } else { "odd" }
}

/// What the look of a border implies, a line for each fact.
pub fn invariant(border: &Border) -> Vec<String> {
    let mut facts = Vec::new();
    facts.extend(border.distance().map(|parity| format!("d is {}", name(parity))));
    facts.extend(border.occupied().map(|parity| format!("o is {}", name(parity))));
    if facts.is_empty() && border.ways.iter().all(|way| way.distance == way.occupied) {
        facts.push("d + o is even".into());
    } else if facts.is_empty() && border.ways.iter().all(|way| way.distance != way.occupied) {
        facts.push("d + o is odd".into());
    }
    if border.may_stay {
        facts.push("✗ may stay".into());
    }
    facts
}

pub fn hop_label(outline: &Outline, hop: &Hop) -> String {
    let condition = match hop.needs {
        None => "",
        Some(Beyond::Somebody) => " (somebody beyond)",
        Some(Beyond::Nobody) => " (nobody beyond)",
        Some(_) => " (once the other border is in sight)",
    };
    labels(outline, hop.rules.iter().copied()) + condition
}

/// The number spares the reader following the line.
fn label_with_target(outline: &Outline, hop: &Hop) -> String {
    format!("to {} by {}", hop.to + 1, hop_label(outline, hop))
}

/// The hops onto one kind of node.
struct Side {
    onto: Ground,
    /// The edge of the boxes.
    edge: f32,
    /// -1 on the left, and 1 on the right.
    outward: f32,
    label_width: f32,
    /// The box that each vertical line leads into, from the inside out.
    targets: Vec<usize>,
}

impl Side {
    fn new(outline: &Outline, onto: Ground, edge: f32, room: f32) -> Self {
        let mut targets =
            Vec::from_iter(outline.hops.iter().filter(|hop| hop.onto == onto).map(|hop| hop.to));
        targets.sort_unstable();
        targets.dedup();
        let of_side = outline.hops.iter().filter(|hop| hop.onto == onto);
        let widest =
            of_side.map(|hop| fonts::width(&label_with_target(outline, hop), TEXT) + 8.0).fold(0.0, f32::max);
        let label_width = widest.min(room - 4.0 - BETWEEN_LINES * targets.len() as f32).max(40.0);
        Self { onto, edge, outward: if onto == Ground::Empty { -1.0 } else { 1.0 }, label_width, targets }
    }

    fn x(&self, distance: f32) -> f32 {
        self.edge + self.outward * distance
    }

    fn line_into(&self, target: usize) -> f32 {
        let place = self.targets.partition_point(|&other| other < target);
        self.x(self.label_width + BETWEEN_LINES * (place + 1) as f32)
    }

    /// The hops that leave a box, each with the lines of its label.
    fn leaving<'a>(&self, outline: &'a Outline, from: usize) -> Vec<(&'a Hop, Vec<String>)> {
        let hops = outline.hops.iter().filter(|hop| hop.from == from && hop.onto == self.onto);
        hops.map(|hop| (hop, fonts::wrap(&label_with_target(outline, hop), TEXT, self.label_width - 5.0)))
            .collect()
    }

    fn height(&self, outline: &Outline, from: usize) -> f32 {
        self.leaving(outline, from).iter().map(|(_, lines)| lines.len() as f32 * LINE + 3.0).sum()
    }

    fn draw(&self, canvas: &mut Canvas, boxes: &[Rect]) {
        let ink = canvas.ink;
        let stroke = Stroke::new(1.1, ink.weak);
        let align = if self.outward < 0.0 { Align::Max } else { Align::Min };
        let entrance = |target: usize| boxes[target].bottom() - ENTRANCE / 2.0;
        for (from, rect) in boxes.iter().enumerate() {
            let mut y = rect.top();
            for (hop, lines) in self.leaving(canvas.outline, from) {
                for line in lines {
                    canvas.drawing.aligned_text(
                        pos2(self.x(4.0), y + LINE / 2.0),
                        align,
                        line,
                        TEXT,
                        ink.text,
                    );
                    y += LINE;
                }
                y += 1.5;
                let joint = pos2(self.line_into(hop.to), y);
                canvas.drawing.line(vec![pos2(self.edge, y), joint, pos2(joint.x, entrance(hop.to))], stroke);
                canvas.drawing.circle(joint, 2.1, ink.weak, Stroke::NONE);
                y += 1.5;
            }
        }
        for &target in &self.targets {
            let tip = pos2(self.edge, entrance(target));
            canvas.drawing.line(vec![pos2(self.line_into(target), tip.y), tip], (1.1, ink.accent));
            canvas.drawing.arrowhead(tip, Vec2::X * -self.outward, 7.0, ink.accent);
        }
    }
}

fn draw_box(canvas: &mut Canvas, index: usize, rect: Rect) {
    let ink = canvas.ink;
    let border = &canvas.outline.borders[index];
    let (fill, outline) = if border.may_stay { (ink.wash(ink.bad), ink.bad) } else { (ink.panel, ink.track) };
    canvas.drawing.rectangle(rect, 5.0, fill, (1.0, outline));
    canvas.drawing.text(rect.left_center() + vec2(9.0, 0.0), index + 1, TEXT, ink.weak);
    canvas.robots(rect.left_center() + vec2(18.0, 0.0), border.colors);
    let facts = invariant(border);
    let top = rect.center().y - facts.len().saturating_sub(1) as f32 * LINE / 2.0;
    for (row, fact) in facts.into_iter().enumerate() {
        canvas.drawing.aligned_text(
            pos2(rect.right() - 5.0, top + row as f32 * LINE),
            Align::Max,
            fact,
            TEXT,
            ink.text,
        );
    }
}

pub(super) fn draw(canvas: &mut Canvas) {
    let outline = canvas.outline;
    canvas.heading("How a border hops, while the span has four nodes or more");
    canvas.paragraph(
        "A box is a border that has just taken its node, and box 1 is that of a start. It has come d hops, and o counts \
         the nodes of its way that were occupied at the start. ",
    );
    let most_colors = outline.borders.iter().map(|border| border.colors.len()).max().unwrap_or(1);
    let box_width = 18.0 + most_colors as f32 * (2.0 * ROBOT + 0.5) + INVARIANT_WIDTH - 12.0;
    let room = (canvas.width - box_width) / 2.0;
    let sides = [
        Side::new(outline, Ground::Empty, room, room),
        Side::new(outline, Ground::Occupied, room + box_width, room),
    ];
    let titles =
        ["onto an empty node".into(), format!("onto {} robots", color_name(outline.rules.colors()[0]))];
    for (side, title) in sides.iter().zip(titles) {
        canvas.drawing.text(
            pos2(side.x(side.label_width / 2.0 + 8.0), canvas.bottom + 10.0),
            title,
            TEXT,
            canvas.ink.accent,
        );
    }
    canvas.bottom += 19.0;

    let mut boxes = Vec::new();
    for (index, border) in outline.borders.iter().enumerate() {
        let beside = sides.iter().map(|side| side.height(outline, index)).fold(0.0, f32::max) + ENTRANCE;
        let height = beside.max(invariant(border).len() as f32 * LINE + 3.0).max(24.0);
        boxes.push(Rect::from_min_size(pos2(room, canvas.bottom), vec2(box_width, height)));
        canvas.bottom += height + BETWEEN_BOXES;
    }
    for (index, &rect) in boxes.iter().enumerate() {
        draw_box(canvas, index, rect);
    }
    for side in &sides {
        side.draw(canvas, &boxes);
    }
}
