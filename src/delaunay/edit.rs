//! Local changes to a triangulation, by Euler operators.
//!
//! A triangle may be flat for a moment, which spares a moving vertex the cases of edges and lines.

use smallvec::SmallVec;

use super::Triangulation;
use super::locate::Place;
use crate::geometry::{GeometryError, Point, check_point, inside_circle, turns_left};
use crate::topology::{HalfEdge, HalfEdgeId, MapError, Variant, VertexId};

/// Edges that may not be Delaunay. An edit seldom has more than fit in place.
pub type Edges = SmallVec<[HalfEdgeId; 24]>;

impl<I: Variant> Triangulation<I> {
    /// Whether the edge of `h` is part of a constraint.
    #[inline]
    pub(super) fn is_wall(&self, h: HalfEdge<'_, I>) -> bool {
        self.walls.is_some_and(|walls| walls.has_any(&self.plane, h.whole()))
    }

    /// The start and the end of `h`, and the far corners of the triangles on its right and left.
    #[inline(always)]
    pub(super) fn quadrilateral(&self, h: HalfEdge<'_, I>) -> [Point; 4] {
        let (plane, next) = (&self.plane, h.onext());
        [
            plane.start(h),
            plane.start(next.pprev()),
            plane.start(h.pprev()),
            plane.start(next.pprev().pprev()),
        ]
    }

    /// The vertex at `point`, which is inserted unless it is there.
    #[inline]
    pub(super) fn vertex_at(&mut self, point: Point, place: Place) -> Result<VertexId, MapError> {
        if let Place::Vertex(vertex) = place {
            return Ok(vertex);
        }
        let (vertex, rim) = self.connect(point, place)?;
        self.restore_around(rim)?;
        self.add_hint(vertex);
        Ok(vertex)
    }

    /// Removes a live vertex that has no constraint.
    pub(super) fn remove_vertex(&mut self, vertex: VertexId) -> Result<(), MapError> {
        self.remove_hint(vertex);
        if !self.remove_by_ears(vertex)? {
            let lone = self.isolate(vertex)?;
            self.plane.unchecked().remove_isolated(lone)?;
        }
        Ok(())
    }

    /// Whether `vertex` is somewhere else than `point`. Refuses if another is there.
    pub(super) fn would_move(&self, vertex: VertexId, point: Point) -> Result<bool, GeometryError> {
        check_point(point)?;
        if self.stays_inside(self.map().vertex_half_edge(vertex)?, point) {
            return Ok(self.plane.points()[vertex] != point);
        }
        match self.place(point, self.hint(point)) {
            Place::Vertex(other) if other != vertex => Err(GeometryError::Occupied(other)),
            place => Ok(!matches!(place, Place::Vertex(_))),
        }
    }

    /// Whether all triangles at the start of `spoke` keep their sense if it moves to `point`.
    fn stays_inside(&self, spoke: HalfEdge<'_, I>, point: Point) -> bool {
        spoke.origin().all(|h| {
            let [a, b] = self.plane.segment(h.pnext());
            !self.plane.is_outer(h) && turns_left(b, a, point)
        })
    }

    /// Moves a vertex that has no constraint to a point that has no vertex.
    pub(super) fn move_vertex(&mut self, vertex: VertexId, point: Point) -> Result<(), MapError> {
        self.remove_hint(vertex);
        let spoke = self.map().vertex_half_edge(vertex)?;
        if self.stays_inside(spoke, point) {
            let doubtful =
                from_least(spoke).origin().flat_map(|h| [h.id(), h.pnext().id()]).collect();
            self.plane.unchecked().move_vertex(vertex, point)?;
            self.restore(doubtful)?;
        } else {
            let lone = self.isolate(vertex)?;
            let start = self.hint(point).filter(|h| h.id() != lone);
            let start = start.or_else(|| self.map().half_edges().find(|h| h.id() != lone));
            let place = self.place(point, start);
            self.plane.unchecked().move_vertex(vertex, point)?;
            let rim = self.reconnect(lone, point, place)?;
            self.restore_around(rim)?;
        }
        self.add_hint(vertex);
        Ok(())
    }

    /// Joins a new vertex to the corners that `point` sees. Returns it and the rim of its triangles,
    /// each half-edge with its triangle on the right.
    #[inline]
    pub(super) fn connect(
        &mut self,
        point: Point,
        place: Place,
    ) -> Result<(VertexId, Edges), MapError> {
        if let Place::Edge(h) = place {
            return self.split(h, point);
        }
        let (rim, last) = self.seen_from(point, place);
        let mut corners = rim.iter().copied().chain(last);
        let spoke = match (place, corners.next()) {
            (Place::Triangle(h), _) => self.plane.unchecked().star_triangle(h, point)?,
            (_, Some(first)) => {
                let spoke = self.plane.unchecked().sprout(first, point)?;
                self.plane.unchecked().fan(spoke, corners)?
            }
            (_, None) => self.plane.unchecked().add_vertex(None, point)?,
        };
        Ok((self.map().at(spoke).vertex(), rim))
    }

