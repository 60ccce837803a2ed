//! The constrained Delaunay triangulation, and which of its triangles count as inside.

use std::ops::Deref;

use super::constraints::{Constraints, Crossings, Tags};
use super::{Delaunay, Triangulation};
use crate::geometry::{GeometryError, Point, Shape, check_points, into_range};
use crate::subdivision::{Arrangement, Cover, Location, Subdivision};
use crate::topology::{Attribute, EdgeId, HalfEdge, Labelled, Variant, VertexId, WindowId};

/// A triangulation in which given segments are edges, and all other edges are Delaunay.
///
/// Segments may cross, overlap and repeat. Each crossing is found exactly and rounded to a
/// vertex, so a segment may come out bent by a few steps of `f64`.
///
/// ```
/// use panework::{delaunay::Constrained, geometry::Shape};
///
/// let notched = Shape::polygon([[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [2.0, 1.0], [0.0, 4.0]]);
/// let mut mesh = Constrained::new(&[notched])?;
/// mesh.keep_polygons();
/// assert_eq!((mesh.triangle_count(), mesh.kept_triangles().count()), (4, 3));
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Constrained<I: Variant = Labelled> {
    pub(super) mesh: Triangulation<I>,
    pub(super) constraints: Constraints,
    pub(super) input_vertices: Vec<VertexId>,
    /// Right for triangles only.
    pub(super) kept: Attribute<WindowId, bool>,
}

/// The ends of a segment, as places in a list of points, and its tags.
pub(crate) type Tagged = ([usize; 2], Tags);

impl<I: Variant> Deref for Constrained<I> {
    type Target = Triangulation<I>;

    fn deref(&self) -> &Triangulation<I> {
        &self.mesh
    }
}

impl Constrained {
    /// Triangulates all positions of `shapes`, with their lines and rings as constraints.
    pub fn new(shapes: &[Shape]) -> Result<Self, GeometryError> {
        Self::with_variant(shapes)
    }

    /// Triangulates `points`, with constraints between those at the given places.
    pub fn from_indexed(
        points: impl IntoIterator<Item: Into<Point>>,
        segments: impl IntoIterator<Item = [usize; 2]>,
    ) -> Result<Self, GeometryError> {
        let points: Vec<Point> = points.into_iter().map(Into::into).collect();
        let segments: Vec<Tagged> = segments.into_iter().map(|ends| (ends, Tags::new())).collect();
        if let Some(index) =
            segments.iter().flat_map(|segment| segment.0).find(|&end| end >= points.len())
        {
            return Err(GeometryError::NoSuchPoint(index));
        }
        check_points(&points)?;
        Self::of_checked(points, &segments)
    }
}

impl<I: Variant> Constrained<I> {
    /// [`Constrained::new`] with any index variant.
    pub fn with_variant(shapes: &[Shape]) -> Result<Self, GeometryError> {
        let (points, segments) = Self::flatten(shapes);
        check_points(&points)?;
        Self::of_checked(points, &segments)
    }

    /// All positions, and all segments, those of polygons tagged with a number for each polygon.
    pub(crate) fn flatten(shapes: &[Shape]) -> (Vec<Point>, Vec<Tagged>) {
        let (mut points, mut segments, mut polygons) = (Vec::new(), Vec::new(), 0);
        for shape in shapes {
            for chain in shape.chains() {
                let tags = Tags::from_iter(chain.polygon.map(|number| polygons + number));
                let proper =
                    chain.segments().filter(|&[a, b]| chain.corners[a] != chain.corners[b]);
                segments.extend(proper.map(|ends| (ends.map(|i| points.len() + i), tags.clone())));
                points.extend(chain.corners);
            }
            polygons += shape.polygons().len() as u32;
        }
        (points, segments)
    }

    /// Most input has no crossings, so the arrangement is made only once one has been met.
    pub(crate) fn of_checked(
        mut points: Vec<Point>,
        segments: &[Tagged],
    ) -> Result<Self, GeometryError> {
        if let Some(this) = Self::attempt(points.clone(), segments, Crossings::GiveUp)? {
            return Ok(this);
        }
        let arrangement =
            Arrangement::of_segments(segments.iter().map(|segment| segment.0.map(|i| points[i])))?;
        let (plane, given, mut places) =
            (arrangement.subdivision(), points.len(), Attribute::default());
        for vertex in plane.map.vertices() {
            places[vertex] = points.len();
            points.push(into_range(plane.points[vertex]));
        }
        let pieces = plane.map.edges().map(|h| {
            let tags = arrangement
                .segments_on(h.id().as_edge())
                .flat_map(|i| segments[i].1.iter().copied());
            ([places[h.vertex()], places[h.mnext().vertex()]], tags.collect())
        });
        let mut this = Self::bending(points, &pieces.collect::<Vec<_>>())?;
        this.input_vertices.truncate(given);
        Ok(this)
    }

