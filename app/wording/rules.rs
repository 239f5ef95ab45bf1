//! Rules in words.

use engine::model::{Color, CountedView, Decision, Model, Motion, Tower};
use engine::rules::{Algorithm, Builtin, GuardMatch};

use super::{abridged, color_name, direction_name, results};
use engine::run::Moment;

pub fn label(algorithm: &Algorithm, rule: usize) -> String {
    abridged(algorithm.rules().list()[rule].label(), 40).into()
}

/// What follows `::` in a rule, in the usual signs.
pub fn action(algorithm: &Algorithm, rule: usize) -> String {
    algorithm.rules().value(rule).map(|rule| rule.action()).unwrap_or_default()
}

/// When a rule is in force, and which copy of a family its picture shows.
pub fn proviso(algorithm: &Algorithm, rule: usize) -> Option<String> {
    let proviso = algorithm.rules().list()[rule].proviso();
    match (proviso.to_string(), algorithm.first_k(rule)) {
        (text, _) if text.is_empty() => None,
        (text, Some(k)) => Some(format!("One rule {text}; the picture has k = {k}.")),
        (text, None) => Some(format!("Only {text}.")),
    }
}

/// The label of a rule, and for a family the copy that `fit` is about.
pub fn label_of_copy(algorithm: &Algorithm, rule: usize, fit: &GuardMatch) -> String {
    label(algorithm, rule) + &fit.k.map(|k| format!(" with k = {k}")).unwrap_or_default()
}

/// "turn Blue and move clockwise", for a robot that has `color`.
pub fn plan(decision: &Decision, color: Color) -> String {
    let way = match decision.motion {
        Motion::Stay => None,
        Motion::Toward(direction) => Some(direction_name(direction)),
        Motion::Either => Some("whichever way the adversary picks"),
    };
    results::intention(Some(decision.color).filter(|&new| new != color), way)
}

/// The rule's comment, unless it came with a built-in rule that has been edited since.
pub fn comment(algorithm: &Algorithm, rule: usize) -> &str {
    let rules = algorithm.rules();
    let rule = &algorithm.rules().list()[rule];
    let body = |text: &str| text.split_once(':').map(|parts| parts.1.replace(' ', ""));
    let mut origins = Vec::new();
    for builtin in [Builtin::OddSpan, Builtin::OddOccupied, Builtin::ThreeColors, Builtin::CompareHalves]
        .map(Builtin::rules)
    {
        let alike = builtin.list().iter().filter(|origin| origin.sentence() == rule.sentence());
        origins.extend(alike.map(|origin| body(&builtin.text()[origin.span()])));
    }
    if origins.is_empty() || origins.contains(&body(&rules.text()[rule.span()])) {
        rule.sentence()
    } else {
        ""
    }
}

/// How far a guard is from matching. A rule for another robot is further than one for another neighbor.
pub fn distance(algorithm: &Algorithm, rule: usize, fit: &GuardMatch) -> usize {
    let failing =
        algorithm.guard_of_copy(rule, fit.k).into_iter().zip(&fit.holds).filter(|(_, holds)| !**holds);
    failing.map(|(part, _)| if part.positions.contains(&algorithm.phi()) { 5 } else { 2 }).sum()
}

/// For each rule, whether a robot of the color of `view` can match it, in some company on its node.
fn are_for_its_color(algorithm: &Algorithm, view: &CountedView) -> Vec<bool> {
    let phi = algorithm.phi();
    let rules = algorithm.rules();
    let others: Vec<Color> = rules.colors().iter().copied().filter(|&color| color != view.own).collect();
    let own_parts: Vec<Option<usize>> = (0..rules.list().len())
        .map(|rule| algorithm.guard(rule).iter().position(|part| part.positions.contains(&phi)))
        .collect();
    let heights = if algorithm.counts() { vec![1, 2, 3, view.robots] } else { vec![1] };
    let mut are_for_it = vec![false; own_parts.len()];
    let mut tried = view.clone();
    for company in 0..1_usize << others.len() {
        for &height in &heights {
            let present = others.iter().enumerate().filter(|(bit, _)| company >> bit & 1 == 1);
            tried.nodes[phi] = present.map(|(_, &color)| (color, 1)).chain([(view.own, height)]).collect();
            for (rule, fit) in algorithm.explain_counted(&tried).iter().enumerate() {
                are_for_it[rule] |= own_parts[rule].is_some_and(|part| fit.holds[part]);
            }
        }
    }
    are_for_it
}

