//! The divide step: a run of points is cut across the middle of its longer side.
//!
//! Cuts at the middle, rather than the median, take one pass without branches, keep the parts
//! nearly square, and never separate equal points. Each halves a side of the bounding box, so
//! the coordinate range bounds the depth, at about 640.

use crate::geometry::Point;

/// A run of points, with the input row of each.
#[derive(Debug)]
pub struct Sites<'a> {
    /// The vertex number of the first point.
    pub first: u32,
    pub points: &'a mut [Point],
    pub rows: &'a mut [u32],
}

/// Points before `middle` are strictly below the others on `axis`.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    pub axis: usize,
    pub middle: usize,
}

impl Sites<'_> {
    pub fn split_at(&mut self, middle: usize) -> (Sites<'_>, Sites<'_>) {
        let (points, rows) = (self.points.split_at_mut(middle), self.rows.split_at_mut(middle));
        (
            Sites { first: self.first, points: points.0, rows: rows.0 },
            Sites { first: self.first + middle as u32, points: points.1, rows: rows.1 },
        )
    }

    /// Reorders the points in `start..end` about a cut, unless they are all equal.
    #[inline]
    pub fn cut(&mut self, start: usize, end: usize) -> Option<Cut> {
        let (points, rows) = (&mut self.points[start..end], &mut self.rows[start..end]);
        let (min, max) = extent(points);
        if min == max {
            return None;
        }
        let axis = usize::from(max[1] - min[1] > max[0] - min[0]);
        // Between neighbouring numbers the middle may round up, and leave nothing above it.
        let middle = (min[axis] + max[axis]) / 2.0;
        let limit = if middle < max[axis] { middle } else { min[axis] };
        let mut below = 0;
        for i in 0..points.len() {
            let is_below = points[i][axis] <= limit;
            points.swap(i, below);
            rows.swap(i, below);
            below += usize::from(is_below);
        }
        Some(Cut { axis, middle: start + below })
    }
}

/// Plain comparisons compile to vector instructions; `f64::min` would also look for NaN.
#[inline]
fn extent(points: &[Point]) -> ([f64; 2], [f64; 2]) {
    let first: [f64; 2] = points[0].into();
    points[1..].iter().fold((first, first), |(min, max), p| {
        let least = |k: usize| if p[k] < min[k] { p[k] } else { min[k] };
        let greatest = |k: usize| if p[k] > max[k] { p[k] } else { max[k] };
        ([least(0), least(1)], [greatest(0), greatest(1)])
    })
}
