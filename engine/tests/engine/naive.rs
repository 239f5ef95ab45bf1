//! A verifier with named robots, no reduction, and fairness robot by robot, to compare ours with.

use std::collections::{HashMap, HashSet};

use rand::Rng;
use ringlight_engine::Setup;
use ringlight_engine::model::{Color, CountedView, Direction, Goal, Motion, Ring, Timing, Tower};
use ringlight_engine::run::{self, Moment, Phase, Recorder};
use ringlight_engine::verify::{Answer, Budget, Towers, point_of_no_return, verify};

use crate::support::{TIMINGS, border_rules, describe, random, random_setup, random_span, setup_of};
use crate::verdicts::verdict;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Stage {
    Idle,
    Looked(Color, Option<Direction>),
    Computed(Option<Direction>),
    Crashed,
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
        Stage::Crashed => vec![robot],
        Stage::Looked(color, way) => vec![Robot { color, stage: Stage::Computed(way), ..robot }],
        Stage::Computed(way) => vec![Robot {
            node: way.map_or(robot.node, |way| way.neighbor(robot.node, n)),
            stage: Stage::Idle,
            ..robot
        }],
        Stage::Idle => {
            let tower_at = |node| {
                robots.iter().filter(|other| other.node == node).map(|other| (other.color, 1)).collect()
            };
            let nodes = (0..=2 * phi).map(|i| tower_at((robot.node + i + phi * n - phi) % n)).collect();
            let decision =
                setup.algorithm().decide_counted(&CountedView::new(robot.color, nodes, robots.len()));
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

/// `robot` after a crash, if the model has one there.
fn after_crash(setup: &Setup, robots: &[Robot], robot: Robot) -> Option<Robot> {
    let mut crashed = robots.iter().filter(|other| other.stage == Stage::Crashed);
    let is_allowed = match setup.model().max_crashes {
        0 => setup.model().crashes && crashed.all(|other| other.node == robot.node),
        most => crashed.count() < most,
    };
    is_allowed.then_some(Robot { stage: Stage::Crashed, ..robot })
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
                    .chain(after_crash(setup, state, state[index]))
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

fn visiting(robots: &[Robot]) -> u64 {
    robots
        .iter()
        .filter(|robot| robot.stage != Stage::Crashed)
        .fold(0, |nodes, robot| nodes | 1 << robot.node)
}

/// The robots, and in an exploration the nodes that have been visited.
type State = (Vec<Robot>, u64);

/// The strongly connected sets of the `open` states in which every robot is activated.
fn fair_components(
    forward: &[Vec<usize>],
    sets: &[Vec<u32>],
    robots: usize,
    mut open: Vec<bool>,
) -> Vec<HashSet<usize>> {
    let (mut backward, mut fair) = (vec![Vec::new(); forward.len()], Vec::new());
    for (from, targets) in forward.iter().enumerate() {
        targets.iter().for_each(|&to| backward[to].push(from));
    }
    for pivot in (0..forward.len()).rev() {
        if !open[pivot] {
            continue;
        }
        let ahead = reach(pivot, forward, |state| open[state]);
        let component = reach(pivot, &backward, |state| ahead.contains(&state));
        let inner = component.iter().flat_map(|&state| forward[state].iter().zip(&sets[state]));
        let activated = inner.filter(|(to, _)| component.contains(to)).fold(0, |all, (_, set)| all | set);
        component.iter().for_each(|&state| open[state] = false);
        fair.extend((activated.count_ones() as usize == robots).then_some(component));
    }
    fair
}

/// Whether every fair run meets the goal. `None` if there are more than `most` states.
pub fn gathers(setup: &Setup, most: usize) -> Option<bool> {
    let (goal, n) = (setup.model().goal, setup.ring().nodes());
    let idle = |(node, color, count)| vec![Robot { node, color, stage: Stage::Idle }; count];
    let with_visits = |robots: Vec<Robot>, before: u64| {
        (robots.clone(), if goal == Goal::Explore { before | visiting(&robots) } else { 0 })
    };
    let mut states: Vec<State> = vec![with_visits(setup.ring().groups().flat_map(idle).collect(), 0)];
    let mut ids = HashMap::from([(states[0].clone(), 0)]);
    let (mut forward, mut sets) = (Vec::new(), Vec::new());
    while let Some((robots, visited)) = states.get(forward.len()).cloned() {
        let (activated, next): (Vec<u32>, Vec<_>) = successors(setup, &robots).into_iter().unzip();
        let id = |robots: Vec<Robot>| {
            *ids.entry(with_visits(robots, visited)).or_insert_with_key(|state| {
                states.push(state.clone());
                states.len() - 1
            })
        };
        forward.push(next.into_iter().map(id).collect::<Vec<_>>());
        sets.push(activated);
        if states.len() > most {
            return None;
        }
    }
    let within = |is_open: &dyn Fn(&State) -> bool| {
        fair_components(&forward, &sets, states[0].0.len(), states.iter().map(is_open).collect())
    };
    let robots_in = |component: &HashSet<usize>| {
        component.iter().flat_map(|&state| states[state].0.iter().enumerate()).collect::<Vec<_>>()
    };
    Some(match goal {
        Goal::Patrol => (0..n).all(|node| within(&|state| visiting(&state.0) >> node & 1 == 0).is_empty()),
        Goal::Explore => within(&|_| true).iter().all(|component| {
            let stances: HashSet<_> = robots_in(component)
                .into_iter()
                .map(|(index, robot)| (index, robot.node, robot.color))
                .collect();
            stances.len() == states[0].0.len()
                && component.iter().all(|&state| states[state].1.count_ones() as usize == n)
        }),
        _ => within(&|_| true).iter().all(|component| {
            let mut robots = robots_in(component);
            robots.retain(|(_, robot)| setup.model().max_crashes == 0 || robot.stage != Stage::Crashed);
            robots.into_iter().map(|(_, robot)| robot.node).collect::<HashSet<_>>().len() <= 1
        }),
    })
}

/// The fewest and the most rounds, moves and changes.
type Bounds = [(usize, usize); 3];

struct CostSearch<'a> {
    setup: &'a Setup,
    most_states: usize,
    /// For the robots and those that the round waits for. It is `None` while their future is searched.
    known: HashMap<(Vec<Robot>, u32), Option<Bounds>>,
}

impl CostSearch<'_> {
    fn able(&self, robots: &[Robot]) -> u32 {
        let can_act = |robot: Robot| {
            robot.stage != Stage::Idle
                || after_phase(self.setup, robots, robot)[0].stage != Stage::Looked(robot.color, None)
        };
        (0..robots.len()).filter(|&index| can_act(robots[index])).map(|index| 1 << index).sum()
    }

    fn bounds(&mut self, robots: &[Robot], awaited: u32) -> Option<Bounds> {
        let able = self.able(robots);
        let awaited = awaited & able;
        if able == 0 {
            return Some([(0, 0); 3]);
        }
        if let Some(&known) = self.known.get(&(robots.to_vec(), awaited)) {
            return known;
        }
        self.known.insert((robots.to_vec(), awaited), None);
        let mut bounds = [(usize::MAX, 0); 3];
        for (set, mut next) in successors(self.setup, robots).into_iter().filter(|(set, _)| set & able != 0) {
            let mut still_awaited = if awaited == 0 { able } else { awaited };
            let mut taken = [usize::from(awaited == 0), 0, 0];
            for (index, robot) in next.iter_mut().enumerate() {
                if robot.stage == Stage::Computed(None) {
                    robot.stage = Stage::Idle;
                }
                if robot.stage == Stage::Idle {
                    still_awaited &= !(set & 1 << index);
                }
                taken[1] += usize::from(robot.node != robots[index].node);
                taken[2] += usize::from(robot.color != robots[index].color);
            }
            let later =
                (self.known.len() <= self.most_states).then(|| self.bounds(&next, still_awaited))??;
            for cost in 0..3 {
                bounds[cost].0 = bounds[cost].0.min(taken[cost] + later[cost].0);
                bounds[cost].1 = bounds[cost].1.max(taken[cost] + later[cost].1);
            }
        }
        self.known.insert((robots.to_vec(), awaited), Some(bounds));
        Some(bounds)
    }
}

/// For a model without crashes. `None` if there is a cycle, or more than `most_states` states.
pub fn costs(setup: &Setup, most_states: usize) -> Option<Bounds> {
    let idle = |(node, color, count)| vec![Robot { node, color, stage: Stage::Idle }; count];
    let robots = Vec::from_iter(setup.ring().groups().flat_map(idle));
    CostSearch { setup, most_states, known: HashMap::new() }.bounds(&robots, 0)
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
fn an_answer_for_any_height_agrees_with_the_naive_verifier_under_each_timing() {
    let mut budget = Budget::default();
    budget.max_states = 5000;
    for timing in TIMINGS {
        let mut random = random(7);
        let mut proofs = 0;
        let mut failures = 0;
        for _ in 0..1000 {
            let any = random_setup(&mut random);
            let on = |ring| Setup::new(ring, any.algorithm().clone(), timing).unwrap();
            let (setup, expected, count) = match verify(&on(any.ring().clone()), Towers::Any, &budget).answer
            {
                Answer::Gathers => {
                    let mut towers = vec![Tower::default(); any.ring().nodes()];
                    for (node, color, _) in any.ring().groups() {
                        towers[node].set(color, random.random_range(1..3));
                    }
                    (on(Ring::new(towers).unwrap()), true, &mut proofs)
                }
                Answer::Fails(example) => (on(example.ring), false, &mut failures),
                Answer::Undecided(_) => continue,
            };
            if let Some(answer) = gathers(&setup, 1500) {
                assert_eq!(answer, expected, "{}", describe(&setup));
                *count += 1;
            }
        }
        assert!(
            proofs > 100 && failures > 100,
            "{timing:?}: {proofs} proofs and {failures} failures were compared"
        );
    }
}

/// Whether some schedule brings the robots to rest on one node. `None` if there are more than `most` states.
fn may_gather(setup: &Setup, moment: &Moment, most: usize) -> Option<bool> {
    let named = |robot: &run::Robot| {
        let stage = match robot.pending {
            None => Stage::Idle,
            Some(pending) if pending.phase == Phase::Compute => {
                Stage::Looked(pending.color, pending.direction)
            }
            Some(pending) => Stage::Computed(pending.direction),
        };
        Robot { node: robot.node, color: robot.color, stage }
    };
    let mut stack = vec![Vec::from_iter(moment.robots().iter().map(named))];
    let mut met: HashSet<Vec<Robot>> = stack.iter().cloned().collect();
    while let Some(robots) = stack.pop() {
        if robots.iter().all(|robot| robot.node == robots[0].node && robot.stage == Stage::Idle) {
            return Some(true);
        }
        stack.extend(
            successors(setup, &robots).into_iter().map(|next| next.1).filter(|next| met.insert(next.clone())),
        );
        if met.len() > most {
            return None;
        }
    }
    Some(false)
}

#[test]
fn gathering_is_possible_just_before_the_point_of_no_return_and_not_at_it() {
    let mut random = random(8);
    let mut points = 0;
    for _ in 0..600 {
        let occupied = random.random_range(2..4);
        let ring = random_span(&mut random, 2, occupied, 1);
        let setup = setup_of(border_rules(&mut random), 2, TIMINGS[random.random_range(1..3)], ring);
        let Answer::Fails(example) = verify(&setup, Towers::Given, &Budget::default()).answer else {
            continue;
        };
        let recorder = Recorder::replay(&setup, &example.schedule).unwrap();
        let run = recorder.recording();
        let point = point_of_no_return(run, &Budget::default()).unwrap();
        let may_gather_at = |time| may_gather(&setup, &run.moment(time), 20_000);
        assert_eq!(may_gather_at(point.unwrap_or(run.len())), Some(point.is_none()), "{}", describe(&setup));
        if let Some(point @ 1..) = point {
            let step_before = (0..point).rev().find(|&time| run.step_boundary(time) == time).unwrap();
            assert_eq!(may_gather_at(step_before), Some(true), "{}", describe(&setup));
            points += 1;
        }
    }
    assert!(points > 50, "only {points} runs have such a point");
}
