//! Segments, and closed rings of points given without their closing point.

use std::cmp::Ordering;

use super::number::{Number, Pair, staged};
use super::{Point, Vector, orientation, turns_left};

pub fn sides(ring: &[Point]) -> impl Iterator<Item = (Point, Point)> + Clone {
    let closing = ring.last().copied().zip(ring.first().copied());
    ring.windows(2).map(|side| (side[0], side[1])).chain(closing)
}

/// Orders points by x, then y. Along a line, that is their order on it.
#[inline]
pub fn precedes(a: Point, b: Point) -> bool {
    (a.x < b.x) | ((a.x == b.x) & (a.y < b.y))
}

/// The order of [`precedes`].
#[inline]
pub fn compare(a: Point, b: Point) -> Ordering {
    precedes(b, a).cmp(&precedes(a, b))
}

/// The order of two segments by slope, each with its earlier end first. Upright is the steepest.
pub fn by_slope(first: [Point; 2], second: [Point; 2]) -> Ordering {
    fn formula<N: Number>([a, b]: [Point; 2], [c, d]: [Point; 2]) -> Option<Ordering> {
        Pair::<N>::between(c, d).cross(&Pair::between(a, b)).sign()
    }
    staged!(formula(first, second))
}

/// Where the lines of two segments of different slopes meet, correctly rounded.
pub fn crossing(first: [Point; 2], second: [Point; 2]) -> Point {
    fn formula<N: Number>([a, b]: [Point; 2], [c, d]: [Point; 2]) -> Option<Point> {
        let (first, second) = (Pair::<N>::between(a, b), Pair::<N>::between(c, d));
        let divisor = first.cross(&second);
        first.scaled(Pair::between(a, c).cross(&second)).offset_from(a, divisor)
    }
    staged!(formula(first, second))
}

/// The centre of the circle through the origin and the ends of `u` and `v`, in plain arithmetic. It is not
/// finite if they are on one line.
#[inline(always)]
pub fn rough_centre(u: Vector, v: Vector) -> Vector {
    let turned = v * u.norm_squared() - u * v.norm_squared();
    Vector::new(turned.y, -turned.x) / (2.0 * u.perp(&v))
}

/// Whether `corner` is no end of a segment, and sees it at a right angle or more. A segment that is
/// bent through such a corner falls into two parts that are both shorter than it was.
pub fn is_beside(corner: Point, segment: [Point; 2]) -> bool {
    fn formula<N: Number>(corner: Point, [a, b]: [Point; 2]) -> Option<Ordering> {
        Pair::<N>::between(corner, a).dot(&Pair::between(corner, b)).sign()
    }
    !segment.contains(&corner) && staged!(formula(corner, segment)).is_le()
}

/// Of the ends of two crossing segments, the one through which the other segment is bent least:
/// its place in `[first, second]`, flattened.
pub fn least_bend(first: [Point; 2], second: [Point; 2]) -> usize {
    let options = [(first[0], second), (first[1], second), (second[0], first), (second[1], first)];
    let shortening = (0..4).filter(|&i| is_beside(options[i].0, options[i].1));
    let cost = |i: usize| distance_to_segment(options[i].0, options[i].1);
    shortening
        .min_by(|&i, &j| cost(i).total_cmp(&cost(j)))
        .expect("a convex quadrilateral has an angle that is not acute")
}

/// Whether `p` is on a segment, between its ends.
pub fn is_within(p: Point, segment: [Point; 2]) -> bool {
    let [a, b] = ordered(segment);
    precedes(a, p) && precedes(p, b) && orientation(a, b, p).is_eq()
}

/// Whether `p` is in a triangle or on its border. The triangle may run either way, or be flat.
pub fn is_in_triangle(p: Point, [a, b, c]: [Point; 3]) -> bool {
    let sides = [orientation(a, b, p), orientation(b, c, p), orientation(c, a, p)];
    let is_in_box = a.inf(&b).inf(&c) <= p && p <= a.sup(&b).sup(&c);
    is_in_box && (sides.iter().all(|side| side.is_ge()) || sides.iter().all(|side| side.is_le()))
}

/// The area, positive for a counter-clockwise ring, and correctly rounded.
pub fn area(ring: &[Point]) -> f64 {
    area_within(|| sides(ring))
}

/// The area on the left of sides that make closed chains, correctly rounded.
pub fn area_within<S: Iterator<Item = (Point, Point)>>(sides: impl Fn() -> S) -> f64 {
    fn formula<N: Number>(sides: impl Iterator<Item = (Point, Point)>) -> Option<f64> {
        let (mut apex, mut sum) = (None, N::new(0.0));
        for (a, b) in sides {
            sum = sum + Pair::<N>::between(*apex.get_or_insert(a), a).cross(&Pair::between(a, b));
        }
        sum.offset_from(0.0, N::new(2.0))
    }
    staged!(formula(sides()))
}

/// The corners of the convex hull, counter-clockwise, by Andrew's two chains.
pub fn convex_hull(mut points: Vec<Point>) -> Vec<Point> {
    points.sort_by(|&a, &b| compare(a, b));
    let mut hull = Vec::new();
    for _ in 0..2 {
        let start = hull.len();
        for &point in &points {
            while let [.., a, b] = hull[start..]
                && !turns_left(a, b, point)
            {
                hull.pop();
            }
            hull.push(point);
        }
        // The other chain starts there.
        hull.pop();
        points.reverse();
    }
    hull
}

/// Whether the ring runs counter-clockwise and never touches itself. Exact.
pub fn is_simple_ccw(ring: &[Point]) -> bool {
    ring.len() >= 3 && (is_star_shaped(ring) || (is_ccw(ring) && !touches_itself(ring)))
}

