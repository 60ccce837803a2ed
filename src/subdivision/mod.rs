//! Maps drawn in the plane, and the editable [`Arrangement`].

mod arrangement;
mod nesting;
mod polygon;

pub use arrangement::{Arrangement, ShapeId};
pub use nesting::Nesting;

pub(crate) use nesting::Cover;

use crate::geometry::{Point, ring};
use crate::topology::{
    Attribute, EdgeId, HalfEdge, HalfEdgeId, Labelled, Map, MapError, Renumbering, Variant,
    VertexId, WindowId,
};

/// What holds a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    /// The point is this vertex.
    Vertex(VertexId),
    /// It is on this edge, between the ends.
    Edge(EdgeId),
    /// It is inside this bounded window.
    Window(WindowId),
    /// It is in the unbounded window, or the map is empty.
    Outside,
}

impl Location {
    /// The bounded window that the point is inside, if any.
    pub fn window(self) -> Option<WindowId> {
        match self {
            Self::Window(window) => Some(window),
            _ => None,
        }
    }
}

/// A [`Map`] with a point on every vertex, whose straight edges meet only at their ends.
///
/// One window is unbounded. Every window lies on the right of its half-edges, so the outline of
/// a bounded one runs clockwise.
///
/// ```
/// use panework::delaunay::Delaunay;
///
/// let delaunay = Delaunay::new([[0.0, 0.0], [4.0, 0.0], [0.0, 3.0]])?;
/// let plane = delaunay.subdivision();
/// assert_eq!(plane.map().edges().map(|h| plane.length(h)).sum::<f64>(), 12.0);
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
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

    /// Where every vertex is, in the order of [`Map::vertices`].
    pub fn vertex_points(&self) -> impl Iterator<Item = Point> {
        self.map.vertices().map(|vertex| self.points[vertex])
    }

    /// Where `h` starts.
    #[inline(always)]
    pub fn start(&self, h: HalfEdge<'_, I>) -> Point {
        self.points[h.vertex()]
    }

    /// Where `h` starts and ends.
    #[inline]
    pub fn segment(&self, h: HalfEdge<'_, I>) -> [Point; 2] {
        [self.start(h), self.start(h.mnext())]
    }

    /// How long `h` is.
    pub fn length(&self, h: HalfEdge<'_, I>) -> f64 {
        let [start, end] = self.segment(h);
        (end - start).norm()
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

/// Changes that keep track of the unbounded window.
impl<I: Variant> Subdivision<I> {
    pub(crate) fn location_of(&self, window: WindowId) -> Location {
        if Some(window) == self.outer { Location::Outside } else { Location::Window(window) }
    }

    /// An isolated vertex in a bounded window, or else in the unbounded one. It has no point yet.
    pub(crate) fn add_vertex(&mut self, window: Option<WindowId>) -> Result<HalfEdgeId, MapError> {
        if let Some(window) = window.or(self.outer) {
            return self.map.add_vertex(window);
        }
        let lone = self.map.addh()?;
        self.outer = Some(self.map.window(lone)?);
        Ok(lone)
    }

    pub(crate) fn remove_isolated(&mut self, h: HalfEdgeId) -> Result<(), MapError> {
        self.map.remove_isolated(h)?;
        self.outer.take_if(|_| self.map.is_empty());
        Ok(())
    }

    /// Deletes an edge. The window on its left absorbs the other, unless that is the unbounded one.
    pub(crate) fn erase_edge(&mut self, h: HalfEdgeId) -> Result<(), MapError> {
        let half = self.map.half_edge(h)?;
        self.map.delete_edge(if Some(half.window()) == self.outer { half.mnext().id() } else { h })
    }

    pub(crate) fn compact(&mut self) -> Renumbering {
        let renumbering = self.map.compact();
        self.points.renumber(&renumbering);
        self.outer = self.outer.and_then(|outer| renumbering.get(outer));
        renumbering
    }
}
