//! Why a run fails, in a few sentences. They are derived from the run, whatever the rules.

use engine::checks::{Checks, Verdict};
use engine::model::{CountedView, Direction, Goal, Motion};
use engine::rules::{Lints, Property};
use engine::run::{Event, Moment, Outcome, Phase, Recording};
use serde::{Deserialize, Serialize};

use super::{abridged, color_name, count, direction_name, number, numbered, results, rules, some_of};

/// Bounds the work: the recording is entered at most this often, divided by the size of the ring.
const EFFORT: usize = 2_000_000;

/// A sentence, and the moment that it is about.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Clue {
    pub text: String,
    pub time: usize,
    pub robot: Option<usize>,
}

/// Empty unless the run is stuck or loops.
pub fn of(recording: &Recording) -> Vec<Clue> {
    let ending = match recording.outcome() {
        Some(Outcome::Stuck) => stuck(recording),
        Some(Outcome::Livelock { loop_start }) => looping(recording, loop_start),
        _ => return Vec::new(),
    };
    let cause = hopeless_start(recording).map(|clue| vec![clue]);
    let is_hopeless = cause.is_some();
    let mut clues = [cause.or_else(|| outdated_look(recording)).unwrap_or_default(), ending].concat();
    if !is_hopeless {
        clues.extend(hopeless_end(recording));
    }
    clues.splice(0..0, first_crash(recording).into_iter().chain(missed_nodes(recording)));
    clues.sort_by_key(|clue| clue.time);
    clues
}

fn ring_text(moment: &Moment) -> String {
    format!("“{}”", abridged(&moment.ring().to_string(), 40))
}

/// What keeps idle robots that stand as at `moment` from gathering, and whether only cautious ones.
fn obstacle(recording: &Recording, moment: &Moment) -> Option<(String, bool)> {
    let setup = recording.setup();
    let checks = Checks::in_model(&moment.ring(), setup.algorithm().phi(), setup.model());
    let mirrored = "is its own mirror image about an edge";
    match (checks.verdict(), checks.groups.len()) {
        (Verdict::Impossible, _) if checks.symmetry.edge_axis().is_some() => Some((mirrored.into(), false)),
        (Verdict::Impossible, _) => Some(("looks the same after a turn of the ring".into(), false)),
        (Verdict::ImpossibleIfCautious, 1) => Some((mirrored.into(), true)),
        (Verdict::ImpossibleIfCautious, groups) => {
            Some((format!("has {groups} groups that cannot see each other"), true))
        }
        _ => None,
    }
}

/// Where the start itself is to blame, no step of the run is.
fn hopeless_start(recording: &Recording) -> Option<Clue> {
    let (flaw, needs_caution) = obstacle(recording, &recording.moment(0))?;
    let is_cautious = || Lints::of(recording.setup().algorithm()).cautious == Property::Holds;
    let rules = if needs_caution { "cautious rules" } else { "rules" };
    let text = format!("The start {flaw}, so the adversary can defeat any {rules}.");
    (!needs_caution || is_cautious()).then_some(Clue { text, time: 0, robot: None })
}

