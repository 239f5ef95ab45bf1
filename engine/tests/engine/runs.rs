use rand::Rng;
use ringlight_engine::Progress;
use ringlight_engine::Setup;
use ringlight_engine::checks::{Checks, Verdict};
use ringlight_engine::classes::Class;
use ringlight_engine::model::{Color, Model, Timing};
use ringlight_engine::rules::Builtin;
use ringlight_engine::run::{Analysis, Choice, Outcome, Phase, Recorder, Recording, Schedule, Scheduler};

use crate::support::{SCHEDULERS, TIMINGS, describe, random, random_setup, setup, setup_of};

fn run(setup: &Setup, scheduler: Scheduler, seed: u64) -> Recording {
    Recorder::new(setup).scheduled_by(scheduler, seed).limited_to(20_000).finish()
}

fn one_by_one(robots: &[usize]) -> Schedule {
    let mut schedule = Schedule::default();
    robots.iter().for_each(|&robot| schedule.push([Choice::new(robot, None)]));
    schedule
}

#[test]
fn every_guaranteed_start_gathers_under_every_timing_and_scheduler() {
    let mut random = random(2);
    for seed in 0..150 {
        let (phi, class) = (random.random_range(1..5), [Class::MOdd, Class::OOdd][seed as usize % 2]);
        let ring = class.random_start(phi + random.random_range(5..16), phi, Color::WHITE, seed).unwrap();
        let checks = Checks::in_model(&ring, phi, Model::default());
        assert_eq!(checks.verdict(), Verdict::Guaranteed, "{ring}");
        for (timing, scheduler) in TIMINGS.into_iter().flat_map(|timing| SCHEDULERS.map(|s| (timing, s))) {
            let setup = setup_of(Builtin::for_span(checks.m()).rules(), phi, timing, ring.clone());
            let recording = run(&setup, scheduler, seed);
            assert_eq!(recording.outcome(), Some(Outcome::Gathered), "{scheduler:?} on {}", describe(&setup));
            assert_eq!(
                Analysis::of(&recording, &Progress::default()).unwrap().violations,
                Default::default()
            );
        }
    }
}

#[test]
fn entering_a_recording_equals_replaying_up_to_that_point() {
    let mut random = random(3);
    let long = setup("odd-span", 2, Timing::Async, "W^81...");
    let setups: Vec<Setup> =
        (0..150).map(|_| random_setup(&mut random)).chain([long.clone(), long]).collect();
    for (seed, setup) in setups.iter().enumerate() {
        let recording = run(setup, SCHEDULERS[seed % 4], seed as u64);
        for time in [recording.len(), 1024, random.random_range(0..=recording.len())] {
            let time = recording.step_boundary(time);
            let replayed = Recorder::replay(setup, &recording.schedule(time)).unwrap();
            assert!(
                replayed.recording().events(0..usize::MAX).eq(recording.events(0..time)),
                "{}",
                describe(setup)
            );

            let place = |robot: &ringlight_engine::run::Robot| (robot.node, robot.color);
            let mut by_hand: Vec<_> = recording.moment(0).robots().iter().map(place).collect();
            for event in recording.events(0..time) {
                let robot = &mut by_hand[event.robot];
                match event.phase {
                    Phase::Look => assert_eq!(*robot, (event.node, event.old_color)),
                    Phase::Compute => robot.1 = event.color,
                    Phase::Move => robot.0 = event.direction.unwrap().neighbor(robot.0, setup.ring().nodes()),
                }
            }
            assert_eq!(recording.moment(time).robots().iter().map(place).collect::<Vec<_>>(), by_hand);
        }
    }
}

#[test]
fn the_analysis_agrees_with_the_checks_at_every_sample() {
    let mut random = random(4);
    for seed in 0..200 {
        let setup = random_setup(&mut random);
        let recording = Recorder::new(&setup).scheduled_by(Scheduler::Stale, seed).limited_to(60).finish();
        for sample in Analysis::of(&recording, &Progress::default()).unwrap().samples {
            let moment = recording.moment(sample.time);
            let checks = Checks::in_model(&moment.ring(), setup.algorithm().phi(), Model::default());
            let outdated =
                moment.robots().iter().filter(|robot| robot.pending.is_some_and(|p| p.outdated)).count();
            assert_eq!(
                (sample.d, sample.o, sample.white_inner_nodes, sample.outdated),
                (checks.m().map(|m| m - 1), checks.o, checks.white_inner_nodes, outdated),
                "{}",
                describe(&setup)
            );
        }
    }
}

