//! The plain Delaunay triangulation, which can be edited point by point.

use std::ops::Deref;

use super::{Triangulation, build};
use crate::geometry::power::Site;
use crate::geometry::{Flaw, GeometryError, IntoPoint, Point, check_point, check_points};
use crate::subdivision::{Call, Changes, Subdivision, attributes, journal};
use crate::topology::{Labelled, Renumbering, Variant, VertexId};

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
/// Edits are local, and every vertex that is not removed keeps its id. Each reports its
/// [changes](Delaunay::changes), and can be [taken back](Delaunay::rollback).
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
    pub fn new<Via>(
        points: impl IntoIterator<Item: IntoPoint<Via>>,
    ) -> Result<Self, GeometryError> {
        Self::with_variant(points)
    }
}

impl<I: Variant> Delaunay<I> {
    /// [`Delaunay::new`] with any index variant.
    pub fn with_variant<Via>(
        points: impl IntoIterator<Item: IntoPoint<Via>>,
    ) -> Result<Self, GeometryError> {
        let points: Vec<Point> = points.into_iter().map(IntoPoint::into_point).collect();
        check_points(&points)?;
        Self::of_checked(points)
    }

    pub(super) fn of_checked(points: Vec<Point>) -> Result<Self, GeometryError> {
        let (plane, input_vertices) = build::triangulate(points)?;
        Ok(Self { mesh: Triangulation::new(plane), input_vertices })
    }

    /// Refuses a subdivision that is not the Delaunay triangulation of its vertices.
    #[cfg(feature = "serde")]
    pub(crate) fn from_parts(
        plane: Subdivision<I>,
        input_vertices: Vec<VertexId>,
    ) -> Result<Self, GeometryError> {
        plane.vertex_points().try_for_each(check_point)?;
        let this = Self { mesh: Triangulation::new(plane), input_vertices };
        this.validate()?;
        Ok(this)
    }

    /// The vertex of each point that the triangulation was made from, in their order. Edits
    /// leave the list alone, so it holds the dead ids of removed vertices.
    pub fn input_vertices(&self) -> &[VertexId] {
        &self.input_vertices
    }

    /// The vertex nearest to `point`, exactly; any of them, in a tie. `None` without vertices.
    pub fn nearest<Via>(
        &self,
        point: impl IntoPoint<Via>,
    ) -> Result<Option<VertexId>, GeometryError> {
        let point = point.into_point();
        check_point(point)?;
        let site = |vertex| Site::from(self.plane.points()[vertex]);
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
    pub fn insert<Via>(&mut self, point: impl IntoPoint<Via>) -> Result<VertexId, GeometryError> {
        let point = point.into_point();
        self.edit("insert", |mesh| {
            check_point(point)?;
            Ok(mesh.vertex_at(point, mesh.place(point, mesh.hint(point)))?)
        })
    }

    /// Removes a vertex, and returns where it was.
    pub fn remove(&mut self, vertex: VertexId) -> Result<Point, GeometryError> {
        self.edit("remove", |mesh| {
            let point = mesh.plane.point(vertex)?;
            mesh.remove_vertex(vertex)?;
            Ok(point)
        })
    }

    /// Moves a vertex, which keeps its id. Refuses if another vertex is at `point`.
    pub fn move_vertex<Via>(
        &mut self,
        vertex: VertexId,
        point: impl IntoPoint<Via>,
    ) -> Result<(), GeometryError> {
        let point = point.into_point();
        self.edit("move_vertex", |mesh| {
            if mesh.would_move(vertex, point)? {
                mesh.move_vertex(vertex, point)?;
            }
            Ok(())
        })
    }

    /// Starts the journal, as [`Delaunay::checkpoint`] does. The
    /// [journal](crate::topology::Map::journal) of the map then has the operators of all later edits.
    pub fn start_journal(&mut self) {
        self.checkpoint();
    }

    /// Frees what removals left behind, as [`Subdivision::compact`] does.
    #[must_use = "ids from before a compaction are wrong until they are renumbered"]
    pub fn compact(&mut self) -> Renumbering {
        self.mesh.compact(&mut self.input_vertices)
    }

    /// Checks the subdivision, that it is a triangulation, and that every edge is Delaunay.
    pub fn validate(&self) -> Result<(), Flaw> {
        self.mesh.check_delaunay()
    }

    #[inline]
    fn edit<T>(
        &mut self,
        name: &'static str,
        change: impl FnOnce(&mut Triangulation<I>) -> Result<T, GeometryError>,
    ) -> Result<T, GeometryError> {
        self.mesh.plane.open_edit();
        let outcome = change(&mut self.mesh);
        self.mesh.plane.close_edit(Call::of_keeper(name));
        outcome
    }

    fn plane(&self) -> &Subdivision<I> {
        &self.mesh.plane
    }

    fn plane_mut(&mut self) -> &mut Subdivision<I> {
        &mut self.mesh.plane
    }

    fn before_travel(&mut self, changes: &Changes) {
        self.mesh.remove_hints(changes);
    }

    fn after_travel(&mut self, changes: &Changes) {
        self.mesh.add_hints(changes);
    }
}

journal!(Delaunay);
attributes!(Delaunay);
