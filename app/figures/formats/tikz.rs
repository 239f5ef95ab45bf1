//! A page as a TikZ picture. It uses the basic layer's commands, which cost TeX the least memory.

use egui::{Align, Color32, Pos2, Rect, Stroke};

use super::latex::{self, escape};
use crate::fault::Fault;
use crate::figures::drawing::{DASH, Shape};
use crate::figures::notation::{self, Level};
use crate::figures::print::Page;
use crate::wording::number;

/// TeX refuses any length over 16,383 points.
const LONGEST_PAGE: f32 = 21_000.0;
/// pdflatex has 5 million words of memory. This leaves over a million to the document around the picture.
const MOST_WORDS: usize = 3_000_000;

/// A bound on the words of TeX's memory that a shape holds until the page is shipped out.
fn words(shape: &Shape) -> usize {
    match shape {
        Shape::Circle { .. } => 520,
        Shape::Block { .. } => 260,
        Shape::Polygon { points, .. } | Shape::Line { points, .. } => 200 + 30 * points.len(),
        Shape::Text { text, .. } => 420 + 12 * text.len(),
    }
}

pub fn render(page: &Page) -> Result<String, Fault> {
    let shapes = &page.drawing.shapes;
    if page.size.y > LONGEST_PAGE || shapes.iter().map(words).sum::<usize>() > MOST_WORDS {
        return Err(Fault::new(format!(
            "this figure is more than TeX can hold, with {} shapes on {:.0} cm; show fewer moments or events, or write a PDF and include that",
            number(shapes.len()),
            page.centimeters().y
        )));
    }
    let ground = Shape::Block { rect: Rect::from_min_size(Pos2::ZERO, page.size), fill: page.ground };
    let commands: String = [&ground].into_iter().chain(shapes).map(|shape| command(shape) + "\n").collect();
    let picture = format!(
        "\\begin{{tikzpicture}}[line join=round]\n\\useasboundingbox (0,0) rectangle ({:.2}bp,{:.2}bp);\n\\pgfinterruptboundingbox\n{commands}\\endpgfinterruptboundingbox\n\\end{{tikzpicture}}",
        page.size.x * 0.75,
        page.size.y * -0.75
    );
    Ok(latex::document("tikz", &picture))
}

fn command(shape: &Shape) -> String {
    let path = |points: &[Pos2]| -> String {
        let verbs = ["moveto"].into_iter().chain(std::iter::repeat("lineto"));
        verbs.zip(points).map(|(verb, &to)| format!(r"\pgfpath{verb}{{{}}}", point(to))).collect()
    };
    match shape {
        Shape::Circle { center, radius, fill, stroke } => painted(
            &format!(r"\pgfpathcircle{{{}}}{{{:.2}bp}}", point(*center), radius * 0.75),
            *fill,
            *stroke,
        ),
        Shape::Block { rect, fill } => painted(
            &format!(r"\pgfpathrectanglecorners{{{}}}{{{}}}", point(rect.min), point(rect.max)),
            *fill,
            Stroke::NONE,
        ),
        Shape::Polygon { points, fill, stroke } => {
            painted(&(path(points) + r"\pgfpathclose"), *fill, *stroke)
        }
        Shape::Line { points, stroke, dashed: false } => {
            painted(&path(points), Color32::TRANSPARENT, *stroke)
        }
        Shape::Line { points, stroke, dashed: true } => format!(
            r"\pgfsetdash{{{{{}bp}}{{{}bp}}}}{{0bp}}{}\pgfsetdash{{}}{{0bp}}",
            DASH[0] * 0.75,
            DASH[1] * 0.75,
            painted(&path(points), Color32::TRANSPARENT, *stroke)
        ),
        Shape::Text { at, text, size, color, align, is_notation } => {
            let anchor = match align {
                Align::Min => ",left",
                Align::Center => "",
                Align::Max => ",right",
            };
            format!(
                r"\pgftext[base{anchor},at={{{0}}}]{{\sffamily\fontsize{{{1:.2}bp}}{{0}}\selectfont\textcolor[RGB]{{{2}}}{{{3}}}}}",
                point(Pos2::new(at.x, at.y + size * 0.35)),
                size * 0.75,
                rgb(*color),
                if *is_notation { typeset(text, size * 0.75) } else { escape(text) }
            )
        }
    }
}

fn typeset(text: &str, size: f32) -> String {
    let script = |rise: f32, piece: &str| {
        format!(
            r"\raisebox{{{:.1}bp}}{{\fontsize{{{:.2}bp}}{{0}}\selectfont {}}}",
            rise * size,
            size * notation::SCRIPT_SIZE,
            escape(piece)
        )
    };
    notation::pieces(text)
        .iter()
        .map(|(level, piece)| match level {
            Level::Base => escape(piece),
            Level::Above => script(0.36, piece),
            Level::Below => script(-0.2, piece),
        })
        .collect()
}

fn painted(path: &str, fill: Color32, stroke: Stroke) -> String {
    let ink = |role: &str, color: Color32| {
        format!(r"\definecolor{{ringlight}}{{RGB}}{{{}}}\pgfset{role}color{{ringlight}}", rgb(color))
    };
    let mut settings = String::new();
    let mut uses = Vec::new();
    if fill.a() > 0 {
        settings += &ink("fill", fill);
        uses.push("fill");
    }
    if !stroke.is_empty() {
        settings +=
            &format!(r"{}\pgfsetlinewidth{{{:.2}bp}}", ink("stroke", stroke.color), stroke.width * 0.75);
        uses.push("stroke");
    }
    format!(r"{settings}{path}\pgfusepath{{{}}}", uses.join(","))
}

fn point(point: Pos2) -> String {
    format!(r"\pgfqpoint{{{:.2}bp}}{{{:.2}bp}}", point.x * 0.75, point.y * -0.75)
}

fn rgb(color: Color32) -> String {
    format!("{},{},{}", color.r(), color.g(), color.b())
}
