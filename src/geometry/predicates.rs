//! Exact signs: a cheap floating-point filter, and behind it the `robust` crate.
//!
//! The filters' error bounds are from Shewchuk, *Adaptive Precision Floating-Point Arithmetic
//! and Fast Robust Geometric Predicates* (1997), rounded up.

use std::cmp::Ordering;

use super::Point;

/// Above Shewchuk's (3 + 16u)u, where the unit roundoff u is half of `EPSILON`.
const ORIENTATION_ERROR: f64 = 2.0 * f64::EPSILON;

/// Above Shewchuk's (10 + 96u)u.
const IN_CIRCLE_ERROR: f64 = 6.0 * f64::EPSILON;

/// Above the 4u that each of two [`Apex`]es brings, and the 2u of combining them.
const CHORD_ERROR: f64 = 6.0 * f64::EPSILON;

fn coord(p: Point) -> robust::Coord<f64> {
    robust::Coord { x: p.x, y: p.y }
}

#[inline(always)]
fn sign(value: f64) -> Ordering {
    (i8::from(value > 0.0) - i8::from(value < 0.0)).cmp(&0)
}

/// `Greater` if `a`, `b`, `c` turn counter-clockwise, `Less` if clockwise, `Equal` on a line.
#[inline]
pub fn orientation(a: Point, b: Point, c: Point) -> Ordering {
    sign(orientation_value(a, b, c))
}

/// `Greater` if `d` is inside the circle through the counter-clockwise `a`, `b`, `c`, `Less` if
/// outside, `Equal` on it.
#[inline]
pub fn in_circle(a: Point, b: Point, c: Point, d: Point) -> Ordering {
    sign(in_circle_value(a, b, c, d))
}

#[inline(always)]
pub(crate) fn turns_left(a: Point, b: Point, c: Point) -> bool {
    orientation_value(a, b, c) > 0.0
}

#[inline(always)]
pub(crate) fn inside_circle(a: Point, b: Point, c: Point, d: Point) -> bool {
    in_circle_value(a, b, c, d) > 0.0
}

#[inline(always)]
fn orientation_value(a: Point, b: Point, c: Point) -> f64 {
    let (left, right) = ((a.x - c.x) * (b.y - c.y), (a.y - c.y) * (b.x - c.x));
    let value = left - right;
    if value.abs() >= ORIENTATION_ERROR * (left.abs() + right.abs()) {
        value
    } else {
        exact_orientation(a, b, c)
    }
}

#[inline(always)]
fn in_circle_value(a: Point, b: Point, c: Point, d: Point) -> f64 {
    let [ax, ay, bx, by, cx, cy] =
        [a.x - d.x, a.y - d.y, b.x - d.x, b.y - d.y, c.x - d.x, c.y - d.y];
    let [aa, bb, cc] = [ax * ax + ay * ay, bx * bx + by * by, cx * cx + cy * cy];
    let value = aa * (bx * cy - by * cx) + bb * (cx * ay - cy * ax) + cc * (ax * by - ay * bx);
    // |bx cy| + |by cx| is at most (bb + cc) / 2, so this bounds Shewchuk's permanent.
    if value.abs() > IN_CIRCLE_ERROR * (aa * bb + cc * (aa + bb)) {
        value
    } else {
        exact_in_circle(a, b, c, d)
    }
}

#[cold]
#[inline(never)]
fn exact_orientation(a: Point, b: Point, c: Point) -> f64 {
    robust::orient2d(coord(a), coord(b), coord(c))
}

#[cold]
#[inline(never)]
fn exact_in_circle(a: Point, b: Point, c: Point, d: Point) -> f64 {
    // The commonest tie by far: two values of x and two of y, as on a grid of any spacing.
    let has_two_values = |k: usize| {
        let other = if b[k] == a[k] { c[k] } else { b[k] };
        [c[k], d[k]].into_iter().fold(true, |all, value| all & ((value == a[k]) | (value == other)))
    };
    if has_two_values(0) & has_two_values(1) {
        return 0.0;
    }
    robust::incircle(coord(a), coord(b), coord(c), coord(d))
}

/// A segment, for testing many points against circles through its ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chord(pub Point, pub Point);

/// A point, with the angle at which it sees a [`Chord`]: the products of the vectors to the ends.
///
/// Each is off by at most 4u times the lengths of those vectors, whose product is at most `size`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Apex {
    pub point: Point,
    dot: f64,
    cross: f64,
    size: f64,
}

impl Chord {
    #[inline(always)]
    pub fn apex(self, point: Point) -> Apex {
        let [ax, ay, bx, by] =
            [self.0.x - point.x, self.0.y - point.y, self.1.x - point.x, self.1.y - point.y];
        let (dot, cross) = (ax * bx + ay * by, ax * by - ay * bx);
        Apex { point, dot, cross, size: dot.abs() + cross.abs() }
    }

    /// Whether the chord's start, its end and `apex` turn left.
    #[inline(always)]
    pub fn has_on_left(self, apex: Apex) -> bool {
        if apex.cross.abs() >= CHORD_ERROR * apex.size {
            apex.cross > 0.0
        } else {
            exact_orientation(self.0, self.1, apex.point) > 0.0
        }
    }

    /// [`inside_circle`] of the chord's ends, `apex` and `other`.
    #[inline(always)]
    pub fn encloses(self, apex: Apex, other: Apex) -> bool {
        let value = apex.dot * other.cross - other.dot * apex.cross;
        if value.abs() >= CHORD_ERROR * apex.size * other.size {
            value > 0.0
        } else {
            exact_in_circle(self.0, self.1, apex.point, other.point) > 0.0
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn agree([a, b, c, d]: [Point; 4]) {
        let (side, chord) = (sign(exact_orientation(a, b, c)), Chord(a, b));
        let place = sign(robust::incircle(coord(a), coord(b), coord(c), coord(d)));
        assert_eq!((orientation(a, b, c), in_circle(a, b, c, d)), (side, place));
        assert_eq!(chord.has_on_left(chord.apex(c)), side.is_gt());
        assert_eq!(chord.encloses(chord.apex(c), chord.apex(d)), place.is_gt());
    }

    #[test]
    fn the_filters_never_overrule_the_exact_sign() {
        let mut random = fastrand::Rng::with_seed(1);
        for scale in [1e-38, 1.0, 1e39] {
            for _ in 0..5000 {
                let [a, b, c, d] = [(); 4].map(|()| {
                    let (sin, cos) = (7.0 * random.f64()).sin_cos();
                    Point::new(2.0 + cos, 3.0 + sin) * scale
                });
                agree([a, b, c, d]);
                let between = a + (b - a) * random.f64();
                agree([a, b, between, d]);
                agree([(); 4].map(|()| {
                    Point::from([(); 2].map(|()| f64::from(random.u8(1..4)) * 0.1 * scale))
                }));
            }
        }
    }
}
