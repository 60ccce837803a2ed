//! Taking an edge out of its skeleton: the inverse of [`surgery`](super::surgery).
//!
//! A bond only gets thinner. A cycle falls open, and its block into a row of blocks. A rigid skeleton falls into a row of
//! skeletons, wherever a window reaches from one side of the gap to the other:
//!
//! ```text
//!      ╭───x───────╮          ╭───x   x───────╮
//!      a   ┊ G     b    ⟶     a   ┊   ┊       b      G is a window that touches both windows of the edge a–b,
//!      ╰───y───────╯          ╰───y   y───────╯      which ran round the back
//! ```

use std::collections::HashMap;

use super::paths::{Port, Steps};
use super::skeletons::{Kind, Skeletons};
use super::windows::Absences;
use crate::topology::{HalfEdge, HalfEdgeId, MapError, VertexId, WindowId};

/// One of the blocks that a block has fallen into.
#[derive(Clone, Copy, Debug)]
pub struct Piece {
    /// The vertices that it shares with the one before and the one after.
    pub ends: [u32; 2],
    /// Copies of those, unless it is a bridge.
    pub copies: Option<[VertexId; 2]>,
}

/// Two corners of one vertex on the rim of the gap.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Contact {
    in_gap: HalfEdgeId,
    in_window: HalfEdgeId,
}

/// The first and the last contact of a window with one side of the gap. They are one, or the ends of an edge.
type Touch = (WindowId, [Contact; 2]);

impl Skeletons {
    /// Removes the edge of the graph between two vertices, given their highest copies. If that parts their block, it
    /// returns the pieces in their row.
    pub fn remove_edge(&mut self, tops: [VertexId; 2]) -> Result<Vec<Piece>, MapError> {
        let h = self.real_edge(tops);
        let pieces = match self.kind_at(h) {
            Kind::Cycle => self.open_cycle(h)?,
            _ => self.take_out(h).map(|()| Vec::new())?,
        };
        self.removals += 1;
        self.absences = Absences::default();
        Ok(pieces)
    }

    fn real_edge(&mut self, tops: [VertexId; 2]) -> HalfEdgeId {
        let ends = self.path(tops, &mut Steps::unlimited()).ok().map(|path| path.ends);
        let found = ends.and_then(|ends| self.edge_between(ends));
        let h = found.expect("one skeleton has both ends of an edge, and an edge between them");
        // Where more than that edge lies between them, a bond has it.
        let in_bond = match self.twins[h] {
            None => return h,
            Some(_) if self.kind_at(h) == Kind::Bond => h,
            Some(twin) => twin,
        };
        let mut all = self.map.at(in_bond).origin().map(HalfEdge::id);
        all.find(|&h| self.twins[h].is_none()).expect("the bond has the edge")
    }

    /// For an edge without a twin, in a bond or a rigid skeleton.
    fn take_out(&mut self, h: HalfEdgeId) -> Result<(), MapError> {
        self.chains.forget(self.node_at(h) as u32);
        if self.kind_at(h) == Kind::Bond { self.thin_bond(h) } else { self.split_rigid(h) }
    }

    /// Makes a real edge of a virtual one, whose twin is about to go.
    fn disown(&mut self, h: HalfEdgeId) {
        if self.is_parent_edge(h) {
            let node = self.node_at(h);
            self.nodes[node].parent = None;
        }
        for half in [h, self.mate(h)] {
            self.twins[half] = None;
        }
    }

    /// Removes the cycle of `h` from the map.
    fn erase(&mut self, h: HalfEdgeId) -> Result<(), MapError> {
        let sides = Vec::from_iter(self.map.at(h).pane().map(|h| (h.id(), h.vertex())));
        for &(side, _) in &sides {
            self.map.delete_edge(side)?;
        }
        for (_, copy) in sides {
            self.map.remove_isolated(self.map.vertex_half_edge(copy)?.id())?;
        }
        Ok(())
    }

    fn open_cycle(&mut self, h: HalfEdgeId) -> Result<Vec<Piece>, MapError> {
        self.chains.forget(self.node_at(h) as u32);
        let mut pieces = Vec::new();
        for side in Vec::from_iter(self.map.at(h).pane().skip(1).map(HalfEdge::id)) {
            let twin = self.twins[side];
            pieces.push(Piece { ends: self.poles(side), copies: twin.map(|twin| self.ends(twin)) });
            // No cycle is next to another, so what lies beyond stays in one piece.
            if let Some(twin) = twin {
                self.disown(twin);
                self.take_out(twin)?;
            }
        }
        self.erase(h)?;
        Ok(pieces)
    }

