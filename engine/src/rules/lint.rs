//! Facts about all views at once. There are too many to list, so sets of views are decision diagrams.

use std::ops::Range;

use biodivine_lib_bdd::{Bdd, BddVariable, BddVariableSet, op_function};

use super::{Algorithm, Guard, NodeTest};
use crate::model::{Direction, Light, Motion, Sight, View};

/// Past this many diagram nodes the analysis gives up, and says that it does not know.
const DIAGRAM_NODES: usize = 50_000;
const OWN_COLOR_BITS: usize = 3;

/// Something in a rule set that is legal but probably not meant.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// What is odd.
    pub message: String,
    /// The bytes of the rule text concerned.
    pub span: Range<usize>,
}

/// Whether a rule set has a property on every view.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Property {
    /// It holds on every view.
    Holds,
    /// A rule breaks it on a view.
    Broken {
        /// The index of the rule.
        rule: usize,
        /// A view on which that rule decides.
        view: View,
    },
    /// The guards are too intricate to tell.
    Unknown,
}

/// What can be said of an algorithm without running it.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lints {
    /// Guards that never match, hidden rules and unused colors.
    pub warnings: Vec<Warning>,
    /// Robots move only toward robots that they see.
    pub cautious: Property,
    /// Only robots that see nobody on one side act.
    pub only_borders_act: Property,
    /// No robot ever changes its color.
    pub keeps_colors: Property,
    /// The rules that may decide for a robot that is no border.
    pub(crate) inner_rules: Vec<usize>,
}

impl Lints {
    /// Examines `algorithm` on every view that its φ and its colors allow.
    pub fn of(algorithm: &Algorithm) -> Self {
        let mut lints = Self {
            warnings: unused_colors(algorithm),
            cautious: Property::Holds,
            only_borders_act: Property::Holds,
            keeps_colors: Property::Holds,
            inner_rules: Vec::new(),
        };
        if lints.examine(&Views::new(algorithm)).is_none() {
            for property in [&mut lints.cautious, &mut lints.only_borders_act, &mut lints.keeps_colors] {
                if *property == Property::Holds {
                    *property = Property::Unknown;
                }
            }
        }
        lints
    }

    fn examine(&mut self, views: &Views) -> Option<()> {
        let phi = views.algorithm.phi();
        let possible = views.possible()?;
        let (left_empty, right_empty) = (views.all_empty(0..phi)?, views.all_empty(phi + 1..2 * phi + 1)?);
        let inner = or(&left_empty, &right_empty)?.not();
        let mut undecided = possible.clone();
        for (index, rule) in views.algorithm.rules().list().iter().enumerate() {
            let (forward, backward) = (views.matching(index, false)?, views.matching(index, true)?);
            let matching = and(&or(&forward, &backward)?, &possible)?;
            let deciding = and(&matching, &undecided)?;
            undecided = and(&undecided, &matching.not())?;
            if deciding.is_false() {
                let fault =
                    if matching.is_false() { "can never match" } else { "is hidden by earlier rules" };
                let message = format!("{} {fault} at φ = {phi}", rule.label());
                self.warnings.push(Warning { message, span: rule.span.clone() });
            }
            self.inner_rules.extend((!and(&deciding, &inner)?.is_false()).then_some(index));
            // Mirroring a view mirrors the move, so it is enough to look at moves to the right.
            let moving_right = match rule.motion {
                Motion::Stay => views.variables.mk_false(),
                Motion::Toward(Direction::Clockwise) => and(&deciding, &forward)?,
                Motion::Toward(Direction::Counterclockwise) => and(&deciding, &backward)?,
                Motion::Either => deciding.clone(),
            };
            let recoloring = match rule.light {
                Some(light) => and(&deciding, &views.own_is(light)?.not())?,
                None => views.variables.mk_false(),
            };
            let acting = if rule.motion == Motion::Stay { &recoloring } else { &deciding };
            views.refute(&mut self.cautious, index, &and(&moving_right, &right_empty)?);
            views.refute(&mut self.only_borders_act, index, &and(acting, &inner)?);
            views.refute(&mut self.keeps_colors, index, &recoloring);
        }
        Some(())
    }
}

