//! The SPQR trees of all blocks, with every skeleton as a sphere in one kernel map.
//!
//! A *virtual* edge stands for all that lies beyond two vertices, and has a twin in the skeleton
//! there. Each skeleton keeps its own way of turning, so a flip costs only its own size.

use crate::topology::{Attribute, HalfEdge, HalfEdgeId, Map, MapError, VertexId};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Cycle,
    Bond,
    Rigid,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub kind: Kind,
    /// Its virtual edge towards the root.
    pub parent: Option<HalfEdgeId>,
    /// About the number of edges, for a rigid one.
    pub size: u32,
    /// The node that it has become part of, or itself.
    pub merged_into: u32,
    /// The last search that passed it.
    pub mark: u64,
}

/// What a vertex of a skeleton is a copy of.
#[derive(Clone, Copy, Debug, Default)]
pub struct Replica {
    pub vertex: u32,
    pub node: u32,
    /// The copy that it has become part of.
    pub merged_into: Option<VertexId>,
}

#[derive(Clone, Debug, Default)]
pub struct Skeletons {
    pub map: Map,
    pub nodes: Vec<Node>,
    pub copies: Attribute<VertexId, Replica>,
    /// For a virtual half-edge, the one in the other skeleton that leaves the same vertex.
    pub twins: Attribute<HalfEdgeId, Option<HalfEdgeId>>,
    pub searches: u64,
}

impl Skeletons {
    pub fn add_node(&mut self, kind: Kind) -> u32 {
        let merged_into = self.nodes.len() as u32;
        self.nodes.push(Node { kind, parent: None, size: 0, merged_into, mark: 0 });
        merged_into
    }

    pub fn node_of(&self, copy: VertexId) -> usize {
        let mut node = self.copies[copy].node as usize;
        // The smaller node is always the one merged, so this is logarithmic.
        while self.nodes[node].merged_into as usize != node {
            node = self.nodes[node].merged_into as usize;
        }
        node
    }

    pub fn node_at(&self, h: HalfEdgeId) -> usize {
        self.node_of(self.map.at(h).vertex())
    }

    pub fn mate(&self, h: HalfEdgeId) -> HalfEdgeId {
        self.map.at(h).mnext().id()
    }

    /// The vertex of the graph that `h` leaves.
    pub fn vertex(&self, h: HalfEdge<'_>) -> u32 {
        self.copies[h.vertex()].vertex
    }

    pub fn poles(&self, h: HalfEdgeId) -> [u32; 2] {
        [self.vertex(self.map.at(h)), self.vertex(self.map.at(h).mnext())]
    }

    pub fn twin(&self, h: HalfEdgeId) -> HalfEdgeId {
        self.twins[h].expect("the edge is virtual")
    }

    /// Makes two edges between the same vertices, in the same direction, stand for each other.
    pub fn pair(&mut self, a: HalfEdgeId, b: HalfEdgeId) {
        for (x, y) in [(a, b), (self.mate(a), self.mate(b))] {
            (self.twins[x], self.twins[y]) = (Some(y), Some(x));
        }
    }

    /// Lets `new` take over from `old`, which runs the same way, as a twin and as a way to the root.
    pub fn replace(&mut self, old: HalfEdgeId, new: HalfEdgeId) {
        if let Some(twin) = self.twins[old] {
            self.pair(new, twin);
        }
        let node = self.node_at(old);
        if self.is_parent_edge(old) {
            self.nodes[node].parent = Some(new);
        }
    }

    pub fn is_parent_edge(&self, h: HalfEdgeId) -> bool {
        self.nodes[self.node_at(h)]
            .parent
            .is_some_and(|parent| parent == h || parent == self.mate(h))
    }

    /// A new cycle through `vertices`, by its half-edges in that order.
    pub fn add_cycle(&mut self, kind: Kind, vertices: &[u32]) -> Result<Vec<HalfEdgeId>, MapError> {
        let (node, lone) = (self.add_node(kind), self.map.addh()?);
        let mut sides = vec![self.map.insert_edge(lone, lone)?];
        for i in 1..vertices.len() {
            sides.push(self.map.split_edge(sides[i - 1])?);
        }
        for (&side, &vertex) in sides.iter().zip(vertices) {
            self.copies[self.map.at(side).vertex()] = Replica { vertex, node, merged_into: None };
        }
        Ok(sides)
    }

    /// Makes the node of `h` a child of that of its twin, by turning the path to its root round.
    pub fn hang(&mut self, mut h: HalfEdgeId) {
        loop {
            let node = self.node_at(h);
            let Some(old) = self.nodes[node].parent.replace(h) else { return };
            h = self.twin(old);
        }
    }

    /// The copy that `copy` has become.
    pub fn live(&self, mut copy: VertexId) -> VertexId {
        while let Some(next) = self.copies[copy].merged_into {
            copy = next;
        }
        copy
    }

    /// The half of the edge to the root that leaves a copy of `vertex`, if the edge ends there.
    pub fn parent_edge_from(&self, node: usize, vertex: u32) -> Option<HalfEdge<'_>> {
        let parent = self.map.at(self.nodes[node].parent?);
        [parent, parent.mnext()].into_iter().find(|&h| self.vertex(h) == vertex)
    }

    /// The copy of the same vertex that is nearest to the root.
    pub fn highest(&self, copy: VertexId) -> VertexId {
        let mut copy = self.live(copy);
        while let Some(h) = self.parent_edge_from(self.node_of(copy), self.copies[copy].vertex) {
            copy = self.map.at(self.twin(h.id())).vertex();
        }
        copy
    }

    /// The neighbours of a vertex in its block, counter-clockwise.
    pub fn rotation(&self, copy: VertexId, neighbours: &mut Vec<u32>) {
        let Ok(first) = self.map.vertex_half_edge(self.live(copy)) else { return };
        let mut h = first;
        loop {
            match self.twins[h.id()] {
                Some(twin) => h = self.map.at(twin),
                None => neighbours.push(self.vertex(h.mnext())),
            }
            h = h.onext();
            if h == first {
                return;
            }
        }
    }
}
