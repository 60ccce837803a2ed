//! Geometry as a file had it.

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt::Display;

use super::error::quoted;
use super::json::Node;
use super::records::Records;
use super::table::Style;
use super::{Decimal, Encoding, FormatError, Value};
use crate::geometry::{Point, Shape, check_weight};

/// An error lists at most this many columns.
const NAMES_LISTED: usize = 20;

/// What the user has said about how to read a file.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub encoding: Option<Encoding>,
    pub columns: [Option<String>; 2],
    pub weight_column: Option<String>,
    pub decimal: Option<Decimal>,
    pub sheet: Option<String>,
    pub skips_missing: bool,
}

impl Options {
    pub fn chosen(&self) -> [Option<&str>; 2] {
        self.columns.each_ref().map(Option::as_deref)
    }
}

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
    pub(super) options: Options,
    /// How weights are written.
    pub(super) style: Style,
    pub(super) notes: Vec<String>,
    /// Whether the file says, or its format implies, that it has longitudes and latitudes.
    pub(super) is_geographic: bool,
    /// How many rows had no geometry, and which was the first.
    skipped: (usize, String),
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
        self.options.weight_column.as_ref().map(|_| &self.weights[..])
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
        let field =
            self.column(column).map_err(|e| e.within(format_args!("group {}", quoted(column))))?;
        let (mut groups, mut places) = (Vec::new(), HashMap::new());
        for (index, &point) in self.points.iter().enumerate() {
            let name = self.value(index, field).map_err(|e| {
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

    /// The coordinate reference system that the file names, as the JSON of a GeoJSON `crs`.
    pub fn crs(&self) -> Option<&str> {
        self.crs.as_deref()
    }

    /// How many rows or features were left out for having no geometry.
    pub fn skipped(&self) -> usize {
        self.skipped.0
    }

    /// What was guessed or left out, for the user to be told.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

/// What the readers build it with.
impl Layer {
    pub(super) fn new(options: Options) -> Self {
        let style = options.decimal.map(Style::given).unwrap_or_default();
        Self { options, style, ..Self::default() }
    }

    pub(super) fn finished(mut self) -> Self {
        match &self.skipped {
            (0, _) => {}
            (1, first) => self.notes.push(format!("{first} has no geometry, and is left out")),
            (count, first) => self
                .notes
                .push(format!("{first} and {} more have no geometry, and are left out", count - 1)),
        }
        let is_on_earth = |p: &Point| p.x.abs() <= 360.0 && p.y.abs() <= 90.0;
        if self.is_geographic && !self.points.is_empty() && self.points.iter().all(is_on_earth) {
            self.notes.push(
                "longitude and latitude are treated as planar, so lengths and areas are in degrees"
                    .into(),
            );
        }
        self
    }

    pub(super) fn skip(&mut self, place: impl Display) {
        if self.skipped.0 == 0 {
            self.skipped.1 = place.to_string();
        }
        self.skipped.0 += 1;
    }

    /// Adds the shape of the feature with this number. An empty one keeps its place.
    pub(super) fn push_feature(&mut self, shape: Shape, number: usize) {
        if shape.positions().next().is_none() {
            self.skip(format_args!("feature {number}"));
        }
        self.shapes.push(shape);
    }

    pub(super) fn name_crs(&mut self, name: &str) {
        self.crs =
            Some(serde_json::json!({"type": "name", "properties": {"name": name}}).to_string());
    }

    /// Starts a record with the members of a JSON object.
    pub(super) fn start_json_record(&mut self, json: Option<&str>) -> Result<(), FormatError> {
        self.start_record_of(json.map(Node::root).transpose()?)
    }

    pub(super) fn start_record_of(&mut self, object: Option<Node<'_>>) -> Result<(), FormatError> {
        self.records.start_record();
        for (name, value) in
            object.map(Node::object).transpose()?.into_iter().flat_map(|o| o.members)
        {
            let name = self.records.name(&name);
            self.records.push(name, Value::Json(value.json));
        }
        Ok(())
    }

    pub(super) fn shape_count(&self) -> usize {
        if self.shapes.is_empty() { self.points.len() } else { self.shapes.len() }
    }

    pub(super) fn id(&self, index: usize) -> Option<&str> {
        self.ids.get(self.owner(index))?.as_deref()
    }

    /// Whether a point is the only one of its row or feature.
    pub(super) fn is_alone(&self, index: usize) -> bool {
        [index.wrapping_sub(1), index + 1]
            .iter()
            .all(|&other| self.owner(other) != self.owner(index))
    }

    fn owner(&self, index: usize) -> usize {
        self.owners.get(index).map_or(usize::MAX, |&record| record as usize)
    }

    /// Adds a point to the record that was started last, if any was.
    pub(super) fn push_point(&mut self, point: Point) -> Result<(), FormatError> {
        self.points.push(point);
        self.owners.push(self.records.len().wrapping_sub(1) as u32);
        if let Some(column) = &self.options.weight_column {
            let weight = self
                .column(column)
                .and_then(|field| self.value(self.points.len() - 1, field))
                .and_then(|value| self.style.number(&value))
                .and_then(|w| check_weight(w).map(|()| w).map_err(FormatError::new));
            self.weights.push(
                weight.map_err(|error| error.within(format_args!("weight {}", quoted(column))))?,
            );
        }
        Ok(())
    }

    fn column(&self, wanted: &str) -> Result<&str, FormatError> {
        self.records.find(wanted).ok_or_else(|| {
            let names: Vec<_> = self.records.names().take(NAMES_LISTED).map(quoted).collect();
            let among = if names.is_empty() { "" } else { " among " };
            FormatError::new(format!("there is no such column{among}{}", names.join(", ")))
        })
    }

    /// A point's value in a column, in any letter case.
    fn value(&self, index: usize, column: &str) -> Result<Cow<'_, str>, FormatError> {
        let find = |matches: fn(&str, &str) -> bool| {
            self.attributes(index).find(|field| matches(field.0, column))
        };
        let field = find(str::eq).or_else(|| find(str::eq_ignore_ascii_case));
        field.map(|field| field.1.text()).ok_or_else(|| FormatError::new("the value is missing"))
    }
}
