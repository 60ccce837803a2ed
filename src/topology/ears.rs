//! Inserting and deleting an edge that has a triangle on its right.
//!
//! That is what meshes mostly do, and the outcome is known, so it needs no search and no passing
//! window of two panes. The map ends up as after the general steps, id for id.
//!
//! ```text
//!             ●                          ●
//!       first ↗ ↘ second           first ↗ ↘ second
//!  ─before─▶●     ●─after─▶   ⟷   ─▶●◀──h──●─▶
//!                                      mate
//! ```

use super::{HalfEdgeId, Map, Side, Variant};

impl<I: Variant, S: Side> Map<I, S> {
    /// [`Map::insert_edge`], if corner `after` is two steps on from corner `first`.
    #[inline]
    pub(super) fn cut_off_ear(
        &mut self,
        after: HalfEdgeId,
        first: HalfEdgeId,
    ) -> Option<HalfEdgeId> {
        let (after, first) = (self.at(after), self.at(first));
        let second = after.pprev();
        if second.pprev() != first || after == first {
            return None;
        }
        let (before, behind_after, behind_first) =
            (first.pprev().h, after.oprev().h, first.oprev().h);
        let [first, second, after] = [first.h, second.h, after.h];
        let (store, o, p) = (&mut self.store, Self::O, Self::P);
        let (h, mate) = (store.create(), store.create());

        store.put_between(o, behind_after, h, after);
        store.put_between(o, behind_first, mate, first);
        store.take_between(p, before, first, second);
        store.take_between(p, before, second, after);
        store.put_between(p, before, mate, after);
        store.enter_alone(p, first);
        store.put_between(p, first, second, first);
        store.put_between(p, second, h, first);
        Some(HalfEdgeId(h))
    }

    /// [`Map::delete_edge`], if the window on the right of `h` is one triangle of other edges.
    #[inline]
    pub(super) fn take_in_ear(&mut self, h: u32, mate: u32) -> bool {
        let (half, other) = (self.at(HalfEdgeId(h)), self.at(HalfEdgeId(mate)));
        let (second, first) = (half.pprev(), half.pprev().pprev());
        if first.pprev() != half {
            return false;
        }
        let [first, second, before, after] =
            [first, second, other.pprev(), half.onext()].map(|x| x.h);
        let (behind_after, behind_first) = (half.oprev().h, other.oprev().h);
        let neighbours = [first, second, before, after, behind_after, behind_first];
        if neighbours.iter().any(|&x| x == h || x == mate) || self.dual().is_pinched(half.window())
        {
            return false;
        }
        let (store, o, p) = (&mut self.store, Self::O, Self::P);

        store.take_between(o, behind_after, h, after);
        store.take_between(o, behind_first, mate, first);
        store.take_between(p, second, h, first);
        store.take_between(p, first, second, first);
        store.leave(p, first);
        store.take_between(p, before, mate, after);
        store.put_between(p, before, first, after);
        store.put_between(p, first, second, after);
        store.destroy(h);
        store.destroy(mate);
        true
    }
}
