//! Where robots stand: on an endless line, or on a ring.

/// The most nodes, and the most robots, of one claim. The checker's work grows with their product.
pub const LARGEST_CLAIM: usize = 1_000;

/// The nodes on which a claim takes place.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Track {
    /// An endless line, which stands for all rings of a class.
    Line,
    /// A ring with this many nodes, numbered clockwise from 0.
    Ring(usize),
}

impl Track {
    /// The node that is `offset` nodes clockwise from `node`.
    pub(crate) fn ahead(self, node: i32, offset: i32) -> i32 {
        match self {
            Self::Line => node + offset,
            Self::Ring(nodes) => (node + offset).rem_euclid(nodes as i32),
        }
    }
}
