//! What happened in a run, and what a search found.

use engine::Setup;
use engine::classes::{StartSet, Totals};

use engine::run::{Event, Outcome, Phase, Recording};
use engine::verify::{Answer, Counterexample, Failure, Report, Strategy, Towers, Undecided};

use super::Tone::{Bad, Doubtful, Good, Neutral};
use super::scope::{self, ResultScope};
use super::{Statement, color_name, count, direction_name, number, quoted, some_of, starts};
use crate::scenario::Keyword;
use engine::diagram::Diagram;
use engine::model::Goal;
use engine::model::Model;
use engine::rules::{Lints, Property};
use serde::{Deserialize, Serialize};

pub fn phase_name(phase: Phase) -> &'static str {
    match phase {
        Phase::Look => "Look",
        Phase::Compute => "Compute",
        Phase::Move => "Move",
    }
}

pub fn rule_label(setup: &Setup, rule: usize) -> &str {
    setup.algorithm().rules().list()[rule].label()
}

/// "turn Blue and move clockwise".
pub fn intention(new_color: Option<engine::model::Color>, way: Option<&str>) -> String {
    let parts =
        [new_color.map(|color| format!("turn {}", color_name(color))), way.map(|way| format!("move {way}"))];
    let parts: Vec<String> = parts.into_iter().flatten().collect();
    if parts.is_empty() { "change nothing".into() } else { parts.join(" and ") }
}

/// "Look", "Compute", "Move" or "Crash".
pub fn event_kind(event: &Event) -> &'static str {
    if event.crashes { "Crash" } else { phase_name(event.phase) }
}

/// The index of the rule that an event carries out.
pub fn rule_of(event: &Event) -> Option<usize> {
    (!event.crashes).then_some(event.rule)
}

pub fn event(event: &Event, setup: &Setup) -> String {
    if event.crashes {
        let cut_short = if event.direction.is_some() { ", and never makes its move" } else { "" };
        return format!(
            "Robot {} crashes on node {}{cut_short}. It stays there, {}, for good.",
            event.robot,
            event.node,
            color_name(event.color)
        );
    }
    let robot = event.robot;
    let rule = rule_label(setup, event.rule);
    let new_color = Some(event.color).filter(|&color| color != event.old_color);
    let outdated = if event.outdated { ", on an outdated view" } else { "" };
    match (event.phase, event.direction) {
        (Phase::Look, way) => {
            format!("Robot {robot} looks: {rule}, will {}.", intention(new_color, way.map(direction_name)))
        }
        (Phase::Move, Some(way)) => {
            format!(
                "Robot {robot} moves from node {} to node {} by {rule}{outdated}.",
                event.node,
                way.neighbor(event.node, setup.ring().nodes())
            )
        }
        _ => format!(
            "Robot {robot} {} {} by {rule}{outdated}.",
            if new_color.is_some() { "turns" } else { "stays" },
            color_name(event.color)
        ),
    }
}

pub fn outcome(recording: &Recording) -> Statement {
    let effort = format!("{} and {}", count(recording.len(), "event"), count(recording.moves(), "move"));
    match recording.outcome() {
        Some(Outcome::Gathered) => Statement::new(Good, "Gathered for good", format!("It took {effort}.")),
        Some(Outcome::Explored) => Statement::new(
            Good,
            "Explored",
            format!("Every node was visited, and all robots have stopped. It took {effort}."),
        ),
        Some(Outcome::Patrolling { loop_start }) => Statement::new(
            Good,
            "Patrolling",
            format!("From event {} on, the run repeats for ever and visits every node.", number(loop_start)),
        ),
        Some(Outcome::Stuck) => Statement::new(Bad, "Stuck", format!("After {effort}, no robot can act.")),
        Some(Outcome::Livelock { loop_start }) => {
            let reason = format!(
                "Events {} to {} form a fair loop, which the adversary can repeat for ever.",
                number(loop_start + 1),
                number(recording.len())
            );
            Statement::new(Bad, "Livelock", reason)
        }
        Some(_) => Statement::new(
            Doubtful,
            "Event limit reached",
            format!("After {effort}, the run has neither succeeded nor failed."),
        ),
        None => Statement::new(
            Neutral,
            "Your turn",
            "Activate a robot that has a halo, or let the scheduler finish.",
        ),
    }
}

