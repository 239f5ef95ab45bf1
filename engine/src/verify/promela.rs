//! Writes a setup for the Spin model checker. Guards become expressions, and robots processes, so
//! that Spin shares neither our decisions nor our reductions.

use crate::Setup;
use crate::limits::LimitError;
use crate::model::{Direction, Motion, Timing};
use crate::rules::{Algorithm, Guard, NodeTest};

/// Spin runs at most 255 processes.
const MOST_ROBOTS: usize = 250;

/// A Promela model whose property `gathers` holds, under weak fairness, exactly if `setup` gathers.
pub fn promela(setup: &Setup) -> Result<String, LimitError> {
    let (ring, algorithm) = (setup.ring(), setup.algorithm());
    let (nodes, robots, phi) = (ring.nodes(), ring.robots(), algorithm.phi());
    LimitError::check("robots in a Promela model", robots as u128, 1..=MOST_ROBOTS)?;
    let colors = algorithm.rules().colors().len();
    let (mut lights, mut counts) = (vec![0; nodes], vec![0; nodes * colors]);
    let (mut robot_nodes, mut robot_lights) = (Vec::new(), Vec::new());
    for (node, light, count) in setup.groups() {
        lights[node] |= 1 << light;
        counts[node * colors + usize::from(light)] = count;
        robot_nodes.extend([node].repeat(count));
        robot_lights.extend([usize::from(light)].repeat(count));
    }
    let list = |numbers: &[usize]| numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(", ");
    Ok(format!(
        "/* Ringlight: the start {ring} at phi = {phi}, timing {timing:?}. To check it:
 *   spin -a FILE.pml && gcc -O2 -DNOREDUCE -DNFAIR={fairness} -o pan pan.c && ./pan -a -f -m1000000
 * The robots gather if the search is complete and reports no error. */

#define N {nodes}
#define ROBOTS {robots}
#define COLORS {colors}
#define ASYNC {is_async}
#define QUORUM {quorum}

int node[ROBOTS] = {{ {} }};
byte light[ROBOTS] = {{ {} }};
byte lights[N] = {{ {} }};
byte count[N * COLORS] = {{ {} }};
byte occupied = {occupied};

/* The lights k nodes from robot r, whose right is clockwise if t is 1. */
#define SEE(r, t, k) lights[(node[r] + (t) * (k) + {phi} * N) % N]
{decide}
{processes}",
        list(&robot_nodes),
        list(&robot_lights),
        list(&lights),
        list(&counts),
        timing = setup.timing(),
        fairness = robots / 4 + 3,
        is_async = u8::from(setup.timing() == Timing::Async),
        quorum = if setup.timing() == Timing::Fsync { robots } else { 1 },
        occupied = lights.iter().filter(|&&lights| lights != 0).count(),
        decide = decide(algorithm),
        processes = include_str!("model.pml"),
    ))
}

fn decide(algorithm: &Algorithm) -> String {
    let (mut guards, mut body) = (String::new(), String::new());
    for (index, rule) in algorithm.rules().list().iter().enumerate() {
        let parts = algorithm.parts(index).iter();
        let terms = parts
            .map(|part| expression(&part.guard, part.positions.start as isize - algorithm.phi() as isize));
        guards += &format!("#define RULE{index}(r, t) {}\n", joined(terms, "&&"));
        let recolor = rule.light.map_or(String::new(), |light| format!("target[r] = {light}; "));
        let ways: &[i8] = match rule.motion {
            Motion::Stay => &[0],
            Motion::Toward(Direction::Clockwise) => &[1],
            Motion::Toward(Direction::Counterclockwise) => &[-1],
            Motion::Either => &[1, -1],
        };
        let label: String = rule.label().chars().filter(|c| c.is_ascii_alphanumeric() || *c == '-').collect();
        body += &format!("  if /* {label} */\n");
        for (turn, way) in [1, -1].into_iter().flat_map(|turn| ways.iter().map(move |way| (turn, turn * way)))
        {
            body += &format!(
                "  :: phase[r] == 0 && RULE{index}(r, {turn}) -> {recolor}way[r] = {way}; phase[r] = 1\n"
            );
        }
        body += "  :: else\n  fi;\n";
    }
    format!(
        "{guards}\n/* The first rule that matches, either way round, ends the Look phase. */\ninline decide(r) {{\n{body}  skip\n}}\n"
    )
}

fn expression(guard: &Guard, offset: isize) -> String {
    match guard {
        Guard::Node(NodeTest::Any) => "1".into(),
        Guard::Node(NodeTest::Occupied) => format!("(SEE(r, t, {offset}) != 0)"),
        Guard::Node(NodeTest::Has(light)) => format!("((SEE(r, t, {offset}) & {}) != 0)", 1u8 << light),
        Guard::Node(NodeTest::Exactly(lights)) => format!("(SEE(r, t, {offset}) == {lights})"),
        Guard::Node(NodeTest::OwnColor(light)) => format!("(light[r] == {light})"),
        Guard::Not(guard) => format!("(!{})", expression(guard, offset)),
        Guard::Repeat { guard, width, times } => {
            joined((0..*times).map(|i| expression(guard, offset + (i * width) as isize)), "&&")
        }
        Guard::All(parts) => {
            joined(parts.iter().map(|(at, guard)| expression(guard, offset + *at as isize)), "&&")
        }
        Guard::Any(guards) => joined(guards.iter().map(|guard| expression(guard, offset)), "||"),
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
