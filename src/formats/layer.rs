//! Geometry as a file had it.

use std::borrow::Cow;
use std::collections::HashMap;

use super::error::quoted;
use super::records::Records;
use super::{FormatError, Value, text};
use crate::geometry::{Point, Shape, check_weight};

/// The geometry of a file, in file order, with the attributes of each row or feature.
#[derive(Clone, Debug, Default)]
pub struct Layer {
    points: Vec<Point>,
    /// The record of each point.
    owners: Vec<u32>,
    weights: Vec<f64>,
    /// Empty for a format that has only points.
    pub(super) shapes: Vec<Shape>,
    pub(super) holes: Vec<Point>,
    pub(super) records: Records,
    /// The GeoJSON `id` of each record, as JSON, where any has one.
    pub(super) ids: Vec<Option<Box<str>>>,
    /// The GeoJSON `crs` member, as JSON.
    pub(super) crs: Option<String>,
    pub(super) weight_column: Option<String>,
    /// The number of points in each instance, for a format that has several.
    pub(super) instances: Option<Vec<usize>>,
    pub(super) has_moved: bool,
}

impl Layer {
    /// Every position in the file, the corners of lines and polygons too.
    pub fn points(&self) -> &[Point] {
        &self.points
    }

    /// The positions, for moving them. Their cells are then written with `site_x` and `site_y`.
    /// The shapes of lines and polygons do not follow.
    pub fn points_mut(&mut self) -> &mut [Point] {
        self.has_moved = true;
        &mut self.points
    }

    /// The weight of each point, if [a column was named](super::Source::with_weight_column).
    pub fn weights(&self) -> Option<&[f64]> {
        self.weight_column.as_ref().map(|_| &self.weights[..])
    }

    /// One shape for each row, feature or WKT geometry. A `.poly` file is a single shape.
    pub fn shapes(&self) -> Cow<'_, [Shape]> {
        if self.shapes.is_empty() {
            self.points.iter().copied().map(Shape::point).collect()
        } else {
            (&self.shapes).into()
        }
    }

    /// The hole seeds of a `.poly` file.
    pub fn holes(&self) -> &[Point] {
        &self.holes
    }

    /// The names and values that came with the point at `index`; none, past the last point.
    pub fn attributes(&self, index: usize) -> impl Iterator<Item = (&str, Value<'_>)> {
        self.records.get(self.owner(index))
    }

    /// The points in named groups, in the order in which those first appear: by their value in
    /// `column`, or else by the instances of the file, which is mostly one.
    pub fn groups(&self, column: Option<&str>) -> Result<Vec<(String, Vec<Point>)>, FormatError> {
        let Some(column) = column else {
            let (whole, mut points) = ([self.points.len()], self.points.iter().copied());
            let sizes = (1..).zip(self.instances.as_deref().unwrap_or(&whole));
            return Ok(sizes
                .map(|(number, &size): (usize, _)| {
                    (number.to_string(), points.by_ref().take(size).collect())
                })
                .collect());
        };
        let (mut groups, mut places) = (Vec::new(), HashMap::new());
        for (index, &point) in self.points.iter().enumerate() {
            let name = self.value(index, column).map_err(|e| {
                e.within(format_args!("point {}: group {}", index + 1, quoted(column)))
            })?;
            let place = *places.entry(name.trim().to_owned()).or_insert(groups.len());
            if place == groups.len() {
                groups.push((name.trim().to_owned(), Vec::new()));
            }
            groups[place].1.push(point);
        }
        Ok(groups)
    }

    pub(super) fn shape_count(&self) -> usize {
        if self.shapes.is_empty() { self.points.len() } else { self.shapes.len() }
    }

    pub(super) fn id(&self, index: usize) -> Option<&str> {
        self.ids.get(self.owner(index))?.as_deref()
    }

    fn owner(&self, index: usize) -> usize {
        self.owners.get(index).map_or(usize::MAX, |&record| record as usize)
    }

    /// Adds a point to the record that was started last, if any was.
    pub(super) fn push_point(&mut self, point: Point) -> Result<(), FormatError> {
        self.points.push(point);
        self.owners.push(self.records.len().wrapping_sub(1) as u32);
        if let Some(column) = &self.weight_column {
            let weight = self
                .value(self.points.len() - 1, column)
                .and_then(|value| text::number(&value))
                .and_then(|w| check_weight(w).map(|()| w).map_err(FormatError::new));
            self.weights.push(
                weight.map_err(|error| error.within(format_args!("weight {}", quoted(column))))?,
            );
        }
        Ok(())
    }

    /// The attribute of that name, or failing that, of that name in another letter case.
    fn value(&self, index: usize, column: &str) -> Result<Cow<'_, str>, FormatError> {
        let find = |matches: fn(&str, &str) -> bool| {
            self.attributes(index).find(|field| matches(field.0, column))
        };
        let field = find(str::eq).or_else(|| find(str::eq_ignore_ascii_case));
        field.map(|field| field.1.text()).ok_or_else(|| FormatError::new("there is no such column"))
    }
}
