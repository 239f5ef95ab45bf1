//! Guards over the rows of a table, and their rule text.

use std::collections::BTreeSet;

use super::table::{Row, Table};
use super::{Eyesight, Scope};
use crate::model::{Action, Color, Direction, Light, Lights, Motion, Palette};
use crate::rules::{RuleValue, Rules, Term};
use crate::text::TextError;

/// A side of a guard, as it is written.
#[derive(Clone, Copy)]
pub(super) enum Side {
    Left,
    Right,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];
}

/// What a guard asks of one node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct NodeTest {
    /// The lights that must be there.
    pub has: Lights,
    /// The lights that must not be there.
    pub lacks: Lights,
    pub is_occupied: bool,
}

impl NodeTest {
    pub const ANY: Self = Self { has: 0, lacks: 0, is_occupied: false };

    fn holds(self, lights: Lights) -> bool {
        lights & self.has == self.has && lights & self.lacks == 0 && (lights != 0 || !self.is_occupied)
    }

    /// The test in rule text. `own` is the light that the robot itself must have, if this is its node.
    fn term(self, own: Option<Light>, palette: &Palette) -> Term {
        let own_bit: Lights = own.map_or(0, |own| 1 << own);
        let required = self.has | own_bit;
        let permitted = all_lights(palette.0.len()) & !self.lacks;
        let exactly = |lights| Term::Exactly(palette.colors(lights));
        let mut terms = Vec::new();
        if required == 0 && permitted.count_ones() == 1 && self.lacks != 0 {
            if self.is_occupied {
                return exactly(permitted);
            }
            terms.push(Term::Either(vec![Term::empty(), exactly(permitted)]));
        } else if required == permitted && required.count_ones() <= 1 {
            // On a node with one color, the robot's own light goes without saying.
            return exactly(required);
        } else if required == permitted && self.lacks != 0 {
            terms.push(exactly(required));
        } else {
            terms.extend(palette.colors(required & !own_bit).iter().map(Term::Has));
            terms.extend(palette.colors(self.lacks).iter().map(|color| Term::Has(color).negated()));
        }
        if self.is_occupied && required == 0 {
            terms.insert(0, Term::Occupied);
        }
        terms.extend(own.map(|own| Term::OwnColor(palette.color(own))));
        if terms.len() > 1 { Term::All(terms) } else { terms.pop().unwrap_or(Term::Any) }
    }
}

fn all_lights(colors: usize) -> Lights {
    ((1u16 << colors) - 1) as Lights
}

/// A rule over the nodes of a row, with its action.
#[derive(Clone, PartialEq)]
pub(super) struct Guard {
    /// The light that the robot itself must have.
    pub own: Option<Light>,
    /// One for each node of a row, from left to right.
    pub tests: Vec<NodeTest>,
    pub needs_robot_on_left: bool,
    pub needs_robot_on_right: bool,
    /// The new light. Without one, the robot keeps its own.
    pub light: Option<Light>,
    pub motion: Motion,
}

impl Guard {
    /// The rule that matches `row` alone.
    pub fn of(row: &Row, scope: Scope) -> Self {
        let mut tests = Vec::new();
        for (node, &lights) in row.nodes.iter().enumerate() {
            let hides_colors = scope.sight == Eyesight::Near && node.abs_diff(row.nodes.len() / 2) == 2;
            tests.push(if hides_colors && lights != 0 {
                NodeTest { is_occupied: true, ..NodeTest::ANY }
            } else {
                NodeTest { has: lights, lacks: all_lights(scope.colors) & !lights, is_occupied: lights != 0 }
            });
        }
        let action = row.action().unwrap_or(Action { light: row.own, motion: Motion::Stay });
        Self {
            own: Some(row.own),
            tests,
            needs_robot_on_left: row.sight().sees_robots(Direction::Counterclockwise),
            needs_robot_on_right: row.sight().sees_robots(Direction::Clockwise),
            light: (action.light != row.own).then_some(action.light),
            motion: action.motion,
        }
    }

    /// Whether somebody must be in sight on that side. That stays so however wide the tests become, and keeps
    /// the rule cautious.
    pub fn needs_robot_on(&self, side: Side) -> bool {
        match side {
            Side::Left => self.needs_robot_on_left,
            Side::Right => self.needs_robot_on_right,
        }
    }

    pub fn own_node(&self) -> NodeTest {
        self.tests[self.tests.len() / 2]
    }

    /// The tests of one side, from the robot outward.
    fn side(&self, side: Side) -> impl Iterator<Item = NodeTest> {
        let middle = self.tests.len() / 2;
        (1..=middle).map(move |distance| match side {
            Side::Left => self.tests[middle - distance],
            Side::Right => self.tests[middle + distance],
        })
    }

