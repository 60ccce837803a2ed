//! Shortest paths in the graph: the spanning tree of the pins, and paths that bound the stretch.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, HashSet};

use super::tracks::{Graph, NOWHERE};
use crate::sets::DisjointSets;
use crate::steiner::net::{Length, Link};

/// The vertices that Dijkstra's algorithm has reached, the nearest first.
#[derive(Debug, Default)]
pub struct Queue(BinaryHeap<Reverse<(u64, u32)>>);

impl Queue {
    /// Lengths are never negative, so their bits are in their order.
    #[inline]
    pub fn push(&mut self, length: f64, vertex: u32) {
        self.0.push(Reverse((length.to_bits(), vertex)));
    }

    #[inline]
    pub fn pop(&mut self) -> Option<(f64, u32)> {
        self.0.pop().map(|Reverse((bits, vertex))| (f64::from_bits(bits), vertex))
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }
}

/// How a vertex is reached from the nearest of some sources.
#[derive(Clone, Copy, Debug)]
pub struct Way {
    pub length: f64,
    /// Its place among the sources.
    pub source: u32,
    before: u32,
}

pub fn ways_from(graph: &Graph, sources: &[u32]) -> Vec<Way> {
    let mut ways =
        vec![Way { length: f64::INFINITY, source: NOWHERE, before: NOWHERE }; graph.points.len()];
    let mut queue = Queue::default();
    for (source, &vertex) in (0..).zip(sources) {
        ways[vertex as usize] = Way { length: 0.0, source, before: NOWHERE };
        queue.push(0.0, vertex);
    }
    while let Some((length, vertex)) = queue.pop() {
        let own = ways[vertex as usize];
        for (next, step) in graph.around(vertex).filter(|_| length == own.length) {
            if length + step < ways[next as usize].length {
                ways[next as usize] =
                    Way { length: length + step, source: own.source, before: vertex };
                queue.push(length + step, next);
            }
        }
    }
    ways
}

/// The spanning tree of the pins, from where their regions meet (Mehlhorn, 1988). It is a forest if some are walled in.
#[derive(Debug)]
pub struct Spanning {
    /// From the nearest pin.
    pub ways: Vec<Way>,
    /// The shortest first.
    pub links: Vec<Link>,
    /// For each link, its edge between the two regions.
    bridges: Vec<[u32; 2]>,
    pub joined: DisjointSets,
}

impl Spanning {
    pub fn new(graph: &Graph) -> Self {
        let (ways, mut bridges) = (ways_from(graph, &graph.pins), Vec::new());
        for (vertex, own) in (0..).zip(&ways) {
            for (next, step) in graph.around(vertex) {
                let other = ways[next as usize];
                if own.source < other.source {
                    bridges.push((Length(own.length + step + other.length), [vertex, next]));
                }
            }
        }
        bridges.sort_unstable();
        let mut this = Self {
            ways,
            links: Vec::new(),
            bridges: Vec::new(),
            joined: DisjointSets::new(graph.pins.len()),
        };
        for (Length(length), bridge) in bridges {
            let ends = bridge.map(|end| this.ways[end as usize].source);
            if this.joined.unite(ends[0], ends[1]) {
                this.links.push(Link { ends, length });
                this.bridges.push(bridge);
            }
        }
        this
    }

    /// Adds the edges of a link.
    pub fn trace(&self, link: usize, edges: &mut Vec<[u32; 2]>) {
        edges.push(self.bridges[link]);
        for mut vertex in self.bridges[link] {
            while self.ways[vertex as usize].before != NOWHERE {
                edges.push([vertex, self.ways[vertex as usize].before]);
                vertex = self.ways[vertex as usize].before;
            }
        }
    }
}

/// Some edges, with the length of the shortest path along them from the root to each vertex.
struct Network<'a> {
    graph: &'a Graph,
    edges: HashSet<[u32; 2]>,
    depths: Vec<f64>,
}

impl Network<'_> {
    fn spread_from(&mut self, start: u32) {
        let mut queue = Queue::default();
        queue.push(self.depths[start as usize], start);
        while let Some((depth, vertex)) = queue.pop() {
            for (next, step) in self.graph.around(vertex) {
                if depth + step < self.depths[next as usize]
                    && self.edges.contains(&[vertex.min(next), vertex.max(next)])
                {
                    self.depths[next as usize] = depth + step;
                    queue.push(depth + step, next);
                }
            }
        }
    }

    /// Adds the least wire from `pin` to the network with which its path is within `limit`.
    fn shorten(&mut self, pin: u32, limit: f64, shortest: &[Way], added: &mut Vec<[u32; 2]>) {
        let (mut queue, mut ways) = (Queue::default(), HashMap::from([(pin, (0.0, NOWHERE))]));
        queue.push(0.0, pin);
        while let Some((length, mut vertex)) = queue.pop() {
            if self.depths[vertex as usize] + length <= limit {
                let start = vertex;
                while vertex != pin {
                    let before = ways[&vertex].1;
                    added.push([vertex, before]);
                    self.edges.insert([vertex.min(before), vertex.max(before)]);
                    vertex = before;
                }
                return self.spread_from(start);
            }
            for (next, step) in self.graph.around(vertex) {
                let is_hopeful = shortest[next as usize].length + length + step <= limit;
                if is_hopeful && ways.get(&next).is_none_or(|way| length + step < way.0) {
                    ways.insert(next, (length + step, vertex));
                    queue.push(length + step, next);
                }
            }
        }
    }
}

/// Adds edges until no pin's path from the `root` is over `stretch` times the shortest. Near pins come first, so that
/// far ones can share their wires.
pub fn bound_stretch(
    graph: &Graph,
    root: u32,
    stretch: f64,
    tolerance: f64,
    edges: &mut Vec<[u32; 2]>,
) {
    let shortest = ways_from(graph, &[root]);
    let own = edges.iter().map(|&[a, b]| [a.min(b), a.max(b)]).collect();
    let mut network =
        Network { graph, edges: own, depths: vec![f64::INFINITY; graph.points.len()] };
    network.depths[root as usize] = 0.0;
    network.spread_from(root);
    let mut pins = graph.pins.clone();
    pins.sort_by_key(|&pin| Length(shortest[pin as usize].length));
    for pin in pins {
        network.shorten(pin, stretch * shortest[pin as usize].length + tolerance, &shortest, edges);
    }
}
