//! Reads rule text.

mod rule;

use std::ops::Range;
use std::str::FromStr;
use std::sync::Arc;

use rule::read_rule;

use super::headers::{NAME, STARTS, is_header, value_on_line};
use super::{Parsed, Rules, listing};
use crate::limits::{self, LimitError};
use crate::model::{Color, Palette};
use crate::start_set::{self, StartSet};
use crate::text::{Scanner, TextError, lines};
use crate::typography::{self, Comments, Rewritten};

type Read<T> = Result<T, TextError>;

impl FromStr for Rules {
    type Err = TextError;

    fn from_str(text: &str) -> Result<Self, TextError> {
        let parsed = read(text, limits::RULES).or_else(|error| read_rewritten(text).unwrap_or(Err(error)))?;
        Ok(Self(Arc::new(parsed)))
    }
}

/// Reads text that was copied from a PDF or from LaTeX, or typed with an input method. `None` if it is too long.
fn read_rewritten(typed: &str) -> Option<Read<Parsed>> {
    let rewritten = match typography::signs(typed, Comments::Allowed)? {
        Ok(signs) => Rewritten::new(listing::join_lines(&signs)),
        Err(error) => return Some(Err(error)),
    };
    let mut parsed = match read(&rewritten.text, limits::RULES) {
        Ok(parsed) => parsed,
        Err(error) => return Some(Err(rewritten.locate(typed, error))),
    };
    parsed.text = typed.into();
    let mut trace = |span: &mut Range<usize>| *span = rewritten.typed(span);
    trace(&mut parsed.colors_span);
    parsed.name.iter_mut().for_each(&mut trace);
    for rule in &mut parsed.rules {
        trace(&mut rule.span);
        trace(&mut rule.action_span);
        trace(&mut rule.proviso_span);
        for part in &mut rule.parts {
            part.visit_spans(&mut trace);
        }
    }
    Some(Ok(parsed))
}

pub(super) fn read(text: &str, most_rules: usize) -> Read<Parsed> {
    let name = only_value(text, NAME, "the rules have a name already")?;
    let starts =
        only_value(text, STARTS, "the rules have a line `starts:` already; join two sets with `or`")?;
    let mut lines = lines(text).filter(|(line, _)| !is_header(text, line.clone()));
    let Some((colors_span, _)) = lines.next() else {
        return Err(TextError::new(text, 0..0, "expected a first line such as `colors: W R B`"));
    };
    let palette = read_colors(Scanner::new(text, colors_span.clone()))?;
    let starts = starts.map(|span| read_starts(text, span, &palette)).transpose()?;
    let mut rules = Vec::new();
    while let Some((span, sentence)) = lines.next() {
        let over = |limit| TextError::new(text, span.clone(), limit);
        if rules.len() == most_rules {
            let found = most_rules + 1 + lines.by_ref().count();
            LimitError::check("rules", found as u128, 0..=most_rules).map_err(over)?;
        }
        LimitError::check("bytes in one rule", span.len() as u128, 0..=limits::RULE_BYTES).map_err(over)?;
        rules.push(read_rule(text, span, sentence, &palette)?);
    }
    Ok(Parsed { text: text.into(), name, starts, palette, colors_span, rules })
}

fn only_value(text: &str, key: &str, if_twice: &str) -> Read<Option<Range<usize>>> {
    let mut values = lines(text).filter_map(|(line, _)| value_on_line(text, line, key));
    let first = values.next();
    match values.next() {
        Some(second) => Err(TextError::new(text, second, if_twice)),
        None => Ok(first),
    }
}

fn read_starts(text: &str, span: Range<usize>, palette: &Palette) -> Read<StartSet> {
    let starts = start_set::read(text, span.clone())?;
    match starts.color_outside(&palette.0) {
        Some(color) => Err(TextError::new(text, span, format!("color {color} is not in the `colors:` line"))),
        None => Ok(starts),
    }
}

const COLOR_NAMES: [&str; 7] = ["White", "Red", "Blue", "Purple", "Green", "Yellow", "Orange"];

/// Reads the name of a color, if one comes next and `is_name` takes its letters for one.
fn eat_color_name(scanner: &mut Scanner, is_name: impl Fn(&str) -> bool) -> Option<Color> {
    let name = COLOR_NAMES.into_iter().find(|name| is_name(name) && scanner.eat(name))?;
    name.chars().next().and_then(Color::from_letter)
}

fn read_colors(mut scanner: Scanner) -> Result<Palette, TextError> {
    let line = scanner.position();
    if !(scanner.eat("colors") || scanner.eat("colours")) {
        return Err(scanner.expected("a first line such as `colors: W R B`"));
    }
    scanner.expect(":")?;
    let mut colors = Vec::new();
    while colors.is_empty() || scanner.peek().is_some() {
        let start = scanner.position();
        let color = read_declared_color(&mut scanner)?;
        if colors.contains(&color) {
            return Err(scanner.error_since(start, format!("color {color} is declared twice")));
        }
        colors.push(color);
        scanner.eat(",");
    }
    LimitError::check("colors", colors.len() as u128, 1..=limits::COLORS)
        .map_err(|limit| scanner.error_since(line, limit))?;
    Ok(Palette(colors))
}

/// `W`, `White`, or as the paper has it, `W (White)`.
fn read_declared_color(scanner: &mut Scanner) -> Read<Color> {
    let start = scanner.position();
    if let Some(color) = eat_color_name(scanner, |_| true) {
        return Ok(color);
    }
    let color = read_color(scanner, "a color, which is one letter from A to Z")?;
    if scanner.peek().is_some_and(char::is_alphanumeric) && scanner.position() == start + 1 {
        scanner.skip();
        return Err(scanner.error_since(
            start,
            "a color is one letter, or a name such as White; put a space between colors",
        ));
    }
    if scanner.eat("(") {
        while scanner.peek().is_some_and(|next| next != ')') {
            scanner.skip();
        }
        scanner.expect(")")?;
    }
    Ok(color)
}

fn read_color(scanner: &mut Scanner, wanted: &str) -> Result<Color, TextError> {
    let color = scanner.peek().and_then(Color::from_letter).ok_or_else(|| scanner.expected(wanted))?;
    scanner.skip();
    Ok(color)
}