    /// Whether the text needs no extra term to ask for a robot on a side: either a test asks for one already, or
    /// the side has no tests and is written as "not all empty".
    pub fn can_be_written(&self) -> bool {
        Side::BOTH.into_iter().all(|side| {
            !self.needs_robot_on(side)
                || self.side(side).any(|test| test.is_occupied)
                || self.side(side).all(|test| test == NodeTest::ANY)
        })
    }

    pub fn matches(&self, row: &Row) -> bool {
        self.motion_on(row).is_some()
    }

    /// Whether it matches `row`, and does something else than the row says.
    pub fn contradicts(&self, row: &Row) -> bool {
        let Some(motion) = self.motion_on(row) else { return false };
        let wait = Action { light: row.own, motion: Motion::Stay };
        Action { light: self.light.unwrap_or(row.own), motion } != row.action().unwrap_or(wait)
    }

    /// `None` if it matches `row` neither way round.
    fn motion_on(&self, row: &Row) -> Option<Motion> {
        if self.own.is_some_and(|own| own != row.own) {
            return None;
        }
        let ways = [Direction::Clockwise, Direction::Counterclockwise];
        self.motion.when_matched(ways.map(|right| self.matches_with(row, right)))
    }

    /// Whether it matches `row` when its right side lies toward `right`.
    fn matches_with(&self, row: &Row, right: Direction) -> bool {
        let holds = |(test, &lights): (&NodeTest, &Lights)| test.holds(lights);
        let tests_hold = match right {
            Direction::Clockwise => self.tests.iter().zip(&row.nodes).all(holds),
            Direction::Counterclockwise => self.tests.iter().zip(row.nodes.iter().rev()).all(holds),
        };
        tests_hold
            && (!self.needs_robot_on_left || row.sight().sees_robots(right.opposite()))
            && (!self.needs_robot_on_right || row.sight().sees_robots(right))
    }

    /// The terms of one side, from the robot outward. Equal nodes at the far end are written with φ.
    fn side_terms(&self, side: Side, scope: Scope, palette: &Palette) -> Vec<Term> {
        let mut terms: Vec<Term> = self.side(side).map(|test| test.term(None, palette)).collect();
        if self.needs_robot_on(side) && terms.iter().all(|term| *term == Term::Any) {
            return vec![Term::empty().to_range(0).negated()];
        }
        let far_end = match terms.last() {
            // Under near sight the second node stands for all nodes beyond the first.
            Some(Term::Occupied) if scope.sight == Eyesight::Near && terms.len() == 2 => {
                return vec![terms.remove(0), Term::empty().to_range(1).negated()];
            }
            Some(last) if *last == Term::Any || *last == Term::empty() => last.clone(),
            _ if terms.len() > 1 => return terms,
            _ => Term::Any,
        };
        while terms.last() == Some(&far_end) {
            terms.pop();
        }
        terms.push(far_end.to_range(terms.len() as u8));
        terms
    }

    fn own_term(&self, palette: &Palette) -> Term {
        // The own node is always occupied. Saying so shortens the term only if one color is left for it.
        let permitted_colors = palette.0.len() as u32 - self.own_node().lacks.count_ones();
        let test = NodeTest { is_occupied: permitted_colors == 1, ..self.own_node() };
        match test.term(self.own, palette) {
            Term::Any => Term::Occupied,
            term => term,
        }
    }

    pub fn value(&self, label: String, scope: Scope, colors: &[Color]) -> RuleValue {
        let palette = Palette(colors.to_vec());
        let left = self.side_terms(Side::Left, scope, &palette).into_iter().rev().collect();
        let right = self.side_terms(Side::Right, scope, &palette);
        let mut rule = RuleValue::new(label, left, self.own_term(&palette), right);
        rule.color = self.light.map(|light| palette.color(light));
        rule.motion = self.motion;
        rule
    }
}

/// The rows of some `views`, each once.
pub(super) fn rows_of<'a>(table: &'a Table, views: impl IntoIterator<Item = &'a usize>) -> Vec<&'a Row> {
    let rows: BTreeSet<usize> = views.into_iter().map(|&view| table.views[view].row).collect();
    rows.into_iter().map(|row| &table.rows[row]).collect()
}

fn values(guards: &[Guard], scope: Scope, colors: &[Color]) -> Vec<RuleValue> {
    (1..).zip(guards).map(|(number, guard)| guard.value(format!("T{number}"), scope, colors)).collect()
}

pub(super) fn text(guards: &[Guard], scope: Scope, colors: &[Color]) -> Result<Rules, TextError> {
    Rules::build(colors, &values(guards, scope, colors))
}

/// The table as rules for a proof, one for each row in which it acts. With many colors they are thousands, and must
/// be merged before anybody sees them.
pub(super) fn rule_for_each_row(table: &Table, colors: &[Color]) -> Result<Rules, TextError> {
    let acting = table.rows.iter().filter(|row| row.action().is_some());
    let guards: Vec<Guard> = acting.map(|row| Guard::of(row, table.scope)).collect();
    Rules::build_unlimited(colors, &values(&guards, table.scope, colors))
}
