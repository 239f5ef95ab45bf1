//! Rounds, which depend on the robots that the current round still waits for.
//!
//! A round that waits for fewer robots ends no later, and so does every round after it. So of the ways to a state, the
//! search for the most rounds keeps only those that have begun the most, and of these only the ones that await no
//! superset of another's robots. The search for the fewest does the opposite.

use smallvec::SmallVec;

use super::order::{Edge, Pass};
use super::{CostRange, Extreme, Runs, Seeking};
use crate::verify::concretize::ConcreteRun;
use crate::verify::graph::StateId;
use crate::verify::local::{Entry, Local, LocalStep, NamedSteps};
use crate::verify::{Budget, Undecided};

/// How many robots of each local state a round waits for, in order. Between two rounds there are none.
type Awaited = SmallVec<[Entry; 6]>;
/// For each local step of an edge, how many of its robots are awaited.
type Shares = SmallVec<[u32; 8]>;

/// How a way has come to its state.
#[derive(Clone, Copy)]
struct Origin {
    /// The place of the way before in the history.
    before: u32,
    edge: u32,
    /// The place of its shares among those that [`share_out`] gives.
    shares: u32,
}

const NO_WAY: u32 = u32::MAX;

#[derive(Clone)]
struct Way {
    rounds: u32,
    awaited: Awaited,
    origin: Origin,
}

fn count_of(robots: &[Entry], local: Local) -> u32 {
    robots.iter().find(|entry| entry.local == local).map_or(0, |entry| entry.count)
}

fn is_subset(some: &[Entry], all: &[Entry]) -> bool {
    some.len() <= all.len() && some.iter().all(|entry| entry.count <= count_of(all, entry.local))
}

fn ends_a_cycle(local_step: LocalStep) -> bool {
    local_step.to.is_idle() || local_step.to.has_crashed()
}

/// Crashes alone begin no round.
fn begins_a_round(awaited: &[Entry], step: &[LocalStep]) -> bool {
    awaited.is_empty()
        && step.iter().any(|local_step| !local_step.to.has_crashed() || local_step.changes_color())
}

/// The `robots` that can take one of the `local_steps`.
fn able(robots: &[Entry], local_steps: &[LocalStep]) -> Awaited {
    let can_act = |entry: &&Entry| local_steps.iter().any(|local_step| local_step.from == entry.local);
    robots.iter().filter(can_act).copied().collect()
}

/// A step, and the robots among which it picks.
#[derive(Clone, Copy)]
struct Picking<'a> {
    seeking: Seeking,
    step: &'a [LocalStep],
    able: &'a [Entry],
    awaited: &'a [Entry],
}

/// Gives `found` each way to complete `shares` that may be the best.
fn share_out(picking: Picking, shares: &mut Shares, found: &mut impl FnMut(&Shares)) {
    let Picking { step, .. } = picking;
    let Some((&next, later)) = step[shares.len()..].split_first() else { return found(shares) };
    let mut awaited = count_of(picking.awaited, next.from);
    let mut others = count_of(picking.able, next.from) - awaited;
    for (earlier, &share) in step.iter().zip(shares.iter()).filter(|(earlier, _)| earlier.from == next.from) {
        awaited -= share;
        others -= earlier.robots() - share;
    }
    let mut least = next.robots().saturating_sub(others);
    let mut most = next.robots().min(awaited);
    if ends_a_cycle(next) && later.iter().all(|other| other.from != next.from) {
        if picking.seeking == Seeking::Most { least = most } else { most = least }
    }
    for share in least..=most {
        shares.push(share);
        share_out(picking, shares, found);
        shares.pop();
    }
}

