//! The checked operators.

mod chain;
mod checks;

use super::survey::{Heading, Survey};
use super::{Location, Subdivision};
use crate::geometry::{
    GeometryError, IntoPoint, Point, check_point, orientation, ring, turns_left,
};
use crate::topology::{EdgeId, HalfEdge, HalfEdgeId, MapError, Variant, VertexId, WindowId};

/// # Operators
///
/// Each takes a valid subdivision to a valid one, or refuses and changes nothing. All checks are
/// exact. They search an R-tree, which the first of them builds: a search is quick where few bounding
/// boxes overlap, and linear at worst. Moving a vertex takes one for each of its edges.
///
/// | Operator | Inverse |
/// |---|---|
/// | `add_vertex` | `remove_vertex` |
/// | `insert_edge` | `delete_edge` |
/// | `split_edge` | `contract_edge` |
/// | `star_window` | `unstar_window` |
/// | `draw_chain` | `merge_windows`, for a cut |
/// | `flip_edge`, `move_vertex` | the same |
impl<I: Variant> Subdivision<I> {
    /// The vertex, edge or window that holds `point`, exactly.
    pub fn locate<Via>(&self, point: impl IntoPoint<Via>) -> Result<Location, GeometryError> {
        let point = point.into_point();
        check_point(point)?;
        Ok(self.place(point))
    }

    /// Adds an isolated vertex to the window that holds `point`. Refuses a point on a vertex or
    /// an edge.
    pub fn add_vertex<Via>(
        &mut self,
        point: impl IntoPoint<Via>,
    ) -> Result<VertexId, GeometryError> {
        let point = point.into_point();
        self.edit("add_vertex", |plane| {
            let window = plane.free_window(point)?;
            let lone = plane.unchecked().add_vertex(window, point)?;
            Ok(plane.map().vertex(lone)?)
        })
    }

    /// Removes a vertex with all its edges, as [`Subdivision::delete_edge`] would, and returns
    /// where it was.
    pub fn remove_vertex(&mut self, vertex: VertexId) -> Result<Point, GeometryError> {
        self.edit("remove_vertex", |plane| {
            let point = plane.point(vertex)?;
            plane.erase_vertex(vertex)?;
            Ok(point)
        })
    }

    /// Slides a vertex straight to `point`, with its edges. Refuses if it or they would touch
    /// anything on the way. An isolated vertex jumps instead, into whatever window holds `point`.
    pub fn move_vertex<Via>(
        &mut self,
        vertex: VertexId,
        point: impl IntoPoint<Via>,
    ) -> Result<(), GeometryError> {
        let point = point.into_point();
        self.edit("move_vertex", |plane| {
            if plane.point(vertex)? == point {
                return Ok(());
            }
            let h = plane.map().vertex_half_edge(vertex)?;
            if h.is_isolated() {
                let (lone, window) = (h.id(), plane.free_window(point)?.or(plane.outer_window()));
                if let Some(window) = window {
                    plane.unchecked().move_pane(lone, window)?;
                }
            } else {
                plane.check_move(vertex, point)?;
            }
            Ok(plane.unchecked().move_vertex(vertex, point)?)
        })
    }

    /// Joins two vertices by an edge that starts at `from`. Refuses if it would meet anything
    /// between them.
    ///
    /// If it cuts a window in two, an enclosed side becomes a new window, and takes the islands that
    /// lie there. Where both sides are enclosed, that is the smaller, or else one with far fewer edges.
    pub fn insert_edge(&mut self, from: VertexId, to: VertexId) -> Result<EdgeId, GeometryError> {
        self.edit("insert_edge", |plane| {
            plane.check_edge(from, to)?;
            let h = plane.join(from, to)?;
            Ok(plane.map().at(h).whole())
        })
    }

    /// Deletes an edge. If it parts two windows, the unbounded or else the older one absorbs the
    /// other. Its ends stay, even if they are left isolated.
    pub fn delete_edge(&mut self, edge: EdgeId) -> Result<(), GeometryError> {
        self.edit("delete_edge", |plane| {
            let h = plane.map().edge_half_edge(edge)?.id();
            Ok(plane.erase_edge(h)?)
        })
    }

