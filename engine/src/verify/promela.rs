//! Writes a setup for the Spin model checker. Guards become expressions, and robots processes, so
//! that Spin shares neither our decisions nor our reductions.

use crate::Setup;
use crate::limits::LimitError;
use crate::model::{Direction, Goal, Light, Model, Motion, Timing};
use crate::rules::{Algorithm, Bound, Guard, NodeTest, Orientation};

/// Spin runs at most 255 processes.
const MOST_ROBOTS: usize = 250;

/// Spin limits the statements of one `d_step`.
const RULES_IN_A_STEP: usize = 100;
/// Beyond this, Spin and the C compiler take minutes, or give up.
const MOST_NODE_TESTS: usize = 100_000;
/// Each is part of every state.
const MOST_EXPLORED_NODES: usize = 10_000;

/// A Promela model whose one property holds, under weak fairness, exactly if `setup` meets its goal.
pub fn promela(setup: &Setup) -> Result<String, LimitError> {
    let ring = setup.ring();
    let algorithm = setup.algorithm();
    let nodes = ring.nodes();
    let robots = ring.robots();
    let phi = algorithm.phi();
    LimitError::check("robots in a Promela model", robots as u128, 1..=MOST_ROBOTS)?;
    let parts = algorithm.all_copies().flat_map(|(_, copy)| &copy.parts);
    LimitError::check(
        "tests of a node in a Promela model",
        parts.map(|part| tests(&part.guard)).sum(),
        0..=MOST_NODE_TESTS,
    )?;
    let Model { crashes, max_crashes, goal, counts, .. } = setup.model();
    let remembered = if goal == Goal::Explore { nodes } else { 0 };
    LimitError::check("nodes to explore in a Promela model", remembered as u128, 0..=MOST_EXPLORED_NODES)?;
    let occupied = ring.towers().iter().filter(|tower| !tower.is_empty()).count();
    let list = |value: fn(usize, Light) -> usize| {
        let values =
            setup.groups().flat_map(|(node, light, count)| vec![value(node, light).to_string(); count]);
        values.collect::<Vec<_>>().join(", ")
    };
    Ok(format!(
        "/* Ringlight: {robots} robots on {nodes} nodes at phi = {phi}, timing {timing:?}. To check it:
 *   spin -a FILE.pml && gcc -O2 -DNOREDUCE -DNFAIR={fairness} -DVECTORSZ={vector} -o pan pan.c && ./pan -a -f -m1000000
 * The robots meet their goal if the search is complete and reports no error. */
#define N {nodes}
#define PHI {phi}
#define ROBOTS {robots}
#define ASYNC {is_async}
#define FSYNC {is_fsync}
#define SEQUENTIAL {is_sequential}
#define COUNTS {counts}
#define CRASHES {crashes}
#define MAX_CRASHES {max_crashes}
#define EXPLORE {explore}
#define PATROL {patrol}

{node_type} node[ROBOTS] = {{ {} }};
byte light[ROBOTS] = {{ {} }};
bit good = {good};

{processes}",
        list(|node, _| node),
        list(|_, light| light.into()),
        timing = setup.timing(),
        fairness = robots / 4 + 3,
        vector = 1024 + 32 * robots + remembered,
        is_async = u8::from(setup.timing() == Timing::Async),
        is_fsync = u8::from(setup.timing() == Timing::Fsync),
        is_sequential = u8::from(setup.timing() == Timing::Sequential),
        max_crashes = max_crashes.min(robots),
        node_type = if nodes <= 256 { "byte" } else { "int" },
        counts = u8::from(counts), crashes = u8::from(crashes), explore = u8::from(goal == Goal::Explore), patrol = u8::from(goal == Goal::Patrol),
        good = u8::from(match goal { Goal::Gather => occupied == 1, Goal::Explore => occupied == nodes, Goal::Patrol => false }),
        processes = include_str!("model.pml").replace("RULES\n", &rules(algorithm)),
    ))
}

