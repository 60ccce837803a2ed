//! The few paths that show why an edge does not fit.
//!
//! In the rigid skeleton that bars it, the windows at the first port are bounded by a cycle. The
//! second port lies outside that cycle, and is attached to it at places that no one window has.
//! The cycle, a few spokes and attachments, and the new edge are not planar.

use std::collections::{HashMap, HashSet};

use super::blocks::Blocks;
use super::ordered;
use super::paths::Port;
use super::skeletons::Skeletons;
use crate::topology::{HalfEdge, VertexId};

/// The way back from each vertex that a search has reached.
type Trail<K> = HashMap<K, K>;

fn way_back<K: Copy + Eq + std::hash::Hash>(
    trail: &Trail<K>,
    from: K,
) -> impl Iterator<Item = [K; 2]> {
    let step = |from: K| trail.get(&from).filter(|&&to| to != from).map(|&to| [from, to]);
    std::iter::successors(step(from), move |edge| step(edge[1]))
}

impl Skeletons {
    fn port_vertices(&self, port: Port) -> Vec<VertexId> {
        match port {
            Port::Vertex(copy) => vec![copy],
            Port::Edge(h) => self.map.at(h).sides().map(HalfEdge::vertex).collect(),
        }
    }

    /// Edges of the skeleton that are not planar once its two ports are joined, the ports' own aside.
    fn barrier(&self, [inner, outer]: [Port; 2]) -> Vec<[VertexId; 2]> {
        // The cycle, and where on it each spoke ends.
        let mut corners: Vec<_> = self.corners(inner).collect();
        corners.reverse();
        let (mut cycle, mut spokes, is_vertex) =
            (Vec::new(), Vec::new(), matches!(inner, Port::Vertex(_)));
        for corner in corners {
            spokes.push(cycle.len());
            cycle.extend(corner.pane().skip(1).map(HalfEdge::vertex));
            cycle.truncate(cycle.len() - usize::from(is_vertex));
        }
        let places: HashMap<VertexId, usize> = cycle.iter().copied().zip(0..).collect();

        let mut queue = self.port_vertices(outer);
        let (mut trail, mut attached): (Trail<_>, _) =
            (queue.iter().map(|&copy| (copy, copy)).collect(), Vec::new());
        for next in 0.. {
            let Some(&copy) = queue.get(next) else { break };
            if let Some(&place) = places.get(&copy) {
                attached.push(place);
                continue;
            }
            for other in self.corners(Port::Vertex(copy)).map(|h| h.mnext().vertex()) {
                trail.entry(other).or_insert_with(|| {
                    queue.push(other);
                    copy
                });
            }
        }

        // The spokes at a place, or before and after it.
        let around = |place: usize| {
            let after = spokes.partition_point(|&spoke| spoke <= place);
            [spokes[after - 1], spokes.get(after).copied().unwrap_or(cycle.len())]
        };
        // An attachment between two spokes, and one beyond those; or else any four, since two of
        // them have spokes on both sides.
        match attached.iter().copied().find(|&place| around(place)[0] != place) {
            Some(between) => {
                let [low, high] = around(between);
                let beyond = attached
                    .iter()
                    .copied()
                    .find(|&place| !(low..=high).contains(&place) && place != high % cycle.len());
                attached = [between].into_iter().chain(beyond).collect();
            }
            None => attached.truncate(4),
        }
        let mut edges: Vec<_> =
            (0..cycle.len()).map(|i| [cycle[i], cycle[(i + 1) % cycle.len()]]).collect();
        for place in attached {
            edges.extend(way_back(&trail, cycle[place]));
            if let Port::Vertex(hub) = inner {
                let near =
                    [place, (place + cycle.len() - 1) % cycle.len()].into_iter().flat_map(around);
                edges.extend(near.map(|spoke| [hub, cycle[spoke % cycle.len()]]));
            }
        }
        edges
    }
}

impl Blocks {
    /// A non-planar subgraph, of a few paths and the new edge between `ends`.
    pub fn obstruction(&self, ports: [Port; 2], ends: [u32; 2]) -> Vec<[u32; 2]> {
        let skeletons = &self.skeletons;
        let (mut seen, mut stack) = (HashSet::new(), skeletons.port_vertices(ports[0]));
        let mut members = Vec::new();
        while let Some(copy) = stack.pop() {
            if seen.insert(copy) {
                members.push(skeletons.copies[copy].vertex);
                stack.extend(skeletons.corners(Port::Vertex(copy)).map(|h| h.mnext().vertex()));
            }
        }
        let in_skeleton: HashSet<u32> = members.iter().copied().collect();

        // Each part of the graph outside the skeleton hangs on one or two of its vertices.
        let (mut trail, mut edges) = (Trail::new(), vec![ends]);
        for end in ends.into_iter().filter(|end| !in_skeleton.contains(end)) {
            for edge in self.explore([end, end], &in_skeleton, &mut trail) {
                edges.extend([edge].into_iter().chain(way_back(&trail, edge[1])));
            }
        }
        let mut last_edges = HashMap::new();
        for &vertex in &members {
            for &other in &self.neighbours[vertex as usize] {
                if in_skeleton.contains(&other) {
                    last_edges.insert(ordered([vertex, other]), [vertex, other]);
                } else if !trail.contains_key(&other) {
                    let arrivals = self.explore([other, vertex], &in_skeleton, &mut trail);
                    last_edges.extend(
                        arrivals.into_iter().map(|edge| (ordered([vertex, edge[0]]), edge)),
                    );
                }
            }
        }
        for copies in skeletons.barrier(ports) {
            let edge = last_edges[&ordered(copies.map(|copy| skeletons.copies[copy].vertex))];
            edges.extend([edge].into_iter().chain(way_back(&trail, edge[1])));
        }
        edges
    }

    /// Searches from `start[0]`, reached from `start[1]`, without passing the skeleton. Returns an
    /// edge back from each vertex of the skeleton that it meets.
    fn explore(
        &self,
        start: [u32; 2],
        in_skeleton: &HashSet<u32>,
        trail: &mut Trail<u32>,
    ) -> Vec<[u32; 2]> {
        let (mut queue, mut arrivals) = (vec![start[0]], Vec::<[u32; 2]>::new());
        trail.insert(start[0], start[1]);
        for next in 0.. {
            let Some(&vertex) = queue.get(next) else { break };
            for &other in &self.neighbours[vertex as usize] {
                if !in_skeleton.contains(&other) {
                    trail.entry(other).or_insert_with(|| {
                        queue.push(other);
                        vertex
                    });
                } else if arrivals.iter().all(|edge| edge[0] != other) {
                    arrivals.push([other, vertex]);
                }
            }
        }
        arrivals
    }
}
