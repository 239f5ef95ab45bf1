//! Outlines of proofs, against the hops that borders make in the simulator.

use std::collections::{BTreeMap, BTreeSet};

use rand::Rng;
use ringlight_engine::classes::Class;
use ringlight_engine::every_range::{self, Beyond, Claim, Ground, Outline, OutlineError, Parity, Place};
use ringlight_engine::model::Timing::{self, Async, Fsync, Ssync};
use ringlight_engine::model::{Color, ColorSet, Ring, Tower};
use ringlight_engine::rules::{Builtin, Rules};
use ringlight_engine::run::{Phase, Recorder, Recording, Scheduler};
use ringlight_engine::verify::{Answer, Budget, Undecided};

use crate::support::{Random, TIMINGS, mutated, named_rules, random, setup_of};

const RESULTS: [(Builtin, Class); 3] = [
    (Builtin::OddSpan, Class::MOdd),
    (Builtin::OddOccupied, Class::OOdd),
    (Builtin::ThreeColors, Class::OOdd),
];

fn outline(rules: Rules, class: Class, timing: Timing) -> Outline {
    every_range::outline(&Claim::new(class, Some(rules)).under(timing), &Budget::default()).unwrap()
}

fn letters(colors: ColorSet) -> String {
    colors.iter().map(Color::letter).collect()
}

fn name(outline: &Outline, border: usize) -> String {
    letters(outline.borders[border].colors)
}

#[test]
fn the_color_of_a_border_tells_the_parity_that_its_algorithm_needs() {
    let one = outline(Builtin::OddSpan.rules(), Class::MOdd, Async);
    let two = outline(Builtin::OddOccupied.rules(), Class::OOdd, Async);
    assert_eq!([one.borders.len(), one.hops.len(), two.borders.len(), two.hops.len()], [5, 10, 5, 10]);
    assert_eq!(name(&one, 0), "W");
    let is_blue = |colors| letters(colors).contains('B');
    for border in &one.borders {
        assert_eq!(border.distance(), Some(if is_blue(border.colors) { Parity::Odd } else { Parity::Even }));
    }
    for border in &two.borders {
        assert_eq!(border.occupied(), Some(if is_blue(border.colors) { Parity::Even } else { Parity::Odd }));
    }
    assert_eq!(one.borders[1].occupied(), None);
}

#[test]
fn two_red_borders_of_algorithm_1_gather_between_them() {
    let outline = outline(Builtin::OddSpan.rules(), Class::MOdd, Async);
    let finishes = |first: &str, second: &str| {
        let pairs = outline.finishes.iter();
        let names = [first.to_owned(), second.to_owned()];
        let mut swapped = names.clone();
        swapped.reverse();
        pairs
            .filter(|it| [&names, &swapped].contains(&&[it.first, it.second].map(|i| name(&outline, i))))
            .collect::<Vec<_>>()
    };
    let finish = finishes("R", "R").into_iter().find(|finish| finish.between == Some(Ground::Empty)).unwrap();
    let labels: Vec<&str> = finish.rules.iter().map(|&rule| outline.rules.list()[rule].label()).collect();
    assert_eq!((&labels[..], &finish.places[..]), (&["R2a", "R5"][..], &[Place::Between][..]));
    assert_eq!(finish.colors.iter().map(|&colors| letters(colors)).collect::<Vec<_>>(), ["B"]);
    assert!(finishes("R", "B").is_empty(), "their distances would make M even");
}

/// The rules of each hop, by the borders before and after and the node between.
type Hops = BTreeMap<(String, Ground, String), BTreeSet<usize>>;

/// Adds the hops of the border that starts on node 0, while the span has four nodes or more.
fn add_hops(recording: &Recording, hops: &mut Hops) {
    let start = recording.setup().ring();
    let (mut node, mut before, mut rules) = (0, "W".to_owned(), BTreeSet::new());
    for (index, event) in recording.events(0..recording.len()).enumerate() {
        if event.node == node && event.phase == Phase::Look {
            rules.insert(event.rule);
        }
        if !event.ends_step {
            continue;
        }
        let ring = recording.moment(index + 1).ring();
        if ring.towers().iter().rposition(|tower| !tower.is_empty()).unwrap() < node + 3 {
            return;
        }
        if ring.towers()[node].is_empty() {
            node += 1;
            let onto = if start.towers()[node].is_empty() { Ground::Empty } else { Ground::Occupied };
            let after = letters(ring.towers()[node].colors());
            hops.entry((before, onto, after.clone())).or_default().append(&mut rules);
            before = after;
        }
    }
}

