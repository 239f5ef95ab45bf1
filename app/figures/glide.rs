//! Robots on their way from one moment to the next.

use std::borrow::Cow;

use super::drawing::Drawing;
use super::ink::Ink;

use super::ring_layout::RingLayout;
use super::token::{Token, Tokens};

pub struct Glide {
    /// The robots as they were, with `count` saying how many are under way.
    pub from: Token,
    /// The index of the token that they become part of.
    pub to: usize,
}

pub fn between(before: &Tokens, after: &Tokens) -> Vec<Glide> {
    let indices = (0..).map_while(|robot| before.index_of(robot).zip(after.index_of(robot)));
    let mut shifted: Vec<(usize, usize)> = indices
        .filter(|&(from, to)| {
            let (from, to) = (&before[from], &after[to]);
            from.node != to.node || (from.level != to.level && from.count == to.count)
        })
        .collect();
    shifted.sort_unstable_by_key(|&(from, to)| (to, from));
    let glide = |same: &[(usize, usize)]| {
        let (from, to) = same[0];
        Glide { from: Token { count: same.len(), ..before[from] }, to }
    };
    shifted.chunk_by(|a, b| a == b).map(glide).collect()
}

/// `tokens` without the robots that have yet to arrive. A count may be 0.
pub fn resting<'a>(tokens: &'a [Token], glides: &[Glide]) -> Cow<'a, [Token]> {
    let mut resting = Cow::Borrowed(tokens);
    glides.iter().for_each(|glide| resting.to_mut()[glide.to].count -= glide.from.count);
    resting
}

impl Glide {
    /// `part` of the time has passed.
    pub fn draw(&self, drawing: &mut Drawing, ink: &Ink, layout: &RingLayout, tokens: &[Token], part: f32) {
        let from = &self.from;
        let to = &tokens[self.to];
        let n = layout.nodes as f64;
        let done = egui::emath::easing::sin_in_out(part);
        let way = (to.node as f64 - from.node as f64 + n * 1.5) % n - n / 2.0;
        let token = if from.node == to.node { Token { count: from.count, ..*to } } else { *from };
        token.draw(
            drawing,
            ink,
            layout,
            from.node as f64 + way * f64::from(done),
            egui::lerp(from.level as f32..=to.level as f32, done),
        );
    }
}
