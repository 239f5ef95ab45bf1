//! How a guard fits a view, part by part.

use std::ops::Range;

use super::{Algorithm, BoundRule, Orientation, Term};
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
    /// For a family, the copy that is meant: the first that matches, or else the one that fits best.
    pub k: Option<i64>,
}

impl Algorithm {
    /// The terms of the guard of the rule at index `rule`. For a family they are those of its first copy.
    ///
    /// # Panics
    /// If there is no such rule.
    pub fn guard(&self, rule: usize) -> Vec<GuardPart<'_>> {
        self.guard_of_copy(rule, None)
    }

    /// The k of the first copy of the rule at index `rule`, if that is a family and has one at this φ.
    pub fn first_k(&self, rule: usize) -> Option<i64> {
        self.copies(rule).first()?.k
    }

    /// Like [`guard`](Self::guard), for the copy of a family that has this `k`, if there is one.
    pub fn guard_of_copy(&self, rule: usize, k: Option<i64>) -> Vec<GuardPart<'_>> {
        let text = self.rules().text();
        let written = &self.rules().list()[rule];
        let copies = self.copies(rule);
        let Some(copy) = copies.iter().find(|copy| copy.k == k).or(copies.first()) else {
            return vec![GuardPart {
                text: &text[written.proviso_span.clone()],
                signs: written.proviso.to_string(),
                positions: 0..2 * self.phi() + 1,
            }];
        };
        let mut parts = Vec::new();
        for (part, pattern) in copy.parts.iter().zip(&written.parts) {
            parts.push(GuardPart {
                text: &text[part.span.clone()],
                signs: Term::signs_of(pattern, self.palette()),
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
        let rules = 0..self.rules().list().len();
        self.with_sight(view, |sight| rules.map(|rule| self.best_fit(rule, sight)).collect())
            .unwrap_or_default()
    }

    fn best_fit(&self, rule: usize, sight: Sight) -> GuardMatch {
        let score = |fit: &GuardMatch| fit.holds.iter().take_while(|&&holds| holds).count();
        let mut best: Option<GuardMatch> = None;
        for copy in self.copies(rule) {
            for orientation in Orientation::BOTH {
                let fit = lay(copy, sight, orientation);
                if best.as_ref().is_none_or(|best| score(&fit) > score(best)) {
                    best = Some(fit);
                }
            }
        }
        best.unwrap_or(GuardMatch { mirrored: false, holds: vec![false], fails_at: Some(0), k: None })
    }
}

fn lay(copy: &BoundRule, sight: Sight, orientation: Orientation) -> GuardMatch {
    let failures: Vec<_> = copy
        .parts
        .iter()
        .map(|part| part.guard.first_failure(sight, orientation, part.positions.start))
        .collect();
    let last = sight.nodes.len() - 1;
    let first = failures.iter().flatten().next().map(|&position| position.min(last));
    GuardMatch {
        mirrored: orientation == Orientation::Mirrored,
        holds: failures.iter().map(Option::is_none).collect(),
        fails_at: first.map(|position| orientation.node(position, sight.nodes.len())),
        k: copy.k,
    }
}
