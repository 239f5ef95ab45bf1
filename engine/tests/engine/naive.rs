//! A verifier with named robots, no reduction, and fairness robot by robot, to compare ours with.

use std::collections::{HashMap, HashSet};

use rand::Rng;
use ringlight_engine::Setup;
use ringlight_engine::model::{Color, Direction, Motion, Ring, Timing, Tower, View};
use ringlight_engine::verify::{Budget, Towers};

use crate::support::{describe, random, random_setup};
use crate::verdicts::verdict;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stage {
    Idle,
    Looked(Color, Option<Direction>),
    Computed(Option<Direction>),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Robot {
    node: usize,
    color: Color,
    stage: Stage,
}

/// `robot` after its next phase, once for each choice of the adversary.
fn after_phase(setup: &Setup, robots: &[Robot], robot: Robot) -> Vec<Robot> {
    let (n, phi) = (setup.ring().nodes(), setup.algorithm().phi());
    match robot.stage {
        Stage::Looked(color, way) => vec![Robot { color, stage: Stage::Computed(way), ..robot }],
        Stage::Computed(way) => vec![Robot {
            node: way.map_or(robot.node, |way| way.neighbor(robot.node, n)),
            stage: Stage::Idle,
            ..robot
        }],
        Stage::Idle => {
            let colors_at =
                |node| robots.iter().filter(|other| other.node == node).map(|other| other.color).collect();
            let nodes = (0..=2 * phi).map(|i| colors_at((robot.node + i + phi * n - phi) % n)).collect();
            let decision = setup.algorithm().decide(&View { own: robot.color, nodes });
            let (color, motion) = decision.map_or((robot.color, Motion::Stay), |d| (d.color, d.motion));
            let ways = match motion {
                Motion::Stay => vec![None],
                Motion::Toward(way) => vec![Some(way)],
                Motion::Either => vec![Some(Direction::Clockwise), Some(Direction::Counterclockwise)],
            };
            ways.into_iter().map(|way| Robot { stage: Stage::Looked(color, way), ..robot }).collect()
        }
    }
}

/// Each next state, with the set of activated robots as bits.
fn successors(setup: &Setup, robots: &[Robot]) -> Vec<(u32, Vec<Robot>)> {
    let everyone = (1u32 << robots.len()) - 1;
    let is_allowed = |set: &u32| match setup.timing() {
        Timing::Fsync => *set == everyone,
        Timing::Ssync => true,
        _ => set.count_ones() == 1,
    };
    let phases = if setup.timing() == Timing::Async { 1 } else { 3 };
    let mut all = Vec::new();
    for set in (1..=everyone).filter(is_allowed) {
        let mut states = vec![robots.to_vec()];
        for index in (0..phases).flat_map(|_| 0..robots.len()).filter(|index| set >> index & 1 == 1) {
            let replaced =
                |state: &Vec<Robot>, robot| [&state[..index], &[robot], &state[index + 1..]].concat();
            let options = |state: &Vec<Robot>| {
                after_phase(setup, state, state[index])
                    .into_iter()
                    .map(|robot| replaced(state, robot))
                    .collect::<Vec<_>>()
            };
            states = states.iter().flat_map(options).collect();
        }
        all.extend(states.into_iter().map(|state| (set, state)));
    }
    all
}

fn reach(from: usize, edges: &[Vec<usize>], is_open: impl Fn(usize) -> bool) -> HashSet<usize> {
    let (mut reached, mut stack) = (HashSet::from([from]), vec![from]);
    while let Some(state) = stack.pop() {
        stack.extend(edges[state].iter().filter(|&&next| is_open(next) && reached.insert(next)));
    }
    reached
}

/// `None` if there are more than `most` states.
pub fn gathers(setup: &Setup, most: usize) -> Option<bool> {
    let idle = |(node, color, count)| vec![Robot { node, color, stage: Stage::Idle }; count];
    let mut states: Vec<Vec<Robot>> = vec![setup.ring().groups().flat_map(idle).collect()];
    let mut ids = HashMap::from([(states[0].clone(), 0)]);
    let (mut forward, mut sets) = (Vec::new(), Vec::new());
    while forward.len() < states.len() {
        let (activated, next): (Vec<u32>, Vec<_>) =
            successors(setup, &states[forward.len()]).into_iter().unzip();
        let id = |state: Vec<Robot>| {
            *ids.entry(state.clone()).or_insert_with(|| {
                states.push(state);
                states.len() - 1
            })
        };
        forward.push(next.into_iter().map(id).collect::<Vec<_>>());
        sets.push(activated);
        if states.len() > most {
            return None;
        }
    }
    let mut backward = vec![Vec::new(); states.len()];
    for (from, targets) in forward.iter().enumerate() {
        targets.iter().for_each(|&to| backward[to].push(from));
    }
    let mut done = vec![false; states.len()];
    for pivot in (0..states.len()).rev() {
        if done[pivot] {
            continue;
        }
        let ahead = reach(pivot, &forward, |state| !done[state]);
        let component = reach(pivot, &backward, |state| ahead.contains(&state));
        let inner = component.iter().flat_map(|&state| forward[state].iter().zip(&sets[state]));
        let activated = inner.filter(|(to, _)| component.contains(to)).fold(0, |all, (_, set)| all | set);
        let nodes: HashSet<usize> =
            component.iter().flat_map(|&state| &states[state]).map(|robot| robot.node).collect();
        if activated.count_ones() as usize == states[0].len() && nodes.len() > 1 {
            return Some(false);
        }
        component.into_iter().for_each(|state| done[state] = true);
    }
    Some(true)
}

#[test]
fn the_verifier_agrees_with_a_naive_one() {
    let (mut random, mut counts) = (random(6), [0, 0]);
    for _ in 0..1500 {
        let setup = random_setup(&mut random);
        let Some(gathers) = gathers(&setup, 1500) else { continue };
        let expected = if gathers { "gathers" } else { "fails" };
        assert_eq!(verdict(&setup, Towers::Given, &Budget::default()), expected, "{}", describe(&setup));
        counts[usize::from(gathers)] += usize::from(setup.ring().groups().count() > 1);
    }
    assert!(counts.iter().all(|&count| count > 50), "too few of one verdict: {counts:?}");
}

#[test]
fn a_proof_for_any_height_holds_for_random_heights() {
    let (mut random, mut proofs) = (random(7), 0);
    let mut budget = Budget::default();
    budget.max_states = 5000;
    for _ in 0..1000 {
        let any = random_setup(&mut random);
        let on = |ring| Setup::new(ring, any.algorithm().clone(), Timing::Async).unwrap();
        if verdict(&on(any.ring().clone()), Towers::Any, &budget) == "gathers" {
            let mut towers = vec![Tower::default(); any.ring().nodes()];
            any.ring()
                .groups()
                .for_each(|(node, color, _)| towers[node].set(color, random.random_range(1..3)));
            let taller = on(Ring::new(towers).unwrap());
            let answer = gathers(&taller, 1500);
            assert_ne!(answer, Some(false), "{}", describe(&taller));
            proofs += answer.iter().count();
        }
    }
    assert!(proofs > 100, "only {proofs} proofs were compared");
}
