use egui::{Align, Color32, Pos2, Stroke};

use super::drawing::{DASH, Page, Shape};

/// TeX refuses any length over 16,383 points.
const LARGEST_PAGE: f32 = 16_000.0;

pub fn render(page: &Page) -> String {
    let scale = (LARGEST_PAGE / page.size.max_elem()).min(1.0);
    let shapes: String = page.drawing.shapes.iter().map(|shape| command(shape, scale) + "\n").collect();
    format!(
        r"\documentclass[tikz]{{standalone}}
\usepackage[T1]{{fontenc}}
\usepackage[utf8]{{inputenc}}
\IfFileExists{{lmodern.sty}}{{\usepackage{{lmodern}}}}{{}}
\begin{{document}}
\begin{{tikzpicture}}[x={scale}pt, y=-{scale}pt, line join=round, inner sep=0pt]
\useasboundingbox (0,0) rectangle {};
{shapes}\end{{tikzpicture}}
\end{{document}}
",
        point(page.size.to_pos2())
    )
}

fn command(shape: &Shape, scale: f32) -> String {
    let pen = |stroke: &Stroke| match stroke.is_empty() {
        true => "draw=none".into(),
        false => format!("draw={}, line width={:.2}pt", rgb(stroke.color), stroke.width * scale),
    };
    let path = |points: &[Pos2]| points.iter().copied().map(point).collect::<Vec<_>>().join(" -- ");
    match shape {
        Shape::Circle { center, radius, fill, stroke } => {
            format!(
                r"\path[fill={}, {}] {} circle[radius={:.2}pt];",
                rgb(*fill),
                pen(stroke),
                point(*center),
                radius * scale
            )
        }
        Shape::Polygon { points, fill, stroke } => {
            format!(r"\path[fill={}, {}] {} -- cycle;", rgb(*fill), pen(stroke), path(points))
        }
        Shape::Line { points, stroke, dashed } => {
            let dashes = if *dashed {
                format!(", dash pattern=on {}pt off {}pt", DASH[0], DASH[1])
            } else {
                String::new()
            };
            format!(r"\path[{}{dashes}] {};", pen(stroke), path(points))
        }
        Shape::Text { at, text, size, color, align } => {
            let anchor = match align {
                Align::Min => "base west",
                Align::Center => "base",
                Align::Max => "base east",
            };
            let font = format!(r"\sffamily\fontsize{{{0:.1}}}{{{0:.1}}}\selectfont", size * scale);
            let baseline = point(Pos2::new(at.x, at.y + size * 0.35));
            format!(
                r"\node[anchor={anchor}, text={}, font={font}] at {baseline} {{{}}};",
                rgb(*color),
                escape(text)
            )
        }
    }
}

fn point(point: Pos2) -> String {
    format!("({:.2},{:.2})", point.x, point.y)
}

fn rgb(color: Color32) -> String {
    format!("{{rgb,255:red,{};green,{};blue,{}}}", color.r(), color.g(), color.b())
}

fn escape(text: &str) -> String {
    let math = |name| format!("$\\{name}$");
    let escaped = text.chars().map(|c| match c {
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{c}"),
        '\\' => r"\textbackslash{}".into(),
        '^' => r"\textasciicircum{}".into(),
        '~' => r"\textasciitilde{}".into(),
        // The braces keep `<<` and `--` from becoming ligatures.
        '<' | '>' | '-' => format!("{c}{{}}"),
        'φ' | 'ϕ' => math("varphi"),
        '∅' => math("emptyset"),
        '→' => math("rightarrow"),
        '↓' => math("downarrow"),
        '←' => math("leftarrow"),
        '↔' => math("leftrightarrow"),
        '⊥' => math("bot"),
        '≤' => math("leq"),
        '≥' => math("geq"),
        '×' => math("times"),
        '−' => "$-$".into(),
        ' '..='~' | '¡'..='ž' | '–' | '—' | '‘' | '’' | '“' | '”' | '…' if !"ĦħĸĿŀŉŦŧ".contains(c) => {
            c.into()
        }
        // pdflatex stops at a character that its fonts lack, so such a one is shown by its number.
        _ => format!("[U+{:04X}]", u32::from(c)),
    });
    escaped.collect()
}
