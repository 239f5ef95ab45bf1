//! Which starts a set has.

use super::Class;
use crate::checks::{Checks, Verdict};
use crate::model::{Color, Model, Ring, Tower};
use crate::start_set::{Facts, Quantity, Shape, StartSet, Values};

/// From narrow to wide.
const CLASSES: [Class; 6] =
    [Class::MEvenOOdd, Class::EvenEven, Class::MOdd, Class::OOdd, Class::EitherOdd, Class::All];

/// Whether a set has spans, by the parities of M and of O.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct ByParities([[bool; 2]; 2]);

impl ByParities {
    fn of(has: impl Fn(usize, usize) -> bool) -> Self {
        Self([0, 1].map(|m| [0, 1].map(|o| has(m, o))))
    }

    pub fn contains(self, m: usize, o: usize) -> bool {
        self.0[m % 2][o % 2]
    }

    fn pairs(self) -> impl Iterator<Item = (usize, usize)> {
        [(1, 1), (1, 0), (0, 1), (0, 0)].into_iter().filter(move |&(m, o)| self.contains(m, o))
    }

    /// The narrowest class that has them all.
    pub fn class_around(self) -> Class {
        let has_all = |class: &Class| self.pairs().all(|(m, o)| class.contains(m, o));
        CLASSES.into_iter().find(has_all).unwrap_or(Class::All)
    }
}

/// What holds of every span. `phi` is `None` for every range.
pub(super) fn facts_of_a_span(phi: Option<usize>) -> Facts {
    let mut facts = Facts::NONE;
    let longest_step = phi.unwrap_or(usize::MAX);
    facts.phi = phi;
    facts.is_periodic = Some(false);
    facts.verdicts =
        &[Verdict::Impossible, Verdict::ImpossibleIfCautious, Verdict::Guaranteed, Verdict::Open];
    for quantity in [Quantity::Span, Quantity::Occupied, Quantity::Robots] {
        facts[quantity] = Values::between(2, usize::MAX);
    }
    facts[Quantity::Nodes] = Values::between(3, usize::MAX);
    facts[Quantity::Tower] = Values::between(1, usize::MAX);
    facts[Quantity::Groups] = Values::exactly(1);
    facts[Quantity::LongestStep] = Values::between(1, longest_step);
    facts[Quantity::CenterHole].most = longest_step - 1;
    facts
}

fn facts_of(ring: &Ring, checks: &Checks, phi: usize) -> Facts {
    let mut facts = Facts::NONE.with_verdict(checks.verdict());
    facts.phi = Some(phi);
    facts.is_periodic = Some(checks.symmetry.period.is_some());
    for quantity in Quantity::ALL {
        facts[quantity] = Values::of(match quantity {
            Quantity::Span => checks.m(),
            Quantity::Occupied => Some(checks.o),
            Quantity::LongestStep => checks.h_init,
            Quantity::Groups => Some(checks.groups.len()),
            Quantity::Nodes => Some(checks.n),
            Quantity::Robots => Some(checks.robots),
            Quantity::Tower => ring.towers().iter().map(Tower::height).max(),
            Quantity::CenterHole => center_hole(ring, checks),
        });
    }
    facts
}

/// The empty nodes between the two middle robots of a span, if there are two and they stand apart.
fn center_hole(ring: &Ring, checks: &Checks) -> Option<usize> {
    let span = checks.span?;
    let mut heights = (0..span.len).map(|offset| ring.towers()[(span.first + offset) % checks.n].height());
    let mut passed = 0;
    while 2 * passed < checks.robots {
        passed += heights.next()?;
    }
    (2 * passed == checks.robots).then(|| heights.take_while(|&height| height == 0).count())
}

/// The node that comes `offset` nodes after `first`, either way round a ring.
#[derive(Clone, Copy)]
pub(super) struct Reading {
    first: usize,
    is_backward: bool,
}

impl Reading {
    /// Every way to turn or mirror a ring of `nodes` nodes.
    pub fn all(nodes: usize) -> impl Iterator<Item = Self> {
        (0..nodes).flat_map(|first| [false, true].map(|is_backward| Self { first, is_backward }))
    }

    /// From the other end of a row of `nodes` nodes.
    pub fn mirrored(nodes: usize) -> Self {
        Self { first: nodes - 1, is_backward: true }
    }

    pub fn of<T>(self, row: &[T]) -> impl Iterator<Item = &T> {
        let nodes = row.len();
        (0..nodes).map(move |offset| {
            &row[(self.first + if self.is_backward { nodes - offset } else { offset }) % nodes]
        })
    }
}

