//! A map drawn in the plane.

use crate::geometry::{Point, Polygon, ring};
use crate::topology::{Attribute, HalfEdge, Labelled, Map, MapError, Variant, VertexId, WindowId};

/// A [`Map`] with a point on every vertex, whose straight edges meet only at their ends.
///
/// One window is unbounded. Every window lies on the right of its half-edges, so the outline of
/// a bounded one runs clockwise.
#[derive(Clone, Debug)]
pub struct Subdivision<I: Variant = Labelled> {
    pub(crate) map: Map<I>,
    pub(crate) points: Attribute<VertexId, Point>,
    pub(crate) outer: Option<WindowId>,
}

impl<I: Variant> Default for Subdivision<I> {
    fn default() -> Self {
        Self { map: Map::default(), points: Attribute::default(), outer: None }
    }
}

impl<I: Variant> Subdivision<I> {
    /// The topology, for walking.
    pub fn map(&self) -> &Map<I> {
        &self.map
    }

    /// Where `vertex` is.
    pub fn point(&self, vertex: VertexId) -> Result<Point, MapError> {
        self.map.vertex_half_edge(vertex).map(|_| self.points[vertex])
    }

    /// Where `h` starts.
    #[inline]
    pub fn start(&self, h: HalfEdge<'_, I>) -> Point {
        self.points[h.vertex()]
    }

    /// Where `h` starts and ends.
    #[inline]
    pub fn segment(&self, h: HalfEdge<'_, I>) -> [Point; 2] {
        [self.start(h), self.start(h.mnext())]
    }

    /// The unbounded window. An empty map has no windows at all.
    pub fn outer_window(&self) -> Option<WindowId> {
        self.outer
    }

    /// All windows but the unbounded one.
    pub fn bounded_windows(&self) -> impl Iterator<Item = WindowId> {
        self.map.windows().filter(|&window| Some(window) != self.outer)
    }

    /// The corners of the pane of `h`, with its window on their left: counter-clockwise round
    /// an outline, and clockwise round a hole.
    pub fn ring<'a>(&'a self, h: HalfEdge<'a, I>) -> impl Iterator<Item = Point> {
        h.pane_reversed().map(|x| self.start(x))
    }

    /// The shape of a bounded window. `None` for the unbounded one, or a dead id.
    pub fn polygon(&self, window: WindowId) -> Option<Polygon> {
        let h = self.map.window_half_edge(window).ok().filter(|_| Some(window) != self.outer)?;
        Some(Polygon::new(self.ring(h).collect(), Vec::new()))
    }

    /// The area of `window` without its holes; infinite for the unbounded one.
    pub fn area(&self, window: WindowId) -> Result<f64, MapError> {
        let panes = self.map.panes(window)?;
        if Some(window) == self.outer {
            return Ok(f64::INFINITY);
        }
        Ok(panes.map(|h| self.pane_area(h)).sum())
    }

    /// Positive for an outline, and negative for a hole.
    pub(crate) fn pane_area(&self, h: HalfEdge<'_, I>) -> f64 {
        ring::area(&self.ring(h).collect::<Vec<_>>())
    }

    /// The area of all bounded windows together.
    pub fn bounded_area(&self) -> f64 {
        let panes = self.outer.into_iter().flat_map(|outer| self.map.panes(outer)).flatten();
        panes.map(|h| self.pane_area(h)).sum::<f64>().abs()
    }
}
