//! The points and the shapes of a layer in groups.

use std::collections::HashMap;

use super::builder::find_column;
use super::error::{FormatError, quoted};
use crate::geometry::Point;
use crate::layer::{Kind, Layer, Value};

impl Layer {
    /// The points in named groups, in the order in which those first appear: by their value in
    /// `column`, or else by the instances of the file, which is mostly one.
    pub fn groups(&self, column: Option<&str>) -> Result<Vec<(String, Vec<Point>)>, FormatError> {
        let Some(column) = column else { return Ok(self.instances()) };
        let within = |error: FormatError| error.within(format_args!("group {}", quoted(column)));
        let number = find_column(&self.records, column).map_err(within)?;
        let (mut groups, mut places) = (Vec::new(), HashMap::new());
        for (index, &point) in self.points.iter().enumerate() {
            let Some(name) = self.records.value(self.owner(index), number).map(Value::text) else {
                let error = within(FormatError::new("the value is missing"));
                return Err(error.within(format_args!("point {}", index + 1)));
            };
            let place = *places.entry(name.trim().to_owned()).or_insert(groups.len());
            if place == groups.len() {
                groups.push((name.trim().to_owned(), Vec::new()));
            }
            groups[place].1.push(point);
        }
        Ok(groups)
    }

    /// For each shape, the place of the first that has the same values in all the columns `by`. A value
    /// that is missing counts as `null`, and numbers are the same however they are spelled.
    pub fn shape_groups(&self, by: &[&str]) -> Result<Vec<usize>, FormatError> {
        let numbers = self.column_numbers(by)?;
        let spelling = |shape: usize, column: u32| {
            let value = self.records.value(self.shape_owner(shape), column)?;
            let text = Some(value).filter(|&value| value != Value::NULL)?.text();
            match (self.records.column(column).kind(), text.parse::<f64>()) {
                (Kind::Real, Ok(number)) => Some((number + 0.0).to_string().into()),
                _ => Some(text),
            }
        };
        let (mut groups, mut firsts) = (Vec::new(), HashMap::new());
        for shape in 0..self.shape_count() {
            let values: Vec<_> = numbers.iter().map(|&column| spelling(shape, column)).collect();
            groups.push(*firsts.entry(values).or_insert(shape));
        }
        Ok(groups)
    }

    /// Each column that a user names, once.
    pub(super) fn column_numbers(&self, names: &[&str]) -> Result<Vec<u32>, FormatError> {
        let mut numbers = Vec::new();
        for name in names {
            let number =
                find_column(&self.records, name).map_err(|error| error.within(quoted(name)))?;
            if !numbers.contains(&number) {
                numbers.push(number);
            }
        }
        Ok(numbers)
    }

    fn instances(&self) -> Vec<(String, Vec<Point>)> {
        let (whole, mut points) = ([self.points.len()], self.points.iter().copied());
        let mut instances = Vec::new();
        for (i, &size) in self.instances.as_deref().unwrap_or(&whole).iter().enumerate() {
            instances.push(((i + 1).to_string(), points.by_ref().take(size).collect()));
        }
        instances
    }
}
