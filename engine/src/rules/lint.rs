//! Facts about all views at once.

use std::convert::Infallible;

use super::sides::Sides;
use super::view_sets::{Views, and, or};
use super::{Algorithm, Lints, NodeTest, Orientation, Property, Warning};
use crate::model::{Direction, Lights, Motion};

impl Algorithm {
    /// [`Lints::of`], worked out once for all clones. It calls `check` before each rule, and ends with its first error.
    pub(crate) fn lints<E>(&self, check: &dyn Fn() -> Result<(), E>) -> Result<&Lints, E> {
        if let Some(lints) = self.lints.get() {
            return Ok(lints);
        }
        let lints = Lints::checked_by(self, check)?;
        Ok(self.lints.get_or_init(|| lints))
    }
}

impl Lints {
    /// Examines `algorithm` on every view that its φ and its colors allow.
    pub fn of(algorithm: &Algorithm) -> Self {
        let Ok(lints) = Self::checked_by(algorithm, &|| Ok::<(), Infallible>(()));
        lints
    }

    /// As [`of`](Self::of), but it calls `check` before each rule, and ends with its first error.
    fn checked_by<E>(algorithm: &Algorithm, check: &dyn Fn() -> Result<(), E>) -> Result<Self, E> {
        let mut lints = Self {
            warnings: unused_colors(algorithm),
            cautious: Property::Holds,
            only_borders_act: Property::Holds,
            keeps_colors: Property::Holds,
            inner_robots_wait: Property::Holds,
            inner_rules: Vec::new(),
        };
        if Views::new(algorithm).and_then(|views| lints.examine(&views, &|| check().is_ok())).is_none() {
            check()?;
            lints.examine_each_rule_alone(algorithm);
        }
        Ok(lints)
    }

    /// For when the decision diagrams grow too large. What they had found to be broken stays so.
    fn examine_each_rule_alone(&mut self, algorithm: &Algorithm) {
        let doubt_unless = |property: &mut Property, is_plain: bool| {
            if !is_plain && *property == Property::Holds {
                *property = Property::Unknown;
            }
        };
        self.inner_rules.clear();
        for (index, rule) in algorithm.rules().list().iter().enumerate() {
            let sides = Sides::of(algorithm, index);
            if !sides.one_is_empty() {
                self.inner_rules.push(index);
            }
            if rule.has_action() {
                doubt_unless(&mut self.cautious, sides.have_a_robot_toward(rule.motion));
                doubt_unless(&mut self.only_borders_act, sides.are_of_a_border());
                doubt_unless(&mut self.inner_robots_wait, sides.one_is_empty());
                doubt_unless(&mut self.keeps_colors, rule.light.is_none());
            }
        }
    }

    fn examine(&mut self, views: &Views, may_go_on: &dyn Fn() -> bool) -> Option<()> {
        let phi = views.algorithm.phi();
        let possible = views.possible()?;
        let left_empty = views.all_empty(0..phi)?;
        let right_empty = views.all_empty(phi + 1..2 * phi + 1)?;
        let inner = or(&left_empty, &right_empty)?.not();
        let no_border = or(&inner, &and(&left_empty, &right_empty)?)?;
        let mut undecided = possible.clone();
        for (index, rule) in views.algorithm.rules().list().iter().enumerate() {
            // The views on which the rule decides, and those of them on which it fits as written or mirrored.
            let [mut deciding, mut forward, mut backward] = [(); 3].map(|()| views.variables.mk_false());
            let mut can_match = false;
            for copy in views.algorithm.copies(index) {
                if !may_go_on() {
                    return None;
                }
                let as_written = views.matching(copy, Orientation::AsWritten)?;
                let mirrored = views.matching(copy, Orientation::Mirrored)?;
                let matching = and(&or(&as_written, &mirrored)?, &possible)?;
                let decided = and(&matching, &undecided)?;
                can_match |= !matching.is_false();
                undecided = and(&undecided, &matching.not())?;
                deciding = or(&deciding, &decided)?;
                forward = or(&forward, &and(&decided, &as_written)?)?;
                backward = or(&backward, &and(&decided, &mirrored)?)?;
            }
            if deciding.is_false() && views.algorithm.is_in_force(index) {
                let fault = if can_match { "is hidden by earlier rules" } else { "can never match" };
                let message = format!("{} {fault} at φ = {phi}", rule.label());
                self.warnings.push(Warning { message, span: rule.span.clone() });
            }
            self.inner_rules.extend((!and(&deciding, &inner)?.is_false()).then_some(index));
            // Mirroring a view mirrors the move, so it is enough to look at moves to the right.
            let moving_right = match rule.motion {
                Motion::Stay => views.variables.mk_false(),
                Motion::Toward(Direction::Clockwise) => forward,
                Motion::Toward(Direction::Counterclockwise) => backward,
                Motion::Either => deciding.clone(),
            };
            let recoloring = match rule.light {
                Some(light) => and(&deciding, &views.own_is(light)?.not())?,
                None => views.variables.mk_false(),
            };
            let acting = if rule.motion == Motion::Stay { &recoloring } else { &deciding };
            views.refute(&mut self.cautious, index, &and(&moving_right, &right_empty)?);
            views.refute(&mut self.inner_robots_wait, index, &and(acting, &inner)?);
            views.refute(&mut self.only_borders_act, index, &and(acting, &no_border)?);
            views.refute(&mut self.keeps_colors, index, &recoloring);
        }
        Some(())
    }
}

fn unused_colors(algorithm: &Algorithm) -> Vec<Warning> {
    let rules = algorithm.rules();
    let mut mentioned = 0 as Lights;
    for (index, rule) in rules.list().iter().enumerate() {
        mentioned |= rule.light.map_or(0, |light| 1 << light);
        let mut note = |test| {
            mentioned |= match test {
                NodeTest::Has(light) | NodeTest::OwnColor(light) => 1 << light,
                NodeTest::Count(test) => test.light.map_or(0, |light| 1 << light),
                NodeTest::Exactly(lights) => lights,
                NodeTest::Any | NodeTest::Occupied => 0,
            }
        };
        algorithm
            .copies(index)
            .iter()
            .flat_map(|copy| &copy.parts)
            .for_each(|part| part.guard.visit_tests(&mut note));
    }
    let unused = algorithm.palette().all().skip(1).filter(|light| mentioned >> light & 1 == 0);
    let is_in_a_start =
        |light| rules.starts().is_some_and(|starts| starts.may_have(algorithm.palette().color(light)));
    unused
        .filter(|&light| !is_in_a_start(light))
        .map(|light| Warning {
            message: format!("color {} is unused", algorithm.palette().color(light)),
            span: rules.0.colors_span.clone(),
        })
        .collect()
}
