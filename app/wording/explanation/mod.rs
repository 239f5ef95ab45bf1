//! Why a run fails, in a few sentences. They are derived from the run, whatever the rules.
//!
//! A story names one cause: the start, a crash, or the timing. It ends with how the run ends.

mod ending;
mod start;
mod timing;

use engine::model::Timing;
use engine::run::{Event, Moment, Outcome, Phase, Recording};
use engine::verify::Budget;
use serde::{Deserialize, Serialize};

use super::{abridged, number, results, rules, some_of};
use crate::causes::Causes;

/// A sentence, and the moment that it is about.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Clue {
    pub text: String,
    pub time: usize,
    pub robot: Option<usize>,
    /// Whether it says that no schedule can gather after this event.
    pub is_point_of_no_return: bool,
}

impl Clue {
    fn new(time: usize, text: String) -> Self {
        Self { text, time, robot: None, is_point_of_no_return: false }
    }

    fn about(self, robot: usize) -> Self {
        Self { robot: Some(robot), ..self }
    }
}

/// Empty unless the run is stuck or loops.
pub fn of(recording: &Recording, budget: &Budget) -> Vec<Clue> {
    let ending = match recording.outcome() {
        Some(Outcome::Stuck) => ending::stuck(recording),
        Some(Outcome::Livelock { loop_start }) => ending::looping(recording, loop_start),
        _ => return Vec::new(),
    };
    let causes = Causes::of(recording, budget);
    let mut clues = Vec::from_iter(causes.missed_class.map(|class| start::outside(class, recording)));
    clues.extend(causes.missed_claim.as_ref().map(|starts| start::unclaimed(starts, recording)));
    let hopeless_start = start::hopeless(recording, budget);
    let hopeless_end = if hopeless_start.is_none() { start::hopeless_end(recording) } else { None };
    match hopeless_start {
        Some(clue) => clues.extend([clue].into_iter().chain(crashes(recording))),
        None => {
            clues.extend(crash_or_timing(recording, &causes));
            if let Some(time) = causes.point_of_no_return {
                add_point_of_no_return(&mut clues, recording, time);
            }
        }
    }
    clues.extend(ending::missed_nodes(recording));
    clues.extend(ending);
    clues.extend(hopeless_end);
    // The sort is stable, so the class stays first.
    clues.sort_by_key(|clue| clue.time);
    clues
}

fn ring_text(moment: &Moment) -> String {
    format!("“{}”", abridged(&moment.ring().to_string(), 40))
}

fn crash_or_timing(recording: &Recording, causes: &Causes) -> Vec<Clue> {
    let crashes = crashes(recording);
    let lost_at = causes.point_of_no_return.unwrap_or(recording.len());
    if crashes.first().is_some_and(|crash| crash.time <= lost_at) {
        return crashes;
    }
    let timing = timing::story(recording, causes, lost_at);
    if timing.is_empty() { crashes } else { timing }
}

fn crashes(recording: &Recording) -> Vec<Clue> {
    const MOST_NAMED: usize = 6;
    if !recording.setup().model().has_crashes() {
        return Vec::new();
    }
    let mut crashes = (1..).zip(recording.events(0..recording.len())).filter(|(_, event)| event.crashes);
    let mut clues = Vec::new();
    for (time, event) in crashes.by_ref().take(MOST_NAMED) {
        clues.push(Clue::new(time, results::event(&event, recording.setup())).about(event.robot));
    }
    if let Some((time, _)) = crashes.next() {
        clues.push(Clue::new(time, format!("Crashes from here on: {} more.", number(crashes.count() + 1))));
    }
    clues
}

fn add_point_of_no_return(clues: &mut Vec<Clue>, recording: &Recording, time: usize) {
    const LEAD: &str = "This is the point of no return: no schedule can gather after";
    if time == 0 {
        if !recording.is_empty() {
            clues.push(Clue::new(
                0,
                "With these rules no schedule gathers this start, not even the kindest.".into(),
            ));
        }
        return;
    }
    let is_look_or_crash =
        recording.event(time - 1).is_some_and(|event| event.phase == Phase::Look || event.crashes);
    // A sentence on a Look has named its rule already.
    let is_whole_step = recording.setup().timing() == Timing::Async;
    if is_look_or_crash
        && is_whole_step
        && let Some(clue) = clues.iter_mut().find(|clue| clue.time == time)
    {
        clue.text += &format!(" {LEAD} this event.");
        clue.is_point_of_no_return = true;
        return;
    }
    let algorithm = recording.setup().algorithm();
    let earlier = recording.events(0..time - 1).rev().take_while(|event| !event.ends_step);
    let step: Vec<Event> = recording.event(time - 1).into_iter().chain(earlier).collect();
    let mut used: Vec<usize> = step.iter().filter_map(results::rule_of).collect();
    used.sort_unstable();
    used.dedup();
    let labels = some_of(used.iter().map(|&rule| rules::label(algorithm, rule)));
    let (what, robot) = match &step[..] {
        _ if step.iter().all(|event| event.crashes) => ("this crash".into(), None),
        [event] if event.phase == Phase::Look => {
            (format!("this Look of robot {}, which decides by {labels}", event.robot), Some(event.robot))
        }
        [event] => (
            format!("this {} of robot {}, by {labels}", results::phase_name(event.phase), event.robot),
            Some(event.robot),
        ),
        _ => (format!("this round, in which robots act by {labels}"), None),
    };
    clues.push(Clue { text: format!("{LEAD} {what}."), time, robot, is_point_of_no_return: true });
}