    /// For segments that cross only because they were rounded.
    pub(crate) fn bending(points: Vec<Point>, segments: &[Tagged]) -> Result<Self, GeometryError> {
        Ok(Self::attempt(points, segments, Crossings::Bend)?.expect("bending never gives up"))
    }

    fn attempt(
        points: Vec<Point>,
        segments: &[Tagged],
        crossings: Crossings,
    ) -> Result<Option<Self>, GeometryError> {
        let Delaunay { mut mesh, input_vertices } = Delaunay::of_checked(points)?;
        let mut pending: Vec<_> = segments
            .iter()
            .map(|(ends, tags)| (ends.map(|i| input_vertices[i]), tags.clone()))
            .collect();
        // Vertex numbers are in spatial order, so this keeps the work in the cache.
        pending.sort_unstable_by_key(|segment| segment.0);
        let constraints = mesh.constrain(pending, crossings)?;
        Ok(constraints.map(|constraints| Self {
            mesh,
            constraints,
            input_vertices,
            kept: Attribute::new(true),
        }))
    }

    /// The vertex of each input position, in the order of [`Shape::positions`].
    pub fn input_vertices(&self) -> &[VertexId] {
        &self.input_vertices
    }

    /// Whether `edge` is part of a constraint.
    pub fn is_constrained(&self, edge: EdgeId) -> bool {
        self.constraints.get(edge).is_some()
    }

    /// Whether `window` is a triangle that counts as inside. At first, all do.
    pub fn is_kept(&self, window: WindowId) -> bool {
        self.kept[window] && Some(window) != self.plane.outer && self.map().contains(window)
    }

    /// The corners of every kept triangle, counter-clockwise.
    pub fn kept_triangles(&self) -> impl Iterator<Item = [Point; 3]> {
        self.map()
            .windows()
            .filter(|&window| self.kept[window])
            .filter_map(|window| self.triangle(window))
    }

    /// Whether `point` is in a kept triangle, or on its border.
    pub(crate) fn keeps(&self, point: Point) -> Result<bool, GeometryError> {
        let is_kept = |h: HalfEdge<'_, I>| self.is_kept(h.window());
        Ok(match self.locate(point)? {
            Location::Vertex(vertex) => self.map().vertex_half_edge(vertex)?.origin().any(is_kept),
            Location::Edge(edge) => self.map().edge_half_edge(edge)?.sides().any(is_kept),
            place => place.window().is_some_and(|window| self.is_kept(window)),
        })
    }

    /// Whether a kept triangle lies on one side of `h` only.
    pub(crate) fn is_border(&self, h: HalfEdge<'_, I>) -> bool {
        self.is_kept(h.window()) != self.is_kept(h.mnext().window())
    }

    /// Keeps just the triangles that the input's polygons cover.
    pub fn keep_polygons(&mut self) {
        let (covers, mut kept) = (self.covers(), Attribute::new(false));
        self.map().windows().for_each(|window| kept[window] = !covers[window].is_empty());
        self.kept = kept;
    }

    /// Keeps just the triangles that constraints shut off from the outside and from every one
    /// of `holes`, as Shewchuk's Triangle does.
    pub fn keep_enclosed(&mut self, holes: &[Point]) -> Result<(), GeometryError> {
        let mut seeds = Vec::from_iter(self.plane.outer);
        for &hole in holes {
            seeds.extend(match self.locate(hole)? {
                Location::Vertex(vertex) => Some(self.map().vertex_half_edge(vertex)?.window()),
                Location::Edge(edge) => Some(self.map().edge_half_edge(edge)?.window()),
                place => place.window(),
            });
        }
        let mut reached = Attribute::new(false);
        let flooded = self.flood(seeds, &mut reached);
        self.kept = Attribute::new(true);
        flooded.into_iter().for_each(|window| self.kept[window] = false);
        Ok(())
    }

    /// The windows not yet `reached` that lie open to the seeds, without a constraint between.
    pub(super) fn flood(
        &self,
        mut seeds: Vec<WindowId>,
        reached: &mut Attribute<WindowId, bool>,
    ) -> Vec<WindowId> {
        let mut found = Vec::new();
        while let Some(window) = seeds.pop() {
            if !std::mem::replace(&mut reached[window], true) {
                found.push(window);
                let sides = self
                    .map()
                    .window_half_edge(window)
                    .into_iter()
                    .flat_map(HalfEdge::pane_reversed);
                seeds.extend(
                    sides.filter(|&h| !self.constraints.has(h)).map(|h| h.mnext().window()),
                );
            }
        }
        found
    }

    /// The tags whose chains go round each window.
    pub(crate) fn covers(&self) -> Attribute<WindowId, Cover<u32>> {
        self.plane.covers(|edge| self.constraints.get(edge).into_iter().flatten().copied())
    }

    pub(crate) fn into_subdivision(self) -> Subdivision<I> {
        self.mesh.plane
    }
}
