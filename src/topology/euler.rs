//! Operators that take a graph to a graph.

use super::journal::Kind;
use super::{HalfEdge, HalfEdgeId, Map, MapError, Raw, Side, Variant};

/// One end of an edge that is being flipped, and its neighbours before the flip.
#[derive(Clone, Copy)]
struct Slide {
    half: u32,
    /// Its mate.
    other: u32,
    /// `onext(half)`, which it slides along.
    passed: u32,
    passed_mate: u32,
    /// `pnext(passed)`, where it stops.
    corner: u32,
    /// `oprev(half)`.
    behind: u32,
    /// `pprev(half)`.
    last: u32,
}

/// # Euler operators
///
/// An edge keeps its id and its two half-edges for as long as it lives. The half-edge of an
/// isolated vertex dies when an edge arrives there, and a new one is made when the last edge
/// leaves; the vertex keeps its id throughout.
impl<I: Variant, S: Side> Map<I, S> {
    /// Adds an isolated vertex as a new pane of `window`, and returns its half-edge.
    /// Costs no splice.
    pub fn add_vertex(&mut self, window: S::Window) -> Result<HalfEdgeId, MapError> {
        self.window_half_edge(window)?;
        self.store.check_room()?;
        let h = self.store.create();
        self.store.enter_alone(Self::O, h);
        self.store.enter(Self::P, h, window.raw());
        self.record(Kind::AddVertex, &[window.raw()]);
        Ok(HalfEdgeId(h))
    }

    /// Removes the half-edge of an isolated vertex. Its vertex and its window die with it if
    /// they hold nothing else. Costs no splice.
    pub fn remove_isolated(&mut self, h: HalfEdgeId) -> Result<(), MapError> {
        if !self.half_edge(h)?.is_isolated() {
            return Err(MapError::NotAlone(h));
        }
        self.store.discard_isolated(h.0);
        self.record(Kind::RemoveIsolated, &[h.0]);
        Ok(())
    }

    /// Moves the pane of `h` to `window`, as when an island turns out to lie on the other side
    /// of a new edge. The window that it leaves dies if that was its only pane.
    pub fn move_pane(&mut self, h: HalfEdgeId, window: S::Window) -> Result<(), MapError> {
        self.window_half_edge(window)?;
        if self.window(h)? != window {
            self.store.transfer(Self::P, h.0, window.raw());
        }
        self.record(Kind::MovePane, &[h.0, window.raw()]);
        Ok(())
    }

    /// Draws an edge from corner `a` to corner `b` of one window, and returns the half that
    /// leaves `a`. Costs one `psplice`.
    ///
    /// Corners of two panes are joined into one pane. Corners of one pane cut it in two: the
    /// part on the right of the result becomes a new window, and the old window keeps the other
    /// part and all its other panes. With `a == b` the new window is the inside of an empty loop.
    ///
    /// ```text
    ///   ┌───────┐        ┌───────┐
    ///   │       │        │  old  │
    /// a ●       ● b  ⟶   ●──────▶●
    ///   │       │        │  new  │
    ///   └───────┘        └───────┘
    /// ```
    pub fn insert_edge(&mut self, a: HalfEdgeId, b: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        self.dual().require_one_vertex(a, b)?;
        self.store.check_room()?;
        if let Some(h) = self.cut_off_ear(a, b) {
            self.record(Kind::InsertEdge, &[a.0, b.0]);
            return Ok(h);
        }
        let cuts = self.store.same_cycle(Self::P, a.0, b.0);
        let lone = [self.at(a).is_isolated(), a != b && self.at(b).is_isolated()];

        let (h, mate) = (self.store.create(), self.store.create());
        self.store.attach_at_corner(mate, b.0);
        self.store.attach_at_corner(h, a.0);
        self.splice_after(h, mate);
        if cuts {
            self.store.split(Self::P, h);
        }
        for (corner, lone) in [a, b].into_iter().zip(lone) {
            if lone {
                self.store.discard(corner.0);
            }
        }
        self.record(Kind::InsertEdge, &[a.0, b.0]);
        Ok(HalfEdgeId(h))
    }

    /// Undoes [`Map::insert_edge`]. Costs one `psplice`, and a `wmerge` if the windows differ.
    ///
    /// The window on the right of `h` is absorbed by the one on its left. Deleting a bridge
    /// leaves the two parts as two panes of their window, and an end with no other edge stays
    /// as an isolated vertex.
    pub fn delete_edge(&mut self, h: HalfEdgeId) -> Result<(), MapError> {
        let (h, mate) = (h.0, self.whole_edge(h)?.mnext().h);
        if self.take_in_ear(h, mate) {
            self.record(Kind::DeleteEdge, &[h]);
            return Ok(());
        }
        self.store.check_room()?;
        for end in [h, mate] {
            if self.at(HalfEdgeId(end)).origin().all(|x| x.h == h || x.h == mate) {
                let lone = self.store.create();
                self.store.attach_at_corner(lone, end);
            }
        }
        self.store.merge(Self::P, mate, h);
        self.splice_after(h, mate);
        self.store.discard(h);
        self.store.discard(mate);
        self.record(Kind::DeleteEdge, &[h]);
        Ok(())
    }

    /// The dual of [`Map::insert_edge`]: pulls corners `a` and `b` of one vertex apart with an
    /// edge between them. If they are of one origin, the result leaves a new vertex, which
    /// takes the half-edges from `b` up to but not including `a`.
    pub fn split_vertex(&mut self, a: HalfEdgeId, b: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        self.dual_mut().insert_edge(a, b)
    }

