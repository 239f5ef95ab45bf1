use ringlight_engine::Setup;
use ringlight_engine::model::Timing;
use ringlight_engine::run::{Outcome, Recorder};
use ringlight_engine::verify::{Answer, Budget, Failure, Towers, Undecided, costs, verify};

use crate::support::{describe, rows, setup};

/// Checks that a failure replays as what it claims to be, and returns the verdict.
pub fn verdict(setup: &Setup, towers: Towers, budget: &Budget) -> &'static str {
    let answer = verify(setup, towers, budget).answer;
    if let Answer::Fails(example) = &answer {
        assert!(towers == Towers::Any || example.ring == *setup.ring());
        let start = Setup::new(example.ring.clone(), setup.algorithm().clone(), setup.timing())
            .unwrap()
            .in_model(setup.model());
        let outcome = Recorder::replay(&start, &example.schedule).unwrap().recording().outcome();
        let expected = if example.failure == Failure::Stuck { "stuck" } else { "livelock" };
        assert_eq!(outcome.map(Outcome::name), Some(expected), "{}", describe(setup));
    }
    answer.name()
}

#[test]
fn every_case_has_its_verdict() {
    for [rules, phi, timing, towers, ring, expected, _] in rows(include_str!("cases/verdicts.tsv")) {
        let timing = match timing {
            "fsync" => Timing::Fsync,
            "ssync" => Timing::Ssync,
            _ => Timing::Async,
        };
        let setup = setup(rules, phi.parse().unwrap(), timing, ring);
        let towers = if towers == "any" { Towers::Any } else { Towers::Given };
        assert_eq!(verdict(&setup, towers, &Budget::default()), expected, "{towers:?} {}", describe(&setup));
    }
}

#[test]
fn synchronous_searches_have_as_many_states_as_the_plain_checker() {
    let cases = rows(include_str!("cases/verdicts.tsv"))
        .filter(|row: &[&str; 7]| row[2] != "async" && row[5] == "gathers");
    for [rules, phi, timing, _, ring, _, states] in cases {
        let setup = setup(
            rules,
            phi.parse().unwrap(),
            if timing == "fsync" { Timing::Fsync } else { Timing::Ssync },
            ring,
        );
        assert_eq!(
            verify(&setup, Towers::Given, &Budget::default()).states.to_string(),
            states,
            "{}",
            describe(&setup)
        );
    }
}

#[test]
fn tall_towers_are_settled_without_counting_them() {
    let mut budget = Budget::default();
    budget.max_states = 30_000;
    let report = verify(&setup("odd-span", 2, Timing::Async, "W6W5W4.W4W5W6..."), Towers::Given, &budget);
    assert_eq!((report.answer, report.towers), (Answer::Gathers, Towers::Any));
    for timing in [Timing::Async, Timing::Ssync] {
        assert_eq!(
            verdict(&setup("r5-keeps-color", 2, timing, "W40W30W20..."), Towers::Given, &budget),
            "fails"
        );
    }
}

#[test]
fn a_search_at_its_limit_is_undecided() {
    let setup = setup("odd-span", 2, Timing::Async, "W2W.W.WW2...");
    let limited = |limit: &dyn Fn(&mut Budget)| {
        let mut budget = Budget::default();
        limit(&mut budget);
        verify(&setup, Towers::Given, &budget)
    };
    let report = limited(&|budget| budget.max_states = 50);
    assert_eq!((report.answer, report.states), (Answer::Undecided(Undecided::StateLimit), 50));
    assert_eq!(limited(&|budget| budget.max_bytes = 4000).answer, Answer::Undecided(Undecided::MemoryLimit));
    assert_eq!(limited(&|budget| budget.progress.cancel()).answer, Answer::Undecided(Undecided::Cancelled));
}

#[test]
fn costs_give_the_nodes_the_bounds_and_the_worst_run() {
    let paper = setup("odd-span", 2, Timing::Async, "W3.W.W...");
    let found = costs(&paper, &Budget::default()).unwrap().unwrap();
    let (most, schedule) = found.most_moves.unwrap();
    let worst = Recorder::replay(&paper, &schedule).unwrap();
    assert_eq!((worst.recording().moves(), worst.recording().outcome()), (most, Some(Outcome::Gathered)));
    // The tower stands still, and the other two robots come from nodes 2 and 4.
    assert_eq!(found.fewest_moves, 2 + 4);
    for seed in 0..300 {
        let run = Recorder::new(&paper).scheduled_by(ringlight_engine::run::Scheduler::Stale, seed).finish();
        assert!((found.fewest_moves..=most).contains(&run.moves()));
        assert!(found.gathering_nodes.contains(&run.moment(run.len()).robots()[0].node));
    }

    let blinking = costs(&setup("blinking", 1, Timing::Async, "WRW.."), &Budget::default()).unwrap().unwrap();
    assert_eq!(
        (blinking.gathering_nodes, blinking.fewest_moves, blinking.most_moves.unwrap().0),
        (vec![1], 2, 2)
    );
    assert_eq!(costs(&setup("wander", 1, Timing::Async, "W..."), &Budget::default()), Ok(None));
}

#[test]
fn an_unfair_cycle_with_moves_makes_the_moves_unbounded() {
    let rules = "colors: W R G
        Join: ∅ [[W] & ¬G] G :: →
        In:   ∅ [W!] R :: →
        Out:  ∅ [R & [W]] ∅ :: →
        Call: * [[R]] * :: G";
    let setup = crate::support::setup_of(rules.parse().unwrap(), 1, Timing::Async, "WR..".parse().unwrap());
    assert_eq!(costs(&setup, &Budget::default()).unwrap().unwrap().most_moves, None);
}

#[test]
fn a_livelock_of_unequal_towers_has_a_short_loop() {
    let rules = "colors: W R\nOn: * [[W]] * :: R\nOff: * [[R]] * :: W".parse().unwrap();
    let setup = crate::support::setup_of(rules, 1, Timing::Async, "W3W4W5...".parse().unwrap());
    let Answer::Fails(example) = verify(&setup, Towers::Given, &Budget::default()).answer else {
        panic!("it blinks for ever")
    };
    // Each of the 12 robots looks and computes twice.
    assert_eq!(example.schedule.steps().count(), 12 * 4);
}
