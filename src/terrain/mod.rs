//! Surfaces through scattered heights: interpolation, grids and contours.
//!
//! ```
//! use panework::terrain::{Method, Terrain};
//!
//! let corners = [[0.0, 0.0], [4.0, 0.0], [4.0, 4.0], [0.0, 4.0], [2.0, 2.0]];
//! let pyramid = Terrain::new(corners, &[0.0, 0.0, 0.0, 0.0, 10.0])?;
//! assert_eq!(pyramid.height([1.0, 2.0], Method::Linear), Some(5.0));
//! assert_eq!(pyramid.height([9.0, 2.0], Method::Natural), None);
//!
//! let contours = pyramid.contours(&[5.0])?;
//! assert!(contours.len() == 1 && contours[0].is_closed());
//! let areas: Vec<f64> = pyramid.bands(&[5.0])?.iter().map(|band| band.area()).collect();
//! assert_eq!(areas, [12.0, 4.0]);
//! # Ok::<(), panework::geometry::GeometryError>(())
//! ```

mod bands;
mod chains;
mod contours;
mod grid;
mod interpolate;
mod levels;

pub use bands::Band;
pub use contours::Contour;
pub use grid::Grid;
pub use interpolate::Method;

use crate::delaunay::{Constrained, Delaunay, Triangulation};
use crate::geometry::{GeometryError, IntoPoint, Shape, ring};
use crate::topology::{Attribute, VertexId};

/// Products of a height and two lengths then stay far from overflow.
const MAX_HEIGHT: f64 = 1e100;

/// A triangulation with a height at each vertex. It covers the convex hull of its points.
///
/// Of equal points, the first gives the height; the others are its [clashes](Terrain::clashes) if they
/// have another. Where breaklines cross, the height is the mean of theirs.
#[derive(Clone, Debug)]
pub struct Terrain {
    net: Net,
    heights: Attribute<VertexId, f64>,
    clashes: Vec<usize>,
}

#[derive(Clone, Debug)]
enum Net {
    Plain(Box<Delaunay>),
    WithBreaklines(Box<Constrained>),
}

impl Terrain {
    /// The Delaunay triangulation of `points`, which have one height each.
    pub fn new<Via>(
        points: impl IntoIterator<Item: IntoPoint<Via>>,
        heights: &[f64],
    ) -> Result<Self, GeometryError> {
        let mesh = Delaunay::new(points)?;
        check_heights(mesh.input_vertices().len(), heights)?;
        let values = at_vertices(mesh.input_vertices(), heights);
        let clashes = clashes(mesh.input_vertices(), heights, &values);
        Ok(Self { net: Net::Plain(mesh.into()), heights: values, clashes })
    }

    /// The constrained triangulation of `shapes`, with one height for each of their
    /// [positions](Shape::positions). Lines and rings are breaklines: the surface is straight along
    /// them, and nothing on one side bears on the other.
    pub fn with_breaklines(shapes: &[Shape], heights: &[f64]) -> Result<Self, GeometryError> {
        let mesh = Constrained::new(shapes)?;
        check_heights(mesh.input_vertices().len(), heights)?;
        let values = at_all_vertices(&mesh, heights);
        let clashes = clashes(mesh.input_vertices(), heights, &values);
        Ok(Self { net: Net::WithBreaklines(mesh.into()), heights: values, clashes })
    }

    /// The triangles.
    pub fn triangulation(&self) -> &Triangulation {
        match &self.net {
            Net::Plain(mesh) => mesh,
            Net::WithBreaklines(mesh) => mesh,
        }
    }

    /// The same with its constraints, if there are breaklines.
    #[cfg(feature = "gui")]
    pub(crate) fn constrained(&self) -> Option<&Constrained> {
        match &self.net {
            Net::Plain(_) => None,
            Net::WithBreaklines(mesh) => Some(mesh),
        }
    }

    /// The height of each vertex.
    pub fn vertex_heights(&self) -> &Attribute<VertexId, f64> {
        &self.heights
    }

    /// The places in the input whose heights were passed over, since an earlier point there has another.
    pub fn clashes(&self) -> &[usize] {
        &self.clashes
    }

    /// The least and the greatest height. `None` without points.
    pub fn range(&self) -> Option<[f64; 2]> {
        let heights = self.triangulation().map().vertices().map(|vertex| [self.heights[vertex]; 2]);
        heights.reduce(|[least, greatest], [height, _]| [least.min(height), greatest.max(height)])
    }
}

fn check_heights(points: usize, heights: &[f64]) -> Result<(), GeometryError> {
    if heights.len() != points {
        return Err(GeometryError::HeightCount { points, heights: heights.len() });
    }
    match heights.iter().position(|height| !(-MAX_HEIGHT..=MAX_HEIGHT).contains(height)) {
        Some(index) => Err(GeometryError::BadHeight { value: heights[index], index }),
        None => Ok(()),
    }
}

/// Gives each vertex the first of its values, and any other NaN.
fn at_vertices(vertices: &[VertexId], values: &[f64]) -> Attribute<VertexId, f64> {
    let mut table = Attribute::new(f64::NAN);
    for (&vertex, &value) in vertices.iter().zip(values).rev() {
        table[vertex] = value;
    }
    table
}

/// The same for a mesh that has not been edited, whose crossings get the mean along their segments.
pub(crate) fn at_all_vertices(mesh: &Constrained, values: &[f64]) -> Attribute<VertexId, f64> {
    let (mut table, plane) = (at_vertices(mesh.input_vertices(), values), mesh.subdivision());
    for crossing in mesh.map().vertices() {
        if !table[crossing].is_nan() {
            continue;
        }
        let (mut sum, mut count) = (0.0, 0.0);
        for ends in plane.spokes(crossing).flat_map(|spoke| mesh.segments_on(spoke.whole())) {
            let share = ring::share(plane.points()[crossing], ends.map(|end| plane.points()[end]));
            sum += table[ends[0]] + share * (table[ends[1]] - table[ends[0]]);
            count += 1.0;
        }
        table[crossing] =
            if count > 0.0 { sum / count } else { mean_of_neighbours(mesh, &table, crossing) };
    }
    table
}

/// For a crossing that its segments were bent away from, towards a vertex a few steps of `f64` off.
fn mean_of_neighbours(
    mesh: &Constrained,
    table: &Attribute<VertexId, f64>,
    vertex: VertexId,
) -> f64 {
    let plane = mesh.subdivision();
    let (mut sum, mut weights) = (0.0, f64::MIN_POSITIVE);
    for spoke in plane.spokes(vertex).filter(|spoke| !table[spoke.mnext().vertex()].is_nan()) {
        sum += table[spoke.mnext().vertex()] / plane.length(spoke);
        weights += 1.0 / plane.length(spoke);
    }
    sum / weights
}

fn clashes(vertices: &[VertexId], given: &[f64], taken: &Attribute<VertexId, f64>) -> Vec<usize> {
    (0..given.len()).filter(|&place| taken[vertices[place]] != given[place]).collect()
}
