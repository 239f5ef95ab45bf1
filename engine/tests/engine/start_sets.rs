//! Sets of starts: their members, their sweeps and their proofs.

use std::collections::BTreeSet;
use std::num::NonZero;
use std::ops::ControlFlow;

use rand::Rng;
use rand::seq::IndexedRandom;
use ringlight_engine::classes::{Class, Family, Heights, Members, Shape, StartSet, Sweep, prove};
use ringlight_engine::discover::{Actors, Discovery, Question, QuestionError, Scope, discover};
use ringlight_engine::every_range::{self, Claim};
use ringlight_engine::model::{Color, Goal, Model, Ring, Timing, Tower};
use ringlight_engine::rules::Builtin;
use ringlight_engine::verify::{Answer, Budget, Undecided};

use crate::support::{Random, model, named_rules, named_timing, random, rows};

fn set(text: &str) -> StartSet {
    text.parse().unwrap()
}

fn colors() -> [Color; 2] {
    ['W', 'R'].map(|letter| Color::from_letter(letter).unwrap())
}

fn members(text: &str, phi: usize, size: usize, tallest: usize) -> Members {
    Members::new(set(text), phi, &colors(), Model::default(), size, tallest).unwrap()
}

fn family(rules: &str, phi: usize, starts: &str) -> Family {
    Family::of_set(set(starts), Some(named_rules(rules)), phi).unwrap()
}

#[test]
fn each_set_has_the_expected_starts_and_verdicts() {
    for row in rows(include_str!("cases/start-sets.tsv")) {
        let [rules, phi, timing, goal, starts, _, size, tallest, count, holds] = row;
        let timing = named_timing(timing);
        let goal = match goal {
            "patrol" => Goal::Patrol,
            "explore" => Goal::Explore,
            _ => Goal::Gather,
        };
        let family = family(rules, phi.parse().unwrap(), starts).in_model(model(timing, goal, false));
        let sweep =
            Sweep::new(family, size.parse().unwrap(), Heights::UpTo(tallest.parse().unwrap()), timing)
                .unwrap();
        let totals = sweep.run(&Budget::default(), |_| ControlFlow::Continue(()));
        assert_eq!(
            [totals.starts(), totals.gathers, totals.undecided].map(|n| n.to_string()),
            [count, holds, "0"],
            "{row:?}"
        );
        assert_eq!(sweep.count(1000), Some(totals.starts()));
    }
}

fn random_condition(random: &mut Random, depth: usize) -> String {
    let quantity = ["M", "O", "N", "R", "tower", "H_init", "H_center", "groups"].choose(random).unwrap();
    match random.random_range(if depth == 0 { 3..9 } else { 0..9 }) {
        0 => format!("not {}", random_condition(random, depth - 1)),
        kind @ (1 | 2) => {
            let [first, second] = [(); 2].map(|()| random_condition(random, depth - 1));
            format!("({first} {} {second})", if kind == 1 { "and" } else { "or" })
        }
        3 | 4 => format!("{quantity} {}", ["odd", "even"].choose(random).unwrap()),
        5 => (*["periodic", "open", "guaranteed", "impossible", "impossible-if-cautious", "gathered"]
            .choose(random)
            .unwrap())
        .into(),
        _ => {
            let relation = ["=", "<", ">", "≤", ">="].choose(random).unwrap();
            format!(
                "{quantity} {relation} {}",
                ["0", "1", "2", "3", "5", "φ", "φ-1", "φ+2"].choose(random).unwrap()
            )
        }
    }
}

/// The least text of any turn or mirror image.
fn canonical(towers: &[Tower]) -> String {
    let mut towers = towers.to_vec();
    let mut texts = Vec::new();
    for _ in 0..2 {
        for _ in 0..towers.len() {
            towers.rotate_left(1);
            texts.push(String::from_iter(towers.iter().map(Tower::to_string)));
        }
        towers.reverse();
    }
    texts.into_iter().min().unwrap()
}

/// Every ring on which one of the `kinds` of tower stands on each of the first `filled` nodes.
fn all_rings(kinds: &[Tower], filled: usize, nodes: usize) -> impl Iterator<Item = Ring> {
    (0..kinds.len().pow(filled as u32)).map(move |number| {
        let tower = |node: usize| {
            if node < filled {
                kinds[number / kinds.len().pow(node as u32) % kinds.len()].clone()
            } else {
                Tower::default()
            }
        };
        Ring::new((0..nodes).map(tower).collect()).unwrap()
    })
}

