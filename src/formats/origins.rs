//! Finding, for a vertex of a result, the input point that it came from.

use std::collections::HashMap;

use super::{Layer, Value};
use crate::geometry::{Point, key};

#[derive(Debug, Default)]
pub struct Origins<'a> {
    layer: Option<&'a Layer>,
    /// Equal points go by the first of their indexes.
    indexes: HashMap<[u64; 2], usize>,
}

impl<'a> Origins<'a> {
    pub fn new(layer: Option<&'a Layer>) -> Self {
        let points = layer.map_or(&[][..], Layer::points).iter().enumerate();
        Self { layer, indexes: points.rev().map(|(i, &point)| (key(point), i)).collect() }
    }

    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.layer.into_iter().flat_map(|layer| layer.records.names())
    }

    /// None for a corner of a line or a polygon, whose attributes are not its own.
    pub fn attributes(&self, point: Option<Point>) -> impl Iterator<Item = (&'a str, Value<'a>)> {
        let origin = self.layer.zip(point.and_then(|point| self.indexes.get(&key(point)).copied()));
        let own = origin.filter(|(layer, index)| layer.is_alone(*index));
        own.into_iter().flat_map(|(layer, index)| layer.attributes(index))
    }
}
