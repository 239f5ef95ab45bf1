//! Reads one rule.

use std::ops::Range;

use super::{COLOR_NAMES, Read, eat_color_name, read_color};
use crate::limits::{self, LimitError};
use crate::model::{Color, Direction, Light, Motion, Palette};
use crate::rules::guard::{Form, NodeTest, Pattern};
use crate::rules::{Bound, CountTest, Proviso, Relation, Rule, Sum};
use crate::text::{Scanner, TextError, is_blank, lines};

fn is_lone_term(line: &str) -> bool {
    line.chars().filter(|&character| !is_blank(character)).count() <= 4 && !line.contains(':')
}

pub(super) fn read_rule(
    text: &str,
    span: Range<usize>,
    sentence: &str,
    palette: &Palette,
) -> Result<Rule, TextError> {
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
    let proviso_span = reader.scanner.position()..span.end;
    let proviso = Proviso::read(&mut reader.scanner)?;
    let has_k = |form: &Form| matches!(form, Form::Repeat(_, sum) if sum.ks != 0);
    if let Some(part) = parts.iter().find_map(|part| part.find(&has_k)).filter(|_| !proviso.is_family()) {
        let message = "k has no values; give them at the end of the rule, as in `for k = 0..φ-1`";
        return Err(TextError::new(text, part.span.clone(), message));
    }
    let label = line[..colon].trim_matches(is_blank).into();
    Ok(Rule {
        label,
        sentence: sentence.into(),
        span,
        action_span,
        parts,
        proviso,
        proviso_span,
        light,
        motion,
    })
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    palette: &'a Palette,
    depth: usize,
    in_own_node: bool,
}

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
        self.scanner.peek().is_none() || Proviso::comes_next(&self.scanner)
    }

    /// What may follow a color or `?`, such as `≥2`.
    fn count(&mut self, light: Option<Light>) -> Read<Option<NodeTest>> {
        let Some(relation) = Relation::eat(&mut self.scanner) else { return Ok(None) };
        let bound = if !self.scanner.eat("half") {
            Bound::Robots(self.robots("a number of robots, or `half`")?)
        } else if let Some((_, sign)) =
            [("+", 1), ("-", -1)].into_iter().find(|sign| self.scanner.eat(sign.0))
        {
            match self.robots("a number of robots")? {
                0 => Bound::Half,
                offset => Bound::HalfPlus(sign * offset as i32),
            }
        } else {
            Bound::Half
        };
        Ok(Some(NodeTest::Count(CountTest { light, relation, bound })))
    }

    fn robots(&mut self, wanted: &str) -> Read<u32> {
        let start = self.scanner.position();
        let robots = self.scanner.number().ok_or_else(|| self.scanner.expected(wanted))?;
        LimitError::check("robots", robots.into(), 0..=limits::ROBOTS)
            .map_err(|limit| self.scanner.error_since(start, limit))?;
        Ok(robots as u32)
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
        if self.scanner.eat("@") {
            if self.in_own_node {
                return Err(self
                    .scanner
                    .error_since(start, "`@` stands for a whole side, so it cannot be in the own node"));
            }
            let inner = self.nested(start, Self::term)?;
            return Ok(self.since(start, Form::Nearest(Box::new(inner))));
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

    fn exponent(&mut self) -> Read<Sum> {
        let close = [("(", ")"), ("{", "}")].into_iter().find(|pair| self.scanner.eat(pair.0));
        let mut sum = Sum::read_term(&mut self.scanner)?;
        // Without brackets only φ can begin a sum, as in `∅φ−1`.
        if close.is_some() || sum.phis != 0 {
            sum = sum.read_further_terms(&mut self.scanner)?;
        }
        if let Some((_, close)) = close {
            self.scanner.expect(close)?;
        }
        Ok(sum)
    }
}
