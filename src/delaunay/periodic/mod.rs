//! Delaunay triangulations of the flat torus and of the cylinder.
//!
//! The sites are triangulated as in the plane, the gap between their hull and its copies is filled
//! with triangles, and Lawson's flips do the rest. They end on a torus as they do in the plane
//! (Despré, Schlenker and Teillaud, 2020), and nearly always stay near the sides of the box.

mod close;
mod flips;

use super::build;
use crate::geometry::lattice::{Image, Lattice, Tile, difference};
use crate::geometry::{Bounds, GeometryError, IntoPoint, Point, Wrap, check_points};
use crate::topology::{Attribute, HalfEdge, HalfEdgeId, Map, MapError, VertexId, WindowId};

/// Evenly spread sites take far fewer flips than there are sites. Sites on a curve can take their
/// square; past this many for each site, inserting them one by one is the quicker way.
const FLIPS_PER_SITE: usize = 2;

/// The Delaunay triangulation of points that repeat with the sides of a box.
///
/// On the torus it is a map of genus 1 with two triangles for each vertex. An edge leads from a site to
/// some copy of another, or of the same: one site alone has three loops. On a cylinder the map has
/// genus 0, and two more windows for the open ends.
///
/// ```
/// use panework::delaunay::Periodic;
/// use panework::geometry::{Bounds, Wrap};
///
/// let torus = Periodic::new([[1.0, 1.0], [11.0, 1.0]], Bounds::new([0.0, 0.0], [8.0, 5.0])?, Wrap::Both)?;
/// assert_eq!(torus.triangle_count(), 4);
/// assert_eq!(torus.point(torus.input_vertices()[1])?, [3.0, 1.0].into());
/// let cells = torus.cells()?;
/// assert!(cells.iter().all(|cell| cell.area() == 20.0 && cell.borders().len() == 4));
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Periodic {
    map: Map,
    points: Attribute<VertexId, Point>,
    offsets: Attribute<HalfEdgeId, Tile>,
    pub(crate) lattice: Lattice,
    /// The two windows of a cylinder that are no triangles.
    ends: Vec<WindowId>,
    input_vertices: Vec<VertexId>,
}

impl Periodic {
    /// Triangulates `points`, which are first wrapped into the box. Equal points are one vertex.
    ///
    /// Fails if a coordinate of a point or of the box is [out of range](crate::geometry::check_point).
    pub fn new<Via>(
        points: impl IntoIterator<Item: IntoPoint<Via>>,
        bounds: Bounds,
        wrap: Wrap,
    ) -> Result<Self, GeometryError> {
        let lattice = Lattice::new(bounds, wrap)?;
        let mut points: Vec<Point> = points.into_iter().map(IntoPoint::into_point).collect();
        check_points(&points)?;
        for point in &mut points {
            *point = lattice.wrapped(*point);
        }
        let (mut this, suspects) = Self::closed(points, lattice)?;
        if !this.legalize(suspects, FLIPS_PER_SITE * this.map.vertex_count())? {
            this = this.inserted_anew()?;
        }
        if let Some(axis) = lattice.open_axis {
            this.open(axis)?;
        }
        Ok(this)
    }

    /// Some triangulation of the torus, and the edges of it that may not be Delaunay.
    fn closed(
        mut points: Vec<Point>,
        lattice: Lattice,
    ) -> Result<(Self, Vec<HalfEdgeId>), GeometryError> {
        let (map, input_vertices) = build::map_of(&mut points)?;
        let mut this = Self {
            offsets: Attribute::from_values(vec![[0, 0]; map.half_edge_bound()], [0, 0]),
            points: Attribute::from_values(points, Point::origin()),
            ends: Vec::new(),
            map,
            lattice,
            input_vertices,
        };
        let suspects = if this.map.is_empty() { Vec::new() } else { this.close()? };
        Ok((this, suspects))
    }

    /// The topology. Its [dual](Map::dual) is that of the Voronoi diagram.
    pub fn map(&self) -> &Map {
        &self.map
    }

    /// The vertex of each input point, in their order.
    pub fn input_vertices(&self) -> &[VertexId] {
        &self.input_vertices
    }

    /// Where a site is, in the box or on its lower sides. It is as given unless it had to be wrapped.
    pub fn point(&self, vertex: VertexId) -> Result<Point, MapError> {
        self.map.vertex_half_edge(vertex).map(|_| self.points[vertex])
    }

    /// Which copy of its end a half-edge leads to: so many widths to the right, and so many heights up.
    pub fn offset(&self, h: HalfEdgeId) -> Result<[i32; 2], MapError> {
        self.map.half_edge(h).map(|_| self.offsets[h])
    }

    /// The number of triangles.
    pub fn triangle_count(&self) -> usize {
        self.map.window_count() - self.ends.len()
    }

    /// The corners of `window`, counter-clockwise, if it is a triangle. It is whole, so some corners may
    /// be copies outside the box, correctly rounded.
    pub fn triangle(&self, window: WindowId) -> Option<[Point; 3]> {
        let h = self.map.window_half_edge(window).ok().filter(|_| !self.is_end(window))?;
        let corners = self.corners(h);
        // Of its copies, the one that reaches out of the box to the right and upwards only.
        let least = [0, 1].map(|k| corners.iter().map(|it| it.tile[k]).fold(0, i32::min));
        Some(corners.map(|corner| self.lattice.point(corner.seen_from(least))))
    }

    pub(crate) fn is_end(&self, window: WindowId) -> bool {
        self.ends.contains(&window)
    }

    /// The start of `h` in the box, and the copy of its end.
    #[inline]
    pub(crate) fn segment(&self, h: HalfEdge<'_>) -> [Image; 2] {
        let start = Image { point: self.points[h.vertex()], tile: [0, 0] };
        [start, Image { point: self.points[h.mnext().vertex()], tile: self.offsets[h.id()] }]
    }

    /// The corners of the triangle on the right of `h`, counter-clockwise from its start in the box.
    #[inline]
    pub(crate) fn corners(&self, h: HalfEdge<'_>) -> [Image; 3] {
        let ([start, end], [_, apex]) = (self.segment(h), self.segment(h.oprev()));
        [start, apex, end]
    }

    fn set_offset(&mut self, h: HalfEdgeId, offset: Tile) {
        let mate = self.map.at(h).mnext().id();
        self.offsets[h] = offset;
        self.offsets[mate] = difference([0, 0], offset);
    }

    /// Cuts the torus into a cylinder, by deleting the edges that go the endless way round.
    fn open(&mut self, axis: usize) -> Result<(), MapError> {
        let is_endless = |h: HalfEdge<'_>| self.offsets[h.id()][axis] != 0;
        let endless: Vec<_> = self.map.edges().filter(|&h| is_endless(h)).collect();
        let rim = endless.iter().flat_map(|h| h.pane()).find(|&h| !is_endless(h));
        let Some(rim) = rim.map(HalfEdge::id) else { return Ok(()) };
        for h in Vec::from_iter(endless.into_iter().map(HalfEdge::id)) {
            self.map.delete_edge(h)?;
        }
        // That leaves one window with two panes, which is a tube.
        let tube = self.map.window(rim)?;
        self.ends = vec![tube, self.map.wsplit(rim)?];
        Ok(())
    }
}
