//! An algorithm as a table from views to actions. A view gets its row when a robot first has it.

use checker::Track;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Actors, Eyesight, Moves, Scope};
use crate::model::{Action, Direction, Light, Lights, Motion, Sight};
use crate::rules::Algorithm;
use crate::verify::local::{Entry, Local};
use crate::verify::systems::Policy;

/// All the views that an algorithm of the scope cannot tell apart, and its action on them.
#[derive(Clone)]
pub(super) struct Row {
    pub own: Light,
    /// The view, mirrored if need be so that its right side is not the lesser. Under near sight there are
    /// five nodes, and an outermost one is 1 if anybody is there or beyond.
    pub nodes: Vec<Lights>,
    /// What the robot may do. The first, at [`Table::WAIT`], is nothing.
    pub actions: Vec<Option<Action>>,
    /// The index of the action that the given rules have, or else of waiting.
    pub preferred: usize,
    /// The index of the action that the table has now.
    pub chosen: usize,
}

/// A coarse summary of a border's view. The built-in algorithms need little more than this. Tables that decide
/// by it alone are few, and make short rules.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Outline {
    own_light: Light,
    own_node: Lights,
    ahead: Ahead,
}

/// What lies on the side on which a border sees others.
#[derive(PartialEq, Eq, Hash)]
enum Ahead {
    /// The next node has the initial color.
    InitialColor,
    /// The next node has these other lights, and nobody is beyond it.
    LastNode(Lights),
    /// The next node lacks the initial color, and somebody is beyond it.
    MoreNodes,
}

/// A view exactly as some robot has had it.
#[derive(Clone)]
pub(super) struct ConcreteView {
    pub own: Light,
    pub nodes: Vec<Lights>,
    pub row: usize,
    /// Whether its row holds it the other way round.
    pub is_mirrored: bool,
    /// The number of the last check that used it.
    last_check: u32,
}

#[derive(Clone)]
pub(super) struct Table {
    pub scope: Scope,
    /// The algorithm that gives the preferred actions.
    pub base: Option<Algorithm>,
    pub rows: Vec<Row>,
    pub views: Vec<ConcreteView>,
    row_indices: FxHashMap<(Light, Vec<Lights>), usize>,
    /// The key is a view's nodes, followed by the robot's own light.
    view_indices: FxHashMap<Vec<u8>, usize>,
    /// The number of the current check. A check is the model checking of one start.
    check: u32,
    /// The indices of the views that the current check has used.
    pub views_used: Vec<usize>,
}

impl Row {
    pub fn action(&self) -> Option<Action> {
        self.actions[self.chosen]
    }

    pub fn outline(&self) -> Outline {
        const INITIAL_COLOR: Lights = 1;
        let middle = self.nodes.len() / 2;
        let next = self.nodes[middle + 1];
        let ahead = if next & INITIAL_COLOR != 0 {
            Ahead::InitialColor
        } else if has_robots(&self.nodes[middle + 2..]) {
            Ahead::MoreNodes
        } else {
            Ahead::LastNode(next)
        };
        Outline { own_light: self.own, own_node: self.nodes[middle], ahead }
    }

    pub fn sight(&self) -> Sight<'_> {
        Sight::new(self.own, &self.nodes)
    }
}

impl Table {
    /// The index of doing nothing among a row's actions.
    pub const WAIT: usize = 0;

    pub fn new(scope: Scope, base: Option<Algorithm>) -> Self {
        Self {
            scope,
            base,
            rows: Vec::new(),
            views: Vec::new(),
            row_indices: FxHashMap::default(),
            view_indices: FxHashMap::default(),
            check: 0,
            views_used: Vec::new(),
        }
    }

    pub fn begin_check(&mut self) {
        self.check += 1;
        self.views_used.clear();
    }

    /// Returns the view's index in `views`, whether it is new or not.
    pub fn add_view(&mut self, sight: Sight) -> usize {
        let mut key = SmallVec::<[u8; 16]>::from_slice(sight.nodes);
        key.push(sight.own);
        if let Some(&index) = self.view_indices.get(&key[..]) {
            return index;
        }
        let mut nodes = visible_nodes(sight, self.scope);
        let middle = nodes.len() / 2;
        let is_mirrored = nodes[..middle].iter().rev().gt(&nodes[middle + 1..]);
        if is_mirrored {
            nodes.reverse();
        }
        let row = *self.row_indices.entry((sight.own, nodes)).or_insert_with_key(|(own, nodes)| {
            let actions = allowed_actions(self.scope, Sight::new(*own, nodes));
            let mut base_action = self.base.as_ref().and_then(|base| base.decide_on(sight)?.action());
            if is_mirrored {
                base_action = base_action.map(mirrored);
            }
            let preferred = actions.iter().position(|action| *action == base_action).unwrap_or(Self::WAIT);
            self.rows.push(Row { own: *own, nodes: nodes.clone(), actions, preferred, chosen: preferred });
            self.rows.len() - 1
        });
        let index = self.views.len();
        self.views.push(ConcreteView {
            own: sight.own,
            nodes: sight.nodes.to_vec(),
            row,
            is_mirrored,
            last_check: 0,
        });
        self.view_indices.insert(key.to_vec(), index);
        index
    }