    /// [`Triangulation::connect`] on an edge. Both its parts keep its constraints.
    ///
    /// ```text
    ///         ● apex
    ///       ╱ ┊ ╲
    ///      ●─h▶●─onward─▶●      and the same on the other side
    /// ```
    pub(super) fn split(
        &mut self,
        h: HalfEdgeId,
        point: Point,
    ) -> Result<(VertexId, Edges), MapError> {
        let onward = self.plane.unchecked().split_edge(h, point)?;
        let mut rim = Edges::new();
        for corner in [onward, self.map().mnext(h)?] {
            let corner = self.map().at(corner);
            if !self.plane.is_outer(corner) {
                let (corner, to_apex, apex) =
                    (corner.id(), corner.pnext().id(), corner.pnext().pnext().id());
                rim.extend([to_apex, apex]);
                self.plane.unchecked().insert_edge(corner, apex)?;
            }
        }
        Ok((self.map().at(onward).vertex(), rim))
    }

    /// [`Triangulation::connect`] for the isolated vertex of `lone`, which is at `point` already.
    /// On an edge it makes a flat triangle, and that edge then gives way to the two beside it.
    fn reconnect(
        &mut self,
        lone: HalfEdgeId,
        point: Point,
        place: Place,
    ) -> Result<Edges, MapError> {
        let (mut rim, last) = self.seen_from(point, place);
        let mut corners = rim.iter().copied().chain(last);
        let Some(first) = corners.next() else { return Ok(rim) };
        let window = self.map().window(first)?;
        self.plane.unchecked().move_pane(lone, window)?;
        let spoke = self.plane.unchecked().insert_edge(lone, first)?;
        self.plane.unchecked().fan(spoke, corners)?;

        if let Place::Edge(h) = place {
            rim.remove(0);
            let (flat, across) = (self.map().at(h), self.map().at(h).mnext());
            let (edge, parts) = (flat.whole(), [flat.pnext().whole(), flat.pprev().whole()]);
            let beyond =
                (!self.plane.is_outer(across)).then(|| [across.pnext().id(), across.pprev().id()]);
            if let Some(walls) = self.walls.filter(|_| self.is_wall(flat)) {
                let segments = walls.get(&self.plane, edge);
                walls.set(&mut self.plane, edge, &[]);
                for part in parts {
                    walls.set(&mut self.plane, part, &segments);
                }
            }
            match beyond {
                Some(sides) => {
                    rim.extend(sides);
                    self.plane.unchecked().flip_edge(h)?;
                }
                None => self.plane.unchecked().delete_edge(h)?,
            }
        }
        Ok(rim)
    }

