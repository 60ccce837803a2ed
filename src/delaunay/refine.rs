//! Quality meshes, by the Delaunay refinement of the `spade` crate.
//!
//! Spade alone has three weak spots, which are worked round here. It splits the edges of the hull
//! without end where a constraint nearly runs along one, so it is given a frame instead. It does
//! the same between two constraints, and is then run again with the constraints left whole. And
//! it passes over some large triangles at sharp corners, which are bisected afterwards.

use spade::{AngleLimit, Point2, RefinementParameters, Triangulation as _};

use super::Constrained;
use super::spade::{SpadeCdt, position};
use crate::geometry::{Bounds, GeometryError, Point, into_range, ring};
use crate::subdivision::Location;
use crate::topology::{Attribute, HalfEdge, Variant, VertexId};

/// Above about this many degrees, Delaunay refinement does not converge.
const GREATEST_MIN_ANGLE: f64 = 33.0;

/// An area limit that calls for more triangles than this is taken for a mistake.
const MOST_TRIANGLES: f64 = 5e7;

/// Refinement stops after this many new vertices for each old one, and so always ends.
const GROWTH: usize = 50;

/// It may always add this many, which a few long, narrow parts can need.
const ALLOWANCE: usize = 200_000;

/// Bisection halves areas, so more rounds than this mean that `f64` has run out of digits.
const MOST_BISECTIONS: usize = 60;

/// What the triangles of a refined mesh must meet.
///
/// ```
/// use panework::delaunay::{Constrained, Quality};
/// use panework::geometry::Shape;
///
/// let mut mesh = Constrained::new(&[Shape::polygon([[0.0, 0.0], [9.0, 0.0], [0.0, 4.0]])])?;
/// mesh.keep_polygons();
/// mesh.refine(Quality::default().with_min_angle(20.0)?.with_max_area(1.0)?)?;
/// assert!(mesh.kept_triangles().count() >= 18);
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Quality {
    min_angle: f64,
    max_area: Option<f64>,
}

impl Quality {
    /// No angle is below `degrees`, which is from 0 to 33, except where the input's own are.
    pub fn with_min_angle(self, degrees: f64) -> Result<Self, GeometryError> {
        let allowed = (0.0..=GREATEST_MIN_ANGLE).contains(&degrees);
        allowed.then_some(Self { min_angle: degrees, ..self }).ok_or(GeometryError::BadQuality)
    }

    /// No triangle is larger than `area`, which is positive.
    pub fn with_max_area(self, area: f64) -> Result<Self, GeometryError> {
        (area > 0.0)
            .then_some(Self { max_area: Some(area), ..self })
            .ok_or(GeometryError::BadQuality)
    }
}

/// Points, and constraints between them.
type Drawing = (Vec<Point>, Vec<[usize; 2]>);

impl<I: Variant> Constrained<I> {
    /// Adds vertices until the kept triangles meet `quality`. Returns `false` if that could not
    /// be done, mostly because constraints nearly coincide; the mesh is valid either way.
    ///
    /// This is no edit, but a new mesh: all ids are new afterwards, each constrained edge is a shape
    /// of its own, and the polygons, the attributes and the journal are gone. What was not kept
    /// becomes a hole, as for [`Constrained::keep_enclosed`]. A vertex on a
    /// slanting edge of the hull may be rounded inwards; the sliver outside it is not kept.
    pub fn refine(&mut self, quality: Quality) -> Result<bool, GeometryError> {
        let area: f64 = self.kept_triangles().map(|corners| ring::area(&corners)).sum();
        let max_area = quality.max_area.unwrap_or(f64::INFINITY);
        if area / max_area > MOST_TRIANGLES {
            return Err(GeometryError::TooLarge);
        }
        if area == 0.0 {
            return Ok(true);
        }
        let thorough = (quality.min_angle > 0.0)
            .then(|| self.run_spade(quality, false))
            .transpose()?
            .filter(|run| run.1);
        let meets_angle = thorough.is_some() || quality.min_angle == 0.0;
        let (drawing, _) = thorough.map_or_else(|| self.run_spade(quality, true), Ok)?;
        let mut fine = self.redrawn(drawing)?;
        for _ in 0..MOST_BISECTIONS {
            let Some(drawing) = fine.bisected(max_area) else { break };
            fine = self.redrawn(drawing)?;
        }
        let meets_area = fine.kept_triangles().all(|corners| ring::area(&corners) <= max_area);
        let successor = |&vertex: &VertexId| match self.plane.point(vertex).map(|p| fine.locate(p))
        {
            Ok(Ok(Location::Vertex(vertex))) => vertex,
            _ => VertexId::NEVER,
        };
        fine.input_vertices = self.input_vertices.iter().map(successor).collect();
        *self = fine;
        Ok(meets_angle && meets_area)
    }

