//! Sets of starts in words.

use engine::classes::{Heights, Shape, StartSet};
use engine::model::{Color, Goal};

use super::{abridged, color_name, number};
use crate::scenario::{Bounds, Keyword};

const LONGEST_LABEL: usize = 70;

pub const EMPTY: &str = "this set has no start, because its condition can never hold";

/// What stands for the set in the scope of a result.
pub fn label(starts: &StartSet) -> String {
    match starts.class() {
        Some(class) => class.label().into(),
        None => abridged(&starts.to_string(), LONGEST_LABEL).into(),
    }
}

/// "M", or "N" for a set whose starts are not bounded by their span.
pub fn size_name(starts: &StartSet) -> &'static str {
    if starts.shape() == Shape::Span { "M" } else { "N" }
}

/// "M up to 7" and "no towers". A list has the towers that it names.
pub fn bounds(starts: &StartSet, bounds: Bounds) -> Vec<String> {
    let size = format!("{} up to {}", size_name(starts), number(bounds.max_size));
    let towers = match bounds.heights {
        _ if starts.shape() == Shape::Listed => return vec![size],
        Heights::UpTo(1) => "no towers".into(),
        Heights::UpTo(height) => format!("towers up to {}", number(height)),
        _ => "towers of any height".into(),
    };
    vec![size, towers]
}

/// "every span of White robots in which M is odd".
pub fn every(starts: &StartSet, initial: Color) -> String {
    let noun = match starts.shape() {
        Shape::Span => "span",
        Shape::Any => "ring",
        _ => {
            let list = starts.parts().join(", ");
            let which = if starts.largest_size().is_none() { ", for k = 1, 2 and so on" } else { "" };
            return format!("{}{which}", abridged(&list, 200));
        }
    };
    let all = if starts.has_any_colors() {
        format!("every {noun}, in any colors")
    } else {
        format!("every {noun} of {} robots", color_name(initial))
    };
    match starts.condition_in_words() {
        condition if condition.is_empty() => all,
        condition if starts.has_any_colors() => format!("{all}, in which {condition}"),
        condition => format!("{all} in which {condition}"),
    }
}

/// The claim as a sentence.
pub fn claim(starts: &StartSet, initial: Color, goal: Goal) -> String {
    format!("These rules claim to {} from {}.", goal.keyword(), every(starts, initial))
}

/// "about 3 × 10^15".
pub fn roughly(count: f64) -> String {
    if !count.is_finite() {
        return "more than 10^300".into();
    }
    let exponent = count.log10().floor();
    format!("about {:.0} × 10^{exponent:.0}", (count / 10f64.powf(exponent)).floor())
}
