//! The neighbourhood of a segment, for searches in trees of boxes.

use super::{MIN_COORDINATE, Point, Vector};

/// What a band is widened by, as a share of the largest coordinate. The test against the line is
/// off by up to 8 steps, and rounding moves an edge and a vertex together by up to 2.
const SLACK: f64 = 16.0 * f64::EPSILON;

/// A segment, widened. It holds every point within a distance of it, and some more.
#[derive(Clone, Copy, Debug)]
pub struct Band {
    start: Point,
    along: Vector,
    min: Point,
    max: Point,
    /// The greatest cross product of `along` with the way from the start to a point of the band.
    reach: f64,
}

impl Band {
    /// Holds what is within `distance` of the segment, and what rounding may bring onto it.
    #[inline]
    pub fn new([start, end]: [Point; 2], distance: f64) -> Self {
        let (min, max, along) = (start.inf(&end), start.sup(&end), end - start);
        let size = min.coords.amax().max(max.coords.amax());
        // Coordinates below the range of input are rounded to zero.
        let width = distance + SLACK * (size + distance) + 4.0 * MIN_COORDINATE;
        Self {
            start,
            along,
            min: min.map(|c| c - width),
            max: max.map(|c| c + width),
            reach: width * (along.x.abs() + along.y.abs()),
        }
    }

    /// Whether the box from `min` to `max` may have a point in the band.
    #[inline]
    pub fn meets(&self, min: Point, max: Point) -> bool {
        if !self.is_near(min, max) {
            return false;
        }
        // Cutting the box down keeps its numbers, and so their errors, as small as the segment's.
        let low = min.sup(&self.min) - self.start;
        let high = max.inf(&self.max) - self.start;
        let rises = [self.along.x * low.y, self.along.x * high.y];
        let runs = [self.along.y * low.x, self.along.y * high.x];
        let leftmost = rises[0].max(rises[1]) - runs[0].min(runs[1]);
        let rightmost = rises[0].min(rises[1]) - runs[0].max(runs[1]);
        (leftmost >= -self.reach) & (rightmost <= self.reach)
    }

    /// For a point that [is near](Band::is_near).
    #[inline]
    pub fn holds(&self, point: Point) -> bool {
        self.along.perp(&(point - self.start)).abs() <= self.reach
    }

    /// Whether the band's bounding box and the box from `min` to `max` overlap.
    #[inline]
    pub fn is_near(&self, min: Point, max: Point) -> bool {
        (max.x >= self.min.x)
            & (self.max.x >= min.x)
            & (max.y >= self.min.y)
            & (self.max.y >= min.y)
    }
}
