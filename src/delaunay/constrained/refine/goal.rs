//! The limits in the forms in which they are tested, and the rule that makes the work end.

use super::limits::{AreaLimits, Quality};
use super::triangle::{Angle, Triangle};
use crate::geometry::Point;

/// For the sake of an angle, no vertex is put nearer to another than its size divided by this. On
/// coastlines, 8 was enough at 36°, and 16 at 39°.
const SHRINKAGE: f64 = 32.0;

/// New vertices aim at this many degrees more than the limit, and moved ones at this many. Of the
/// values from 0.3 to 2, these gave the fewest triangles.
const NEW_MARGIN: f64 = 1.0;
const MOVED_MARGIN: f64 = 0.3;

/// Up to this many degrees, moving vertices saves 3 to 7% of them, and costs more time than that.
const MOST_WITHOUT_MOVES: f64 = 30.0;

/// Under a lower limit, lenses are still those for this many degrees, which keeps vertices off the
/// constraints.
const LEAST_FOR_LENSES: f64 = 20.0;

pub struct Goal<'a> {
    pub angle: Angle,
    pub double: Angle,
    /// What new vertices are placed for.
    pub aim: Angle,
    /// What vertices are moved for, if any are.
    pub aim_of_moves: Option<Angle>,
    /// A constrained edge's lens holds the points at which a path from end to end would turn by less
    /// than this. The triangle that such a point makes with the edge is thin.
    pub lens: Angle,
    pub is_boundary_unsplit: bool,
    function: Option<&'a (dyn Fn(Point) -> f64 + Sync)>,
}

impl<'a> Goal<'a> {
    pub fn new(quality: Quality, limits: &AreaLimits<'a>) -> Self {
        let degrees = quality.min_angle;
        Self {
            angle: Angle::of_degrees(degrees),
            double: Angle::of_degrees(2.0 * degrees),
            aim: Angle::of_degrees(degrees + NEW_MARGIN),
            aim_of_moves: (degrees > MOST_WITHOUT_MOVES)
                .then(|| Angle::of_degrees(degrees + MOVED_MARGIN)),
            lens: Angle::of_degrees(2.0 * degrees.max(LEAST_FOR_LENSES)),
            is_boundary_unsplit: quality.is_boundary_unsplit,
            function: limits.function,
        }
    }

    /// The limit for a triangle in a region that has `max_area`.
    #[inline(always)]
    pub fn max_area_of(&self, triangle: Triangle, max_area: f64) -> f64 {
        let own = self.function.map(|function| function(triangle.centroid()));
        own.filter(|&own| own > 0.0).map_or(max_area, |own| own.min(max_area))
    }

    #[inline(always)]
    pub fn finds_too_large(&self, triangle: Triangle, max_area: f64) -> bool {
        triangle.is_larger_than(self.max_area_of(triangle, max_area))
    }

    #[inline(always)]
    pub fn is_met_by(&self, triangle: Triangle, max_area: f64) -> bool {
        !triangle.is_thinner_than(self.angle) && !self.finds_too_large(triangle, max_area)
    }
}

/// Which limit a vertex is added for. That on area is met at any cost.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    Angle,
    Area,
}

impl Reason {
    /// The size of a vertex that is `clearance` from the nearest, among features of `size`; or `None`
    /// if it may not be put there.
    #[inline]
    pub fn allows(self, size: impl FnOnce() -> f64, clearance: f64) -> Option<f64> {
        match self {
            Self::Angle => Some(size()).filter(|&size| clearance * SHRINKAGE >= size),
            Self::Area => Some(clearance),
        }
    }
}
