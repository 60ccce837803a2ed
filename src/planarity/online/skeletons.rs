//! The SPQR trees of all blocks, with every skeleton as a sphere in one kernel map.
//!
//! A *virtual* edge stands for all that lies beyond two vertices, and has a twin in the skeleton
//! there. Each skeleton keeps its own way of turning, so a flip costs only its own size.

use super::chains::Chains;
use super::windows::Absences;
use crate::topology::{Attribute, HalfEdge, HalfEdgeId, Map, MapError, Renumbering, VertexId};

/// The shape of a [`Skeleton`](crate::planarity::Skeleton).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A cycle of three edges or more: an S-node. It is next to no other.
    Cycle,
    /// Three edges or more between two vertices: a P-node. It is next to no other.
    Bond,
    /// A graph that no two vertices cut in two: an R-node. It has one embedding, and the mirror image of that.
    Rigid,
}

/// The virtual edge of a skeleton towards the root. A search asks at every step for its ends and
/// for the node beyond, and the map would answer each with five cache misses.
#[derive(Clone, Copy, Debug)]
pub struct Parent {
    pub edge: HalfEdgeId,
    poles: [u32; 2],
    /// The node beyond it when it was last climbed, and its [age](Skeletons::age) then.
    beyond: Option<[u32; 2]>,
}

#[derive(Clone, Copy, Debug)]
pub struct Node {
    pub kind: Kind,
    pub parent: Option<Parent>,
    /// About the number of edges, for a rigid one. For another, how many have been merged into it.
    pub size: u32,
    /// The node that it has become part of, or itself.
    pub merged_into: u32,
    /// How often a part has been cut off.
    pub carvings: u32,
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
    pub removals: u32,
    pub chains: Chains,
    pub absences: Absences,
}

impl Skeletons {
    pub fn add_node(&mut self, kind: Kind) -> u32 {
        let merged_into = self.nodes.len() as u32;
        self.nodes.push(Node { kind, parent: None, size: 0, merged_into, carvings: 0, mark: 0 });
        merged_into
    }

    pub fn node_of(&self, copy: VertexId) -> usize {
        self.survivor(self.copies[copy].node)
    }

    fn survivor(&self, node: u32) -> usize {
        let mut node = node as usize;
        // The smaller node is always the one merged, so this is logarithmic.
        while self.nodes[node].merged_into as usize != node {
            node = self.nodes[node].merged_into as usize;
        }
        node
    }

    pub fn node_at(&self, h: HalfEdgeId) -> usize {
        self.node_of(self.map.at(h).vertex())
    }

    pub fn kind_at(&self, h: HalfEdgeId) -> Kind {
        self.nodes[self.node_at(h)].kind
    }

    /// It grows whenever a node may have lost a child. Only a removal can take one from a node that has been merged.
    fn age(&self, node: usize) -> u32 {
        self.nodes[node].carvings.wrapping_add(self.removals)
    }

    /// The edge from a node towards the root, and the node beyond it.
    pub fn climb(&mut self, node: usize) -> Option<(HalfEdgeId, usize)> {
        let parent = self.nodes[node].parent?;
        let above = match parent.beyond {
            Some([known, age]) if self.age(known as usize) == age => self.survivor(known),
            _ => self.node_at(self.twin(parent.edge)),
        };
        let beyond = Some([above as u32, self.age(above)]);
        self.nodes[node].parent = Some(Parent { beyond, ..parent });
        debug_assert_eq!(above, self.node_at(self.twin(parent.edge)));
        Some((parent.edge, above))
    }

    pub fn mate(&self, h: HalfEdgeId) -> HalfEdgeId {
        self.map.at(h).mnext().id()
    }

    /// The vertex of the graph that `h` leaves.
    pub fn vertex(&self, h: HalfEdge<'_>) -> u32 {
        self.copies[h.vertex()].vertex
    }

    pub fn ends(&self, h: HalfEdgeId) -> [VertexId; 2] {
        [self.map.at(h).vertex(), self.map.at(h).mnext().vertex()]
    }

    pub fn poles(&self, h: HalfEdgeId) -> [u32; 2] {
        self.ends(h).map(|copy| self.copies[copy].vertex)
    }

    pub fn as_parent(&self, edge: HalfEdgeId) -> Option<Parent> {
        Some(Parent { edge, poles: self.poles(edge), beyond: None })
    }

    pub fn twin(&self, h: HalfEdgeId) -> HalfEdgeId {
        self.twins[h].expect("the edge is virtual")
    }

    /// Makes two edges between the same vertices, in the same direction, stand for each other.
    pub fn pair(&mut self, a: HalfEdgeId, b: HalfEdgeId) {
        for (x, y) in [(a, b), (self.mate(a), self.mate(b))] {
            self.twins[x] = Some(y);
            self.twins[y] = Some(x);
        }
        for node in [a, b].map(|h| self.node_at(h)) {
            if let Some(parent) = &mut self.nodes[node].parent {
                parent.beyond = None;
            }
        }
    }

    /// Lets `new` take over from `old`, which runs the same way, as a twin and as a way to the root.
    pub fn replace(&mut self, old: HalfEdgeId, new: HalfEdgeId) {
        if let Some(twin) = self.twins[old] {
            self.pair(new, twin);
        }
        let node = self.node_at(old);
        if self.is_parent_edge(old) {
            self.nodes[node].parent = self.as_parent(new);
        }
    }

    pub fn is_parent_edge(&self, h: HalfEdgeId) -> bool {
        self.nodes[self.node_at(h)]
            .parent
            .is_some_and(|parent| parent.edge == h || parent.edge == self.mate(h))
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
            let (node, parent) = (self.node_at(h), self.as_parent(h));
            self.chains.forget(node as u32);
            let Some(old) = std::mem::replace(&mut self.nodes[node].parent, parent) else { return };
            h = self.twin(old.edge);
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
        let Parent { edge, poles, .. } = self.nodes[node].parent?;
        poles
            .contains(&vertex)
            .then(|| self.map.at(if poles[0] == vertex { edge } else { self.mate(edge) }))
    }

    /// The copy of the same vertex that is nearest to the root.
    pub fn highest(&mut self, copy: VertexId) -> VertexId {
        let mut copy = self.live(copy);
        loop {
            let node = self.node_of(copy);
            let Some(h) = self.parent_edge_from(node, self.copies[copy].vertex) else {
                self.copies[copy].node = node as u32;
                return copy;
            };
            copy = self.map.at(self.twin(h.id())).vertex();
        }
    }

    /// Closes the gaps that surgery has left, so that searches touch less memory. Copies that are
    /// held elsewhere must be live.
    pub fn compact(&mut self) -> Renumbering {
        let renumbering = self.map.compact();
        self.copies.renumber(&renumbering);
        self.twins.renumber(&renumbering);
        self.absences.renumber(&renumbering);
        for twin in self.twins.values_mut() {
            *twin = twin.and_then(|h| renumbering.get(h));
        }
        for node in &mut self.nodes {
            node.parent = node
                .parent
                .and_then(|parent| Some(Parent { edge: renumbering.get(parent.edge)?, ..parent }));
        }
        renumbering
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
