//! Axis-parallel boxes.

use super::{GeometryError, IntoPoint, Point, Vector, within};

/// Wider than the range of points, so that a box fits round any of them with room to spare.
pub(super) const RANGE: [f64; 2] = [1e-60, 1e60];

/// An axis-parallel box with an area.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    min: Point,
    max: Point,
}

impl Bounds {
    /// The box from its lower left corner to its upper right.
    pub fn new<A, B>(
        min: impl IntoPoint<A>,
        max: impl IntoPoint<B>,
    ) -> Result<Self, GeometryError> {
        let (min, max) = (min.into_point(), max.into_point());
        let in_range = min.iter().chain(max.iter()).all(|&c| within(c, RANGE[0], RANGE[1]));
        if in_range && min.x < max.x && min.y < max.y {
            // Adding zero turns -0 into 0, so that equal corners have equal bits.
            Ok(Self { min: min.map(|c| c + 0.0), max: max.map(|c| c + 0.0) })
        } else {
            Err(GeometryError::BadBounds)
        }
    }

    /// The bounding box of `points`, grown on every side by a tenth of its longer side.
    ///
    /// A single point gets a margin of 1, and no points count as the origin. Coordinates beyond
    /// the range of a box are brought into it.
    pub fn around<Via>(points: impl IntoIterator<Item: IntoPoint<Via>>) -> Self {
        let tame = |c: f64| if c.abs() >= RANGE[0] { c.clamp(-RANGE[1], RANGE[1]) } else { 0.0 };
        let [min, max] =
            Self::extremes(points.into_iter().map(|p| p.into_point().map(|c| tame(c * 2.0) / 2.0)))
                .unwrap_or_default();
        let side = (max - min).max();
        let margin = if side > 0.0 { (side / 10.0).max(2.0 * RANGE[0]) } else { 1.0 };
        // A margin below the spacing of the numbers would be rounded away.
        Self {
            min: min.map(|c| tame((c - margin).min(c.next_down()))),
            max: max.map(|c| tame((c + margin).max(c.next_up()))),
        }
    }

    /// The lower left and upper right corner of the least box round `points`, which may be flat.
    pub(crate) fn extremes(points: impl IntoIterator<Item = Point>) -> Option<[Point; 2]> {
        points.into_iter().map(|p| [p, p]).reduce(Self::joined)
    }

    /// Those two corners of the least box round two others.
    pub(crate) fn joined(a: [Point; 2], b: [Point; 2]) -> [Point; 2] {
        [a[0].inf(&b[0]), a[1].sup(&b[1])]
    }

    /// The lower left corner.
    pub fn min(&self) -> Point {
        self.min
    }

    /// The upper right corner.
    pub fn max(&self) -> Point {
        self.max
    }

    /// The width and the height.
    pub fn size(&self) -> Vector {
        self.max - self.min
    }

    /// The corners, counter-clockwise from the lower left.
    pub fn corners(&self) -> [Point; 4] {
        let Self { min, max } = *self;
        [min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_margin_is_a_tenth_of_the_longer_side() {
        let bounds = Bounds::around([Point::new(0.0, 0.0), Point::new(10.0, 5.0)]);
        assert_eq!(bounds, Bounds::new([-1.0, -1.0], [11.0, 6.0]).unwrap());
    }

    #[test]
    fn a_box_around_anything_is_a_box() {
        let values = [0.0, 1.0, 1f64.next_up(), 1e40, -1e40, 1e-40, 1e-300, f64::MAX, f64::NAN];
        for a in values {
            for b in values {
                let bounds = Bounds::around([Point::new(a, b), Point::new(b, b)]);
                assert_eq!(Bounds::new(bounds.min(), bounds.max()), Ok(bounds), "{a} {b}");
            }
        }
    }

    #[test]
    fn flat_and_reversed_boxes_are_refused() {
        for max in [[0.0, 1.0], [-1.0, 1.0], [1.0, f64::NAN], [1e61, 1.0]] {
            assert_eq!(Bounds::new([0.0, 0.0], max), Err(GeometryError::BadBounds));
        }
    }
}
