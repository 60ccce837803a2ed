//! Quality meshes, by the Delaunay refinement of the `spade` crate.

use spade::{AngleLimit, RefinementParameters, Triangulation as _};

use super::Constrained;
use super::constraints::Tags;
use super::spade::position;
use crate::geometry::{GeometryError, Point, into_range, ring};
use crate::subdivision::Location;
use crate::topology::{Attribute, HalfEdge, Variant};

/// Above about this many degrees, Delaunay refinement does not converge.
const GREATEST_MIN_ANGLE: f64 = 34.0;

/// An area limit that calls for more triangles than this is taken for a mistake.
const MOST_TRIANGLES: f64 = 5e7;

/// Refinement stops after this many new vertices for each old one, and so always ends.
const GROWTH: usize = 50;

/// It may always add this many, which a few long, narrow parts can need.
const ALLOWANCE: usize = 200_000;

/// What the triangles of a refined mesh must meet.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Quality {
    min_angle: f64,
    max_area: Option<f64>,
}

impl Quality {
    /// No angle is below `degrees`, which is from 0 to 34, except where the input's own are.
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

impl<I: Variant> Constrained<I> {
    /// Adds vertices until the kept triangles meet `quality`. Returns `false` if it stopped
    /// short, at its limit of new vertices; the mesh is valid either way.
    ///
    /// All ids are new afterwards, and the polygons of the input are forgotten. A vertex on a
    /// slanting edge of the hull may be rounded inwards; the sliver outside it is not kept.
    pub fn refine(&mut self, quality: Quality) -> Result<bool, GeometryError> {
        let area: f64 = self.kept_triangles().map(|corners| ring::area(&corners)).sum();
        let triangles = quality.max_area.map_or(0.0, |limit| area / limit);
        if triangles > MOST_TRIANGLES {
            return Err(GeometryError::TooLarge);
        }
        if area == 0.0 {
            return Ok(true);
        }
        let is_border =
            |h: HalfEdge<'_, I>| self.is_kept(h.window()) != self.is_kept(h.mnext().window());
        let mut other = self.to_spade_with(|h| self.constraints.has(h) || is_border(h));
        // Spade takes every constraint for a border between inside and outside.
        let only_borders = self.map().edges().all(|h| !self.constraints.has(h) || is_border(h));
        let parameters = RefinementParameters::new()
            .with_angle_limit(AngleLimit::from_deg(quality.min_angle))
            .with_max_allowed_area(quality.max_area.unwrap_or(f64::INFINITY))
            .with_max_additional_vertices(
                ALLOWANCE + GROWTH * other.num_vertices() + 4 * triangles as usize,
            )
            .exclude_outer_faces(only_borders);
        let complete = other.refine(parameters).refinement_complete;

        // Spade rounds the points that it puts on edges without looking again, so triangulate anew.
        let points = other.vertices().map(|vertex| into_range(position(vertex.data()))).collect();
        let fixed = other.undirected_edges().filter(|edge| edge.is_constraint_edge());
        let segments: Vec<_> =
            fixed.map(|edge| (edge.vertices().map(|end| end.index()), Tags::new())).collect();
        let mut fine = Self::bending(points, &segments)?;
        fine.keep_like(self)?;
        let mut places = Attribute::default();
        self.map().vertices().enumerate().for_each(|(place, vertex)| places[vertex] = place);
        fine.input_vertices =
            self.input_vertices.iter().map(|&vertex| fine.input_vertices[places[vertex]]).collect();
        *self = fine;
        Ok(complete)
    }

    /// Keeps each enclosed region whose largest triangle has its middle in a kept part of `coarse`.
    fn keep_like(&mut self, coarse: &Self) -> Result<(), GeometryError> {
        let (mut kept, mut reached) = (Attribute::new(false), Attribute::new(false));
        self.flood(Vec::from_iter(self.plane.outer), &mut reached);
        for window in self.map().windows() {
            let region = self.flood(vec![window], &mut reached);
            let triangles = region.iter().filter_map(|&window| self.triangle(window));
            let size = |[a, b, c]: &[Point; 3]| (b - a).perp(&(c - a));
            let Some([a, b, c]) = triangles.max_by(|s, t| size(s).total_cmp(&size(t))) else {
                continue;
            };
            let inside = match coarse.locate(into_range(a + ((b - a) + (c - a)) / 3.0))? {
                Location::Edge(edge) => coarse.is_kept(coarse.map().edge_half_edge(edge)?.window()),
                place => place.window().is_some_and(|window| coarse.is_kept(window)),
            };
            region.into_iter().for_each(|window| kept[window] = inside);
        }
        self.kept = kept;
        Ok(())
    }
}
