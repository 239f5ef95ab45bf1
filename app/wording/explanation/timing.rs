//! Where the timing is to blame: a light that shows before its move, or a decision on an outdated view.

use engine::model::{Color, CountedView, Decision, Timing};
use engine::rules::Algorithm;
use engine::run::{Event, Moment, Phase, Recording};

use super::{Clue, ring_text};
use crate::causes::{AsyncLook, Causes, Comparison, is_same_decision};
use crate::scenario::Keyword;
use crate::wording::{abridged, color_name, direction_name, number, results, rules};

/// Bounds the work: the recording is entered at most this often, divided by the size of the ring.
const EFFORT: usize = 2_000_000;

/// Only a Look up to `lost_at` can be to blame.
pub fn story(recording: &Recording, causes: &Causes, lost_at: usize) -> Vec<Clue> {
    let mut clues = Vec::new();
    if let Some(timing) = causes.holds_under {
        let model = recording.setup().model();
        let text = format!(
            "These rules work on this start under {}{}, so the cause is something that only {} allows.",
            timing.label(),
            if model.has_crashes() { " without crashes" } else { "" },
            model.timing.label()
        );
        clues.push(Clue::new(0, text));
    }
    let holds_under_ssync = causes.holds_under == Some(Timing::Ssync);
    match &causes.with_ssync {
        Comparison::Matched if !holds_under_ssync => return clues,
        Comparison::Differs(look) if holds_under_ssync => {
            clues.extend(async_look(recording, look));
            if early_light(recording, look.index).is_some() {
                return clues;
            }
        }
        _ => {}
    }
    // The outdated Look may be the very one that has just been told.
    let told = clues.last().map(|clue| clue.time);
    clues.extend(
        outdated_look(recording, lost_at).into_iter().flatten().filter(|clue| Some(clue.time) != told),
    );
    clues
}

/// A robot in sight of the Look at `index` that shows its new light, and has not moved yet.
fn early_light(recording: &Recording, index: usize) -> Option<(usize, Color)> {
    let moment = recording.moment(index);
    let node = recording.event(index)?.node;
    let size = recording.setup().ring().nodes();
    moment.robots().iter().enumerate().find_map(|(number, robot)| {
        let pending = robot.pending.filter(|pending| pending.phase == Phase::Move)?;
        let distance = robot.node.abs_diff(node).min(size - robot.node.abs_diff(node));
        let is_new = recording.event(pending.looked_at)?.old_color != robot.color;
        (is_new && distance <= recording.setup().algorithm().phi()).then_some((number, robot.color))
    })
}

fn async_look(recording: &Recording, look: &AsyncLook) -> Option<Clue> {
    let algorithm = recording.setup().algorithm();
    let event = recording.event(look.index)?;
    let moment = recording.moment(look.index);
    let unfinished =
        moment.robots().iter().enumerate().filter_map(|(robot, state)| Some((robot, state.pending?)));
    let longest_unfinished = unfinished.min_by_key(|(_, pending)| (!pending.outdated, pending.looked_at));
    let circumstance = match (early_light(recording, look.index), longest_unfinished) {
        (Some((other, color)), _) => {
            format!(" while robot {other} already shows {} but has not moved yet", color_name(color))
        }
        (None, Some((other, pending))) => {
            format!(
                " while robot {other} is not done with its Look of event {}",
                number(pending.looked_at + 1)
            )
        }
        (None, None) => String::new(),
    };
    let text = format!(
        "This is the first Look that SSYNC could not have had. Robot {} looks{circumstance}, and {}. Under SSYNC it would find “{}”, and {}.",
        event.robot,
        decides(algorithm, &event),
        abridged(&look.ring.to_string(), 40),
        instead(algorithm, look.decision, event.old_color),
    );
    Some(Clue::new(look.index + 1, text).about(event.robot))
}

/// "by R2 decides to turn Red".
fn decides(algorithm: &Algorithm, event: &Event) -> String {
    let new_color = Some(event.color).filter(|&color| color != event.old_color);
    let plan = results::intention(new_color, event.direction.map(direction_name));
    format!("by {} decides to {plan}", rules::label(algorithm, event.rule))
}

/// What a robot of `color` would do on another view, such as "turn Red by R2".
fn instead(algorithm: &Algorithm, decision: Option<Decision>, color: Color) -> String {
    match decision {
        Some(decision) if decision.acts => {
            format!("{} by {}", rules::plan(&decision, color), rules::label(algorithm, decision.rule))
        }
        Some(decision) => format!("be held back by {}", rules::label(algorithm, decision.rule)),
        None => "wait".into(),
    }
}

/// What the robot of `event` would see just before it, had it kept the color of its Look.
fn fresh_view(moment: &Moment, event: &Event) -> CountedView {
    let mut view = moment.counted_view(event.robot);
    let middle = view.nodes.len() / 2;
    let shown = std::mem::replace(&mut view.own, event.old_color);
    let own = &mut view.nodes[middle];
    own.set(shown, own.count(shown) - 1);
    own.add(event.old_color, 1);
    view
}

/// The last decision that was carried out although a fresh Look would have decided otherwise.
fn outdated_look(recording: &Recording, lost_at: usize) -> Option<Vec<Clue>> {
    let setup = recording.setup();
    let algorithm = setup.algorithm();
    let tries = (EFFORT / (setup.ring().nodes() + setup.ring().robots() + 1000)).max(4);
    let events = (0..recording.len()).zip(recording.events(0..recording.len())).rev();
    let ends_cycle =
        |event: &Event| !event.crashes && (event.phase == Phase::Move || event.direction.is_none());
    for (index, event) in events.filter(|(_, event)| event.outdated && ends_cycle(event)).take(tries) {
        let moment = recording.moment(index);
        let robot = event.robot;
        let look = moment.robots()[robot].pending?.looked_at;
        let fresh = algorithm.decide_counted(&fresh_view(&moment, &event));
        if look >= lost_at || is_same_decision(fresh, &event) {
            continue;
        }
        let mut clues =
            vec![Clue::new(look + 1, format!("Robot {robot} looks, and {}.", decides(algorithm, &event)))];
        let is_outdated = |time: &usize| {
            recording.moment(*time).robots()[robot].pending.is_some_and(|pending| pending.outdated)
        };
        if let Some(time) = (look + 1..=index).take(tries).find(is_outdated) {
            let other = recording.event(time - 1)?;
            let deed = if other.phase == Phase::Move {
                "moves".into()
            } else {
                format!("turns {}", color_name(other.color))
            };
            clues.push(Clue::new(
                time,
                format!("Before it is done, robot {} {deed}, so that view is outdated.", other.robot),
            ));
        }
        let text = format!(
            "Robot {robot} carries on, which gives {}. On a fresh Look it would {}.",
            ring_text(&recording.moment(index + 1)),
            instead(algorithm, fresh, event.old_color)
        );
        clues.push(Clue::new(index + 1, text));
        return Some(clues.into_iter().map(|clue| clue.about(robot)).collect());
    }
    None
}
