//! Writes a certificate as text: a heading, the scope, and a line for each claim.

use std::fmt::{self, Display, Formatter};

use crate::claim::{Activation, Certificate, Claim};
use crate::robot::{Direction, Light, Robot};
use crate::scope::{Actors, Class, Eyesight, Moves, Scope, Starts, Timing};
use crate::track::Track;

/// The newest format. It adds given starts, and a certificate for a class is still written in version 1.
pub(crate) const VERSION: usize = 2;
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
pub(crate) const MOVES: [(Moves, &str); 2] = [(Moves::Cautious, "cautious"), (Moves::Any, "any")];
pub(crate) const SIGHTS: [(Eyesight, &str); 2] = [(Eyesight::Near, "near"), (Eyesight::Full, "full")];

fn word_for<T: PartialEq>(wanted: T, words: &[(T, &'static str)]) -> &'static str {
    words.iter().find(|(value, _)| *value == wanted).map_or("", |(_, word)| word)
}

impl Scope {
    pub(crate) fn letter(self, light: Light) -> char {
        self.letters[usize::from(light)]
    }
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
        let scope = self.scope;
        writeln!(f, "ringlight certificate {}", if scope.starts == Starts::Given { VERSION } else { 1 })?;
        write_scope(f, scope)?;
        for numbered in &self.claims {
            let state = state_text(numbered.claim.robots(), numbered.track, scope);
            match &numbered.claim {
                Claim::Start(heights) => write_start(f, heights, scope.phi)?,
                Claim::GivenStart(_) => write!(f, "start {state}")?,
                Claim::Stuck(_) => write!(f, "stuck {state}")?,
                Claim::Split(_) => write!(f, "split {state}")?,
                Claim::Mirrored(_) => write!(f, "mirrored {state}")?,
                Claim::Periodic(_) => write!(f, "periodic {state}")?,
                Claim::Step(_, activations) => {
                    write!(f, "step {state}")?;
                    write_step(f, activations, scope)?;
                }
                Claim::Cycle(_, steps) => {
                    write!(f, "cycle {state}")?;
                    for activations in steps {
                        write_step(f, activations, scope)?;
                    }
                }
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

fn write_scope(f: &mut Formatter, scope: Scope) -> fmt::Result {
    write!(f, "phi {}", scope.phi)?;
    match scope.starts {
        Starts::Class(class) => write!(f, ", colors {}, class {}", scope.colors, word_for(class, &CLASSES))?,
        Starts::Given => {
            let letters = String::from_iter(&scope.letters[..scope.colors]);
            write!(f, ", colors {letters}, moves {}", word_for(scope.moves, &MOVES))?;
        }
    }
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

/// Such as `0W>R+ 2Bx`, or `on 5 nodes: 0W 1W`.
pub(crate) fn state_text(robots: &[Robot], track: Track, scope: Scope) -> String {
    let mut words = Vec::new();
    if let Track::Ring(nodes) = track {
        words.push(format!("on {nodes} nodes:"));
    }
    for robot in robots {
        let mut word = format!("{}{}", robot.node, scope.letter(robot.light));
        if robot.pending.light != robot.light {
            word.extend(['>', scope.letter(robot.pending.light)]);
        }
        word += sign(robot.pending.direction);
        if robot.has_crashed {
            word.push('x');
        }
        words.push(word);
    }
    words.join(" ")
}

fn write_step(f: &mut Formatter, activations: &[Activation], scope: Scope) -> fmt::Result {
    for (index, activation) in activations.iter().enumerate() {
        let separator = if index == 0 { " |" } else { "," };
        write!(f, "{separator} {}", activation.robot)?;
        if let Some(decision) = activation.decision {
            write!(f, "={}{}", scope.letter(decision.light), sign(decision.direction))?;
        }
        if activation.crashes {
            write!(f, "x")?;
        }
    }
    Ok(())
}
