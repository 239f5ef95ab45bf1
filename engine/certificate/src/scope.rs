//! Which algorithms a certificate speaks of, and which starts they would have to gather.

pub(crate) const LARGEST_PHI: usize = 32;
pub(crate) const MOST_COLORS: usize = 8;
/// The letters of the lights in a certificate for a class.
pub const USUAL_LETTERS: [char; MOST_COLORS] = ['W', 'R', 'B', 'P', 'G', 'Y', 'O', 'C'];

/// Starts, by the parities of the length M of the span and of the number O of occupied nodes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Class {
    /// M is odd.
    MOdd,
    /// O is odd.
    OOdd,
    /// M is even and O is odd.
    MEvenOOdd,
    /// M or O is odd.
    EitherOdd,
    /// M and O are even, and the occupied nodes are not their own mirror image.
    EvenEven,
    /// Any parities.
    All,
}

/// What the adversary may activate in one step.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Timing {
    /// All robots, each for its Look, Compute and Move.
    Fsync,
    /// Any robots, each for its Look, Compute and Move.
    Ssync,
    /// One robot, for one phase.
    Async,
}

/// Which robots may move or change their light.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Actors {
    /// Only a robot that sees others on exactly one side.
    Borders,
    /// Any robot.
    Everyone,
}

/// What a decision may depend on, beside the robot's own light.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Eyesight {
    /// The own node and, on each side, the next node and whether anybody is beyond it.
    Near,
    /// All nodes within the range.
    Full,
}

/// Where a robot may go.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Moves {
    /// Only toward a side on which it sees somebody.
    Cautious,
    /// Either way.
    Any,
}

/// What an algorithm would have to gather.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Starts {
    /// Every start of a class, on any ring with a long hole.
    Class(Class),
    /// The starts that the certificate lists, each on its own ring.
    Given,
}

/// A set of algorithms for robots that cannot count, and their starts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Scope {
    /// The visibility range, from 1 to 32.
    pub phi: usize,
    /// The most colors, from 1 to 8.
    pub colors: usize,
    /// The letter of each light. Only the first `colors` of them are used, and only in text.
    pub letters: [char; MOST_COLORS],
    /// The starts.
    pub starts: Starts,
    /// Where a robot may go. For a class it must be cautious.
    pub moves: Moves,
    /// The timing.
    pub timing: Timing,
    /// Whether robots may crash, all on one node.
    pub crashes: bool,
    /// Which robots may act.
    pub actors: Actors,
    /// What a decision may depend on.
    pub sight: Eyesight,
}

impl Scope {
    pub(crate) fn is_valid(self) -> bool {
        // A line stands for the rings of a class only if robots never leave their span.
        (1..=LARGEST_PHI).contains(&self.phi)
            && (1..=MOST_COLORS).contains(&self.colors)
            && (self.starts == Starts::Given || self.moves == Moves::Cautious)
    }

    /// Whether the span with these tower heights is a start of the class.
    pub(crate) fn has_start(self, heights: &[usize]) -> bool {
        let Starts::Class(class) = self.starts else { return false };
        let occupied: Vec<bool> = heights.iter().map(|&height| height > 0).collect();
        let has_two_borders = occupied.len() > 1 && occupied[0] && occupied[occupied.len() - 1];
        // Two neighboring towers see each other unless φ nodes in a row are empty between them.
        let is_connected = occupied.windows(self.phi).all(|nodes| nodes.contains(&true));
        let is_m_odd = occupied.len() % 2 == 1;
        let is_o_odd = heights.iter().filter(|&&height| height > 0).count() % 2 == 1;
        let is_own_mirror_image = occupied.iter().eq(occupied.iter().rev());
        let is_in_class = match class {
            Class::MOdd => is_m_odd,
            Class::OOdd => is_o_odd,
            Class::MEvenOOdd => !is_m_odd && is_o_odd,
            Class::EitherOdd => is_m_odd || is_o_odd,
            Class::EvenEven => !is_m_odd && !is_o_odd && !is_own_mirror_image,
            Class::All => true,
        };
        has_two_borders && is_connected && is_in_class
    }
}
