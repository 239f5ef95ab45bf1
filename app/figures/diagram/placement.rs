//! Places the boxes and labels of a diagram by Sugiyama's method for layered graphs.
//!
//! Cycles are broken by a depth-first search, and boxes are ranked by their longest path from the top. An arrow
//! gets a vertex in each rank that it passes, one of which holds its label. The barycenter heuristic orders each
//! rank, and then each vertex moves as close to its neighbors as that order allows.

use egui::Vec2;

use super::routing::{self, Flow, Link, Placement, RankedBox};

/// The least room on each side of a box, and of a label or an arrow.
const BOX_MARGIN: f32 = 12.0;
const ARROW_MARGIN: f32 = 5.0;
/// The room between a box and the label of an arrow that comes back to it.
const LOOP_WIDTH: f32 = 18.0;
const ORDERING_SWEEPS: usize = 12;
const POSITIONING_SWEEPS: usize = 30;
/// The pieces of a long arrow pull this much harder than its ends, which keeps it straight.
const STRAIGHTNESS: f32 = 8.0;

/// A box, or the place where an arrow passes a rank.
struct Vertex {
    rank: usize,
    is_box: bool,
    /// The room that it needs on each side of its center.
    left: f32,
    right: f32,
    above: Vec<usize>,
    below: Vec<usize>,
    x: f32,
}

/// Where a link's label is.
enum Course {
    /// Beside its box, this far from the center.
    Loop { offset: f32 },
    /// On the vertex `label`, which is one of those that the link `passes` from the top down.
    Through { passes: Vec<usize>, label: usize },
}

/// A graph whose edges all join neighboring ranks. The first vertices are the boxes.
struct Layers {
    vertices: Vec<Vertex>,
    /// The vertices of each rank, from left to right.
    ranks: Vec<Vec<usize>>,
}

/// `links` are the indices of two boxes, and the size of a label.
pub fn place(sizes: &[Vec2], links: &[([usize; 2], Vec2)], flow: Flow) -> Placement {
    if sizes.is_empty() {
        return Default::default();
    }
    let mut layers = Layers { vertices: Vec::new(), ranks: Vec::new() };
    for (&size, rank) in sizes.iter().zip(box_ranks(sizes.len(), links)) {
        let index = layers.add_vertex(rank, flow.turn(size).x / 2.0 + BOX_MARGIN);
        layers.vertices[index].is_box = true;
    }
    let courses: Vec<Course> =
        links.iter().map(|&(ends, label)| layers.add_link(ends, flow.turn(label).x)).collect();
    layers.reduce_crossings();
    layers.position();

    let ranked = |vertex: usize, size: Vec2| {
        let Vertex { rank, x, .. } = layers.vertices[vertex];
        RankedBox { rank, x, size: flow.turn(size) }
    };
    let boxes: Vec<RankedBox> = sizes.iter().enumerate().map(|(index, &size)| ranked(index, size)).collect();
    let mut placed_links = Vec::new();
    for (&(ends, size), course) in links.iter().zip(courses) {
        placed_links.push(match course {
            Course::Loop { offset } => {
                let label = RankedBox { x: boxes[ends[0]].x + offset, ..ranked(ends[0], size) };
                Link { ends, passes: Vec::new(), label }
            }
            Course::Through { passes, label } => {
                let passes = passes.into_iter().map(|vertex| layers.vertices[vertex].x).collect();
                Link { ends, passes, label: ranked(label, size) }
            }
        });
    }
    routing::route(&boxes, &placed_links, flow)
}

/// Boxes get the even ranks, so that every link has a rank for its label.
fn box_ranks(boxes: usize, links: &[([usize; 2], Vec2)]) -> Vec<usize> {
    let mut successors = vec![Vec::new(); boxes];
    let mut neighbors = vec![Vec::new(); boxes];
    for &([from, to], _) in links {
        successors[from].push(to);
        neighbors[from].push(to);
        neighbors[to].push(from);
    }
    let mut is_visited = vec![false; boxes];
    let mut postorder = Vec::new();
    for root in 0..boxes {
        visit(root, &successors, &mut is_visited, &mut postorder);
    }
    // In reverse postorder every link leads forward, except those that close a cycle, which are drawn upward.
    let mut ranks: Vec<Option<usize>> = vec![None; boxes];
    for &index in postorder.iter().rev() {
        let lowest_neighbor = neighbors[index].iter().filter_map(|&neighbor| ranks[neighbor]).max();
        ranks[index] = Some(lowest_neighbor.map_or(0, |rank| rank + 2));
    }
    ranks.into_iter().flatten().collect()
}

