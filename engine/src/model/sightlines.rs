use super::{Light, Lights, Sight};

/// The lights on each node, with φ nodes of wrap-around at both ends, so that every view is one slice.
#[derive(Debug, Clone)]
pub(crate) struct Sightlines {
    padded: Vec<Lights>,
    nodes: usize,
    phi: usize,
}

impl Sightlines {
    pub fn new(nodes: usize, phi: usize) -> Self {
        Self { padded: vec![0; nodes + 2 * phi], nodes, phi }
    }

    pub fn get(&self, node: usize) -> Lights {
        self.padded[node + self.phi]
    }

    pub fn set(&mut self, node: usize, lights: Lights) {
        self.padded[node + self.phi] = lights;
        if node < self.phi || node + self.phi >= self.nodes {
            self.set_copies(node, lights);
        }
    }

    fn set_copies(&mut self, node: usize, lights: Lights) {
        let mut copy = node + self.phi;
        while copy >= self.nodes {
            copy -= self.nodes;
        }
        while copy < self.padded.len() {
            self.padded[copy] = lights;
            copy += self.nodes;
        }
    }

    pub fn sight(&self, node: usize, own: Light) -> Sight<'_> {
        Sight::new(own, &self.padded[node..=node + 2 * self.phi])
    }
}
