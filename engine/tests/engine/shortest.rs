//! The fewest events and the fewest and most moves, against a walk over the simulator's own steps.

use std::collections::{HashMap, VecDeque};

use rand::Rng;
use ringlight_engine::Setup;
use ringlight_engine::model::{Direction, Motion, Timing};
use ringlight_engine::run::{Choice, Outcome, Recorder, Recording, Schedule};
use ringlight_engine::verify::{Answer, Budget, Failure, Towers, costs, shortest_failures, verify};

use crate::support::{border_rules, describe, random, random_setup, random_span, setup, setup_of};

fn replay(setup: &Setup, schedule: &Schedule) -> Recording {
    Recorder::replay(setup, schedule).unwrap().recording().clone()
}

/// The ASYNC runs that end, shortest first: one for each last state and number of moves.
fn whole_runs(setup: &Setup) -> Option<Vec<Recording>> {
    let (mut queue, mut seen, mut ended) =
        (VecDeque::from([Schedule::default()]), HashMap::new(), Vec::new());
    while let Some(schedule) = queue.pop_front() {
        let run = replay(setup, &schedule);
        let moment = run.moment(run.len());
        let mut state: Vec<_> = moment
            .robots()
            .iter()
            .map(|robot| {
                (
                    robot.node,
                    robot.color,
                    robot.pending.map(|next| (next.phase as u8, next.color, next.direction)),
                )
            })
            .collect();
        state.sort();
        if seen.insert((state, run.moves()), ()).is_some() {
            continue;
        } else if seen.len() > 4000 {
            return None;
        }
        for (index, robot) in moment.robots().iter().enumerate().filter(|(_, robot)| robot.can_act()) {
            let is_free = robot.pending.is_none() && robot.decision.unwrap().motion == Motion::Either;
            for way in if is_free {
                vec![Some(Direction::Clockwise), Some(Direction::Counterclockwise)]
            } else {
                vec![None]
            } {
                let mut longer = schedule.clone();
                longer.push([Choice::new(index, way)]);
                queue.push_back(longer);
            }
        }
        ended.extend(run.outcome().map(|_| run));
    }
    Some(ended)
}

#[test]
fn the_shortest_stuck_run_and_the_costs_are_those_of_the_simulator() {
    let (mut random, mut counts) = (random(32), [0, 0]);
    for _ in 0..60 {
        let (phi, occupied) = (random.random_range(1..3), random.random_range(2..4));
        let ring = random_span(&mut random, phi, occupied, 5 - occupied);
        let setup = setup_of(border_rules(&mut random), phi, Timing::Async, ring);
        let Some(runs) = whole_runs(&setup) else { continue };
        if let Some(costs) = costs(&setup, &Budget::default()).unwrap() {
            let moves = || runs.iter().map(Recording::moves);
            assert_eq!(
                (Some(costs.fewest_moves), costs.most_moves.map(|most| most.0)),
                (moves().min(), moves().max()),
                "{}",
                describe(&setup)
            );
            counts[0] += 1;
        }
        let found = shortest_failures(&setup, 100, &Budget::default());
        let stuck = found.examples.iter().find(|example| example.failure == Failure::Stuck);
        let expected = runs.iter().find(|run| run.outcome() == Some(Outcome::Stuck)).map(Recording::len);
        assert_eq!(stuck.map(|example| example.schedule.choices()), expected, "{}", describe(&setup));
        counts[1] += expected.iter().count();
    }
    assert!(counts.iter().all(|&count| count >= 5), "{counts:?}");
}

#[test]
fn no_failure_of_the_verifier_is_shorter() {
    let (mut random, mut loops) = (random(33), 0);
    for _ in 0..400 {
        let setup = random_setup(&mut random);
        let found = shortest_failures(&setup, 3, &Budget::default());
        let events: Vec<usize> =
            found.examples.iter().map(|example| replay(&setup, &example.schedule).len()).collect();
        assert!(found.limit.is_none() && events.is_sorted(), "{}", describe(&setup));
        match verify(&setup, Towers::Given, &Budget::default()).answer {
            Answer::Fails(example) => {
                assert!(events[0] <= replay(&setup, &example.schedule).len(), "{}", describe(&setup))
            }
            _ => assert_eq!(events, [], "{}", describe(&setup)),
        }
        loops += found.examples.iter().filter(|example| example.failure == Failure::Livelock).count();
    }
    assert!(loops > 50, "{loops}");
}

#[test]
fn fifteen_robots_get_stuck_in_123_events_and_in_other_ways() {
    let setup = setup("r5-keeps-color", 2, Timing::Async, "W3.W3.W3.W3.W3...");
    let found = shortest_failures(&setup, 3, &Budget::default());
    let ends: Vec<_> = found
        .examples
        .iter()
        .map(|example| replay(&setup, &example.schedule).moment(usize::MAX).ring())
        .collect();
    assert_eq!((found.examples[0].schedule.choices(), found.limit), (123, None));
    assert!(ends[0] != ends[1] && ends[1] != ends[2] && ends[0] != ends[2]);
}
