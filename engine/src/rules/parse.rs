//! Reads rule text.

use std::ops::Range;
use std::str::FromStr;
use std::sync::Arc;

use super::guard::{Exponent, Form, NodeTest, Pattern};
use super::name::name_on_line;
use super::{Bound, CountTest, Parsed, Relation, Rule, Rules, listing};
use crate::limits::{self, LimitError};
use crate::model::{Color, Direction, Light, Motion, Palette};
use crate::text::{Scanner, TextError, is_blank, lines};
use crate::typography::{self, Comments, Rewritten};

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
        if let Some((_, span)) = &mut rule.range {
            trace(span);
        }
        for part in &mut rule.parts {
            part.visit_spans(&mut trace);
        }
    }
    Some(Ok(parsed))
}

pub(super) fn read(text: &str, most_rules: usize) -> Read<Parsed> {
    let mut names = lines(text).filter_map(|(line, _)| name_on_line(text, line));
    let name = names.next();
    if let Some(second) = names.next() {
        return Err(TextError::new(text, second, "the rules have a name already"));
    }
    let mut lines = lines(text).filter(|(line, _)| name_on_line(text, line.clone()).is_none());
    let Some((colors_span, _)) = lines.next() else {
        return Err(TextError::new(text, 0..0, "expected a first line such as `colors: W R B`"));
    };
    let palette = read_colors(Scanner::new(text, colors_span.clone()))?;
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
    Ok(Parsed { text: text.into(), name, palette, colors_span, rules })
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

fn is_lone_term(line: &str) -> bool {
    line.chars().filter(|&character| !is_blank(character)).count() <= 4 && !line.contains(':')
}

fn read_rule(text: &str, span: Range<usize>, sentence: &str, palette: &Palette) -> Result<Rule, TextError> {
    let line = &text[span.clone()];
    let Some(colon) = line.find(':').filter(|&colon| colon > 0 && !line[colon..].starts_with("::")) else {
        // A label that is being typed is short too, but a torn stack leaves its own color alone on a line.
        let has_torn_stack =
            lines(text).map(|(span, _)| &text[span]).any(|line| is_lone_term(line) && line.starts_with('['));
        let message = if has_torn_stack && is_lone_term(line) {
            "this is no rule. If it is a row of a stacked node that copying has torn apart, write the stack in its rule, as in `[R & [W]]`"
        } else if line.chars().all(|character| character.is_alphanumeric() || character == '-') {
            "a rule reads `label: guard :: color, move`; a colon and the guard must follow this label"
        } else {
            "a rule reads `label: guard :: color, move`; its label is missing"
        };
        return Err(TextError::new(text, span, message));
    };
    let scanner = Scanner::new(text, span.start + colon + 1..span.end);
    let mut reader = Reader { scanner, palette, depth: 0, in_own_node: false };
    let parts = reader.sequence()?;
    if matches!(reader.scanner.peek(), Some(',' | '&')) {
        return Err(reader
            .scanner
            .expected("parentheses around “either” or “both”, as in `(R, B)` and `(R & B)`"));
    }
    if !reader.scanner.eat("::") {
        return Err(reader.scanner.expected("`::` and then the action"));
    }
    let action_start = reader.scanner.position();
    let (light, motion) = reader.action()?;
    let action_span = action_start..reader.scanner.read_to().max(action_start);
    let range = reader.range()?;
    let label = line[..colon].trim_matches(is_blank).into();
    Ok(Rule { label, sentence: sentence.into(), span, action_span, parts, range, light, motion })
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    palette: &'a Palette,
    depth: usize,
    in_own_node: bool,
}

type Read<T> = Result<T, TextError>;

impl Reader<'_> {
    fn action(&mut self) -> Read<(Option<Light>, Motion)> {
        let mut light = None;
        let mut motion = self.motion();
        if motion.is_none() && !self.is_past_action() {
            light = Some(self.light("a color, or a move: `->`, `<-`, `<->` or `stay`")?);
            self.scanner.eat(",");
            motion = self.motion();
        }
        self.scanner.eat(",");
        match (self.is_past_action(), motion) {
            (true, _) => Ok((light, motion.unwrap_or(Motion::Stay))),
            (_, None) => Err(self.scanner.expected("a move: `->`, `<-`, `<->` or `stay`")),
            (_, Some(_)) => Err(self.scanner.expected("the end of the rule after its move")),
        }
    }

    fn is_past_action(&mut self) -> bool {
        self.scanner.peek().is_none() || self.scanner.clone().eat("when")
    }

    fn eat_phi(&mut self) -> bool {
        ["φ", "phi", "\\phi"].into_iter().any(|name| self.scanner.eat(name))
    }

    /// `when φ = 5`.
    fn range(&mut self) -> Read<Option<(usize, Range<usize>)>> {
        let start = self.scanner.position();
        if !self.scanner.eat("when") {
            return Ok(None);
        }
        let phi = (self.eat_phi() && self.scanner.eat("=")).then(|| self.scanner.number()).flatten();
        let phi = phi.ok_or_else(|| self.scanner.expected("a range, as in `when φ = 5`"))?;
        LimitError::check("range φ", phi.into(), 1..=limits::PHI)
            .map_err(|limit| self.scanner.error_since(start, limit))?;
        match self.scanner.peek() {
            None => Ok(Some((phi as usize, start..self.scanner.read_to()))),
            Some(_) => Err(self.scanner.expected("the end of the rule after its range")),
        }
    }

    /// What may follow a color or `?`, such as `≥2`.
    fn count(&mut self, light: Option<Light>) -> Read<Option<NodeTest>> {
        let found = Relation::ALL.into_iter().find(|known| known.1.iter().any(|sign| self.scanner.eat(sign)));
        let Some((relation, _)) = found else { return Ok(None) };
        let start = self.scanner.position();
        let bound = match self.scanner.number() {
            Some(robots) => {
                LimitError::check("robots", robots.into(), 0..=limits::ROBOTS)
                    .map_err(|limit| self.scanner.error_since(start, limit))?;
                Bound::Robots(robots as u32)
            }
            None if self.scanner.eat("half") => Bound::Half,
            None => return Err(self.scanner.expected("a number of robots, or `half`")),
        };
        Ok(Some(NodeTest::Count(CountTest { light, relation, bound })))
    }

    fn motion(&mut self) -> Option<Motion> {
        let moves = [
            (["↔", "<->"], Motion::Either),
            (["→", "->"], Motion::Toward(Direction::Clockwise)),
            (["←", "<-"], Motion::Toward(Direction::Counterclockwise)),
            (["⊥", "stay"], Motion::Stay),
        ];
        let found = moves.into_iter().find(|(words, _)| words.iter().any(|word| self.scanner.eat(word)));
        found.map(|(_, motion)| motion)
    }

    fn light(&mut self, wanted: &str) -> Read<Light> {
        let start = self.scanner.position();
        let is_declared =
            |letter| Color::from_letter(letter).is_some_and(|color| self.palette.light(color).is_some());
        // Where R, E and D are all colors, `Red` is three nodes.
        let named = eat_color_name(&mut self.scanner, |name| !name.chars().all(is_declared));

        let color = match named {
            Some(color) => color,
            None => read_color(&mut self.scanner, wanted)?,
        };
        if let Some(light) = self.palette.light(color) {
            return Ok(light);
        }
        let (span, word) = self.scanner.word_at(start);
        if named.is_none() && word.len() > 2 && word.contains(char::is_lowercase) {
            let message = format!(
                "`{word}` is not a color: write one letter of the `colors:` line, or one of {}",
                COLOR_NAMES.join(", ")
            );
            return Err(self.scanner.error_at(span, message));
        }
        Err(self.scanner.error_since(start, format!("color {color} is not in the `colors:` line")))
    }

    fn since(&self, start: usize, form: Form) -> Pattern {
        Pattern { span: start..self.scanner.read_to(), form }
    }

    /// Goes one level deeper, after a bracket or a sign that starts at `start`.
    fn nested<T>(&mut self, start: usize, read: impl FnOnce(&mut Self) -> Read<T>) -> Read<T> {
        self.depth += 1;
        LimitError::check("nesting", self.depth as u128, 0..=limits::NESTING)
            .map_err(|limit| self.scanner.error_since(start, limit))?;
        let result = read(self);
        self.depth -= 1;
        result
    }

    fn either(&mut self) -> Read<Pattern> {
        self.separated(",", Form::Any, |reader| {
            reader.separated("&", Form::All, |reader| {
                let start = reader.scanner.position();
                let parts = reader.sequence()?;
                Ok(reader.since(start, Form::Sequence(parts)))
            })
        })
    }

    fn separated(
        &mut self,
        separator: &str,
        form: fn(Vec<Pattern>) -> Form,
        read: impl Fn(&mut Self) -> Read<Pattern>,
    ) -> Read<Pattern> {
        let start = self.scanner.position();
        let mut items = vec![read(self)?];
        while self.scanner.eat(separator)
            && !matches!(self.scanner.peek(), Some(')' | ']') if separator == ",")
        {
            items.push(read(self)?);
        }
        Ok(if items.len() == 1 { items.remove(0) } else { self.since(start, form(items)) })
    }

    fn sequence(&mut self) -> Read<Vec<Pattern>> {
        let mut parts = vec![self.term()?];
        while !matches!(self.scanner.peek(), None | Some(')' | ']' | ',' | '&' | ':')) {
            parts.push(self.term()?);
        }
        Ok(parts)
    }

    fn term(&mut self) -> Read<Pattern> {
        let start = self.scanner.position();
        if self.scanner.eat("¬") {
            let inner = self.nested(start, Self::term)?;
            return Ok(self.since(start, Form::Not(Box::new(inner))));
        }
        let form = self.atom(start)?;
        let atom = self.since(start, form);
        // Text from a PDF has exponents without their `^`. Nothing else in a guard begins with φ or a digit.
        let next = self.scanner.peek();
        let is_digit = next.is_some_and(|next| next.is_ascii_digit());
        if is_digit && matches!(atom.form, Form::Node(NodeTest::Has(_))) {
            self.scanner.number();
            return Err(self.scanner.error_since(start, "this may be a repetition or a count; write it as `W^2` for two such nodes, or as `W=2` for two robots"));
        }
        if !is_digit && next != Some('φ') && !self.scanner.eat("^") {
            return Ok(atom);
        }
        let exponent = self.exponent()?;
        Ok(self.since(start, Form::Repeat(Box::new(atom), exponent)))
    }

    fn atom(&mut self, start: usize) -> Read<Form> {
        let test = if self.scanner.eat("(") {
            let inner = self.nested(start, Self::either)?;
            self.scanner.expect(")")?;
            return Ok(Form::Sequence(vec![inner]));
        } else if self.scanner.eat("[") {
            let form = self.bracketed(start)?;
            self.scanner.expect("]")?;
            return Ok(form);
        } else if self.scanner.eat("∅") {
            NodeTest::Exactly(0)
        } else if self.scanner.eat("?") {
            self.count(None)?.unwrap_or(NodeTest::Occupied)
        } else if self.scanner.eat("*") {
            NodeTest::Any
        } else if self.scanner.eat("{") {
            let mut lights = 0;
            while !self.scanner.eat("}") {
                lights |= 1 << self.light("a color or `}`")?;
                self.scanner.eat(",");
            }
            NodeTest::Exactly(lights)
        } else {
            let light = self.light("a node, such as `∅`, `?`, `*` or a color")?;
            if self.scanner.eat("!") {
                NodeTest::Exactly(1 << light)
            } else {
                self.count(Some(light))?.unwrap_or(NodeTest::Has(light))
            }
        };
        Ok(Form::Node(test))
    }

    fn bracketed(&mut self, start: usize) -> Read<Form> {
        if self.in_own_node {
            return Ok(Form::Node(NodeTest::OwnColor(self.light("the robot's own color")?)));
        }
        if self.depth > 0 {
            return Err(self
                .scanner
                .error_since(start, "the own node `[…]` cannot stand inside `(…)` or after `¬`"));
        }
        self.in_own_node = true;
        let inner = self.nested(start, Self::either)?;
        self.in_own_node = false;
        Ok(Form::OwnNode(Box::new(inner)))
    }

    fn exponent(&mut self) -> Read<Exponent> {
        let close = [("(", ")"), ("{", "}")].into_iter().find(|pair| self.scanner.eat(pair.0));
        let mut sum = Exponent::default();
        let mut sign = 1;
        loop {
            if self.eat_phi() {
                sum.phis += sign;
            } else {
                let number = self.scanner.number().ok_or_else(|| self.scanner.expected("a number or `φ`"))?;
                sum.constant = sum.constant.saturating_add(sign * number.try_into().unwrap_or(i64::MAX));
            }
            // Without brackets only φ can begin a sum, as in `∅φ−1`.
            if close.is_none() && sum.phis == 0 {
                return Ok(sum);
            }
            if self.scanner.eat("+") {
                sign = 1;
            } else if self.scanner.eat("-") {
                sign = -1;
            } else {
                return close.map_or(Ok(()), |(_, close)| self.scanner.expect(close)).map(|()| sum);
            }
        }
    }
}
