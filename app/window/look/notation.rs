//! Sets the paper's notation on the screen.

use egui::text::LayoutJob;
use egui::{Align, Color32, FontId, TextFormat};

use crate::figures::notation::{self, Level, SCRIPT_SIZE};

/// Keeps a line from ending between a result's name and its number.
fn with_unbroken_citations(text: &str) -> String {
    let mut text = text.to_owned();
    for name in ["Theorem", "Lemma", "Corollary"] {
        text = text.replace(&format!("{name} "), &format!("{name}\u{a0}"));
    }
    text
}

pub fn typeset(text: &str, font: FontId, color: Color32) -> LayoutJob {
    let mut job = LayoutJob::default();
    let plain = TextFormat::simple(font.clone(), color);
    let small = TextFormat::simple(FontId { size: font.size * SCRIPT_SIZE, ..font }, color);
    let line_height = Some(plain.font_id.size * 0.72);
    for (level, piece) in notation::pieces(&with_unbroken_citations(text)) {
        match level {
            Level::Base => job.append(&piece, 0.0, plain.clone()),
            Level::Above => job.append(&piece, 0.5, TextFormat { valign: Align::TOP, ..small.clone() }),
            Level::Below => {
                job.append(&piece, 0.5, TextFormat { valign: Align::BOTTOM, line_height, ..small.clone() })
            }
        }
    }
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
            ("by (Lemma 24)", "by (Lemma\u{a0}24)", 1),
        ] {
            let job = typeset(text, FontId::default(), Color32::WHITE);
            assert_eq!((&*job.text, job.sections.len()), (set, pieces));
        }
    }
}
