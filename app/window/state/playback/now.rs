//! The moment at the cursor, from which every view reads.

use std::sync::Arc;

use engine::checks::Checks;
use engine::run::{Moment, Recording};

use super::session::Picture;
use crate::figures::glide::{self, Glide};
use crate::figures::token::Tokens;

pub struct Now {
    pub run: u64,
    pub moment: Moment,
    pub picture: Picture,
    /// How robots got here from the moment that was on show before.
    pub glides: Vec<Glide>,
}

impl Now {
    pub fn at(run: u64, recording: &Recording, time: usize) -> Self {
        let moment = recording.moment(time);
        let ring = Arc::new(moment.ring());
        let checks = Checks::in_model(&ring, recording.setup().algorithm().phi(), recording.setup().model());
        Self {
            run,
            picture: Picture { ring, checks, tokens: Tokens::of_moment(&moment, None) },
            moment,
            glides: Vec::new(),
        }
    }

    pub fn glide_from(&mut self, before: &Self) {
        self.glides = glide::between(&before.picture.tokens, &self.picture.tokens);
    }
}