fn long_span(random: &mut Random, phi: usize) -> Ring {
    let mut towers = Vec::new();
    for _ in 0..7 {
        towers.push(Tower::of(Color::WHITE, random.random_range(1..3)));
        towers.resize(towers.len() + random.random_range(0..phi), Tower::default());
    }
    towers.resize(towers.len() + phi, Tower::default());
    Ring::new(towers).unwrap()
}

#[test]
fn the_hops_are_exactly_those_of_real_runs() {
    let mut random = random(23);
    for (builtin, class) in RESULTS {
        for timing in TIMINGS {
            let mut made = Hops::new();
            for seed in 0..150 {
                let setup = setup_of(builtin.rules(), 3, timing, long_span(&mut random, 3));
                let recorder = Recorder::new(&setup).scheduled_by(Scheduler::Random, seed).limited_to(400);
                add_hops(&recorder.finish(), &mut made);
            }
            let outline = outline(builtin.rules(), class, timing);
            let mut drawn = Hops::new();
            for hop in &outline.hops {
                let rules = hop.rules.iter().copied().collect();
                drawn.insert((name(&outline, hop.from), hop.onto, name(&outline, hop.to)), rules);
            }
            assert_eq!(drawn, made, "{builtin:?} under {timing:?}");
        }
    }
}

#[test]
fn it_follows_the_timing() {
    let boxes = |timing| outline(Builtin::ThreeColors.rules(), Class::OOdd, timing).borders.len();
    assert_eq!([Async, Ssync].map(boxes), [6, 5]);
    let may_fail = |timing| {
        outline(named_rules("walk-inward"), Class::MOdd, timing).finishes.iter().any(|it| it.may_fail)
    };
    assert_eq!([Fsync, Ssync].map(may_fail), [false, true]);
}

#[test]
fn a_hop_says_what_it_needs_to_see_beyond() {
    let rules = "colors: W R B
        More: ∅^φ [W!] ? ¬(∅^(φ-1)) :: R, →
        Last: ∅^φ [W!] ? ∅^(φ-1) :: B, →
        Follow: ∅^φ [[W]] ? *^(φ-1) :: →";
    let outline = outline(rules.parse().unwrap(), Class::All, Fsync);
    let first_hops = outline.hops.iter().filter(|hop| hop.from == 0);
    let needs: BTreeMap<String, _> = first_hops.map(|hop| (name(&outline, hop.to), hop.needs)).collect();
    assert_eq!(needs, [("WR".into(), Some(Beyond::Somebody)), ("WB".into(), Some(Beyond::Nobody))].into());
    assert!(outline.borders[0].may_stay, "no rule steps onto an empty node");
    assert!(outline.finishes.iter().any(|finish| finish.between.is_none()), "the class has the start WW");
}

#[test]
fn it_shows_a_failure_where_the_proof_finds_one() {
    let mut random = random(24);
    let mut failures = 0;
    for _ in 0..60 {
        let rules = mutated(&mut random, Builtin::OddSpan);
        let claim = Claim::new(Class::MOdd, Some(rules.clone())).under(TIMINGS[random.random_range(0..3)]);
        let report = every_range::prove(&claim, &Budget::default());
        let outline = match every_range::outline(&claim, &Budget::default()) {
            Ok(outline) => outline,
            Err(error) => {
                assert_eq!(Some(error), report.obstacle.map(OutlineError::NotNearSighted));
                continue;
            }
        };
        let may_fail =
            outline.borders.iter().any(|it| it.may_stay) || outline.finishes.iter().any(|it| it.may_fail);
        assert_eq!(may_fail, report.answer != Answer::Gathers, "{:?}\n{}", claim.timing, rules.text());
        failures += usize::from(may_fail);
    }
    assert!(failures > 20);
}

#[test]
fn an_outline_is_refused_with_a_reason() {
    let error = |class, budget| every_range::outline(&Claim::new(class, None), &budget).unwrap_err();
    assert_eq!(error(Class::EitherOdd, Budget::default()), OutlineError::TwoAlgorithms);
    let mut small = Budget::default();
    small.max_states = 500;
    assert_eq!(error(Class::MOdd, small), OutlineError::Limit(Undecided::StateLimit));
}
