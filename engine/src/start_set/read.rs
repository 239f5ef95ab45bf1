//! Reads the text of a set of starts.

use std::ops::Range;
use std::str::FromStr;
use std::sync::Arc;

use super::condition::{Condition, Quantity, Test};
use super::{Definition, RingPattern, Shape, StartSet};
use crate::arithmetic::{Relation, Sum};
use crate::limits::{self, LimitError};
use crate::model::verdict::Verdict;
use crate::text::{Scanner, TextError};

const QUOTES: [char; 4] = ['"', '“', '”', '„'];

/// The short names of the classes.
const CLASSES: [(&str, &str); 5] = [
    ("m-odd", "M odd"),
    ("o-odd", "O odd"),
    ("m-even-o-odd", "M even and O odd"),
    ("even-even", "M even and O even"),
    ("either-odd", "M odd or O odd"),
];

type Read<T> = Result<T, TextError>;

impl FromStr for StartSet {
    type Err = TextError;

    fn from_str(text: &str) -> Read<Self> {
        read(text, 0..text.len())
    }
}

/// Reads the bytes `span` of `text`.
pub(crate) fn read(text: &str, span: Range<usize>) -> Read<StartSet> {
    LimitError::check("bytes in a set of starts", span.len() as u128, 0..=limits::RULE_BYTES)
        .map_err(|limit| TextError::new(text, span.clone(), limit))?;
    let mut reader = Reader { scanner: Scanner::new(text, span), depth: 0 };
    let mut set = Definition {
        shape: Shape::Span,
        has_any_colors: false,
        condition: Condition::ALWAYS,
        patterns: Vec::new(),
    };
    if reader.scanner.peek().is_some_and(|next| QUOTES.contains(&next)) {
        set.shape = Shape::Listed;
        set.patterns = reader.list(text)?;
        return Ok(StartSet(Arc::new(set)));
    }
    while reader.eat_word("any") {
        if reader.eat_word("shape") {
            set.shape = Shape::Any;
        } else if reader.eat_word("colors") || reader.eat_word("colours") {
            set.has_any_colors = true;
        } else {
            return Err(reader.scanner.expected("`shape` or `colors` after `any`"));
        }
        if reader.scanner.peek().is_some() && !reader.eat_word("and") {
            reader.scanner.expect(",")?;
        }
    }
    let needs_condition = set.shape == Shape::Span && !set.has_any_colors;
    if needs_condition || reader.scanner.peek().is_some() {
        set.condition = reader.either()?;
    }
    if reader.scanner.peek().is_some() {
        return Err(reader.scanner.expected("`and` or `or` between two tests"));
    }
    Ok(StartSet(Arc::new(set)))
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    depth: usize,
}

impl Reader<'_> {
    fn eat_word(&mut self, wanted: &str) -> bool {
        let mut ahead = self.scanner.clone();
        if !ahead.word().eq_ignore_ascii_case(wanted) {
            return false;
        }
        self.scanner = ahead;
        true
    }

    fn list(&mut self, text: &str) -> Read<Vec<RingPattern>> {
        let mut patterns = Vec::new();
        while let Some(next) = self.scanner.peek() {
            if !QUOTES.contains(&next) {
                return Err(self.scanner.expected("a ring in quotes; a list of rings takes no condition"));
            }
            self.scanner.skip();
            let span = self.scanner.until(&QUOTES);
            if self.scanner.peek().is_none() {
                return Err(self.scanner.expected("a closing quote"));
            }
            self.scanner.skip();
            patterns.push(RingPattern::read(text, span)?);
            self.scanner.eat(",");
        }
        Ok(patterns)
    }

    fn either(&mut self) -> Read<Condition> {
        self.joined("or", Condition::Any, |reader| reader.joined("and", Condition::All, Self::negated))
    }

    fn joined(
        &mut self,
        word: &str,
        join: fn(Vec<Condition>) -> Condition,
        read: impl Fn(&mut Self) -> Read<Condition>,
    ) -> Read<Condition> {
        let mut parts = vec![read(self)?];
        while self.eat_word(word) {
            parts.push(read(self)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { join(parts) })
    }

    fn negated(&mut self) -> Read<Condition> {
        let start = self.scanner.position();
        LimitError::check("nesting", self.depth as u128, 0..=limits::NESTING)
            .map_err(|limit| self.scanner.error_since(start, limit))?;
        self.depth += 1;
        let condition = if self.eat_word("not") {
            Condition::Not(Box::new(self.negated()?))
        } else if self.scanner.eat("(") {
            let inner = self.either()?;
            self.scanner.expect(")")?;
            inner
        } else {
            self.test()?
        };
        self.depth -= 1;
        Ok(condition)
    }

    fn test(&mut self) -> Read<Condition> {
        let start = self.scanner.position();
        let word = self.scanner.word();
        let is = |name: &str| word.eq_ignore_ascii_case(name);
        let test = if let Some(quantity) = Quantity::ALL.into_iter().find(|quantity| is(quantity.name())) {
            self.test_of(quantity)?
        } else if let Some(verdict) = Verdict::ALL.into_iter().find(|verdict| is(verdict.name())) {
            Test::Verdict(verdict)
        } else if is("periodic") {
            Test::Periodic
        } else if is("all") {
            return Ok(Condition::ALWAYS);
        } else if let Some((_, text)) = CLASSES.into_iter().find(|class| is(class.0)) {
            return Reader { scanner: Scanner::new(text, 0..text.len()), depth: 0 }.either();
        } else if word.is_empty() {
            return Err(self.scanner.expected("a test such as `M odd` or `R ≤ 4`, or a ring in quotes"));
        } else {
            let message = format!(
                "a test begins with one of {}, or is one of periodic, {}; a ring stands in quotes",
                Quantity::ALL.map(Quantity::name).join(", "),
                Verdict::ALL.map(Verdict::name).join(", ")
            );
            return Err(self.scanner.error_since(start, message));
        };
        Ok(Condition::Test(test))
    }

    fn test_of(&mut self, quantity: Quantity) -> Read<Test> {
        if self.eat_word("odd") {
            return Ok(Test::Odd(quantity));
        }
        if self.eat_word("even") {
            return Ok(Test::Even(quantity));
        }
        let wanted = format!("`odd`, `even`, or one of = < > ≤ ≥ after {}", quantity.name());
        let relation = Relation::eat(&mut self.scanner).ok_or_else(|| self.scanner.expected(&wanted))?;
        Ok(Test::Compare(quantity, relation, Sum::read_without_k(&mut self.scanner)?))
    }
}
