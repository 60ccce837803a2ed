//! Polygons with holes.

use super::{Point, ring};

/// An outline and the holes in it. Rings do not repeat their first point.
///
/// In the polygons that Panework returns, the outline runs counter-clockwise and holes clockwise.
#[derive(Clone, Debug, PartialEq)]
pub struct Polygon {
    outline: Vec<Point>,
    holes: Vec<Vec<Point>>,
}

impl Polygon {
    /// A polygon with these rings, which may run either way. A closing point is dropped.
    pub fn new(mut outline: Vec<Point>, mut holes: Vec<Vec<Point>>) -> Self {
        for ring in holes.iter_mut().chain([&mut outline]) {
            if ring.len() > 3 && ring.first() == ring.last() {
                ring.pop();
            }
        }
        Self { outline, holes }
    }

    /// The outer ring.
    pub fn outline(&self) -> &[Point] {
        &self.outline
    }

    /// The inner rings.
    pub fn holes(&self) -> impl ExactSizeIterator<Item = &[Point]> {
        self.holes.iter().map(Vec::as_slice)
    }

    /// The outline, then the holes.
    pub fn rings(&self) -> impl Iterator<Item = &[Point]> {
        std::iter::once(self.outline()).chain(self.holes())
    }

    /// The area inside the outline and outside the holes.
    pub fn area(&self) -> f64 {
        let size = |points: &[Point]| ring::area(points).abs();
        size(&self.outline) - self.holes().map(size).sum::<f64>()
    }
}
