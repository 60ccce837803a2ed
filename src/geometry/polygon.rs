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

    /// A place for a label: the middle of a wide stretch on one of a few level lines. One that is far
    /// from the top and the bottom counts for more. The outline must have a corner.
    #[cfg(feature = "formats")]
    pub(crate) fn inner_point(&self) -> Point {
        let [min, max] = super::Bounds::extremes(self.outline.iter().copied()).unwrap_or_default();
        let (mut best, mut score) = (self.outline[0], 0.0);
        for (share, weight) in [(0.5, 1.0), (0.35, 0.7), (0.65, 0.7)] {
            let y = min.y + (max.y - min.y) * share;
            let sides = self.rings().flat_map(ring::sides);
            let crossed = sides.filter(|(a, b)| (a.y > y) != (b.y > y));
            let mut xs: Vec<f64> =
                crossed.map(|(a, b)| a.x + (b.x - a.x) * (y - a.y) / (b.y - a.y)).collect();
            xs.sort_by(f64::total_cmp);
            for stretch in xs.chunks_exact(2) {
                let own = (stretch[1] - stretch[0]) * weight;
                if own > score {
                    best = Point::new(stretch[0].midpoint(stretch[1]), y);
                    score = own;
                }
            }
        }
        best
    }
}
