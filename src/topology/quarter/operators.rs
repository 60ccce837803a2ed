//! Operators on quarter-edges: each is the cover's, together with its mirror image.

use super::QuarterMap;
use crate::topology::journal::Kind;
use crate::topology::links::Column;
use crate::topology::{HalfEdgeId, MapError, Operation, Raw, Side, Variant};

/// # Operators
///
/// All of them keep Tutte's axioms, which is why `osplice` and `psplice` come only as the pair
/// [`QuarterMap::splice`]: either alone would stop τ from commuting with θ.
///
/// A quarter-edge names a corner together with a way of turning. Where an operator joins two
/// things, it joins them so that the turns of its two arguments agree; pass the
/// [`mirror`](QuarterMap::mirror) of one for the twisted version. Different cycles of one vertex
/// or window already have a common way of turning, which the arguments must follow.
impl<I: Variant, S: Side> QuarterMap<I, S> {
    /// Adds an isolated vertex on a sphere of its own, and returns one of its two quarter-edges.
    pub fn addh(&mut self) -> Result<HalfEdgeId, MapError> {
        self.cover.store.check_room()?;
        let pair = self.create_pair();
        for column in Column::BOTH {
            for q in pair {
                self.cover.store.enter_alone(column, q);
            }
        }
        self.record(Kind::Addh, &[]);
        Ok(HalfEdgeId(pair[0]))
    }

    /// As [`Map::remove_isolated`](crate::topology::Map::remove_isolated).
    pub fn remove_isolated(&mut self, q: HalfEdgeId) -> Result<(), MapError> {
        if !self.cover.half_edge(q)?.is_isolated() {
            return Err(MapError::NotAlone(q));
        }
        for q in self.both(q.0) {
            self.cover.store.discard_isolated(q);
        }
        self.record(Kind::RemoveIsolated, &[q.0]);
        Ok(())
    }

    /// Moves all origins of the vertex of `b` into that of `a`, which must be another.
    pub fn vmerge(&mut self, a: HalfEdgeId, b: HalfEdgeId) -> Result<(), MapError> {
        if self.vertex(a)? == self.vertex(b)? {
            return Err(MapError::Together(a, b, self.vertex(a)?.into()));
        }
        self.merge(Self::O, self.both(a.0), self.both(b.0));
        self.record(Kind::Vmerge, &[a.0, b.0]);
        Ok(())
    }

    /// [`QuarterMap::vmerge`] for two windows. On one surface, that adds a handle, which is
    /// twisted if `a` and `b` turn opposite ways.
    pub fn wmerge(&mut self, a: HalfEdgeId, b: HalfEdgeId) -> Result<(), MapError> {
        self.dual_mut().vmerge(a, b)
    }

    /// Moves the origin of `q` into a new vertex. The old one must have another origin.
    pub fn vsplit(&mut self, q: HalfEdgeId) -> Result<S::Vertex, MapError> {
        if !self.cover.is_pinched(self.cover.vertex(q)?) {
            return Err(MapError::OnlyCycle(q, self.vertex(q)?.into()));
        }
        self.cover.store.check_room()?;
        let [vertex, _] = self.both(q.0).map(|q| self.cover.store.split(Self::O, q));
        self.record(Kind::Vsplit, &[q.0]);
        Ok(Raw::from_raw(vertex))
    }

    /// [`QuarterMap::vsplit`] for a pane of a window.
    pub fn wsplit(&mut self, q: HalfEdgeId) -> Result<S::Window, MapError> {
        self.dual_mut().vsplit(q)
    }

