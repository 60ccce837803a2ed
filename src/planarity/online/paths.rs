//! The skeletons between two vertices of a block, and whether an edge can pass them.

use smallvec::SmallVec;

use super::skeletons::{Kind, Skeletons};
use crate::topology::{HalfEdge, HalfEdgeId, VertexId};

/// Where a path enters or leaves a skeleton.
#[derive(Clone, Copy, Debug)]
pub enum Port {
    Vertex(VertexId),
    Edge(HalfEdgeId),
}

/// A shortest path of skeletons from one that has a vertex to one that has another.
#[derive(Clone, Debug)]
pub struct Path {
    pub ends: [VertexId; 2],
    /// The virtual edge by which each skeleton but the last is left.
    pub exits: SmallVec<[HalfEdgeId; 4]>,
}

/// One of the two searches towards the root.
struct Climb {
    node: usize,
    exits: SmallVec<[HalfEdgeId; 4]>,
}

impl Skeletons {
    /// Climbs from the two highest copies in turn, so that the cost is that of the path.
    pub fn path(&mut self, tops: [VertexId; 2]) -> Path {
        self.searches += 2;
        let marks = [self.searches, self.searches + 1];
        let mut climbs = tops.map(|top| Climb { node: self.node_of(top), exits: SmallVec::new() });
        let mut ends = tops;
        for side in (0..2).cycle() {
            let node = climbs[side].node;
            if let Some(h) = self.parent_edge_from(node, self.copies[tops[1 - side]].vertex) {
                ends[1 - side] = h.vertex();
                climbs[1 - side].exits.clear();
                break;
            }
            if self.nodes[node].mark == marks[1 - side] {
                let below = climbs[1 - side]
                    .exits
                    .iter()
                    .take_while(|&&exit| self.node_at(exit) != node)
                    .count();
                climbs[1 - side].exits.truncate(below);
                break;
            }
            self.nodes[node].mark = marks[side];
            if let Some(parent) = self.nodes[node].parent {
                climbs[side].exits.push(parent.edge);
                climbs[side].node = self.node_at(self.twin(parent.edge));
            }
        }
        let [Climb { mut exits, .. }, down] = climbs;
        exits.extend(down.exits.iter().rev().map(|&exit| self.twin(exit)));
        Path { ends, exits }
    }

    /// The way into and out of the skeleton at a place on the path.
    pub fn ports(&self, path: &Path, place: usize) -> [Port; 2] {
        let entry = place
            .checked_sub(1)
            .map_or(Port::Vertex(path.ends[0]), |before| Port::Edge(self.twin(path.exits[before])));
        [entry, path.exits.get(place).map_or(Port::Vertex(path.ends[1]), |&exit| Port::Edge(exit))]
    }

    pub fn corner(&self, port: Port) -> HalfEdge<'_> {
        match port {
            Port::Vertex(copy) => self.map.vertex_half_edge(copy).expect("a port is live"),
            Port::Edge(h) => self.map.at(h),
        }
    }

    /// One corner in each window at the port.
    pub fn corners(&self, port: Port) -> impl Iterator<Item = HalfEdge<'_>> {
        let first = self.corner(port);
        let next = move |h: &HalfEdge<'_>| {
            if matches!(port, Port::Edge(_)) { h.mnext().id() } else { h.onext().id() }
        };
        std::iter::successors(Some(first), move |h| {
            Some(self.map.at(next(h))).filter(|&next| next != first)
        })
    }

    /// The ports of the first rigid skeleton that the path cannot pass.
    pub fn obstacle(&self, path: &Path) -> Option<[Port; 2]> {
        let is_rigid = |ports: &[Port; 2]| {
            self.nodes[self.node_at(self.corner(ports[0]).id())].kind == Kind::Rigid
        };
        (0..=path.exits.len())
            .map(|place| self.ports(path, place))
            .filter(is_rigid)
            .find(|&ports| self.common_window(ports).is_none())
    }

    /// A corner of each port, both in one window.
    pub fn common_window(&self, ports: [Port; 2]) -> Option<[HalfEdgeId; 2]> {
        let fewer = self.corners(ports[0]).zip(self.corners(ports[1])).count();
        if self.corners(ports[0]).nth(fewer).is_some() {
            return self.common_window([ports[1], ports[0]]).map(|[b, a]| [a, b]);
        }
        let mut own: SmallVec<[_; 8]> =
            self.corners(ports[0]).map(|h| (h.window(), h.id())).collect();
        own.sort_unstable();
        // Look round the other port and along our own panes, ever further, until one search ends.
        // So a hub costs little, and so does a long pane.
        for limit in (0..).map(|round| 16 << (2 * round)) {
            for other in self.corners(ports[1]).take(limit) {
                if let Ok(place) = own.binary_search_by_key(&other.window(), |entry| entry.0) {
                    return Some([own[place].1, other.id()]);
                }
            }
            let (Port::Vertex(hub), Some(_)) = (ports[1], self.corners(ports[1]).nth(limit)) else {
                break;
            };
            let mut is_exhausted = true;
            for &(_, corner) in &own {
                let (corner, reach) = (self.map.at(corner), limit / own.len() + 4);
                let both_ways = corner.pane().take(reach).chain(corner.pane_reversed().take(reach));
                if let Some(found) = both_ways.into_iter().find(|h| h.vertex() == hub) {
                    return Some([corner.id(), found.id()]);
                }
                is_exhausted &= corner.pane_reversed().nth(reach).is_none();
            }
            if is_exhausted {
                break;
            }
        }
        None
    }
}
