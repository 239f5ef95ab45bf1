//! The outline of a proof: how a border hops, and how two borders finish.

mod finishes;
mod hops;

use egui::{Align, Pos2, Vec2, pos2, vec2};
use engine::Progress;
use engine::classes::Class;
use engine::every_range::{self, Claim, Outline, OutlineError};
use engine::model::ColorSet;
use engine::rules::Rules;
use engine::verify::Budget;
pub use hops::{hop_label, invariant};
use serde::{Deserialize, Serialize};

use super::drawing::Drawing;
use super::fonts;
use super::ink::Ink;
use super::robot::Looks;
use crate::scenario::{Keyword, Scenario};
use crate::sweeps::class_guess;
use crate::wording::abridged;
use crate::wording::scope::ResultScope;

/// With less, the labels of the hops would have no room.
pub const NARROWEST: f32 = 440.0;
const TEXT: f32 = 9.6;
const HEADING: f32 = 11.0;
const LINE: f32 = 12.0;
const ROBOT: f32 = 7.0;
const MOST_STATES: usize = 500_000;

#[derive(Serialize, Deserialize)]
pub struct ProofOutline {
    pub outline: Outline,
    /// What it speaks of.
    pub scope: String,
}

impl ProofOutline {
    /// For the `rules` that run in `scenario`, under its timing. Without a `class`, it takes the one that they seem made for.
    pub fn of(
        scenario: &Scenario,
        rules: &Rules,
        class: Option<Class>,
        progress: &Progress,
    ) -> Result<Self, OutlineError> {
        let class = class.unwrap_or_else(|| class_guess::guess(rules, scenario, progress));
        let mut budget = Budget::default();
        budget.max_states = MOST_STATES;
        budget.progress = progress.clone();
        let outline =
            every_range::outline(&Claim::new(class, Some(rules.clone())).under(scenario.timing), &budget)?;
        let algorithm = ResultScope::of_start(scenario, &scenario.checks()).algorithm;
        let crashes = if scenario.model().has_crashes() { ", without crashes" } else { "" };
        let scope =
            format!("{algorithm} · every φ ≥ 2 · {} · {}{crashes}", class.label(), scenario.timing.label());
        Ok(Self { outline, scope })
    }

    /// Draws it from the origin on, and returns its size.
    pub fn draw(&self, drawing: &mut Drawing, ink: &Ink, width: f32) -> Vec2 {
        let width = width.max(NARROWEST);
        let mut canvas = Canvas { drawing, ink, outline: &self.outline, width, bottom: 0.0 };
        hops::draw(&mut canvas);
        canvas.bottom += 10.0;
        finishes::draw(&mut canvas);
        vec2(width, canvas.bottom)
    }
}

/// What is being drawn, and how far down it has come.
struct Canvas<'a> {
    drawing: &'a mut Drawing,
    ink: &'a Ink,
    outline: &'a Outline,
    width: f32,
    bottom: f32,
}

impl Canvas<'_> {
    fn heading(&mut self, text: &str) {
        self.drawing.aligned_text(pos2(0.0, self.bottom + 8.0), Align::Min, text, HEADING, self.ink.text);
        self.bottom += 17.0;
    }

    fn paragraph(&mut self, text: &str) {
        for line in fonts::wrap(text, TEXT, self.width) {
            self.drawing.aligned_text(
                pos2(0.0, self.bottom + LINE / 2.0),
                Align::Min,
                line,
                TEXT,
                self.ink.weak,
            );
            self.bottom += LINE;
        }
    }

    /// The robots of one node side by side, from `left` on.
    fn robots(&mut self, left: Pos2, colors: ColorSet) {
        for (index, color) in colors.iter().enumerate() {
            let center = left + vec2(ROBOT + index as f32 * (2.0 * ROBOT + 0.5), 0.0);
            Looks::idle(color).draw(self.drawing, self.ink, center, ROBOT, Vec2::X);
        }
    }
}

fn labels(outline: &Outline, rules: impl IntoIterator<Item = usize>) -> String {
    let labels = rules.into_iter().map(|rule| abridged(outline.rules.list()[rule].label(), 10));
    Vec::from_iter(labels).join(", ")
}