    /// `osplice` and `psplice` at corners `a` and `b`, which must be in one vertex and one window,
    /// and stay there. Neither may be isolated.
    ///
    /// Two cycles are joined, and one is parted, as in a `Map`; but if `a` and `b` turn opposite
    /// ways on one cycle, the stretch between them is reversed. The same call undoes it.
    ///
    /// ```text
    /// turning alike:     (a … x) (b … y)      ⟷   (a … x b … y)
    /// turning opposite:  ─▶ p … q ─▶ the rest  ⟷   ─▶ q … p ─▶ the rest, each of p … q flipped
    /// ```
    pub fn splice(&mut self, a: HalfEdgeId, b: HalfEdgeId) -> Result<(), MapError> {
        self.require_joinable(a, b)?;
        self.dual().require_joinable(a, b)?;
        self.cover.whole_edge(a).and(self.cover.whole_edge(b))?;
        let (x, y) = (self.both(a.0), self.both(b.0));
        if !x.contains(&b.0) {
            for column in Column::BOTH {
                self.splice_sheets(column, x, y);
            }
        }
        self.record(Kind::Splice, &[a.0, b.0]);
        Ok(())
    }

    /// As [`Map::insert_edge`](crate::topology::Map::insert_edge), between two corners of one window.
    ///
    /// If the corners turn opposite ways on one pane, the edge is twisted: it cuts nothing off,
    /// and the surface gains a crosscap.
    ///
    /// ```text
    ///    ┌────────┐             ┌────────┐
    ///  a ●────────● b         a ●───╳────● b
    ///    └────────┘             └────────┘
    ///  alike: two panes      opposite: still one
    /// ```
    pub fn insert_edge(&mut self, a: HalfEdgeId, b: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        self.dual().require_joinable(a, b)?;
        self.cover.store.check_room()?;
        let cuts = self.cover.store.same_cycle(Self::P, a.0, b.0);
        let (from, to) = (self.both(a.0), self.both(b.0));
        let mut lone: Vec<u32> = [from, to].concat();
        lone.retain(|&q| self.cover.at(HalfEdgeId(q)).is_isolated());
        lone.sort_unstable();
        lone.dedup();

        let (mut h, mut mate) = (self.create_pair(), self.create_pair());
        // The low bit is the primal flip; the dual's is that of the mate.
        if Self::O == Column::P {
            std::mem::swap(&mut h[1], &mut mate[1]);
        }
        // Once the far end stands in the same corner, it is what mirrors the near one.
        let from =
            [from[0], to.iter().position(|&q| q == from[0]).map_or(from[1], |i| mate[1 - i])];
        for (q, corner) in mate.into_iter().zip(to).chain(h.into_iter().zip(from)) {
            self.cover.store.attach_at_corner(q, corner);
        }
        self.splice_sheets(Self::P, self.after(h), self.after(mate));
        if cuts {
            for q in [h[0], mate[1]] {
                self.cover.store.split(Self::P, q);
            }
        }
        for q in lone {
            self.cover.store.discard(q);
        }
        self.record(Kind::InsertEdge, &[a.0, b.0]);
        Ok(HalfEdgeId(h[0]))
    }

    /// Undoes [`QuarterMap::insert_edge`], as [`Map::delete_edge`](crate::topology::Map::delete_edge) does.
    /// A window is a sphere with holes, so a handle or a crosscap that only this edge held is lost.
    pub fn delete_edge(&mut self, q: HalfEdgeId) -> Result<(), MapError> {
        let other = self.cover.whole_edge(q)?.mnext().id();
        let (h, mate) = ([q.0, self.flip(q)?.0], [other.0, self.flip(other)?.0]);
        self.cover.store.check_room()?;
        let quarters = [h[0], h[1], mate[0], mate[1]];
        for end in [q, other] {
            if self.cover.at(end).origin().all(|x| quarters.contains(&x.h)) {
                for (corner, lone) in self.both(end.0).into_iter().zip(self.create_pair()) {
                    self.cover.store.attach_at_corner(lone, corner);
                }
            }
        }
        // The window on the right of a flipped half is the mirror of that on the left.
        self.merge(Self::P, [mate[0], h[1]], [h[0], mate[1]]);
        let (x, y) = (self.after([h[0], mate[1]]), self.after([mate[0], h[1]]));
        self.splice_sheets(Self::P, y, x);
        for q in quarters {
            self.cover.store.discard(q);
        }
        self.record(Kind::DeleteEdge, &[q.0]);
        Ok(())
    }