    /// Puts a new vertex at `point` on an edge, which keeps the part from its start.
    ///
    /// Few points are exactly on a slanting edge, so the edge is bent through `point`. That is
    /// refused if it would touch or pass anything.
    pub fn split_edge<Via>(
        &mut self,
        edge: EdgeId,
        point: impl IntoPoint<Via>,
    ) -> Result<VertexId, GeometryError> {
        let point = point.into_point();
        self.edit("split_edge", |plane| {
            plane.check_bend(plane.map().edge_half_edge(edge)?, point)?;
            let onward = plane.unchecked().split_edge(edge.half(), point)?;
            Ok(plane.map().vertex(onward)?)
        })
    }

    /// Shrinks an edge onto its end `kept`, which absorbs the other. Refuses if another edge of
    /// that one would touch anything on the way.
    ///
    /// An empty triangle at the edge is squeezed out: its two other sides become one, and the
    /// window beyond the side that moves absorbs it.
    ///
    /// ```text
    ///          ●  apex               ●
    ///         ╱ ╲                    │
    ///  kept  ●───●──●      ⟶         ●─────●
    /// ```
    pub fn contract_edge(&mut self, edge: EdgeId, kept: VertexId) -> Result<(), GeometryError> {
        self.edit("contract_edge", |plane| {
            let half = plane.map().edge_half_edge(edge)?;
            let towards = half.sides().find(|h| h.mnext().vertex() == kept);
            let h = towards.ok_or(GeometryError::NotAnEnd(kept, edge))?;
            plane.check_sweep(h.vertex(), plane.points()[kept], Some(kept))?;

            // Each side that moves, with its triangle on the right, and the side that stays.
            let right = plane.is_triangle(h).then(|| [h.pprev(), h.pnext()]);
            let back = h.mnext();
            let left = plane.is_triangle(back).then(|| [back.pnext(), back.pprev()]);
            let folds = [right, left].map(|sides| sides.map(|sides| sides.map(HalfEdge::id)));
            let h = h.id();
            for [moving, staying] in folds.into_iter().flatten() {
                plane.unchecked().fold_edge(moving, staying)?;
            }
            Ok(plane.unchecked().contract_edge(h)?)
        })
    }

    /// Turns the edge between two empty triangles into the other diagonal of their quadrilateral,
    /// which must be strictly convex. No id dies or is made.
    pub fn flip_edge(&mut self, edge: EdgeId) -> Result<(), GeometryError> {
        self.edit("flip_edge", |plane| {
            let h = plane.map().edge_half_edge(edge)?;
            let other = [plane.start(h.pprev()), plane.start(h.mnext().pprev())];
            if !h.sides().all(|side| plane.is_triangle(side))
                || !ring::cross(plane.segment(h), other)
            {
                return Err(GeometryError::NotADiagonal(edge));
            }
            Ok(plane.unchecked().flip_edge(edge.half())?)
        })
    }

    /// Cuts a window into triangles round a new vertex at `point`, which must see all its sides
    /// from within. So it can have no islands.
    pub fn star_window<Via>(
        &mut self,
        window: WindowId,
        point: impl IntoPoint<Via>,
    ) -> Result<VertexId, GeometryError> {
        let point = point.into_point();
        self.edit("star_window", |plane| {
            check_point(point)?;
            let any = plane.map().window_half_edge(window)?;
            let faces =
                |h: HalfEdge<'_, I>| turns_left(plane.start(h.mnext()), plane.start(h), point);
            if plane.is_outer(any) || !plane.boundary(window).all(faces) {
                return Err(GeometryError::NotStarShaped(window));
            }
            let first = any.pane().min_by_key(|h| h.id()).unwrap_or(any);
            let corners: Vec<HalfEdgeId> = first.pane().map(HalfEdge::id).collect();
            let spoke = plane.unchecked().sprout(corners[0], point)?;
            plane.unchecked().fan(spoke, corners[1..].iter().copied())?;
            Ok(plane.map().vertex(spoke)?)
        })
    }

