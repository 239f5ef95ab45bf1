//! Certificates as text: a heading, the scope, and a line for each claim.

use std::fmt;
use std::str::FromStr;

use super::{Certificate, Claim, Deed};
use crate::classes::Class;
use crate::discover::{Actors, Eyesight, Scope, question};
use crate::limits::LimitError;
use crate::model::{Color, Direction, Light, Palette, Ring, Timing};
use crate::text::{Scanner, TextError, lines};
use crate::verify::local::Local;

pub(super) const FIRST_CLAIM_LINE: usize = 3;
const VERSION: u64 = 1;
const CRASH: &str = "x";
/// Of the nodes and of the robots of one claim. The checker's work grows with their product.
const LARGEST: usize = 1_000;

const CLASSES: [(Class, &str); 6] = [
    (Class::MOdd, "m-odd"),
    (Class::OOdd, "o-odd"),
    (Class::MEvenOOdd, "m-even-o-odd"),
    (Class::EitherOdd, "either-odd"),
    (Class::EvenEven, "even-even"),
    (Class::All, "all"),
];
const TIMINGS: [(Timing, &str); 3] =
    [(Timing::Fsync, "fsync"), (Timing::Ssync, "ssync"), (Timing::Async, "async")];
const ACTORS: [(Actors, &str); 2] = [(Actors::Borders, "borders"), (Actors::Everyone, "everyone")];
const SIGHTS: [(Eyesight, &str); 2] = [(Eyesight::Near, "near"), (Eyesight::Full, "full")];

