//! Cutting a skeleton in two at two vertices, and joining two there.

use super::skeletons::{Kind, Node, Skeletons};
use crate::topology::{HalfEdge, HalfEdgeId, MapError, is_shorter};

impl Skeletons {
    /// Cuts a skeleton in two at two vertices, and gives each part a virtual edge for the other.
    /// `near[0]` up to `near[1]` go to the new part, and `far` are the corners of the second vertex
    /// in the same two windows. Returns the virtual edge of the old part, from the first vertex.
    ///
    /// ```text
    ///   near[1]  x  near[0]          x     x
    ///          ╱   ╲               ╱ ▲     ▲ ╲
    ///       old     new    ⟶    old kept  cut new
    ///          ╲   ╱               ╲ │     │ ╱
    ///            y                   y     y
    /// ```
    pub fn carve(
        &mut self,
        near: [HalfEdgeId; 2],
        far: [HalfEdgeId; 2],
    ) -> Result<HalfEdgeId, MapError> {
        let node = self.node_at(near[0]);
        let poles = [near[0], far[0]].map(|h| self.copies[self.map.at(h).vertex()]);
        let cut = self.map.insert_edge(far[0], near[0])?;
        let kept = self.map.insert_edge(far[1], near[1])?;
        // The first splice parts x, and the second parts y.
        self.map.splice(self.map.oprev(self.mate(cut))?, self.map.oprev(self.mate(kept))?)?;
        self.map.splice(kept, cut)?;
        self.map.wsplit(self.mate(cut))?;
        for (copy, pole) in self.ends(self.mate(cut)).into_iter().zip(poles) {
            self.copies[copy] = pole;
        }
        self.pair(cut, kept);

        let Node { kind, parent, .. } = self.nodes[node];
        let new = self.add_node(kind) as usize;
        let [small, large] = if kind == Kind::Rigid {
            self.move_smaller_part([cut, kept], [node, new])
        } else {
            self.move_shorter_pane([cut, kept], new)
        };
        self.nodes[node].carvings += 1;
        if parent.is_some_and(|parent| self.node_at(parent.edge) == new) {
            self.nodes[new].parent = parent;
            self.nodes[node].parent = self.as_parent(large);
        } else {
            self.nodes[new].parent = self.as_parent(small);
        }
        Ok(self.mate(kept))
    }

    /// Gives the smaller of two cycles or bonds to a new node. Returns that one first.
    fn move_shorter_pane(&mut self, [a, b]: [HalfEdgeId; 2], new: usize) -> [HalfEdgeId; 2] {
        let is_turned = is_shorter(self.map.at(b).pane_reversed(), self.map.at(a).pane_reversed());
        let [small, large] = if is_turned { [b, a] } else { [a, b] };
        for h in self.map.at(small).pane_reversed() {
            self.copies[h.vertex()].node = new as u32;
        }
        [small, large]
    }

    /// The same for parts of any shape. Both are searched in turn, a half-edge at a time, until one ends.
    fn move_smaller_part(
        &mut self,
        parts: [HalfEdgeId; 2],
        [old, new]: [usize; 2],
    ) -> [HalfEdgeId; 2] {
        // For each part, the half-edge by which each vertex was reached, and how many of those have been walked round.
        let mut reached = parts.map(|h| vec![self.map.at(h)]);
        let (mut done, mut spokes) = ([0; 2], parts.map(|h| self.map.at(h)));
        for h in spokes {
            self.copies[h.vertex()].node = new as u32;
        }
        let mut turns = 0;
        let smaller = loop {
            let side = turns % 2;
            let back: HalfEdge<'_> = spokes[side].mnext();
            if std::mem::replace(&mut self.copies[back.vertex()].node, new as u32) != new as u32 {
                reached[side].push(back);
            }
            spokes[side] = spokes[side].onext();
            if spokes[side] == reached[side][done[side]] {
                done[side] += 1;
                let Some(&next) = reached[side].get(done[side]) else { break side };
                spokes[side] = next;
            }
            turns += 1;
        };
        for h in &reached[1 - smaller] {
            self.copies[h.vertex()].node = old as u32;
        }
        let edges = (turns / 4 + 1) as u32;
        self.nodes[new].size = edges;
        self.nodes[old].size = (self.nodes[old].size + 2).saturating_sub(edges);
        [parts[smaller], parts[1 - smaller]]
    }

    /// Joins two skeletons along a virtual edge and its twin, into one of this kind. The window on the right of `h`
    /// becomes one with that on the left of `twin`.
    ///
    /// ```text
    ///     ╱ ▲       ▲ ╲           ╱ ╲
    ///    ●  h    twin  ●    ⟶    ●   ●
    ///     ╲ │       │ ╱           ╲ ╱
    /// ```
    pub fn glue(&mut self, h: HalfEdgeId, twin: HalfEdgeId, kind: Kind) -> Result<(), MapError> {
        let weight = |h: HalfEdgeId| match kind {
            Kind::Rigid => self.weight(h),
            _ => self.nodes[self.node_at(h)].size.max(1),
        };
        let (own, others) = (weight(h), weight(twin));
        // The vertices of the larger skeleton survive, which keeps the chains of merged ones short.
        let [h, twin] = if own < others { [self.mate(twin), self.mate(h)] } else { [h, twin] };
        let (kept, gone) = (self.node_at(h), self.node_at(twin));
        self.chains.forget(kept as u32);
        self.chains.forget(gone as u32);
        let parent = self.nodes[if self.is_parent_edge(h) { gone } else { kept }].parent;
        self.nodes[kept] = Node { kind, parent, size: own + others, ..self.nodes[kept] };
        self.nodes[gone].merged_into = kept as u32;
        for (ours, theirs) in self.ends(h).into_iter().zip(self.ends(twin)) {
            self.copies[theirs].merged_into = Some(ours);
        }

        // A vertex that is not at a window of its own skeleton is not at that of the other either.
        let (back, twin_back) = (self.mate(h), self.mate(twin));
        let absences = [h, back, twin, twin_back].map(|side| {
            let side = self.map.at(side);
            self.absences.take(side.window()).map(|hubs| (side.pprev().id(), hubs))
        });
        self.map.splice(self.map.oprev(h)?, twin)?;
        self.map.splice(back, self.map.oprev(twin_back)?)?;
        self.map.delete_edge(h)?;
        self.map.delete_edge(twin)?;
        for (side, hubs) in absences.into_iter().flatten() {
            self.absences.add(self.map.window(side)?, hubs);
        }
        Ok(())
    }
}
