//! The run of another algorithm beside the one on show, with one cursor for both.

use engine::run::Recording;

use super::run::{Run, RunJob};
use super::session::fresh_id;
use super::{Now, Playing, Way};
use crate::figures::pairing::Pairing;
use crate::scenario::{AlgorithmChoice, Scenario};
use crate::window::job::frame_deadline;
use crate::window::tasks::recording::Record;

pub struct Comparison {
    pub other: AlgorithmChoice,
    pub run: RunJob,
    /// It follows when both runs are whole. It has the id of the first.
    pairing: Option<(u64, Pairing)>,
    /// The place on the shared timeline.
    pub tick: usize,
    pub is_playing: bool,
    /// The part of the next step that has been waited for.
    waited: f32,
    /// The moment of the other run.
    pub now: Option<Now>,
}

impl Comparison {
    /// The error is a sentence for the user.
    pub fn begin(ctx: &egui::Context, scenario: &Scenario, other: AlgorithmChoice) -> Result<Self, String> {
        let scenario = scenario.with_algorithm(other.clone());
        let setup =
            scenario.setup().map_err(|problem| format!("{} cannot run: {problem}.", other.title()))?;
        let mut run = RunJob::start(ctx, Record { id: fresh_id(), scenario, setup });
        run.collect(frame_deadline(ctx));
        Ok(Self { other, run, pairing: None, tick: 0, is_playing: false, waited: 0.0, now: None })
    }

    pub fn pairing(&self) -> Option<&Pairing> {
        self.pairing.as_ref().map(|(_, pairing)| pairing)
    }

    pub fn ticks(&self) -> usize {
        self.pairing().map_or(0, Pairing::ticks)
    }

    fn recordings<'a>(&'a self, first: Option<&'a Run>) -> Option<[&'a Recording; 2]> {
        Some([&first?.recording, &self.run.latest()?.recording])
    }

    /// Returns whether `command` moves the cursor, and so is for the comparison.
    pub fn apply(&mut self, command: &Playing, first: Option<&Run>) -> bool {
        let was_playing = std::mem::take(&mut self.is_playing);
        match *command {
            Playing::Seek(tick) => self.tick = tick.min(self.ticks()),
            Playing::SeekEnd => self.tick = self.ticks(),
            Playing::Pause => {}
            Playing::PlayOrPause => {
                self.is_playing = !was_playing;
                self.waited = 0.7;
                if self.is_playing && self.tick == self.ticks() {
                    self.tick = 0;
                }
            }
            Playing::Step(way) => self.step(way, first),
            _ => {
                self.is_playing = was_playing;
                return false;
            }
        }
        true
    }

    /// Goes on until one of the two rings shows another step.
    fn step(&mut self, way: Way, first: Option<&Run>) {
        let (Some(pairing), Some(recordings)) = (self.pairing(), self.recordings(first)) else { return };
        let now = pairing.times(self.tick, recordings);
        let differs = |&tick: &usize| pairing.times(tick, recordings) != now;
        self.tick = match way {
            Way::Forward => (self.tick..=pairing.ticks()).find(differs).unwrap_or(pairing.ticks()),
            Way::Back if now == [0, 0] => 0,
            Way::Back => (0..self.tick).rfind(differs).unwrap_or(0),
        };
    }

    /// Lets time pass in which this many `steps` are due.
    pub fn advance(&mut self, steps: f32, first: Option<&Run>) {
        if !self.is_playing || self.pairing.is_none() {
            return;
        }
        self.waited += steps;
        match self.waited as usize {
            0 => {}
            1 => self.step(Way::Forward, first),
            many => self.tick = (self.tick + many).min(self.ticks()),
        }
        self.waited = self.waited.fract();
        self.is_playing = self.tick < self.ticks();
    }

    /// Brings the other ring in line with the cursor. Returns the time of the first run.
    pub fn follow_cursor(&mut self, first: Option<&Run>) -> Option<usize> {
        let (first, second) = (first?, self.run.latest()?);
        if self.pairing.as_ref().is_none_or(|(id, _)| *id != first.id) {
            self.pairing = None;
            let analyses = [first.analysis.as_ref()?, second.analysis.as_ref()?];
            self.pairing = Some((first.id, Pairing::of([&first.recording, &second.recording], analyses)));
        }
        self.tick = self.tick.min(self.ticks());
        let [time, other_time] = self.pairing()?.times(self.tick, [&first.recording, &second.recording]);
        if self.now.as_ref().is_none_or(|now| now.moment.time() != other_time) {
            self.now = Some(Now::at(second.id, &second.recording, other_time));
        }
        Some(time)
    }
}
