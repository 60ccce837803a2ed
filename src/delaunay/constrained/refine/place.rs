//! Where the vertex that mends a triangle goes.
//!
//! Any point in the triangle's circle removes it. The best is as far from all vertices as can be, and
//! yet makes a good triangle with the shortest side, which then needs no more. The points that see
//! that side at the least angle or more are its *petal*, a disc. So the best is a corner of the Voronoi
//! diagram within the petal, or lies where an edge of that leaves the petal (Erten and Üngör, 2009).
//! On the bisector of the side itself, that is Üngör's *off-centre*.

use smallvec::SmallVec;

use super::Refiner;
use super::triangle::{Triangle, to_the_right};
use crate::geometry::Point;
use crate::topology::{HalfEdge, Variant};

/// The share of the greatest area that triangles are laid out with, where that limit sets their size.
/// With more, too many of those in between are just over it.
const FILL: f64 = 0.85;

/// A side is built on at that size unless it is longer than 1.3 times the side of such a triangle.
const LEAST_SQUARED_LEG: f64 = 0.6;

/// The search looks at no more Voronoi corners than this. A petal seldom holds over three.
const MOST_CORNERS: usize = 8;

/// The squared side of the equilateral triangles that a region with this limit is laid out with.
#[inline]
pub fn squared_side_for(max_area: f64) -> f64 {
    max_area * (FILL * 4.0 / 3f64.sqrt())
}

/// A point, and its squared distance from the nearest vertex.
#[derive(Clone, Copy)]
struct Choice {
    point: Point,
    clearance: f64,
}

impl<I: Variant> Refiner<'_, I> {
    /// The point on the bisector of the first side that is nearest to it of three: the circumcentre,
    /// the off-centre, and the point that makes a triangle of the size that `max_area` calls for. With
    /// the last, nearly equilateral triangles grow as a front from the boundary (Rebay, 1993).
    #[inline]
    pub(super) fn on_bisector(&self, triangle: Triangle, is_thin: bool, max_area: f64) -> Point {
        let ([p, q, apex], aim) = (triangle.0, self.goal.aim);
        let (side, squared_length) = (q - p, (q - p).norm_squared());
        // Lengths are measured in those of the side.
        let mut height = (p - apex).dot(&(q - apex)) / (4.0 * triangle.area().max(0.0));
        if is_thin {
            height = height.min((1.0 + aim.cos) / (2.0 * aim.sin));
        }
        let squared_leg = squared_side_for(max_area) / squared_length;
        if squared_leg > LEAST_SQUARED_LEG {
            let just_small_enough = 0.98 * 2.0 * max_area / squared_length;
            height = height.min((squared_leg - 0.25).sqrt()).min(just_small_enough);
        }
        p + side / 2.0 + to_the_right(side) * height
    }

    /// The point of the petal of `base` that is furthest from all vertices.
    pub(super) fn in_petal(
        &self,
        base: HalfEdge<'_, I>,
        triangle: Triangle,
        max_area: f64,
    ) -> Point {
        let start = self.on_bisector(triangle, true, max_area);
        let ([p, q, _], aim) = (triangle.0, self.goal.aim);
        let centre = triangle.circumcentre();
        let clearance = (start - p).norm_squared();
        // Short of the circumcentre, the nearest vertices are the ends of the side, so nothing is better.
        if clearance < 0.999 * (centre - p).norm_squared() {
            return start;
        }
        let petal_centre = p + (q - p) / 2.0 + to_the_right(q - p) * (aim.cos / aim.sin / 2.0);
        let squared_radius = (petal_centre - p).norm_squared();
        let suits = |point: Point| {
            let made = Triangle([p, q, point]);
            made.area() > 0.0 && self.goal.is_met_by(made, max_area)
        };

        let mut best = Choice { point: start, clearance };
        let mut ahead: SmallVec<[_; MOST_CORNERS + 2]> =
            SmallVec::from_slice(&[(base.pprev(), centre), (base.pprev().pprev(), centre)]);
        for _ in 0..MOST_CORNERS {
            let Some((edge, from)) = ahead.pop() else { break };
            if self.mesh.is_wall(edge) {
                continue;
            }
            let across = edge.mnext();
            let next = Triangle::right_of(&self.mesh.plane, across);
            let mut point = next.circumcentre();
            if (point - petal_centre).norm_squared() <= squared_radius {
                ahead.push((across.pprev(), point));
                ahead.push((across.pprev().pprev(), point));
            } else {
                // The Voronoi edge runs square to `edge`, and leaves the petal on the way.
                let direction = to_the_right(next.0[1] - next.0[0]).normalize();
                let along = (petal_centre - from).dot(&direction);
                let inside = squared_radius - (petal_centre - from).norm_squared();
                point = from + direction * (along + (along * along + inside).sqrt());
            }
            let clearance = (point - next.0[0]).norm_squared();
            if clearance > best.clearance && suits(point) {
                best = Choice { point, clearance };
            }
        }
        best.point
    }
}