/// Whether robots could not tell the two apart.
pub(super) fn are_alike(a: &Ring, b: &Ring) -> bool {
    // A row occurs in the doubled ring if it is a turn of that. Text finds it in linear time.
    let text = |towers: &mut dyn Iterator<Item = &Tower>| {
        String::from_iter(towers.map(|tower| format!(",{tower}"))) + ","
    };
    let twice = text(&mut a.towers().iter().chain(a.towers()));
    a.nodes() == b.nodes()
        && (twice.contains(&text(&mut b.towers().iter()))
            || twice.contains(&text(&mut b.towers().iter().rev())))
}

impl From<Class> for StartSet {
    fn from(class: Class) -> Self {
        let text = match class {
            Class::MOdd => "M odd",
            Class::OOdd => "O odd",
            Class::MEvenOOdd => "M even and O odd",
            Class::EvenEven => "M even and O even",
            Class::EitherOdd => "M odd or O odd",
            Class::All => "all",
        };
        text.parse().expect("each class is a condition")
    }
}

impl StartSet {
    /// Whether it has `ring`, for robots that see `phi` nodes each way and whose rules begin in the `initial` color.
    ///
    /// A span may stand on a ring of any size, and a listed ring may be turned or mirrored.
    pub fn contains(&self, ring: &Ring, phi: usize, model: Model, initial: Color) -> bool {
        if self.shape() == Shape::Listed {
            let mut listed = self.0.patterns.iter().filter_map(|pattern| pattern.with_nodes(ring.nodes()));
            return listed.any(|listed| are_alike(&listed, ring));
        }
        let checks = Checks::in_model(ring, phi, model);
        let has_the_shape = if self.shape() == Shape::Span { checks.m() >= Some(2) } else { checks.o > 0 };
        has_the_shape
            && (self.has_any_colors() || checks.colors.iter().eq([initial]))
            && self.0.condition.holds(&facts_of(ring, &checks, phi)) == Some(true)
    }

    /// Whether its condition contradicts itself or its shape, at this range or, without one, at every range. A set may be
    /// empty although this is false.
    pub fn is_plainly_empty(&self, phi: Option<usize>) -> bool {
        let mut facts = if self.shape() == Shape::Span { facts_of_a_span(phi) } else { Facts::NONE };
        facts.phi = phi;
        !self.0.condition.may_hold(&facts)
    }

    /// The class that is the same set, if there is one.
    pub fn class(&self) -> Option<Class> {
        let parities = self.parities().filter(|_| self.is_told_by_parities())?;
        CLASSES.into_iter().find(|class| ByParities::of(|m, o| class.contains(m, o)) == parities)
    }

    /// Whether its starts are the spans in the initial color that have some parities of M and O. A proof decides these.
    pub fn is_told_by_parities(&self) -> bool {
        let is_settled = |m, o| self.0.condition.holds(&facts_of_parities(m, o)).is_some();
        self.parities().is_some() && ByParities::of(is_settled).pairs().count() == 4
    }

    /// A set that [is told by parities](Self::is_told_by_parities) and has all its starts, if there is one.
    pub fn parity_cover(&self) -> Option<Self> {
        let parities = self.parities()?;
        let class = parities.class_around();
        if ByParities::of(|m, o| class.contains(m, o)) == parities {
            return Some(class.into());
        }
        let word = |number: usize| if number == 1 { "odd" } else { "even" };
        let cases = Vec::from_iter(parities.pairs().map(|(m, o)| format!("M {} and O {}", word(m), word(o))));
        cases.join(" or ").parse().ok()
    }

    /// The parities that its starts may have. `None` unless they are spans in the initial color.
    pub(crate) fn parities(&self) -> Option<ByParities> {
        (self.shape() == Shape::Span && !self.has_any_colors())
            .then(|| ByParities::of(|m, o| self.0.condition.may_hold(&facts_of_parities(m, o))))
    }
}

fn facts_of_parities(m: usize, o: usize) -> Facts {
    let mut facts = facts_of_a_span(None);
    facts[Quantity::Span].is_odd = Some(m == 1);
    facts[Quantity::Occupied].is_odd = Some(o == 1);
    if (m, o) == (0, 0) {
        facts.verdicts = &[Verdict::Impossible, Verdict::ImpossibleIfCautious, Verdict::Open];
    }
    facts
}
