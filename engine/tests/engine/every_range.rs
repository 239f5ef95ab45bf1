//! Proofs for every φ at once, against what is known at single ranges.

use rand::Rng;
use rand::seq::IndexedRandom;
use ringlight_engine::classes::{self, Class, Family};
use ringlight_engine::every_range::{self, Cause, Claim, LeanError, Report};
use ringlight_engine::model::Timing::{self, Async, Fsync, Ssync};
use ringlight_engine::model::{Color, ColorSet, Direction, Motion, View};
use ringlight_engine::rules::{Algorithm, Builtin, Lints, Property, Rules};
use ringlight_engine::run::Recorder;
use ringlight_engine::verify::{Answer, Budget, Undecided};

use crate::support::{Random, TIMINGS, mutated, named_rules, random, setup_of};

fn claim(rules: &Rules, class: Class, timing: Timing) -> Claim {
    Claim::new(class, Some(rules.clone())).under(timing)
}

fn prove(rules: &Rules, class: Class, timing: Timing) -> Report {
    every_range::prove(&claim(rules, class, timing), &Budget::default())
}

fn prove_at(phi: usize, rules: &Rules, class: Class, timing: Timing) -> Answer {
    let family = Family::new(class, Some(rules.clone()), phi).unwrap().in_model(timing.into());
    classes::prove(&family, &Budget::default()).answer
}

/// Algorithm 1, with these lines before its own.
fn before_algorithm_1(lines: &str) -> Rules {
    Builtin::OddSpan
        .rules()
        .text()
        .replace("colors: W R B", &format!("colors: W R B\n{lines}"))
        .parse()
        .unwrap()
}

/// The φ of a failure, once its run has been replayed here too.
fn replayed_phi(report: &Report, rules: &Rules, timing: Timing) -> usize {
    let (Answer::Fails(example), Some(phi)) = (&report.answer, report.failing_phi) else {
        panic!("{report:?}\n{}", rules.text())
    };
    let setup = setup_of(rules.clone(), phi, timing, example.ring.clone());
    let outcome = Recorder::replay(&setup, &example.schedule).unwrap().recording().outcome();
    assert!(outcome.is_some_and(|outcome| !outcome.is_success()), "{outcome:?}\n{}", rules.text());
    phi
}

#[test]
fn the_three_results_hold_under_each_timing() {
    for (builtin, class, states) in [
        (Builtin::OddSpan, Class::MOdd, 2_822),
        (Builtin::OddOccupied, Class::OOdd, 4_402),
        (Builtin::ThreeColors, Class::OOdd, 17_712),
    ] {
        for timing in TIMINGS {
            let report = prove(&builtin.rules(), class, timing);
            assert_eq!(report.answer, Answer::Gathers, "{builtin:?} under {timing:?}");
            assert_eq!((report.failing_phi, report.obstacle), (None, None));
            assert!(timing != Async || report.states == states, "{builtin:?} has {} states", report.states);
        }
    }
}

#[test]
fn without_rules_each_start_gets_the_algorithm_for_its_span() {
    let answer = |class| every_range::prove(&Claim::new(class, None), &Budget::default()).answer.name();
    let classes = [Class::MOdd, Class::MEvenOOdd, Class::OOdd, Class::EitherOdd];
    assert_eq!(classes.map(answer), ["gathers"; 4]);
    assert_eq!([Class::EvenEven, Class::All].map(answer), ["fails"; 2]);
}

#[test]
fn a_failure_has_the_smallest_range_and_replays() {
    // A border that has crossed one empty node stops before a second.
    let two_empty_nodes = "colors: W R
        Stop: ∅^φ [R!] ∅ *^(φ-1) :: ⊥
        Cross: ∅^φ [?] ∅ ¬(∅^(φ-1)) :: R, →
        Join: ∅^φ [?] ? *^(φ-1) :: W, →";
    for (rules, class, timing, phi) in [
        (named_rules("r5-keeps-color"), Class::MOdd, Async, 1),
        (named_rules("odd-span"), Class::OOdd, Async, 2),
        (named_rules("odd-span"), Class::EvenEven, Fsync, 1),
        (named_rules("walk-inward"), Class::MOdd, Ssync, 1),
        (two_empty_nodes.parse().unwrap(), Class::MOdd, Fsync, 3),
    ] {
        assert_eq!(replayed_phi(&prove(&rules, class, timing), &rules, timing), phi, "{}", rules.text());
    }
}