/// Of the acting rules for the robot's color, the one that comes nearest to matching `view`, the term of it that
/// fails, and where in the view.
pub fn nearest(algorithm: &Algorithm, view: &CountedView) -> Option<(usize, String, usize)> {
    let fits = algorithm.explain_counted(view);
    let are_for_its_color = are_for_its_color(algorithm, view);
    let acting = (0..fits.len()).filter(|&rule| {
        are_for_its_color[rule]
            && algorithm.rules().list()[rule].has_action()
            && algorithm.is_in_force(rule)
            && fits[rule].fails_at.is_some()
    });
    // At a small range a term may cover no node, and so never hold.
    let can_match = |&rule: &usize| {
        algorithm
            .guard_of_copy(rule, fits[rule].k)
            .iter()
            .zip(&fits[rule].holds)
            .all(|(part, holds)| *holds || !part.positions.is_empty())
    };
    let rule = acting.filter(can_match).min_by_key(|&rule| distance(algorithm, rule, &fits[rule]))?;
    let part = fits[rule].holds.iter().position(|holds| !holds)?;
    Some((rule, algorithm.guard(rule).swap_remove(part).signs, fits[rule].fails_at?))
}

/// "only Red", "White and Blue", "nobody"; where robots count, "2 White and 1 Blue".
pub fn occupants(tower: &Tower, model: Model) -> String {
    let name = |(color, robots)| {
        if model.counts { format!("{robots} {}", color_name(color)) } else { color_name(color) }
    };
    match &tower.groups().map(name).collect::<Vec<_>>()[..] {
        [] => "nobody".into(),
        [only] if !model.counts => format!("only {only}"),
        several => several.join(" and "),
    }
}

/// What `robot` can tell at `moment`: the heights of towers only if its rules count.
pub fn sight(algorithm: &Algorithm, moment: &Moment, robot: usize) -> CountedView {
    if algorithm.counts() { moment.counted_view(robot) } else { (&moment.view(robot)).into() }
}

/// What each mark in a term of a guard means, a line for each.
pub fn marks(term: &str) -> String {
    if term.starts_with("when") || term.starts_with("for") {
        return "This rule is in force at another range only.".into();
    }
    const MARKS: [(&[char], &str); 14] = [
        (&['=', '<', '>', '≤', '≥'], "W=2 or ?>1 counts the robots on a node; half is half of all robots."),
        (&['['], "[ ] is the robot's own node; inside it, [W] says that the robot itself is W."),
        (&['∅', '_'], "∅ is an empty node."),
        (&['?'], "? is a node with any robot."),
        (&['*'], "* is any node, empty or not."),
        (&['!'], "A color with ! is the only one on its node."),
        (&['{'], "{ } lists exactly the colors on a node."),
        (&['^'], "An exponent repeats; φ is the range."),
        (&['k'], "k takes each of the values at the end of the rule, in order."),
        (&['@'], "@ tests the nearest occupied node on this side, and fails if there is none."),
        (&['¬', '~'], "¬ means not."),
        (&['&'], "& means both."),
        (&[','], "A comma in ( ) means either."),
        (&[], "A color alone means that the node has it, perhaps among others."),
    ];
    let has_bare_color = term
        .char_indices()
        .any(|(at, c)| c.is_ascii_uppercase() && !term[at + 1..].starts_with(['!', '=', '<', '>', '≤', '≥']));
    let present =
        MARKS.iter().filter(|mark| if mark.0.is_empty() { has_bare_color } else { term.contains(mark.0) });
    present.map(|mark| mark.1).collect::<Vec<_>>().join("\n")
}
