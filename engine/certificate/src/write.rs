//! Writes a certificate as text: a heading, the scope, and a line for each claim.

use std::fmt::{self, Display, Formatter};

use crate::claim::{Activation, Certificate, Claim};
use crate::robot::{Direction, Light, Robot};
use crate::scope::{Actors, Class, Eyesight, Scope, Timing};

pub(crate) const VERSION: usize = 1;
/// The letter of each light.
pub(crate) const LETTERS: [char; 8] = ['W', 'R', 'B', 'P', 'G', 'Y', 'O', 'C'];
/// More equal nodes in a row than this are written once, with `^` and their number.
const LONG_RUN: usize = 20;

pub(crate) const CLASSES: [(Class, &str); 6] = [
    (Class::MOdd, "m-odd"),
    (Class::OOdd, "o-odd"),
    (Class::MEvenOOdd, "m-even-o-odd"),
    (Class::EitherOdd, "either-odd"),
    (Class::EvenEven, "even-even"),
    (Class::All, "all"),
];
pub(crate) const TIMINGS: [(Timing, &str); 3] =
    [(Timing::Fsync, "fsync"), (Timing::Ssync, "ssync"), (Timing::Async, "async")];
pub(crate) const ACTORS: [(Actors, &str); 2] = [(Actors::Borders, "borders"), (Actors::Everyone, "everyone")];
pub(crate) const SIGHTS: [(Eyesight, &str); 2] = [(Eyesight::Near, "near"), (Eyesight::Full, "full")];

fn word_for<T: PartialEq>(wanted: T, words: &[(T, &'static str)]) -> &'static str {
    words.iter().find(|(value, _)| *value == wanted).map_or("", |(_, word)| word)
}

pub(crate) fn letter(light: Light) -> char {
    LETTERS[usize::from(light)]
}

fn sign(direction: Option<Direction>) -> &'static str {
    match direction {
        Some(Direction::Clockwise) => "+",
        Some(Direction::Counterclockwise) => "-",
        None => "",
    }
}

impl Display for Certificate {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "ringlight certificate {VERSION}")?;
        write_scope(f, self.scope)?;
        for numbered in &self.claims {
            match &numbered.claim {
                Claim::Start(heights) => write_start(f, heights, self.scope.phi)?,
                Claim::Stuck(robots) => write_robots(f, "stuck", robots)?,
                Claim::Split(robots) => write_robots(f, "split", robots)?,
                Claim::Mirrored(robots) => write_robots(f, "mirrored", robots)?,
                Claim::Step(robots, activations) => {
                    write_robots(f, "step", robots)?;
                    write_step(f, activations)?;
                }
                Claim::Cycle(robots, steps) => {
                    write_robots(f, "cycle", robots)?;
                    for activations in steps {
                        write_step(f, activations)?;
                    }
                }
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

fn write_scope(f: &mut Formatter, scope: Scope) -> fmt::Result {
    write!(f, "phi {}, colors {}", scope.phi, scope.colors)?;
    write!(f, ", class {}", word_for(scope.class, &CLASSES))?;
    write!(f, ", timing {}", word_for(scope.timing, &TIMINGS))?;
    write!(f, ", actors {}", word_for(scope.actors, &ACTORS))?;
    write!(f, ", sight {}", word_for(scope.sight, &SIGHTS))?;
    if scope.crashes {
        write!(f, ", crashes")?;
    }
    writeln!(f)
}

/// The span is followed by a hole of φ + 1 nodes, so that the text is a whole ring that one can verify.
fn write_start(f: &mut Formatter, heights: &[usize], phi: usize) -> fmt::Result {
    write!(f, "start ")?;
    let ring = [heights, &vec![0; phi + 1]].concat();
    for run in ring.chunk_by(|a, b| a == b) {
        let node = match run[0] {
            0 => ".".to_string(),
            1 => "W".to_string(),
            height => format!("W{height}"),
        };
        if run.len() > LONG_RUN {
            write!(f, "{node}^{}", run.len())?;
        } else {
            write!(f, "{}", node.repeat(run.len()))?;
        }
    }
    Ok(())
}

pub(crate) fn write_robots(f: &mut Formatter, keyword: &str, robots: &[Robot]) -> fmt::Result {
    write!(f, "{keyword}")?;
    for robot in robots {
        write!(f, " {}{}", robot.node, letter(robot.light))?;
        if robot.pending.light != robot.light {
            write!(f, ">{}", letter(robot.pending.light))?;
        }
        write!(f, "{}", sign(robot.pending.direction))?;
        if robot.has_crashed {
            write!(f, "x")?;
        }
    }
    Ok(())
}

fn write_step(f: &mut Formatter, activations: &[Activation]) -> fmt::Result {
    for (index, activation) in activations.iter().enumerate() {
        let separator = if index == 0 { " |" } else { "," };
        write!(f, "{separator} {}", activation.robot)?;
        if let Some(decision) = activation.decision {
            write!(f, "={}{}", letter(decision.light), sign(decision.direction))?;
        }
        if activation.crashes {
            write!(f, "x")?;
        }
    }
    Ok(())
}