pub fn failure(example: &Counterexample) -> Statement {
    let steps = example.schedule.steps().count();
    let ring = quoted(&example.ring);
    match (example.failure, example.schedule.loop_start()) {
        (Failure::Livelock, Some(stem)) => {
            let reason = format!(
                "From {ring} the adversary reaches, in {}, a fair loop of {}.",
                count(stem, "step"),
                count(steps - stem, "step")
            );
            Statement::new(Bad, "Fails: livelock", reason)
        }
        _ if steps == 0 => Statement::new(Bad, "Fails: stuck", format!("In {ring} no robot can act.")),
        _ => Statement::new(
            Bad,
            "Fails: stuck",
            format!(
                "From {ring} the adversary leaves the robots disabled, short of their goal, in {}.",
                count(steps, "step")
            ),
        ),
    }
}

/// The value of the JSON key `reason`.
pub fn reason(answer: &Answer) -> Option<String> {
    match answer {
        Answer::Gathers => None,
        Answer::Fails(example) => {
            Some(if example.failure == Failure::Stuck { "stuck" } else { "livelock" }.into())
        }
        Answer::Undecided(why) => Some(why.to_string()),
    }
}

pub fn undecided(why: Undecided, states: usize) -> Statement {
    let reach = if states > 0 { format!(", after {}", count(states, "state")) } else { String::new() };
    Statement::new(Doubtful, "Undecided", format!("There is no answer, because {why}{reach}."))
}

fn strategy(strategy: Strategy) -> &'static str {
    match strategy {
        Strategy::GivenRobots => " of the given robots",
        Strategy::AnyHeight => " for any height",
        Strategy::TwoEnds | Strategy::CountedEnds => ", from the two ends of the span",
        Strategy::LowTowers => " of lower towers",
        _ => " of trial runs",
    }
}

fn answer(report: &Report, heading: &str, covered: String) -> Statement {
    match &report.answer {
        Answer::Gathers => Statement::new(
            Good,
            heading,
            format!("{covered} ({}{}).", count(report.states, "state"), report.strategy.map_or("", strategy)),
        ),
        Answer::Fails(example) => {
            let mut statement = failure(example);
            if let Some(by) = report.strategy {
                statement.reason += &format!(" It was found in a search{}.", strategy(by));
            }
            statement
        }
        Answer::Undecided(why) => undecided(*why, report.states),
    }
}

pub fn verification(report: &Report, scope: &ResultScope) -> Statement {
    let towers = if report.towers == Towers::Any {
        "with these robots or with towers of any height"
    } else {
        "with these robots"
    };
    answer(
        report,
        &format!("Verified: it {}", verb(scope.model.goal)),
        format!(
            "Every fair execution from this start under {}, {towers}, {}",
            scope::model(scope.model),
            achievement(scope.model.goal)
        ),
    )
}

pub fn verb(goal: Goal) -> &'static str {
    match goal {
        Goal::Explore => "explores",
        Goal::Patrol => "patrols",
        _ => "gathers",
    }
}

fn achievement(goal: Goal) -> &'static str {
    match goal {
        Goal::Explore => "visits every node and then stops",
        Goal::Patrol => "visits every node again and again, with one robot or another",
        _ => "gathers for good",
    }
}

/// The value of the JSON key `verdict`.
pub fn verdict(answer: &Answer, goal: Goal) -> &'static str {
    if *answer == Answer::Gathers && goal != Goal::Gather { "holds" } else { answer.name() }
}

/// The one answer on a start, in as few words as will do.
pub fn headline(answer: &Answer, goal: Goal) -> Statement {
    match answer {
        Answer::Gathers => {
            Statement::new(Good, super::capitalized(format!("{} under every schedule", verb(goal))), "")
        }
        Answer::Fails(example) if example.failure == Failure::Stuck => {
            Statement::new(Bad, "Fails: it can get stuck", "")
        }
        Answer::Fails(_) => Statement::new(Bad, "Fails: it can loop for ever", ""),
        Answer::Undecided(why) => Statement::new(Doubtful, "Undecided", super::sentence(why)),
    }
}