/// The linear test that nearly every Voronoi cell passes: seen from the mean of its corners,
/// the ring always runs counter-clockwise, and goes round once.
fn is_star_shaped(ring: &[Point]) -> bool {
    let eye = ring[0] + ring.iter().map(|p| p - ring[0]).sum::<Vector>() / ring.len() as f64;
    let mut rounds = 0;
    sides(ring).all(|(a, b)| {
        rounds += usize::from((a.y < eye.y) & (b.y >= eye.y));
        turns_left(eye, a, b)
    }) && rounds == 1
}

/// A quick way to show that a ring is simple, whichever way it runs.
pub fn is_star_shaped_either_way(ring: &[Point]) -> bool {
    let reversed = || ring.iter().rev().copied().collect::<Vec<_>>();
    ring.len() >= 3 && (is_star_shaped(ring) || is_star_shaped(&reversed()))
}

/// The turn at the first corner in x, which is the sense of a simple ring.
fn is_ccw(ring: &[Point]) -> bool {
    let n = ring.len();
    let first = (1..n).fold(0, |best, i| if precedes(ring[i], ring[best]) { i } else { best });
    turns_left(ring[(first + n - 1) % n], ring[first], ring[(first + 1) % n])
}

fn touches_itself(ring: &[Point]) -> bool {
    // Neighbours that fold back on each other also touch a third side, in a ring of four or
    // more; three corners that turn left are simple.
    let (n, segments) = (ring.len(), sides(ring).map(Into::into).collect::<Vec<_>>());
    any_meeting(&segments, |i, j| (i + 1) % n != j && (j + 1) % n != i)
}

/// Whether any two segments share a point, among those whose places `matter`.
pub fn any_meeting(segments: &[[Point; 2]], matter: impl Fn(usize, usize) -> bool) -> bool {
    let mut sorted: Vec<_> = segments.iter().copied().map(ordered).enumerate().collect();
    sorted.sort_unstable_by(|(_, s), (_, t)| s[0].x.total_cmp(&t[0].x));
    sorted.iter().enumerate().any(|(place, &(i, s))| {
        let mut overlapping = sorted[place + 1..].iter().take_while(|(_, t)| t[0].x <= s[1].x);
        overlapping.any(|&(j, t)| meet(s, t) && matter(i, j))
    })
}

/// A segment with its earlier end first.
pub fn ordered([a, b]: [Point; 2]) -> [Point; 2] {
    if precedes(b, a) { [b, a] } else { [a, b] }
}

/// Whether two segments share more than a point.
pub fn overlap(first: [Point; 2], second: [Point; 2]) -> bool {
    let ([a, b], [c, d]) = (ordered(first), ordered(second));
    precedes(c, b) && precedes(a, d) && orientation(a, b, c).is_eq() && orientation(a, b, d).is_eq()
}

/// Whether the ends of each segment lie strictly on either side of the other.
#[inline]
pub fn cross([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    are_opposite(orientation(a, b, c), orientation(a, b, d))
        && are_opposite(orientation(c, d, a), orientation(c, d, b))
}

#[inline]
pub fn are_opposite(a: Ordering, b: Ordering) -> bool {
    (a as i8) * (b as i8) < 0
}

pub fn nearest_on_segment(p: Point, [a, b]: [Point; 2]) -> Point {
    a + (b - a) * share(p, [a, b])
}

pub fn distance_to_segment(p: Point, [a, b]: [Point; 2]) -> f64 {
    ((p - a) - (b - a) * share(p, [a, b])).norm()
}

/// How far along a segment the point nearest to `p` is, from 0 to 1.
pub fn share(p: Point, [a, b]: [Point; 2]) -> f64 {
    if a == b { 0.0 } else { ((p - a).dot(&(b - a)) / (b - a).norm_squared()).clamp(0.0, 1.0) }
}

/// Whether two closed segments, each with its ends in order, share a point.
pub fn meet([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let apart = |p, q, r, s| {
        let side = orientation(p, q, r);
        side != Ordering::Equal && side == orientation(p, q, s)
    };
    !(precedes(b, c) || precedes(d, a) || apart(a, b, c, d) || apart(c, d, a, b))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn simple(ring: &[[i8; 2]]) -> bool {
        is_simple_ccw(&ring.iter().map(|p| p.map(f64::from).into()).collect::<Vec<Point>>())
    }

    #[test]
    fn simple_rings_pass_whatever_their_shape() {
        assert!(simple(&[[0, 0], [1, 0], [2, 0], [0, 1]]));
        assert!(simple(&[[0, 0], [9, 0], [9, 1], [1, 1], [1, 8], [9, 8], [9, 9], [0, 9]]));
    }

    #[test]
    fn every_way_of_failing_is_caught() {
        assert!(!simple(&[[0, 0], [0, 1], [1, 0]]), "clockwise");
        assert!(!simple(&[[0, 0], [1, 1], [2, 2]]), "flat");
        assert!(!simple(&[[0, 0], [4, 0], [4, 0], [0, 4]]), "repeated corner");
        assert!(!simple(&[[0, 0], [6, 0], [4, 0], [0, 4]]), "spike");
        assert!(!simple(&[[0, 0], [4, 0], [4, 4], [2, 0], [0, 4]]), "corner on a side");
        assert!(!simple(&[[0, 0], [9, 5], [9, 4], [0, 9]]), "bow tie");
        assert!(!simple(&[[9, 0], [-7, 5], [3, -9], [3, 9], [-7, -5]]), "round twice");
    }
}
