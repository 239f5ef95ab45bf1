use egui::{Align, Color32, Pos2, Stroke};

use super::drawing::{DASH, Page, Shape};

pub fn render(page: &Page) -> String {
    let (width, height) = (page.size.x, page.size.y.ceil());
    let shapes: String = page.drawing.shapes.iter().map(|shape| element(shape) + "\n").collect();
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" stroke-linejoin="round">
<rect width="{width}" height="{height}" fill="white"/>
{shapes}</svg>
"#
    )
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
        Shape::Text { at, text, size, color, align } => {
            let anchor = match align {
                Align::Min => "start",
                Align::Center => "middle",
                Align::Max => "end",
            };
            let (x, baseline) = (at.x, at.y + size * 0.36);
            format!(
                r#"<text x="{x:.2}" y="{baseline:.2}" font-size="{size:.1}" text-anchor="{anchor}" fill="{}">{}</text>"#,
                hex(*color),
                escape(text)
            )
        }
    }
}

fn hex(color: Color32) -> String {
    format!("#{:02x}{:02x}{:02x}", color.r(), color.g(), color.b())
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
