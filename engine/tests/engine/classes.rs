use std::num::NonZero;
use std::ops::ControlFlow;

use rand::Rng;
use ringlight_engine::checks::Checks;
use ringlight_engine::classes::{Class, Family, Heights, Sweep, SweptStart, Totals, prove};
use ringlight_engine::model::{Model, Timing};
use ringlight_engine::rules::{Builtin, Rules};
use ringlight_engine::verify::{Answer, Budget, Towers, Undecided};

use crate::support::{TIMINGS, border_rules, mutated, named_rules, random, setup_of};
use crate::verdicts::verdict;

fn family(rules: &str, phi: usize, class: Class) -> Family {
    Family::new(class, Some(named_rules(rules)), phi).unwrap()
}

fn sweep(family: Family, max_span: usize, heights: Heights) -> Sweep {
    Sweep::new(family, max_span, heights, Timing::Async).unwrap()
}

fn run(sweep: &Sweep) -> (Totals, Vec<SweptStart>) {
    let mut starts = Vec::new();
    let totals = sweep.run(&Budget::default(), |start| {
        starts.push(start);
        ControlFlow::Continue(())
    });
    (totals, starts)
}

#[test]
fn algorithm_1_gathers_all_411_small_starts() {
    let sweep = sweep(family("odd-span", 2, Class::MOdd), 7, Heights::UpTo(2));
    let (totals, _) = run(&sweep);
    assert_eq!((totals.starts(), totals.gathers, sweep.count(1000)), (411, 411, Some(411)));
    assert_eq!(totals.unused_rules, [""; 0]);
}

#[test]
fn shards_together_equal_the_whole() {
    let whole = sweep(Family::new(Class::All, None, 2).unwrap(), 5, Heights::UpTo(2));
    let (totals, starts) = run(&whole);
    assert!(totals.fails > 0 && totals.gathers > 0);
    for index in 0..3 {
        let (_, shard) = run(&whole.clone().shard(index, NonZero::new(3).unwrap()));
        assert!(shard.iter().eq(starts.iter().skip(index).step_by(3)));
    }
}

#[test]
fn a_sweep_names_the_rules_that_never_decided() {
    let (totals, _) = run(&sweep(family("odd-span", 1, Class::MOdd), 5, Heights::UpTo(2)));
    assert_eq!(totals.unused_rules, ["R2a", "R3a"]);
}

#[test]
fn theorems_9_and_19_are_proved() {
    for phi in [1, 2, 3, 4, 12, 32] {
        for (rules, class) in [("odd-span", Class::MOdd), ("odd-occupied", Class::OOdd)] {
            assert_eq!(
                prove(&family(rules, phi, class), &Budget::default()).answer,
                Answer::Gathers,
                "{rules} at φ = {phi}"
            );
        }
    }
}

fn assert_fails_on_its_start(rules: Rules, phi: usize, class: Class, answer: Answer) -> usize {
    let Answer::Fails(example) = answer else {
        panic!("{answer:?} at φ = {phi} for {class:?}\n{}", rules.text())
    };
    let checks = Checks::in_model(&example.ring, phi, Model::default());
    assert!(class.contains(checks.m().unwrap(), checks.o));
    assert_eq!(
        verdict(&setup_of(rules, phi, Timing::Async, example.ring), Towers::Given, &Budget::default()),
        "fails"
    );
    checks.m().unwrap()
}

#[test]
fn a_failed_proof_gives_a_small_start() {
    for (rules, class, largest) in [
        ("odd-span", Class::MEvenOOdd, 4),
        ("odd-span", Class::EvenEven, 2),
        ("odd-occupied", Class::EvenEven, 2),
        ("literal-question-mark", Class::MOdd, 5),
        ("r5-keeps-color", Class::MOdd, 3),
        ("without-r3a-1", Class::MEvenOOdd, 8),
    ] {
        let answer = prove(&family(rules, 2, class), &Budget::default()).answer;
        assert!(assert_fails_on_its_start(named_rules(rules), 2, class, answer) <= largest, "{rules}");
    }
    let (totals, _) = run(&sweep(family("without-r3a-1", 2, Class::MEvenOOdd), 6, Heights::Any));
    assert_eq!(totals.gathers, totals.starts());
}

#[test]
fn a_proof_finds_a_fault_that_only_long_spans_have() {
    // The extra rule stops a Blue border before one rare stretch of the middle.
    let text = Builtin::OddSpan.rules().text().replace("R0: ", "Trap: ∅^φ [B!] ∅ W! ∅ W! W! ∅ W! :: ⊥\nR0: ");
    let rules: Rules = text.parse().unwrap();
    let answer = prove(&Family::new(Class::MOdd, Some(rules.clone()), 7).unwrap(), &Budget::default()).answer;
    assert!(assert_fails_on_its_start(rules, 7, Class::MOdd, answer) >= 9);
}

#[test]
fn a_proof_declines_rules_in_which_inner_robots_act() {
    let answer = prove(&family("blinking", 1, Class::All), &Budget::default()).answer;
    assert_eq!(answer, Answer::Undecided(Undecided::NonBorderActs));
}