fn visit(index: usize, successors: &[Vec<usize>], is_visited: &mut [bool], postorder: &mut Vec<usize>) {
    if !is_visited[index] {
        is_visited[index] = true;
        for &successor in &successors[index] {
            visit(successor, successors, is_visited, postorder);
        }
        postorder.push(index);
    }
}

impl Layers {
    fn add_vertex(&mut self, rank: usize, half_width: f32) -> usize {
        let index = self.vertices.len();
        self.vertices.push(Vertex {
            rank,
            is_box: false,
            left: half_width,
            right: half_width,
            above: Vec::new(),
            below: Vec::new(),
            x: 0.0,
        });
        if self.ranks.len() <= rank {
            self.ranks.resize(rank + 1, Vec::new());
        }
        self.ranks[rank].push(index);
        index
    }

    fn add_edge(&mut self, upper: usize, lower: usize) {
        self.vertices[upper].below.push(lower);
        self.vertices[lower].above.push(upper);
    }

    fn add_link(&mut self, mut ends: [usize; 2], label_width: f32) -> Course {
        ends.sort_by_key(|&end| self.vertices[end].rank);
        let [upper, lower] = ends;
        if upper == lower {
            let room = &mut self.vertices[upper].right;
            let offset = *room - BOX_MARGIN + LOOP_WIDTH + label_width / 2.0;
            *room += LOOP_WIDTH + label_width;
            return Course::Loop { offset };
        }
        let ranks = self.vertices[upper].rank + 1..self.vertices[lower].rank;
        // This is the odd rank nearest the middle, in which no box stands.
        let label_rank = ranks.start + ranks.len() / 4 * 2;
        let mut passes = Vec::new();
        let mut previous = upper;
        for rank in ranks.clone() {
            let width = if rank == label_rank { label_width } else { 0.0 };
            let vertex = self.add_vertex(rank, width / 2.0 + ARROW_MARGIN);
            self.add_edge(previous, vertex);
            passes.push(vertex);
            previous = vertex;
        }
        self.add_edge(previous, lower);
        Course::Through { label: passes[label_rank - ranks.start], passes }
    }

    /// Sweeps down and up in turn, and keeps the order with the fewest crossings. Here `x` is a place in the rank.
    fn reduce_crossings(&mut self) {
        for rank in 0..self.ranks.len() {
            self.number(rank);
        }
        let mut best = self.ranks.clone();
        let mut fewest = self.crossings();
        for sweep in 0..ORDERING_SWEEPS {
            let is_downward = sweep % 2 == 0;
            for step in 0..self.ranks.len() {
                let rank = if is_downward { step } else { self.ranks.len() - 1 - step };
                let vertices = &self.vertices;
                let barycenter = |index: usize| {
                    let vertex = &vertices[index];
                    let neighbors = if is_downward { &vertex.above } else { &vertex.below };
                    let sum: f32 = neighbors.iter().map(|&neighbor| vertices[neighbor].x).sum();
                    if neighbors.is_empty() { vertex.x } else { sum / neighbors.len() as f32 }
                };
                self.ranks[rank].sort_by(|&a, &b| barycenter(a).total_cmp(&barycenter(b)));
                self.number(rank);
            }
            let crossings = self.crossings();
            if crossings < fewest {
                fewest = crossings;
                best.clone_from(&self.ranks);
            }
        }
        self.ranks = best;
    }

    fn number(&mut self, rank: usize) {
        for (place, &index) in self.ranks[rank].iter().enumerate() {
            self.vertices[index].x = place as f32;
        }
    }

    fn crossings(&self) -> usize {
        let mut crossings = 0;
        for rank in &self.ranks {
            // The lower ends of the edges that begin further left, in order.
            let mut earlier_ends: Vec<f32> = Vec::new();
            for &index in rank {
                let ends = self.vertices[index].below.iter().map(|&lower| self.vertices[lower].x);
                for end in ends.clone() {
                    crossings += earlier_ends.len() - earlier_ends.partition_point(|&earlier| earlier <= end);
                }
                for end in ends {
                    earlier_ends.insert(earlier_ends.partition_point(|&earlier| earlier <= end), end);
                }
            }
        }
        crossings
    }

