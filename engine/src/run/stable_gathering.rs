//! Recognizes robots that are gathered for good although their lights go on changing.

use rustc_hash::FxHashMap;

use super::world::World;
use crate::model::{Light, Lights, Motion, Sightlines};

/// Remembers, for each set of colors on the only occupied node, whether a move is ruled out.
#[derive(Default)]
pub(super) struct StableGathering(FxHashMap<Lights, bool>);

impl StableGathering {
    /// Whether all robots are on one node, and no schedule can make one of them move again.
    pub fn holds(&mut self, world: &mut World, phi: usize) -> bool {
        if world.model.counts || world.field.occupied() > 1 || world.pending_moves > 0 {
            return false;
        }
        let showing = world.field.lights(world.robots[0].node as usize);
        // The first test spares the walk over the busy robots for as long as a move may come.
        self.rules_out_moves(showing, world, phi) && {
            let targets = world.busy.members().iter().map(|&robot| 1 << world.robots[robot as usize].target);
            self.rules_out_moves(targets.fold(showing, |all, target| all | target), world, phi)
        }
    }

    fn rules_out_moves(&mut self, start: Lights, world: &mut World, phi: usize) -> bool {
        *self.0.entry(start).or_insert_with(|| {
            let mut lines = Sightlines::new(world.field.nodes().min(phi + 1), phi);
            let mut reachable = start;
            let mut examined = 0;
            while reachable != examined {
                examined = reachable;
                for lights in (1..=examined).filter(|lights| lights & !examined == 0) {
                    lines.set(0, lights);
                    for own in (0..Lights::BITS as Light).filter(|own| lights >> own & 1 == 1) {
                        match world.decisions.decide(lines.sight(0, own)) {
                            Some(decision) if decision.motion != Motion::Stay => return false,
                            Some(decision) => reachable |= 1 << decision.light,
                            None => {}
                        }
                    }
                }
            }
            true
        })
    }
}
