//! Trying a point inside a region, and then inserting it.
//!
//! The triangles whose circles hold the point are found first, without a change. So a point that
//! turns out to be too near a constraint costs no ids, and one that is inserted needs no second test.

use super::Refiner;
use super::queue::Ticket;
use super::triangle::{Triangle, lesser};
use crate::geometry::{Point, inside_circle, turns_left};
use crate::topology::{HalfEdge, HalfEdgeId, MapError, Variant, VertexId};

/// An edge with the point on its right.
#[derive(Clone, Copy, Debug)]
struct Rim {
    h: HalfEdgeId,
    ends: [Point; 2],
}

impl Rim {
    #[inline(always)]
    fn new<I: Variant>(h: HalfEdge<'_, I>, start: Point, end: Point) -> Self {
        Self { h: h.id(), ends: [start, end] }
    }
}

/// What inserting a point would change.
#[derive(Debug, Default)]
pub struct Cavity {
    /// Lawson's flips, in order.
    flips: Vec<HalfEdgeId>,
    /// The far side of each triangle that the point would then have.
    rim: Vec<Rim>,
    doubtful: Vec<Rim>,
}

/// How a point lies to the constraints.
#[derive(Clone, Copy, Debug)]
pub enum Trial {
    /// It may go into the triangle on the right of this half-edge.
    Fits(HalfEdgeId),
    /// It is beyond this constrained edge, or in its lens.
    Encroaches(HalfEdgeId),
    /// Rounding has put it where it would not change the triangle.
    Misses,
}

impl Cavity {
    /// The squared distance from the point to the nearest vertex that it sees.
    pub fn squared_clearance(&self, point: Point) -> f64 {
        let distances = self.rim.iter().map(|rim| (rim.ends[0] - point).norm_squared());
        distances.fold(f64::INFINITY, lesser)
    }
}

impl<I: Variant> Refiner<'_, I> {
    /// Tries `point` for the triangle on the right of `base`, and notes its cavity if it fits.
    pub(super) fn try_point(
        &mut self,
        base: HalfEdgeId,
        triangle: Triangle,
        point: Point,
    ) -> Trial {
        let (mesh, [a, b, c]) = (&*self.mesh, triangle.0);
        if !inside_circle(b, a, c, point) {
            return Trial::Misses;
        }
        // A point in a triangle's circle is beyond one side at most, and is then in the circle of the
        // next triangle too. So the walk has no choice to make.
        let (mut h, mut corners) = (mesh.map().at(base), triangle.0);
        let sides = loop {
            let [a, b, c] = corners;
            let (after, before) = (h.pprev().pprev(), h.pprev());
            let (exit, from, to) = if turns_left(b, c, point) {
                (after, b, c)
            } else if turns_left(c, a, point) {
                (before, c, a)
            } else if h.id() == base && turns_left(a, b, point) {
                (h, a, b)
            } else {
                break [Rim::new(h, a, b), Rim::new(after, b, c), Rim::new(before, c, a)];
            };
            if mesh.is_wall(exit) {
                return Trial::Encroaches(exit.id());
            }
            h = exit.mnext();
            corners = [to, from, mesh.plane.start(h.pprev())];
        };

        let cavity = &mut self.cavity;
        cavity.flips.clear();
        cavity.rim.clear();
        cavity.doubtful.clear();
        cavity.doubtful.extend(sides);
        while let Some(rim) = cavity.doubtful.pop() {
            //        far
            //       ↗   ╲
            //   onext    beyond
            //     ╱       ↘
            //    a ──side──▶ b
            //        point
            let (side, [a, b]) = (mesh.map().at(rim.h), rim.ends);
            let beyond = side.onext().pprev().pprev();
            let far = mesh.plane.start(beyond);
            let conflicts = inside_circle(b, a, point, far);
            let is_in_lens = self.goal.lens.exceeds(point - a, b - point);
            if (conflicts || is_in_lens) && mesh.is_wall(side) {
                if is_in_lens {
                    return Trial::Encroaches(rim.h);
                }
                cavity.rim.push(rim);
            } else if conflicts {
                cavity.flips.push(rim.h);
                cavity.doubtful.push(Rim::new(side.onext(), a, far));
                cavity.doubtful.push(Rim::new(beyond, far, b));
            } else {
                cavity.rim.push(rim);
            }
        }
        Trial::Fits(h.id())
    }

    /// Inserts the point that was last found to fit, and queues its bad triangles.
    pub(super) fn insert(&mut self, h: HalfEdgeId, point: Point) -> Result<VertexId, MapError> {
        let window = self.mesh.map().at(h).window();
        let (region, max_area) = (self.regions.of[window], self.regions.max_area(window));
        let plane = &mut self.mesh.mesh.plane;
        let spoke = plane.unchecked().star_triangle(h, point)?;
        let vertex = plane.map().at(spoke).vertex();
        for window in plane.map().at(spoke).origin().map(HalfEdge::window) {
            self.regions.of[window] = region;
        }
        for &edge in &self.cavity.flips {
            plane.unchecked().flip_edge(edge)?;
        }
        for &Rim { h, ends: [a, b] } in &self.cavity.rim {
            let triangle = Triangle([a, b, point]);
            if !self.goal.is_met_by(triangle, max_area) {
                self.queue.push(Ticket::right_of(plane.map().at(h)), triangle.squared_shortest());
            }
        }
        Ok(vertex)
    }
}