/// The robots that are still awaited after `step`. Some of them may be disabled by then.
fn after(awaited: &[Entry], step: &[LocalStep], shares: &[u32]) -> Awaited {
    let mut awaited = Awaited::from_slice(awaited);
    for (&local_step, &share) in step.iter().zip(shares).filter(|(_, share)| **share > 0) {
        let from = awaited.partition_point(|entry| entry.local < local_step.from);
        awaited[from].count -= share;
        if !ends_a_cycle(local_step) {
            match awaited.binary_search_by_key(&local_step.to, |entry| entry.local) {
                Ok(to) => awaited[to].count += share,
                Err(to) => awaited.insert(to, Entry { local: local_step.to, count: share }),
            }
        }
    }
    awaited.retain(|entry| entry.count > 0);
    awaited
}

struct Rounds<'a> {
    seeking: Seeking,
    finals: &'a [StateId],
    /// For each state that is reached and not finished, the ways that may be the best.
    ways: Vec<Vec<Way>>,
    open_ways: usize,
    /// The origin of each way that has been followed.
    history: Vec<Origin>,
    /// The ways to the state that was entered last. They are the last in the history.
    current: Vec<Way>,
    /// Its robots that can act.
    able: Awaited,
    /// The best way to a final state: its rounds, and its place in the history.
    best: Option<(u32, u32)>,
}

impl Seeking {
    fn is_no_worse(self, way: &Way, other: &Way) -> bool {
        if way.rounds != other.rounds {
            self.prefers(way.rounds, other.rounds)
        } else if self == Self::Most {
            is_subset(&way.awaited, &other.awaited)
        } else {
            is_subset(&other.awaited, &way.awaited)
        }
    }

    /// Returns whether `way` is kept.
    fn add(self, ways: &mut Vec<Way>, way: Way) -> bool {
        if ways.iter().any(|known| self.is_no_worse(known, &way)) {
            return false;
        }
        ways.retain(|known| !self.is_no_worse(&way, known));
        ways.push(way);
        true
    }
}

impl Pass for Rounds<'_> {
    fn enter(&mut self, state: StateId, robots: &[Entry], local_steps: &[LocalStep]) {
        self.able = able(robots, local_steps);
        self.current.clear();
        for way in &self.ways[state as usize] {
            let mut way = way.clone();
            way.awaited.retain(|entry| count_of(&self.able, entry.local) > 0);
            self.seeking.add(&mut self.current, way);
        }
        if let Some(way) = self.current.first()
            && self.best.is_none_or(|best| self.seeking.prefers(way.rounds, best.0))
            && self.finals.binary_search(&state).is_ok()
        {
            self.best = Some((way.rounds, self.history.len() as u32));
        }
        self.history.extend(self.current.iter().map(|way| way.origin));
    }

    fn follow(&mut self, edge: Edge) -> bool {
        let Self { seeking, current, able, .. } = self;
        let known = &mut self.ways[edge.to as usize];
        let ways_before = known.len();
        let mut is_better = false;
        for (before, way) in ((self.history.len() - current.len()) as u32..).zip(current.iter()) {
            let begins = begins_a_round(&way.awaited, edge.step);
            let (rounds, awaited) =
                if begins { (way.rounds + 1, &*able) } else { (way.rounds, &way.awaited) };
            if known.first().is_some_and(|known| seeking.prefers(known.rounds, rounds)) {
                continue;
            }
            let mut origin = Origin { before, edge: edge.index, shares: 0 };
            let picking = Picking { seeking: *seeking, step: edge.step, able, awaited };
            share_out(picking, &mut Shares::new(), &mut |shares| {
                is_better |=
                    seeking.add(known, Way { rounds, awaited: after(awaited, edge.step, shares), origin });
                origin.shares += 1;
            });
        }
        self.open_ways = self.open_ways + known.len() - ways_before;
        is_better
    }

    fn finish(&mut self, state: StateId) {
        self.open_ways -= std::mem::take(&mut self.ways[state as usize]).len();
    }

    fn memory(&self) -> usize {
        // A list of ways has room for more than it holds.
        size_of_val(&self.ways[..])
            + 3 * self.open_ways * size_of::<Way>()
            + self.history.capacity() * size_of::<Origin>()
    }
}

