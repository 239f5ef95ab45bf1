//! The sequential timing, a bound on crashes, and Looks that are postponed.

use std::collections::HashMap;

use ringlight_engine::checks::{Checks, Verdict};
use ringlight_engine::classes::{Class, Family, prove};
use ringlight_engine::diagram::{Detail, Diagram, Fate};
use ringlight_engine::discover::{Discovery, Question, Scope, discover};
use ringlight_engine::every_range::{self, Claim};
use ringlight_engine::model::Timing::{Async, Sequential};
use ringlight_engine::model::{Goal, Model};
use ringlight_engine::run::{Choice, Crash, Outcome, Recorder, Schedule};
use ringlight_engine::verify::{Answer, Budget, Strategy, Towers, Undecided, shortest_failures, verify};

use crate::naive;
use crate::support::*;
use crate::verdicts::verdict;

#[test]
fn every_case_with_a_bound_on_crashes_has_its_verdict() {
    for [rules, phi, timing, goal, crashes, ring, expected] in rows(include_str!("cases/crashes.tsv")) {
        let goal = if goal == "patrol" { Goal::Patrol } else { Goal::Gather };
        let model = with_at_most(crashes.parse().unwrap(), model(named_timing(timing), goal, false));
        let setup = setup(rules, phi.parse().unwrap(), Async, ring).in_model(model);
        let expected = expected.replace("holds", "gathers");
        assert_eq!(verdict(&setup, Towers::Given, &Budget::default()), expected, "{}", describe(&setup));
    }
}

#[test]
fn every_search_and_scheduler_agrees_with_the_naive_verifier_against_both_adversaries() {
    let mut random = random(80);
    let mut counts = HashMap::new();
    let budget = Budget::default();
    for seed in 0..2500 {
        let setup = with_another_adversary(random_wider_setup(&mut random), &mut random);
        let Some(holds) = naive::gathers(&setup, 1200) else { continue };
        let about = describe(&setup);
        assert_eq!(
            verdict(&setup, Towers::Given, &budget),
            if holds { "gathers" } else { "fails" },
            "{about}"
        );
        assert_eq!(shortest_failures(&setup, 1, &budget).examples.is_empty(), holds, "{about}");
        let diagram = Diagram::of_start(&setup, Detail::Heights, &budget);
        assert_eq!(diagram.configurations().iter().all(|place| place.fate < Fate::Looping), holds, "{about}");
        let run =
            Recorder::new(&setup).scheduled_by(SCHEDULERS[seed % 4], seed as u64).limited_to(500).finish();
        let replayed = Recorder::replay(&setup, &run.schedule(run.len())).unwrap();
        assert!(replayed.recording().events(0..usize::MAX).eq(run.events(0..usize::MAX)), "{about}");
        assert!(
            !holds || !matches!(run.outcome(), Some(Outcome::Stuck | Outcome::Livelock { .. })),
            "{about}"
        );
        let Model { timing, goal, max_crashes, .. } = setup.model();
        *counts.entry((goal, holds, timing == Sequential, max_crashes > 0)).or_insert(0) += 1;
    }
    for (is_sequential, has_bound) in [(true, false), (false, true), (true, true)] {
        for holds in [false, true] {
            assert!(counts[&(Goal::Gather, holds, is_sequential, has_bound)] > 10, "{counts:?}");
        }
    }
}

#[test]
fn postponed_looks_change_no_verdict_on_random_rules() {
    let mut random = random(81);
    let mut counts = [0; 2];
    let budget = only(Strategy::GivenRobots, &Budget::default());
    for _ in 0..3000 {
        let setup = random_wider_setup(&mut random);
        let mut model = setup.model();
        model.timing = Async;
        let setup = setup.in_model(model);
        let Some(holds) = naive::gathers(&setup, 2500) else { continue };
        let expected = if holds { "gathers" } else { "fails" };
        assert_eq!(verdict(&setup, Towers::Given, &budget), expected, "{}", describe(&setup));
        counts[usize::from(holds)] += usize::from(setup.ring().robots() > 1);
    }
    assert!(counts.iter().all(|&count| count > 100), "{counts:?}");
}

#[test]
fn symmetry_is_no_obstacle_to_one_robot_at_a_time() {
    let verdict_on = |ring: &str| Checks::in_model(&ring.parse().unwrap(), 2, Sequential.into()).verdict();
    assert_eq!(
        ["WW...", "WW..", "W.W.", "W..W....", "WWW..."].map(verdict_on),
        [Verdict::Open, Verdict::Open, Verdict::Open, Verdict::ImpossibleIfCautious, Verdict::Guaranteed]
    );
    assert_eq!(
        verdict(&setup("walk-inward", 2, Sequential, "WW..."), Towers::Given, &Budget::default()),
        "gathers"
    );
}

#[test]
fn a_step_that_these_adversaries_lack_is_refused() {
    let refusal = |model: Model, step: &[Choice]| {
        let mut schedule = Schedule::default();
        schedule.push(step.iter().copied());
        Recorder::replay(&setup("odd-span", 1, Async, "WWW..").in_model(model), &schedule)
            .err()
            .unwrap()
            .reason
    };
    let ends = [0, 2].map(|robot| Choice::new(robot, None));
    assert!(refusal(Sequential.into(), &ends).contains("one robot"));
    let crashes = ends.map(|choice| choice.crashing(Some(Crash::AtOnce)));
    assert!(refusal(with_at_most(1, TIMINGS[1].into()), &crashes).contains("no more crashes than 1"));
}

#[test]
fn proofs_and_discovery_say_that_they_do_not_treat_these_adversaries() {
    let budget = Budget::default();
    let undecided = Answer::Undecided(Undecided::OtherAdversary);
    for model in [Sequential.into(), with_at_most(1, Model::default())] {
        assert_eq!(
            prove(&Family::new(Class::MOdd, None, 2).unwrap().in_model(model), &budget).answer,
            undecided
        );
        assert_eq!(
            verify(&setup("odd-span", 1, Async, "WWW..").in_model(model), Towers::Any, &budget).answer,
            undecided
        );
        let mut scope = Scope::new(2, 2, Class::EvenEven).unwrap();
        scope.model = model;
        let question = Question::new(scope);
        let discovery = discover(&question, &budget, &|_| {}).unwrap().discovery;
        assert!(matches!(discovery, Discovery::Undecided(Undecided::OtherAdversary, None)));
        assert!(!question.is_ruled_out_by_argument());
    }
    assert_eq!(
        every_range::prove(&Claim::new(Class::MOdd, None).under(Sequential), &budget).answer,
        undecided
    );
}
