//! Two Euler operators for triangulations, where every outcome is known beforehand.
//!
//! Each does the work of three insertions or deletions of edges, without their searches and
//! without their passing windows of two panes. Both name the half-edges as here, where the rim
//! runs clockwise and each spoke is an `outward` from the centre and an `inward` back to it:
//!
//! ```text
//!            ●                          ●
//!          ↗   ╲                      ↗ │ ╲
//!      rim[0]  rim[1]    ⟷      rim[0]  │1 rim[1]
//!       ╱         ↘                ╱ 0╱ ● ╲2  ↘
//!      ●◀──rim[2]──●              ●◀──rim[2]───●
//! ```
//!
//! Triangle i is `outward[i]`, `rim[i]`, and `closing`, which is `inward[i + 1]`. At the start of `rim[i]`,
//! `inward[i]` stands between `behind[i]` and that.
//!
//! ```text
//!     ●──────rim[i]─────▶●
//!      ▲                ╱
//!   outward[i]     closing
//!        ╲          ▼
//!           centre
//! ```

use super::journal::Kind;
use super::{HalfEdge, HalfEdgeId, Map, MapError, Side, Variant};

impl<I: Variant, S: Side> Map<I, S> {
    /// Puts a vertex in the triangle on the right of `h`, with an edge to each corner. Returns
    /// the half-edge from it to the start of `h`. The triangle of `h` keeps the window, with any
    /// other panes that it has. Costs no general splice.
    pub fn star_triangle(&mut self, h: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        let rim = self.triangle(h).ok_or(MapError::NotATriangle(h))?;
        let behind = [rim[0].oprev().h, rim[1].oprev().h, rim[2].oprev().h];
        let rim = [rim[0].h, rim[1].h, rim[2].h];
        let (store, o, p) = (&mut self.store, Self::O, Self::P);
        store.check_room()?;
        let (mut outward, mut inward) = ([0; 3], [0; 3]);
        for i in 0..3 {
            outward[i] = store.create();
            inward[i] = store.create();
        }

        // Each side of the rim becomes a pane by itself, and two of them new windows.
        store.take_between(p, rim[0], rim[1], rim[2]);
        store.take_between(p, rim[0], rim[2], rim[0]);
        store.enter_alone(p, rim[1]);
        store.enter_alone(p, rim[2]);
        // The origin of the centre runs against the rim.
        store.enter_alone(o, outward[0]);
        store.put_between(o, outward[0], outward[1], outward[0]);
        store.put_between(o, outward[0], outward[2], outward[1]);
        // Each spoke enters the origin of its corner, and each triangle gets its two other sides.
        for i in 0..3 {
            let closing = inward[(i + 1) % 3];
            store.put_between(o, behind[i], inward[i], rim[i]);
            store.put_between(p, rim[i], closing, rim[i]);
            store.put_between(p, closing, outward[i], rim[i]);
        }
        self.record(Kind::StarTriangle, &[h.0]);
        Ok(HalfEdgeId(outward[0]))
    }

    /// Undoes [`Map::star_triangle`], given a half-edge that leaves the centre. The window on its
    /// right absorbs the other two, which must have no other panes. Costs no general splice.
    pub fn unstar_triangle(&mut self, spoke: HalfEdgeId) -> Result<(), MapError> {
        let triangles = self.star(spoke).ok_or(MapError::NotAStar(spoke))?;
        let outward = triangles.map(|triangle| triangle[0].h);
        let rim = triangles.map(|triangle| triangle[1].h);
        // The spoke at the start of a side closes the triangle before.
        let inward = [2, 0, 1].map(|i| triangles[i][2]);
        let behind = inward.map(|h| h.oprev().h);
        let inward = inward.map(|h| h.h);
        let (store, o, p) = (&mut self.store, Self::O, Self::P);

        // The steps of `star_triangle`, undone from the last: first the spokes leave the corners and the triangles.
        for i in 0..3 {
            let closing = inward[(i + 1) % 3];
            store.take_between(o, behind[i], inward[i], rim[i]);
            store.take_between(p, closing, outward[i], rim[i]);
            store.take_between(p, rim[i], closing, rim[i]);
        }
        // The centre goes.
        store.take_between(o, outward[0], outward[2], outward[1]);
        store.take_between(o, outward[0], outward[1], outward[0]);
        store.leave(o, outward[0]);
        // Two sides give up their windows, and join the first in its pane.
        store.leave(p, rim[1]);
        store.leave(p, rim[2]);
        store.put_between(p, rim[0], rim[1], rim[0]);
        store.put_between(p, rim[1], rim[2], rim[0]);
        for h in outward.into_iter().chain(inward) {
            store.destroy(h);
        }
        self.record(Kind::UnstarTriangle, &[spoke.0]);
        Ok(())
    }

    /// The pane of `h` in order, if it is three halves of edges.
    #[inline]
    fn triangle(&self, h: HalfEdgeId) -> Option<[HalfEdge<'_, I, S>; 3]> {
        let first = self.half_edge(h).ok()?;
        let sides = [first, first.pprev().pprev(), first.pprev()];
        let are_whole = || sides.iter().all(|side| self.whole_edge(side.id()).is_ok());
        (sides[1] != first && sides[1].pprev() == first && are_whole()).then_some(sides)
    }

    /// The three triangles round the start of `spoke`, clockwise, each from its spoke.
    #[inline]
    fn star(&self, spoke: HalfEdgeId) -> Option<[[HalfEdge<'_, I, S>; 3]; 3]> {
        let first = self.triangle(spoke)?;
        let second = self.triangle(first[2].mnext().id())?;
        let third = self.triangle(second[2].mnext().id())?;
        let centre = first[0].vertex();
        let goes_round = third[2].mnext() == first[0] && second[0] != first[0];
        let has_no_loop = [first, second, third].iter().all(|sides| sides[1].vertex() != centre);
        let are_alone =
            [second, third].iter().all(|sides| !self.dual().is_pinched(sides[0].window()));
        (goes_round && has_no_loop && are_alone).then_some([first, second, third])
    }
}