#[test]
fn prove_agrees_with_sweep_and_verify_on_mutated_algorithms() {
    let (mut random, mut accepted, mut rejected) = (random(8), 0, 0);
    for _ in 0..60 {
        let (builtin, class) =
            [(Builtin::OddSpan, Class::MOdd), (Builtin::OddOccupied, Class::OOdd)][random.random_range(0..2)];
        let (rules, phi) = (mutated(&mut random, builtin), random.random_range(1..3));
        let family = Family::new(class, Some(rules.clone()), phi).unwrap();
        match prove(&family, &Budget::default()).answer {
            Answer::Gathers => {
                let (totals, _) = run(&sweep(family, 10 - phi, Heights::Any));
                assert_eq!(totals.gathers, totals.starts(), "φ = {phi}\n{}", rules.text());
                accepted += 1;
            }
            answer => {
                assert_fails_on_its_start(rules, phi, class, answer);
                rejected += 1;
            }
        }
    }
    assert!(accepted > 5 && rejected > 5, "{accepted} accepted and {rejected} rejected");
}

#[test]
fn proofs_agree_with_sweeps_under_each_timing() {
    let (mut random, mut counts) = (random(9), [[0; 2]; 3]);
    for round in 0..240 {
        let (rules, phi, timing) = (border_rules(&mut random), random.random_range(1..4), TIMINGS[round % 3]);
        let class = [Class::MOdd, Class::OOdd, Class::MOdd, Class::MEvenOOdd][random.random_range(0..4)];
        let family = Family::new(class, Some(rules.clone()), phi).unwrap();
        let case = format!("{class:?} at φ = {phi}, {timing:?}\n{}", rules.text());
        let answer = prove(&family.clone().in_model(timing.into()), &Budget::default()).answer;
        counts[round % 3][usize::from(answer == Answer::Gathers)] += 1;
        match answer {
            Answer::Gathers => {
                let (totals, _) = run(&Sweep::new(family, 11 - phi, Heights::UpTo(2), timing).unwrap());
                assert_eq!(totals.gathers, totals.starts(), "{case}");
            }
            Answer::Fails(example) => {
                let checks = Checks::in_model(&example.ring, phi, Model::default());
                assert!(class.contains(checks.m().unwrap(), checks.o), "{case}");
            }
            Answer::Undecided(why) => assert_eq!(why, Undecided::RobotsStray, "{case}"),
        }
    }
    assert!(counts.as_flattened().iter().all(|&count| count >= 10), "{counts:?}");
}

#[test]
fn rules_that_need_rounds_are_proved_under_fsync_alone() {
    let family = family("walk-inward", 1, Class::MOdd);
    assert_eq!(
        TIMINGS
            .map(|timing| prove(&family.clone().in_model(timing.into()), &Budget::default()).answer.name()),
        ["gathers", "fails", "fails"]
    );
}

#[test]
fn a_proof_under_fsync_finds_ends_that_fall_out_of_step_only_on_a_long_span() {
    // A border loses one round before one rare stretch, and so the ends arrive side by side.
    let text = "colors: W R\nPause: ∅^φ [W!] ∅ W ∅ W W ∅ W :: R\nIn: ∅^φ [?] ¬(∅^φ) :: W, →";
    let family = Family::new(Class::MOdd, Some(text.parse().unwrap()), 7).unwrap();
    let Answer::Fails(example) =
        prove(&family.clone().in_model(Timing::Fsync.into()), &Budget::default()).answer
    else {
        panic!("no failure")
    };
    assert!(Checks::in_model(&example.ring, 7, Model::default()).m() >= Some(9));
}

#[test]
fn a_sweep_short_of_memory_answers_the_same_on_any_number_of_threads() {
    let mut budget = Budget::default();
    budget.max_bytes = 400_000;
    let [one, many] = [1, 64].map(|threads| {
        let mut answers = Vec::new();
        let sweep = || {
            sweep(family("odd-span", 2, Class::MOdd), 7, Heights::Any).run(&budget, |start| {
                answers.push(start.answer);
                ControlFlow::Continue(())
            })
        };
        (rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(sweep), answers)
    });
    assert!(one.0.gathers > 0);
    assert_eq!(one, many);
}

#[test]
fn a_rule_that_only_towers_need_is_unused_by_single_robots() {
    // Only a robot that has been left behind by another of its tower can see this.
    let text = Builtin::OddOccupied.rules().text().replace("R0: ", "Late: ∅^φ [R!] R! W :: →\nR0: ");
    let is_unused = |heights| {
        let family = Family::new(Class::OOdd, Some(text.parse().unwrap()), 2).unwrap();
        run(&sweep(family, 5, heights)).0.unused_rules.contains(&"Late".to_owned())
    };
    assert_eq!([Heights::UpTo(1), Heights::UpTo(2), Heights::Any].map(is_unused), [true, false, false]);
}

#[test]
fn three_colors_are_proved_at_every_range() {
    let ranges = (1..=ringlight_engine::limits::PHI).map(|phi| ("three-colors", phi));
    for (rules, phi) in ranges.chain([2, 12, 32].map(|phi| ("nine-rules", phi))) {
        assert_eq!(
            prove(&family(rules, phi, Class::OOdd), &Budget::default()).answer,
            Answer::Gathers,
            "{rules} at φ = {phi}"
        );
    }
}
