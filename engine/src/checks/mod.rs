//! The paper's quantities, and its verdict on a start.

mod symmetry;

pub use symmetry::{Axis, Symmetry};

pub use crate::model::verdict::Verdict;
use crate::model::{Color, ColorSet, Goal, Model, Ring};
use crate::rules::Builtin;

/// Consecutive nodes, clockwise. It may cross node 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Stretch {
    /// The first node.
    pub first: usize,
    /// The number of nodes.
    pub len: usize,
}

impl Stretch {
    /// The last node, on a ring of `nodes` nodes.
    pub fn last(self, nodes: usize) -> usize {
        (self.first + self.len + nodes - 1) % nodes
    }
}

/// The quantities of a configuration, each with its evidence.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Checks {
    /// N, the number of nodes.
    pub n: usize,
    /// The number of robots.
    pub robots: usize,
    /// O, the number of occupied nodes.
    pub o: usize,
    /// H_max, the length of the longest run of empty nodes.
    pub h_max: usize,
    /// H_init, the largest distance between consecutive occupied nodes in the span.
    pub h_init: Option<usize>,
    /// #O_W, the number of nodes with a White robot, the span's two borders left out.
    pub white_inner_nodes: usize,
    /// The components of the visibility graph.
    pub groups: Vec<Stretch>,
    /// The ring without its only hole of φ or more nodes, if it has exactly one.
    pub span: Option<Stretch>,
    /// Whether there is a span and it reads the same both ways.
    pub span_is_palindrome: bool,
    /// The colors on the ring.
    pub colors: ColorSet,
    /// The ring's mirror axis and rotation.
    pub symmetry: Symmetry,
    /// The model that the symmetries and the verdict are for.
    pub model: Model,
}

impl Checks {
    /// Like [`in_model`](Self::in_model), in the paper's model.
    #[deprecated(note = "its verdict is wrong for robots that count; use `Checks::in_model`")]
    pub fn of(ring: &Ring, phi: usize) -> Self {
        Self::in_model(ring, phi, Model::default())
    }

    /// Measures `ring` for robots that see `phi` nodes each way, in time linear in N.
    ///
    /// For robots that count, a symmetry must keep the heights of the towers too.
    pub fn in_model(ring: &Ring, phi: usize, model: Model) -> Self {
        let sets: Vec<ColorSet> = ring.towers().iter().map(|tower| tower.colors()).collect();
        let n = sets.len();
        let occupied: Vec<usize> = (0..n).filter(|&node| !sets[node].is_empty()).collect();
        let next = occupied.iter().cycle().skip(1);
        let holes = occupied
            .iter()
            .zip(next)
            .map(|(&node, &next)| Stretch { first: (node + 1) % n, len: (next + n - node - 1) % n });
        let (wide, narrow): (Vec<_>, Vec<_>) = holes.partition(|hole| hole.len >= phi);
        let between = wide.iter().zip(wide.iter().cycle().skip(1)).map(|(hole, next)| {
            let first = (hole.first + hole.len) % n;
            Stretch { first, len: (next.first + n - first - 1) % n + 1 }
        });
        let mut groups: Vec<Stretch> = between.collect();
        let span = (groups.len() == 1).then(|| groups[0]);
        if groups.is_empty() && !occupied.is_empty() {
            groups.push(Stretch { first: 0, len: n });
        }
        let is_border = |node| span.is_some_and(|span| node == span.first || node == span.last(n));
        let looks: Vec<_> =
            sets.iter().zip(ring.towers()).map(|(set, tower)| (set, model.counts.then_some(tower))).collect();
        let mirrors =
            |span: Stretch, i| looks[(span.first + i) % n] == looks[(span.first + span.len - 1 - i) % n];
        Self {
            n,
            robots: ring.robots(),
            o: occupied.len(),
            h_max: wide.iter().chain(&narrow).map(|hole| hole.len).max().unwrap_or(n),
            h_init: span.map(|_| narrow.iter().map(|hole| hole.len + 1).max().unwrap_or(0)),
            white_inner_nodes: occupied
                .iter()
                .filter(|&&node| sets[node].contains(Color::WHITE) && !is_border(node))
                .count(),
            groups,
            span,
            span_is_palindrome: span.is_some_and(|span| (0..span.len / 2).all(|i| mirrors(span, i))),
            colors: ring.colors(),
            symmetry: Symmetry::of(&looks),
            model,
        }
    }

    /// M, the number of nodes in the span.
    pub fn m(&self) -> Option<usize> {
        self.span.map(|span| span.len)
    }

    /// Whether every robot is White.
    pub fn all_white(&self) -> bool {
        self.colors.len() == 1 && self.colors.contains(Color::WHITE)
    }

    /// Whether `algorithm` is proved to gather this start.
    pub fn is_covered_by(&self, algorithm: Builtin) -> bool {
        let counted = |m| if algorithm == Builtin::OddSpan { m } else { self.o };
        algorithm != Builtin::CompareHalves
            && self.model.goal == Goal::Gather
            && !self.model.has_crashes()
            && self.all_white()
            && self.m().is_some_and(|m| counted(m) % 2 == 1)
    }

    /// The first verdict that applies. Without robots, or for another goal than gathering, it is [`Verdict::Open`].
    /// Under the sequential timing no symmetry is an obstacle.
    pub fn verdict(&self) -> Verdict {
        let has_even_mirror = self.span_is_palindrome && self.m().is_some_and(|m| m % 2 == 0);
        let is_symmetric = self.symmetry.edge_axis().is_some() || self.symmetry.period.is_some();
        if self.o == 0 || self.model.goal != Goal::Gather {
            Verdict::Open
        } else if self.o == 1 {
            Verdict::Gathered
        } else if is_symmetric && self.model.keeps_symmetry() {
            Verdict::Impossible
        } else if self.groups.len() > 1 || (has_even_mirror && self.model.keeps_symmetry()) {
            Verdict::ImpossibleIfCautious
        } else if self.is_covered_by(Builtin::for_span(self.m())) {
            Verdict::Guaranteed
        } else {
            Verdict::Open
        }
    }
}
