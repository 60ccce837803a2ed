//! Tables in JSON, as pandas, R and web services write them.

use std::collections::HashMap;

use super::rows::Form;
use super::sheet::{Cell, Sheet};
use crate::formats::error::FormatError;
use crate::formats::io::json::{Node, Object};
use crate::formats::io::text;
use crate::layer::{Kind, Value};

/// A sheet whose first row is its header.
struct Filler<'a> {
    file: &'a str,
    cells: Vec<Cell>,
    columns: HashMap<String, usize>,
    lines: Vec<usize>,
    /// Where in the file the last row starts.
    offset: usize,
}

impl<'a> Filler<'a> {
    fn new(file: &'a str) -> Self {
        Self { file, cells: Vec::new(), columns: HashMap::new(), lines: vec![1], offset: 0 }
    }

    /// Rows start in the order of the file. Returns the number of the new one.
    fn start_row(&mut self, start: Node<'_>) -> usize {
        let passed = self.file.as_bytes().get(self.offset..start.offset()).unwrap_or_default();
        self.lines.push(self.lines[self.lines.len() - 1] + text::line_after(passed) - 1);
        self.offset = self.offset.max(start.offset());
        self.lines.len() - 1
    }

    fn column(&mut self, name: &str) -> usize {
        if let Some(&column) = self.columns.get(name) {
            return column;
        }
        let column = self.columns.len();
        self.columns.insert(name.into(), column);
        self.cells.push(Cell { row: 0, column, text: name.into(), form: Form::Text });
        column
    }

    fn put(&mut self, row: usize, column: usize, value: Node<'_>) {
        let form = match Kind::of_json(value.json) {
            Some(Kind::Date | Kind::DateTime) => Form::Moment,
            _ if value.json.starts_with('"') => Form::Text,
            _ => Form::Json,
        };
        self.cells.push(Cell { row, column, text: Value::Json(value.json).text().into(), form });
    }

    fn add_record(&mut self, record: Node<'_>) -> Result<(), FormatError> {
        let row = self.start_row(record);
        if record.is_list() {
            for (column, value) in record.items("a row")?.into_iter().enumerate() {
                self.put(row, column, value);
            }
            return Ok(());
        }
        let members = record.object()?.members;
        // A record with nothing in it is a row all the same.
        self.cells.push(Cell { row, column: 0, text: String::new(), form: Form::Blank });
        for (name, value) in members {
            for (name, value) in spread(name, value) {
                let column = self.column(&name);
                self.put(row, column, value);
            }
        }
        Ok(())
    }

    fn finish(self) -> Result<Sheet, FormatError> {
        Sheet::new(self.cells, self.lines)
    }
}

/// A member as it is, unless it is a place: `"site": {"lat": 1, "lng": 2}` gives the columns
/// `site.lat` and `site.lng`.
fn spread(name: String, value: Node<'_>) -> Vec<(String, Node<'_>)> {
    let object =
        Some(value).filter(|value| value.is_object()).and_then(|value| value.object().ok());
    match object
        .filter(|object| ["x", "lat", "latitude"].iter().any(|axis| object.get(axis).is_some()))
    {
        Some(place) => place
            .members
            .into_iter()
            .map(|(part, value)| (format!("{name}.{part}"), value))
            .collect(),
        None => vec![(name, value)],
    }
}

/// From an object, or a list, for each row.
pub fn sheet_of_records<'a>(
    file: &'a str,
    records: impl IntoIterator<Item = Result<Node<'a>, FormatError>>,
) -> Result<Sheet, FormatError> {
    let mut filler = Filler::new(file);
    for record in records {
        filler.add_record(record?)?;
    }
    filler.finish()
}

/// From an object that holds a table: as `columns` and `data`, as its one list of records, or as a
/// list or an object for each column. Any other is one record.
pub fn sheet_of_object(file: &str, object: &Object<'_>) -> Result<Sheet, FormatError> {
    let mut filler = Filler::new(file);
    let is_of_records =
        |list: &Node<'_>| list.is_list() && list.json[1..].trim_start().starts_with('{');
    let lists: Vec<Node<'_>> =
        object.members.iter().map(|member| member.1).filter(is_of_records).collect();
    let records = match (object.get("columns"), object.get("data"), &lists[..]) {
        (Some(names), Some(data), _) if !is_of_records(&data) => {
            for name in names.items("a list of names")? {
                filler.column(&Value::Json(name.json).text());
            }
            data.items("a list of rows")?
        }
        (_, _, [only]) => only.items("a list of records")?,
        (_, _, [])
            if object.members.iter().all(|(_, value)| value.is_list() || value.is_object()) =>
        {
            return sheet_of_columns(filler, object);
        }
        (_, _, []) => vec![object.node],
        _ => {
            return Err(FormatError::new(
                "it has several lists of records; save the one that is meant by itself",
            ));
        }
    };
    for record in records {
        filler.add_record(record)?;
    }
    filler.finish()
}

/// A column is a list, or an object whose names are those of the rows.
fn sheet_of_columns(mut filler: Filler<'_>, object: &Object<'_>) -> Result<Sheet, FormatError> {
    let mut rows = HashMap::new();
    for (name, values) in &object.members {
        let column = filler.column(name);
        let values = if values.is_list() {
            values
                .items("a list")?
                .into_iter()
                .enumerate()
                .map(|(i, value)| (i.to_string(), value))
                .collect()
        } else {
            values.object()?.members
        };
        for (key, value) in values {
            let row = *rows.entry(key).or_insert_with(|| filler.start_row(value));
            filler.put(row, column, value);
        }
    }
    filler.finish()
}
