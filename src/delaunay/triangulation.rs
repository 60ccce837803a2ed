//! What every kind of triangulation can tell.

use std::sync::OnceLock;

use super::hints::Hints;
use crate::geometry::Point;
use crate::subdivision::Subdivision;
use crate::topology::{HalfEdge, Labelled, Map, Variant, VertexId, WindowId};

/// Triangles that tile the convex hull of their vertices, or a path if those are on one line.
///
/// [`Delaunay`](super::Delaunay), [`Constrained`](super::Constrained) and
/// [`Regular`](super::Regular) all dereference to this.
#[derive(Clone, Debug)]
pub struct Triangulation<I: Variant = Labelled> {
    pub(super) plane: Subdivision<I>,
    /// Built by the first search.
    pub(super) hints: OnceLock<Hints>,
}

impl<I: Variant> Triangulation<I> {
    pub(super) fn new(plane: Subdivision<I>) -> Self {
        Self { plane, hints: OnceLock::new() }
    }

    /// The map with its points.
    pub fn subdivision(&self) -> &Subdivision<I> {
        &self.plane
    }

    /// The topology.
    pub fn map(&self) -> &Map<I> {
        &self.plane.map
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.map().half_edge_count() / 2
    }

    /// The number of triangles.
    pub fn triangle_count(&self) -> usize {
        self.map().window_count().saturating_sub(1)
    }

    /// The corners of every triangle, counter-clockwise.
    pub fn triangles(&self) -> impl Iterator<Item = [Point; 3]> {
        self.plane.bounded_windows().filter_map(|window| self.triangle(window))
    }

    /// The corners of `window`, counter-clockwise, if it is a triangle.
    pub fn triangle(&self, window: WindowId) -> Option<[Point; 3]> {
        let h = self.map().window_half_edge(window).ok()?;
        let corners = [h, h.pprev(), h.pprev().pprev()];
        (Some(window) != self.plane.outer).then(|| corners.map(|x| self.plane.start(x)))
    }

    /// The vertices on the convex hull, collinear ones too, each once and counter-clockwise.
    pub fn hull(&self) -> impl Iterator<Item = VertexId> {
        let outside = self.plane.outer.and_then(|w| self.map().window_half_edge(w).ok());
        // The pane of a path passes its inner vertices twice, so walk it from one end only.
        let start = outside.map(|h| h.pane().find(|x| x.onext() == *x).unwrap_or(h));
        start
            .into_iter()
            .flat_map(HalfEdge::pane)
            .take(self.map().vertex_count())
            .map(HalfEdge::vertex)
    }
}
