//! Each strategy alone, against the naive verifier and against the others.

use std::collections::HashMap;
use std::time::Instant;

use rand::Rng;
use rand::seq::IndexedRandom;
use ringlight_engine::model::{Goal, Timing};
use ringlight_engine::rules::Rules;
use ringlight_engine::verify::{Answer, Budget, Strategy, Towers, Undecided, verify};

use crate::naive;
use crate::support::{
    Random, TIMINGS, border_rules, describe, model, only, random, random_span, setup, setup_of,
};

const STRATEGIES: [Strategy; 6] = [
    Strategy::GivenRobots,
    Strategy::AnyHeight,
    Strategy::TwoEnds,
    Strategy::CountedEnds,
    Strategy::LowTowers,
    Strategy::TrialRuns,
];

/// Rules that count, and under which only borders act.
fn counting_rules(random: &mut Random) -> Rules {
    let count = ["?<half", "?<half", "?≤half", "?<3", "?<9", "W<3"].choose(random).unwrap();
    let text = match random.random_range(0..5) {
        0 | 1 => format!("colors: W\nIn: ∅^φ [{count}] ¬(∅^φ) :: →"),
        2 => format!("colors: W R\nStop: ∅^φ [W≥2] ?≥2 *^(φ-1) :: R\nIn: ∅^φ [{count} & [W]] ¬(∅^φ) :: →"),
        3 => format!("{}\nIn: ∅^φ [{count}] ¬(∅^φ) :: →", border_rules(random).text()),
        _ => format!("{}\nFull: ∅^φ [W>5] ¬(∅^φ) :: →", border_rules(random).text()),
    };
    text.parse().unwrap()
}

#[test]
fn each_strategy_alone_agrees_with_the_naive_verifier() {
    let (mut random, mut answers) = (random(30), HashMap::new());
    for _ in 0..1000 {
        let (phi, timing) = (random.random_range(1..4), *TIMINGS.choose(&mut random).unwrap());
        let occupied =
            [2, 3, 3, 4, 5, 5][random.random_range(0..if timing == Timing::Async { 3 } else { 6 })];
        let ring = random_span(&mut random, phi, occupied, if occupied > 3 { 1 } else { 2 });
        let rules =
            if random.random_bool(0.3) { counting_rules(&mut random) } else { border_rules(&mut random) };
        let setup = setup_of(rules, phi, timing, ring);
        let Some(gathers) = (setup.ring().robots() < 7).then(|| naive::gathers(&setup, 6000)).flatten()
        else {
            continue;
        };
        for strategy in STRATEGIES {
            let report = verify(&setup, Towers::Given, &only(strategy, &Budget::default()));
            if !matches!(report.answer, Answer::Undecided(_)) {
                assert_eq!(
                    (report.answer == Answer::Gathers, report.strategy),
                    (gathers, Some(strategy)),
                    "{}",
                    describe(&setup)
                );
                *answers.entry((strategy, gathers)).or_insert(0) += 1;
            }
        }
    }
    // Low towers and trial runs can only find failures.
    let kinds_of_answer = 2 * STRATEGIES.len() - 2;
    assert!(answers.len() == kinds_of_answer && answers.values().all(|&count| count >= 15), "{answers:?}");
}