    /// A bond that is left with two edges goes, and what they stood for meets directly.
    fn thin_bond(&mut self, h: HalfEdgeId) -> Result<(), MapError> {
        let (first, node) = (self.map.onext(h)?, self.node_at(h));
        self.map.delete_edge(h)?;
        let second = self.map.onext(first)?;
        if self.map.onext(second)? != first {
            return Ok(());
        }
        // At most one edge of a bond is real.
        let [one, other] =
            if self.twins[first].is_some() { [first, second] } else { [second, first] };
        let (heir, beyond) = (self.twin(one), self.twins[other]);
        for (own, heirs) in self.ends(one).into_iter().zip(self.ends(heir)) {
            self.copies[own].merged_into = Some(heirs);
        }
        self.erase(one)?;
        if beyond.is_none() || self.nodes[node].parent.is_none() {
            self.disown(heir);
        }
        if let Some(beyond) = beyond {
            self.pair(heir, beyond);
            self.merge_if_alike(heir)?;
        }
        Ok(())
    }

    /// Two cycles that meet along an edge are one, and so are two bonds.
    fn merge_if_alike(&mut self, h: HalfEdgeId) -> Result<(), MapError> {
        let kind = self.kind_at(h);
        match self.twins[h] {
            Some(twin) if kind != Kind::Rigid && self.kind_at(twin) == kind => {
                self.glue(h, twin, kind)
            }
            _ => Ok(()),
        }
    }

    /// The windows round the vertices of the pane of `h`, but for its own two ends. They are in order from the
    /// vertex that `h` leaves.
    fn touches(&self, h: HalfEdgeId) -> Vec<Touch> {
        let (h, mut touches) = (self.map.at(h), Vec::<Touch>::new());
        for rim in h.pane_reversed().skip(1).take_while(|&rim| rim != h.pnext()) {
            for corner in rim.origin().skip(1) {
                let contact = Contact { in_gap: rim.id(), in_window: corner.id() };
                match touches.last_mut() {
                    Some((window, [_, last])) if *window == corner.window() => *last = contact,
                    _ => touches.push((corner.window(), [contact; 2])),
                }
            }
        }
        touches
    }

    /// The pairs of vertices that part the skeleton once the edge of `h` is gone, in order from one of its ends. The
    /// first of each pair is on the right of the way from that end.
    fn cuts(&self, h: HalfEdgeId) -> Vec<[Contact; 2]> {
        let (mut right, mut left) = (self.touches(h), self.touches(self.mate(h)));
        if right.len() < left.len() {
            std::mem::swap(&mut right, &mut left);
        }
        let (left, mut cuts) = (HashMap::<_, _>::from_iter(left), Vec::new());
        for (window, [first, last]) in right {
            // The other side was listed from the other end.
            if let Some(&[far_last, far_first]) = left.get(&window) {
                cuts.extend([[first, far_first], [last, far_last]]);
            }
        }
        cuts.dedup();
        cuts
    }

    fn split_rigid(&mut self, h: HalfEdgeId) -> Result<(), MapError> {
        let (cuts, node) = (self.cuts(h), self.node_at(h));
        self.nodes[node].size = self.nodes[node].size.saturating_sub(1);
        self.map.delete_edge(h)?;

        // A half-edge of each new skeleton. The virtual edge of the last cut has taken over the corners that it cut off.
        let (mut parts, mut last) = (Vec::new(), None::<(HalfEdgeId, [Contact; 2])>);
        for [x, y] in cuts {
            let (mut near, mut far) = ([x.in_gap, x.in_window], [y.in_gap, y.in_window]);
            if let Some((edge, [last_x, last_y])) = last {
                if last_x.in_gap == x.in_gap {
                    near[0] = edge;
                }
                if last_y.in_window == y.in_window {
                    far[1] = self.mate(edge);
                }
            }
            let edge = self.carve(near, far)?;
            parts.push(self.twin(edge));
            last = Some((edge, [x, y]));
        }
        parts.extend(last.map(|(edge, _)| edge));

        let mut edges = Vec::new();
        for part in parts {
            let (start, node) = (self.map.at(part), self.node_at(part));
            let kind = if start.onext().onext() == start {
                edges.extend(start.pane().map(HalfEdge::id));
                Kind::Cycle
            } else if start.pprev().pprev() == start {
                edges.extend(self.corners(Port::Vertex(start.vertex())).map(HalfEdge::id));
                Kind::Bond
            } else {
                continue;
            };
            self.nodes[node].kind = kind;
            self.nodes[node].size = 0;
        }
        for edge in edges {
            self.merge_if_alike(edge)?;
        }
        Ok(())
    }
}
