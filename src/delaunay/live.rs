//! The plain Delaunay triangulation, which can be edited point by point.

use std::ops::Deref;

use super::locate::Place;
use super::{Triangulation, build};
use crate::geometry::power::Site;
use crate::geometry::{GeometryError, Point, check_point, check_points, turns_left};
use crate::topology::{HalfEdge, Labelled, Renumbering, Variant, VertexId};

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
///
/// Edits are local, and every vertex that is not removed keeps its id.
#[derive(Clone, Debug)]
pub struct Delaunay<I: Variant = Labelled> {
    pub(super) mesh: Triangulation<I>,
    pub(super) input_vertices: Vec<VertexId>,
}

impl<I: Variant> Deref for Delaunay<I> {
    type Target = Triangulation<I>;

    fn deref(&self) -> &Triangulation<I> {
        &self.mesh
    }
}

impl<I: Variant> Default for Delaunay<I> {
    fn default() -> Self {
        Self { mesh: Triangulation::new(Default::default()), input_vertices: Vec::new() }
    }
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
        Self::of_checked(points)
    }

    pub(super) fn of_checked(points: Vec<Point>) -> Result<Self, GeometryError> {
        let (plane, input_vertices) = build::triangulate(points)?;
        Ok(Self { mesh: Triangulation::new(plane), input_vertices })
    }

    /// The vertex of each point that the triangulation was made from, in their order. Edits
    /// leave the list alone, so it holds the dead ids of removed vertices.
    pub fn input_vertices(&self) -> &[VertexId] {
        &self.input_vertices
    }

    /// The vertex nearest to `point`, exactly; any of them, in a tie. `None` without vertices.
    pub fn nearest(&self, point: impl Into<Point>) -> Result<Option<VertexId>, GeometryError> {
        let point = point.into();
        check_point(point)?;
        let site = |vertex| Site::from(self.plane.points[vertex]);
        Ok(self.hint(point).map(|start| Triangulation::descend(start, point, site).vertex()))
    }

    /// Adds a point and returns its vertex, which is an old one if the point was there already.
    ///
    /// ```
    /// # use panework::delaunay::Delaunay;
    /// let mut delaunay = Delaunay::new([[0.0, 0.0], [4.0, 0.0], [0.0, 4.0]])?;
    /// let vertex = delaunay.insert([1.0, 1.0])?;
    /// delaunay.move_vertex(vertex, [5.0, 5.0])?;
    /// assert_eq!(delaunay.nearest([9.0, 9.0])?, Some(vertex));
    /// delaunay.remove(vertex)?;
    /// assert_eq!(delaunay.triangle_count(), 1);
    /// # Ok::<(), panework::geometry::GeometryError>(())
    /// ```
    pub fn insert(&mut self, point: impl Into<Point>) -> Result<VertexId, GeometryError> {
        let point = point.into();
        check_point(point)?;
        let place = self.place(point, self.hint(point));
        if let Place::Vertex(vertex) = place {
            return Ok(vertex);
        }
        let (vertex, rim) = self.mesh.connect(None, point, place)?;
        self.mesh.restore_around(rim)?;
        self.mesh.add_hint(vertex);
        Ok(vertex)
    }

    /// Removes a vertex, and returns where it was.
    pub fn remove(&mut self, vertex: VertexId) -> Result<Point, GeometryError> {
        let point = self.plane.point(vertex)?;
        self.mesh.remove_hint(vertex);
        if !self.mesh.remove_by_ears(vertex)? {
            let (lone, doubtful) = self.mesh.isolate(vertex)?;
            self.mesh.plane.remove_isolated(lone)?;
            self.mesh.restore(doubtful, |_| false)?;
        }
        Ok(point)
    }

    /// Moves a vertex, which keeps its id. Refuses if another vertex is at `point`.
    pub fn move_vertex(
        &mut self,
        vertex: VertexId,
        point: impl Into<Point>,
    ) -> Result<(), GeometryError> {
        let point = point.into();
        check_point(point)?;
        let spoke = self.map().vertex_half_edge(vertex)?;
        let stays_inside = |h: HalfEdge<'_, I>| {
            let [a, b] = self.plane.segment(h.pnext());
            !self.is_outer(h) && turns_left(b, a, point)
        };
        if spoke.origin().all(stays_inside) {
            let doubtful = spoke.origin().flat_map(|h| [h.id(), h.pnext().id()]).collect();
            self.mesh.remove_hint(vertex);
            self.mesh.plane.points[vertex] = point;
            self.mesh.restore(doubtful, |_| false)?;
        } else if let Place::Vertex(other) = self.place(point, self.hint(point)) {
            return if other == vertex { Ok(()) } else { Err(GeometryError::Occupied(other)) };
        } else {
            self.mesh.remove_hint(vertex);
            let (lone, doubtful) = self.mesh.isolate(vertex)?;
            self.mesh.restore(doubtful, |_| false)?;
            let start = self.hint(point).filter(|h| h.id() != lone);

            let place = self
                .place(point, start.or_else(|| self.map().half_edges().find(|h| h.id() != lone)));
            let (_, rim) = self.mesh.connect(Some(lone), point, place)?;
            self.mesh.restore_around(rim)?;
        }
        self.mesh.add_hint(vertex);
        Ok(())
    }

    /// Records the operators of all later edits in the [journal](crate::topology::Map::journal) of
    /// the map. Edits are slower for it.
    pub fn start_journal(&mut self) {
        self.mesh.plane.map.checkpoint();
    }

    /// Frees what removals left behind, as [`Map::compact`](crate::topology::Map::compact) does.
    #[must_use = "ids from before a compaction are wrong until they are renumbered"]
    pub fn compact(&mut self) -> Renumbering {
        let renumbering = self.mesh.plane.compact();
        self.mesh.hints.take();
        for vertex in &mut self.input_vertices {
            *vertex = renumbering.get(*vertex).unwrap_or(VertexId::NEVER);
        }
        renumbering
    }
}
