//! Voronoi diagrams: the dual of a Delaunay triangulation, with geometry.

mod cells;
mod clip;
mod repair;
mod walk;

pub use cells::{Cell, Cells};

use crate::delaunay::Delaunay;
use crate::geometry::{Bounds, GeometryError, Point, Vector, construct::circumcentre};
use crate::topology::{Dual, HalfEdge, Labelled, Map, Variant, VertexId, WindowId};

/// The Voronoi diagram of a triangulation's vertices. It is a view: nothing is copied.
///
/// Its vertices are the triangulation's windows, the unbounded one being the vertex at
/// infinity, and its windows are the sites.
///
/// ```
/// use panework::delaunay::Delaunay;
/// use panework::voronoi::{Edge, Voronoi};
///
/// let delaunay = Delaunay::new([[0.0, 0.0], [2.0, 0.0], [0.0, 2.0]])?;
/// for (_, edge) in Voronoi::new(&delaunay).edges() {
///     assert!(matches!(edge, Edge::Ray { start, .. } if start == [1.0, 1.0].into()));
/// }
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Voronoi<'a, I: Variant = Labelled> {
    delaunay: &'a Delaunay<I>,
}

/// The points that are nearest to two sites alike.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edge {
    /// Between two Voronoi vertices. They are equal where four sites are cocircular.
    Segment([Point; 2]),
    /// Between two sites that are neighbours on the hull.
    Ray {
        /// The Voronoi vertex.
        start: Point,
        /// Away from the hull; not of unit length.
        direction: Vector,
    },
    /// Between two neighbours, when all sites are on one line.
    Line {
        /// The point halfway between the sites.
        through: Point,
        /// Not of unit length.
        direction: Vector,
    },
}

impl<'a, I: Variant> Voronoi<'a, I> {
    /// The dual of `delaunay`.
    pub fn new(delaunay: &'a Delaunay<I>) -> Self {
        Self { delaunay }
    }

    /// The topology. Like every dual map it is mirrored: its panes run counter-clockwise.
    pub fn map(&self) -> &'a Map<I, Dual> {
        self.delaunay.map().dual()
    }

    /// Where a Voronoi vertex is, correctly rounded. `None` for the one at infinity, or a dead id.
    pub fn point(&self, vertex: WindowId) -> Option<Point> {
        self.delaunay.triangle(vertex).map(|[a, b, c]| circumcentre(a, b, c))
    }

    /// The shape of the edge of `h`. A segment runs in the direction of `h`.
    pub fn edge(&self, h: HalfEdge<'_, I, Dual>) -> Edge {
        let [site, neighbour] = self.delaunay.subdivision().segment(h.dual());
        let direction = Vector::new(site.y - neighbour.y, neighbour.x - site.x);
        match [h, h.mnext()].map(|end| self.point(end.vertex())) {
            [Some(start), Some(end)] => Edge::Segment([start, end]),
            [Some(start), None] => Edge::Ray { start, direction },
            [None, Some(start)] => Edge::Ray { start, direction: -direction },
            [None, None] => Edge::Line { through: nalgebra::center(&site, &neighbour), direction },
        }
    }

    /// Every edge once, with the two sites that it parts.
    pub fn edges(self) -> impl Iterator<Item = ([VertexId; 2], Edge)> {
        self.map().edges().map(move |h| ([h.window(), h.mnext().window()], self.edge(h)))
    }

    /// The cells within a box, as a subdivision of their own.
    ///
    /// Fails only if the result needs more ids than a map has.
    pub fn clip(&self, bounds: Bounds) -> Result<Cells<I>, GeometryError> {
        clip::to_box(*self, bounds).map_err(|error| {
            debug_assert_eq!(error, crate::topology::MapError::Full);
            GeometryError::TooLarge
        })
    }
}
