//! Robots that count, robots that crash, and the goals of exploring and patrolling.

use std::collections::HashMap;
use std::ops::ControlFlow;

use rand::Rng;
use ringlight_engine::checks::{Checks, Verdict};
use ringlight_engine::classes::{Class, Family, Heights, Sweep, prove};
use ringlight_engine::diagram::{Detail, Diagram, Fate};
use ringlight_engine::discover::{Certificate, Discovery, Question, Scope, discover};
use ringlight_engine::model::Timing::{Async, Fsync, Ssync};
use ringlight_engine::model::{Goal, Model};
use ringlight_engine::rules::{Algorithm, Lints, Property};
use ringlight_engine::run::{Analysis, Choice, Crash, Outcome, Recorder, Schedule};
use ringlight_engine::verify::{Answer, Budget, Strategy, Towers, Undecided, shortest_failures, verify};

use crate::naive;
use crate::support::*;
use crate::verdicts::verdict;

#[test]
fn every_wider_case_has_its_verdict() {
    for [rules, phi, timing, goal, crashes, ring, expected] in rows(include_str!("cases/wider.tsv")) {
        let timing = named_timing(timing);
        let goal = [Goal::Gather, Goal::Explore, Goal::Patrol]
            [["gather", "explore", "patrol"].iter().position(|name| *name == goal).unwrap()];
        let setup =
            setup(rules, phi.parse().unwrap(), timing, ring).in_model(model(timing, goal, crashes == "yes"));
        assert_eq!(
            verdict(&setup, Towers::Given, &Budget::default()),
            expected.replace("holds", "gathers"),
            "{}",
            describe(&setup)
        );
    }
}

#[test]
fn every_search_agrees_with_the_naive_verifier_in_every_model() {
    let (mut random, mut counts, budget) = (random(50), HashMap::new(), Budget::default());
    for _ in 0..2500 {
        let setup = random_wider_setup(&mut random);
        let Some(holds) = naive::gathers(&setup, 1200) else { continue };
        assert_eq!(
            verdict(&setup, Towers::Given, &budget),
            if holds { "gathers" } else { "fails" },
            "{}",
            describe(&setup)
        );
        assert_eq!(shortest_failures(&setup, 1, &budget).examples.is_empty(), holds, "{}", describe(&setup));
        let diagram = Diagram::of_start(&setup, Detail::Heights, &budget);
        assert_eq!(
            diagram.configurations().iter().all(|place| place.fate < Fate::Looping),
            holds,
            "{}",
            describe(&setup)
        );
        let Model { timing, goal, crashes, counts: do_count, .. } = setup.model();
        for case in [format!("{timing:?}"), format!("crashes {crashes}"), format!("counts {do_count}")] {
            *counts.entry((goal, holds, case)).or_insert(0) += 1;
        }
    }
    // No patrol survives crashes: the adversary stops every robot that comes to one node.
    assert!(!counts.contains_key(&(Goal::Patrol, true, "crashes true".into())));
    assert!(counts.len() == 3 * 2 * 7 - 1 && counts.values().all(|&count| count >= 3), "{counts:?}");
}

#[test]
fn scheduled_runs_replay_and_fail_only_where_the_verifier_does() {
    let (mut random, mut crashes) = (random(51), 0);
    for seed in 0..800 {
        let setup = random_wider_setup(&mut random);
        let run =
            Recorder::new(&setup).scheduled_by(SCHEDULERS[seed % 4], seed as u64).limited_to(1500).finish();
        let replayed = Recorder::replay(&setup, &run.schedule(run.len())).unwrap();
        assert!(
            replayed.recording().events(0..usize::MAX).eq(run.events(0..usize::MAX)),
            "{}",
            describe(&setup)
        );
        if matches!(run.outcome(), Some(Outcome::Stuck | Outcome::Livelock { .. })) {
            assert_eq!(verdict(&setup, Towers::Given, &Budget::default()), "fails", "{}", describe(&setup));
        }
        let (last, end) =
            (Analysis::of(&run, &Default::default()).unwrap().samples.pop().unwrap(), run.moment(run.len()));
        assert_eq!(last.unvisited, end.last_visits().iter().filter(|visit| visit.is_none()).count());
        crashes += end.robots().iter().filter(|robot| robot.has_crashed).count();
    }
    assert!(crashes > 30, "{crashes}");
}

#[test]
fn a_crash_that_the_model_lacks_is_refused() {
    let refusal = |crashes: bool, robots: &[usize]| {
        let mut schedule = Schedule::default();
        robots
            .iter()
            .for_each(|&robot| schedule.push([Choice::new(robot, None).crashing(Some(Crash::AtOnce))]));
        let setup = setup("odd-span", 1, Async, "W2WW..").in_model(model(Async, Goal::Gather, crashes));
        Recorder::replay(&setup, &schedule).err().map(|error| error.reason).unwrap_or_default()
    };
    assert_eq!(refusal(true, &[0, 1]), "");
    assert!(
        refusal(false, &[0]).contains("no crashes")
            && refusal(true, &[0, 2]).contains("one node")
            && refusal(true, &[0, 0]).contains("already")
    );
}

