//! Points, boxes and exact predicates.
//!
//! No tolerance decides anything here. The predicates are exact for every point that
//! [`check_point`] accepts, and constructed points are the exact ones, correctly rounded.

mod band;
mod bounds;
mod centroid;
mod convert;
mod decimal;
mod flaw;
pub(crate) mod lattice;
mod newton;
pub(crate) mod number;
mod point_tree;
mod polygon;
pub(crate) mod power;
mod predicates;
pub(crate) mod ring;
mod shape;
pub(crate) mod sphere;
pub(crate) mod square;

pub use bounds::Bounds;
pub use convert::{IntoPoint, point_from_geo};
pub use flaw::Flaw;
pub use lattice::Wrap;
pub use polygon::Polygon;
pub use predicates::{in_circle, orientation};
pub use shape::Shape;
pub use sphere::EARTH_RADIUS;
pub use square::Metric;

pub(crate) use band::Band;
pub(crate) use centroid::centroid;
pub(crate) use point_tree::PointTree;
pub(crate) use predicates::{Apex, Chord, inside_circle, turns_left};

use crate::topology::{EdgeId, Element, MapError, VertexId, WindowId};

/// A point of the plane, with y upwards.
pub type Point = nalgebra::Point2<f64>;

/// A direction or a displacement.
pub type Vector = nalgebra::Vector2<f64>;

/// The greatest magnitude of a coordinate. The in-circle test overflows from about 1e77.
pub const MAX_COORDINATE: f64 = 1e40;

/// The least magnitude of a coordinate other than zero. The in-circle test multiplies four
/// differences, each as small as one part in 1e16 of this, and must not underflow.
pub const MIN_COORDINATE: f64 = 1e-40;

/// Geometry that cannot be worked on.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum GeometryError {
    /// A coordinate is not a number, or is outside the range in which predicates are exact.
    #[error(
        "the coordinate {value:e} is out of range: it must be 0, or from 1e-40 to 1e40 in magnitude"
    )]
    #[non_exhaustive]
    OutOfRange {
        /// The coordinate.
        value: f64,
        /// The position of its point in the input, where there were several.
        index: Option<usize>,
    },
    /// A point for the sphere is no longitude and latitude.
    #[error(
        "({x}, {y}) is no longitude and latitude: those are degrees from -360 to 360, and from -90 to 90"
    )]
    #[non_exhaustive]
    NotDegrees {
        /// What was taken for its longitude.
        x: f64,
        /// What was taken for its latitude.
        y: f64,
        /// Its position in the input.
        index: usize,
    },
    /// A region for the sphere does not fit on it.
    #[error(
        "a region on the sphere is in degrees: at most 360 wide, within -360 to 360, and with latitudes from -90 to 90"
    )]
    RegionNotDegrees,
    /// A box has no area, or a side out of range.
    #[error("a box needs X0 < X1 and Y0 < Y1, each 0 or from 1e-60 to 1e60 in magnitude")]
    BadBounds,
    /// A weight is not a number, or is outside the range in which predicates are exact.
    #[error("the weight {0:e} is out of range: it must be 0, or from 1e-80 to 1e80 in magnitude")]
    BadWeight(f64),
    /// A limit for refinement is out of range.
    #[error("the least angle must be from 0 to 38 degrees, and the greatest area positive")]
    BadQuality,
    /// A distance for snapping is out of range.
    #[error("the distance must be 0, or from 1e-40 to 1e40")]
    BadDistance,
    /// The radius of an alpha shape is out of range.
    #[error("the radius must be from 1e-40 to 1e40")]
    BadRadius,
    /// The size of a grid's cells, or the step between levels, is not a positive number.
    #[error("the spacing must be a positive number")]
    BadSpacing,
    /// A height or a level is not a number, or too large to reckon with.
    #[error("the height {value:e} is out of range: it must be at most 1e100 in magnitude")]
    #[non_exhaustive]
    BadHeight {
        /// The height.
        value: f64,
        /// Its position in the input.
        index: usize,
    },
    /// There is not one height for each point.
    #[error("there are {points} points, but {heights} heights")]
    #[non_exhaustive]
    HeightCount {
        /// The number of points.
        points: usize,
        /// The number of heights.
        heights: usize,
    },
    /// A region has no polygon with an area.
    #[error("the region has no polygon with an area; lines, even closed ones, enclose nothing")]
    EmptyRegion,
    /// A segment names a point past the last.
    #[error("there is no point {0}")]
    NoSuchPoint(usize),
    /// The shape was removed, or is of another arrangement or triangulation.
    #[error("there is no such shape")]
    NoSuchShape,
    /// No other vertex can be put where this one is.
    #[error("{0} is there already")]
    Occupied(VertexId),
    /// The edit would make something touch or pass this vertex or edge.
    #[error("{0} is in the way")]
    Blocked(Element),
    /// An edge would start and end at this vertex.
    #[error("an edge cannot join {0} to itself")]
    Loop(VertexId),
    /// The vertex had to be an end of the edge.
    #[error("{0} is not an end of {1}")]
    NotAnEnd(VertexId, EdgeId),
    /// An edge can be flipped only between two empty triangles that make a convex shape.
    #[error("{0} is not the diagonal of an empty convex quadrilateral")]
    NotADiagonal(EdgeId),
    /// The window is unbounded, has a hole, or has a side that the point does not face.
    #[error("the point does not see all of {0}")]
    NotStarShaped(WindowId),
    /// The vertex had to have empty triangles all round it.
    #[error("{0} is not the centre of a star of triangles")]
    NotACentre(VertexId),
    /// The windows had to differ and have an edge between them.
    #[error("{0} and {1} have no edge between them")]
    NotNeighbours(WindowId, WindowId),
    /// So many vertices and edges lie within a few steps of `f64` that no crossing fits in.
    #[error("there is no room for a crossing near ({x}, {y})")]
    #[non_exhaustive]
    Crowded {
        /// Where that is.
        x: f64,
        /// Where that is.
        y: f64,
    },
    /// The vertex is only where two constraints cross, and goes where they go.
    #[error("{0} is a crossing of constraints; edit those instead")]
    Crossing(VertexId),
    /// A limit on the stretch of paths is below 1, or no number.
    #[error("the stretch must be 1 or more")]
    BadStretch,
    /// An obstacle is not rectilinear.
    #[error("obstacle {} has a side from ({x}, {y}) that is neither level nor upright", index + 1)]
    #[non_exhaustive]
    SlantingObstacle {
        /// Its place among the shapes.
        index: usize,
        /// Where the side starts.
        x: f64,
        /// Where the side starts.
        y: f64,
    },
    /// A pin is inside an obstacle.
    #[error("pin {}, at ({x}, {y}), is inside obstacle {}", index + 1, obstacle + 1)]
    #[non_exhaustive]
    InObstacle {
        /// Its place in its net.
        index: usize,
        /// Where it is.
        x: f64,
        /// Where it is.
        y: f64,
        /// The obstacle's place among the shapes.
        obstacle: usize,
    },
    /// Obstacles cut a pin off from the others.
    #[error("pin {}, at ({x}, {y}), is walled in by obstacles", index + 1)]
    #[non_exhaustive]
    WalledIn {
        /// Its place in its net.
        index: usize,
        /// Where it is.
        x: f64,
        /// Where it is.
        y: f64,
    },
    /// The key is that of an attribute of another subdivision.
    #[error("there is no such attribute")]
    NoSuchAttribute,
    /// A map and its points are not a subdivision.
    #[error(transparent)]
    Invalid(#[from] Flaw),
    /// The result would have more elements than one map can hold.
    #[error("the result would be too large")]
    TooLarge,
    /// The segments cross in more places than would fit in memory.
    #[error(
        "the result would be too large: the segments cross in more than the limit of 25 million places"
    )]
    TooManyCrossings,
    /// The segments cross in more places than this machine has memory for.
    #[error(
        "the result would be too large: the segments cross in {:.1} million places or more, which takes over {:.1} GB, and that much memory is not free",
        *crossings as f64 / 1e6,
        *bytes as f64 / 1e9
    )]
    #[non_exhaustive]
    OutOfMemory {
        /// A low estimate of their number.
        crossings: usize,
        /// What so many would take.
        bytes: usize,
    },
    /// An id is dead, or the map is full.
    #[error(transparent)]
    Map(#[from] MapError),
}

