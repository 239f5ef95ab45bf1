//! The moment at the cursor, from which every view reads.

use engine::checks::Checks;
use engine::run::{Moment, Recording};

use super::session::Picture;
use crate::figures::ring::{Token, tokens_of_moment};
use crate::figures::robot::Looks;

pub struct Now {
    pub run: u64,
    pub moment: Moment,
    pub picture: Picture,
    /// How robots got here from the moment that was on show before.
    pub glides: Vec<Glide>,
}

/// Robots on their way from one spot to the next.
pub struct Glide {
    /// The robots as they were, with `count` saying how many are under way.
    pub from: Token,
    /// The index of the token that they become part of.
    pub to: usize,
}

impl Now {
    pub fn at(run: u64, recording: &Recording, time: usize) -> Self {
        let moment = recording.moment(time);
        let checks =
            Checks::in_model(&moment.ring(), recording.setup().algorithm().phi(), recording.setup().model());
        Self {
            run,
            picture: Picture { checks, tokens: tokens_of_moment(&moment) },
            moment,
            glides: Vec::new(),
        }
    }

    /// The index of the token that shows `robot`.
    pub fn token_of(&self, robot: usize) -> Option<usize> {
        let (state, tokens) = (self.moment.robots().get(robot)?, &self.picture.tokens);
        let first = tokens.partition_point(|token| token.node < state.node);
        (first..tokens.len()).find(|&index| {
            let token = &tokens[index];
            token.robot == robot
                || (token.count > 1 && token.node == state.node && token.looks == Looks::of(state))
        })
    }

    pub fn glide_from(&mut self, before: &Self) {
        let spots = (0..self.moment.robots().len())
            .filter_map(|robot| before.token_of(robot).zip(self.token_of(robot)));
        let mut shifted: Vec<(usize, usize)> = spots
            .filter(|&(from, to)| {
                let (from, to) = (&before.picture.tokens[from], &self.picture.tokens[to]);
                from.node != to.node || (from.level != to.level && from.count == to.count)
            })
            .collect();
        shifted.sort_unstable_by_key(|&(from, to)| (to, from));
        let glide = |same: &[(usize, usize)]| Glide {
            from: Token { count: same.len(), ..before.picture.tokens[same[0].0] },
            to: same[0].1,
        };
        self.glides = shifted.chunk_by(|a, b| a == b).map(glide).collect();
    }
}
