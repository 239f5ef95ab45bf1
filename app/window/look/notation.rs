//! Sets the paper's notation: `H_init` gets a subscript, and `∅^(φ-1)` an exponent.

use egui::text::LayoutJob;
use egui::{Align, Color32, FontId, TextFormat};

const SUBSCRIPTED: [&str; 3] = ["H_init", "H_max", "#O_W"];

/// The bytes of the script that the sign at `at` begins, and where the text goes on.
fn script(text: &str, at: usize) -> Option<(&str, usize)> {
    let rest = &text[at + 1..];
    if text[at..].starts_with('_') {
        let (_, index) = SUBSCRIPTED
            .iter()
            .filter_map(|name| name.split_once('_'))
            .find(|(base, index)| text[..at].ends_with(base) && rest.starts_with(index))?;
        return Some((index, at + 1 + index.len()));
    }
    if rest.starts_with(['(', '{']) {
        let close = rest.find([')', '}'])?;
        return Some((&rest[1..close], at + 2 + close));
    }
    let digits = rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len());
    let len = ["φ", "phi"].into_iter().find(|name| rest.starts_with(name)).map_or(digits, str::len);
    (len > 0).then(|| (&rest[..len], at + 1 + len))
}

pub fn typeset(text: &str, font: FontId, color: Color32) -> LayoutJob {
    let (mut job, mut done) = (LayoutJob::default(), 0);
    let plain = TextFormat::simple(font.clone(), color);
    let small = TextFormat::simple(FontId { size: font.size * 0.76, ..font }, color);
    for (at, sign) in text.match_indices(['_', '^']) {
        let Some((script, end)) = script(text, at).filter(|_| at >= done) else { continue };
        job.append(&text[done..at], 0.0, plain.clone());
        let format = match sign {
            "^" => TextFormat { valign: Align::TOP, ..small.clone() },
            _ => TextFormat {
                valign: Align::BOTTOM,
                line_height: Some(plain.font_id.size * 0.72),
                ..small.clone()
            },
        };
        job.append(&script.replace("phi", "φ").replace('-', "−"), 0.5, format);
        done = end;
    }
    job.append(&text[done..], 0.0, plain);
    job
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn signs_become_scripts_and_other_text_stays() {
        for (text, set, pieces) in [
            ("H_max = 3", "Hmax = 3", 3),
            ("¬(∅^(φ-1))", "¬(∅φ−1)", 3),
            ("_^phi a_b ^", "_φ a_b ^", 3),
            ("a^(b", "a^(b", 1),
        ] {
            let job = typeset(text, FontId::default(), Color32::WHITE);
            assert_eq!((&*job.text, job.sections.len()), (set, pieces));
        }
    }
}
