//! What a format with a header must know of the features before it writes the first.

use std::borrow::Cow;
use std::collections::HashMap;

use rayon::prelude::*;

use super::feature::{Batch, Feature, Features};
use super::geometry::Class;
use super::records::Column;
use super::value::{Kind, Value};
use crate::geometry::Point;

/// The attributes of features as rows, in which the id is one more column.
#[derive(Debug)]
pub struct Table<'a> {
    pub columns: Vec<Column>,
    places: HashMap<&'a str, usize>,
}

impl<'a> Table<'a> {
    pub fn of(features: &'a Features<'_>) -> Self {
        let mut table = Self { columns: features.columns.clone(), places: HashMap::new() };
        if let Some(kind) = features.id_kind {
            table.columns.insert(0, Column::new(table.unused_name("id"), kind));
        }
        let first = usize::from(features.id_kind.is_some());
        table.places = features.columns.iter().map(Column::name).zip(first..).collect();
        table
    }

    /// `name`, with as many underscores before it as set it apart from the columns.
    pub fn unused_name(&self, name: &str) -> String {
        let mut name = name.to_owned();
        while self.columns.iter().any(|column| column.name().eq_ignore_ascii_case(&name)) {
            name.insert(0, '_');
        }
        name
    }

    /// The text in each column, or `None` for `null`.
    pub fn row<'f>(&self, feature: &'f Feature<'_>) -> Vec<Option<Cow<'f, str>>> {
        let mut row = vec![None; self.columns.len()];
        if let Some(id) = feature.id {
            row[0] = Some(Value::Json(id).text());
        }
        for (name, value) in feature.properties() {
            if let Some(&place) = self.places.get(name)
                && value != Value::NULL
            {
                row[place] = Some(value.text());
            }
        }
        row
    }
}

/// What one column holds.
#[derive(Clone, Copy, Debug, Default)]
pub struct Span {
    /// The longest text, in bytes.
    pub width: usize,
    /// Whether a whole number is too large for an `i32`.
    pub is_long: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Survey {
    pub count: usize,
    /// The corners of the box round all positions.
    pub extremes: Option<[Point; 2]>,
    /// Whether some geometry has heights, and whether some lacks them.
    pub has_heights: bool,
    pub has_flat: bool,
    /// The most parts of each class that one feature has.
    most_parts: [usize; 3],
    /// By column.
    pub spans: Vec<Span>,
}

impl Survey {
    pub fn of(features: &Features<'_>, table: &Table<'_>) -> Self {
        let empty =
            || Self { spans: vec![Span::default(); table.columns.len()], ..Self::default() };
        let add = |mut survey: Self, batch: Batch<'_>| {
            for feature in batch {
                survey.add(&feature, table);
            }
            survey
        };
        (features.batches)().par_bridge().fold(empty, add).reduce(empty, Self::joined)
    }

    /// The classes that occur, from points to polygons.
    pub fn classes(&self) -> Vec<Class> {
        Class::ALL.into_iter().filter(|&class| self.most_parts[class as usize] > 0).collect()
    }

    /// Whether some feature has several parts of this class.
    pub fn is_multiple(&self, class: Class) -> bool {
        self.most_parts[class as usize] > 1
    }

    fn add(&mut self, feature: &Feature<'_>, table: &Table<'_>) {
        let geometry = &feature.geometry;
        self.count += 1;
        for point in geometry.shape.positions() {
            self.include(point);
        }
        self.has_heights |= geometry.has_heights();
        self.has_flat |= !geometry.has_heights() && !geometry.is_empty();
        for (most, class) in self.most_parts.iter_mut().zip(Class::ALL) {
            *most = geometry.count(class).max(*most);
        }
        for (place, text) in table.row(feature).into_iter().enumerate() {
            let (span, Some(text)) = (&mut self.spans[place], text) else { continue };
            span.width = span.width.max(text.len());
            if table.columns[place].kind() == Kind::Integer {
                span.is_long |= text.parse::<i32>().is_err();
            }
        }
    }

    fn include(&mut self, point: Point) {
        let [min, max] = self.extremes.unwrap_or([point; 2]);
        self.extremes = Some([min.inf(&point), max.sup(&point)]);
    }

    fn joined(mut self, other: Self) -> Self {
        self.count += other.count;
        for corner in other.extremes.into_iter().flatten() {
            self.include(corner);
        }
        self.has_heights |= other.has_heights;
        self.has_flat |= other.has_flat;
        for (own, theirs) in self.most_parts.iter_mut().zip(other.most_parts) {
            *own = theirs.max(*own);
        }
        for (own, theirs) in self.spans.iter_mut().zip(other.spans) {
            own.width = own.width.max(theirs.width);
            own.is_long |= theirs.is_long;
        }
        self
    }
}
