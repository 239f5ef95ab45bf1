//! Rules that are bound to a range φ.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::guard::{Form, Guard, NodeTest, Orientation, WidthError};
use super::{Lints, Rule, Rules};
use crate::limits;
use crate::model::{
    Census, CountedView, Counts, Decision, Light, Lights, Motion, Palette, Sight, Tower, View,
};
use crate::text::TextError;

/// A rule set bound to a visibility range φ. Clones are cheap.
#[derive(Debug, Clone)]
pub struct Algorithm {
    rules: Rules,
    phi: usize,
    counts: bool,
    /// The copies of each rule.
    copies: Arc<[Vec<BoundRule>]>,
    pub(super) lints: Arc<OnceLock<Lints>>,
}

/// A rule at one φ, or one copy of a family.
#[derive(Debug)]
pub(crate) struct BoundRule {
    pub k: Option<i64>,
    pub parts: Vec<BoundPart>,
}

/// One of the terms that a guard lists from left to right.
#[derive(Debug)]
pub(crate) struct BoundPart {
    pub guard: Guard,
    pub positions: Range<usize>,
    pub span: Range<usize>,
}

impl Algorithm {
    /// Checks that φ is within the limits, and that each guard is φ nodes, the own node, φ nodes.
    pub fn new(rules: Rules, phi: usize) -> Result<Self, TextError> {
        let error = |(span, message)| TextError::new(rules.text(), span, message);
        limits::check_phi(phi).map_err(|limit| error((0..0, limit.to_string())))?;
        let copies = bind_all(&rules, phi).map_err(error)?;
        let mut counts = false;
        for part in copies.iter().flatten().flat_map(|copy| &copy.parts) {
            part.guard.visit_tests(&mut |test| counts |= matches!(test, NodeTest::Count(_)));
        }
        Ok(Self { rules, phi, counts, copies: copies.into(), lints: Arc::default() })
    }

    /// The rules as written.
    pub fn rules(&self) -> &Rules {
        &self.rules
    }

    /// The visibility range.
    pub fn phi(&self) -> usize {
        self.phi
    }

    /// Like [`decide_counted`](Self::decide_counted), with each color taken for one robot.
    #[deprecated(note = "it misleads rules that count; use `decide_counted(&view.into())`")]
    pub fn decide(&self, view: &View) -> Option<Decision> {
        self.decide_counted(&view.into())
    }

    /// What a robot does on `view`. `None` if no rule matches, which includes a view of another
    /// width than 2φ+1 or with an undeclared color. Rules that do not count ignore the heights of the towers.
    pub fn decide_counted(&self, view: &CountedView) -> Option<Decision> {
        self.with_sight(view, |sight| self.decide_on(sight))?
    }

    /// Whether a rule that is in force at this φ asks how many robots are on a node.
    pub fn counts(&self) -> bool {
        self.counts
    }

    /// Whether the rule at index `rule` applies at this φ.
    pub fn is_in_force(&self, rule: usize) -> bool {
        self.copies.get(rule).is_some_and(|copies| !copies.is_empty())
    }

    pub(crate) fn palette(&self) -> &Palette {
        &self.rules.0.palette
    }

    /// None if the rule is not in force, several for a family, and else one.
    pub(crate) fn copies(&self, rule: usize) -> &[BoundRule] {
        &self.copies[rule]
    }

    /// The copies of all rules in the order in which they are tried, each with the index of its rule.
    pub(crate) fn all_copies(&self) -> impl Iterator<Item = (usize, &BoundRule)> {
        self.copies.iter().enumerate().flat_map(|(rule, copies)| copies.iter().map(move |copy| (rule, copy)))
    }

    pub(super) fn with_sight<T>(&self, view: &CountedView, work: impl FnOnce(Sight) -> T) -> Option<T> {
        let palette = self.palette();
        let nodes: Vec<Lights> =
            view.nodes.iter().map(|tower| palette.lights(tower.colors())).collect::<Option<_>>()?;
        let count = |tower: &Tower| {
            std::array::from_fn(|light| palette.0.get(light).map_or(0, |&color| tower.count(color) as u32))
        };
        let counts: Vec<Counts> = view.nodes.iter().map(count).collect();
        let census = Some(Census { nodes: &counts, robots: view.robots.try_into().unwrap_or(u32::MAX) });
        let own = palette.light(view.own)?;
        (nodes.len() == 2 * self.phi + 1).then(|| work(Sight { own, nodes: &nodes, census }))
    }

