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

    /// A column is a list, or an object whose names are those of the rows. Returns those names.
    fn add_columns(&mut self, object: &Object<'_>) -> Result<Vec<String>, FormatError> {
        let (mut rows, mut index) = (HashMap::new(), Vec::new());
        for (name, values) in object.members.iter().filter(|member| is_column(member.1)) {
            let column = self.column(name);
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
            for (label, value) in values {
                if !rows.contains_key(&label) {
                    rows.insert(label.clone(), self.start_row(value));
                    index.push(label.clone());
                }
                self.put(rows[&label], column, value);
            }
        }
        Ok(index)
    }

    /// The names of the rows are one more column, unless they just count those.
    fn add_index(&mut self, labels: Vec<String>) {
        if labels.iter().enumerate().all(|(i, label)| *label == i.to_string()) {
            return;
        }
        let column =
            self.column(if self.columns.contains_key("index") { "_index" } else { "index" });
        for (row, text) in (1..self.lines.len()).zip(labels) {
            self.cells.push(Cell { row, column, text, form: Form::Text });
        }
    }

    fn finish(self) -> Result<Sheet, FormatError> {
        Sheet::new(self.cells, self.lines)
    }
}

/// A member as it is, unless it is a place: `"site": {"lat": 1, "lng": 2}` gives the columns
/// `site.lat` and `site.lng`.
fn spread(name: String, value: Node<'_>) -> Vec<(String, Node<'_>)> {
    if !is_place(value) {
        return vec![(name, value)];
    }
    let parts = value.object().into_iter().flat_map(|place| place.members);
    parts.map(|(part, value)| (format!("{name}.{part}"), value)).collect()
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

/// From an object that holds a table: as `columns` and `data`, as its one list of records, as a record
/// for each of its names, or as a list or an object for each column. Any other is one record.
pub fn sheet_of_object(file: &str, object: &Object<'_>) -> Result<Sheet, FormatError> {
    let mut filler = Filler::new(file);
    let values = || object.members.iter().map(|member| member.1);
    let is_of_records =
        |list: &Node<'_>| list.is_list() && list.json[1..].trim_start().starts_with('{');
    let lists: Vec<Node<'_>> = values().filter(is_of_records).collect();
    let mut index = Vec::new();
    let records = match (object.get("columns"), object.get("data"), &lists[..]) {
        (Some(names), Some(data), _) if !is_of_records(&data) => {
            for name in names.items("a list of names")? {
                filler.column(&Value::Json(name.json).text());
            }
            let labels = object.get("index").and_then(|labels| labels.items("a list").ok());
            index.extend(
                labels.into_iter().flatten().map(|label| Value::Json(label.json).text().into()),
            );
            data.items("a list of rows")?
        }
        (_, _, [only]) => only.items("a list of records")?,
        (_, _, []) if values().count() > 1 && values().all(is_place) => {
            index.extend(object.members.iter().map(|member| member.0.clone()));
            values().collect()
        }
        (_, _, []) if values().filter(|&value| is_column(value)).count() > 1 => {
            index = filler.add_columns(object)?;
            Vec::new()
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
    filler.add_index(index);
    filler.finish()
}

fn is_column(value: Node<'_>) -> bool {
    value.is_list() || value.is_object()
}

fn is_place(value: Node<'_>) -> bool {
    let has_axis =
        |object: Object<'_>| ["x", "lat", "latitude"].iter().any(|axis| object.get(axis).is_some());
    value.is_object() && value.object().is_ok_and(has_axis)
}
