//! Properties whose failing cases shrink to small ones.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use ringlight_engine::checks::Checks;
use ringlight_engine::classes::{Class, Family, prove};
use ringlight_engine::model::{Color, ColorSet, Direction, Model, Motion, Ring, Timing, Tower, View};
use ringlight_engine::rules::{Builtin, RuleValue, Term};
use ringlight_engine::run::{Recorder, Scheduler};
use ringlight_engine::verify::{Answer, Budget, Undecided};

use crate::support::setup_of;

fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

/// Rings of which about half the nodes are empty, so that symmetries and long holes are common.
fn rings(most_nodes: usize) -> impl Strategy<Value = Ring> {
    let colors = "WR".chars().filter_map(Color::from_letter).collect::<Vec<_>>();
    let occupied = vec((select(colors), 1..3usize), 1..3).prop_map(Tower::from_iter);
    let towers = vec(prop_oneof![Just(Tower::default()), occupied], 3..most_nodes);
    towers.prop_map(|towers| Ring::new(towers).unwrap())
}

/// A tower after the first, and a number that picks the hole before it.
fn further_towers() -> impl Strategy<Value = Vec<(Index, usize)>> {
    vec((any::<Index>(), 1..3usize), 1..7)
}

/// A connected start that ends in a long hole. One more tower is added if that is needed to be in `class`.
fn start_in(class: Class, phi: usize, further: &[(Index, usize)]) -> Ring {
    let mut towers = vec![Tower::of(Color::WHITE, 1)];
    for (hole, height) in further {
        towers.resize(towers.len() + hole.index(phi), Tower::default());
        towers.push(Tower::of(Color::WHITE, *height));
    }
    if !class.contains(towers.len(), further.len() + 1) {
        towers.push(Tower::of(Color::WHITE, 1));
    }
    towers.resize(towers.len() + phi + 1, Tower::default());
    Ring::new(towers).unwrap()
}

/// A rule that matches exactly `view`, and moves toward its empty side. `None` unless it is a border's view.
fn outward_rule(view: &View) -> Option<RuleValue> {
    let phi = view.nodes.len() / 2;
    let (left, right) = (&view.nodes[..phi], &view.nodes[phi + 1..]);
    let is_empty = |side: &[ColorSet]| side.iter().all(|colors| colors.is_empty());
    if is_empty(left) == is_empty(right) {
        return None;
    }
    let terms = |side: &[ColorSet]| side.iter().copied().map(Term::Exactly).collect();
    let own = Term::All(vec![Term::Exactly(view.nodes[phi]), Term::OwnColor(view.own)]);
    let mut rule = RuleValue::new("Out", terms(left), own, terms(right));
    rule.motion =
        Motion::Toward(if is_empty(left) { Direction::Counterclockwise } else { Direction::Clockwise });
    Some(rule)
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn rotating_or_mirroring_changes_no_check(ring in rings(13), turn: Index, is_mirrored: bool, phi in 1..4usize) {
        let mut towers = ring.towers().to_vec();
        towers.rotate_left(turn.index(ring.nodes()));
        if is_mirrored {
            towers.reverse();
        }
        let facts = |ring: &Ring| {
            let checks = Checks::in_model(ring, phi, Model::default());
            (checks.verdict(), checks.m(), checks.h_init, checks.h_max, checks.groups.len(), checks.symmetry.period)
        };
        prop_assert_eq!(facts(&ring), facts(&Ring::new(towers).unwrap()));
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    /// The search from two ends must reach every view that a real run has. If it misses one, it also misses
    /// that a robot with that view walks away from the others.
    #[test]
    fn a_proof_notices_an_outward_move_on_any_view_of_a_real_run(
        (builtin, class) in select(vec![
            (Builtin::OddSpan, Class::MOdd),
            (Builtin::OddOccupied, Class::OOdd),
            (Builtin::ThreeColors, Class::OOdd),
        ]),
        // A case with a large range takes a second or more, so those are fewer.
        phi in prop_oneof![4 => 2..6usize, 1 => 6..=32usize],
        further in further_towers(),
        seed: u64,
        pick: Index,
    ) {
        let setup = setup_of(builtin.rules(), phi, Timing::Async, start_in(class, phi, &further));
        let run = Recorder::new(&setup).scheduled_by(Scheduler::Random, seed).finish();
        let mut outward_rules = Vec::new();
        for time in 0..=run.len() {
            let moment = run.moment(time);
            for (index, robot) in moment.robots().iter().enumerate() {
                if robot.pending.is_none() {
                    outward_rules.extend(outward_rule(&moment.view(index)));
                }
            }
        }
        let rules = builtin.rules().inserted(0, pick.get(&outward_rules)).unwrap();
        let family = Family::new(class, Some(rules.clone()), phi).unwrap();
        // The proof needs fewer states than this. The limit only cuts short the search for a concrete failure.
        let mut budget = Budget::default();
        budget.max_states = 12_000;
        let answer = prove(&family, &budget).answer;
        let is_noticed = matches!(answer, Answer::Fails(_) | Answer::Undecided(Undecided::RobotsStray));
        prop_assert!(is_noticed, "{answer:?} on {}\n{}", setup.ring(), rules.text());
    }
}
