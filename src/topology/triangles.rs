//! Two Euler operators for triangulations, where every outcome is known beforehand.
//!
//! Each does the work of three insertions or deletions of edges, without their searches and
//! without their passing windows of two panes. They leave no record, so the journal must be off.

use super::links::Column::{O, P};
use super::{HalfEdgeId, Map, MapError, Variant};

impl<I: Variant> Map<I> {
    /// Puts a vertex in the triangle on the right of `h`, with an edge to each corner. Returns
    /// the half-edge from it to the start of `h`, whose triangle keeps the window.
    pub(crate) fn star_triangle(&mut self, h: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        let store = &mut self.store;
        debug_assert!(store.journal.is_none());
        store.check_room()?;
        let last = store.links.prev(P, h.0);
        let rim = [h.0, store.links.prev(P, last), last];
        let behind =
            [store.links.prev(O, rim[0]), store.links.prev(O, rim[1]), store.links.prev(O, rim[2])];
        // Each spoke as the half that leaves the new vertex, and its mate.
        let mut spokes = [[0; 2]; 3];
        spokes.as_flattened_mut().fill_with(|| store.create());

        store.take_between(P, rim[0], rim[1], rim[2]);
        store.take_between(P, rim[0], rim[2], rim[0]);
        store.enter_alone(P, rim[1]);
        store.enter_alone(P, rim[2]);
        store.enter_alone(O, spokes[0][0]);
        store.put_between(O, spokes[0][0], spokes[1][0], spokes[0][0]);
        store.put_between(O, spokes[0][0], spokes[2][0], spokes[1][0]);
        for i in 0..3 {
            let ([outward, inward], [_, closing]) = (spokes[i], spokes[(i + 1) % 3]);
            store.put_between(O, behind[i], inward, rim[i]);
            store.put_between(P, rim[i], closing, rim[i]);
            store.put_between(P, closing, outward, rim[i]);
        }
        Ok(HalfEdgeId(spokes[0][0]))
    }

    /// Undoes [`Map::star_triangle`], given the three half-edges that leave the vertex, clockwise.
    pub(crate) fn unstar_triangle(&mut self, spokes: [HalfEdgeId; 3]) {
        let store = &mut self.store;
        debug_assert!(store.journal.is_none());
        let (outward, mut rim, mut closing) =
            ([spokes[0].0, spokes[1].0, spokes[2].0], [0; 3], [0; 3]);
        let mut behind = [0; 3];
        for i in 0..3 {
            closing[i] = store.links.prev(P, outward[i]);
            rim[i] = store.links.prev(P, closing[i]);
        }
        for i in 0..3 {
            behind[i] = store.links.prev(O, closing[(i + 2) % 3]);
        }
        for i in 0..3 {
            store.take_between(O, behind[i], closing[(i + 2) % 3], rim[i]);
            store.take_between(P, closing[i], outward[i], rim[i]);
            store.take_between(P, rim[i], closing[i], rim[i]);
        }
        store.take_between(O, outward[0], outward[2], outward[1]);
        store.take_between(O, outward[0], outward[1], outward[0]);
        store.leave(O, outward[0]);
        store.leave(P, rim[1]);
        store.leave(P, rim[2]);
        store.put_between(P, rim[0], rim[1], rim[0]);
        store.put_between(P, rim[1], rim[2], rim[0]);
        outward.into_iter().chain(closing).for_each(|h| store.destroy(h));
    }
}
