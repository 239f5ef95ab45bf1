//! Lists spans as the height of each node, shortest first and up to reflection.

use super::Class;

pub(crate) type Span = Vec<usize>;

pub(crate) fn occupied(span: &[usize]) -> usize {
    span.iter().filter(|&&height| height > 0).count()
}

/// The spans of single robots with 2 to `max_span` nodes.
pub(crate) fn patterns(class: Class, phi: usize, max_span: usize) -> impl Iterator<Item = Span> {
    let lengths =
        (2..=max_span).filter(move |&m| class.contains(m, m) || (phi > 1 && class.contains(m, m + 1)));
    let all = lengths.flat_map(move |m| {
        let next =
            move |span: &Span| Some(sparsest(&span[..span.iter().rposition(|&height| height == 0)?], m, phi));
        std::iter::successors(Some(sparsest(&[], m, phi)), next)
    });
    all.filter(move |span| class.contains(span.len(), occupied(span)) && span.iter().le(span.iter().rev()))
}

/// `prefix`, then a robot, then as few and as late robots as keep `m` nodes connected.
fn sparsest(prefix: &[usize], m: usize, phi: usize) -> Span {
    let rest =
        (0..m - prefix.len()).map(|offset| usize::from(offset % phi == 0 || prefix.len() + offset == m - 1));
    prefix.iter().copied().chain(rest).collect()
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
