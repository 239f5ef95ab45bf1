//! How a failing run ends: stuck, or in a loop.

use std::collections::BTreeSet;

use engine::model::{CountedView, Goal};
use engine::run::Recording;

use super::{Clue, ring_text};
use crate::causes::Movement;
use crate::wording::{abridged, color_name, direction_name, number, numbered, results, rules, some_of};

pub fn missed_nodes(recording: &Recording) -> Option<Clue> {
    let nodes = recording.missed_nodes();
    let is_patrol = recording.setup().model().goal == Goal::Patrol;
    let text = match (nodes.is_empty(), is_patrol) {
        (true, _) => return None,
        (false, true) => format!("From here on, nobody visits {}.", numbered("node", &nodes)),
        (false, false) => format!("Nobody ever visits {}.", numbered("node", &nodes)),
    };
    let time = match recording.outcome()?.loop_start() {
        Some(loop_start) if is_patrol => loop_start,
        _ => recording.len(),
    };
    Some(Clue::new(time, text))
}

pub fn stuck(recording: &Recording) -> Vec<Clue> {
    let time = recording.len();
    let algorithm = recording.setup().algorithm();
    let nodes = recording.setup().ring().nodes();
    let moment = recording.moment(time);
    let phi = algorithm.phi();
    let nobody = if recording.setup().model().goal == Goal::Gather {
        "the robots are apart, and none"
    } else {
        "no robot"
    };
    let mut clues = vec![Clue::new(time, format!("In {} {nobody} can act.", ring_text(&moment)))];
    let mut robots: Vec<usize> =
        (0..moment.robots().len()).filter(|&robot| !moment.robots()[robot].has_crashed).collect();
    robots.dedup_by_key(|robot| (moment.robots()[*robot].node, moment.robots()[*robot].color));
    // Borders come first, since it is their move in most algorithms. Each node has its say before one has a second.
    let mut nodes_met = BTreeSet::new();
    robots.sort_by_cached_key(|&robot| {
        let view = moment.view(robot);
        let is_inner = view.nodes.chunks(phi + 1).all(|side| side[..phi].iter().any(|node| !node.is_empty()));
        (is_inner, !nodes_met.insert(moment.robots()[robot].node))
    });
    let mut told: Vec<CountedView> = Vec::new();
    for robot in robots {
        let view = rules::sight(algorithm, &moment, robot);
        let state = moment.robots()[robot];
        let is_alike = |other: &CountedView| {
            other.own == view.own
                && (other.nodes == view.nodes || other.nodes.iter().eq(view.nodes.iter().rev()))
        };
        if told.iter().any(is_alike) {
            continue;
        }
        let who = format!("robot {robot}, {} on node {}", color_name(state.color), state.node);
        let text = match (state.decision, rules::nearest(algorithm, &view)) {
            (Some(decision), _) => {
                format!("{} decides for {who}, and changes nothing.", rules::label(algorithm, decision.rule))
            }
            (None, Some((rule, term, position))) => format!(
                "No rule matches {who}. {} comes nearest: it needs {} at node {}, which has {}.",
                rules::label(algorithm, rule),
                abridged(&term, 30),
                (state.node + position + nodes * phi - phi) % nodes,
                rules::occupants(&view.nodes[position], recording.setup().model())
            ),
            (None, None) => format!("No rule matches {who}."),
        };
        clues.push(Clue::new(time, text).about(robot));
        told.push(view);
        if told.len() == 2 {
            break;
        }
    }
    clues
}

pub fn looping(recording: &Recording, start: usize) -> Vec<Clue> {
    let end = recording.len();
    let algorithm = recording.setup().algorithm();
    let used: BTreeSet<usize> =
        recording.events(start..end).filter_map(|event| results::rule_of(&event)).collect();
    let (movement, mut robots) = Movement::of(recording, start..end);
    if robots.is_empty() {
        robots.extend(BTreeSet::from_iter(recording.events(start..end).map(|event| event.robot)));
    }
    let s = if robots.len() == 1 { "s" } else { "" };
    let doing = match movement {
        Movement::None => format!("change{s} color but never move{s}"),
        Movement::Swap { nodes: [one, other] } => format!("swap places between nodes {one} and {other}"),
        Movement::Walk(way) => format!("walk{s} {} around the ring", direction_name(way)),
        Movement::WalkBothWays => "walk around the ring, some each way".into(),
        Movement::BackAndForth { nodes } => format!("move{s} back and forth on {}", numbered("node", &nodes)),
    };
    let first = recording.moment(start);
    let mut round = format!(
        "A loop begins at {}, in which {} {doing}, by {}.",
        ring_text(&first),
        numbered("robot", &robots),
        some_of(used.into_iter().map(|rule| rules::label(algorithm, rule)))
    );
    let is_on_one_node = first.robots().iter().all(|robot| robot.node == first.robots()[0].node);
    if is_on_one_node && recording.setup().model().goal == Goal::Gather {
        round += " They have met, but to gather they must also stay.";
    }
    let back = format!(
        "All is as it was at event {}, and every robot has had its turn, so the adversary can repeat this for ever.",
        number(start)
    );
    vec![Clue::new(start, round), Clue::new(end, back)]
}
