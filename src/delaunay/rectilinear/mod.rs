//! The Delaunay graph of the L1 and L∞ metrics.

mod insert;

use super::build;
use crate::geometry::number::{Long, Scale};
use crate::geometry::{GeometryError, IntoPoint, Metric, Point, check_points};
use crate::subdivision::Subdivision;
use crate::topology::arena::MAX_VERTICES;
use crate::topology::{Map, VertexId};

/// The dual graph of the Voronoi diagram in the L1 or the L∞ metric.
///
/// Two sites on a diagonal (in L1), or level with each other (in L∞), are equally far from whole areas.
/// **Each place there goes to the site that is nearer in a straight line.** So their border is the
/// usual bisector, and the cells of a grid are its rectangles.
///
/// ```
/// use panework::delaunay::Rectilinear;
/// use panework::geometry::{Bounds, Metric};
///
/// let pins = Rectilinear::new([[1.0, 1.0], [5.0, 3.0]], Metric::L1)?;
/// let cells = pins.clip(Bounds::new([0.0, 0.0], [6.0, 4.0])?)?;
/// let borders = cells.get(0).unwrap().borders();
/// let bent = [[4.0, 0.0], [4.0, 1.0], [2.0, 3.0], [2.0, 4.0]].map(Into::into);
/// assert!(borders[0].lines().eq([&bent]));
/// # Ok::<(), panework::geometry::GeometryError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rectilinear {
    plane: Subdivision,
    metric: Metric,
    input_vertices: Vec<VertexId>,
}

impl Rectilinear {
    /// Exact, and in n log n time on average. Equal points are one vertex.
    ///
    /// Fails if a coordinate is [out of range](crate::geometry::check_point).
    pub fn new<Via>(
        points: impl IntoIterator<Item: IntoPoint<Via>>,
        metric: Metric,
    ) -> Result<Self, GeometryError> {
        let mut points: Vec<Point> = points.into_iter().map(IntoPoint::into_point).collect();
        check_points(&points)?;
        if points.len() + insert::FRAME_CORNERS > MAX_VERTICES {
            return Err(GeometryError::TooLarge);
        }
        if points.is_empty() {
            return Ok(Self { plane: Subdivision::new(), metric, input_vertices: Vec::new() });
        }
        let input_vertices = build::sort_spatially(&mut points);
        let scale = Scale::of(points.iter().flat_map(|point| [point.x, point.y]));
        let plane = if scale.is_short() {
            insert::triangulate::<i128>(points, metric, scale)?
        } else {
            insert::triangulate::<Long>(points, metric, scale)?
        };
        Ok(Self { plane, metric, input_vertices })
    }

    /// The sites, with a straight edge between any two whose cells touch. Where four cells meet, one
    /// of the two opposite pairs has an edge too.
    ///
    /// It is connected, and its bounded windows are triangles, but they need not fill the convex hull.
    pub fn subdivision(&self) -> &Subdivision {
        &self.plane
    }

    /// The topology. Its [dual](Map::dual) is that of the Voronoi diagram.
    pub fn map(&self) -> &Map {
        self.plane.map()
    }

    /// The metric.
    pub fn metric(&self) -> Metric {
        self.metric
    }

    /// The vertex of each input point, in their order.
    pub fn input_vertices(&self) -> &[VertexId] {
        &self.input_vertices
    }
}