/// Whether more time or memory would not lead to a proof.
pub fn is_beyond_proofs(why: Undecided) -> bool {
    matches!(
        why,
        Undecided::NonBorderActs
            | Undecided::IntricateGuards
            | Undecided::RobotsStray
            | Undecided::RulesCount
            | Undecided::OtherGoal
            | Undecided::NotToldByParities
            | Undecided::OtherAdversary
    )
}

/// What a proof for `set` covers.
pub fn proved_starts(set: &StartSet) -> String {
    let cover = set.parity_cover().unwrap_or_else(|| set.clone());
    let within = if set.is_told_by_parities() {
        String::new()
    } else {
        format!(", which has all of “{}”", starts::label(set))
    };
    format!(
        "every connected start with two borders and all robots in the initial color, in the class “{}”{within}: for every \
         ring size, span and tower height",
        starts::label(&cover)
    )
}

pub fn proof(report: &Report, set: &StartSet, scope: &ResultScope) -> Statement {
    let phi = scope.phi;
    let timing = scope.model.timing.label();
    let crashes = if scope.model.crashes { ", with crashes or without," } else { "" };
    let covered = match report.states {
        0 => format!(
            "At φ = {phi} no connected start has {}, so there is nothing to prove",
            starts::label(set)
        ),
        _ => format!(
            "At φ = {phi}, every fair {timing} execution{crashes} gathers for good from {}",
            proved_starts(set)
        ),
    };
    let mut statement = answer(report, "Proved", covered);
    if matches!(report.answer, Answer::Undecided(why) if is_beyond_proofs(why)) {
        statement.reason += " A sweep can still verify the small starts.";
    }
    statement
}

pub fn conflicts(totals: &Totals) -> Option<String> {
    let starts = some_of(totals.conflicts.iter().map(quoted));
    (!starts.is_empty()).then(|| {
        format!(
            "a proof and a failing run disagree on {starts}. This is a bug in Ringlight; please report it"
        )
    })
}

pub fn totals(totals: &Totals, goal: Goal) -> String {
    if totals.starts() == 0 && totals.stopped.is_none() {
        return "The set has no start at this range and within these bounds on its size and towers, so nothing was checked.".into();
    }
    let gather = number(totals.gathers);
    let fail = number(totals.fails);
    let undecided = number(totals.undecided);
    let mut text = format!(
        "{}: {gather} {}, {fail} fail, {undecided} undecided.",
        count(totals.starts(), "start"),
        goal.keyword()
    );
    if let Some(why) = totals.stopped {
        text += &format!(" The other starts were not checked, because {why}.");
    } else if !totals.unused_rules.is_empty() {
        let which =
            if totals.gathers < totals.starts() { format!(" that {}", verb(goal)) } else { String::new() };
        text += &format!(" No start{which} needed {}.", some_of(totals.unused_rules.iter().cloned()));
    }
    text
}

/// What a state diagram follows.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum DiagramOf {
    #[default]
    Start,
    Border,
}

/// What a state diagram covers, of which `shown` configurations are drawn.
pub fn diagram(
    diagram: &Diagram,
    shown: usize,
    of: DiagramOf,
    model: Model,
    lints: Option<&Lints>,
) -> String {
    let all = diagram.configurations().len();
    let part = if shown < all { format!("{} of ", number(shown)) } else { String::new() };
    let limit = diagram.limit().map(|why| format!(" There may be more, because {why}.")).unwrap_or_default();
    let about = match of {
        DiagramOf::Border if lints.is_some_and(|lints| lints.only_borders_act != Property::Holds) => {
            "of one border under ASYNC, if the robots further in wait; under these rules they may not"
        }
        DiagramOf::Border if model.has_crashes() => {
            "of one border of any long span under ASYNC, without crashes"
        }
        DiagramOf::Border => "of one border of any long span under ASYNC, until it has left its node",
        DiagramOf::Start => "up to shift and mirror",
    };
    format!("{part}{} {about}.{limit}", count(all, "configuration"))
}

/// Said of a diagram that stands in for an outline.
pub fn no_outline(cause: &impl std::fmt::Display) -> String {
    format!("These are single steps. There is no outline: {cause}.")
}