#[test]
fn a_proof_may_rest_on_the_timing() {
    assert_eq!(prove(&named_rules("walk-inward"), Class::MOdd, Fsync).answer, Answer::Gathers);
    let early_light: Rules = "colors: W R
        Wait: ∅^φ [W!] R! ∅^(φ-1) :: ⊥
        A: ∅^φ [W!] ¬(∅^φ) :: R, →
        B: ∅^φ [R!] ¬(∅^φ) :: W, →
        C: ∅^φ [R & [W]] ¬(∅^φ) :: R"
        .parse()
        .unwrap();
    for timing in TIMINGS {
        let at_two = prove_at(2, &early_light, Class::MOdd, timing);
        assert_eq!(prove(&early_light, Class::MOdd, timing).answer.name(), at_two.name(), "{timing:?}");
        assert_eq!(at_two == Answer::Gathers, timing != Async);
    }
}

#[test]
fn it_agrees_with_single_ranges_on_mutated_rules() {
    let mut random = random(20);
    let (mut gathers, mut fails) = (0, 0);
    for _ in 0..300 {
        let (builtin, class) = *[
            (Builtin::OddSpan, Class::MOdd),
            (Builtin::OddOccupied, Class::OOdd),
            (Builtin::OddOccupied, Class::MEvenOOdd),
            (Builtin::ThreeColors, Class::OOdd),
        ]
        .choose(&mut random)
        .unwrap();
        let rules = mutated(&mut random, builtin);
        let timing = *TIMINGS.choose(&mut random).unwrap();
        let report = prove(&rules, class, timing);
        let case = format!("{class:?} under {timing:?}\n{}", rules.text());
        let proved = match report.answer {
            Answer::Gathers => {
                gathers += 1;
                vec![1, 2, 3, 5]
            }
            Answer::Fails(_) => {
                fails += 1;
                (1..replayed_phi(&report, &rules, timing)).collect()
            }
            Answer::Undecided(why) => {
                assert_eq!(why, Undecided::NotNearSighted, "{case}");
                let lints = Lints::of(&Algorithm::new(rules.clone(), 2).unwrap());
                let has_cause =
                    [lints.only_borders_act, lints.cautious].iter().any(|it| *it != Property::Holds);
                assert!(has_cause, "{:?}\n{case}", report.obstacle);
                Vec::new()
            }
        };
        for phi in proved {
            assert_eq!(prove_at(phi, &rules, class, timing), Answer::Gathers, "φ = {phi}, {case}");
        }
    }
    assert!(gathers >= 25 && fails >= 25, "{gathers} gather and {fails} fail");
}

#[test]
fn rules_that_are_not_near_sighted_are_undecided_with_their_cause() {
    for (rule, cause) in [
        ("∅^φ [W=2] ¬(∅^φ) :: R", Cause::Counts),
        ("∅^φ [W!] ¬(∅^φ) :: ⊥ when φ = 32", Cause::OneRange),
        ("∅^3 [W!] ¬(∅^3) :: R", Cause::Width),
        ("∅^φ [W!] ∅ ∅ *^(φ-2) :: ⊥", Cause::Width),
        ("∅^φ W! ¬(∅^φ) :: R", Cause::Width),
        ("*^φ [W!] ¬(∅^φ) :: R", Cause::NonBorderActs),
        ("∅^φ [B!] ∅^φ :: →", Cause::MovesAlone),
        ("∅^φ [B!] R *^(φ-1) :: ←", Cause::MovesOutward),
        ("∅^φ [B!] R *^(φ-1) :: ↔", Cause::MovesOutward),
        ("∅^φ [R!] ∅^(φ-1) W :: ⊥", Cause::SeesFar),
        ("∅^φ [R!] W W^(φ-1) :: ⊥", Cause::SeesFar),
        ("∅^φ [R!] ∅ ¬((¬B)^(φ-1)) :: ⊥", Cause::SeesFar),
    ] {
        let rules = before_algorithm_1(&format!("Idle: ∅^φ [B & R & W] ∅^φ :: ⊥\nX: {rule}"));
        let report = prove(&rules, Class::MOdd, Async);
        assert_eq!(report.answer, Answer::Undecided(Undecided::NotNearSighted), "{rule}");
        let obstacle = report.obstacle.unwrap();
        assert_eq!((obstacle.rule, &*obstacle.label, obstacle.cause), (1, "X", cause), "{rule}");
        let export = every_range::lean(&claim(&rules, Class::MOdd, Async), &Budget::default());
        assert_eq!(export.err(), Some(LeanError::NotNearSighted(obstacle)));
    }
    let obstacle = prove(&named_rules("literal-question-mark"), Class::MOdd, Async).obstacle.unwrap();
    assert_eq!(
        obstacle.to_string(),
        "rule R2b may ask more of the nodes beyond the next than whether anybody is there"
    );
}