    pub(crate) fn counted_view_of(&self, sight: Sight, robots: usize) -> CountedView {
        let tower = |node| {
            self.palette()
                .0
                .iter()
                .zip(sight.counts(node))
                .map(|(&color, count)| (color, count as usize))
                .collect()
        };
        CountedView::new(self.palette().color(sight.own), (0..sight.nodes.len()).map(tower).collect(), robots)
    }

    pub(crate) fn view_of(&self, sight: Sight) -> View {
        let palette = self.palette();
        View {
            own: palette.color(sight.own),
            nodes: sight.nodes.iter().map(|&n| palette.colors(n)).collect(),
        }
    }

    pub(crate) fn decide_on(&self, sight: Sight) -> Option<Decision> {
        self.all_copies().find_map(|(index, copy)| {
            let matches = |orientation| {
                copy.parts
                    .iter()
                    .all(|part| part.guard.first_failure(sight, orientation, part.positions.start).is_none())
            };
            self.decision(index, sight.own, Orientation::BOTH.map(matches))
        })
    }

    /// What a rule decides if its guard `matches` as written, mirrored, or both.
    pub(super) fn decision(&self, index: usize, own: Light, matches: [bool; 2]) -> Option<Decision> {
        let rule = &self.rules.list()[index];
        let motion = rule.motion.when_matched(matches)?;
        let light = rule.light.unwrap_or(own);
        let acts = light != own || motion != Motion::Stay;
        Some(Decision { rule: index, color: self.palette().color(light), motion, acts, light })
    }
}

fn bind_all(rules: &Rules, phi: usize) -> Result<Vec<Vec<BoundRule>>, WidthError> {
    // Rules that are built for a proof alone may be over the limit already.
    let mut room = limits::RULES.max(rules.list().len());
    let mut all = Vec::new();
    for rule in rules.list() {
        let mut copies = Vec::new();
        for k in rule.proviso.copies(phi) {
            let Some(less) = room.checked_sub(1) else {
                let message = format!(
                    "with the copies of each family, there are over {} rules at φ = {phi}",
                    limits::RULES
                );
                return Err((rule.span(), message));
            };
            room = less;
            let parts = bind(rule, phi, k.unwrap_or(0)).map_err(|(span, message)| match k {
                Some(k) => (span, format!("{message}, for k = {k}")),
                None => (span, message),
            })?;
            copies.push(BoundRule { k, parts });
        }
        all.push(copies);
    }
    Ok(all)
}

fn bind(rule: &Rule, phi: usize, k: i64) -> Result<Vec<BoundPart>, WidthError> {
    let mut parts = Vec::new();
    let mut width = 0;
    for pattern in &rule.parts {
        let (guard, part_width) = pattern.bind(phi, k)?;
        parts.push(BoundPart { guard, positions: width..width + part_width, span: pattern.span.clone() });
        width += part_width;
    }
    let last = parts.len() - 1;
    let span_of = |first: usize, last: usize| parts[first].span.start..parts[last].span.end;
    let mut own_nodes = (0..parts.len()).filter(|&i| matches!(rule.parts[i].form, Form::OwnNode(_)));
    let (Some(own), None) = (own_nodes.next(), own_nodes.next()) else {
        return Err((span_of(0, last), "a guard needs exactly one own node, such as `[W]`".into()));
    };
    let (left, right) = (parts[own].positions.start, width - parts[own].positions.end);
    for (side, nodes, span) in [("left", left, span_of(0, own)), ("right", right, span_of(own, last))] {
        if nodes != phi {
            let message =
                format!("a guard needs φ = {phi} nodes {side} of the own node, and this one has {nodes}");
            return Err((span, message));
        }
    }
    Ok(parts)
}