/// Keeps the reader from adding a rule for a view in which none can help.
fn hopeless_end(recording: &Recording) -> Option<Clue> {
    let time = recording.len();
    let end = recording.moment(recording.len());
    let is_plain =
        recording.outcome() == Some(Outcome::Stuck) && end.robots().iter().all(|robot| !robot.has_crashed);
    if !is_plain {
        return None;
    }
    let (flaw, needs_caution) = obstacle(recording, &end)?;
    let rule = if needs_caution { "cautious rule" } else { "rule" };
    let text = format!("This end {flaw}, so no {rule} for it can help. The fault lies earlier.");
    (time > 0).then_some(Clue { text, time, robot: None })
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

fn first_crash(recording: &Recording) -> Option<Clue> {
    let crashes = (1..).zip(recording.events(0..recording.len())).filter(|(_, event)| event.crashes);
    let (time, event) = crashes.take(usize::from(recording.setup().model().crashes)).next()?;
    Some(Clue { text: results::event(&event, recording.setup()), time, robot: Some(event.robot) })
}

fn missed_nodes(recording: &Recording) -> Option<Clue> {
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
    Some(Clue { text, time, robot: None })
}

/// The last decision that was carried out although a fresh Look would have decided otherwise.
fn outdated_look(recording: &Recording) -> Option<Vec<Clue>> {
    let setup = recording.setup();
    let algorithm = recording.setup().algorithm();
    let tries = (EFFORT / (setup.ring().nodes() + setup.ring().robots() + 1000)).max(4);
    let events = (0..recording.len()).zip(recording.events(0..recording.len())).rev();
    let ends_cycle = |event: &Event| event.phase == Phase::Move || event.direction.is_none();
    let (index, event, moment, fresh) = events
        .filter(|(_, event)| event.outdated && ends_cycle(event))
        .take(tries)
        .find_map(|(index, event)| {
            let moment = recording.moment(index);
            let fresh =
                algorithm.decide_counted(&fresh_view(&moment, &event)).filter(|decision| decision.acts);
            let goes = |motion, way: Option<Direction>| {
                way.map_or(Motion::Stay, Motion::Toward) == motion
                    || (motion == Motion::Either && way.is_some())
            };
            let is_the_same =
                fresh.is_some_and(|fresh| fresh.color == event.color && goes(fresh.motion, event.direction));
            (!is_the_same).then_some((index, event, moment, fresh))
        })?;
    let robot = event.robot;
    let look = moment.robots()[event.robot].pending?.looked_at;
    let is_outdated = |time: &usize| {
        recording.moment(*time).robots()[robot].pending.is_some_and(|pending| pending.outdated)
    };
    let spoiled = (look + 1..=index).take(tries).find(is_outdated);
    let plan = results::intention(
        Some(event.color).filter(|&color| color != event.old_color),
        event.direction.map(direction_name),
    );
    let clue = |time, text| Clue { text, time, robot: Some(robot) };
    let mut clues = vec![clue(
        look + 1,
        format!("Robot {robot} looks, and by {} decides to {plan}.", rules::label(algorithm, event.rule)),
    )];
    if let Some((time, other)) = spoiled.and_then(|time| Some((time, recording.event(time - 1)?))) {
        let deed = if other.phase == Phase::Move {
            "moves".into()
        } else {
            format!("turns {}", color_name(other.color))
        };
        clues.push(clue(
            time,
            format!("Before it is done, robot {} {deed}, so that view is outdated.", other.robot),
        ));
    }
    let instead = fresh.map_or("wait".into(), |fresh| {
        format!("{} by {}", rules::plan(&fresh, event.old_color), rules::label(algorithm, fresh.rule))
    });
    let result = ring_text(&recording.moment(index + 1));
    clues.push(clue(
        index + 1,
        format!("Robot {robot} carries on, which gives {result}. On a fresh Look it would {instead}."),
    ));
    Some(clues)
}

fn stuck(recording: &Recording) -> Vec<Clue> {
    let time = recording.len();
    let algorithm = recording.setup().algorithm();
    let nodes = recording.setup().ring().nodes();
    let moment = recording.moment(time);
    let phi = algorithm.phi();
    let mut clues = vec![Clue {
        text: format!(
            "In {} {} can act.",
            ring_text(&moment),
            if recording.setup().model().goal == Goal::Gather {
                "the robots are apart, and none"
            } else {
                "no robot"
            }
        ),
        time,
        robot: None,
    }];
    let mut robots: Vec<usize> =
        (0..moment.robots().len()).filter(|&robot| !moment.robots()[robot].has_crashed).collect();
    robots.dedup_by_key(|robot| (moment.robots()[*robot].node, moment.robots()[*robot].color));
    // Borders come first, since it is their move in most algorithms.
    robots.sort_by_cached_key(|&robot| {
        moment.view(robot).nodes.chunks(phi + 1).all(|side| side[..phi].iter().any(|node| !node.is_empty()))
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
        clues.push(Clue { text, time, robot: Some(robot) });
        told.push(view);
        if told.len() == 2 {
            break;
        }
    }
    clues
}

fn looping(recording: &Recording, start: usize) -> Vec<Clue> {
    let end = recording.len();
    let algorithm = recording.setup().algorithm();
    let distinct = |of: fn(Event) -> usize| {
        Vec::from_iter(recording.events(start..end).map(of).collect::<std::collections::BTreeSet<_>>())
    };
    let robots = distinct(|event| event.robot);
    let used = distinct(|event| event.rule);
    let moves = recording.events(start..end).filter(|event| event.phase == Phase::Move).count();
    let doing = if moves > 0 {
        format!("with {}", count(moves, "move"))
    } else {
        "changing colors but never moving".into()
    };
    let round = format!(
        "A loop begins at {}, in which {} {} by {}, {doing}.",
        ring_text(&recording.moment(start)),
        numbered("robot", &robots),
        if robots.len() == 1 { "acts" } else { "act" },
        some_of(used.into_iter().map(|rule| rules::label(algorithm, rule)))
    );
    let back = format!(
        "All is as it was at event {}, and every robot has had its turn, so the adversary can repeat this for ever.",
        number(start)
    );
    vec![Clue { text: round, time: start, robot: None }, Clue { text: back, time: end, robot: None }]
}
