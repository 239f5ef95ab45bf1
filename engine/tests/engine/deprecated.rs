//! Released entry points that have a successor still give its answers.

#![allow(deprecated)]

use ringlight_engine::checks::{Checks, Verdict};
use ringlight_engine::classes::{Class, Family, prove_in};
use ringlight_engine::discover::{Discovery, Glance, Question, Scope, discover};
use ringlight_engine::model::Timing;
use ringlight_engine::run::Recorder;
use ringlight_engine::verify::{Answer, Budget, Strategy, Towers, verify_by};

use crate::support::setup;

#[test]
fn the_former_twins_keep_working() {
    let budget = Budget::default();
    let setup = setup("odd-span", 2, Timing::Async, "W.W...");
    assert_eq!(Checks::of(setup.ring(), 2).verdict(), Verdict::Guaranteed);

    let report = verify_by(Strategy::GivenRobots, &setup, Towers::Given, &budget);
    assert_eq!((report.answer, report.strategy), (Answer::Gathers, Some(Strategy::GivenRobots)));

    let view = Recorder::new(&setup).recording().moment(0).view(0);
    let rule = setup.algorithm().decide(&view).unwrap().rule;
    assert_eq!(setup.algorithm().rules().list()[rule].label(), "R1");
    assert_eq!(setup.algorithm().explain(&view)[rule].fails_at, None);

    let walk_inward = "colors: W\nIn: ∅^φ [W] ¬(∅^φ) :: →".parse().unwrap();
    let family = Family::new(Class::MOdd, Some(walk_inward), 2).unwrap();
    let answers =
        [Timing::Fsync, Timing::Async].map(|timing| prove_in(timing.into(), &family, &budget).answer);
    assert!(matches!(answers, [Answer::Gathers, Answer::Fails(_)]));

    let question = Question::new(Scope::new(1, 1, Class::MOdd).unwrap());
    let outcome = discover(&question, &budget, &|_: &Glance| {}).unwrap();
    assert!(matches!(outcome.discovery, Discovery::None(_)));
}