    /// What spade makes of the kept triangles, with the rest as it was; and whether it finished.
    fn run_spade(
        &self,
        quality: Quality,
        keep_constraints: bool,
    ) -> Result<(Drawing, bool), GeometryError> {
        let touches_kept = |h: HalfEdge<'_, I>| h.sides().any(|side| self.is_kept(side.window()));
        let (mut points, edges) =
            self.indexed(|h| touches_kept(h) && (self.is_wall(h) || self.is_border(h)));
        let (given, frame) = (points.len(), Bounds::around(points.iter().map(position)));
        points
            .extend(frame.corners().map(into_range).map(|corner| Point2::new(corner.x, corner.y)));
        let mut other =
            SpadeCdt::bulk_load_cdt(points, edges).map_err(|_| GeometryError::TooLarge)?;

        // Spade takes every constraint for a border between inside and outside.
        let only_borders =
            self.map().edges().all(|h| !(self.is_wall(h) && touches_kept(h)) || self.is_border(h));
        let max_area = quality.max_area.unwrap_or(f64::INFINITY);
        let for_area = 4.0 * (frame.size().product() / max_area).min(MOST_TRIANGLES);
        let parameters = RefinementParameters::new()
            .with_angle_limit(AngleLimit::from_deg(quality.min_angle))
            .with_max_allowed_area(max_area)
            .with_max_additional_vertices(ALLOWANCE + GROWTH * given + for_area as usize)
            .exclude_outer_faces(only_borders);
        let finished = other
            .refine(if keep_constraints { parameters.keep_constraint_edges() } else { parameters })
            .refinement_complete;

        let (mut points, mut places) = (Vec::new(), Vec::new());
        for vertex in other.vertices() {
            let point = into_range(position(vertex.data()));
            places.push(points.len());
            if vertex.index() < given
                || vertex.out_edges().any(|edge| edge.is_constraint_edge())
                || self.keeps(point)?
            {
                points.push(point);
            }
        }
        let fixed = other.undirected_edges().filter(|edge| edge.is_constraint_edge());
        let ends = fixed.map(|edge| edge.vertices().map(|end| places[end.index()]));
        let ends = ends.chain(self.indexed(|h| self.is_wall(h) && !touches_kept(h)).1);
        Ok(((points, ends.collect()), finished))
    }

    /// This mesh with a point on the longest side of each kept triangle over `max_area`, if any is.
    fn bisected(&self, max_area: f64) -> Option<Drawing> {
        let is_large =
            |h: &HalfEdge<'_, I>| self.is_kept(h.window()) && self.plane.pane_area(*h) > max_area;
        let large = self.map().all_panes().filter(is_large);
        let longest = large.filter_map(|h| {
            h.pane().max_by(|&a, &b| self.plane.length(a).total_cmp(&self.plane.length(b)))
        });
        let mut is_split = Attribute::new(false);
        let longest: Vec<_> = longest.collect();
        if longest.is_empty() {
            return None;
        }
        for h in longest {
            is_split[h.whole()] = true;
        }

        let (points, edges) = self.indexed(|_| true);
        let (mut points, mut segments): Drawing =
            (points.iter().map(position).collect(), Vec::new());
        for (h, [a, b]) in self.map().edges().zip(edges) {
            let parts = if is_split[h.id().as_edge()] {
                points.push(into_range(nalgebra::center(&points[a], &points[b])));
                vec![[a, points.len() - 1], [points.len() - 1, b]]
            } else {
                vec![[a, b]]
            };
            if self.is_wall(h) {
                segments.extend(parts);
            }
        }
        Some((points, segments))
    }

    /// Points on edges are rounded, so the drawing is triangulated anew, to be sure of a valid mesh.
    fn redrawn(&self, (points, segments): Drawing) -> Result<Self, GeometryError> {
        let mut fine = Self::bending(points, &segments)?;
        fine.keep_like(self)?;
        Ok(fine)
    }

    /// Keeps each enclosed region whose largest triangle has its middle in a kept part of `coarse`.
    fn keep_like(&mut self, coarse: &Self) -> Result<(), GeometryError> {
        let (mut kept, mut reached) = (Attribute::new(false), Attribute::new(false));
        let mut holes = Vec::new();
        self.flood(Vec::from_iter(self.plane.outer_window()), &mut reached);
        for window in self.map().windows() {
            let region = self.flood(vec![window], &mut reached);
            let triangles = region.iter().filter_map(|&window| self.triangle(window));
            let size = |[a, b, c]: &[Point; 3]| (b - a).perp(&(c - a));
            let Some([a, b, c]) = triangles.max_by(|s, t| size(s).total_cmp(&size(t))) else {
                continue;
            };
            let middle = into_range(a + ((b - a) + (c - a)) / 3.0);
            let inside = coarse.keeps(middle)?;
            if !inside {
                holes.push(middle);
            }
            for window in region {
                kept[window] = inside;
            }
        }
        self.keep_exactly(kept, holes);
        Ok(())
    }
}