    fn position(&mut self) {
        for vertex in &mut self.vertices {
            vertex.x = 0.0;
        }
        for _ in 0..POSITIONING_SWEEPS {
            for rank in (0..self.ranks.len()).chain((0..self.ranks.len()).rev()) {
                self.position_rank(rank);
            }
        }
    }

    /// Moves the vertices of one rank as near to their neighbors as their order and widths allow. That is an
    /// isotonic regression, which is solved by pooling adjacent violators.
    fn position_rank(&mut self, rank: usize) {
        let mut packed_centers = Vec::new();
        let mut packed_width = 0.0;
        let mut pools: Vec<Pool> = Vec::new();
        for &index in &self.ranks[rank] {
            let vertex = &self.vertices[index];
            let center = packed_width + vertex.left;
            packed_centers.push(center);
            packed_width = center + vertex.right;
            // A slight pull toward the middle places a box that has no links.
            let mut pool = Pool { vertices: 1, weight: 0.01, weighted_shift: 0.01 * -center };
            for &neighbor in vertex.above.iter().chain(&vertex.below) {
                let neighbor = &self.vertices[neighbor];
                let weight = if vertex.is_box || neighbor.is_box { 1.0 } else { STRAIGHTNESS };
                pool.weight += weight;
                pool.weighted_shift += weight * (neighbor.x - center);
            }
            while let Some(previous) = pools.pop_if(|previous| previous.shift() > pool.shift()) {
                pool.vertices += previous.vertices;
                pool.weight += previous.weight;
                pool.weighted_shift += previous.weighted_shift;
            }
            pools.push(pool);
        }
        let shifts = pools.iter().flat_map(|pool| std::iter::repeat_n(pool.shift(), pool.vertices));
        for ((&index, center), shift) in self.ranks[rank].iter().zip(packed_centers).zip(shifts) {
            self.vertices[index].x = center + shift;
        }
    }
}

/// Vertices that stand tight against each other, and so are shifted together.
struct Pool {
    vertices: usize,
    weight: f32,
    weighted_shift: f32,
}

impl Pool {
    fn shift(&self) -> f32 {
        self.weighted_shift / self.weight
    }
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    use super::*;

    #[test]
    fn a_diagram_with_very_many_paths_is_laid_out() {
        let links: Vec<_> =
            (0..58).flat_map(|from| [1, 2].map(|way| ([from, from + way], Vec2::splat(15.0)))).collect();
        let (_, boxes, _) = place(&[Vec2::splat(40.0); 60], &links, Flow::Down);
        assert!(boxes.is_sorted_by_key(|rect| rect.top()));
    }

    #[test]
    fn a_tree_is_drawn_without_crossings_however_it_is_numbered() {
        let links = [[0, 1], [0, 2], [2, 3], [1, 4], [2, 5], [1, 6]].map(|ends| (ends, Vec2::splat(15.0)));
        let (_, boxes, _) = place(&[Vec2::splat(40.0); 7], &links, Flow::Down);
        let is_left_of = |a: usize, b: usize| boxes[a].left() < boxes[b].left();
        for (of_first, of_second) in [(4, 3), (4, 5), (6, 3), (6, 5)] {
            assert_eq!(is_left_of(of_first, of_second), is_left_of(1, 2));
        }
    }

    #[test]
    fn every_arrow_joins_its_boxes_and_crosses_none() {
        let mut random = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(1);
        for flow in [Flow::Down, Flow::Across].repeat(20) {
            let sizes: Vec<Vec2> = (0..8).map(|_| Vec2::splat(random.random_range(40.0..120.0))).collect();
            let mut link = |_| ([0; 2].map(|_| random.random_range(0..8)), Vec2::new(30.0, 15.0));
            let links: Vec<_> = (0..12).map(&mut link).collect();
            let (_, boxes, routes) = place(&sizes, &links, flow);
            assert_eq!(routes.len(), links.len());
            for (index, rect) in boxes.iter().enumerate() {
                assert!(boxes[..index].iter().all(|other| !other.intersects(*rect)), "{links:?}");
            }
            for (([from, to], _), route) in links.iter().zip(routes) {
                assert!(boxes[*from].expand(0.1).contains(route.points[0]));
                assert!(boxes[*to].expand(0.1).contains(route.points[route.points.len() - 1]));
                let middles = route.points.windows(2).map(|pair| pair[0].lerp(pair[1], 0.5));
                for point in middles.chain([route.label]) {
                    assert!(boxes.iter().all(|rect| !rect.shrink(0.1).contains(point)), "{links:?}");
                }
            }
        }
    }
}
