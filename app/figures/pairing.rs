//! Two runs on one timeline, on which each round of the one begins and ends with that of the other.

use std::ops::Range;

use engine::run::{Analysis, Event, Recording};

use super::step::{is_between_steps, step_before};

/// A place on the timeline, which is counted in ticks, and the times that the two runs have there.
#[derive(Debug, Clone, Copy, Default)]
struct Mark {
    tick: usize,
    times: [usize; 2],
}

pub struct Pairing {
    /// Between two marks, each run goes at an even pace.
    marks: Vec<Mark>,
    /// The tick at which each round ends.
    round_ends: Vec<usize>,
    /// The number of events that the runs have in common at their beginning, unless they are the same throughout.
    pub common_events: Option<usize>,
}

/// Rules of another name may do the same.
fn are_alike(a: &Event, b: &Event) -> bool {
    (a.robot, a.phase, a.color, a.direction, a.crashes) == (b.robot, b.phase, b.color, b.direction, b.crashes)
}

impl Pairing {
    pub fn of(recordings: [&Recording; 2], analyses: [&Analysis; 2]) -> Self {
        let lengths = recordings.map(Recording::len);
        let [first, second] = recordings.map(|recording| recording.events(0..recording.len()));
        let common = first.zip(second).take_while(|(a, b)| are_alike(a, b)).count();
        let mut pairing = Self {
            marks: vec![Mark::default()],
            round_ends: Vec::new(),
            common_events: (lengths != [common; 2]).then_some(common),
        };
        let end_of =
            |round: usize| [0, 1].map(|run| *analyses[run].round_ends.get(round).unwrap_or(&lengths[run]));
        while pairing.last().times != lengths {
            let end = end_of(pairing.round_ends.len());
            // What the two have in common stays side by side.
            if pairing.last().times.iter().all(|&time| time < common)
                && end.iter().all(|&time| time >= common)
            {
                pairing.go_to([common; 2]);
            }
            pairing.go_to(end);
            pairing.round_ends.push(pairing.ticks());
        }
        pairing
    }

    fn last(&self) -> Mark {
        self.marks[self.marks.len() - 1]
    }

    fn go_to(&mut self, times: [usize; 2]) {
        let last = self.last();
        let ticks = (times[0] - last.times[0]).max(times[1] - last.times[1]);
        if ticks > 0 {
            self.marks.push(Mark { tick: last.tick + ticks, times });
        }
    }

    pub fn ticks(&self) -> usize {
        self.last().tick
    }

    /// The time of each run at `tick`. Neither lies within a step.
    pub fn times(&self, tick: usize, recordings: [&Recording; 2]) -> [usize; 2] {
        let after = self.marks.partition_point(|mark| mark.tick <= tick);
        let from = self.marks[after - 1];
        let Some(to) = self.marks.get(after) else { return from.times };
        [0, 1].map(|run| {
            let events = (to.times[run] - from.times[run]) as u64 * (tick - from.tick) as u64;
            let time = from.times[run] + events.div_ceil((to.tick - from.tick) as u64) as usize;
            if is_between_steps(recordings[run], time) { time } else { step_before(recordings[run], time) }
        })
    }

    /// The first tick at which both rings show an event that the runs do not have in common, as far as each has one.
    pub fn first_difference(&self, recordings: [&Recording; 2]) -> Option<usize> {
        let common = self.common_events?;
        let is_past = |tick: usize| {
            let times = self.times(tick, recordings);
            (0..2).all(|run| times[run] > common || times[run] == recordings[run].len())
        };
        (common..=self.ticks()).find(|&tick| is_past(tick))
    }

    /// The ticks of each round.
    pub fn rounds(&self) -> impl Iterator<Item = Range<usize>> {
        let starts = [0].into_iter().chain(self.round_ends.iter().copied());
        starts.zip(&self.round_ends).map(|(start, &end)| start..end)
    }

    /// The round that has led to `tick`, counted from 1. The start has 0.
    pub fn round_at(&self, tick: usize) -> usize {
        if tick == 0 { 0 } else { self.round_ends.partition_point(|&end| end < tick) + 1 }
    }
}
