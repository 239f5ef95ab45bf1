use rand::seq::IndexedRandom;
use rand::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;
use ringlight_engine::Setup;
use ringlight_engine::model::{Color, Goal, Model, Ring, Timing, Tower};
use ringlight_engine::rules::{Algorithm, Builtin, Rules};
use ringlight_engine::run::Scheduler;
use ringlight_engine::verify::{Budget, Strategy};

pub type Random = Xoshiro256PlusPlus;

pub const TIMINGS: [Timing; 3] = [Timing::Fsync, Timing::Ssync, Timing::Async];
pub const ALL_TIMINGS: [Timing; 4] = [Timing::Fsync, Timing::Ssync, Timing::Async, Timing::Sequential];
pub const SCHEDULERS: [Scheduler; 4] =
    [Scheduler::RoundRobin, Scheduler::Random, Scheduler::Stale, Scheduler::Symmetric];

pub fn random(seed: u64) -> Random {
    Random::seed_from_u64(seed)
}

/// `budget`, for one strategy alone.
pub fn only(strategy: Strategy, budget: &Budget) -> Budget {
    let mut budget = budget.clone();
    budget.only_strategy = Some(strategy);
    budget
}

/// The rows of a table, without its heading.
pub fn rows<const COLUMNS: usize>(table: &str) -> impl Iterator<Item = [&str; COLUMNS]> {
    table.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>().try_into().unwrap())
}

pub fn named_rules(name: &str) -> Rules {
    match name {
        "odd-span" => Builtin::OddSpan.rules(),
        "odd-occupied" => Builtin::OddOccupied.rules(),
        "three-colors" => Builtin::ThreeColors.rules(),
        "compare-halves" => Builtin::CompareHalves.rules(),
        "nine-rules" => include_str!("cases/nine-rules.rules").parse().unwrap(),
        _ => {
            let path = format!("{}/../scenarios/rules/{name}.rules", env!("CARGO_MANIFEST_DIR"));
            std::fs::read_to_string(path).unwrap().parse().unwrap()
        }
    }
}

pub fn named_timing(name: &str) -> Timing {
    ALL_TIMINGS[["fsync", "ssync", "async", "sequential"].iter().position(|known| *known == name).unwrap()]
}

pub fn setup_of(rules: Rules, phi: usize, timing: Timing, ring: Ring) -> Setup {
    Setup::new(ring, Algorithm::new(rules, phi).unwrap(), timing).unwrap()
}

pub fn setup(rules: &str, phi: usize, timing: Timing, ring: &str) -> Setup {
    setup_of(named_rules(rules), phi, timing, ring.parse().unwrap())
}

pub fn describe(setup: &Setup) -> String {
    let algorithm = setup.algorithm();
    format!("{} at φ = {}, {:?}\n{}", setup.ring(), algorithm.phi(), setup.model(), algorithm.rules().text())
}

pub fn random_ring(random: &mut Random, nodes: usize, robots: usize, colors: &[Color]) -> Ring {
    let mut towers = vec![Tower::default(); nodes];
    for _ in 0..robots {
        towers[random.random_range(0..nodes)].add(*colors.choose(random).unwrap(), 1);
    }
    Ring::new(towers).unwrap()
}

