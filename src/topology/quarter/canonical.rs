//! The reduction of a map on any surface to the canonical one, by cutting and gluing.
//!
//! Once there is one vertex and one window, the map is the word that its pane spells. Each step
//! then cuts the polygon along a new edge and glues the two parts along an old one. It never cuts
//! within a handle or a crosscap that has been gathered, so those stay whole.

use std::collections::HashSet;

use super::QuarterMap;
use crate::topology::{HalfEdge, HalfEdgeId, MapError, Side, Variant};

impl<I: Variant, S: Side> QuarterMap<I, S> {
    /// As [`Map::reduce_to_canonical`](crate::topology::Map::reduce_to_canonical), on any one
    /// surface. If that is not orientable, the pane ends as a a b b c c …
    ///
    /// Returns the quarter-edge that starts each handle or crosscap; their number is the genus.
    pub fn reduce_to_canonical(&mut self) -> Result<Vec<HalfEdgeId>, MapError> {
        self.validate()?;
        if let Some(vertex) = self.cover.pinched_vertices().next() {
            return Err(MapError::Singular(vertex.into()));
        }
        if self.summary().pieces().len() != 1 {
            return Err(MapError::NotConnected);
        }
        for window in self.windows().collect::<Vec<_>>() {
            let panes: Vec<_> = self.cover.panes(window)?.map(HalfEdge::id).collect();
            let mut joined = panes[0];
            for &pane in &panes[1..] {
                joined = self.insert_edge(joined, pane)?;
            }
        }
        self.delete_all_borders()?;
        self.dual_mut().delete_all_borders()?;

        // Gathering a crosscap twists some other edges and untwists some, so each is sought anew.
        let mut loose: Vec<HalfEdgeId> = self.cover.edges().map(HalfEdge::id).collect();
        let mut crosscaps = Vec::new();
        while let Some(&a) = loose.iter().find(|&&q| self.is_twisted(q)) {
            crosscaps.push(self.gather_crosscap(a)?);
            loose.retain(|&q| self.cover.contains(q));
        }
        let mut handles = Vec::new();
        for a in loose {
            if self.cover.contains(a) {
                handles.push(self.gather_handle(a)?);
            }
        }
        let Some(mut crosscap) = crosscaps.pop() else { return Ok(handles) };
        for handle in handles {
            let [first, second, third] = self.trade_handle(handle, crosscap)?;
            crosscaps.extend([first, second]);
            crosscap = third;
        }
        crosscaps.push(crosscap);
        Ok(crosscaps)
    }

    /// Deletes edges that part two windows until one window is left.
    fn delete_all_borders(&mut self) -> Result<(), MapError> {
        for q in self.cover.edges().map(HalfEdge::id).collect::<Vec<_>>() {
            // The cover has each edge twice, and both go at once.
            let Ok(mate) = self.cover.mnext(q) else { continue };
            if self.window(q)? != self.window(mate)? {
                self.delete_edge(q)?;
            }
        }
        Ok(())
    }

    /// Whether the only pane runs along the edge of `q` the same way both times. Then it passes `q`
    /// and its flip, and the mate is on the other sheet.
    fn is_twisted(&self, q: HalfEdgeId) -> bool {
        let q = self.cover.at(q);
        q.window() != q.mnext().window()
    }

    /// Turns a P a Q into c c P⁻¹ Q, and returns the first c.
    ///
    /// ```text
    ///   ●──a──▶●        c cuts from the start of one a to the start of the other.
    ///   │ ╲    │        The part above it is turned over, and glued on along a.
    ///   Q   c  P
    ///   │     ╲│
    ///   ●◀──a──●
    /// ```
    fn gather_crosscap(&mut self, a: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        let c = self.insert_edge(a, self.flip(a)?)?;
        self.delete_edge(a)?;
        let flipped = self.flip(c)?;
        Ok(if self.cover.pnext(c)? == flipped { c } else { flipped })
    }

    /// Turns a P b Q a⁻¹ R b⁻¹ S into c d c⁻¹ d⁻¹ R Q P S, and returns c. With one vertex, and no
    /// twisted edges but those of crosscaps, some edge b always alternates with a.
    fn gather_handle(&mut self, a: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        let (first, back) = (self.cover.at(a), self.cover.at(a).mnext());
        let inside = || first.pane().skip(1).take_while(|&q| q != back);
        let between: HashSet<_> = inside().map(HalfEdge::id).collect();
        let b = inside().find(|q| !self.is_twisted(q.id()) && !between.contains(&q.mnext().id()));
        let b = b.ok_or(MapError::NotConnected)?.id();

        let c_back = self.insert_edge(back.pnext().id(), a)?;
        self.delete_edge(b)?;
        let c = self.cover.mnext(c_back)?;
        self.insert_edge(self.cover.pnext(c)?, c_back)?;
        self.delete_edge(a)?;
        Ok(c)
    }

    /// Makes three crosscaps of the handle that starts with `a` and the crosscap that starts with `c`.
    ///
    /// A cut d from the middle of one to the middle of the other, glued along c, turns
    /// c c P a b a⁻¹ b⁻¹ Q into d a⁻¹ b⁻¹ Q d b⁻¹ a⁻¹ P⁻¹. Gathering b and then a leaves d twisted.
    /// Gathering d first would make the handle again.
    fn trade_handle(&mut self, a: HalfEdgeId, c: HalfEdgeId) -> Result<[HalfEdgeId; 3], MapError> {
        let b = self.cover.pnext(a)?;
        let mut middle = self.flip(c)?;
        if !self.cover.wsame(middle, a)? {
            middle = self.mirror(middle)?;
        }
        let d = self.insert_edge(middle, self.cover.mnext(a)?)?;
        self.delete_edge(c)?;
        Ok([self.gather_crosscap(b)?, self.gather_crosscap(a)?, self.gather_crosscap(d)?])
    }
}
