//! The cursor on the timeline, and how it moves.

use std::ops::{Range, RangeInclusive};

use crate::figures::step::is_between_steps;
use crate::figures::time::endless;
use engine::model::Timing;
use engine::run::{Event, Recording};

/// In steps a second.
pub const SPEEDS: RangeInclusive<f32> = 0.5..=500_000.0;
/// The slowest glide, in hops a second.
const GLIDE_SPEED: f32 = 2.5;
const FASTEST_GLIDE: f32 = 30.0;

pub struct Playhead {
    pub time: usize,
    pub is_playing: bool,
    pub speed: f32,
    pub looped: Option<Range<usize>>,
    /// How much of the animation of the last step is still to come, from 1 to 0.
    pub glide_left: f32,
    /// The part of the next step that has been waited for.
    waited: f32,
}

impl Playhead {
    pub fn new(speed: f32) -> Self {
        Self { time: 0, is_playing: false, speed, looped: None, glide_left: 0.0, waited: 0.0 }
    }

    pub fn jump(&mut self, time: usize) {
        self.time = time;
        self.is_playing = false;
        self.glide_left = 0.0;
    }

    /// Like a jump, for a time that is at most one hop away for every robot.
    pub fn glide(&mut self, time: usize) {
        let glide_left = if time == self.time { self.glide_left } else { 1.0 };
        self.jump(time);
        self.glide_left = glide_left;
    }

    pub fn play(&mut self) {
        self.is_playing = true;
        self.waited = 0.7;
    }

    /// The range that playing repeats: the user's, or else the run's own loop.
    pub fn repeated(&self, recording: &Recording) -> Option<Range<usize>> {
        let chosen = self.looped.as_ref().map(|range| range.start..range.end.min(recording.len()));
        chosen.filter(|range| !range.is_empty()).or_else(|| endless(recording))
    }

    /// Lets `seconds` pass. At the end of a recording that `is_growing`, playing waits for more.
    pub fn advance(&mut self, seconds: f32, recording: &Recording, is_growing: bool) {
        // The animation ends before the next step begins, so that its result can be read.
        let glide_speed = if self.is_playing { (self.speed * 1.6).max(GLIDE_SPEED) } else { GLIDE_SPEED };
        self.glide_left = (self.glide_left - seconds * glide_speed).max(0.0);
        if !self.is_playing {
            return;
        }
        self.waited += seconds * self.speed;
        let steps = self.waited as usize;
        let repeated = self.repeated(recording);
        self.waited = self.waited.fract();
        let end = repeated.as_ref().map_or(recording.len(), |range| range.end);
        if self.time < end && steps > 0 {
            self.time = steps_after(recording, self.time, steps).min(end);
            self.glide_left = if steps == 1 && self.speed <= FASTEST_GLIDE { 1.0 } else { 0.0 };
        } else if self.time >= end {
            match repeated {
                Some(range) if steps > 0 => {
                    self.time = range.start;
                    self.glide_left = 0.0;
                }
                Some(_) => {}
                None => self.is_playing = is_growing,
            }
        }
    }
}

pub fn steps_after(recording: &Recording, time: usize, steps: usize) -> usize {
    if recording.setup().timing() == Timing::Async {
        return time.saturating_add(steps).min(recording.len());
    }
    (time + 1..recording.len())
        .filter(|&time| is_between_steps(recording, time))
        .nth(steps - 1)
        .unwrap_or(recording.len())
}

/// The time just after the nearest `wanted` event, other than the one that has just happened.
pub fn find(
    recording: &Recording,
    time: usize,
    forward: bool,
    wanted: impl FnMut(Event) -> bool,
) -> Option<usize> {
    if forward {
        recording.events(time..recording.len()).position(wanted).map(|offset| time + offset + 1)
    } else {
        recording.events(0..time.saturating_sub(1)).rposition(wanted).map(|index| index + 1)
    }
}
