//! The divide step: a run of points is cut across the middle of its box.
//!
//! Cuts at the middle, rather than the median, keep the parts nearly square, and never separate
//! equal points. A long run is cut by one pass without branches. A short one is sorted along a
//! Z curve, which makes all its cuts at once. Each cut halves a side of a box, so the coordinate
//! range bounds the depth, at about 640.

use std::ops::Range;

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

    /// Reorders the points about a cut across the longer side, unless they are all equal.
    pub fn cut(&mut self) -> Option<Cut> {
        let (points, rows) = (&mut *self.points, &mut *self.rows);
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
        Some(Cut { axis, middle: below })
    }

    /// Sorts the points of `run` along a Z curve through their box, and gives them their `keys`.
    /// Returns false if they are all equal.
    pub fn sort(&mut self, run: Range<usize>, keys: &mut [Key]) -> bool {
        let (points, rows) = (&mut self.points[run.clone()], &mut self.rows[run.clone()]);
        let ((min, max), keys) = (extent(points), &mut keys[run]);
        if min == max {
            return false;
        }
        // Rounding never reverses an order, so a lesser cell has only lesser coordinates.
        let scale = f64::from(u16::MAX) / (max[0] - min[0]).max(max[1] - min[1]);
        for ((key, point), place) in keys.iter_mut().zip(&*points).zip(0..) {
            let [x, y] = [0, 1].map(|k| u64::from(((point[k] - min[k]) * scale) as u16));
            *key = Key(interleaved(x, y) << u32::BITS | place);
        }
        keys.sort_unstable();
        let sorted: Vec<_> =
            keys.iter().map(|key| (points[key.place()], rows[key.place()])).collect();
        for ((point, row), site) in points.iter_mut().zip(rows).zip(sorted) {
            (*point, *row) = site;
        }
        true
    }
}

/// A point's cell on the curve, and below that its place before the sort.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key(u64);

impl Key {
    fn place(self) -> usize {
        self.0 as u32 as usize
    }

    pub fn shares_cell_with(self, other: Self) -> bool {
        (self.0 ^ other.0) >> u32::BITS == 0
    }

    /// The cut of a sorted run, unless it is all in one cell.
    #[inline]
    pub fn cut(keys: &[Self]) -> Option<Cut> {
        let bit =
            (keys.first()?.0 ^ keys.last()?.0).checked_ilog2().filter(|&bit| bit >= u32::BITS)?;
        Some(Cut {
            axis: bit as usize % 2,
            middle: keys.partition_point(|key| key.0 >> bit & 1 == 0),
        })
    }
}

/// The 16 bits of `x` in the even places, and those of `y` in the odd ones.
#[inline]
fn interleaved(x: u64, y: u64) -> u64 {
    let steps = [
        (8, 0x00ff_00ff_00ff_00ff),
        (4, 0x0f0f_0f0f_0f0f_0f0f),
        (2, 0x3333_3333_3333_3333),
        (1, 0x5555_5555_5555_5555),
    ];
    let both =
        steps.into_iter().fold(x | y << 32, |bits, (shift, mask)| (bits | bits << shift) & mask);
    (both | both >> 31) & u64::from(u32::MAX)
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
