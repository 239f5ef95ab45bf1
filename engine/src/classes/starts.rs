//! Lists spans as the height of each node, shortest first and up to reflection.

use super::{Members, StartSet};
use crate::model::{Color, Model, Ring, Tower};

pub(crate) type Span = Vec<usize>;

pub(crate) fn occupied(span: &[usize]) -> usize {
    span.iter().filter(|&&height| height > 0).count()
}

/// The spans of single robots with 2 to `max_span` nodes: the first `most` that `keeps` lets pass.
pub(crate) fn patterns(
    starts: impl Into<StartSet>,
    phi: usize,
    max_span: usize,
    keeps: impl Fn(&Span) -> bool,
    most: usize,
) -> Vec<Span> {
    let Ok(members) = Members::new(starts.into(), phi, &[Color::WHITE], Model::default(), max_span, 1) else {
        return Vec::new();
    };
    let span = |ring: Ring| ring.towers()[..ring.nodes() - phi - 1].iter().map(Tower::height).collect();
    members.search().flatten().map(span).filter(keeps).take(most).collect()
}

/// Every way to give the robots of `pattern` heights up to `max_tower`.
pub(crate) fn with_towers(pattern: Span, max_tower: usize) -> impl Iterator<Item = Span> {
    let is_palindrome = pattern.iter().eq(pattern.iter().rev());
    let next = move |span: &Span| {
        let raised = span.iter().rposition(|height| (1..max_tower).contains(height))?;
        let mut next = span.clone();
        next[raised] += 1;
        next[raised + 1..].iter_mut().for_each(|height| *height = (*height).min(1));
        Some(next)
    };
    std::iter::successors(Some(pattern), next)
        .filter(move |span| !is_palindrome || span.iter().le(span.iter().rev()))
}
