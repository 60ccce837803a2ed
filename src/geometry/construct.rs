//! Points made from other points, correctly rounded.
//!
//! Correct rounding makes the result a function of the exact point alone: cocircular triangles
//! get the same centre bit for bit, and a point inside a box stays inside it.

use super::Point;
use super::number::{Number, Pair, staged};

/// The centre of the circle through three points that are not on a line.
pub fn circumcentre(a: Point, b: Point, c: Point) -> Point {
    fn formula<N: Number>(a: Point, b: Point, c: Point) -> Option<Point> {
        let (u, v) = (Pair::<N>::between(a, b), Pair::<N>::between(a, c));
        let (uu, vv, area) = (u.dot(&u), v.dot(&v), u.cross(&v));
        let offset = Pair { x: v.y * uu.clone() - u.y * vv.clone(), y: u.x * vv - v.x * uu };
        offset.offset_from(a, area.clone() + area)
    }
    staged!(formula(a, b, c))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cocircular_triangles_have_one_centre() {
        let [a, b, c, d] =
            [[20.1, 18.7], [26.5, 18.7], [26.5, 23.8], [20.1, 23.8]].map(Point::from);
        let centre = Point::new((20.1 + 26.5) / 2.0, (18.7 + 23.8) / 2.0);
        for (p, q, r) in [(a, b, c), (b, c, d), (d, c, a), (b, a, d)] {
            assert_eq!(circumcentre(p, q, r), centre);
        }
    }
}
