//! The rotations and mirror axes of a ring.

/// A mirror axis of a ring.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Axis {
    /// A node and its mirror image add up to this, modulo N.
    sum: usize,
    nodes: usize,
}

impl Axis {
    /// The mirror image of `node`.
    pub fn mirror(self, node: usize) -> usize {
        (self.sum + self.nodes - node % self.nodes) % self.nodes
    }

    /// The two places where the axis cuts the ring, in nodes: 2.5 is the edge between nodes 2 and 3.
    pub fn crossings(self) -> [f64; 2] {
        [self.sum, self.sum + self.nodes].map(|doubled| doubled as f64 / 2.0)
    }

    /// Whether the axis cuts two edges, and so no node.
    pub fn cuts_two_edges(self) -> bool {
        self.nodes.is_multiple_of(2) && self.sum % 2 == 1
    }

    /// Which side of the axis `node` lies on.
    pub(crate) fn is_on_first_side(self, node: usize) -> bool {
        (2 * node + 2 * self.nodes - self.sum) % (2 * self.nodes) < self.nodes
    }
}

/// The symmetries of a ring, as far as its robots can tell.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symmetry {
    /// A mirror axis: one through two edges, if there is such an axis.
    pub axis: Option<Axis>,
    /// The smallest rotation, in nodes, that maps the ring to itself, if it is less than a full turn.
    pub period: Option<usize>,
}

impl Symmetry {
    pub(crate) fn of<T: PartialEq + Copy>(sets: &[T]) -> Self {
        let nodes = sets.len();
        let reversed: Vec<T> = sets.iter().rev().copied().collect();
        let axes = rotations_matching(sets, &reversed).into_iter();
        let axes = axes.map(|shift| Axis { sum: (shift + nodes - 1) % nodes, nodes });
        Self {
            axis: axes.min_by_key(|axis| (!axis.cuts_two_edges(), axis.sum)),
            period: rotations_matching(sets, sets).get(1).copied(),
        }
    }

    /// The axis of an edge-view symmetry.
    pub fn edge_axis(&self) -> Option<Axis> {
        self.axis.filter(|axis| axis.cuts_two_edges())
    }

    /// The rotation that the symmetric adversary keeps. It keeps none where it can keep an edge axis.
    pub fn kept_period(&self) -> Option<usize> {
        if self.edge_axis().is_some() { None } else { self.period }
    }
}

/// Each node from which `ring` reads as `pattern`, by Knuth, Morris and Pratt's search.
fn rotations_matching<T: PartialEq + Copy>(ring: &[T], pattern: &[T]) -> Vec<usize> {
    let n = pattern.len();
    let extend = |fallback: &[usize], mut matched: usize, next: T| {
        while matched == n || (matched > 0 && pattern[matched] != next) {
            matched = fallback[matched];
        }
        if pattern[matched] == next { matched + 1 } else { 0 }
    };
    let mut fallback = vec![0; n + 1];
    for i in 1..n {
        fallback[i + 1] = extend(&fallback, fallback[i], pattern[i]);
    }
    let mut starts = Vec::new();
    let mut matched = 0;
    for (i, &set) in ring.iter().chain(&ring[..n - 1]).enumerate() {
        matched = extend(&fallback, matched, set);
        if matched == n {
            starts.push(i + 1 - n);
        }
    }
    starts
}
