//! Sets of views. There are too many to list, so they are binary decision diagrams (BDDs).
//!
//! A count is known only by the *levels* that it reaches. Some sets of levels that no tower has are
//! taken as possible, so what holds on all of these views does hold.

use std::ops::Range;

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet, op_function};

use super::{Algorithm, Bound, BoundRule, Guard, NodeTest, Orientation, Property};
use crate::model::{Light, Sight};

/// Past this many diagram nodes the analysis gives up, and says that it does not know.
const DIAGRAM_NODES: usize = 50_000;
const PAIRS_OF_NODES: usize = 200_000;
const OWN_COLOR_BITS: usize = 3;

/// "At least this many", or with `true`, "more than this many".
type Level = (Bound, bool);

fn combine(
    a: &Bdd,
    b: &Bdd,
    operation: impl Fn(Option<bool>, Option<bool>) -> Option<bool> + Copy,
) -> Option<Bdd> {
    // A small result can still take a step, and a place in memory, for each pair of nodes.
    if a.size().saturating_mul(b.size()) > PAIRS_OF_NODES {
        Bdd::check_binary_op(PAIRS_OF_NODES, a, b, operation)?;
    }
    Bdd::binary_op_with_limit(DIAGRAM_NODES, a, b, operation)
}

pub(super) fn and(a: &Bdd, b: &Bdd) -> Option<Bdd> {
    combine(a, b, op_function::and)
}

pub(super) fn or(a: &Bdd, b: &Bdd) -> Option<Bdd> {
    combine(a, b, op_function::or)
}

/// Builds sets of views. Each method gives `None` if the diagram grows too large.
pub(super) struct Views<'a> {
    pub algorithm: &'a Algorithm,
    pub variables: BddVariableSet,
    /// Those that the guards ask about, in order.
    levels: Vec<Level>,
}

impl<'a> Views<'a> {
    pub fn new(algorithm: &'a Algorithm) -> Option<Self> {
        let mut levels = Vec::new();
        for part in algorithm.all_copies().flat_map(|(_, copy)| &copy.parts) {
            part.guard.visit_tests(&mut |test| {
                if let NodeTest::Count(test) = test {
                    levels.extend([false, true].map(|is_over| Self::plain((test.bound, is_over))));
                }
            });
        }
        levels.retain(|level| level.0 > Bound::Robots(1));
        levels.sort_unstable();
        levels.dedup();
        let colors = algorithm.palette().all().len();
        let count = OWN_COLOR_BITS + (2 * algorithm.phi() + 1) * (colors + levels.len() * (colors + 1));
        Some(Self {
            algorithm,
            variables: BddVariableSet::new_anonymous(
                u16::try_from(count).ok().filter(|&count| count < 10_000)?,
            ),
            levels,
        })
    }

    fn plain(level: Level) -> Level {
        match level {
            (Bound::Robots(robots), true) => (Bound::Robots(robots + 1), false),
            other => other,
        }
    }

    /// Nodes are ordered by distance from the robot, so that a guard and its mirror image stay small together.
    fn slot(&self, position: usize, slot: usize) -> BddVariable {
        let phi = self.algorithm.phi();
        let colors = self.algorithm.palette().all().len();
        let rank = 2 * position.abs_diff(phi) - usize::from(position > phi);
        BddVariable::from_index(OWN_COLOR_BITS + rank * (colors + self.levels.len() * (colors + 1)) + slot)
    }

    fn variable(&self, position: usize, light: Light) -> BddVariable {
        self.slot(position, light.into())
    }

    /// The views in which the robots with `light`, or all robots, on a node reach `level`.
    fn reaches(&self, position: usize, light: Option<Light>, level: Level) -> Option<Bdd> {
        let colors = self.algorithm.palette().all().len();
        match self.levels.binary_search(&Self::plain(level)) {
            Ok(index) => Some(self.variables.mk_var(
                self.slot(position, colors + index * (colors + 1) + light.map_or(colors, usize::from)),
            )),
            Err(_) if level == (Bound::Robots(0), false) => Some(self.variables.mk_true()),
            Err(_) => self.node(light.map_or(NodeTest::Occupied, NodeTest::Has), position),
        }
    }

    /// A level implies the one below it. All robots reach what one color does, and no more if it is alone.
    fn consistent(&self, position: usize) -> Option<Bdd> {
        let implies = |a: Option<Bdd>, b: Option<Bdd>| or(&a?.not(), &b?);
        let mut all = self.variables.mk_true();
        let mut below = (Bound::Robots(1), false);
        for &level in &self.levels {
            // How a share of all robots compares with other numbers is not known, and it may be no robot at all.
            match level {
                (Bound::Half, false) => below = (Bound::Robots(1), false),
                (Bound::HalfPlus(_), false) => below = (Bound::Robots(0), false),
                _ => {}
            }
            let reaches = |light| self.reaches(position, light, level);
            for light in self.algorithm.palette().all().map(Some).chain([None]) {
                all = and(&all, &implies(reaches(light), self.reaches(position, light, below))?)?;
            }
            for light in self.algorithm.palette().all() {
                let alone = and(&self.node(NodeTest::Exactly(1 << light), position)?, &reaches(None)?);
                all = self.all(
                    [
                        Some(all),
                        implies(reaches(Some(light)), reaches(None)),
                        implies(alone, reaches(Some(light))),
                    ]
                    .into_iter(),
                )?;
            }
            below = level;
        }
        Some(all)
    }

