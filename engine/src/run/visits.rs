//! When each node was last visited, which is by a robot that has not crashed.

use super::event::RobotState;
use crate::Setup;
use crate::model::Goal;

#[derive(Debug, Clone)]
#[cfg_attr(feature = "transfer", derive(serde::Serialize, serde::Deserialize))]
pub(super) struct Visits {
    /// For each node: the robots that are visiting it, and the time just after one last stopped, or 0.
    nodes: Vec<(u32, u32)>,
}

impl Visits {
    /// `None` for a goal that does not need them.
    pub fn of(setup: &Setup) -> Option<Self> {
        let nodes = setup.ring().towers().iter().map(|tower| (tower.height() as u32, 0));
        (setup.model().goal != Goal::Gather).then(|| Self { nodes: nodes.collect() })
    }

    /// Takes in what the event that ends at `time` has made of a robot.
    pub fn follow(&mut self, before: &RobotState, after: &RobotState, time: usize) {
        let left = &mut self.nodes[before.node as usize];
        *left = (left.0 - 1, time as u32);
        if !after.has_crashed() {
            self.nodes[after.node as usize].0 += 1;
        }
    }

    /// For each node, the last time up to `now` at which it was visited.
    pub fn last(&self, now: usize) -> impl Iterator<Item = Option<usize>> + '_ {
        self.nodes
            .iter()
            .map(move |&(robots, left)| if robots > 0 { Some(now) } else { (left as usize).checked_sub(1) })
    }
}
