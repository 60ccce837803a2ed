//! What a refinement is asked for.

use std::collections::BTreeMap;
use std::fmt;

use crate::geometry::{GeometryError, IntoPoint, Point, check_point};
use crate::subdivision::ShapeId;

/// Above about this many degrees, refinement stops converging on ordinary input.
pub const GREATEST_MIN_ANGLE: f64 = 38.0;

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
    pub(super) min_angle: f64,
    pub(super) max_area: Option<f64>,
    pub(super) is_boundary_unsplit: bool,
    pub(super) smoothing: u32,
}

fn checked_area(area: f64) -> Result<f64, GeometryError> {
    if area > 0.0 { Ok(area) } else { Err(GeometryError::BadQuality) }
}

impl Quality {
    /// No angle is below `degrees`, which is from 0 to 38, except within sharper corners of the input.
    pub fn with_min_angle(self, degrees: f64) -> Result<Self, GeometryError> {
        if !(0.0..=GREATEST_MIN_ANGLE).contains(&degrees) {
            return Err(GeometryError::BadQuality);
        }
        Ok(Self { min_angle: degrees, ..self })
    }

    /// No triangle is larger than `area`, which is positive.
    pub fn with_max_area(self, area: f64) -> Result<Self, GeometryError> {
        Ok(Self { max_area: Some(checked_area(area)?), ..self })
    }

    /// Whether the edges round the kept triangles stay whole, as they must where the mesh is to meet
    /// another. Triangles beside them may then miss the angle.
    #[must_use]
    pub fn with_unsplit_boundary(self, is_unsplit: bool) -> Self {
        Self { is_boundary_unsplit: is_unsplit, ..self }
    }

    /// Afterwards, moves each added inner vertex towards the middle of its neighbours, up to `rounds`
    /// times, where that widens its least angle. The limits still hold.
    #[must_use]
    pub fn with_smoothing(self, rounds: u32) -> Self {
        Self { smoothing: rounds, ..self }
    }
}

/// Limits on the area of triangles that differ from place to place. Where several apply, the least
/// counts.
#[derive(Clone, Default)]
pub struct AreaLimits<'a> {
    pub(super) shapes: BTreeMap<ShapeId, f64>,
    pub(super) seeds: Vec<Seed>,
    pub(super) function: Option<&'a (dyn Fn(Point) -> f64 + Sync)>,
}

#[derive(Clone, Copy, Debug)]
pub struct Seed {
    pub point: Point,
    pub max_area: f64,
}

impl<'a> AreaLimits<'a> {
    /// None at all.
    pub fn new() -> Self {
        Self::default()
    }

    /// A limit for the triangles that the polygons of `shape` cover.
    pub fn with_shape(mut self, shape: ShapeId, max_area: f64) -> Result<Self, GeometryError> {
        self.shapes.insert(shape, checked_area(max_area)?);
        Ok(self)
    }

    /// A limit for the triangles that can be reached from `seed` without crossing a constraint.
    pub fn with_region<Via>(
        mut self,
        seed: impl IntoPoint<Via>,
        max_area: f64,
    ) -> Result<Self, GeometryError> {
        let point = seed.into_point();
        check_point(point)?;
        self.seeds.push(Seed { point, max_area: checked_area(max_area)? });
        Ok(self)
    }

    /// A limit for each triangle, by its centroid. A value that is not positive is no limit.
    #[must_use]
    pub fn with_function(self, max_area: &'a (dyn Fn(Point) -> f64 + Sync)) -> Self {
        Self { function: Some(max_area), ..self }
    }
}

impl fmt::Debug for AreaLimits<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("AreaLimits");
        fields.field("shapes", &self.shapes).field("seeds", &self.seeds).finish_non_exhaustive()
    }
}