    /// The dual of [`Map::delete_edge`]: shrinks the edge to a point. The vertex that `h` leaves
    /// is absorbed by the one that it reaches. Contracting a loop pinches its vertex.
    pub fn contract_edge(&mut self, h: HalfEdgeId) -> Result<(), MapError> {
        self.dual_mut().delete_edge(h)
    }

    /// Puts a new vertex on the edge of `h`, and returns the half-edge that goes on from it.
    /// The old edge becomes the first part. Costs no general splice.
    ///
    /// ```text
    /// ●─────h─────▶●   ⟶   ●──h──▶●──result──▶●
    /// ```
    pub fn split_edge(&mut self, h: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        let edge = self.whole_edge(h)?;
        let (mate, after) = (edge.mnext().h, edge.pnext().h);
        self.store.check_room()?;
        let (onward, back) = (self.store.create(), self.store.create());
        self.store.attach(Self::P, onward, after);
        self.store.attach(Self::P, back, mate);
        self.store.attach(Self::O, back, mate);
        self.store.detach(Self::O, mate);
        self.store.enter_alone(Self::O, mate);
        self.store.attach(Self::O, onward, mate);
        self.record(Kind::SplitEdge, &[h.0]);
        Ok(HalfEdgeId(onward))
    }

    /// Whether [`Map::flip_edge`] would accept `h`.
    pub fn can_flip(&self, h: HalfEdgeId) -> bool {
        self.slides(h).is_ok()
    }

    /// Slides each end of the edge one step along the pane that runs into it; between two
    /// triangles, that is the other diagonal. No id dies or is made. Costs no general splice.
    ///
    /// The two half-edges that follow `h`, and the two that follow its mate, must be of other
    /// edges.
    ///
    /// ```text
    ///     ●              ●
    ///   ╱ ▲ ╲          ╱   ╲
    ///  ●  h  ●   ⟶   ●──h─▶●
    ///   ╲ │ ╱          ╲   ╱
    ///     ●              ●
    /// ```
    pub fn flip_edge(&mut self, h: HalfEdgeId) -> Result<(), MapError> {
        let slides = self.slides(h)?;
        for Slide { half, other, passed, corner, behind, .. } in slides {
            self.store.take_between(Self::O, behind, half, passed);
            self.store.take_between(Self::P, other, passed, corner);
        }
        for Slide { half, passed, corner, passed_mate, last, .. } in slides {
            self.store.put_between(Self::O, passed_mate, half, corner);
            self.store.put_between(Self::P, last, passed, half);
        }
        self.record(Kind::FlipEdge, &[h.0]);
        Ok(())
    }

    /// The splice of Guibas and Stolfi: `osplice` and `psplice` at `onext(a)` and `onext(b)`.
    /// It joins the origins of `a` and `b` or parts them, and likewise the panes on their left.
    /// Both must be halves of edges.
    ///
    /// What is joined ends up in the vertex, and the window, on the side of `a`. A parted origin
    /// leaves `b` in a new vertex. A parted pane leaves a new window on the left of `b`, unless
    /// the origin was parted too: then two pieces have come apart, and they stay panes of the
    /// window that they lie in.
    pub fn splice(&mut self, a: HalfEdgeId, b: HalfEdgeId) -> Result<(), MapError> {
        let (x, y) = (self.whole_edge(a)?.onext().h, self.whole_edge(b)?.onext().h);
        self.store.check_room()?;

        let [parts_origin, parts_pane] = [Self::O, Self::P].map(|column| {
            let parts = self.store.same_cycle(column, x, y);
            self.store.merge(column, x, y);
            self.store.splice(column, x, y);
            parts
        });
        if parts_origin && a != b {
            self.store.split(Self::O, b.0);
        } else if parts_pane && !parts_origin {
            self.store.split(Self::P, x);
        }
        self.record(Kind::Splice, &[a.0, b.0]);
        Ok(())
    }

    /// A handle on `h`, if it is one of exactly two sides of an edge.
    #[inline]
    pub(super) fn whole_edge(&self, h: HalfEdgeId) -> Result<HalfEdge<'_, I, S>, MapError> {
        let half = self.half_edge(h)?;
        let mate = half.mnext();
        if mate != half && mate.mnext() == half { Ok(half) } else { Err(MapError::NotAnEdge(h)) }
    }

    #[inline(always)]
    fn slides(&self, h: HalfEdgeId) -> Result<[Slide; 2], MapError> {
        let half = self.whole_edge(h)?;
        let (first, second) = (Self::slide(half, half.mnext())?, Self::slide(half.mnext(), half)?);
        Ok([first, second])
    }

    #[inline(always)]
    fn slide(half: HalfEdge<'_, I, S>, other: HalfEdge<'_, I, S>) -> Result<Slide, MapError> {
        let (passed, last) = (half.onext(), half.pprev());
        let corner = passed.pnext();
        let is_own = |x: HalfEdge<'_, I, S>| x.h == half.h || x.h == other.h;
        let (behind, passed_mate) = (half.oprev(), corner.oprev());
        if is_own(passed) || is_own(corner) || is_own(behind) || is_own(passed_mate) || is_own(last)
        {
            return Err(MapError::NotFlippable(half.id()));
        }
        Ok(Slide {
            half: half.h,
            other: other.h,
            passed: passed.h,
            passed_mate: passed_mate.h,
            corner: corner.h,
            behind: behind.h,
            last: last.h,
        })
    }

    /// Makes mates of two half-edges that were their own, or undoes that.
    fn splice_after(&mut self, a: u32, b: u32) {
        let [after_a, after_b] = [a, b].map(|h| self.store.links.next(Self::P, h));
        self.store.splice(Self::P, after_a, after_b);
    }
}
