//! Geometry as a file had it.

use super::Value;
use super::records::Records;
use crate::geometry::Point;

/// The points of a file, in file order, each with the attributes of its row or feature.
#[derive(Clone, Debug, Default)]
pub struct Layer {
    points: Vec<Point>,
    /// The record of each point.
    owners: Vec<u32>,
    pub(super) records: Records,
    /// The GeoJSON `id` of each record, as JSON, where any has one.
    pub(super) ids: Vec<Option<Box<str>>>,
}

impl Layer {
    /// Every position in the file, the corners of lines and polygons too.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The names and values that came with the point at `index`; none, past the last point.
    pub fn attributes(&self, index: usize) -> impl Iterator<Item = (&str, Value<'_>)> {
        self.records.get(self.owner(index))
    }

    pub(super) fn id(&self, index: usize) -> Option<&str> {
        self.ids.get(self.owner(index))?.as_deref()
    }

    fn owner(&self, index: usize) -> usize {
        self.owners.get(index).map_or(usize::MAX, |&record| record as usize)
    }

    /// Adds a point to the record that was started last, if any was.
    pub(super) fn push_point(&mut self, point: Point) {
        self.points.push(point);
        self.owners.push(self.records.len().wrapping_sub(1) as u32);
    }
}