/// A few loose rules on two colors, on a ring that may be smaller than a view.
pub fn random_setup(random: &mut Random) -> Setup {
    let mut text = String::from("colors: W R\n");
    let pick = |random: &mut Random, words: &[&'static str]| *words.choose(random).unwrap();
    if random.random_bool(0.7) {
        text += "Rest: ∅^φ [?] ∅^φ :: ⊥\n";
    }
    for index in 0..random.random_range(1..5) {
        let left = pick(random, &["∅^φ", "∅^φ", "*^φ", "*^(φ-1) ∅", "*^(φ-1) W"]);
        let own = pick(random, &["?", "[W]", "[R]", "W!", "R!", "R & [W]", "¬R"]);
        let right = pick(random, &["¬(∅^φ)", "*^φ", "R *^(φ-1)", "W *^(φ-1)", "? *^(φ-1)", "∅ *^(φ-1)"]);
        let action = pick(random, &["→", "→", "→", "R", "R", "W", "R, →", "W, →", "←", "↔"]);
        text += &format!("A{index}: {left} [{own}] {right} :: {action}\n");
    }
    let rules: Rules = text.parse().unwrap();
    let (nodes, robots) = (random.random_range(3..7), random.random_range(1..4));
    let ring = random_ring(random, nodes, robots, rules.colors());
    setup_of(rules, random.random_range(1..4), *TIMINGS.choose(random).unwrap(), ring)
}

/// A built-in algorithm with one or two small faults, none of which lets inner robots act.
pub fn mutated(random: &mut Random, builtin: Builtin) -> Rules {
    const EDITS: [(&str, &str); 11] = [
        (":: B, →", ":: →"),
        (":: R, →", ":: →"),
        (":: →", ":: B, →"),
        (", →", ""),
        ("→", "↔"),
        ("[R!]", "[R]"),
        ("[B!]", "[[B]]"),
        ("*^(φ-1)", "¬(∅^(φ-1))"),
        ("¬(∅^(φ-1))", "*^(φ-1)"),
        ("[W!]", "[[W]]"),
        ("[", "[¬* & "),
    ];
    let rules = builtin.rules();
    let mut lines: Vec<String> =
        rules.text().lines().filter(|line| line.contains("::")).map(String::from).collect();
    for _ in 0..random.random_range(1..3) {
        let line = random.random_range(1..lines.len());
        let fitting: Vec<_> = EDITS.iter().filter(|edit| lines[line].contains(edit.0)).collect();
        let (old, new) = fitting.choose(random).unwrap();
        lines[line] = lines[line].replacen(old, new, 1);
    }
    format!("colors: W R B P\n{}", lines.join("\n")).parse().unwrap()
}

/// Rules in which only borders act, and whose guards look beyond the next node.
pub fn border_rules(random: &mut Random) -> Rules {
    if random.random_bool(0.4) {
        let builtin = *[Builtin::OddSpan, Builtin::OddOccupied].choose(random).unwrap();
        return mutated(random, builtin);
    }
    let base = ["odd-span", "odd-occupied", "walk-inward"].choose(random).unwrap();
    let mut rules = match *base {
        "walk-inward" => "colors: W\nIn: ∅^φ [W] ¬(∅^φ) :: →".parse().unwrap(),
        builtin => named_rules(builtin),
    };
    for _ in 0..random.random_range(0..3) {
        let color = rules.colors().choose(random).unwrap();
        let own = [format!("{color}!"), format!("[{color}]")].choose(random).unwrap().clone();
        let beyond = ["∅^(φ-1) W!", "W! ∅^(φ-1)", "W *^(φ-1)", "*^(φ-1) W", "W^φ", "? ¬(∅^(φ-1))"]
            .choose(random)
            .unwrap();
        let action = ["⊥".into(), "→".into(), format!("{}, →", rules.colors().choose(random).unwrap())]
            .choose(random)
            .unwrap()
            .clone();
        let extra: Rules = format!("colors: W R B P\nX: ∅^φ [{own}] {beyond} :: {action}").parse().unwrap();
        rules = rules.inserted(0, &extra.value(0).unwrap()).unwrap();
    }
    rules
}

/// White robots on `occupied` nodes that see each other, beside a long hole.
pub fn random_span(random: &mut Random, phi: usize, occupied: usize, tallest: usize) -> Ring {
    let mut towers = Vec::new();
    for _ in 0..occupied {
        towers.resize(towers.len() + random.random_range(0..phi), Tower::default());
        towers.push(Tower::of(Color::WHITE, random.random_range(1..=tallest)));
    }
    towers.resize(towers.len() + phi + 1, Tower::default());
    let turn = random.random_range(0..towers.len());
    towers.rotate_left(turn);
    Ring::new(towers).unwrap()
}

pub fn model(timing: Timing, goal: Goal, crashes: bool) -> Model {
    let mut model = Model::from(timing);
    (model.goal, model.crashes) = (goal, crashes);
    model
}

pub fn with_at_most(crashes: usize, mut model: Model) -> Model {
    model.max_crashes = crashes;
    model
}

/// The same setup under the sequential timing, with a bound on crashes, or both.
pub fn with_another_adversary(setup: Setup, random: &mut Random) -> Setup {
    let mut model = setup.model();
    if random.random() {
        model.timing = Timing::Sequential;
    }
    if model.timing != Timing::Sequential || random.random() {
        model.max_crashes = random.random_range(1..3);
    }
    setup.in_model(model)
}

/// Like [`random_setup`], with any goal, and half the time with crashes or with rules that count.
pub fn random_wider_setup(random: &mut Random) -> Setup {
    let (plain, goal) =
        (random_setup(random), [Goal::Gather, Goal::Explore, Goal::Patrol][random.random_range(0..3)]);
    let mut text = plain.algorithm().rules().text().to_owned();
    if random.random() {
        let count = ["?=1", "?>1", "W≥2", "R<1", "?<half", "W>half", "?≥half"].choose(random).unwrap();
        text = text.replacen("φ [", &format!("φ [{count} & "), 3).replace("? *^", &format!("{count} *^"));
    }
    if goal != Goal::Gather && random.random() {
        text = text.replace(
            "Rest: ∅^φ [?] ∅^φ :: ⊥",
            "Away: *^(φ-1) ? [W] ∅ *^(φ-1) :: →\nAfter: *^(φ-1) ∅ [R] W *^(φ-1) :: →",
        );
    }
    let rules = text.parse::<Rules>().unwrap();
    let (nodes, robots) = (random.random_range(3..5), random.random_range(2..4));
    let ring = if goal == Goal::Gather {
        plain.ring().clone()
    } else {
        random_ring(random, nodes, robots, rules.colors())
    };
    setup_of(rules, plain.algorithm().phi(), plain.timing(), ring).in_model(model(
        plain.timing(),
        goal,
        random.random(),
    ))
}
