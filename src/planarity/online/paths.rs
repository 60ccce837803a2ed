//! The skeletons between two vertices of a block, and whether an edge can pass them.

use smallvec::{SmallVec, smallvec};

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

/// One of the two searches towards the root: the nodes that it has reached, and the edges between.
struct Climb {
    nodes: SmallVec<[usize; 8]>,
    exits: SmallVec<[HalfEdgeId; 4]>,
}

impl Skeletons {
    /// The path between the two highest copies, or the ports of a rigid skeleton that bars it.
    pub fn path(&mut self, tops: [VertexId; 2]) -> Result<Path, [Port; 2]> {
        let (ends, [Climb { mut nodes, mut exits }, down]) = self.climbs(tops);
        nodes.extend(down.nodes.into_iter().rev().skip(1));
        exits.extend(down.exits.iter().rev().map(|&exit| self.twin(exit)));
        let path = Path { ends, exits };
        // An obstacle is most likely in the largest skeleton, so that is asked first.
        let places = 0..nodes.len();
        let largest = places.max_by_key(|&place| self.nodes[nodes[place]].size).unwrap_or(0);
        (largest..nodes.len())
            .chain(0..largest)
            .filter(|&place| self.nodes[nodes[place]].kind == Kind::Rigid)
            .map(|place| self.ports(&path, place))
            .find(|&ports| self.common_window(ports).is_none())
            .map_or(Ok(path), Err)
    }

    /// Climbs from both in turn, so that the cost is that of the path, up to its highest node.
    /// Also returns the copies at which the path ends.
    fn climbs(&mut self, tops: [VertexId; 2]) -> ([VertexId; 2], [Climb; 2]) {
        self.searches += 2;
        let marks = [self.searches, self.searches + 1];
        let mut climbs =
            tops.map(|top| Climb { nodes: smallvec![self.node_of(top)], exits: SmallVec::new() });
        let (mut ends, mut side) = (tops, 0);
        let below = loop {
            let node = climbs[side].nodes[climbs[side].exits.len()];
            if let Some(h) = self.parent_edge_from(node, self.copies[tops[1 - side]].vertex) {
                ends[1 - side] = h.vertex();
                climbs[1 - side].nodes[0] = node;
                break 0;
            }
            if std::mem::replace(&mut self.nodes[node].mark, marks[side]) == marks[1 - side] {
                break climbs[1 - side].nodes.iter().take_while(|&&other| other != node).count();
            }
            if let Some((exit, above)) = self.climb(node) {
                climbs[side].exits.push(exit);
                climbs[side].nodes.push(above);
            }
            side = 1 - side;
        };
        climbs[1 - side].exits.truncate(below);
        climbs[1 - side].nodes.truncate(below + 1);
        (ends, climbs)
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