#[test]
fn robots_that_have_gathered_may_change_color() {
    // By T2, a White robot turns Red also when it sees nobody.
    let harmless = "colors: W R B
        T1: ∅^φ [¬R & B & [W]] W *^(φ-1) :: B
        T2: ∅^φ [[W]] (∅, W!) *^(φ-1) :: R
        T3: ∅^φ [{W,R,B} & [W]] {W,R} ∅^(φ-1) :: R
        T4: ∅^φ [R!] W *^(φ-1) :: B, →
        T5: ∅^φ [¬W & [R]] ¬W ¬(∅^(φ-1)) :: →
        T6: ∅^φ [(B!, {R,B} & [R])] (W & ¬B) *^(φ-1) :: R, →
        T7: ∅^φ [{R,B} & [R]] R! ∅^(φ-1) :: W
        T8: ∅^φ [B!] R ∅^(φ-1) :: R, →
        T9: ∅^φ [B!] ¬W ¬(∅^(φ-1)) :: →";
    assert_eq!(prove(&harmless.parse().unwrap(), Class::OOdd, Async).answer, Answer::Gathers);
    // A robot with an outdated view may still leave, and then the new color matters.
    let harmful = before_algorithm_1("X: ∅^φ [B!] ∅^φ :: R");
    assert_eq!(replayed_phi(&prove(&harmful, Class::MOdd, Async), &harmful, Async), 1);
}

#[test]
fn a_rule_that_differs_only_at_some_ranges_does_not_slip_through() {
    // No node is tested by `¬(*^0)`, which is false. So it can be repeated only 0 times, at φ = 40.
    let at_40 = before_algorithm_1("X: ∅^φ [W!] (¬(*^0))^(40-φ) *^φ :: ⊥");
    for phi in [1, 2, 3, 32] {
        assert_eq!(prove_at(phi, &at_40, Class::MOdd, Async), Answer::Gathers);
    }
    let even: String = (1..=16).map(|half| format!("X: ∅^φ [W!] *^φ :: ⊥ when φ = {}\n", 2 * half)).collect();
    let at_even = before_algorithm_1(&even);
    assert_eq!(
        [3, 4, 5].map(|phi| prove_at(phi, &at_even, Class::MOdd, Async).name()),
        ["gathers", "fails", "gathers"]
    );
    for rules in [at_40, at_even] {
        for timing in TIMINGS {
            let report = prove(&rules, Class::MOdd, timing);
            assert_eq!(report.answer, Answer::Undecided(Undecided::NotNearSighted));
            assert_eq!(report.obstacle.unwrap().label, "X");
        }
    }
}

#[test]
fn range_one_is_a_case_of_its_own() {
    let harmless = before_algorithm_1("X: ∅ [W!] ? :: R when φ = 1");
    assert_eq!(prove(&harmless, Class::MOdd, Async).answer, Answer::Gathers);
    for rule in ["X: ∅ [W!] ? :: ⊥ when φ = 1", "X: ∅^φ [W!] ? (?^(φ-1) & ∅^(φ-1)) :: ⊥"] {
        let rules = before_algorithm_1(rule);
        assert_eq!(replayed_phi(&prove(&rules, Class::MOdd, Async), &rules, Async), 1, "{rule}");
        assert_eq!(prove_at(2, &rules, Class::MOdd, Async), Answer::Gathers);
    }
}

/// A side of a guard, as it is written on the right.
fn random_side(random: &mut Random) -> String {
    let mut node = || *["∅", "∅", "?", "*", "W", "R!", "(¬R)", "(∅, W!)"].choose(random).unwrap();
    let [a, b, c] = [node(), node(), node()];
    match random.random_range(0..8) {
        0 => format!("¬({a}^φ)"),
        1 => format!("({a}^φ, {b} {c}^(φ-1))"),
        2 => format!("{a}^(φ-1) {b}"),
        3 | 4 => format!("{a} ¬({b}^(φ-1))"),
        _ => format!("{a} {b}^(φ-1)"),
    }
}