    pub fn row_of(&self, view: usize) -> &Row {
        &self.rows[self.views[view].row]
    }

    /// What a robot with this view does, with the direction as that robot has it.
    pub fn action_on(&self, view: usize) -> Option<Action> {
        let action = self.row_of(view).action();
        if self.views[view].is_mirrored { action.map(mirrored) } else { action }
    }

    /// The index of the row for the idle robots in the local state `local`.
    pub fn row_in(&mut self, state: &[Entry], local: Local, track: Track) -> usize {
        let view = self.view_in(state, local, track);
        self.views[view].row
    }

    /// A direction in which the idle robots in the local state `local` may move.
    pub fn direction_in(&mut self, state: &[Entry], local: Local, track: Track) -> Option<Direction> {
        let view = self.view_in(state, local, track);
        self.action_on(view)?.motion.options()[0]
    }

    fn view_in(&mut self, state: &[Entry], local: Local, track: Track) -> usize {
        let phi = self.scope.phi;
        let mut nodes: SmallVec<[Lights; 16]> = SmallVec::from_elem(0, 2 * phi + 1);
        for Entry { local: other, .. } in state {
            match track {
                Track::Line if other.node().abs_diff(local.node()) > phi => {}
                Track::Line => nodes[other.node() + phi - local.node()] |= 1 << other.light(),
                // On a small ring a node is in the view more than once.
                Track::Ring(size) => {
                    let first_place = (other.node() + size - local.node() + phi) % size;
                    for place in (first_place..nodes.len()).step_by(size) {
                        nodes[place] |= 1 << other.light();
                    }
                }
            }
        }
        self.add_view(Sight::new(local.light(), &nodes))
    }
}

fn has_robots(nodes: &[Lights]) -> bool {
    nodes.iter().any(|&lights| lights != 0)
}

/// As much of a view as a decision may depend on.
fn visible_nodes(sight: Sight, scope: Scope) -> Vec<Lights> {
    let Scope { phi, .. } = scope;
    if scope.sight == Eyesight::Full || phi == 1 {
        return sight.nodes.to_vec();
    }
    let far_left = Lights::from(has_robots(&sight.nodes[..phi - 1]));
    let far_right = Lights::from(has_robots(&sight.nodes[phi + 2..]));
    vec![far_left, sight.nodes[phi - 1], sight.nodes[phi], sight.nodes[phi + 1], far_right]
}

fn mirrored(action: Action) -> Action {
    match action.motion {
        Motion::Toward(direction) => Action { motion: Motion::Toward(direction.opposite()), ..action },
        Motion::Stay | Motion::Either => action,
    }
}

/// What an algorithm of the scope may do on a view. Leaving the direction open only gives the
/// adversary more runs, so that is offered only where the view is symmetric and the robot has no other way.
fn allowed_actions(scope: Scope, sight: Sight) -> Vec<Option<Action>> {
    if scope.actors == Actors::Borders && !sight.is_border() {
        return vec![None];
    }
    let is_symmetric = sight.nodes.iter().eq(sight.nodes.iter().rev());
    let mut motions = vec![Motion::Stay];
    for direction in [Direction::Clockwise, Direction::Counterclockwise] {
        if scope.moves == Moves::Any || sight.sees_robots(direction) {
            motions.push(if is_symmetric { Motion::Either } else { Motion::Toward(direction) });
        }
    }
    motions.dedup();
    let mut actions = vec![None];
    for motion in motions {
        for light in 0..scope.colors as Light {
            if light != sight.own || motion != Motion::Stay {
                actions.push(Some(Action { light, motion }));
            }
        }
    }
    actions
}

impl Policy for &mut Table {
    fn action(&mut self, sight: Sight) -> Option<Action> {
        let view = self.add_view(sight);
        if self.views[view].last_check != self.check {
            self.views[view].last_check = self.check;
            self.views_used.push(view);
        }
        self.action_on(view)
    }

    /// An estimate, which includes the rows and both indices.
    fn memory(&self) -> usize {
        (200 + 4 * self.scope.phi) * self.views.len()
    }
}
