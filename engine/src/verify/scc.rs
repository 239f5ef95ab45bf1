//! Strongly connected components, by Tarjan's algorithm without recursion.

const UNSEEN: u32 = u32::MAX;

/// Each vertex's component. No edge leads to a component with a higher number.
pub(crate) fn components<'a>(vertices: usize, successors: impl Fn(u32) -> &'a [u32]) -> Vec<u32> {
    let mut component = vec![UNSEEN; vertices];
    let mut lowest = vec![UNSEEN; vertices];
    let mut visited = 0;
    let mut finished = 0;
    let mut open = Vec::new();
    // Vertex, its number in the order of visits, and the edges that are left.
    let mut calls: Vec<(u32, u32, &[u32])> = Vec::new();
    for root in 0..vertices as u32 {
        let mut entering = (lowest[root as usize] == UNSEEN).then_some(root);
        loop {
            if let Some(vertex) = entering.take() {
                lowest[vertex as usize] = visited;
                calls.push((vertex, visited, successors(vertex)));
                open.push(vertex);
                visited += 1;
            }
            let Some((vertex, number, edges)) = calls.last_mut() else { break };
            let at = *vertex as usize;
            match edges.first().map(|&next| next as usize) {
                Some(next) if lowest[next] == UNSEEN => entering = Some(next as u32),
                Some(next) => {
                    if component[next] == UNSEEN {
                        lowest[at] = lowest[at].min(lowest[next]);
                    }
                    *edges = &edges[1..];
                }
                None => {
                    if lowest[at] == *number {
                        while let Some(member) = open.pop_if(|_| component[at] == UNSEEN) {
                            component[member as usize] = finished;
                        }
                        finished += 1;
                    }
                    calls.pop();
                }
            }
        }
    }
    component
}

/// For each edge of a graph given as a list: the component that holds it, if it lies on a cycle.
pub(super) fn cycles_of(edges: &[(u32, u32)]) -> Vec<Option<u32>> {
    let mut sorted = edges.to_vec();
    sorted.sort_unstable();
    sorted.dedup();
    // A vertex is named by the index of its first edge. One without edges is on no cycle.
    let first_edge = |vertex| {
        Some(sorted.partition_point(|edge| edge.0 < vertex))
            .filter(|&i| sorted.get(i).is_some_and(|edge| edge.0 == vertex))
    };
    let sink = sorted.len();
    let name = |vertex| first_edge(vertex).unwrap_or(sink);
    let targets: Vec<u32> = sorted.iter().map(|edge| name(edge.1) as u32).collect();
    let component = components(sink + 1, |index| match sorted.get(index as usize) {
        Some(&(vertex, _)) if name(vertex) == index as usize => {
            &targets[index as usize..sorted.partition_point(|edge| edge.0 <= vertex)]
        }
        _ => &[],
    });
    edges
        .iter()
        .map(|&(from, to)| Some(component[name(from)]).filter(|&own| own == component[name(to)]))
        .collect()
}
