//! Whether the goal is met at one moment, and if not, what is missing.

use engine::run::{Moment, Outcome, Recording, Robot};

use super::Tone::{Bad, Doubtful, Good, Neutral};
use super::{Statement, count, number, numbered};
use engine::model::Goal;

/// How much of a run may be given away.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reveal {
    WholeRun,
    UpToTheMoment,
}

pub fn at(recording: &Recording, moment: &Moment, reveal: Reveal) -> Statement {
    let time = moment.time();
    let goal = recording.setup().model().goal;
    let is_end = time == recording.len();
    let reveal = if is_end { Reveal::WholeRun } else { reveal };
    let (unmet, standing) = match goal {
        Goal::Explore => ("Not explored", exploring(recording, moment)),
        Goal::Patrol => ("Not patrolling", patrolling(recording, moment, reveal)),
        _ => ("Not gathered", gathering(recording, moment)),
    };
    let missing = &standing.reason;
    match recording.outcome() {
        Some(Outcome::Stuck) if is_end => Statement::new(Bad, "Stuck", format!("{missing} None can act.")),
        Some(Outcome::Livelock { loop_start }) if time >= loop_start && reveal == Reveal::WholeRun => {
            Statement::new(Bad, format!("{unmet}, in a loop"), missing)
        }
        Some(Outcome::Limit) if is_end => {
            Statement::new(Doubtful, "Event limit reached", format!("{missing} The run has not failed."))
        }
        _ => standing,
    }
}

fn exploring(recording: &Recording, moment: &Moment) -> Statement {
    let visits = moment.last_visits();
    let unvisited: Vec<usize> = (0..visits.len()).filter(|&node| visits[node].is_none()).collect();
    match unvisited.len() {
        0 if recording.outcome() == Some(Outcome::Explored) && moment.time() == recording.len() => {
            Statement::new(Good, "Explored", "Every node was visited, and all robots have stopped.")
        }
        0 => Statement::new(
            Doubtful,
            "Not explored",
            "Every node was visited, but the robots have yet to stop.",
        ),
        _ => Statement::new(
            Neutral,
            "Not explored",
            format!("Nobody has been on {}.", numbered("node", &unvisited)),
        ),
    }
}

fn patrolling(recording: &Recording, moment: &Moment, reveal: Reveal) -> Statement {
    let has_begun = |outcome: Outcome| {
        reveal == Reveal::WholeRun && outcome.loop_start().is_some_and(|start| moment.time() >= start)
    };
    let neglected = moment.last_visits().iter().zip(0..).min();
    let missed =
        if recording.outcome().is_some_and(has_begun) { recording.missed_nodes() } else { Vec::new() };
    let reason = match neglected {
        _ if !missed.is_empty() => format!("Nobody comes to {} again.", numbered("node", &missed)),
        Some((Some(last), _)) if *last == moment.time() => "Every node has a robot.".into(),
        Some((Some(last), node)) => {
            format!("Node {node} has waited longest, for {}.", count(moment.time() - last, "event"))
        }
        Some((None, node)) => format!("Nobody has been on node {node}."),
        None => String::new(),
    };
    match recording.outcome() {
        Some(outcome @ Outcome::Patrolling { .. }) if has_begun(outcome) => {
            Statement::new(Good, "Patrolling, in a loop", reason)
        }
        _ => Statement::new(Neutral, "On patrol", reason),
    }
}

fn gathering(recording: &Recording, moment: &Moment) -> Statement {
    let time = moment.time();
    let robots = moment.robots();
    let counts_all = recording.setup().model().gathers_the_crashed();
    let meant = robots.iter().filter(|robot| counts_all || !robot.has_crashed);
    let all = if meant.clone().count() == robots.len() { "All" } else { "All that have not crashed" };
    let mut nodes: Vec<usize> = meant.map(|robot| robot.node).collect();
    nodes.sort_unstable();
    nodes.dedup();
    let which = |wanted: &dyn Fn(&Robot) -> bool| -> Vec<usize> {
        (0..robots.len()).filter(|&robot| wanted(&robots[robot])).collect()
    };
    let moving = which(&|robot| robot.pending.is_some_and(|pending| pending.direction.is_some()));
    if nodes.is_empty() {
        return Statement::new(Good, "Nobody is left to gather", "Every robot has crashed.");
    }
    let place = numbered("node", &nodes);
    if nodes.len() == 1 && recording.gathered_at().is_some_and(|since| time >= since) {
        let effort = count(recording.moves(), "move");
        return Statement::new(
            Good,
            "Gathered for good",
            format!("{all} are on {place}, after {effort}, and none moves again."),
        );
    }
    let missing = match (nodes.len(), moving.is_empty()) {
        (1, false) => {
            format!("{all} are on {place}, but a move of {} is pending.", numbered("robot", &moving))
        }
        (1, true) => format!("{all} are on {place}, but a robot may still decide to leave."),
        (2, _) => format!("The robots are on two nodes, {} and {}.", nodes[0], nodes[1]),
        (occupied, _) => format!("The robots are on {} nodes.", number(occupied)),
    };
    Statement::new(if nodes.len() == 1 { Doubtful } else { Neutral }, "Not gathered", missing)
}
