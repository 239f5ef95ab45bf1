//! Rounds, moves and changes of color: the fewest and the most.

use std::ops::ControlFlow;

use rand::Rng;
use ringlight_engine::Setup;
use ringlight_engine::classes::{Class, Family, Heights, Sweep};
use ringlight_engine::model::{Goal, Timing};
use ringlight_engine::run::{Analysis, Cost, Recorder};
use ringlight_engine::verify::{Budget, Costs, Undecided, costs};

use crate::naive;
use crate::support::*;

fn bounds(costs: &Costs, cost: Cost) -> (usize, Option<usize>) {
    let range = costs.range(cost).unwrap();
    (range.fewest.value, range.most.as_ref().map(|most| most.value))
}

/// The simulator must measure each best and worst run as the search has.
fn check_runs(setup: &Setup, costs: &Costs) {
    for &cost in Cost::ALL {
        let range = costs.range(cost).unwrap();
        for extreme in [&range.fewest].into_iter().chain(&range.most) {
            let recorder = Recorder::replay(setup, &extreme.schedule).unwrap();
            assert!(recorder.recording().outcome().unwrap().is_success());
            let analysis = Analysis::of(recorder.recording(), &Default::default()).unwrap();
            assert_eq!(analysis.cost(cost), extreme.value, "{cost:?} of {}", describe(setup));
        }
    }
}

#[test]
fn every_case_has_its_costs_and_a_run_for_each() {
    for [rules, phi, timing, ring, numbers @ ..] in rows::<10>(include_str!("cases/costs.tsv")) {
        // The table's algorithm with three colors is not the built-in one.
        let rules = rules.replace("three-colors", "nine-rules");
        let setup = setup(&rules, phi.parse().unwrap(), named_timing(timing), ring);
        let found = costs(&setup, &Budget::default()).unwrap().unwrap();
        for (&cost, pair) in Cost::ALL.iter().zip(numbers.chunks(2)) {
            let expected = (pair[0].parse().unwrap(), pair[1].parse().ok());
            assert_eq!(bounds(&found, cost), expected, "{cost:?} of {}", describe(&setup));
        }
        check_runs(&setup, &found);
    }
}

#[test]
fn the_costs_are_those_of_a_search_with_named_robots() {
    let mut random = random(90);
    let mut compared = [0; 4];
    for round in 0..2400 {
        let setup = if round % 8 < 4 {
            let occupied = random.random_range(2..4);
            setup_of(border_rules(&mut random), 2, Timing::Async, random_span(&mut random, 2, occupied, 2))
        } else {
            random_setup(&mut random)
        };
        let setup = setup.in_model(ALL_TIMINGS[round % 4].into());
        let Some(found) = costs(&setup, &Budget::default()).unwrap() else { continue };
        let Some(expected) = naive::costs(&setup, 4000) else { continue };
        let ours = Vec::from_iter(Cost::ALL.iter().map(|&cost| bounds(&found, cost)));
        assert_eq!(ours, expected.map(|(fewest, most)| (fewest, Some(most))), "{}", describe(&setup));
        check_runs(&setup, &found);
        compared[round % 4] += usize::from(expected[1].1 > 1);
    }
    assert!(compared.iter().all(|&count| count > 20), "{compared:?}");
}

#[test]
fn with_crashes_and_in_an_exploration_the_runs_have_their_costs() {
    let mut random = random(91);
    let mut checked = [0; 2];
    for _ in 0..4000 {
        let setup = with_another_adversary(random_wider_setup(&mut random), &mut random);
        let Ok(Some(found)) = costs(&setup, &Budget::default()) else { continue };
        if Cost::ALL.iter().all(|&cost| bounds(&found, cost).1.is_some_and(|most| most > 0)) {
            check_runs(&setup, &found);
            checked[usize::from(setup.model().goal == Goal::Explore)] += 1;
        }
    }
    assert!(checked[0] > 10 && checked[1] > 0, "{checked:?}");
}

#[test]
fn blinking_for_ever_has_no_most_rounds() {
    let found = costs(&setup("blinking", 1, Timing::Async, "WRW.."), &Budget::default()).unwrap().unwrap();
    assert_eq!([Cost::Rounds, Cost::Changes].map(|cost| bounds(&found, cost).1), [None, None]);
}

#[test]
fn the_moves_are_known_although_the_rounds_reach_a_limit() {
    let setup = setup("odd-span", 2, Timing::Async, "W4.W4.W4...");
    let mut budget = Budget::default();
    budget.max_states = costs(&setup, &budget).unwrap().unwrap().states;
    let found = costs(&setup, &budget).unwrap().unwrap();
    assert_eq!(found.range(Cost::Rounds), Err(Undecided::StateLimit));
    assert!(found.range(Cost::Moves).is_ok());
}

#[test]
fn a_sweep_has_the_costs_of_each_start_that_gathers() {
    let family = Family::new(Class::All, Some(named_rules("odd-span")), 1).unwrap();
    let sweep = Sweep::new(family, 7, Heights::UpTo(1), Timing::Async).unwrap().with_costs();
    let mut most_moves = Vec::new();
    sweep.run(&Budget::default(), |start| {
        most_moves.push(start.costs.and_then(|costs| bounds(&costs.unwrap(), Cost::Moves).1));
        ControlFlow::Continue(())
    });
    assert_eq!(most_moves, [None, Some(6), None, Some(15), None, Some(28)]);
}
