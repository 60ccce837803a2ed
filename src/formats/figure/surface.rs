//! Heights for the vertices of a result, from those of its input.
//!
//! An input position keeps its height; of equal ones, the first counts. A vertex that was added gets
//! one by linear interpolation: within the input's constrained triangulation, or if it is a crossing,
//! along one of the segments that cross there.

use std::collections::HashMap;
use std::sync::OnceLock;

use crate::delaunay::Constrained;
use crate::geometry::{Point, Shape, key, ring};
use crate::layer::{Geometry, Layer, Position, Slopes};
use crate::subdivision::Location;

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
    /// Empty if nothing is added. What follows is made from these when it is first needed.
    inputs: Vec<Geometry>,
    segments: OnceLock<Slopes>,
    mesh: OnceLock<Option<Mesh>>,
}

struct Mesh {
    triangles: Constrained,
    hull: Slopes,
}

impl Surface {
    /// `None` unless every position has a height.
    pub fn of(layers: &[&Layer], added: Added) -> Option<Self> {
        let (mut known, mut inputs) = (HashMap::new(), Vec::new());
        for layer in layers {
            let heights = layer.heights().filter(|heights| !heights.iter().any(|h| h.is_nan()))?;
            for (&point, &height) in layer.points().iter().zip(heights) {
                known.entry(key(point)).or_insert(height);
            }
            if added != Added::Nowhere {
                inputs.extend((0..layer.shape_count()).map(|shape| layer.geometry(shape)));
            }
        }
        let (segments, mesh) = (OnceLock::new(), OnceLock::new());
        (!known.is_empty()).then_some(Self { added, known, inputs, segments, mesh })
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
        Some(Mesh { hull, triangles })
    }

    /// `None` at a vertex.
    fn within_mesh(&self, point: Point) -> Option<f64> {
        let Mesh { triangles, hull } = self.mesh.get_or_init(|| self.input_mesh()).as_ref()?;
        let [a, b, c] = match triangles.locate(point).ok()? {
            Location::Vertex(_) => return None,
            Location::Outside => return hull.height(point),
            Location::Window(window) => triangles.triangle(window)?,
            Location::Edge(edge) => triangles
                .map()
                .edge_half_edge(edge)
                .ok()?
                .sides()
                .find_map(|side| triangles.triangle(side.window()))?,
        };
        // Each corner weighs as much as the triangle that the point makes with the side across from it.
        let weights = [[b, c], [c, a], [a, b]].map(|[from, to]| ring::area(&[from, to, point]));
        let heights = [a, b, c].map(|corner| self.at_vertex(corner));
        let rise = weights[1] * (heights[1] - heights[0]) + weights[2] * (heights[2] - heights[0]);
        Some(heights[0] + rise / weights.iter().sum::<f64>())
    }
}