fn unused_colors(algorithm: &Algorithm) -> Vec<Warning> {
    fn mentions(guard: &Guard, light: Light) -> bool {
        match guard {
            Guard::Node(NodeTest::Has(named) | NodeTest::OwnColor(named)) => *named == light,
            Guard::Node(NodeTest::Exactly(lights)) => lights >> light & 1 == 1,
            Guard::Node(_) => false,
            Guard::Not(guard) | Guard::Repeat { guard, .. } => mentions(guard, light),
            Guard::All(parts) => parts.iter().any(|part| mentions(&part.1, light)),
            Guard::Any(guards) => guards.iter().any(|guard| mentions(guard, light)),
        }
    }
    let rules = algorithm.rules();
    let is_used = |&light: &Light| {
        rules.list().iter().enumerate().any(|(index, rule)| {
            rule.light == Some(light)
                || algorithm.parts(index).iter().any(|part| mentions(&part.guard, light))
        })
    };
    let unused = algorithm.palette().all().skip(1).filter(|light| !is_used(light));
    unused
        .map(|light| Warning {
            message: format!("color {} is unused", algorithm.palette().color(light)),
            span: rules.0.colors_span.clone(),
        })
        .collect()
}

fn and(a: &Bdd, b: &Bdd) -> Option<Bdd> {
    Bdd::binary_op_with_limit(DIAGRAM_NODES, a, b, op_function::and)
}

fn or(a: &Bdd, b: &Bdd) -> Option<Bdd> {
    Bdd::binary_op_with_limit(DIAGRAM_NODES, a, b, op_function::or)
}

/// Builds sets of views. Each method gives `None` if the diagram grows too large.
struct Views<'a> {
    algorithm: &'a Algorithm,
    variables: BddVariableSet,
}

impl<'a> Views<'a> {
    fn new(algorithm: &'a Algorithm) -> Self {
        let count = OWN_COLOR_BITS + (2 * algorithm.phi() + 1) * algorithm.palette().all().len();
        Self { algorithm, variables: BddVariableSet::new_anonymous(count as u16) }
    }

    /// Nodes are ordered by distance from the robot, so that a guard and its mirror image stay small together.
    fn variable(&self, position: usize, light: Light) -> BddVariable {
        let phi = self.algorithm.phi();
        let rank = 2 * position.abs_diff(phi) - usize::from(position > phi);
        BddVariable::from_index(
            OWN_COLOR_BITS + rank * self.algorithm.palette().all().len() + usize::from(light),
        )
    }

    fn all(&self, mut sets: impl Iterator<Item = Option<Bdd>>) -> Option<Bdd> {
        sets.try_fold(self.variables.mk_true(), |all, set| and(&all, &set?))
    }

    fn any(&self, mut sets: impl Iterator<Item = Option<Bdd>>) -> Option<Bdd> {
        sets.try_fold(self.variables.mk_false(), |any, set| or(&any, &set?))
    }

    fn own_is(&self, light: Light) -> Option<Bdd> {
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
        }
    }

    fn all_empty(&self, positions: Range<usize>) -> Option<Bdd> {
        self.all(positions.map(|position| self.node(NodeTest::Exactly(0), position)))
    }

    /// The views in which the robot's own color shows on its node.
    fn possible(&self) -> Option<Bdd> {
        let own_node = self.algorithm.phi();
        let showing = |light| and(&self.own_is(light)?, &self.node(NodeTest::Has(light), own_node)?);
        self.any(self.algorithm.palette().all().map(showing))
    }

    fn matching(&self, rule: usize, mirrored: bool) -> Option<Bdd> {
        self.all(
            self.algorithm
                .parts(rule)
                .iter()
                .map(|part| self.guard(&part.guard, mirrored, part.positions.start)),
        )
    }

    fn guard(&self, guard: &Guard, mirrored: bool, at: usize) -> Option<Bdd> {
        let laid = |guard, at| self.guard(guard, mirrored, at);
        match guard {
            Guard::Node(test) => self.node(*test, if mirrored { 2 * self.algorithm.phi() - at } else { at }),
            Guard::Not(guard) => Some(laid(guard, at)?.not()),
            Guard::Repeat { guard, width, times } => {
                self.all((0..*times).map(|i| laid(guard, at + i * width)))
            }
            Guard::All(parts) => self.all(parts.iter().map(|(offset, guard)| laid(guard, at + offset))),
            Guard::Any(guards) => self.any(guards.iter().map(|guard| laid(guard, at))),
        }
    }

    /// Marks `property` as broken if `offending` holds a view, unless it is broken already.
    fn refute(&self, property: &mut Property, rule: usize, offending: &Bdd) {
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
