//! An algorithm as a table from views to actions. A view gets its row when it is first met.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Actors, Eyesight, Scope};
use crate::model::{Action, Direction, Light, Lights, Motion, Sight};
use crate::rules::Algorithm;
use crate::verify::local::{Entry, Local};
use crate::verify::systems::Policy;

/// All views that a decision may not tell apart.
#[derive(Clone)]
pub(super) struct Row {
    pub own: Light,
    /// Read so that the right side is not the lesser. Under near sight an outermost node is 1 if anybody is there or beyond.
    pub nodes: Vec<Lights>,
    /// What the robot may do. The first is nothing.
    pub actions: Vec<Option<Action>>,
    /// The index of the action that is preferred.
    pub usual: usize,
    pub chosen: usize,
}

/// A view as robots have really had it.
#[derive(Clone)]
pub(super) struct Met {
    pub own: Light,
    pub nodes: Vec<Lights>,
    pub row: usize,
    pub is_mirrored: bool,
    /// The number of the last search that asked for it.
    asked_in: u32,
}

#[derive(Clone)]
pub(super) struct Table {
    pub scope: Scope,
    /// What gives the usual actions.
    pub base: Option<Algorithm>,
    pub rows: Vec<Row>,
    pub met: Vec<Met>,
    row_ids: FxHashMap<(Light, Vec<Lights>), usize>,
    met_ids: FxHashMap<Vec<u8>, usize>,
    search: u32,
    /// The indices in `met` of the views that the current search has asked for.
    pub asked: Vec<usize>,
}

pub(super) fn turned(action: Option<Action>, is_mirrored: bool) -> Option<Action> {
    action.map(|action| match action.motion {
        Motion::Toward(direction) if is_mirrored => {
            Action { motion: Motion::Toward(direction.opposite()), ..action }
        }
        _ => action,
    })
}

impl Row {
    pub fn action(&self) -> Option<Action> {
        self.actions[self.chosen]
    }

    /// What the paper's guards mostly ask of a border's view: whether the next node has the initial color,
    /// else whether anybody is beyond it, and only on the last two nodes what exactly is there.
    pub fn outline(&self) -> (Light, Lights, Option<Lights>) {
        let (own, right) = (self.nodes[self.nodes.len() / 2], &self.nodes[self.nodes.len() / 2 + 1..]);
        let is_last = right[1..].iter().all(|&lights| lights == 0);
        (self.own, own, if right[0] & 1 == 1 { Some(1) } else { is_last.then_some(right[0]) })
    }

    pub fn sight(&self) -> Sight<'_> {
        Sight::new(self.own, &self.nodes)
    }
}

impl Table {
    pub fn new(scope: Scope, base: Option<Algorithm>) -> Self {
        Self {
            scope,
            base,
            rows: Vec::new(),
            met: Vec::new(),
            row_ids: FxHashMap::default(),
            met_ids: FxHashMap::default(),
            search: 0,
            asked: Vec::new(),
        }
    }

    pub fn begin_search(&mut self) {
        self.search += 1;
        self.asked.clear();
    }

    /// The index in `met`.
    pub fn meet(&mut self, sight: Sight) -> usize {
        let mut key = SmallVec::<[u8; 16]>::from_slice(sight.nodes);
        key.push(sight.own);
        if let Some(&id) = self.met_ids.get(&key[..]) {
            return id;
        }
        let (phi, mut nodes) = (self.scope.phi, sight.nodes.to_vec());
        if self.scope.sight == Eyesight::Near && phi > 1 {
            let anybody = |nodes: &[Lights]| Lights::from(nodes.iter().any(|&lights| lights != 0));
            nodes = vec![
                anybody(&nodes[..phi - 1]),
                nodes[phi - 1],
                nodes[phi],
                nodes[phi + 1],
                anybody(&nodes[phi + 2..]),
            ];
        }
        let (left, right) = (&nodes[..nodes.len() / 2], &nodes[nodes.len() / 2 + 1..]);
        let is_mirrored = left.iter().rev().gt(right);
        if is_mirrored {
            nodes.reverse();
        }
        let row = *self.row_ids.entry((sight.own, nodes)).or_insert_with_key(|(own, nodes)| {
            let actions = allowed(self.scope, Sight::new(*own, nodes));
            let preferred =
                turned(self.base.as_ref().and_then(|base| base.decide_on(sight)?.action()), is_mirrored);
            let usual = actions.iter().position(|action| *action == preferred).unwrap_or(0);
            self.rows.push(Row { own: *own, nodes: nodes.clone(), actions, usual, chosen: usual });
            self.rows.len() - 1
        });
        self.met.push(Met { own: sight.own, nodes: sight.nodes.to_vec(), row, is_mirrored, asked_in: 0 });
        self.met_ids.insert(key.to_vec(), self.met.len() - 1);
        self.met.len() - 1
    }

    /// The row for the idle robots in `local`.
    pub fn row_in(&mut self, state: &[Entry], local: Local) -> usize {
        self.view_in(state, local).row
    }

    /// A way in which the idle robots in `local` may move.
    pub fn heading_in(&mut self, state: &[Entry], local: Local) -> Option<Direction> {
        let Met { row, is_mirrored, .. } = *self.view_in(state, local);
        turned(self.rows[row].action(), is_mirrored)?.motion.options()[0]
    }

    /// Cautious robots never see round the back of the ring.
    fn view_in(&mut self, state: &[Entry], local: Local) -> &Met {
        let phi = self.scope.phi;
        let mut nodes: SmallVec<[Lights; 16]> = SmallVec::from_elem(0, 2 * phi + 1);
        for (other, _) in state.iter().filter(|entry| entry.0.node().abs_diff(local.node()) <= phi) {
            nodes[other.node() + phi - local.node()] |= 1 << other.light();
        }
        let id = self.meet(Sight::new(local.light(), &nodes));
        &self.met[id]
    }
}

/// Leaving the direction open only gives the adversary more, so it is done only where the view is symmetric.
fn allowed(scope: Scope, sight: Sight) -> Vec<Option<Action>> {
    let ways =
        [Direction::Clockwise, Direction::Counterclockwise].into_iter().filter(|&way| sight.sees_robots(way));
    let mut motions: Vec<Motion> = ways.map(Motion::Toward).collect();
    if scope.actors == Actors::Borders && motions.len() != 1 {
        return vec![None];
    }
    if !motions.is_empty() && sight.nodes.iter().eq(sight.nodes.iter().rev()) {
        motions = vec![Motion::Either];
    }
    motions.insert(0, Motion::Stay);
    let actions = motions
        .into_iter()
        .flat_map(|motion| (0..scope.colors as Light).map(move |light| Action { light, motion }));
    [None]
        .into_iter()
        .chain(
            actions.filter(|action| *action != Action { light: sight.own, motion: Motion::Stay }).map(Some),
        )
        .collect()
}

impl Policy for &mut Table {
    fn action(&mut self, sight: Sight) -> Option<Action> {
        let id = self.meet(sight);
        let met = &mut self.met[id];
        if std::mem::replace(&mut met.asked_in, self.search) != self.search {
            self.asked.push(id);
        }
        turned(self.rows[met.row].action(), met.is_mirrored)
    }

    fn memory(&self) -> usize {
        (200 + 4 * self.scope.phi) * self.met.len()
    }
}