#[test]
fn nothing_that_rests_on_the_papers_model_is_claimed_outside_it() {
    let (majority, budget) = (setup("majority", 1, Async, "W2W.."), Budget::default());
    assert_eq!(verify(&majority, Towers::Any, &budget).answer, Answer::Undecided(Undecided::RulesCount));
    assert_eq!(
        verify(&majority, Towers::Given, &only(Strategy::AnyHeight, &budget)).answer,
        Answer::Undecided(Undecided::Inconclusive)
    );
    let family = |rules| Family::new(Class::MOdd, Some(named_rules(rules)), 1).unwrap();
    assert_eq!(prove(&family("majority"), &budget).answer, Answer::Undecided(Undecided::RulesCount));
    assert_eq!(
        prove(&family("odd-span").in_model(model(Async, Goal::Patrol, false)), &budget).answer,
        Answer::Undecided(Undecided::OtherGoal)
    );
    let verdict = |ring: &str, model| Checks::in_model(&ring.parse().unwrap(), 1, model).verdict();
    assert_eq!(
        [verdict("W2W..", Model::default()), verdict("W2W..", majority.model())],
        [Verdict::Impossible, Verdict::Open]
    );
    assert_eq!(
        [
            verdict("WWW..", model(Async, Goal::Gather, true)),
            verdict("WW..", model(Async, Goal::Explore, false))
        ],
        [Verdict::Open; 2]
    );
}

#[test]
fn warnings_understand_counts_and_ranges() {
    let text = "colors: W\nA: ∅ [?>1] ? :: →\nB: ∅ [W≥3] ? :: ⊥\nC: ∅ [W=1 & ?=2] * :: ⊥\nD: ∅ [?=1] ?>half :: →\nE: ∅ [?] ∅ ∅ ∅ :: → when φ = 3";
    let lints = Lints::of(&Algorithm::new(text.parse().unwrap(), 1).unwrap());
    let messages: Vec<&str> = lints.warnings.iter().map(|warning| &*warning.message).collect();
    assert_eq!(
        (messages, lints.cautious),
        (vec!["B is hidden by earlier rules at φ = 1", "C can never match at φ = 1"], Property::Holds)
    );
    assert!(Algorithm::new(text.parse().unwrap(), 3).is_err());
}

#[test]
fn two_colors_stand_up_to_crashes_on_every_ring() {
    let crashing = model(Fsync, Goal::Gather, true);
    let family = |phi| Family::new(Class::EitherOdd, Some(named_rules("stand-up-two-colors")), phi).unwrap();
    let totals = Sweep::new(family(2), 9, Heights::UpTo(2), Fsync)
        .unwrap()
        .in_model(crashing)
        .run(&Budget::default(), |_| ControlFlow::Continue(()));
    assert_eq!((totals.starts(), totals.gathers), (3439, 3439));
    for phi in 1..=4 {
        assert_eq!(
            prove(&family(phi).in_model(crashing), &Budget::default()).answer,
            Answer::Gathers,
            "φ = {phi}"
        );
    }
}

#[test]
fn proofs_with_crashes_agree_with_the_given_robots() {
    let (mut random, mut counts, original) = (random(52), [0, 0], named_rules("stand-up-two-colors"));
    for round in 0..120 {
        let (phi, timing) = (random.random_range(1..4), [Fsync, Fsync, Fsync, Ssync, Async][round % 5]);
        let mut rule = original.value(random.random_range(0..6)).unwrap();
        rule.color =
            [None, Some(original.colors()[0]), Some(original.colors()[1])][random.random_range(0..3)];
        let rules = original.inserted(random.random_range(0..7), &rule).unwrap();
        let (family, model) = (
            Family::new([Class::MOdd, Class::OOdd][round % 2], Some(rules.clone()), phi).unwrap(),
            model(timing, Goal::Gather, true),
        );
        let answer = prove(&family.clone().in_model(model), &Budget::default()).answer;
        assert!(!matches!(answer, Answer::Undecided(_)), "{answer:?}\n{rules}");
        counts[usize::from(answer == Answer::Gathers)] += 1;
        for occupied in (2..9).filter(|_| answer == Answer::Gathers) {
            let setup = setup_of(rules.clone(), phi, timing, random_span(&mut random, phi, occupied, 2))
                .in_model(model);
            let checks = Checks::in_model(setup.ring(), phi, Model::default());
            if family.class().contains(checks.m().unwrap(), checks.o) {
                assert_eq!(
                    verify(&setup, Towers::Given, &only(Strategy::GivenRobots, &Budget::default())).answer,
                    Answer::Gathers,
                    "{}",
                    describe(&setup)
                );
            }
        }
    }
    assert!(counts.iter().all(|&count| count > 15), "{counts:?}");
}

#[test]
fn discovery_treats_crashes() {
    let answer = |timing, colors| {
        let mut scope = Scope::new(2, colors, Class::EitherOdd).unwrap();
        scope.model = model(timing, Goal::Gather, true);
        discover(&Question::new(scope), &Budget::default(), &|_| {}).unwrap().discovery
    };
    assert!(matches!(answer(Fsync, 2), Discovery::Found(_)));
    for (timing, colors) in [(Fsync, 1), (Ssync, 2), (Async, 2)] {
        let Discovery::None(certificate) = answer(timing, colors) else { panic!("{timing:?}") };
        assert_eq!(
            certificate.to_string().parse::<Certificate>().unwrap().check(&Budget::default()),
            Ok(()),
            "{certificate}"
        );
    }
}
