//! Guards over the rows of a table, and their text.

use std::collections::BTreeSet;

use super::table::{Row, Table};
use super::{Eyesight, Scope};
use crate::model::{Action, Color, Direction, Light, Lights, Motion, Palette};
use crate::rules::{RuleValue, Rules, Term};
use crate::text::TextError;

/// A test of one node.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct Test {
    pub has: Lights,
    pub lacks: Lights,
    pub is_occupied: bool,
}

impl Test {
    fn holds(self, lights: Lights) -> bool {
        lights & self.has == self.has && lights & self.lacks == 0 && (lights != 0 || !self.is_occupied)
    }

    fn term(self, own: Option<Light>, palette: &Palette) -> Term {
        let all = palette.all().fold(0 as Lights, |all, light| all | 1 << light);
        let (has, free) = (self.has | own.map_or(0, |own| 1 << own), all & !self.lacks);
        let each = |lights: Lights| palette.colors(lights).iter().map(Term::Has).collect::<Vec<_>>();
        let mut terms = match (has, free.count_ones()) {
            (0, 1) if !self.is_occupied && self.lacks != 0 => {
                vec![Term::Either(vec![Term::empty(), Term::Exactly(palette.colors(free))])]
            }
            (0, 1) if self.lacks != 0 => return Term::Exactly(palette.colors(free)),
            _ if has == free && has.count_ones() <= 1 => return Term::Exactly(palette.colors(has)),
            _ if has == free && self.lacks != 0 => vec![Term::Exactly(palette.colors(has))],
            _ => each(has & !own.map_or(0, |own| 1 << own))
                .into_iter()
                .chain(each(self.lacks).into_iter().map(Term::negated))
                .collect(),
        };
        if self.is_occupied && has == 0 {
            terms.insert(0, Term::Occupied);
        }
        terms.extend(own.map(|own| Term::OwnColor(palette.color(own))));
        if terms.len() > 1 { Term::All(terms) } else { terms.pop().unwrap_or(Term::Any) }
    }
}

/// A rule over the nodes of a row.
#[derive(Clone, PartialEq)]
pub(super) struct Guard {
    pub own: Option<Light>,
    pub tests: Vec<Test>,
    /// Whether somebody must be in sight on the left, and on the right.
    pub needs_company: [bool; 2],
    pub light: Option<Light>,
    pub motion: Motion,
}

impl Guard {
    /// The rule that matches `row` alone.
    pub fn of(row: &Row, scope: Scope) -> Self {
        let all = (u16::MAX >> (16 - scope.colors)) as Lights;
        let is_beyond = |at: usize| scope.sight == Eyesight::Near && at.abs_diff(row.nodes.len() / 2) == 2;
        let test = |(at, &lights): (usize, &Lights)| match lights != 0 && is_beyond(at) {
            true => Test { is_occupied: true, ..Test::default() },
            false => Test { has: lights, lacks: all & !lights, is_occupied: lights != 0 },
        };
        let Action { light, motion } =
            row.action().unwrap_or(Action { light: row.own, motion: Motion::Stay });
        Self {
            own: Some(row.own),
            tests: row.nodes.iter().enumerate().map(test).collect(),
            needs_company: [Direction::Counterclockwise, Direction::Clockwise]
                .map(|way| row.sight().sees_robots(way)),
            light: Some(light).filter(|&light| light != row.own),
            motion,
        }
    }

    /// The tests of the left or the right side, from the robot outward.
    pub fn side(&self, side: usize) -> impl Iterator<Item = Test> + Clone {
        let middle = self.tests.len() / 2;
        (1..=middle)
            .map(move |distance| self.tests[if side == 0 { middle - distance } else { middle + distance }])
    }

    /// Whether the need for company can be written without a further term.
    pub fn is_plain(&self) -> bool {
        (0..2).all(|side| {
            !self.needs_company[side]
                || self.side(side).any(|test| test.is_occupied)
                || self.side(side).all(|test| test == Test::default())
        })
    }

    /// `None` if it does not match, and else what the robot does.
    pub fn decide(&self, row: &Row) -> Option<Option<Action>> {
        if self.own.is_some_and(|own| own != row.own) {
            return None;
        }
        let has_company = |way: Direction, is_needed: bool| !is_needed || row.sight().sees_robots(way);
        let matches = |right: Direction| {
            let node = |at: usize| {
                row.nodes[if right == Direction::Clockwise { at } else { row.nodes.len() - 1 - at }]
            };
            self.tests.iter().enumerate().all(|(at, test)| test.holds(node(at)))
                && has_company(right.opposite(), self.needs_company[0])
                && has_company(right, self.needs_company[1])
        };
        let motion =
            self.motion.when_matched([Direction::Clockwise, Direction::Counterclockwise].map(matches))?;
        let light = self.light.unwrap_or(row.own);
        Some((light != row.own || motion != Motion::Stay).then_some(Action { light, motion }))
    }

    /// From the robot outward. The nodes after the last one that stands out are written with φ.
    fn side_terms(&self, side: usize, scope: Scope, palette: &Palette) -> Vec<Term> {
        let mut terms: Vec<Term> = self.side(side).map(|test| test.term(None, palette)).collect();
        let is_near = scope.sight == Eyesight::Near;
        if self.needs_company[side] && terms.iter().all(|term| *term == Term::Any) {
            return vec![Term::empty().to_range(0).negated()];
        }
        let tail = match terms.last() {
            Some(Term::Occupied) if is_near && terms.len() == 2 => {
                return vec![terms.remove(0), Term::empty().to_range(1).negated()];
            }
            Some(last) if *last == Term::Any || *last == Term::empty() => last.clone(),
            _ if terms.len() > 1 => return terms,
            _ => Term::Any,
        };
        while terms.pop_if(|last| *last == tail).is_some() {}
        terms.push(tail.to_range(terms.len() as u8));
        terms
    }

    pub fn value(&self, label: String, scope: Scope, colors: &[Color]) -> RuleValue {
        let palette = Palette(colors.to_vec());
        let left = self.side_terms(0, scope, &palette).into_iter().rev().collect();
        let own = Test { is_occupied: false, ..self.tests[self.tests.len() / 2] };
        let own = match (Test { is_occupied: colors.len() as u32 - own.lacks.count_ones() == 1, ..own })
            .term(self.own, &palette)
        {
            Term::Any => Term::Occupied,
            term => term,
        };
        let mut rule = RuleValue::new(label, left, own, self.side_terms(1, scope, &palette));
        (rule.color, rule.motion) = (self.light.map(|light| palette.color(light)), self.motion);
        rule
    }
}

/// The rows of the `views` that have been met.
pub(super) fn rows_of<'a>(table: &'a Table, views: impl IntoIterator<Item = &'a usize>) -> Vec<&'a Row> {
    let rows: BTreeSet<usize> = views.into_iter().map(|&met| table.met[met].row).collect();
    rows.into_iter().map(|row| &table.rows[row]).collect()
}

pub(super) fn text(guards: &[Guard], scope: Scope, colors: &[Color]) -> Result<Rules, TextError> {
    let rules: Vec<RuleValue> =
        (1..).zip(guards).map(|(number, guard)| guard.value(format!("T{number}"), scope, colors)).collect();
    Rules::build(colors, &rules)
}

/// A rule for each row in which the table acts.
pub(super) fn one_by_one(table: &Table, colors: &[Color]) -> Result<Rules, TextError> {
    let acting = table.rows.iter().filter(|row| row.action().is_some());
    text(&Vec::from_iter(acting.map(|row| Guard::of(row, table.scope))), table.scope, colors)
}
