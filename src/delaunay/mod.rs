//! Delaunay triangulations.

mod build;
mod cut;
mod merge;

use crate::geometry::{GeometryError, Point, check_points};
use crate::subdivision::Subdivision;
use crate::topology::{HalfEdge, Labelled, Map, Variant, VertexId, WindowId};

/// The Delaunay triangulation of a set of points, as a kernel map.
///
/// ```
/// use panework::delaunay::Delaunay;
///
/// let delaunay = Delaunay::new([[0.0, 0.0], [4.0, 0.0], [0.0, 3.0], [1.0, 1.0], [4.0, 0.0]])?;
/// assert_eq!(delaunay.triangle_count(), 3);
/// assert_eq!(delaunay.input_vertices()[1], delaunay.input_vertices()[4]);
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
///
/// | Input | Result |
/// |---|---|
/// | no points | the empty map |
/// | one point | an isolated vertex in the unbounded window |
/// | points on a line | a path, with no triangles |
/// | equal points | one vertex |
/// | cocircular points | one of the valid triangulations, the same on any number of threads |
#[derive(Clone, Debug)]
pub struct Delaunay<I: Variant = Labelled> {
    subdivision: Subdivision<I>,
    input_vertices: Vec<VertexId>,
}

impl Delaunay {
    /// Triangulates `points`, on the threads of the current rayon pool.
    ///
    /// Fails if a coordinate is [out of range](crate::geometry::check_point).
    pub fn new(points: impl IntoIterator<Item: Into<Point>>) -> Result<Self, GeometryError> {
        Self::with_variant(points)
    }
}

impl<I: Variant> Delaunay<I> {
    /// [`Delaunay::new`] with any index variant.
    pub fn with_variant(
        points: impl IntoIterator<Item: Into<Point>>,
    ) -> Result<Self, GeometryError> {
        let points: Vec<Point> = points.into_iter().map(Into::into).collect();
        check_points(&points)?;
        let (subdivision, input_vertices) = build::triangulate(points)?;
        Ok(Self { subdivision, input_vertices })
    }

    /// The map with its points.
    pub fn subdivision(&self) -> &Subdivision<I> {
        &self.subdivision
    }

    /// The topology. Its dual is the Voronoi diagram's.
    pub fn map(&self) -> &Map<I> {
        &self.subdivision.map
    }

    /// The vertex of each input point, in input order.
    pub fn input_vertices(&self) -> &[VertexId] {
        &self.input_vertices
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
        self.subdivision.bounded_windows().filter_map(|window| self.triangle(window))
    }

    /// The corners of `window`, counter-clockwise, if it is a triangle.
    pub fn triangle(&self, window: WindowId) -> Option<[Point; 3]> {
        let h = self.map().window_half_edge(window).ok()?;
        let corners = [h, h.pprev(), h.pprev().pprev()];
        (Some(window) != self.subdivision.outer).then(|| corners.map(|x| self.subdivision.start(x)))
    }

    /// The vertices on the convex hull, collinear ones too, each once and counter-clockwise.
    pub fn hull(&self) -> impl Iterator<Item = VertexId> {
        let outside = self.subdivision.outer.and_then(|w| self.map().window_half_edge(w).ok());
        // The pane of a path passes its inner vertices twice, so walk it from one end only.
        let start = outside.map(|h| h.pane().find(|x| x.onext() == *x).unwrap_or(h));
        start
            .into_iter()
            .flat_map(HalfEdge::pane)
            .take(self.map().vertex_count())
            .map(HalfEdge::vertex)
    }
}
