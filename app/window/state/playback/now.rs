//! The moment at the cursor, from which every view reads.

use std::cell::OnceCell;
use std::sync::Arc;

use engine::checks::Checks;
use engine::run::{Moment, Recording};

use super::session::Picture;
use crate::figures::glide::{self, Glide};
use crate::figures::step::Step;
use crate::figures::token::Tokens;

pub struct Now {
    pub run: u64,
    pub moment: Moment,
    pub picture: Picture,
    /// What has led to this moment.
    pub step: Option<Step>,
    /// How robots got here from the moment that was on show before.
    pub glides: Vec<Glide>,
    /// Whether the cursor came from the step just before, so that this one is animated.
    pub has_advanced: bool,
    moment_before: OnceCell<Moment>,
}

impl Now {
    pub fn at(run: u64, recording: &Recording, time: usize) -> Self {
        let moment = recording.moment(time);
        let setup = recording.setup();
        let ring = Arc::new(moment.ring());
        let checks = Checks::in_model(&ring, setup.algorithm().phi(), setup.model());
        let step = Step::before(recording, time);
        let tokens = Tokens::of_moment(&moment, step.as_ref().map(|step| step.last().robot));
        Self {
            run,
            moment,
            picture: Picture { ring, checks, tokens },
            step,
            glides: Vec::new(),
            has_advanced: false,
            moment_before: OnceCell::new(),
        }
    }

    /// The moment just before the last event.
    pub fn moment_before(&self, recording: &Recording) -> &Moment {
        self.moment_before.get_or_init(|| recording.moment(self.moment.time().saturating_sub(1)))
    }

    pub fn glide_from(&mut self, before: &Self) {
        self.glides = glide::between(&before.picture.tokens, &self.picture.tokens);
        self.has_advanced = before.moment.time() < self.moment.time();
    }
}