#[test]
fn the_members_are_the_rings_that_the_set_contains_each_once() {
    let mut random = random(41);
    let mut nonempty = 0;
    for _ in 0..300 {
        let (prefix, size, kinds) = *[
            ("", 6, ".WW2"),
            ("any shape, ", 6, ".WW2"),
            ("any colors, ", 4, ".WRW2R2(WR)"),
            ("any colors, any shape, ", 4, ".WRW2R2(WR)"),
        ]
        .choose(&mut random)
        .unwrap();
        let text = format!("{prefix}{}", random_condition(&mut random, 3));
        let (starts, phi) = (set(&text), random.random_range(1..4));
        assert_eq!(set(&starts.to_string()), starts);
        let kinds: Ring = kinds.parse().unwrap();
        let is_span = starts.shape() == Shape::Span;
        let mut expected = BTreeSet::new();
        for filled in (if is_span { 2 } else { 3 })..=size {
            for ring in all_rings(kinds.towers(), filled, if is_span { filled + phi + 1 } else { filled }) {
                let has_both_ends = !ring.towers()[0].is_empty() && !ring.towers()[filled - 1].is_empty();
                if (has_both_ends || !is_span) && starts.contains(&ring, phi, Model::default(), Color::WHITE)
                {
                    expected.insert(canonical(ring.towers()));
                    let cover = starts.parity_cover();
                    assert_eq!(cover.is_some(), prefix.is_empty(), "{text}");
                    assert!(
                        cover.is_none_or(|cover| cover.contains(&ring, phi, Model::default(), Color::WHITE)),
                        "{text}"
                    );
                }
            }
        }
        let mut found = Vec::from_iter(
            members(&text, phi, size, 2).search().flatten().map(|ring| canonical(ring.towers())),
        );
        found.sort();
        assert_eq!(found, Vec::from_iter(expected), "{text} at φ = {phi}");
        assert!(found.is_empty() || !starts.is_plainly_empty(Some(phi)), "{text}");
        nonempty += usize::from(!found.is_empty());
    }
    assert!(nonempty > 150, "{nonempty}");
}

#[test]
fn quantities_are_as_defined() {
    for (ring, condition) in [
        (
            "W2.W..W3...",
            "M = 6 and O = 3 and R = 6 and tower = 3 and H_init = 3 and H_center = 2 and N = 9 and groups = 1",
        ),
        ("W2...WW", "H_center = 0 and guaranteed"),
        ("WW2W...", "not H_center even and not H_center odd"),
        ("W...W...", "any shape, groups = 2 and periodic and impossible and not M ≥ 0"),
        ("WW.G", "\"GW.^k\", \"WW.^kG\""),
        ("...WG", "\"GW.^k\""),
    ] {
        assert!(
            set(condition).contains(&ring.parse().unwrap(), 3, Model::default(), Color::WHITE),
            "{ring}: {condition}"
        );
    }
    assert!(!set("\"GW.^k\"").contains(&"G.W.".parse().unwrap(), 1, Model::default(), Color::WHITE));
}

#[test]
fn a_class_is_listed_in_the_order_from_which_shards_are_cut() {
    let listed = Vec::from_iter(members("all", 2, 3, 2).search().flatten().map(|ring| ring.to_string()));
    let expected = "WW WW2 W2W2 W.W W.W2 W2.W2 WWW WWW2 WW2W WW2W2 W2WW2 W2W2W2";
    assert_eq!(listed.join(" ").replace("...", ""), expected);
}

#[test]
fn shards_share_out_a_set() {
    let sweep =
        Sweep::new(family("odd-span", 2, "any shape, R = 3"), 9, Heights::UpTo(3), Timing::Fsync).unwrap();
    let counts =
        [0, 1, 2].map(|index| sweep.clone().shard(index, NonZero::new(3).unwrap()).count(100).unwrap());
    assert_eq!(counts, [17, 16, 16]);
}

#[test]
fn bounds_and_contradictions_prune_the_search() {
    for (text, size, tallest, starts, most_steps) in [
        ("any shape, R = 3 and N = 60", 60, 1, 300, 100_000),
        ("R ≤ 3", 1000, 100, 7, 2000),
        ("R odd and R even", 1000, 1, 0, 2000),
        ("H_center = 5 or periodic or (open and guaranteed)", 1000, 1, 0, 2000),
    ] {
        let steps = Vec::from_iter(members(text, 2, size, tallest).search().take(most_steps));
        assert!(steps.len() < most_steps, "{text}");
        assert_eq!(steps.iter().flatten().count(), starts, "{text}");
    }
}

#[test]
fn the_estimate_is_near_the_count() {
    for (text, size, tallest) in [("M odd", 11, 2), ("any shape", 16, 1), ("any colors, R even", 9, 1)] {
        let members = members(text, 2, size, tallest);
        let ratio = members.estimate() / members.search().flatten().count() as f64;
        assert!((0.5..2.0).contains(&ratio), "{text}: {ratio}");
    }
    assert!(members("any shape", 2, 60, 1).estimate() > 1e15);
}

#[test]
fn a_random_start_is_in_its_set() {
    for text in [
        "M odd",
        "R = 4 and H_center odd",
        "tower = 4",
        "any shape, R = 3 and groups = 3",
        "any colors, open",
        "\"RW.^k\"",
    ] {
        for (seed, nodes) in [(0, 12), (1, 13), (2, 200), (3, 3000)] {
            let ring = set(text).random_start(nodes, 3, &colors(), Model::default(), seed).expect(text);
            assert!(
                ring.nodes() == nodes && set(text).contains(&ring, 3, Model::default(), Color::WHITE),
                "{text}: {ring}"
            );
        }
    }
    assert_eq!(set("M > 20").random_start(12, 3, &colors(), Model::default(), 0), None);
}