#[test]
fn rules_that_pass_as_near_sighted_decide_alike_at_each_range() {
    let mut random = random(21);
    let [white, red] = ['W', 'R'].map(|letter| Color::from_letter(letter).unwrap());
    let sets: [ColorSet; 4] =
        [&[][..], &[white], &[red], &[white, red]].map(|set| set.iter().copied().collect());
    let mut passed = 0;
    for _ in 0..600 {
        let mut text = String::from("colors: W R\nAlone: ∅^φ [?] ∅^φ :: ⊥\n");
        for _ in 0..2 {
            let left = ["∅^φ", "∅^φ", "∅^(φ-1) ∅", "∅^(φ-1) *", "*^(φ-1) ∅"].choose(&mut random).unwrap();
            let action = ["R", "→", "W, →", "⊥"].choose(&mut random).unwrap();
            text += &format!("A: {left} [?] {} :: {action}\n", random_side(&mut random));
        }
        let rules: Rules = text.parse().unwrap();
        if prove(&rules, Class::MOdd, Fsync).obstacle.is_some() {
            continue;
        }
        passed += 1;
        let algorithms = [2, 3, 4, 7].map(|phi| Algorithm::new(rules.clone(), phi).unwrap());
        let act = |algorithm: &Algorithm, nodes: Vec<ColorSet>| {
            let decision = algorithm.decide_counted(&(&View { own: white, nodes }).into());
            decision.filter(|decision| decision.acts).map(|decision| (decision.color, decision.motion))
        };
        let is_occupied = |nodes: &[ColorSet]| nodes.iter().any(|node| !node.is_empty());
        for _ in 0..200 {
            let algorithm = algorithms.choose(&mut random).unwrap();
            let phi = algorithm.phi();
            let mut node =
                || if random.random_bool(0.7) { sets[0] } else { *sets.choose(&mut random).unwrap() };
            let mut nodes: Vec<ColorSet> = (0..=2 * phi).map(|_| node()).collect();
            nodes[phi] = sets[1];
            let action = act(algorithm, nodes.clone());
            if is_occupied(&nodes[..phi]) == is_occupied(&nodes[phi + 1..]) {
                assert_eq!(action, None, "{nodes:?}\n{text}");
            } else if !is_occupied(&nodes[..phi]) {
                let beyond = sets[usize::from(is_occupied(&nodes[phi + 2..]))];
                let at_two = act(&algorithms[0], vec![sets[0], sets[0], sets[1], nodes[phi + 1], beyond]);
                assert_eq!(action, at_two, "{nodes:?}\n{text}");
                let inward = [Motion::Stay, Motion::Toward(Direction::Clockwise)];
                assert!(action.is_none_or(|(_, motion)| inward.contains(&motion)), "{nodes:?}\n{text}");
            }
        }
    }
    assert!(passed >= 30, "only {passed} rule sets passed");
}

#[test]
fn limits_leave_it_undecided() {
    let claim = Claim::new(Class::MOdd, None);
    let [mut states, mut memory, cancelled] = [(); 3].map(|()| Budget::default());
    states.max_states = 2_000;
    memory.max_bytes = 20_000;
    cancelled.progress.cancel();
    for (budget, why) in
        [(states, Undecided::StateLimit), (memory, Undecided::MemoryLimit), (cancelled, Undecided::Cancelled)]
    {
        let report = every_range::prove(&claim, &budget);
        assert_eq!(report.answer, Answer::Undecided(why));
        assert!(report.states <= budget.max_states);
        assert_eq!(every_range::lean(&claim, &budget).err(), Some(LeanError::Limit(why)));
    }
}

#[test]
fn a_file_for_lean_is_refused_with_a_reason() {
    let export = |claim: Claim| every_range::lean(&claim, &Budget::default()).map(drop).unwrap_err();
    assert_eq!(export(Claim::new(Class::MOdd, None).under(Ssync)), LeanError::NeedsAsync);
    assert_eq!(export(Claim::new(Class::EitherOdd, None)), LeanError::TwoAlgorithms);
    assert_eq!(export(claim(&named_rules("r5-keeps-color"), Class::MOdd, Async)), LeanError::NotProved);

    // A robot beside Purple blinks for as long as the others have not left their node.
    let blinks = Builtin::OddOccupied.rules().text().replace(
        "colors: W R B P",
        "colors: W R B P G
        On: ∅^φ [[P]] ? ∅^(φ-1) :: G
        Off: ∅^φ [[G]] ? ∅^(φ-1) :: P
        Join: ∅^φ [?] G ∅^(φ-1) :: →",
    );
    let needs_fairness: Rules = blinks.parse().unwrap();
    assert_eq!(prove(&needs_fairness, Class::OOdd, Async).answer, Answer::Gathers);
    assert_eq!(export(claim(&needs_fairness, Class::OOdd, Async)), LeanError::NoMeasure);

    // The checker in Lean does not know that the two guards ask the same of the own node.
    let shadowed = before_algorithm_1("Rest: ∅^φ [R] ∅^φ :: ⊥\nNever: ∅^φ [R] ∅^φ :: →");
    assert_eq!(prove(&shadowed, Class::MOdd, Async).answer, Answer::Gathers);
    assert_eq!(export(claim(&shadowed, Class::MOdd, Async)), LeanError::IntricateGuards);
}

#[test]
fn the_statement_is_short_and_has_each_rule_under_its_text() {
    for builtin in [Builtin::OddSpan, Builtin::OddOccupied, Builtin::ThreeColors] {
        let rules = builtin.rules();
        let statement = every_range::lean_statement(&claim(&rules, Class::OOdd, Async)).unwrap();
        assert!(statement.lines().count() < 150, "{builtin:?} has {} lines", statement.lines().count());
        for index in 0..rules.list().len() {
            assert!(statement.contains(&format!("  -- {}\n  ⟨", rules.value(index).unwrap())));
        }
    }
}
