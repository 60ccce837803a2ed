//! The numbers in a layer's columns, and the terrain that its heights make.

use super::builder::find_column;
use super::error::{FormatError, listed, quoted};
use super::io::number::Style;
use crate::geometry::{GeometryError, Point, Shape};
use crate::layer::{Geometry, Layer, Value};
use crate::terrain::Terrain;

impl Layer {
    /// The number that each shape has in a column; `None` where that is empty.
    pub fn shape_numbers(&self, column: &str) -> Result<Vec<Option<f64>>, FormatError> {
        let within = |error: FormatError| error.within(quoted(column));
        let number = find_column(&self.records, column).map_err(within)?;
        let of_shape = |shape: usize| {
            let found = self.number(self.shape_owner(shape), number);
            found.map_err(|error| within(error).within(self.shape_name(shape)))
        };
        (0..self.shape_count()).map(of_shape).collect()
    }

    fn number(&self, record: usize, column: u32) -> Result<Option<f64>, FormatError> {
        let value = self.records.value(record, column);
        let value = value.filter(|&value| value != Value::NULL && !value.text().trim().is_empty());
        value.map(|value| Style::guessed(self.decimal).value(value)).transpose()
    }

    /// Makes a column the heights of all positions, if every feature has a number in it, and it is not
    /// just one of the coordinates. Returns whether it has.
    pub fn adopt_heights(&mut self, column: &str) -> bool {
        let Some(column) = self.records.find(column) else { return false };
        let height = |record: usize| self.number(record, column).ok().flatten();
        let heights: Option<Vec<f64>> =
            (0..self.points.len()).map(|point| height(self.owner(point))).collect();
        let Some(heights) = heights else { return false };
        let is_axis =
            |k: usize| self.points.iter().zip(&heights).all(|(point, &it)| point[k] == it);
        let of_shape = |(index, shape): (usize, &Shape)| match shape.positions().count() {
            0 => Some(Vec::new()),
            count => Some(vec![height(self.shape_owner(index))?; count]),
        };
        match self.shapes.iter().enumerate().map(of_shape).collect() {
            Some(shape_heights) if !is_axis(0) && !is_axis(1) => {
                self.heights = heights;
                self.shape_heights = shape_heights;
                true
            }
            _ => false,
        }
    }

    /// Adds the shapes of `other` with their heights, and without their attributes.
    pub fn add_breaklines(&mut self, other: &Self) {
        if self.shapes.is_empty() {
            self.make_shapes_of_points();
        }
        for shape in 0..other.shape_count() {
            self.add_geometry(other.geometry(shape));
        }
        self.weights = None;
    }

    /// Gives each record a shape; or in a format without records, each point.
    fn make_shapes_of_points(&mut self) {
        let has_records = self.records.len() > 0;
        let count = if has_records { self.records.len() } else { self.points.len() };
        self.shapes = vec![Shape::default(); count];
        self.shape_heights = vec![Vec::new(); count];
        for (index, &point) in self.points.iter().enumerate() {
            let shape = if has_records { self.owner(index) } else { index };
            self.shapes[shape].extend([Shape::point(point)]);
            self.shape_heights[shape].extend(self.heights.get(index));
        }
    }

    /// Adds a feature without attributes.
    pub(crate) fn add_geometry(&mut self, geometry: Geometry) {
        let start = self.points.len();
        self.points.extend(geometry.shape.positions());
        if self.records.len() == self.shapes.len() {
            self.owners.resize(self.points.len(), self.records.len() as u32);
            self.records.start_record();
        }
        if !self.heights.is_empty() || !geometry.heights.is_empty() {
            self.heights.resize(start, f64::NAN);
            self.heights.extend(&geometry.heights);
            self.heights.resize(self.points.len(), f64::NAN);
        }
        self.push_shape(geometry);
    }

    /// Fails, and names the feature or the columns that would do, unless every position has a height.
    pub fn require_heights(&self) -> Result<(), FormatError> {
        if self.heights.is_empty() && !self.points.is_empty() {
            let numeric = (0..self.records.width() as u32).filter(|&column| {
                let number = |point: usize| self.number(self.owner(point), column).ok().flatten();
                let is_axis = |k: usize| {
                    (0..).zip(&self.points).all(|(i, point)| number(i) == Some(point[k]))
                };
                number(0).is_some()
                    && !is_axis(0)
                    && !is_axis(1)
                    && self.records.column(column).name() != "vertex"
            });
            let names = listed(numeric.map(|column| self.records.column(column).name()));
            let among = if names.is_empty() { "" } else { ", such as " };
            return Err(FormatError::new(format!(
                "it has no heights; name their column with --z{among}{names}"
            )));
        }
        match self.heights.iter().position(|height| height.is_nan()) {
            Some(point) => {
                Err(FormatError::new("a position has no height").within(self.point_name(point)))
            }
            None => Ok(()),
        }
    }

    /// The name of the feature that has the position at this place among those of all shapes.
    fn point_name(&self, place: usize) -> String {
        let mut passed = 0;
        let holder = self.shapes.iter().position(|shape| {
            passed += shape.positions().count();
            passed > place
        });
        self.shape_name(holder.unwrap_or(place))
    }

    /// The surface through all positions, with lines and rings as its breaklines.
    pub fn terrain(&self) -> Result<Terrain, FormatError> {
        self.require_heights()?;
        let has_lines = |shape: &Shape| shape.lines().len() + shape.polygons().len() > 0;
        let terrain = if self.shapes.iter().any(has_lines) {
            Terrain::with_breaklines(&self.shapes, &self.shape_heights.concat())
        } else {
            Terrain::new(self.points.iter().copied(), &self.heights)
        };
        terrain.map_err(|error| match error {
            GeometryError::BadHeight { index, .. } => {
                FormatError::new(error).within(self.point_name(index))
            }
            _ => FormatError::new(error),
        })
    }

    /// What the user should be told of the [clashes](Terrain::clashes) of [its terrain](Layer::terrain).
    pub fn note_on_clashes(&self, terrain: &Terrain) -> Option<String> {
        let first =
            self.shapes().iter().flat_map(Shape::positions).nth(*terrain.clashes().first()?)?;
        Some(note_on_clashes(first, terrain.clashes().len()))
    }
}

pub fn note_on_clashes(first: Point, count: usize) -> String {
    let place = format!("({}, {})", first.x, first.y);
    match count {
        1 => format!("the point {place} is given again with another height; the first counts"),
        _ => format!(
            "{count} points are given again with other heights, such as {place}; the first counts"
        ),
    }
}
