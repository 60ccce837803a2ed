//! What every kind of triangulation can tell.

use std::sync::OnceLock;

use super::hints::Hints;
use crate::geometry::{Flaw, Point, orientation};
use crate::subdivision::{Sources, Subdivision, Vertex};
use crate::topology::{
    HalfEdge, Labelled, Map, MapError, Raw, Renumbering, Variant, VertexId, WindowId,
};

/// Triangles that tile the convex hull of their vertices, or a path if those are on one line.
///
/// [`Delaunay`](super::Delaunay), [`Constrained`](super::Constrained) and
/// [`Regular`](super::Regular) all dereference to this.
#[derive(Clone, Debug)]
pub struct Triangulation<I: Variant = Labelled> {
    pub(super) plane: Subdivision<I>,
    /// Built by the first search.
    pub(super) hints: OnceLock<Hints>,
    /// The constraints, if there can be any.
    pub(super) walls: Option<Sources>,
}

impl<I: Variant> Triangulation<I> {
    pub(super) fn new(plane: Subdivision<I>) -> Self {
        Self { plane, hints: OnceLock::new(), walls: None }
    }

    /// The map with its points.
    pub fn subdivision(&self) -> &Subdivision<I> {
        &self.plane
    }

    /// The topology.
    pub fn map(&self) -> &Map<I> {
        self.plane.map()
    }

    /// A handle on a vertex, which knows its neighbours, its degree and whether it is on the hull.
    pub fn vertex(&self, id: VertexId) -> Result<Vertex<'_, I>, MapError> {
        self.plane.vertex(id)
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

    /// Each triangle, with one of its sides.
    #[inline]
    pub(crate) fn triangle_sides(&self) -> impl Iterator<Item = (WindowId, HalfEdge<'_, I>)> {
        let windows = (0..self.map().window_bound() as u32).map(WindowId::from_raw);
        let bounded = windows.filter(|&window| Some(window) != self.plane.outer_window());
        bounded.filter_map(|window| Some((window, self.map().window_half_edge(window).ok()?)))
    }

    /// The corners of `window`, counter-clockwise, if it is a triangle.
    pub fn triangle(&self, window: WindowId) -> Option<[Point; 3]> {
        let h = self.map().window_half_edge(window).ok()?;
        let (plane, before) = (&self.plane, h.pprev());
        let corners = [plane.start(h), plane.start(before), plane.start(before.pprev())];
        (Some(window) != plane.outer_window()).then_some(corners)
    }

    /// The vertices on the convex hull, collinear ones too, each once and counter-clockwise.
    pub fn hull(&self) -> impl Iterator<Item = VertexId> {
        let outside = self.plane.outer_window().and_then(|w| self.map().window_half_edge(w).ok());
        // The pane of a path passes its inner vertices twice, so walk it from one end only.
        let start = outside.map(|h| h.pane().find(|x| x.onext() == *x).unwrap_or(h));
        start
            .into_iter()
            .flat_map(HalfEdge::pane)
            .take(self.map().vertex_count())
            .map(HalfEdge::vertex)
    }

    /// A copy of the map and its points.
    pub(super) fn without_columns(&self) -> Self {
        let plane = &self.plane;
        Self::new(Subdivision::from_parts(
            plane.map().clone(),
            plane.points().clone(),
            plane.outer_window(),
        ))
    }

    pub(super) fn compact(&mut self, input_vertices: &mut [VertexId]) -> Renumbering {
        let renumbering = self.plane.compact();
        self.hints.take();
        for vertex in input_vertices {
            *vertex = renumbering.get(*vertex).unwrap_or(VertexId::NEVER);
        }
        renumbering
    }

    /// Triangles in a convex hull whose free edges are each Delaunay are Delaunay as a whole.
    pub(super) fn check_delaunay(&self) -> Result<(), Flaw> {
        let (plane, map) = (&self.plane, self.map());
        plane.validate()?;
        if let Some(window) = map.dual().pinched_vertices().next() {
            let island = map.panes(window).into_iter().flatten().last();
            return Err(Flaw::WrongWindow(island.map_or(VertexId::NEVER, HalfEdge::vertex)));
        }
        for h in map.half_edges().filter(|h| !h.is_isolated()) {
            let [a, b, c] = [h, h.pnext(), h.pnext().pnext()].map(|x| plane.start(x));
            let is_sound = if plane.is_outer(h) {
                // Only the pane of a path turns back.
                orientation(a, b, c).is_ge()
                    && (self.triangle_count() == 0 || !plane.is_outer(h.mnext()))
            } else {
                h.pane().nth(3).is_none()
            };
            if !is_sound {
                return Err(Flaw::NotTriangulated(h.whole()));
            }
        }
        match map.edges().find(|&h| self.needs_flip(h)) {
            Some(h) => Err(Flaw::NotDelaunay(h.whole())),
            None => Ok(()),
        }
    }
}