#[test]
fn the_two_ends_agree_with_the_whole_ring_on_long_spans() {
    let (mut random, mut counts) = (random(31), [0, 0]);
    let mut budget = Budget::default();
    budget.max_states = 100_000;
    for _ in 0..300 {
        let (phi, timing) =
            (random.random_range(1..5), [Timing::Async, Timing::Ssync][random.random_range(0..2)]);
        let occupied = random.random_range(4..10);
        let ring = random_span(&mut random, phi, occupied, 1);
        let setup = setup_of(border_rules(&mut random), phi, timing, ring);
        let [ends, whole] = [Strategy::TwoEnds, Strategy::AnyHeight]
            .map(|strategy| verify(&setup, Towers::Any, &only(strategy, &budget)).answer);
        if !matches!(whole, Answer::Undecided(_))
            && !matches!(ends, Answer::Undecided(Undecided::Inconclusive | Undecided::Unconfirmed))
        {
            assert_eq!(ends.name(), whole.name(), "{}", describe(&setup));
            counts[usize::from(whole == Answer::Gathers)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 40), "{counts:?}");
}

#[test]
fn the_counted_ends_agree_with_the_whole_ring() {
    let mut random = random(32);
    let mut counts = [0, 0];
    let mut budget = Budget::default();
    budget.max_states = 20_000;
    for _ in 0..1200 {
        let rules = counting_rules(&mut random);
        let phi = random.random_range(1..4);
        let timing = *TIMINGS.choose(&mut random).unwrap();
        let (occupied, tallest) = (random.random_range(3..8), random.random_range(1..3));
        let ring = random_span(&mut random, phi, occupied, tallest);
        let setup = setup_of(rules, phi, timing, ring).in_model(model(
            timing,
            Goal::Gather,
            random.random_bool(0.25),
        ));
        let [ends, whole] = [Strategy::CountedEnds, Strategy::GivenRobots]
            .map(|strategy| verify(&setup, Towers::Given, &only(strategy, &budget)).answer);
        // A failure that does not replay would be "unconfirmed", and must not happen.
        let is_left_out = matches!(ends, Answer::Undecided(Undecided::Inconclusive | Undecided::StateLimit));
        if !is_left_out && !matches!(whole, Answer::Undecided(_)) {
            assert_eq!(ends.name(), whole.name(), "{ends:?} for {}", describe(&setup));
            counts[usize::from(whole == Answer::Gathers)] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 80), "{counts:?}");
}

#[test]
fn a_large_search_gives_the_same_report_on_one_thread_as_on_several() {
    let several = only(Strategy::GivenRobots, &Budget::default());
    let mut one = several.clone();
    one.single_threaded = true;
    for (rules, phi, ring, verdict) in [
        ("majority", 1, "W^45...", "gathers"),
        ("majority", 1, "W^46...", "fails"),
        ("odd-span", 2, "W4W3W2.W2W3W4...", "gathers"),
    ] {
        let setup = setup(rules, phi, Timing::Async, ring);
        let [first, second] = [&one, &several].map(|budget| verify(&setup, Towers::Given, budget));
        assert!(
            first.states > 25_000 && first.answer.name() == verdict,
            "{ring} has {} states",
            first.states
        );
        assert_eq!((first.answer, first.states), (second.answer, second.states));
    }
}

#[test]
fn a_long_span_is_settled_from_its_ends() {
    let mut budget = Budget::default();
    budget.max_bytes = 64 << 20;
    for (rules, ring, verdict) in [
        ("odd-span", "W^301...", "gathers"),
        ("without-r3a-1", "W^3001...", "gathers"),
        ("r5-keeps-color", "W^301...", "fails"),
    ] {
        let report = verify(&setup(rules, 2, Timing::Async, ring), Towers::Given, &budget);
        assert_eq!((report.answer.name(), report.strategy), (verdict, Some(Strategy::TwoEnds)), "{rules}");
    }
}

#[test]
fn a_failure_that_is_too_long_to_show_names_its_limit() {
    let rules = || "colors: W R\nA: * [[W]] R :: ->\nB: W [[R]] * :: ->".parse().unwrap();
    let mut budget = Budget::default();
    budget.max_bytes = 16 << 20;
    for (ring, limit) in
        [("W5000 R5000 .^2000", Undecided::EventLimit), ("W500 R500 .^2000", Undecided::MemoryLimit)]
    {
        let setup = setup_of(rules(), 1, Timing::Fsync, ring.parse().unwrap());
        assert_eq!(verify(&setup, Towers::Given, &budget).answer, Answer::Undecided(limit));
    }
}

#[test]
fn every_strategy_stops_at_the_deadline() {
    let mut budget = Budget::default();
    budget.deadline = Some(Instant::now());
    for strategy in STRATEGIES {
        let rules = if strategy == Strategy::CountedEnds { "majority" } else { "odd-span" };
        let report =
            verify(&setup(rules, 2, Timing::Async, "W2W.W.WW2..."), Towers::Given, &only(strategy, &budget));
        assert_eq!(report.answer, Answer::Undecided(Undecided::TimeLimit), "{strategy:?}");
    }
}
