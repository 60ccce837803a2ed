//! Voronoi diagrams: the dual of a Delaunay triangulation, with geometry.
//!
//! [`Voronoi`] is that of the plane. The cells of other spaces come from
//! [`Spherical`](crate::delaunay::Spherical), [`Periodic`](crate::delaunay::Periodic) and
//! [`Rectilinear`](crate::delaunay::Rectilinear), and are [`Cells`] too.

mod borders;
mod cell;
mod cells;
mod clip;
mod lloyd;
mod local;
mod periodic;
mod rebuild;
mod rectilinear;
mod region;
mod repair;
mod sketch;
mod space;
mod sphere;
mod survey;
mod walk;
mod within;

pub use borders::Border;
pub use cells::{Cell, Cells};
pub use region::Region;

use crate::delaunay::{Delaunay, Regular, Triangulation};
use crate::geometry::power::{Bisector, Site, centre};
use crate::geometry::{Bounds, GeometryError, Point, Vector};
use crate::subdivision::Vertex;
use crate::topology::{
    Attribute, Dual, HalfEdge, Labelled, Map, MapError, Variant, VertexId, WindowId,
};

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
    mesh: &'a Triangulation<I>,
    weights: Option<&'a Attribute<VertexId, f64>>,
    inputs: &'a [VertexId],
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
        /// Where it crosses the line of the sites.
        through: Point,
        /// Not of unit length.
        direction: Vector,
    },
}

impl<'a, I: Variant> Voronoi<'a, I> {
    /// The dual of `delaunay`.
    pub fn new(delaunay: &'a Delaunay<I>) -> Self {
        Self { mesh: delaunay, weights: None, inputs: delaunay.input_vertices() }
    }

    /// The power diagram: the dual of `regular`.
    pub fn power(regular: &'a Regular<I>) -> Self {
        Self { mesh: regular, weights: Some(&regular.weights), inputs: &regular.inputs }
    }

    /// The topology. Like every dual map it is mirrored: its panes run counter-clockwise.
    pub fn map(&self) -> &'a Map<I, Dual> {
        self.mesh.map().dual()
    }

    /// Where a Voronoi vertex is, correctly rounded. `None` for the one at infinity, or a dead id.
    pub fn point(&self, vertex: WindowId) -> Option<Point> {
        let h = self.mesh.map().window_half_edge(vertex).ok()?;
        (Some(vertex) != self.mesh.subdivision().outer_window())
            .then(|| centre(self.sites(corners(h))))
    }

    /// The shape of the edge of `h`. A segment runs in the direction of `h`.
    pub fn edge(&self, h: HalfEdge<'_, I, Dual>) -> Edge {
        let [site, neighbour] = self.mesh.subdivision().segment(h.dual());
        let direction = Vector::new(site.y - neighbour.y, neighbour.x - site.x);
        match [h, h.mnext()].map(|end| self.point(end.vertex())) {
            [Some(start), Some(end)] => Edge::Segment([start, end]),
            [Some(start), None] => Edge::Ray { start, direction },
            [None, Some(start)] => Edge::Ray { start, direction: -direction },
            [None, None] => Edge::Line {
                through: self.bisector(h.dual()).crossing([site, neighbour]),
                direction,
            },
        }
    }

    /// Every edge once, with the two sites that it parts.
    pub fn edges(self) -> impl Iterator<Item = ([VertexId; 2], Edge)> {
        self.map().edges().map(move |h| ([h.window(), h.mnext().window()], self.edge(h)))
    }

    /// The sites whose cells border that of `site`, counter-clockwise. Of four cocircular sites, two
    /// count as neighbours though their cells share only a point.
    pub fn neighbours(
        &self,
        site: VertexId,
    ) -> Result<impl Iterator<Item = VertexId> + use<'a, I>, MapError> {
        Ok(self.mesh.vertex(site)?.neighbours().map(Vertex::id))
    }

    /// The sites whose cells the triangulation's last edit, rollback or replay may have made or
    /// changed. The cells that it removed are those of its removed vertices. For several edits,
    /// see [`Changes::touched_vertices`](crate::subdivision::Changes::touched_vertices).
    pub fn changed_sites(&self) -> Vec<VertexId> {
        self.mesh.subdivision().changes().touched_vertices().to_vec()
    }

    /// The cells within a box, as a subdivision of their own. Each is one polygon without holes.
    pub fn clip(&self, bounds: Bounds) -> Result<Cells<I>, GeometryError> {
        self.clip_to(&Region::of_box(bounds)?)
    }

    /// The cells within any region. A cell may fall into several windows, and a hole of the
    /// region that lies within a cell is a pane of its window.
    ///
    /// A small region costs only the cells near it, besides a copy of the list of sites.
    pub fn clip_to(&self, region: &Region) -> Result<Cells<I>, GeometryError> {
        let tiling = match self.sites_near(region) {
            Some(sites) => self.clip_among(&sites, region)?,
            None => clip::clip(*self, region)?,
        };
        Ok(Cells::new(tiling, self.mesh.map(), self.inputs, space::Space::Plane))
    }

    #[inline(always)]
    fn site(&self, vertex: VertexId) -> Site {
        Site {
            point: self.mesh.subdivision().points()[vertex],
            weight: self.weights.map_or(0.0, |all| all[vertex]),
        }
    }

    #[inline(always)]
    fn sites(&self, [a, b, c]: [VertexId; 3]) -> [Site; 3] {
        [self.site(a), self.site(b), self.site(c)]
    }

    /// The line between the two ends of a Delaunay half-edge.
    fn bisector(&self, h: HalfEdge<'_, I>) -> Bisector {
        Bisector([h, h.mnext()].map(|end| self.site(end.vertex())))
    }
}

/// The corners of the triangle on the right of `h`, counter-clockwise.
#[inline(always)]
fn corners<I: Variant>(h: HalfEdge<'_, I>) -> [VertexId; 3] {
    [h.vertex(), h.pprev().vertex(), h.pprev().pprev().vertex()]
}