    /// The dual of [`QuarterMap::insert_edge`].
    pub fn split_vertex(&mut self, a: HalfEdgeId, b: HalfEdgeId) -> Result<HalfEdgeId, MapError> {
        self.dual_mut().insert_edge(a, b)
    }

    /// The dual of [`QuarterMap::delete_edge`].
    pub fn contract_edge(&mut self, q: HalfEdgeId) -> Result<(), MapError> {
        self.dual_mut().delete_edge(q)
    }

    pub(super) fn apply(&mut self, operation: &Operation) -> Result<(), MapError> {
        let [a, b] = operation.arguments.map(HalfEdgeId);
        match operation.kind {
            Kind::Addh => self.addh().map(drop),
            Kind::RemoveIsolated => self.remove_isolated(a),
            Kind::Vmerge => self.vmerge(a, b),
            Kind::Vsplit => self.vsplit(a).map(drop),
            Kind::Splice => self.splice(a, b),
            Kind::InsertEdge => self.insert_edge(a, b).map(drop),
            Kind::DeleteEdge => self.delete_edge(a),
            _ => Err(MapError::ForeignOperation),
        }
    }

    fn record(&mut self, kind: Kind, arguments: &[u32]) {
        self.cover.store.record(kind, Self::O, true, arguments);
    }

    fn require_joinable(&self, a: HalfEdgeId, b: HalfEdgeId) -> Result<(), MapError> {
        let vertex = self.vertex(b)?;
        if self.vertex(a)? != vertex {
            return Err(MapError::Apart(a, b, vertex.into()));
        }
        let agree =
            self.cover.vsame(a, b)? || self.cover.store.same_cycle(Self::O, self.across(a.0), b.0);
        if agree { Ok(()) } else { Err(MapError::Opposed(a, b)) }
    }

    fn create_pair(&mut self) -> [u32; 2] {
        [(); 2].map(|()| self.cover.store.create())
    }

    /// A corner and its mirror.
    fn both(&self, q: u32) -> [u32; 2] {
        [q, self.across(q)]
    }

    fn after(&self, pair: [u32; 2]) -> [u32; 2] {
        pair.map(|q| self.cover.store.links.next(Self::P, q))
    }

    /// Merges two classes sheet by sheet, if they are not the two sheets of one.
    fn merge(&mut self, column: Column, kept: [u32; 2], gone: [u32; 2]) {
        let store = &mut self.cover.store;
        if store.class(column, kept[0]) / 2 != store.class(column, gone[0]) / 2 {
            store.merge(column, kept[0], gone[0]);
            store.merge(column, kept[1], gone[1]);
        }
    }

    /// Splices `x[0]` with `y[0]` and `x[1]` with `y[1]`, all in one vertex or window, where each
    /// pair lies on mirror cycles. Mirror cycles end up on opposite sheets again.
    fn splice_sheets(&mut self, column: Column, x: [u32; 2], y: [u32; 2]) {
        let store = &mut self.cover.store;
        let sheet = store.class(column, x[0]);
        let twisted = store.same_cycle(column, x[1], y[0]);
        if store.class(column, y[0]) != sheet {
            store.transfer(column, y[0], sheet);
            if !twisted {
                store.transfer(column, y[1], sheet ^ 1);
            }
        }
        store.splice(column, x[0], y[0]);
        store.splice(column, x[1], y[1]);
        if twisted {
            // The first splice joined the cycle to its mirror image, and the second parted them anew.
            let mirror = if store.same_cycle(column, x[0], x[1]) { y[1] } else { x[1] };
            store.transfer(column, mirror, sheet ^ 1);
        }
    }
}
