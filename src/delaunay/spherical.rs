//! The Delaunay triangulation of the sphere.

use rayon::prelude::*;

use super::build;
use crate::geometry::sphere::{self, Chart, Construct, Projected};
use crate::geometry::{GeometryError, IntoPoint, Point};
use crate::topology::{Attribute, HalfEdge, Map, MapError, Raw, VertexId, WindowId};

/// Enough projections to be worth a task.
const SITES_PER_TASK: usize = 4096;

/// The Delaunay triangulation of longitudes and latitudes: a closed map of genus 0, with no outer window.
///
/// The sites are projected stereographically from the first, triangulated as in the plane, and the outer
/// window is starred from that site. All signs are exact for the projected points. On the Earth those stand for
/// places within ten nanometres of the given ones, so sites as close as that may be one vertex.
///
/// ```
/// use panework::delaunay::Spherical;
///
/// let globe = Spherical::new([[0.0, 90.0], [0.0, -90.0], [0.0, 0.0], [120.0, 0.0], [240.0, 0.0]])?;
/// assert_eq!(globe.triangle_count(), 6);
/// let cells = globe.cells()?;
/// assert_eq!(cells.area().round(), 510_065_881.0);
/// assert_eq!(cells.get(0).unwrap().borders().len(), 3);
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
///
/// | Sites | Result |
/// |---|---|
/// | none | the empty map |
/// | one | an isolated vertex |
/// | two | one edge, whose dual is a great circle |
/// | n, from three up | 2n − 4 triangles, counter-clockwise from outside |
/// | all in one hemisphere | the same; those that close the back have circles of over half the sphere |
#[derive(Clone, Debug)]
pub struct Spherical {
    map: Map,
    /// Longitudes and latitudes.
    points: Attribute<VertexId, Point>,
    /// For every vertex but the centre of the projection, which is the last.
    projected: Vec<Point>,
    input_vertices: Vec<VertexId>,
}

impl Spherical {
    /// Triangulates longitudes and latitudes in degrees, on the threads of the current rayon pool.
    ///
    /// Fails unless longitudes are from -360 to 360, and latitudes from -90 to 90.
    pub fn new<Via>(
        points: impl IntoIterator<Item: IntoPoint<Via>>,
    ) -> Result<Self, GeometryError> {
        let given: Vec<Point> = points.into_iter().map(IntoPoint::into_point).collect();
        sphere::check_degrees(&given)?;
        let axes = sphere::axes(given.first().copied().unwrap_or_default());
        let all = given.par_iter().with_min_len(SITES_PER_TASK);
        let all: Vec<Projected> = all.map(|&place| sphere::project(&axes, place)).collect();

        let mut projected = Vec::with_capacity(all.len());
        projected.extend(all.iter().flatten());
        let (mut map, vertices) = build::map_of(&mut projected)?;
        projected.truncate(map.vertex_bound());
        let centre = VertexId::from_raw(projected.len() as u32);
        if !given.is_empty() {
            star_outer_window(&mut map)?;
        }

        let mut vertices = vertices.into_iter();
        let vertex_of = |site: &Projected| site.and_then(|_| vertices.next()).unwrap_or(centre);
        let input_vertices: Vec<VertexId> = all.iter().map(vertex_of).collect();
        let mut points = vec![Point::origin(); projected.len() + 1];
        // Backwards, so that of the rows of one vertex the first stays.
        for (vertex, &place) in input_vertices.iter().zip(&given).rev() {
            points[vertex.index()] = sphere::normalized(place);
        }
        let points = Attribute::from_values(points, Point::origin());
        Ok(Self { map, points, projected, input_vertices })
    }

    /// The topology. Its [dual](Map::dual) is that of the Voronoi diagram.
    pub fn map(&self) -> &Map {
        &self.map
    }

    /// The vertex of each input point, in their order.
    pub fn input_vertices(&self) -> &[VertexId] {
        &self.input_vertices
    }

    /// The longitude of a site, from -180 up to 180, and its latitude.
    pub fn point(&self, vertex: VertexId) -> Result<Point, MapError> {
        self.map.vertex_half_edge(vertex).map(|_| self.points[vertex])
    }

    /// The number of triangles.
    pub fn triangle_count(&self) -> usize {
        if self.map.vertex_count() < 3 { 0 } else { self.map.window_count() }
    }

    /// The longitude and latitude of the Voronoi vertex that is dual to `window`, if that is a triangle.
    pub fn centre(&self, window: WindowId) -> Option<Point> {
        let h = self.map.window_half_edge(window).ok().filter(|_| self.triangle_count() > 0)?;
        Some(sphere::place(self.chart(0.0).direction(Construct::Centre(self.corners(h)))))
    }

    /// The way back to a globe on which longitudes are counted from `meridian`.
    pub(crate) fn chart(&self, meridian: f64) -> Chart {
        let centre = self.points[VertexId::from_raw(self.projected.len() as u32)];
        Chart::new(Point::new(centre.x - meridian, centre.y))
    }

    #[inline]
    pub(crate) fn start(&self, h: HalfEdge<'_>) -> Projected {
        self.projected.get(h.vertex().index()).copied()
    }

    /// The corners of the triangle on the right of `h`, counter-clockwise.
    #[inline]
    pub(crate) fn corners(&self, h: HalfEdge<'_>) -> [Projected; 3] {
        [h, h.pprev(), h.pprev().pprev()].map(|side| self.start(side))
    }
}

/// Adds the vertex at infinity, with an edge to each corner of the outer window.
fn star_outer_window(map: &mut Map) -> Result<(), MapError> {
    if map.is_empty() {
        return map.addh().map(drop);
    }
    let outer = map.window_half_edge(WindowId::from_raw(0))?;
    let corners = Vec::from_iter(outer.pane().map(HalfEdge::id));
    let mut spoke = map.split_vertex(corners[0], corners[0])?;
    for &corner in &corners[1..] {
        let inward = map.insert_edge(corner, spoke)?;
        spoke = map.mnext(inward)?;
    }
    Ok(())
}
