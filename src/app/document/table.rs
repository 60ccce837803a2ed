//! The attributes of a layer's features.

use std::sync::Arc;

use smallvec::SmallVec;

use super::chunks::Chunks;
use crate::formats::{json_of_real, members_of, object_of};
use crate::layer::{Kind, Value};
use crate::topology::Element;

/// What a feature is: a point on a vertex, a line along edges, or a face over windows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Sort {
    Point,
    Line,
    Face,
}

impl Sort {
    pub const ALL: [Self; 3] = [Self::Point, Self::Line, Self::Face];

    pub fn of(element: Element) -> Option<Self> {
        match element {
            Element::Vertex(_) => Some(Self::Point),
            Element::Edge(_) => Some(Self::Line),
            Element::Window(_) => Some(Self::Face),
            Element::HalfEdge(_) => None,
        }
    }

    pub fn noun(self) -> &'static str {
        ["Point", "Line", "Face"][self as usize]
    }
}

/// The number of a feature in its table. It is never given to another.
pub type Row = u32;

/// The features on one element, in ascending order. They are several where features overlap.
pub type Rows = SmallVec<[Row; 2]>;

/// A JSON object, as text.
pub type Record = Option<Arc<str>>;

/// A feature that is deleted leaves its row behind.
#[derive(Clone, Debug, Default)]
pub struct Table {
    pub columns: Arc<Vec<(String, Kind)>>,
    records: Chunks<Record>,
}

/// Those of the points, the lines and the faces.
#[derive(Clone, Debug, Default)]
pub struct Tables(pub [Table; 3]);

impl std::ops::Index<Sort> for Tables {
    type Output = Table;

    fn index(&self, sort: Sort) -> &Table {
        &self.0[sort as usize]
    }
}

impl std::ops::IndexMut<Sort> for Tables {
    fn index_mut(&mut self, sort: Sort) -> &mut Table {
        &mut self.0[sort as usize]
    }
}

impl Table {
    pub fn len(&self) -> usize {
        self.records.len()
    }

    pub fn record(&self, row: Row) -> Option<&Arc<str>> {
        self.records.get(row as usize)?.as_ref()
    }

    /// For a record whose columns the table has.
    pub fn push(&mut self, record: Record) -> Row {
        self.records.push(record);
        (self.len() - 1) as Row
    }

    /// For any record.
    pub fn admit(&mut self, record: Record) -> Row {
        for (name, value) in record.as_deref().map(members_of).unwrap_or_default() {
            if let Some(kind) = value.kind() {
                self.widen(&name, kind);
            }
        }
        self.push(record)
    }

    pub fn kind(&self, column: &str) -> Option<Kind> {
        self.columns.iter().find(|it| it.0 == column).map(|it| it.1)
    }

    /// Makes sure of a column that holds values of this type.
    pub fn widen(&mut self, column: &str, kind: Kind) {
        match self.columns.iter().position(|it| it.0 == column) {
            Some(place) if self.columns[place].1.joined(kind) == self.columns[place].1 => {}
            Some(place) => {
                let own = &mut Arc::make_mut(&mut self.columns)[place].1;
                *own = own.joined(kind);
            }
            None => Arc::make_mut(&mut self.columns).push((column.into(), kind)),
        }
    }

    pub fn values(&self, row: Row) -> Vec<(String, Value<'_>)> {
        self.record(row).map(|record| members_of(record)).unwrap_or_default()
    }

    /// For a person to read; `None` where there is no value.
    pub fn text(&self, row: Row, column: &str) -> Option<String> {
        let (_, value) = self.values(row).into_iter().find(|it| it.0 == column)?;
        (value != Value::NULL).then(|| value.text().into())
    }

    pub fn set(&mut self, row: Row, column: &str, value: Value<'_>) {
        if let Some(kind) = value.kind() {
            self.widen(column, kind);
        }
        let mut values = self.values(row);
        match values.iter_mut().find(|it| it.0 == column) {
            Some(old) => old.1 = value,
            None => values.push((column.into(), value)),
        }
        let record = object_of(values.iter().map(|(name, value)| (name.as_str(), *value)));
        if let Some(old) = self.records.get_mut(row as usize) {
            *old = record.map(Into::into);
        }
    }

    /// What a user has typed, as JSON of the column's type. Nothing at all is `null`.
    pub fn typed(&self, column: &str, text: &str) -> Result<String, String> {
        let (kind, word) = (self.kind(column).unwrap_or(Kind::Text), text.trim());
        let string = |text: &str| serde_json::Value::from(text).to_string();
        let (json, wanted) = match kind {
            _ if word.is_empty() => return Ok("null".into()),
            Kind::Integer => (word.parse::<i64>().ok().map(|it| it.to_string()), "a whole number"),
            Kind::Real => {
                (word.parse().ok().filter(|it: &f64| it.is_finite()).map(json_of_real), "a number")
            }
            Kind::Boolean => {
                (word.to_lowercase().parse::<bool>().ok().map(|it| it.to_string()), "true or false")
            }
            Kind::Date | Kind::DateTime => {
                let fits = Kind::of_moment(word).is_some_and(|own| kind.joined(own) == kind);
                (fits.then(|| string(word)), "a date such as 1998-03-01")
            }
            Kind::Json => {
                let value = serde_json::from_str::<serde_json::Value>(word).ok();
                (
                    value.filter(|it| it.is_array() || it.is_object()).map(|it| it.to_string()),
                    "a list or an object in JSON",
                )
            }
            _ => return Ok(string(text)),
        };
        json.ok_or_else(|| format!("{column}: {word:?} is not {wanted}"))
    }

    /// The column that people know its features by, if any.
    pub fn naming_column(&self) -> Option<&str> {
        let names = || self.columns.iter().map(|column| column.0.as_str());
        let first_text = self.columns.iter().find(|column| column.1 == Kind::Text);
        names()
            .find(|name| name.eq_ignore_ascii_case("name"))
            .or(first_text.map(|it| it.0.as_str()))
    }
}
