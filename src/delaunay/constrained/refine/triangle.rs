//! The measures of one triangle. They steer the refinement and decide no topology, so plain `f64` will do.

use super::regions::Regions;
use crate::delaunay::{Triangulation, least_side};
use crate::geometry::{MIN_COORDINATE, Point, Vector, ring};
use crate::subdivision::Subdivision;
use crate::topology::{HalfEdge, Variant, VertexId, WindowId};

/// Points that are within this many steps of `f64` count as touching. Typing a point on a side with
/// one decimal, turning the drawing, or rounding a crossing each move it by one to three.
const BLUR: f64 = 16.0;

/// The distance below which `f64` cannot be trusted to tell things apart near these points.
#[inline]
pub fn resolution([a, b]: [Point; 2]) -> f64 {
    // Coordinates below the range become zero, which is a step too.
    let step = f64::EPSILON * greater(greater(a.x.abs(), a.y.abs()), greater(b.x.abs(), b.y.abs()));
    BLUR * greater(step, MIN_COORDINATE)
}

/// The shortest edge near these points that a good triangle can still be built on.
#[inline]
pub fn finest(points: [Point; 2]) -> f64 {
    8.0 * resolution(points)
}

/// `f64::min` and `max` spend three instructions on NaN, which cannot arise here.
#[inline(always)]
pub fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// A quarter turn clockwise.
#[inline]
pub fn to_the_right(v: Vector) -> Vector {
    Vector::new(v.y, -v.x)
}

/// An angle, with the functions of it that are needed again and again.
#[derive(Clone, Copy, Debug)]
pub struct Angle {
    pub sin: f64,
    pub cos: f64,
}

impl Angle {
    pub fn of_degrees(degrees: f64) -> Self {
        let (sin, cos) = degrees.to_radians().sin_cos();
        Self { sin, cos }
    }

    /// Whether it is wider than the angle between two directions. It is at most a right angle.
    #[inline]
    pub fn exceeds(self, u: Vector, v: Vector) -> bool {
        u.perp(&v).abs() * self.cos < u.dot(&v) * self.sin
    }
}

/// Three corners, clockwise, as a pane has them.
#[derive(Clone, Copy, Debug)]
pub struct Triangle(pub [Point; 3]);

impl Triangle {
    /// The triangle on the right of `h`, from the start of that.
    #[inline(always)]
    pub fn right_of<I: Variant>(plane: &Subdivision<I>, h: HalfEdge<'_, I>) -> Self {
        let before = h.pprev();
        Self([plane.start(h), plane.start(before.pprev()), plane.start(before)])
    }

    /// The squared length of the side that starts at each corner.
    #[inline(always)]
    pub fn squared_sides(self) -> [f64; 3] {
        let [a, b, c] = self.0;
        [(b - a).norm_squared(), (c - b).norm_squared(), (a - c).norm_squared()]
    }

    #[inline(always)]
    pub fn area(self) -> f64 {
        let [a, b, c] = self.0;
        (c - a).perp(&(b - a)) / 2.0
    }

    #[inline(always)]
    pub fn squared_shortest(self) -> f64 {
        let [a, b, c] = self.squared_sides();
        lesser(lesser(a, b), c)
    }

    /// The product of the squares of the two longer sides, between which the least angle lies.
    #[inline(always)]
    fn squared_legs(self) -> f64 {
        let [a, b, c] = self.squared_sides();
        greater(greater(a * b, b * c), c * a)
    }

    /// The squared sine of the least angle.
    #[inline(always)]
    pub fn squared_sine(self) -> f64 {
        4.0 * self.area().powi(2) / self.squared_legs()
    }

    #[inline(always)]
    pub fn is_thinner_than(self, angle: Angle) -> bool {
        4.0 * self.area().powi(2) < angle.sin * angle.sin * self.squared_legs()
    }

    /// Whether the correctly rounded area is above `limit`.
    #[inline(always)]
    pub fn is_larger_than(self, limit: f64) -> bool {
        let (area, [a, b, c]) = (self.area(), self.squared_sides());
        // The cross product is off by a few roundings of the product of two sides.
        if (area - limit).abs() > 2.0 * f64::EPSILON * (a + b + c) {
            area > limit
        } else {
            -ring::area(&self.0) > limit
        }
    }

    pub fn centroid(self) -> Point {
        let [a, b, c] = self.0;
        a + ((b - a) + (c - a)) / 3.0
    }

    /// Not finite, if the triangle is too flat.
    #[inline]
    pub fn circumcentre(self) -> Point {
        let [a, b, c] = self.0;
        a + ring::rough_centre(b - a, c - a)
    }
}

/// The shortest side of the triangle on the right of `h`, and the triangle from its start.
#[inline(always)]
pub fn from_shortest<'a, I: Variant>(
    plane: &Subdivision<I>,
    h: HalfEdge<'a, I>,
) -> (HalfEdge<'a, I>, Triangle) {
    // A tie must go the same way whenever the triangle is looked at.
    let h = least_side(h);
    let triangle = Triangle::right_of(plane, h);
    let ([a, b, c], [ab, bc, ca]) = (triangle.0, triangle.squared_sides());
    if ab <= bc && ab <= ca {
        (h, triangle)
    } else if bc <= ca {
        (h.pprev().pprev(), Triangle([b, c, a]))
    } else {
        (h.pprev(), Triangle([c, a, b]))
    }
}

/// Visits the kept triangles in the order of their ids.
///
/// From a window to its points are four steps through large tables, each of which waits for the last. So
/// a block of windows takes each step together, and the processor can wait for many at once.
#[inline]
pub fn each_triangle<I: Variant>(
    mesh: &Triangulation<I>,
    regions: &Regions,
    mut visit: impl FnMut(WindowId, [VertexId; 3], Triangle),
) {
    const BLOCK: usize = 128;
    let (mut kept, points) =
        (mesh.triangle_sides().filter(|it| regions.is_kept(it.0)), mesh.plane.points());
    let (mut firsts, mut sides, mut corners, mut triangles) =
        (Vec::new(), Vec::new(), Vec::new(), Vec::new());
    loop {
        firsts.clear();
        firsts.extend(kept.by_ref().take(BLOCK));
        if firsts.is_empty() {
            return;
        }
        sides.clear();
        sides.extend(firsts.iter().map(|&(_, h)| [h, h.pprev().pprev(), h.pprev()]));
        corners.clear();
        corners.extend(sides.iter().map(|[a, b, c]| [a.vertex(), b.vertex(), c.vertex()]));
        triangles.clear();
        triangles
            .extend(corners.iter().map(|&[a, b, c]| Triangle([points[a], points[b], points[c]])));
        for place in 0..firsts.len() {
            visit(firsts[place].0, corners[place], triangles[place]);
        }
    }
}