    /// The edges that `point` sees, in order along their pane, and the corner after the last if
    /// they do not go all round.
    fn seen_from(&self, point: Point, place: Place) -> (Edges, Option<HalfEdgeId>) {
        let faces = |h: &HalfEdge<'_, I>| {
            let [a, b] = self.plane.segment(*h);
            turns_left(b, a, point)
        };
        match place {
            Place::Nowhere | Place::Vertex(_) => (Edges::new(), None),
            Place::Beyond(end) => (Edges::new(), Some(end)),
            Place::Edge(h) if self.triangle_count() == 0 => {
                ([h].into_iter().collect(), Some(self.map().at(h).pnext().id()))
            }
            Place::Edge(h) | Place::Triangle(h) => {
                let before = self.map().at(h).pprev();
                (Edges::from_slice(&[h, before.pprev().id(), before.id()]), None)
            }
            Place::Outside(h) => {
                let h = self.map().at(h);
                let first = h.pane_reversed().take_while(faces).last().unwrap_or(h);
                let rim: Edges = first.pane().take_while(faces).map(HalfEdge::id).collect();
                let last = rim.last().map(|&last| self.map().at(last).pnext().id());
                (rim, last)
            }
        }
    }

    /// Takes all edges from a vertex, and fills the gap with Delaunay triangles. Returns its half-edge.
    fn isolate(&mut self, vertex: VertexId) -> Result<HalfEdgeId, MapError> {
        let mut spoke = from_least(self.map().vertex_half_edge(vertex)?);
        if self.triangle_count() == 0 && spoke.onext() != spoke {
            let [a, b] = [spoke.onext().mnext(), spoke.pnext()].map(HalfEdge::id);
            self.plane.unchecked().insert_edge(b, a)?;
            return self.strip(vertex);
        }
        // Each spoke to an ear of the ring round the vertex is flipped, and so cuts that ear off.
        let (centre, mut fresh) = (self.plane.points()[vertex], Edges::new());
        let on_hull = spoke.origin().any(|h| self.plane.is_outer(h));
        let (mut degree, mut refused) = (spoke.origin().count(), 0);
        while refused < degree && (on_hull || degree > 3) {
            let (h, next) = (spoke.id(), spoke.onext().id());
            let [_, tip, right, left] = self.quadrilateral(spoke);
            let is_inner =
                !on_hull || !(self.plane.is_outer(spoke) || self.plane.is_outer(spoke.onext()));
            if is_inner && turns_left(right, tip, left) && !turns_left(left, right, centre) {
                self.plane.unchecked().flip_edge(h)?;
                fresh.push(h);
                degree -= 1;
                refused = 0;
            } else {
                refused += 1;
            }
            spoke = self.map().at(next);
        }
        let lone = self.strip(vertex)?;
        self.restore(fresh)?;
        Ok(lone)
    }

    /// Deletes the edges of a vertex, and returns its half-edge.
    pub(super) fn strip(&mut self, vertex: VertexId) -> Result<HalfEdgeId, MapError> {
        let first = from_least(self.map().vertex_half_edge(vertex)?);
        let spokes: Edges = first.origin().filter(|h| !h.is_isolated()).map(HalfEdge::id).collect();
        for spoke in spokes {
            self.plane.unchecked().delete_edge(spoke)?;
        }
        Ok(self.map().vertex_half_edge(vertex)?.id())
    }

    /// Whether the edge of `h` is free, and between two triangles that are not Delaunay.
    #[inline]
    pub(super) fn needs_flip(&self, h: HalfEdge<'_, I>) -> bool {
        let [a, b, right, left] = self.quadrilateral(h);
        inside_circle(b, a, right, left) && !self.is_fixed(h)
    }

    /// Whether the edge of `h` is on the hull, or part of a constraint.
    #[inline]
    pub(crate) fn is_fixed(&self, h: HalfEdge<'_, I>) -> bool {
        self.plane.is_outer(h.mnext()) || self.plane.is_outer(h) || self.is_wall(h)
    }

    /// Lawson's flips, from the `doubtful` edges outwards, until all but the fixed are Delaunay.
    pub(super) fn restore(&mut self, doubtful: Edges) -> Result<(), MapError> {
        self.restore_among(doubtful, |_| true)
    }

    /// [`Triangulation::restore`], where only some edges may flip.
    pub(super) fn restore_among(
        &mut self,
        mut doubtful: Edges,
        may_flip: impl Fn(HalfEdgeId) -> bool,
    ) -> Result<(), MapError> {
        while let Some(id) = doubtful.pop() {
            if may_flip(id) {
                self.flip_if_needed(id, &mut doubtful)?;
            }
        }
        Ok(())
    }

    /// One of Lawson's steps. If it flips the edge, the four round it become doubtful.
    #[inline]
    pub(super) fn flip_if_needed(
        &mut self,
        id: HalfEdgeId,
        doubtful: &mut Edges,
    ) -> Result<bool, MapError> {
        let h = self.map().at(id);
        if !self.needs_flip(h) {
            return Ok(false);
        }
        for side in [h, h.mnext()] {
            doubtful.push(side.pprev().id());
            doubtful.push(side.pprev().pprev().id());
        }
        self.plane.unchecked().flip_edge(id)?;
        Ok(true)
    }

    /// [`Triangulation::restore`] for the rim of a new vertex, whose own edges are never in doubt.
    pub(super) fn restore_around(&mut self, mut rim: Edges) -> Result<(), MapError> {
        while let Some(id) = rim.pop() {
            let h = self.map().at(id);
            if self.needs_flip(h) {
                rim.extend([h.onext().id(), h.mnext().pprev().id()]);
                self.plane.unchecked().flip_edge(id)?;
            }
        }
        Ok(())
    }
}

/// The half-edge of an origin that has the least id. Which one the index hands out depends on its
/// history, rollbacks too; starting from this one, ties are broken by the map alone.
#[inline]
pub(super) fn from_least<I: Variant>(any: HalfEdge<'_, I>) -> HalfEdge<'_, I> {
    any.origin().min_by_key(|h| h.id()).unwrap_or(any)
}

/// The same for a triangle.
#[inline]
pub fn least_side<I: Variant>(any: HalfEdge<'_, I>) -> HalfEdge<'_, I> {
    let (before, after) = (any.pprev(), any.pprev().pprev());
    let other = if before.id() < after.id() { before } else { after };
    if any.id() < other.id() { any } else { other }
}
