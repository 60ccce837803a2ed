//! Edmonds' reduction of a map to the canonical one of its surface.

use std::collections::HashSet;

use crate::topology::{HalfEdge, HalfEdgeId, Map, MapError, Side, Variant, is_shorter};

impl<I: Variant, S: Side> Map<I, S> {
    /// Reduces a graph on one surface, by Euler operators that keep the surface, to one vertex
    /// and one window whose pane reads a b a⁻¹ b⁻¹ c d c⁻¹ d⁻¹ …, or to an isolated vertex on the
    /// sphere. Returns the half-edges `[a, b]` of each handle; their number is the genus.
    ///
    /// Takes a few operators for each edge, and walks the last pane once for each handle.
    /// Refuses a map that is not a graph, not connected, or has a pinched vertex.
    pub fn reduce_to_canonical(&mut self) -> Result<Vec<[HalfEdgeId; 2]>, MapError> {
        self.validate()?;
        if let Some(vertex) = self.pinched_vertices().next() {
            return Err(MapError::Singular(vertex.into()));
        }
        if self.summary().pieces().len() != 1 {
            return Err(MapError::NotConnected);
        }
        for window in self.windows().collect::<Vec<_>>() {
            let panes: Vec<_> = self.panes(window)?.map(HalfEdge::id).collect();
            let mut joined = panes[0];
            for &pane in &panes[1..] {
                joined = self.insert_edge(joined, pane)?;
            }
        }
        self.delete_all_borders()?;
        self.dual_mut().delete_all_borders()?;

        let mut handles = Vec::new();
        for a in self.edges().map(HalfEdge::id).collect::<Vec<_>>() {
            if self.half_edge(a).is_ok() {
                handles.push(self.gather_handle(a)?);
            }
        }
        Ok(handles)
    }

    /// Deletes edges that part two windows until one window is left.
    fn delete_all_borders(&mut self) -> Result<(), MapError> {
        for h in self.edges().map(HalfEdge::id).collect::<Vec<_>>() {
            let (h, mate) = (self.at(h), self.at(h).mnext());
            if h.window() != mate.window() {
                // The shorter pane is the one absorbed, which keeps the linked variant quick.
                let absorbed = if is_shorter(mate.pane(), h.pane()) { mate } else { h };
                self.delete_edge(absorbed.id())?;
            }
        }
        Ok(())
    }

    /// Turns the pane a P b Q a⁻¹ R b⁻¹ S into c d c⁻¹ d⁻¹ R Q P S, by cutting and gluing twice.
    /// With one vertex, some edge b always alternates with a.
    fn gather_handle(&mut self, a: HalfEdgeId) -> Result<[HalfEdgeId; 2], MapError> {
        let (first, back) = (self.at(a), self.at(a).mnext());
        let inside = || first.pane().skip(1).take_while(|&h| h != back);
        let between: HashSet<_> = inside().map(HalfEdge::id).collect();
        let b = inside()
            .find(|h| !between.contains(&h.mnext().id()))
            .ok_or(MapError::NotConnected)?
            .id();

        let c_back = self.insert_edge(back.pnext().id(), a)?;
        self.delete_edge(b)?;
        let c = self.mnext(c_back)?;
        let d = self.insert_edge(self.pnext(c)?, c_back)?;
        self.delete_edge(a)?;
        Ok([c, d])
    }
}
