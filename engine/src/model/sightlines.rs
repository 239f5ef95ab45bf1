//! The lights of a ring, stored so that each view is one slice.

use super::{Census, Counts, Light, Lights, Sight};

/// The lights on each node, with φ nodes of wrap-around at both ends, so that every view is one slice.
#[derive(Debug, Clone)]
pub(crate) struct Sightlines {
    padded: Vec<Lights>,
    /// Beside `padded`, for rules that count. Otherwise it is empty.
    counts: Vec<Counts>,
    robots: u32,
    nodes: usize,
    phi: usize,
}

impl Sightlines {
    pub fn new(nodes: usize, phi: usize) -> Self {
        Self { padded: vec![0; nodes + 2 * phi], counts: Vec::new(), robots: 0, nodes, phi }
    }

    /// Keeps counts too, if they are `wanted`.
    pub fn counting(mut self, wanted: bool) -> Self {
        self.counts.resize(if wanted { self.padded.len() } else { 0 }, Counts::default());
        self
    }

    #[inline(always)]
    pub fn is_counting(&self) -> bool {
        !self.counts.is_empty()
    }

    pub fn get(&self, node: usize) -> Lights {
        self.padded[node + self.phi]
    }

    /// Whether robots on the two nodes see each other.
    pub fn is_in_sight(&self, node: usize, other: usize) -> bool {
        let distance = node.abs_diff(other);
        distance.min(self.nodes - distance) <= self.phi
    }

    pub fn set(&mut self, node: usize, lights: Lights) {
        self.padded[node + self.phi] = lights;
        if node < self.phi || node + self.phi >= self.nodes {
            self.copies(node).for_each(|copy| self.padded[copy] = lights);
        }
    }

    /// Adds to the robots with `light` on `node`. It must be counting.
    #[cold]
    pub fn count(&mut self, node: usize, light: Light, more: i32) {
        self.robots = self.robots.wrapping_add_signed(more);
        for copy in self.copies(node) {
            let count = &mut self.counts[copy][usize::from(light)];
            *count = count.wrapping_add_signed(more);
        }
    }

    fn copies(&self, node: usize) -> impl Iterator<Item = usize> + use<> {
        let first = node + self.phi;
        let nodes = self.nodes;
        let end = self.padded.len();
        let lowest =
            std::iter::successors(Some(first), |copy| copy.checked_sub(nodes)).last().unwrap_or(first);
        std::iter::successors(Some(lowest), move |copy| Some(copy + nodes).filter(|&next| next < end))
    }

    #[inline(always)]
    pub fn sight(&self, node: usize, own: Light) -> Sight<'_> {
        let range = node..=node + 2 * self.phi;
        let census =
            self.is_counting().then(|| Census { nodes: &self.counts[range.clone()], robots: self.robots });
        Sight { own, nodes: &self.padded[range], census }
    }
}