#[test]
fn the_symmetric_adversary_defeats_any_rules_on_an_impossible_start() {
    let mut random = random(5);
    for ring in ["W2W..", "WR2RW..", "W.W2.W.", "WR.W2R.", "WWW"] {
        for _ in 0..60 {
            let any = random_setup(&mut random);
            let setup = Setup::new(ring.parse().unwrap(), any.algorithm().clone(), any.timing()).unwrap();
            let recording = run(&setup, Scheduler::Symmetric, 0);
            assert!(
                matches!(recording.outcome(), Some(Outcome::Stuck | Outcome::Livelock { .. })),
                "{}",
                describe(&setup)
            );
            let moments = (0..=recording.len()).map(|time| recording.moment(time));
            for between_turns in
                moments.filter(|moment| moment.robots().iter().all(|robot| robot.pending.is_none()))
            {
                assert_eq!(
                    Checks::in_model(&between_turns.ring(), 1, Model::default()).verdict(),
                    Verdict::Impossible
                );
            }
        }
    }
}

#[test]
fn a_run_says_how_it_ended() {
    let outcome = |rules, ring, timing| {
        run(&setup(rules, 1, timing, ring), Scheduler::Random, 1).outcome().unwrap().name()
    };
    assert_eq!(outcome("walk-inward", "WW..", Timing::Fsync), "livelock");
    assert_eq!(outcome("odd-span", "WW..", Timing::Fsync), "stuck");
    assert_eq!(outcome("wander", "W...", Timing::Async), "livelock");
    assert_eq!(outcome("blinking", "W30R..", Timing::Async), "gathered");
    let cut_short = Recorder::new(&setup("odd-span", 2, Timing::Async, "W3.W.W...")).limited_to(5).finish();
    assert_eq!((cut_short.len(), cut_short.outcome()), (5, Some(Outcome::Limit)));
}

#[test]
fn only_what_others_did_makes_a_robot_outdated() {
    let setup = setup("odd-span", 2, Timing::Async, "R.W.R2...");
    let recorder = Recorder::replay(&setup, &one_by_one(&[0, 0, 0, 2, 3, 2, 3])).unwrap();
    let outdated: Vec<bool> = recorder.recording().events(0..7).map(|event| event.outdated).collect();
    assert_eq!(outdated, [false, false, false, false, false, false, true]);
}

#[test]
fn the_stale_scheduler_holds_decisions_longer_than_the_random_one() {
    let setup = setup("odd-span", 2, Timing::Async, "W3WWWWWW3...");
    let outdated = |scheduler| {
        (0..30)
            .map(|seed| {
                run(&setup, scheduler, seed).events(0..usize::MAX).filter(|event| event.outdated).count()
            })
            .sum::<usize>()
    };
    assert_eq!(outdated(Scheduler::RoundRobin), 0);
    assert!(outdated(Scheduler::Stale) > outdated(Scheduler::Random));
}

#[test]
fn a_seed_gives_the_same_run_on_every_platform() {
    let recording = run(&setup("odd-span", 2, Timing::Async, "W3.W.W..."), Scheduler::Random, 7);
    let robots: String = recording.events(0..24).map(|event| event.robot.to_string()).collect();
    assert_eq!(robots, "444400144144332244430001");
}

#[test]
fn a_schedule_that_does_not_fit_is_refused() {
    let refusal =
        |setup: &Setup, schedule: &Schedule| Recorder::replay(setup, schedule).err().unwrap().to_string();
    let paper = setup("odd-span", 2, Timing::Async, "W3.W.W...");
    assert!(
        refusal(&paper, &one_by_one(&[0, 3]))
            .contains("step 2 of the schedule does not fit: robot 3 is disabled")
    );
    assert!(refusal(&paper, &one_by_one(&[9])).contains("no robot 9"));
    assert!(
        refusal(&setup("wander", 1, Timing::Async, "W.."), &one_by_one(&[0])).contains("needs a direction")
    );
    assert!(
        refusal(&setup("odd-span", 2, Timing::Fsync, "W.W..."), &one_by_one(&[0])).contains("every robot")
    );

    let mut starving = Schedule::default();
    starving.start_loop();
    (0..4).for_each(|_| starving.push([Choice::new(0, None)]));
    assert!(refusal(&setup("blinking", 1, Timing::Async, "WWR.."), &starving).contains("unfair"));
}