    /// Removes a vertex that has empty triangles all round it, and returns the oldest of them,
    /// which absorbs the others.
    pub fn unstar_window(&mut self, centre: VertexId) -> Result<WindowId, GeometryError> {
        self.edit("unstar_window", |plane| {
            let spoke = plane.map().vertex_half_edge(centre)?;
            if !spoke.origin().all(|h| plane.is_triangle(h)) {
                return Err(GeometryError::NotACentre(centre));
            }
            let rim = spoke.pnext().id();
            plane.erase_vertex(centre)?;
            Ok(plane.map().window(rim)?)
        })
    }

    /// Deletes all edges between two windows, and the vertices that this leaves isolated. `kept`
    /// absorbs `gone`, unless that is the unbounded one. Returns the survivor.
    pub fn merge_windows(
        &mut self,
        kept: WindowId,
        gone: WindowId,
    ) -> Result<WindowId, GeometryError> {
        self.edit("merge_windows", |plane| {
            plane.map().window_half_edge(kept)?;
            let is_reversed = plane.is_outer(plane.map().window_half_edge(gone)?);
            let [survivor, absorbed] = if is_reversed { [gone, kept] } else { [kept, gone] };
            let sides = plane.boundary(absorbed).filter(|h| h.mnext().window() == survivor);
            let mut border: Vec<HalfEdgeId> = sides.map(HalfEdge::id).collect();
            if kept == gone || border.is_empty() {
                return Err(GeometryError::NotNeighbours(kept, gone));
            }
            border.sort_unstable();
            for h in border {
                let ends = [plane.map().vertex(h)?, plane.map().at(h).mnext().vertex()];
                plane.unchecked().delete_edge(h)?;
                for end in ends {
                    if plane.spokes(end).next().is_none() {
                        plane.erase_vertex(end)?;
                    }
                }
            }
            Ok(survivor)
        })
    }

    /// Lays an edge between two vertices that see each other, and returns the half from `from`.
    fn join(&mut self, from: VertexId, to: VertexId) -> Result<HalfEdgeId, MapError> {
        let (a, b) = (self.points()[from], self.points()[to]);
        let start = self.corner(from, Heading::between(a, b))?;
        let end = self.corner(to, Heading::between(b, a))?;
        let h = self.unchecked().lay_edge(start.h, end.h)?;
        if let Some(sharing) = self.sharing(h)? {
            self.unchecked().share_out(h, sharing)?;
        }
        Ok(h)
    }

    /// The older window survives, so that this undoes [`Subdivision::join`] id for id.
    fn erase_edge(&mut self, h: HalfEdgeId) -> Result<(), MapError> {
        let half = self.map().half_edge(h)?;
        let younger = if half.window() < half.mnext().window() { half.mnext().id() } else { h };
        self.unchecked().delete_edge(younger)
    }

    fn erase_vertex(&mut self, vertex: VertexId) -> Result<(), MapError> {
        let mut spokes: Vec<HalfEdgeId> = self.spokes(vertex).map(HalfEdge::id).collect();
        // The youngest first, which takes a star apart as it was made.
        spokes.sort_unstable();
        for spoke in spokes.into_iter().rev() {
            self.erase_edge(spoke)?;
        }
        let lone = self.map().vertex_half_edge(vertex)?.id();
        self.unchecked().remove_isolated(lone)
    }

    /// Whether the window of `h` is a bounded triangle with nothing in it.
    fn is_triangle(&self, h: HalfEdge<'_, I>) -> bool {
        let [a, b, c] = [h, h.pprev(), h.pprev().pprev()].map(|x| self.start(x));
        // The pane round a triangular island has three sides too, but turns the other way.
        self.boundary(h.window()).take(4).count() == 3 && orientation(a, b, c).is_gt()
    }
}
