//! Bulk construction: the Delaunay triangulation of all positions, into which the segments are forced.

use std::ops::Range;
use std::sync::OnceLock;

use super::Constrained;
use super::corners::{self, Corner, Role};
use super::force::{Crossings, Piece};
use super::keep::Keep;
use crate::delaunay::Delaunay;
use crate::geometry::{GeometryError, IntoPoint, Point, Shape, check_points, into_range};
use crate::subdivision::{Arrangement, Covers, Shapes, SourceList, Sources};
use crate::topology::{Attribute, MapError, Variant};

/// The shapes, before there are vertices.
#[derive(Default)]
struct Plan {
    corners: Vec<Corner>,
    /// For each corner, its place among the points.
    places: Vec<usize>,
    /// For each shape, its corners.
    runs: Vec<Range<u32>>,
    /// How many of the points, from the first, are given in their own right.
    pinned: usize,
}

/// What the triangulation reserves for a crossing, besides the arrangement, as measured on grids.
const BYTES_PER_CROSSING: usize = 300;

/// A piece whose ends are places among the points.
struct Planned {
    ends: [usize; 2],
    segments: SourceList,
}

impl Plan {
    fn of_shapes(shapes: &[Shape]) -> Self {
        let mut plan = Self::default();
        for shape in shapes {
            let start = plan.corners.len() as u32;
            plan.corners.extend(corners::chains(start, shape));
            plan.runs.push(start..plan.corners.len() as u32);
        }
        plan.places = (0..plan.corners.len()).collect();
        plan
    }

    /// Segment k is shape k, and has the number 2k.
    fn of_segments(point_count: usize, segments: &[[usize; 2]]) -> Self {
        let starts = (0..2 * segments.len() as u32).step_by(2);
        Self {
            corners: starts.clone().flat_map(|start| corners::chain(start, 2, None)).collect(),
            places: segments.concat(),
            runs: starts.map(|start| start..start + 2).collect(),
            pinned: point_count,
        }
    }

    /// Each segment as one piece.
    fn pieces(&self) -> impl Iterator<Item = Planned> {
        (0..).zip(&self.corners).filter_map(|(number, corner): (u32, _)| {
            let ends = [number, corner.next.get()?].map(|end| self.places[end as usize]);
            Some(Planned { ends, segments: SourceList::from_slice(&[number]) })
        })
    }
}

impl Constrained {
    /// Triangulates all positions of `shapes`, with their lines and rings as constraints.
    pub fn new(shapes: &[Shape]) -> Result<Self, GeometryError> {
        Self::with_variant(shapes)
    }

    /// Triangulates `points`, with constraints between those at the given places. Each segment is a
    /// shape of its own.
    pub fn from_indexed<Via>(
        points: impl IntoIterator<Item: IntoPoint<Via>>,
        segments: impl IntoIterator<Item = [usize; 2]>,
    ) -> Result<Self, GeometryError> {
        let points: Vec<Point> = points.into_iter().map(IntoPoint::into_point).collect();
        let segments: Vec<[usize; 2]> = segments.into_iter().collect();
        if let Some(&index) = segments.as_flattened().iter().find(|&&end| end >= points.len()) {
            return Err(GeometryError::NoSuchPoint(index));
        }
        check_points(&points)?;
        let plan = Plan::of_segments(points.len(), &segments);
        Self::of_plan(points, &plan)
    }
}

impl<I: Variant> Default for Constrained<I> {
    fn default() -> Self {
        Self::unforced(Delaunay::default(), &Plan::default())
    }
}

impl<I: Variant> Constrained<I> {
    /// [`Constrained::new`] with any index variant.
    pub fn with_variant(shapes: &[Shape]) -> Result<Self, GeometryError> {
        let points: Vec<Point> = shapes.iter().flat_map(Shape::positions).collect();
        check_points(&points)?;
        Self::of_plan(points, &Plan::of_shapes(shapes))
    }

    /// For a box, whose corners may lie beyond the range of points.
    pub(crate) fn of_unchecked(shape: Shape) -> Result<Self, GeometryError> {
        Self::of_plan(shape.positions().collect(), &Plan::of_shapes(&[shape]))
    }

