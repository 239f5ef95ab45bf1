//! Reads and writes ring text, such as `W3.(WR2).^40`.

use std::fmt;
use std::str::FromStr;

use super::ring::check_size;
use super::{Color, Ring, Tower};
use crate::limits;
use crate::text::{Scanner, TextError};
use crate::typography::{self, Comments, Rewritten};

/// Runs of more equal nodes than this are written with `^`.
const LONG_RUN: usize = 20;

impl FromStr for Ring {
    type Err = TextError;

    fn from_str(text: &str) -> Result<Self, TextError> {
        read(text).or_else(|error| {
            let rewritten = Rewritten::new(typography::signs(text, Comments::None).ok_or(error)??);
            read(&rewritten.text).map_err(|error| rewritten.locate(text, error))
        })
    }
}

fn read(text: &str) -> Result<Ring, TextError> {
    let mut scanner = Scanner::new(text, 0..text.len());
    let mut towers = Vec::new();
    let mut robots = 0u128;
    while scanner.peek().is_some() {
        let start = scanner.position();
        let (tower, height) = read_tower(&mut scanner)?;
        let repeats = read_repeats(&mut scanner)?;
        robots = robots.saturating_add(height.saturating_mul(repeats.into()));
        let nodes = towers.len() as u128 + u128::from(repeats);
        check_size(nodes.max(limits::MIN_NODES as u128), robots)
            .map_err(|limit| scanner.error_since(start, limit))?;
        towers.resize(nodes as usize, tower);
    }
    Ring::new(towers).map_err(|limit| scanner.error_since(0, limit))
}

/// `^40`, `^{40}` or `^(40)`. Without one of them, a node stands once.
fn read_repeats(scanner: &mut Scanner) -> Result<u64, TextError> {
    if !scanner.eat("^") {
        return Ok(1);
    }
    let brackets = [("{", "}"), ("(", ")")].into_iter().find(|(open, _)| scanner.eat(open));
    let repeats = scanner.number().ok_or_else(|| scanner.expected("a number of nodes after `^`"))?;
    if let Some((_, close)) = brackets {
        scanner.expect(close)?;
    }
    Ok(repeats)
}

/// Reads one node. The height comes apart, because it may be more than a tower can hold.
fn read_tower(scanner: &mut Scanner) -> Result<(Tower, u128), TextError> {
    let mut tower = Tower::default();
    let mut height = 0;
    if scanner.eat("(") {
        height += read_group(scanner, &mut tower, "a color letter")?;
        while !scanner.eat(")") {
            height += read_group(scanner, &mut tower, "a color letter or `)`")?;
        }
    } else if !scanner.eat(".") {
        height += read_group(scanner, &mut tower, "`.`, a color letter or `(`")?;
    }
    Ok((tower, height))
}

fn read_group(scanner: &mut Scanner, tower: &mut Tower, wanted: &str) -> Result<u128, TextError> {
    let start = scanner.position();
    let color = scanner.peek().and_then(Color::from_letter).ok_or_else(|| scanner.expected(wanted))?;
    scanner.skip();
    let count = scanner.number().unwrap_or(1);
    if count == 0 {
        return Err(scanner.error_since(start, "a count starts at 1; write `.` for an empty node"));
    }
    tower.add(color, count.try_into().unwrap_or(usize::MAX));
    Ok(count.into())
}

impl fmt::Display for Tower {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (open, close) = match self.groups().count() {
            0 => (".", ""),
            1 => ("", ""),
            _ => ("(", ")"),
        };
        f.write_str(open)?;
        for (color, count) in self.groups() {
            write!(f, "{color}")?;
            if count > 1 {
                write!(f, "{count}")?;
            }
        }
        f.write_str(close)
    }
}

impl fmt::Display for Ring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for run in self.towers().chunk_by(|a, b| a == b) {
            if run.len() > LONG_RUN {
                write!(f, "{}^{}", run[0], run.len())?;
            } else {
                run.iter().try_for_each(|tower| write!(f, "{tower}"))?;
            }
        }
        Ok(())
    }
}
