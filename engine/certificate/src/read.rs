//! Reads the text of a certificate.

use std::str::FromStr;

use crate::claim::{Activation, Certificate, Claim, NumberedClaim};
use crate::cursor::{Cursor, Read, ReadError, lines};
use crate::robot::{Decision, Direction, Light, Robot};
use crate::scope::{LARGEST_PHI, MOST_COLORS, Moves, Scope, Starts, USUAL_LETTERS};
use crate::track::{LARGEST_CLAIM, Track};
use crate::write::{ACTORS, CLASSES, MOVES, SIGHTS, TIMINGS, VERSION};

/// The most nodes of a start's ring, with the hole after its span.
const LARGEST_RING: usize = 100_000;

impl FromStr for Certificate {
    type Err = ReadError;

    fn from_str(text: &str) -> Read<Self> {
        let mut lines = lines(text);
        read_heading(lines.next().unwrap_or(Cursor::after(text)))?;
        let scope = read_scope(lines.next().unwrap_or(Cursor::after(text)))?;
        let mut claims = Vec::new();
        for cursor in lines {
            claims.push(ClaimReader { cursor, scope, track: Track::Line }.claim()?);
        }
        Ok(Self { scope, claims })
    }
}

fn read_heading(mut cursor: Cursor) -> Read<()> {
    cursor.expect("ringlight")?;
    cursor.expect("certificate")?;
    let start = cursor.position();
    let version = cursor.number("version", 1..=u32::MAX as usize)?;
    if version > VERSION {
        let message = format!("this certificate has format version {version}, from a newer Ringlight");
        return Err(cursor.error_from(start, message));
    }
    cursor.expect_end()
}

fn read_scope(mut cursor: Cursor) -> Read<Scope> {
    cursor.expect("phi")?;
    let phi = cursor.number("range φ", 1..=LARGEST_PHI)?;
    cursor.expect(",")?;
    cursor.expect("colors")?;
    let (colors, letters, starts, moves);
    // A class needs only the number of colors. Given starts name them, because their robots have some of them.
    if cursor.is_at_number() {
        colors = cursor.number("number of colors", 1..=MOST_COLORS)?;
        letters = USUAL_LETTERS;
        starts = Starts::Class(read_setting(&mut cursor, "class", &CLASSES)?);
        moves = Moves::Cautious;
    } else {
        let named = read_letters(&mut cursor)?;
        colors = named.len();
        letters = std::array::from_fn(|light| named.get(light).copied().unwrap_or(USUAL_LETTERS[light]));
        starts = Starts::Given;
        moves = read_setting(&mut cursor, "moves", &MOVES)?;
    }
    let timing = read_setting(&mut cursor, "timing", &TIMINGS)?;
    let actors = read_setting(&mut cursor, "actors", &ACTORS)?;
    let sight = read_setting(&mut cursor, "sight", &SIGHTS)?;
    let crashes = cursor.eat(",");
    if crashes {
        cursor.expect("crashes")?;
    }
    cursor.expect_end()?;
    Ok(Scope { phi, colors, letters, starts, moves, timing, crashes, actors, sight })
}

fn read_letters(cursor: &mut Cursor) -> Read<Vec<char>> {
    let mut letters = Vec::new();
    while let Some(letter) =
        cursor.peek().filter(char::is_ascii_alphabetic).map(|next| next.to_ascii_uppercase())
    {
        if letters.contains(&letter) || letters.len() == MOST_COLORS {
            return Err(cursor.expected(&format!("at most {MOST_COLORS} different colors")));
        }
        cursor.expect(&letter.to_string())?;
        letters.push(letter);
    }
    if letters.is_empty() {
        Err(cursor.expected("a number of colors, or their letters"))
    } else {
        Ok(letters)
    }
}

/// Reads a comma, `name`, and one of `words`.
fn read_setting<T: Copy>(cursor: &mut Cursor, name: &str, words: &[(T, &str)]) -> Read<T> {
    cursor.expect(",")?;
    cursor.expect(name)?;
    for &(value, word) in words {
        if cursor.eat(word) {
            return Ok(value);
        }
    }
    let words: Vec<&str> = words.iter().map(|&(_, word)| word).collect();
    Err(cursor.expected(&format!("one of {}", words.join(", "))))
}

struct ClaimReader<'a> {
    cursor: Cursor<'a>,
    scope: Scope,
    /// It is a line until the claim names a ring.
    track: Track,
}

