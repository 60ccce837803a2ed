//! Heights along segments.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Line};

use super::{Geometry, Position};
use crate::geometry::{Point, ring};

/// Segments with a height at each end.
pub struct Slopes(RTree<GeomWithData<Line<[f64; 2]>, [f64; 2]>>);

impl Slopes {
    /// Segments without a length are left out.
    pub fn new(segments: impl IntoIterator<Item = [Position; 2]>) -> Self {
        let mut lines = Vec::new();
        for [from, to] in segments.into_iter().filter(|[from, to]| from.point != to.point) {
            let line = Line::new(from.point.into(), to.point.into());
            lines.push(GeomWithData::new(line, [from.height, to.height]));
        }
        Self(RTree::bulk_load(lines))
    }

    /// The sides of all lines and rings.
    pub fn of(geometries: &[Geometry]) -> Self {
        let paths = geometries.iter().flat_map(Geometry::parts).flat_map(|part| part.paths);
        Self::new(
            paths.flat_map(|path| path.positions().zip(path.positions().skip(1))).map(Into::into),
        )
    }

    /// A point on a segment has been rounded, so it is on the nearest rather than on any exactly.
    pub fn height(&self, point: Point) -> Option<f64> {
        let nearest = self.0.nearest_neighbor(point.into())?;
        let [from, to] = [nearest.geom().from, nearest.geom().to].map(Point::from);
        let [start, end] = nearest.data;
        if point == to {
            return Some(end);
        }
        let share =
            (ring::nearest_on_segment(point, [from, to]) - from).norm() / (to - from).norm();
        Some(start + share * (end - start))
    }
}