#[test]
fn each_class_is_a_set() {
    for (name, class) in [
        ("m-odd", Class::MOdd),
        ("o-odd", Class::OOdd),
        ("m-even-o-odd", Class::MEvenOOdd),
        ("even-even", Class::EvenEven),
        ("either-odd", Class::EitherOdd),
        ("all", Class::All),
    ] {
        assert_eq!((set(name), set(name).class()), (class.into(), Some(class)));
    }
    assert_eq!(set("O odd and not M odd").class(), Some(Class::MEvenOOdd));
    assert_eq!([set("M even").class(), set("M odd and R = 3").class()], [None, None]);
}

#[test]
fn a_proof_decides_parities_and_says_what_it_can_of_other_sets() {
    for (rules, starts, verdict) in [
        ("odd-occupied", "M odd and O odd", "gathers"),
        ("odd-occupied", "M odd and O even", "fails"),
        ("odd-span", "M odd and R ≤ 4", "gathers"),
        ("odd-span", "R = 3", "fails"),
        ("odd-span", "any colors, M odd", "fails"),
        ("odd-span", "\"WW.^k\"", "fails"),
        // The cover fails, on starts that the set does not have.
        ("odd-occupied", "R = 3 and tower = 1", "undecided"),
        ("compare-halves", "not impossible and not impossible-if-cautious", "undecided"),
    ] {
        let family = family(rules, 2, starts);
        let answer = prove(&family, &Budget::default()).answer;
        assert_eq!(answer.name(), verdict, "{rules}: {starts}");
        match answer {
            Answer::Fails(example) => assert!(family.contains(&example.ring), "{starts}"),
            Answer::Undecided(why) => assert_eq!(why, Undecided::NotToldByParities),
            Answer::Gathers => {}
        }
    }
}

#[test]
fn every_range_takes_a_set() {
    for (starts, verdict) in [
        ("M odd and O odd", "gathers"),
        ("O odd and R ≤ φ", "gathers"),
        ("M odd and O even", "fails"),
        ("any colors, O odd", "fails"),
        ("\"WWW.^40\"", "undecided"),
    ] {
        let claim = Claim::of_set(set(starts), Some(Builtin::OddOccupied.rules()));
        assert_eq!(every_range::prove(&claim, &Budget::default()).answer.name(), verdict, "{starts}");
    }
    let narrow = Claim::of_set(set("M odd and O odd"), Some(Builtin::OddOccupied.rules()));
    assert_eq!(every_range::lean_statement(&narrow), Err(every_range::LeanError::NoClass));
}

#[test]
fn compare_halves_needs_each_of_its_rules() {
    let rules = Builtin::CompareHalves.rules();
    let mut budget = Budget::default();
    budget.max_states = 20_000;
    for rule in 0..rules.list().len() {
        let family =
            Family::of_set(rules.starts().unwrap().clone(), Some(rules.removed(rule).unwrap()), 2).unwrap();
        let fails = |(span, tallest)| {
            let sweep = Sweep::new(family.clone(), span, Heights::UpTo(tallest), Timing::Async).unwrap();
            let stop = |fails| if fails { ControlFlow::Break(()) } else { ControlFlow::Continue(()) };
            sweep.run(&budget, |start| stop(matches!(start.answer, Answer::Fails(_)))).fails > 0
        };
        assert!([(8, 1), (5, 2)].into_iter().any(fails), "{}", rules.list()[rule].label());
    }
}

#[test]
fn a_search_within_bounds_finds_rules_or_needs_few_starts_for_a_certificate() {
    let question = |phi, colors, starts, size| {
        let mut scope = Scope::new(phi, colors, Class::All).unwrap();
        scope.actors = Actors::Everyone;
        Question::new(scope).within(set(starts), size, 1)
    };
    let answer = |question: &Question| discover(question, &Budget::default(), &|_| {}).unwrap();

    let theorem_26 = question(1, 2, "any colors, M even and open", 6).unwrap();
    let outcome = answer(&theorem_26);
    assert!(
        matches!(outcome.discovery, Discovery::None(_)) && outcome.starts.len() < theorem_26.starts.len()
    );

    let Discovery::Found(rules) = answer(&question(2, 3, "R = 3", 5).unwrap()).discovery else {
        panic!("there are rules")
    };
    let sweep =
        Sweep::new(Family::of_set(set("R = 3"), Some(rules), 2).unwrap(), 5, Heights::UpTo(1), Timing::Async)
            .unwrap();
    assert_eq!(sweep.run(&Budget::default(), |_| ControlFlow::Continue(())).gathers, 3);

    assert_eq!(question(2, 2, "R = 9", 5).err(), Some(QuestionError::NoStarts));
    assert_eq!(question(2, 2, "any shape", 40).err(), Some(QuestionError::TooManyStarts));
}
