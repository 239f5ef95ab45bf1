use egui::{Align, Color32, Pos2, Stroke};

use crate::figures::drawing::{DASH, Shape};
use crate::figures::notation::{self, Level, SCRIPT_SIZE};
use crate::figures::print::Page;

const STYLE: &str = r#"font-family="Inter, Helvetica, Arial, sans-serif" stroke-linejoin="round""#;

pub fn render(page: &Page) -> String {
    let width = page.size.x;
    let height = page.size.y;
    let centimeters = page.centimeters();
    let shapes: String = page.drawing.shapes.iter().map(|shape| element(shape) + "\n").collect();
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{:.3}cm" height="{:.3}cm" viewBox="0 0 {width:.2} {height:.2}" {STYLE}>
<title>{}</title>
<rect width="{width:.2}" height="{height:.2}" fill="{}"/>
{shapes}</svg>
"#,
        centimeters.x,
        centimeters.y,
        escape(&page.title),
        hex(page.ground)
    )
}

fn typeset(text: &str, size: f32) -> String {
    let mut height = 0.0;
    let piece = |(level, piece): (Level, String)| {
        let (wanted, scale) = match level {
            Level::Base => (0.0, 1.0),
            Level::Above => (-0.36 * size, SCRIPT_SIZE),
            Level::Below => (0.2 * size, SCRIPT_SIZE),
        };
        let shift = wanted - std::mem::replace(&mut height, wanted);
        format!(r#"<tspan dy="{shift:.2}" font-size="{:.2}">{}</tspan>"#, size * scale, escape(&piece))
    };
    notation::pieces(text).into_iter().filter(|piece| !piece.1.is_empty()).map(piece).collect()
}

fn element(shape: &Shape) -> String {
    match shape {
        Shape::Circle { center, radius, fill, stroke } => {
            format!(
                r#"<circle cx="{:.2}" cy="{:.2}" r="{radius:.2}" fill="{}"{}/>"#,
                center.x,
                center.y,
                hex(*fill),
                pen(stroke)
            )
        }
        Shape::Block { rect, fill } => format!(
            r#"<rect x="{:.2}" y="{:.2}" width="{:.2}" height="{:.2}" fill="{}"/>"#,
            rect.left(),
            rect.top(),
            rect.width(),
            rect.height(),
            hex(*fill)
        ),
        Shape::Polygon { points, fill, stroke } => {
            format!(r#"<polygon points="{}" fill="{}"{}/>"#, list(points), hex(*fill), pen(stroke))
        }
        Shape::Line { points, stroke, dashed } => {
            let dashes = if *dashed {
                format!(r#" stroke-dasharray="{} {}""#, DASH[0], DASH[1])
            } else {
                String::new()
            };
            format!(r#"<polyline points="{}" fill="none"{}{dashes}/>"#, list(points), pen(stroke))
        }
        Shape::Text { at, text, size, color, align, is_notation } => {
            let anchor = match align {
                Align::Min => "start",
                Align::Center => "middle",
                Align::Max => "end",
            };
            let x = at.x;
            let baseline = at.y + size * 0.36;
            format!(
                r#"<text x="{x:.2}" y="{baseline:.2}" font-size="{size:.1}" text-anchor="{anchor}" fill="{}">{}</text>"#,
                hex(*color),
                if *is_notation { typeset(text, *size) } else { escape(text) }
            )
        }
    }
}

pub fn hex(color: Color32) -> String {
    if color.a() == 0 {
        "none".into()
    } else {
        format!("#{:02x}{:02x}{:02x}", color.r(), color.g(), color.b())
    }
}

fn pen(stroke: &Stroke) -> String {
    if stroke.is_empty() {
        String::new()
    } else {
        format!(r#" stroke="{}" stroke-width="{:.2}""#, hex(stroke.color), stroke.width)
    }
}

fn list(points: &[Pos2]) -> String {
    points.iter().map(|point| format!("{:.2},{:.2}", point.x, point.y)).collect::<Vec<_>>().join(" ")
}

fn escape(text: &str) -> String {
    let allowed = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
    allowed.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
