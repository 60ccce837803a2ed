//! The skeletons between two vertices of a block, and whether an edge can pass them.

use smallvec::{SmallVec, smallvec};

use super::chains::Tree;
use super::skeletons::{Kind, Skeletons};
use crate::topology::{HalfEdgeId, VertexId};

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

/// Why a walk has not arrived.
#[derive(Clone, Copy, Debug)]
pub enum Halt {
    /// These ports of a rigid skeleton share no window.
    Barred([Port; 2]),
    /// Its steps have run out.
    TooFar,
}

/// How many more blocks and skeletons a walk may pass.
#[derive(Clone, Copy, Debug, Default)]
pub struct Steps(pub usize);

impl Steps {
    pub fn unlimited() -> Self {
        Self(usize::MAX)
    }

    #[inline]
    pub fn take(&mut self) -> Result<(), Halt> {
        self.0 = self.0.checked_sub(1).ok_or(Halt::TooFar)?;
        Ok(())
    }
}

/// One of the two searches towards the root: the nodes that it has reached, and the edges between.
struct Climb {
    nodes: SmallVec<[usize; 8]>,
    exits: SmallVec<[HalfEdgeId; 4]>,
}

impl Skeletons {
    /// The path between the two highest copies.
    pub fn path(&mut self, tops: [VertexId; 2], steps: &mut Steps) -> Result<Path, Halt> {
        let (ends, [Climb { mut nodes, mut exits }, down]) = self.climbs(tops, steps)?;
        nodes.extend(down.nodes.into_iter().rev().skip(1));
        exits.extend(down.exits.iter().rev().map(|&exit| self.twin(exit)));
        let path = Path { ends, exits };
        // An obstacle is most likely in the largest skeleton, so that is asked first.
        let places = 0..nodes.len();
        let largest = places.max_by_key(|&place| self.nodes[nodes[place]].size).unwrap_or(0);
        for place in (largest..nodes.len()).chain(0..largest) {
            if self.nodes[nodes[place]].kind == Kind::Rigid {
                let ports = self.ports(&path, place);
                if !self.share_a_window(ports) {
                    return Err(Halt::Barred(ports));
                }
            }
        }
        Ok(path)
    }

    /// Climbs from both in turn, so that the cost is that of the path, up to its highest node.
    /// Also returns the copies at which the path ends.
    fn climbs(
        &mut self,
        tops: [VertexId; 2],
        steps: &mut Steps,
    ) -> Result<([VertexId; 2], [Climb; 2]), Halt> {
        self.searches += 2;
        let marks = [self.searches, self.searches + 1];
        let mut climbs =
            tops.map(|top| Climb { nodes: smallvec![self.node_of(top)], exits: SmallVec::new() });
        let (mut ends, mut side) = (tops, 0);
        let below = loop {
            steps.take()?;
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
        Ok((ends, climbs))
    }

    /// The way into and out of the skeleton at a place on the path.
    pub fn ports(&self, path: &Path, place: usize) -> [Port; 2] {
        let entry = place
            .checked_sub(1)
            .map_or(Port::Vertex(path.ends[0]), |before| Port::Edge(self.twin(path.exits[before])));
        [entry, path.exits.get(place).map_or(Port::Vertex(path.ends[1]), |&exit| Port::Edge(exit))]
    }

    fn is_barred(&mut self, node: usize, ports: [Port; 2]) -> bool {
        self.nodes[node].kind == Kind::Rigid && !self.share_a_window(ports)
    }

    /// The edge of a node towards the root, and its twin in the node above.
    fn way_up(&self, node: u32) -> Option<[Port; 2]> {
        let edge = self.nodes[node as usize].parent?.edge;
        Some([edge, self.twin(edge)].map(Port::Edge))
    }

    /// Whether there is a [path](Self::path), without walking it.
    pub fn admits(&mut self, mut ends: [VertexId; 2]) -> bool {
        let mut chains = std::mem::take(&mut self.chains);
        let mut nodes = ends.map(|end| self.node_of(end) as u32);
        let mut meeting = chains.meet(self, nodes);
        if meeting.arms[0].is_none() {
            ends.reverse();
            nodes.reverse();
            meeting = chains.meet(self, nodes);
        }
        // If the second end is above the first, the path ends at the lowest node on the way that has a copy of it.
        if let [Some(_), None] = meeting.arms {
            let vertex = self.copies[ends[1]].vertex;
            let copy_in = |node: u32| Some(self.parent_edge_from(node as usize, vertex)?.vertex());
            let lowest = chains.lowest_that(nodes[0], |node| copy_in(node).is_some());
            if let Some((node, copy)) = lowest.zip(lowest.and_then(copy_in)) {
                ends[1] = copy;
                meeting = chains.meet(self, [nodes[0], node]);
            }
        }
        self.chains = chains;
        if meeting.is_barred_below() {
            return false;
        }
        let mut ports = ends.map(Port::Vertex);
        for side in 0..2 {
            let last = meeting.arms[side].and_then(|arm| self.way_up(arm.top));
            if let Some(([_, entry], [exit, _])) = last.zip(self.way_up(nodes[side])) {
                if self.is_barred(nodes[side] as usize, [ports[side], exit]) {
                    return false;
                }
                ports[side] = entry;
            }
        }
        !self.is_barred(meeting.node as usize, ports)
    }
}

impl Tree for Skeletons {
    fn node_count(&self) -> usize {
        self.nodes.len()
    }

    fn parent(&mut self, node: u32) -> Option<u32> {
        self.climb(node as usize).map(|(_, above)| above as u32)
    }

    fn bars(&mut self, node: u32, child: u32) -> bool {
        let ways = self.way_up(child).zip(self.way_up(node));
        ways.is_some_and(|([_, entry], [exit, _])| self.is_barred(node as usize, [entry, exit]))
    }
}
