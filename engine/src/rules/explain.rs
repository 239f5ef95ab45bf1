//! How a guard fits a view, part by part.

use std::ops::Range;

use super::{Algorithm, Orientation, Term};
use crate::model::{CountedView, Sight, View};

/// One of the terms that a guard lists from left to right.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct GuardPart<'a> {
    /// The term as written.
    pub text: &'a str,
    /// The term in the usual signs, such as `∅^φ` for `_^phi` or `\emptyset^\phi`.
    pub signs: String,
    /// The positions that it covers, from 0 at the guard's left. It may be empty.
    pub positions: Range<usize>,
}

/// A guard laid on a view, in the orientation that fits best.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct GuardMatch {
    /// Whether the guard's right is the view's counterclockwise side.
    pub mirrored: bool,
    /// Whether each of the guard's [parts](Algorithm::guard) holds.
    pub holds: Vec<bool>,
    /// The index in [`View::nodes`] at which the guard first fails, or `None` if it matches.
    pub fails_at: Option<usize>,
}

impl Algorithm {
    /// The terms of the guard of the rule at index `rule`.
    ///
    /// # Panics
    /// If there is no such rule.
    pub fn guard(&self, rule: usize) -> Vec<GuardPart<'_>> {
        let text = self.rules().text();
        let written = &self.rules().list()[rule];
        let mut parts = Vec::new();
        for (part, pattern) in self.parts(rule).iter().zip(&written.parts) {
            let signs = match written.range() {
                Some(phi) if phi != self.phi() => format!("when φ = {phi}"),
                _ => Term::signs_of(pattern, self.palette()),
            };
            parts.push(GuardPart {
                text: &text[part.span.clone()],
                signs,
                positions: part.positions.clone(),
            });
        }
        parts
    }

    /// Like [`explain_counted`](Self::explain_counted), with each color taken for one robot.
    #[deprecated(note = "it misleads rules that count; use `explain_counted(&view.into())`")]
    pub fn explain(&self, view: &View) -> Vec<GuardMatch> {
        self.explain_counted(&view.into())
    }

    /// How each rule's guard fits `view`. It is empty for a view that these rules cannot have.
    pub fn explain_counted(&self, view: &CountedView) -> Vec<GuardMatch> {
        let best = |sight: Sight, rule| {
            let [forward, backward] = Orientation::BOTH.map(|orientation| self.lay(rule, sight, orientation));
            let score = |fit: &GuardMatch| fit.holds.iter().take_while(|&&holds| holds).count();
            if score(&backward) > score(&forward) { backward } else { forward }
        };
        let rules = 0..self.rules().list().len();
        self.with_sight(view, |sight| rules.map(|rule| best(sight, rule)).collect()).unwrap_or_default()
    }

    fn lay(&self, rule: usize, sight: Sight, orientation: Orientation) -> GuardMatch {
        let parts = self.parts(rule).iter();
        let failures: Vec<_> =
            parts.map(|p| p.guard.first_failure(sight, orientation, p.positions.start)).collect();
        let last = sight.nodes.len() - 1;
        let first = failures.iter().flatten().next().map(|&position| position.min(last));
        GuardMatch {
            mirrored: orientation == Orientation::Mirrored,
            holds: failures.iter().map(Option::is_none).collect(),
            fails_at: first.map(|position| orientation.node(position, sight.nodes.len())),
        }
    }
}