fn tests(guard: &Guard) -> u128 {
    match guard {
        Guard::Node(_) => 1,
        Guard::Not(guard) => tests(guard),
        Guard::Nearest { guard, width } => (1 + tests(guard)) * *width as u128,
        Guard::Repeat { guard, times, .. } => tests(guard) * *times as u128,
        Guard::All(parts) => parts.iter().map(|part| tests(&part.1)).sum(),
        Guard::Any(guards) => guards.iter().map(tests).sum(),
    }
}

fn rules(algorithm: &Algorithm) -> String {
    let statements = algorithm.all_copies().map(|(index, copy)| {
        let rule = &algorithm.rules().list()[index];
        let [forward, mirrored] = Orientation::BOTH.map(|orientation| {
            let node = |at: usize| orientation.node(at, 2 * algorithm.phi() + 1);
            joined(copy.parts.iter().map(|part| expression(&part.guard, part.positions.start, &node)), "&&")
        });
        let motion = match rule.motion {
            Motion::Stay => 0,
            Motion::Toward(Direction::Clockwise) => 1,
            Motion::Toward(Direction::Counterclockwise) => 2,
            Motion::Either => 3,
        };
        let label: String = rule.label().chars().filter(|c| c.is_ascii_alphanumeric() || *c == '-').take(40).collect();
        format!(
            "  /* {label} */\n  ways = (action != 0 -> ways : {forward} + 2 * {mirrored});\n  action = (action == 0 && ways != 0 -> {} : action);\n",
            1 + 4 * rule.light.unwrap_or(8) + motion
        )
    });
    let statements: Vec<String> = statements.collect();
    statements
        .chunks(RULES_IN_A_STEP)
        .map(|rules| format!("d_step {{\n  see(ME);\n{}}};\n", rules.concat()))
        .collect()
}

/// `node` gives the place in the view of a position in the guard.
fn expression(guard: &Guard, at: usize, node: &dyn Fn(usize) -> usize) -> String {
    let laid = |guard, at| expression(guard, at, node);
    match guard {
        Guard::Node(NodeTest::Any) => "1".into(),
        Guard::Node(NodeTest::Occupied) => format!("(view[{}] != 0)", node(at)),
        Guard::Node(NodeTest::Has(light)) => format!("((view[{}] & {}) != 0)", node(at), 1u8 << light),
        Guard::Node(NodeTest::Exactly(lights)) => format!("(view[{}] == {lights})", node(at)),
        Guard::Node(NodeTest::OwnColor(light)) => format!("(light[ME] == {light})"),
        Guard::Node(NodeTest::Count(test)) => {
            let number = format!("number[{}]", 9 * node(at) + usize::from(test.light.unwrap_or(8)));
            let sign = test.relation.to_string().replace('=', "==").replace('≤', "<=").replace('≥', ">=");
            match test.bound {
                Bound::Robots(robots) => format!("({number} {sign} {robots})"),
                Bound::Half => format!("(2 * {number} {sign} ROBOTS)"),
                Bound::HalfPlus(offset) => format!("(2 * {number} {sign} ROBOTS + ({}))", 2 * offset),
            }
        }
        Guard::Nearest { guard, width } => {
            Guard::outward(at, *width).rev().fold("0".into(), |further, position| {
                format!("(view[{}] != 0 -> {} : {further})", node(position), laid(guard, position))
            })
        }
        Guard::Not(guard) => format!("(!{})", laid(guard, at)),
        Guard::Repeat { guard, width, times } => {
            joined((0..*times).map(|i| laid(guard, at + i * width)), "&&")
        }
        Guard::All(parts) => joined(parts.iter().map(|(offset, guard)| laid(guard, at + offset)), "&&"),
        Guard::Any(guards) => joined(guards.iter().map(|guard| laid(guard, at)), "||"),
    }
}

fn joined(terms: impl Iterator<Item = String>, operator: &str) -> String {
    let mut terms: Vec<String> = terms.collect();
    match terms.len() {
        0 => "1".into(),
        1 => terms.remove(0),
        _ => format!("({})", terms.join(&format!(" {operator} "))),
    }
}
