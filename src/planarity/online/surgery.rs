//! Adding an edge to a block, by splices of its skeletons.
//!
//! The cycles and bonds on the path give up what the edge does not pass. What is left of them is
//! glued to the rigid skeletons, into one, with the smaller side flipped wherever the windows would
//! not line up.

use super::Step;
use super::paths::{Path, Port};
use super::skeletons::{Kind, Node, Skeletons};
use crate::topology::{HalfEdge, HalfEdgeId, MapError, VertexId};

/// What is left of a cycle or a bond on a path has no more edges than this.
const REMNANT: u32 = 4;

impl Skeletons {
    /// Adds an edge along a path without an obstacle, and returns the half from its first end.
    pub fn add_edge(
        &mut self,
        mut path: Path,
        steps: &mut Vec<Step>,
    ) -> Result<HalfEdgeId, MapError> {
        if path.exits.is_empty() {
            self.chains.forget(self.node_of(path.ends[0]) as u32);
            return self.add_within(path.ends);
        }
        for place in 0..=path.exits.len() {
            let ports = self.ports(&path, place);
            let node = self.node_at(self.corner(ports[0]).id());
            self.chains.forget(node as u32);
            match (self.nodes[node].kind, ports) {
                (Kind::Bond, [Port::Edge(entry), Port::Edge(exit)]) => {
                    path.exits[place] = self.trim_bond(entry, exit, steps)?
                }
                (Kind::Cycle, [Port::Edge(edge), other] | [other, Port::Edge(edge)]) => {
                    self.trim_side(edge, other)?;
                    self.trim_side(self.mate(edge), other)?;
                }
                _ => {}
            }
        }
        // `exit` has the first end in the window on its right.
        let [_, mut exit] = self.passage(self.ports(&path, 0));
        for place in 1..=path.exits.len() {
            let ports = self.ports(&path, place);
            let mut entry = self.mate(self.twin(exit));
            let mut onward = self.passage([Port::Edge(entry), ports[1]])[1];
            if let Some(corner) = self.corner_in_window_of(entry, ports[1], onward) {
                onward = corner;
            } else if self.weight(exit) < self.weight(entry) {
                steps.push(self.flip(exit)?);
                exit = self.mate(exit);
                entry = self.mate(entry);
            } else {
                steps.push(self.flip(entry)?);
                onward = self.mate(onward);
            }
            self.glue(exit, self.mate(entry), Kind::Rigid)?;
            exit = onward;
        }
        self.draw_across(path.ends.map(|end| self.live(end)))
    }

    fn passage(&self, ports: [Port; 2]) -> [HalfEdgeId; 2] {
        self.common_window(ports).expect("the path has no obstacle")
    }

    /// A corner of `port` in the window of `h`. `found` is one in the window of `h` or of its mate.
    fn corner_in_window_of(
        &self,
        h: HalfEdgeId,
        port: Port,
        found: HalfEdgeId,
    ) -> Option<HalfEdgeId> {
        let is_there = |corner: &HalfEdge<'_>| corner.window() == self.map.at(h).window();
        // Only in the remnant of a cycle can it be in both.
        let corners = [self.map.at(found)].into_iter().chain(self.corners(port).take(2));
        corners.into_iter().find(is_there).map(HalfEdge::id)
    }

    pub fn weight(&self, h: HalfEdgeId) -> u32 {
        match self.nodes[self.node_at(h)] {
            Node { kind: Kind::Rigid, size, .. } => size.max(REMNANT),
            _ => REMNANT,
        }
    }

    fn draw_across(&mut self, ends: [VertexId; 2]) -> Result<HalfEdgeId, MapError> {
        let ([a, b], node) = (self.passage(ends.map(Port::Vertex)), self.node_of(ends[0]));
        self.nodes[node].size += 1;
        let h = self.map.insert_edge(a, b)?;
        self.pass_on_absences(h);
        Ok(h)
    }