fn word<T: PartialEq>(words: &[(T, &'static str)], value: T) -> &'static str {
    words.iter().find(|word| word.0 == value).map_or("", |word| word.1)
}

fn sign(direction: Option<Direction>) -> &'static str {
    direction.map_or("", |way| if way == Direction::Clockwise { "+" } else { "-" })
}

impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Scope { phi, colors, class, model, actors, sight } = self.scope;
        writeln!(f, "ringlight certificate {VERSION}")?;
        let (class, timing) = (word(&CLASSES, class), word(&TIMINGS, model.timing));
        writeln!(
            f,
            "phi {phi}, colors {colors}, class {class}, timing {timing}, actors {}, sight {}{}",
            word(&ACTORS, actors),
            word(&SIGHTS, sight),
            if model.crashes { ", crashes" } else { "" }
        )?;
        let palette = Palette(question::palette(&[], colors));
        for (_, claim) in &self.claims {
            let (kind, robots, steps) = match claim {
                Claim::Start(span) => {
                    let ring =
                        crate::discover::start_ring(span, phi, Color::WHITE).map(|ring| ring.to_string());
                    writeln!(f, "start {}", ring.unwrap_or_default())?;
                    continue;
                }
                Claim::Step(robots, deeds) => ("step", robots, std::slice::from_ref(deeds)),
                Claim::Cycle(robots, steps) => ("cycle", robots, &steps[..]),
                Claim::Stuck(robots) => ("stuck", robots, &[][..]),
                Claim::Split(robots) => ("split", robots, &[][..]),
                Claim::Mirrored(robots) => ("mirrored", robots, &[][..]),
            };
            f.write_str(kind)?;
            for robot in robots {
                write!(f, " {}{}", robot.node(), palette.color(robot.light()))?;
                if robot.target() != robot.light() {
                    write!(f, ">{}", palette.color(robot.target()))?;
                }
                f.write_str(if robot.has_crashed() { CRASH } else { sign(robot.direction()) })?;
            }
            for (index, deed) in steps.iter().flat_map(|deeds| deeds.iter().enumerate()) {
                write!(f, "{} {}", if index == 0 { " |" } else { "," }, deed.robot)?;
                deed.decision
                    .iter()
                    .try_for_each(|&(light, way)| write!(f, "={}{}", palette.color(light), sign(way)))?;
                f.write_str(if deed.crashes { CRASH } else { "" })?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

type Read<T> = Result<T, TextError>;

fn number(
    scanner: &mut Scanner,
    what: &'static str,
    allowed: std::ops::RangeInclusive<usize>,
) -> Read<usize> {
    let start = scanner.position();
    let value = scanner.number().ok_or_else(|| scanner.expected("a number"))?;
    LimitError::check(what, value.into(), allowed).map_err(|limit| scanner.error_since(start, limit))?;
    Ok(value as usize)
}

fn choice<T: Copy>(scanner: &mut Scanner, name: &str, words: &[(T, &str)]) -> Read<T> {
    scanner.expect(",")?;
    scanner.expect(name)?;
    let found = words.iter().find(|word| scanner.eat(word.1));
    found.map(|word| word.0).ok_or_else(|| {
        scanner.expected(&format!("one of {}", Vec::from_iter(words.iter().map(|word| word.1)).join(", ")))
    })
}

fn end(scanner: &mut Scanner) -> Read<()> {
    scanner.peek().map_or(Ok(()), |_| Err(scanner.expected("the end of the line")))
}

fn read_scope(mut scanner: Scanner) -> Read<Scope> {
    scanner.expect("phi")?;
    let phi = number(&mut scanner, "range φ", 1..=crate::limits::PHI)?;
    scanner.expect(",").and_then(|()| scanner.expect("colors"))?;
    let mut scope = Scope {
        phi,
        colors: number(&mut scanner, "colors", 1..=crate::limits::COLORS)?,
        class: choice(&mut scanner, "class", &CLASSES)?,
        model: choice(&mut scanner, "timing", &TIMINGS)?.into(),
        actors: choice(&mut scanner, "actors", &ACTORS)?,
        sight: choice(&mut scanner, "sight", &SIGHTS)?,
    };
    if scanner.eat(",") {
        scanner.expect("crashes")?;
        scope.model.crashes = true;
    }
    end(&mut scanner).map(|()| scope)
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    palette: &'a Palette,
}

impl Reader<'_> {
    fn light(&mut self) -> Read<Light> {
        let light =
            self.scanner.peek().and_then(Color::from_letter).and_then(|color| self.palette.light(color));
        let light = light.ok_or_else(|| self.scanner.expected("one of the certificate's colors"))?;
        self.scanner.skip();
        Ok(light)
    }

    fn direction(&mut self) -> Option<Direction> {
        [Direction::Clockwise, Direction::Counterclockwise]
            .into_iter()
            .find(|&way| self.scanner.eat(sign(Some(way))))
    }

    fn robots(&mut self) -> Read<Vec<Local>> {
        let (start, mut robots) = (self.scanner.position(), Vec::new());
        while robots.is_empty() || self.scanner.peek().is_some_and(|next| next != '|') {
            let (node, light) = (number(&mut self.scanner, "node", 0..=LARGEST)?, self.light()?);
            let target = if self.scanner.eat(">") { self.light()? } else { light };
            let robot = Local::new(node, light, target, self.direction());
            robots.push(if self.scanner.eat(CRASH) { robot.crashed() } else { robot });
            LimitError::check("robots", robots.len() as u128, 0..=LARGEST)
                .map_err(|limit| self.scanner.error_since(start, limit))?;
        }
        Ok(robots)
    }

    fn deeds(&mut self) -> Read<Vec<Deed>> {
        self.scanner.expect("|")?;
        let mut deeds = Vec::new();
        while deeds.is_empty() || self.scanner.eat(",") {
            let robot = number(&mut self.scanner, "robot", 0..=LARGEST)?;
            let decision = if self.scanner.eat("=") { Some((self.light()?, self.direction())) } else { None };
            deeds.push(Deed { robot, decision, crashes: self.scanner.eat(CRASH) });
        }
        Ok(deeds)
    }

    fn claim(&mut self, text: &str, line_end: usize) -> Read<Claim> {
        let claim = if self.scanner.eat("start") {
            let start = self.scanner.position();
            let located = |message: String| TextError::new(text, start..line_end, message);
            let ring: Ring =
                text[start..line_end].parse().map_err(|error: TextError| located(error.message))?;
            let mut span: Vec<usize> = ring.towers().iter().map(|tower| tower.count(Color::WHITE)).collect();
            while span.pop_if(|height| *height == 0).is_some() {}
            if span.iter().sum::<usize>() != ring.robots() || ring.robots().max(span.len()) > LARGEST {
                return Err(located(format!(
                    "a start has only White robots, and at most {LARGEST} of them on as many nodes"
                )));
            }
            return Ok(Claim::Start(span));
        } else if self.scanner.eat("step") {
            Claim::Step(self.robots()?, self.deeds()?)
        } else if self.scanner.eat("cycle") {
            let (robots, mut steps) = (self.robots()?, vec![self.deeds()?]);
            while self.scanner.peek().is_some() {
                steps.push(self.deeds()?);
            }
            Claim::Cycle(robots, steps)
        } else {
            type Make = fn(Vec<Local>) -> Claim;
            let kinds: [(&str, Make); 3] =
                [("stuck", Claim::Stuck), ("split", Claim::Split), ("mirrored", Claim::Mirrored)];
            let kind = kinds.into_iter().find(|kind| self.scanner.eat(kind.0));
            kind.ok_or_else(|| {
                self.scanner.expected("`start`, `step`, `stuck`, `cycle`, `split` or `mirrored`")
            })?
            .1(self.robots()?)
        };
        end(&mut self.scanner).map(|()| claim)
    }
}

impl FromStr for Certificate {
    type Err = TextError;

    fn from_str(text: &str) -> Read<Self> {
        let mut lines = lines(text).map(|line| line.0);
        let mut next = || Scanner::new(text, lines.next().unwrap_or(text.len()..text.len()));
        let mut heading = next();
        heading.expect("ringlight").and_then(|()| heading.expect("certificate"))?;
        number(&mut heading, "version of a certificate that this Ringlight reads", 1..=VERSION as usize)?;
        end(&mut heading)?;
        let scope = read_scope(next())?;
        let (palette, mut claims, mut counted) =
            (Palette(question::palette(&[], scope.colors)), Vec::new(), (0, 1));
        for span in lines {
            counted = (
                span.start,
                counted.1 + TextError::new(&text[counted.0..], span.start - counted.0..0, "").line - 1,
            );
            claims.push((
                counted.1,
                Reader { scanner: Scanner::new(text, span.clone()), palette: &palette }
                    .claim(text, span.end)?,
            ));
        }
        Ok(Self { scope, claims })
    }
}