    /// As [`Constrained::from_indexed`], for segments that cross only because they were rounded.
    pub(crate) fn bending(
        points: Vec<Point>,
        segments: &[[usize; 2]],
    ) -> Result<Self, GeometryError> {
        Ok(Self::bent_into(Delaunay::of_checked(points)?, segments)?)
    }

    /// [`Constrained::bending`] for points that are triangulated already.
    pub(in crate::delaunay) fn bent_into(
        mesh: Delaunay<I>,
        segments: &[[usize; 2]],
    ) -> Result<Self, MapError> {
        let plan = Plan::of_segments(mesh.input_vertices.len(), segments);
        let mut this = Self::unforced(mesh, &plan);
        this.force_all(plan.pieces(), Crossings::Bend)?;
        Ok(this)
    }

    /// Most input has no crossings, so the arrangement is made only once one has been met.
    fn of_plan(mut points: Vec<Point>, plan: &Plan) -> Result<Self, GeometryError> {
        let mut this = Self::unforced(Delaunay::of_checked(points.clone())?, plan);
        if this.force_all(plan.pieces(), Crossings::GiveUp)? {
            return Ok(this);
        }
        drop(this);
        let segments: Vec<Planned> = plan.pieces().collect();
        let arrangement = Arrangement::of_segments(
            segments.iter().map(|it| it.ends.map(|i| points[i])),
            BYTES_PER_CROSSING,
        )?;
        let (plane, given, mut places) =
            (arrangement.unrounded(), points.len(), Attribute::default());
        for vertex in plane.map().vertices() {
            places[vertex] = points.len();
            points.push(into_range(plane.points()[vertex]));
        }
        let pieces = plane.map().edges().map(|h| Planned {
            ends: [places[h.vertex()], places[h.mnext().vertex()]],
            segments: arrangement.segments_on(h.whole()).map(|i| segments[i].segments[0]).collect(),
        });
        let mut this = Self::unforced(Delaunay::of_checked(points)?, plan);
        this.may_be_bent = true;
        this.force_all(pieces, Crossings::Bend)?;
        this.input_vertices.truncate(given);
        Ok(this)
    }

    /// The triangulation with all its shapes listed, and none of them drawn.
    fn unforced(Delaunay { mut mesh, input_vertices }: Delaunay<I>, plan: &Plan) -> Self {
        let plane = &mut mesh.plane;
        let shapes = Shapes::new(plane, plan.runs.iter().cloned());
        let mut corners = plan.corners.clone();
        let mut roles = vec![Role::default(); plane.map().vertex_bound()];
        for vertex in &input_vertices[..plan.pinned] {
            roles[vertex.index()].is_pinned = true;
        }
        for entry in shapes.entries(plane) {
            for number in entry.rows.clone() {
                let corner = &mut corners[number as usize];
                corner.shape = entry.id;
                corner.vertex = input_vertices[plan.places[number as usize]];
                let first = &mut roles[corner.vertex.index()].first_corner;
                corner.sibling = std::mem::replace(first, corners::Link::to(number));
            }
        }
        let sources = Sources::new(plane);
        let corners = plane.add_column(corners);
        let roles = plane.add_column(Attribute::from_values(roles, Role::default()));
        let keep = plane.add_column(vec![Keep::All]);
        mesh.walls = Some(sources);
        Self {
            mesh,
            input_vertices,
            shapes,
            corners,
            roles,
            sources,
            may_be_bent: false,
            keep,
            covers: Covers::default(),
            enclosed: OnceLock::new(),
        }
    }

    fn force_all(
        &mut self,
        planned: impl Iterator<Item = Planned>,
        crossings: Crossings,
    ) -> Result<bool, MapError> {
        let piece = |Planned { ends, segments }| Piece {
            ends: ends.map(|i| self.input_vertices[i]),
            segments,
        };
        let mut pending: Vec<Piece> = planned.map(piece).collect();
        // Vertex numbers are in spatial order, so this keeps the work in the cache.
        pending.sort_unstable_by_key(|piece| piece.ends);
        self.force(pending, crossings)
    }
}
