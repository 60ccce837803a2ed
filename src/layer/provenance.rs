//! Finding, for a vertex of a result, the input point that it came from.

use std::collections::HashMap;

use super::{Column, Decimal, Layer, Value};
use crate::geometry::{Point, key};

#[derive(Debug, Default)]
pub struct Provenance<'a> {
    layer: Option<&'a Layer>,
    indexes: HashMap<[u64; 2], usize>,
}

/// The index of each point, by its [`key`]. Equal points go by the first of theirs.
pub fn first_indexes(points: &[Point]) -> HashMap<[u64; 2], usize> {
    points.iter().enumerate().rev().map(|(i, &point)| (key(point), i)).collect()
}

impl<'a> Provenance<'a> {
    pub fn new(layer: Option<&'a Layer>) -> Self {
        Self { layer, indexes: first_indexes(layer.map_or(&[], Layer::points)) }
    }

    pub fn columns(&self) -> impl Iterator<Item = &'a Column> + use<'a> {
        self.layer.into_iter().flat_map(Layer::columns)
    }

    /// Whether a column called `x`, `y` or `z` has just that coordinate of each point.
    pub fn repeats_a_coordinate(&self, name: &str) -> bool {
        let Some(layer) = self.layer else { return false };
        let repeats = |(index, point): (usize, &Point)| {
            let coordinate = match name {
                "x" => Some(point.x),
                "y" => Some(point.y),
                _ => layer.height(index).filter(|_| name == "z"),
            };
            let Some((_, value)) = layer.attributes(index).find(|field| field.0 == name) else {
                return true;
            };
            let is_spelled = |decimal: &Decimal| {
                decimal.respell(&value.text()).and_then(|plain| plain.parse().ok()) == coordinate
            };
            coordinate.is_some() && Decimal::BOTH.iter().any(is_spelled)
        };
        layer.points().iter().enumerate().all(repeats)
    }

    /// None for a corner of a line or a polygon, whose attributes are not its own.
    pub fn attributes(&self, point: Option<Point>) -> impl Iterator<Item = (&'a str, Value<'a>)> {
        let input = self.layer.zip(point.and_then(|point| self.indexes.get(&key(point)).copied()));
        let own = input.filter(|(layer, index)| layer.is_alone(*index));
        own.into_iter().flat_map(|(layer, index)| layer.attributes(index))
    }
}
