//! Writes a rule for one view.

use engine::model::{CountedView, Direction, Motion, Tower};
use engine::rules::{Algorithm, Bound, Relation, RuleValue, Rules, Term};

/// The terms that together match `tower` alone, as far as the robots can tell.
fn tests(tower: &Tower, algorithm: &Algorithm) -> Vec<Term> {
    let count = |(color, robots)| Term::Count(Some(color), Relation::Equal, Bound::Robots(robots as u32));
    let mut tests = vec![Term::Exactly(tower.colors())];
    if algorithm.counts() {
        tests.extend(tower.groups().map(count));
    }
    tests
}

fn all(mut terms: Vec<Term>) -> Term {
    if terms.len() == 1 { terms.remove(0) } else { Term::All(terms) }
}

/// The rules with one more, which decides on exactly `view`: move toward the robots in sight.
pub fn with_rule_for(algorithm: &Algorithm, view: &CountedView) -> Option<Rules> {
    let rules = algorithm.rules();
    let phi = algorithm.phi();
    let mut nodes = view.nodes.clone();
    if nodes[phi + 1..].iter().all(Tower::is_empty) {
        nodes.reverse();
    }
    let side = |nodes: &[Tower]| match nodes.iter().all(Tower::is_empty) {
        true => vec![Term::empty().to_range(0)],
        false => nodes.iter().map(|tower| all(tests(tower, algorithm))).collect(),
    };
    let mut own = tests(&nodes[phi], algorithm);
    own.extend((nodes[phi].colors().len() > 1).then_some(Term::OwnColor(view.own)));
    let own = all(own);
    let mut rule = RuleValue::new(rules.free_label("New"), side(&nodes[..phi]), own, side(&nodes[phi + 1..]));
    rule.comment = "Made from a view. Choose its color and its move.".into();
    rule.color = Some(view.own);
    rule.motion = Motion::Toward(Direction::Clockwise);
    // The rule that decides now would hide the new one.
    rules.inserted(algorithm.decide_counted(view).map_or(usize::MAX, |decision| decision.rule), &rule).ok()
}

#[cfg(test)]
mod tests {
    use engine::Setup;
    use engine::model::Timing;
    use engine::rules::Builtin;
    use engine::run::Recorder;

    use super::*;

    #[test]
    fn the_new_rule_decides_on_its_view_and_the_others_keep_their_sentences() {
        let old = Algorithm::new(Builtin::OddSpan.rules(), 2).unwrap();
        let setup = Setup::new("(WB)R.W...B...".parse().unwrap(), old.clone(), Timing::Async).unwrap();
        let moment = Recorder::new(&setup).recording().moment(0);
        for robot in 0..moment.robots().len() {
            let view = moment.counted_view(robot);
            let new = Algorithm::new(with_rule_for(&old, &view).unwrap(), 2).unwrap();
            let (made, kept): (Vec<_>, Vec<_>) =
                new.rules().list().iter().enumerate().partition(|rule| rule.1.label() == "New1");
            assert_eq!(new.decide_counted(&view).unwrap().rule, made[0].0);
            assert!(
                kept.iter().map(|rule| rule.1.sentence()).eq(old
                    .rules()
                    .list()
                    .iter()
                    .map(|rule| rule.sentence()))
            );
        }
    }
}
