//! A point as a weighted mean of the corners of its triangle.

use super::Triangulation;
use super::edit::least_side;
use super::locate::Place;
use crate::geometry::{Point, ring};
use crate::topology::{HalfEdge, Variant, VertexId};

/// Barycentric coordinates. The weights are from 0 to 1, and sum to 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Blend {
    pub corners: [VertexId; 3],
    pub weights: [f64; 3],
}

impl Blend {
    /// Exact at a corner, and where all corners have one value.
    #[inline]
    pub fn of(self, value: impl Fn(VertexId) -> f64) -> f64 {
        let [a, b, c] = self.corners.map(value);
        a + (self.weights[1] * (b - a) + self.weights[2] * (c - a))
    }
}

impl<I: Variant> Triangulation<I> {
    /// `None` outside the hull.
    pub(crate) fn blend_at(&self, point: Point) -> Option<Blend> {
        self.blend(point, self.place(point, self.hint(point)))
    }

    /// The same, given where `point` is. It does not depend on the way by which that was found.
    pub(crate) fn blend(&self, point: Point, place: Place) -> Option<Blend> {
        match place {
            Place::Vertex(vertex) => Some(Blend { corners: [vertex; 3], weights: [1.0, 0.0, 0.0] }),
            Place::Edge(h) => {
                let h = self.map().at(self.map().at(h).whole().half());
                let (start, end) = (h.vertex(), h.mnext().vertex());
                let share = ring::share(point, self.plane.segment(h));
                Some(Blend { corners: [start, end, end], weights: [1.0 - share, share, 0.0] })
            }
            Place::Triangle(h) => {
                let h = least_side(self.map().at(h));
                let sides = [h, h.pprev(), h.pprev().pprev()];
                let weights = weights(sides.map(|side| self.plane.start(side)), point);
                Some(Blend { corners: sides.map(HalfEdge::vertex), weights })
            }
            Place::Nowhere | Place::Outside(_) | Place::Beyond(_) => None,
        }
    }
}

/// Each corner weighs as much as the triangle that the point makes with the side across from it.
fn weights([a, b, c]: [Point; 3], point: Point) -> [f64; 3] {
    let across = [[b, c], [c, a], [a, b]];
    let mut areas = across.map(|[from, to]| (from - point).perp(&(to - point)).max(0.0));
    let extent: f64 = across.iter().map(|[from, _]| (from - point).norm_squared()).sum();
    // In a triangle this flat, the products have lost four digits or more.
    if areas.iter().sum::<f64>() < 1e-4 * extent {
        areas = across.map(|[from, to]| ring::area(&[from, to, point]));
    }
    let sum: f64 = areas.iter().sum();
    areas.map(|area| area / sum)
}