impl ClaimReader<'_> {
    fn claim(&mut self) -> Read<NumberedClaim> {
        let claim = if self.cursor.eat("start") {
            if self.scope.starts == Starts::Given {
                Claim::GivenStart(self.robots()?)
            } else {
                Claim::Start(self.span()?)
            }
        } else if self.cursor.eat("step") {
            Claim::Step(self.robots()?, self.step()?)
        } else if self.cursor.eat("cycle") {
            let robots = self.robots()?;
            let mut steps = vec![self.step()?];
            while !self.cursor.is_at_end() {
                steps.push(self.step()?);
            }
            Claim::Cycle(robots, steps)
        } else if self.cursor.eat("stuck") {
            Claim::Stuck(self.robots()?)
        } else if self.cursor.eat("split") {
            Claim::Split(self.robots()?)
        } else if self.cursor.eat("mirrored") {
            Claim::Mirrored(self.robots()?)
        } else if self.cursor.eat("periodic") {
            Claim::Periodic(self.robots()?)
        } else {
            return Err(self
                .cursor
                .expected("`start`, `step`, `stuck`, `cycle`, `split`, `mirrored` or `periodic`"));
        };
        self.cursor.expect_end()?;
        Ok(NumberedClaim { line: self.cursor.line, track: self.track, claim })
    }

    /// Reads ring text with White robots only. Returns its tower heights, without the empty nodes at the end.
    fn span(&mut self) -> Read<Vec<usize>> {
        let start = self.cursor.position();
        let mut heights = Vec::new();
        while heights.is_empty() || (!self.cursor.is_at_end() && heights.len() <= LARGEST_RING) {
            let height = self.tower()?;
            heights.extend(std::iter::repeat_n(height, self.repeats()?));
        }
        while heights.last() == Some(&0) {
            heights.pop();
        }
        if heights.is_empty()
            || heights.len() > LARGEST_CLAIM
            || heights.iter().sum::<usize>() > LARGEST_CLAIM
        {
            let message =
                format!("a start has from 1 to {LARGEST_CLAIM} robots, on a span of at most as many nodes");
            return Err(self.cursor.error_from(start, message));
        }
        Ok(heights)
    }

    /// Reads `^3`, `^{3}` or `^(3)`. Without one of them, a node stands once.
    fn repeats(&mut self) -> Read<usize> {
        if !self.cursor.eat("^") {
            return Ok(1);
        }
        let brackets = [("{", "}"), ("(", ")")].into_iter().find(|(open, _)| self.cursor.eat(open));
        let repeats = self.cursor.number("number of nodes", 0..=LARGEST_RING)?;
        if let Some((_, close)) = brackets {
            self.cursor.expect(close)?;
        }
        Ok(repeats)
    }

    /// Reads `.`, `W3` or `(WW2)`, and returns the number of robots.
    fn tower(&mut self) -> Read<usize> {
        if self.cursor.eat(".") {
            return Ok(0);
        }
        let has_brackets = self.cursor.eat("(");
        let mut height = self.white_robots()?;
        while has_brackets && !self.cursor.eat(")") {
            height += self.white_robots()?;
        }
        Ok(height)
    }

    fn white_robots(&mut self) -> Read<usize> {
        if !self.cursor.eat("W") {
            return Err(self.cursor.expected("`.` or `W`, because a start has only White robots"));
        }
        if self.cursor.is_at_number() {
            self.cursor.number("number of robots", 1..=LARGEST_CLAIM)
        } else {
            Ok(1)
        }
    }

    /// Reads robots such as `0W>R+` and `2Bx`, up to a `|` or the end of the line. For given starts, `on 5 nodes:` comes first.
    fn robots(&mut self) -> Read<Vec<Robot>> {
        if self.scope.starts == Starts::Given {
            self.cursor.expect("on")?;
            self.track = Track::Ring(self.cursor.number("number of nodes", 3..=LARGEST_CLAIM)?);
            self.cursor.expect("nodes")?;
            self.cursor.expect(":")?;
        }
        let start = self.cursor.position();
        let mut robots = vec![self.robot()?];
        while !self.cursor.is_at_end() && self.cursor.peek() != Some('|') {
            robots.push(self.robot()?);
            if robots.len() > LARGEST_CLAIM {
                return Err(self
                    .cursor
                    .error_from(start, format!("a claim has at most {LARGEST_CLAIM} robots")));
            }
        }
        Ok(robots)
    }

    fn robot(&mut self) -> Read<Robot> {
        let last_node = match self.track {
            Track::Line => LARGEST_CLAIM,
            Track::Ring(nodes) => nodes - 1,
        };
        let node = self.cursor.number("node", 0..=last_node)?;
        let mut robot = Robot::idle(node as i32, self.light()?);
        if self.cursor.eat(">") {
            robot.pending.light = self.light()?;
        }
        robot.pending.direction = self.direction();
        if self.cursor.eat("x") {
            robot.crash();
        }
        Ok(robot)
    }

    /// Reads `|` and activations such as `2=B-`, `0` and `1x`.
    fn step(&mut self) -> Read<Vec<Activation>> {
        self.cursor.expect("|")?;
        let mut activations = vec![self.activation()?];
        while self.cursor.eat(",") {
            activations.push(self.activation()?);
        }
        Ok(activations)
    }

    fn activation(&mut self) -> Read<Activation> {
        let robot = self.cursor.number("robot", 0..=LARGEST_CLAIM)?;
        let mut decision = None;
        if self.cursor.eat("=") {
            decision = Some(Decision { light: self.light()?, direction: self.direction() });
        }
        Ok(Activation { robot, decision, crashes: self.cursor.eat("x") })
    }

    fn light(&mut self) -> Read<Light> {
        for (light, letter) in (0..).zip(&self.scope.letters[..self.scope.colors]) {
            if self.cursor.eat(letter.encode_utf8(&mut [0; 4])) {
                return Ok(light);
            }
        }
        Err(self.cursor.expected("one of the certificate's colors"))
    }

    fn direction(&mut self) -> Option<Direction> {
        if self.cursor.eat("+") {
            Some(Direction::Clockwise)
        } else if self.cursor.eat("-") {
            Some(Direction::Counterclockwise)
        } else {
            None
        }
    }
}