fn extreme(seeking: Seeking, runs: &Runs, budget: &Budget) -> Result<Extreme, Undecided> {
    let mut ways = vec![Vec::new(); runs.graph.len()];
    ways[0].push(Way {
        rounds: 0,
        awaited: Awaited::new(),
        origin: Origin { before: NO_WAY, edge: 0, shares: 0 },
    });
    let mut pass = Rounds {
        seeking,
        finals: &runs.finals,
        ways,
        open_ways: 1,
        history: Vec::new(),
        current: Vec::new(),
        able: Awaited::new(),
        best: None,
    };
    runs.order.visit(&runs.graph, &mut runs.system.fresh_copy(), &mut pass, budget)?;
    let (rounds, mut place) = pass.best.ok_or(Undecided::Unconfirmed)?;
    let mut origins = Vec::new();
    while pass.history[place as usize].before != NO_WAY {
        origins.push(pass.history[place as usize]);
        place = pass.history[place as usize].before;
    }
    origins.reverse();
    let steps = named_steps(seeking, runs, &origins).ok_or(Undecided::Unconfirmed)?;
    runs.extreme(rounds, &ConcreteRun::of_named_steps(runs.setup, steps, budget)?)
}

/// Follows a way from the start, and gives each step to robots that are awaited, or not, as its shares say.
fn named_steps(seeking: Seeking, runs: &Runs, origins: &[Origin]) -> Option<NamedSteps> {
    #[derive(Clone, Copy, PartialEq)]
    struct Robot {
        local: Local,
        is_awaited: bool,
    }
    let group =
        |(node, light, count)| vec![Robot { local: Local::idle(node, light), is_awaited: false }; count];
    let mut robots: Vec<Robot> = runs.setup.groups().flat_map(group).collect();
    let mut system = runs.system.fresh_copy();
    let mut state = 0;
    let mut awaited = Awaited::new();
    let mut named = NamedSteps::new();
    for origin in origins {
        let steps = runs.graph.steps(state, &mut system);
        let step = &steps[origin.edge as usize];
        let able = able(&runs.graph.state(state).robots, &Vec::from_iter(steps.iter().flatten().copied()));
        awaited.retain(|entry| count_of(&able, entry.local) > 0);
        let begins = begins_a_round(&awaited, step);
        if begins {
            awaited = able.clone();
        }
        for robot in &mut robots {
            robot.is_awaited = (robot.is_awaited || begins) && count_of(&able, robot.local) > 0;
        }
        let mut all_shares = Vec::new();
        let picking = Picking { seeking, step, able: &able, awaited: &awaited };
        share_out(picking, &mut Shares::new(), &mut |shares| all_shares.push(shares.clone()));
        let shares = all_shares.get(origin.shares as usize)?;
        let mut takers: Vec<(usize, LocalStep)> = Vec::new();
        for (&local_step, &share) in step.iter().zip(shares) {
            for place in 0..local_step.robots() {
                let wanted = Robot { local: local_step.from, is_awaited: place < share };
                let is_free = |robot: usize| takers.iter().all(|taker| taker.0 != robot);
                takers.push((
                    (0..robots.len()).find(|&robot| robots[robot] == wanted && is_free(robot))?,
                    local_step,
                ));
            }
        }
        for &(robot, local_step) in &takers {
            robots[robot].local = local_step.to;
            robots[robot].is_awaited &= !ends_a_cycle(local_step);
        }
        named.push(takers);
        awaited = after(&awaited, step, shares);
        state = runs.graph.successors(state)[origin.edge as usize];
    }
    Some(named)
}

pub(super) fn range(runs: &Runs, budget: &Budget) -> Result<CostRange, Undecided> {
    let mut half = budget.without(runs.graph.memory());
    half.max_bytes /= 2;
    let fewest = || extreme(Seeking::Fewest, runs, &half);
    // Rounds go on for as long as a fair loop does.
    let most = || (!runs.has_fair_loop).then(|| extreme(Seeking::Most, runs, &half)).transpose();
    let (fewest, most) =
        if budget.may_use_threads() { rayon::join(fewest, most) } else { (fewest(), most()) };
    Ok(CostRange { fewest: fewest?, most: most? })
}
