//! Heights for the vertices of a result, from those of its input.
//!
//! An input position keeps its height; of equal ones, the first counts. A vertex that was added gets
//! one by linear interpolation: within the input's constrained triangulation, as a terrain has it; or if
//! it is a crossing in a result without triangles, along one of the segments that cross there.

use std::collections::HashMap;
use std::sync::OnceLock;

use crate::delaunay::Constrained;
use crate::formats::heights::note_on_clashes;
use crate::geometry::{Point, Shape, key, ring};
use crate::layer::{Geometry, Layer, Position, Slopes};
use crate::terrain::at_all_vertices;
use crate::topology::{Attribute, VertexId};

/// Where a result has vertices that its input has not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Added {
    Nowhere,
    AtCrossings,
    Anywhere,
}

pub struct Surface {
    added: Added,
    known: HashMap<[u64; 2], f64>,
    /// The positions whose heights were passed over.
    clashes: Vec<Point>,
    /// Empty if nothing is added. What follows is made from these when it is first needed.
    inputs: Vec<Geometry>,
    segments: OnceLock<Slopes>,
    mesh: OnceLock<Option<Mesh>>,
}

struct Mesh {
    triangles: Constrained,
    heights: Attribute<VertexId, f64>,
    hull: Slopes,
}

impl Surface {
    /// `None` unless every position has a height.
    pub fn of(layers: &[&Layer], added: Added) -> Option<Self> {
        let (mut known, mut inputs, mut clashes) = (HashMap::new(), Vec::new(), Vec::new());
        for layer in layers {
            let heights = layer.heights().filter(|heights| !heights.iter().any(|h| h.is_nan()))?;
            for (&point, &height) in layer.points().iter().zip(heights) {
                if *known.entry(key(point)).or_insert(height) != height {
                    clashes.push(point);
                }
            }
            if added != Added::Nowhere {
                inputs.extend((0..layer.shape_count()).map(|shape| layer.geometry(shape)));
            }
        }
        let (segments, mesh) = (OnceLock::new(), OnceLock::new());
        (!known.is_empty()).then_some(Self { added, known, clashes, inputs, segments, mesh })
    }

    pub fn note_on_clashes(&self) -> Option<String> {
        Some(note_on_clashes(*self.clashes.first()?, self.clashes.len()))
    }

    pub fn height(&self, point: Point) -> f64 {
        let is_known = self.known.contains_key(&key(point));
        let within =
            if is_known || self.added != Added::Anywhere { None } else { self.within_mesh(point) };
        within.filter(|height| height.is_finite()).unwrap_or_else(|| self.at_vertex(point))
    }

    /// For an input position or a crossing.
    fn at_vertex(&self, point: Point) -> f64 {
        let known = self.known.get(&key(point)).copied();
        known
            .or_else(|| self.segments.get_or_init(|| Slopes::of(&self.inputs)).height(point))
            .unwrap_or(0.0)
    }

    fn input_mesh(&self) -> Option<Mesh> {
        let shapes: Vec<Shape> =
            self.inputs.iter().map(|geometry| geometry.shape.clone()).collect();
        let triangles = Constrained::new(&shapes).ok()?;
        let corners: Vec<Point> =
            triangles.hull().flat_map(|vertex| triangles.subdivision().point(vertex)).collect();
        let position = |point| Position { point, height: self.at_vertex(point) };
        let hull = Slopes::new(ring::sides(&corners).map(|(from, to)| [from, to].map(position)));
        let given = shapes.iter().flat_map(Shape::positions).map(|point| self.at_vertex(point));
        let heights = at_all_vertices(&triangles, &Vec::from_iter(given));
        Some(Mesh { triangles, heights, hull })
    }

    fn within_mesh(&self, point: Point) -> Option<f64> {
        let Mesh { triangles, heights, hull } =
            self.mesh.get_or_init(|| self.input_mesh()).as_ref()?;
        let Some(blend) = triangles.blend_at(point) else { return hull.height(point) };
        Some(blend.of(|vertex| heights[vertex]))
    }
}
