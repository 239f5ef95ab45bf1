//! Whether the robots are gathered at one moment, and if not, what is missing.

use engine::run::{Moment, Outcome, Recording, Robot};

use super::Tone::{Bad, Doubtful, Good, Neutral};
use super::{Statement, count, number, numbered};

/// With `may_foretell`, it also says what only the rest of the run shows.
pub fn at(recording: &Recording, moment: &Moment, may_foretell: bool) -> Statement {
    let (time, robots) = (moment.time(), moment.robots());
    let mut nodes: Vec<usize> = robots.iter().map(|robot| robot.node).collect();
    nodes.sort_unstable();
    nodes.dedup();
    let which = |wanted: &dyn Fn(&Robot) -> bool| -> Vec<usize> {
        (0..robots.len()).filter(|&robot| wanted(&robots[robot])).collect()
    };
    let moving = which(&|robot| robot.pending.is_some_and(|pending| pending.direction.is_some()));
    let (is_end, place) = (time == recording.len(), numbered("node", &nodes));
    if recording.gathered_at().is_some_and(|since| time >= since) {
        let effort = count(recording.moves(), "move");
        return Statement::new(
            Good,
            "Gathered for good",
            format!("All are on {place}, after {effort}, and none moves again."),
        );
    }
    let missing = match (nodes.len(), moving.is_empty()) {
        (1, false) => format!("All are on {place}, but a move of {} is pending.", numbered("robot", &moving)),
        (1, true) => format!("All are on {place}, but a robot may still decide to leave."),
        (2, _) => format!("The robots are on two nodes, {} and {}.", nodes[0], nodes[1]),
        (occupied, _) => format!("The robots are on {} nodes.", number(occupied)),
    };
    match recording.outcome() {
        Some(Outcome::Stuck) if is_end => Statement::new(Bad, "Stuck", format!("{missing} None can act.")),
        Some(Outcome::Livelock { loop_start }) if time >= loop_start && (may_foretell || is_end) => {
            Statement::new(Bad, "Not gathered, in a loop", missing)
        }
        Some(Outcome::Limit) if is_end => {
            Statement::new(Doubtful, "Event limit reached", format!("{missing} The run has not failed."))
        }
        _ => Statement::new(if nodes.len() == 1 { Doubtful } else { Neutral }, "Not gathered", missing),
    }
}