#[inline]
fn within(value: f64, least: f64, greatest: f64) -> bool {
    (value == 0.0) | (least..=greatest).contains(&value.abs())
}

/// Accepts a point whose coordinates are each zero, or from [`MIN_COORDINATE`] to
/// [`MAX_COORDINATE`] in magnitude.
#[inline]
pub fn check_point(point: Point) -> Result<(), GeometryError> {
    match [point.x, point.y].into_iter().find(|&c| !within(c, MIN_COORDINATE, MAX_COORDINATE)) {
        Some(value) => Err(GeometryError::OutOfRange { value, index: None }),
        None => Ok(()),
    }
}

/// Whether the orientation test is exact at `point`. Constructed points, such as the corners of
/// cells, may lie beyond the range of input: out to the sides of a box, and nearer to zero.
pub(crate) fn is_drawable(point: Point) -> bool {
    point.iter().all(|&c| within(c, number::NEGLIGIBLE, bounds::RANGE[1]))
}

/// [`check_point`] for each point, with the position of the first bad one in the error.
#[inline]
pub(crate) fn check_points(points: &[Point]) -> Result<(), GeometryError> {
    for (index, &point) in points.iter().enumerate() {
        if let Err(GeometryError::OutOfRange { value, .. }) = check_point(point) {
            return Err(GeometryError::OutOfRange { value, index: Some(index) });
        }
    }
    Ok(())
}

/// Accepts a weight in the range of a squared coordinate: zero, or from 1e-80 to 1e80 in magnitude.
pub fn check_weight(weight: f64) -> Result<(), GeometryError> {
    if within(weight, 1e-80, 1e80) { Ok(()) } else { Err(GeometryError::BadWeight(weight)) }
}

/// What equal points, and only they, have in common, for a hash table.
pub(crate) fn key(point: Point) -> [u64; 2] {
    // Adding zero makes 0 of -0.
    [point.x, point.y].map(|c| (c + 0.0).to_bits())
}

/// A constructed point as input for another step: coordinates below the range become zero.
pub(crate) fn into_range(point: Point) -> Point {
    point.map(|c| if c.abs() < MIN_COORDINATE { 0.0 } else { c })
}