    /// Looks round both vertices in step, so this costs the lesser degree.
    pub fn edge_between(&self, ends: [VertexId; 2]) -> Option<HalfEdgeId> {
        let [from, to] = ends.map(|end| self.corners(Port::Vertex(end)));
        let mut halves = from.zip(to).flat_map(|(out, back)| [out, back.mnext()]);
        halves.find(|h| [h.vertex(), h.mnext().vertex()] == ends).map(HalfEdge::id)
    }

    /// For two vertices of one skeleton.
    fn add_within(&mut self, ends: [VertexId; 2]) -> Result<HalfEdgeId, MapError> {
        let beside = match (self.nodes[self.node_of(ends[0])].kind, self.edge_between(ends)) {
            (_, Some(h)) => h,
            (Kind::Cycle, None) => {
                let [start, end] = self.passage(ends.map(Port::Vertex));
                self.carve_side(start, end)?
            }
            (_, None) => return self.draw_across(ends),
        };
        let is_in_bond = |h: &HalfEdgeId| self.kind_at(*h) == Kind::Bond;
        let beside = match [beside].into_iter().chain(self.twins[beside]).find(is_in_bond) {
            Some(h) => h,
            None => self.put_bond_at(beside)?,
        };
        self.map.insert_edge(beside, self.map.pnext(beside)?)
    }

    /// Puts a bond of two edges between an edge and its twin, or in place of a real edge.
    fn put_bond_at(&mut self, h: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        let sides = self.add_cycle(Kind::Bond, &self.poles(h))?;
        let (near, far, bond) = (sides[0], self.mate(sides[1]), self.node_at(sides[0]));
        self.nodes[bond].parent = self.as_parent(if self.is_parent_edge(h) { far } else { near });
        if let Some(twin) = self.twins[h] {
            self.pair(far, twin);
        }
        self.pair(near, h);
        Ok(near)
    }

    /// Makes one edge of the side of a cycle that leads from `edge` to the other port.
    fn trim_side(&mut self, edge: HalfEdgeId, other: Port) -> Result<(), MapError> {
        let start = self.map.at(edge).pnext();
        let end = self.corners(other).find(|corner| corner.window() == start.window());
        match end.filter(|&end| end != start && end != start.pnext()) {
            Some(end) => self.carve_side(start.id(), end.id()).map(drop),
            None => Ok(()),
        }
    }

    fn carve_side(&mut self, start: HalfEdgeId, end: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        self.carve([start, self.map.onext(start)?], [end, self.map.onext(end)?])
    }

    /// Brings the exit of a bond next to its entry, and makes one edge of all the others. Returns
    /// the exit.
    fn trim_bond(
        &mut self,
        entry: HalfEdgeId,
        exit: HalfEdgeId,
        steps: &mut Vec<Step>,
    ) -> Result<HalfEdgeId, MapError> {
        let mut exit = if self.map.vsame(entry, exit)? { exit } else { self.mate(exit) };
        if self.map.onext(entry)? != exit && self.map.onext(exit)? != entry {
            steps.push(Step::Reorder(self.poles(entry).map(|pole| pole as usize)));
            let moved = self.map.insert_edge(entry, self.map.pnext(entry)?)?;
            self.replace(exit, moved);
            self.map.delete_edge(std::mem::replace(&mut exit, moved))?;
        }
        let first = self.map.at(if self.map.onext(entry)? == exit { entry } else { exit });
        let rest = first.onext().onext();
        if rest.onext() != first {
            self.carve([rest.id(), first.id()], [rest.pnext().id(), first.pnext().id()])?;
        }
        Ok(exit)
    }

    /// Turns the skeleton of `h` over.
    fn flip(&mut self, h: HalfEdgeId) -> Result<Step, MapError> {
        let origins = self.map.mirror(h)?;
        // The first two are the poles.
        let others = origins[2..].iter().map(|&origin| self.vertex(self.map.at(origin)) as usize);
        Ok(Step::Flip {
            poles: self.poles(h).map(|pole| pole as usize),
            vertices: others.collect(),
        })
    }
}