    fn all(&self, mut sets: impl Iterator<Item = Option<Bdd>>) -> Option<Bdd> {
        sets.try_fold(self.variables.mk_true(), |all, set| and(&all, &set?))
    }

    fn any(&self, mut sets: impl Iterator<Item = Option<Bdd>>) -> Option<Bdd> {
        sets.try_fold(self.variables.mk_false(), |any, set| or(&any, &set?))
    }

    pub fn own_is(&self, light: Light) -> Option<Bdd> {
        let bit = |bit| Some(self.variables.mk_literal(BddVariable::from_index(bit), light >> bit & 1 == 1));
        self.all((0..OWN_COLOR_BITS).map(bit))
    }

    fn node(&self, test: NodeTest, position: usize) -> Option<Bdd> {
        let shows = |light, shown| Some(self.variables.mk_literal(self.variable(position, light), shown));
        let lights = self.algorithm.palette().all();
        match test {
            NodeTest::Any => Some(self.variables.mk_true()),
            NodeTest::Occupied => self.any(lights.map(|light| shows(light, true))),
            NodeTest::Has(light) => shows(light, true),
            NodeTest::Exactly(set) => self.all(lights.map(|light| shows(light, set >> light & 1 == 1))),
            NodeTest::OwnColor(light) => self.own_is(light),
            NodeTest::Count(test) => {
                let [reached, passed] =
                    [false, true].map(|is_over| self.reaches(position, test.light, (test.bound, is_over)));
                let reached = reached?;
                let passed = passed?;
                let cases = [Some(reached.not()), and(&reached, &passed.not()), Some(passed)];
                self.any(
                    cases.into_iter().zip(test.relation.outcomes()).filter(|case| case.1).map(|case| case.0),
                )
            }
        }
    }

    pub fn all_empty(&self, positions: Range<usize>) -> Option<Bdd> {
        self.all(positions.map(|position| self.node(NodeTest::Exactly(0), position)))
    }

    /// The views in which the robot's own color shows on its node.
    pub fn possible(&self) -> Option<Bdd> {
        let own_node = self.algorithm.phi();
        let showing = |light| and(&self.own_is(light)?, &self.node(NodeTest::Has(light), own_node)?);
        self.all(
            (0..=2 * own_node)
                .map(|position| self.consistent(position))
                .chain([self.any(self.algorithm.palette().all().map(showing))]),
        )
    }

    pub fn matching(&self, copy: &BoundRule, orientation: Orientation) -> Option<Bdd> {
        self.all(copy.parts.iter().map(|part| self.guard(&part.guard, orientation, part.positions.start)))
    }

    fn guard(&self, guard: &Guard, orientation: Orientation, at: usize) -> Option<Bdd> {
        let laid = |guard, at| self.guard(guard, orientation, at);
        match guard {
            Guard::Node(test) => self.node(*test, orientation.node(at, 2 * self.algorithm.phi() + 1)),
            Guard::Not(guard) => Some(laid(guard, at)?.not()),
            Guard::Nearest { guard, width } => {
                let mut views = self.variables.mk_false();
                for position in Guard::outward(at, *width).rev() {
                    let empty = self.guard(&Guard::Node(NodeTest::Exactly(0)), orientation, position)?;
                    views = or(&and(&empty, &views)?, &and(&empty.not(), &laid(guard, position)?)?)?;
                }
                Some(views)
            }
            Guard::Repeat { guard, width, times } => {
                self.all((0..*times).map(|i| laid(guard, at + i * width)))
            }
            Guard::All(parts) => self.all(parts.iter().map(|(offset, guard)| laid(guard, at + offset))),
            Guard::Any(guards) => self.any(guards.iter().map(|guard| laid(guard, at))),
        }
    }

    /// Marks `property` as broken if `offending` holds a view, unless it is broken already.
    pub fn refute(&self, property: &mut Property, rule: usize, offending: &Bdd) {
        let (Property::Holds, Some(values)) = (&*property, offending.first_valuation()) else { return };
        let own =
            (0..OWN_COLOR_BITS).map(|bit| u8::from(values.value(BddVariable::from_index(bit))) << bit).sum();
        let lights_at = |position| {
            let lights = self.algorithm.palette().all();
            lights.map(|light| u8::from(values.value(self.variable(position, light))) << light).sum()
        };
        let nodes: Vec<u8> = (0..=2 * self.algorithm.phi()).map(lights_at).collect();
        *property = Property::Broken { rule, view: self.algorithm.view_of(Sight::new(own, &nodes)) };
    }
}
