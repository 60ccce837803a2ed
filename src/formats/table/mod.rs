//! Tables, as text or in a workbook, with a column for each coordinate or one of WKT.

mod decimal;
mod layout;
mod names;
mod rows;
mod write;
mod xlsx;

pub use decimal::{Decimal, Style};
pub use rows::{Delimited, Row, Rows};
pub use write::write;
pub use xlsx::read as read_workbook;

use super::error::quoted;
use super::{FormatError, Layer, Value, text, wkt};
use crate::geometry::{Point, Shape};
use layout::{Layout, Place};

/// The rarer in running text, the earlier.
const DELIMITERS: [u8; 5] = *b"\t;|, ";

pub fn read_text(text: &str, layer: &mut Layer) -> Result<(), FormatError> {
    let splittings = DELIMITERS.map(|delimiter| Delimited::new(text, delimiter));
    read(layout::find(splittings, layer.options.chosen())?, layer)
}

struct Table<'a, R> {
    layout: Layout<'a, R>,
    /// The columns that a row must have.
    width: usize,
    /// The number of each column's name among the records.
    fields: Vec<u32>,
}

fn read<'a>(mut layout: Layout<'a, impl Rows<'a>>, layer: &mut Layer) -> Result<(), FormatError> {
    layer.notes.append(&mut layout.notes);
    let (geometry, mut numeric) = match layout.place {
        Place::Coordinates(pair) => (pair[0].max(pair[1]), pair.to_vec()),
        Place::Wkt(column) => (column, Vec::new()),
    };
    layer.is_geographic = numeric.first().is_some_and(|&x| names::is_longitude(&layout.names[x]));
    let weight = layer.options.weight_column.as_ref();
    numeric.extend(weight.and_then(|name| names::column(&layout.names, name)));
    layer.style = match layer.options.decimal {
        Some(decimal) => Style::given(decimal),
        None => Style::guess(layout.rows.clone(), &numeric, &mut layer.notes)?,
    };

    let named = layout.names.iter().rposition(|name| !name.trim().is_empty());
    let field = |(i, name): (usize, &str)| match name.trim() {
        "" => layer.records.distinct_name(&format!("column_{}", i + 1)),
        name => layer.records.distinct_name(name),
    };
    let fields = layout.names.iter().map(AsRef::as_ref).enumerate().map(field).collect();
    Table { width: named.unwrap_or(0).max(geometry) + 1, fields, layout }.read(layer)
}

impl<'a, R: Rows<'a>> Table<'a, R> {
    fn read(mut self, layer: &mut Layer) -> Result<(), FormatError> {
        let (mut row, mut marked, mut total) = (Row::default(), None, None);
        while self.layout.rows.advance(&mut row)? {
            if row.is_marked {
                if row.is_comment() || !self.could_be_data(&row, layer.style) {
                    continue;
                }
                marked.get_or_insert(row.line);
            }
            let count = layer.points().len();
            self.read_row(&row, layer).map_err(|error| error.on_line(row.line))?;
            let is_total = ["total", "sum"].iter().any(|t| row.cells[0].eq_ignore_ascii_case(t));
            total = (is_total && layer.points().len() > count).then_some(row.line);
        }
        layer.notes.extend(marked.map(|line| {
            format!(
                "line {line} is read as a row; to make it a comment, put a space after its mark"
            )
        }));
        layer.notes.extend(total.map(|line| format!("line {line} is read, but may be a total")));
        Ok(())
    }

    fn could_be_data(&self, row: &Row<'_>, style: Style) -> bool {
        self.check_width(row).is_ok()
            && match self.layout.place {
                Place::Coordinates(pair) => {
                    pair.iter().all(|&i| style.number(&row.cells[i]).is_ok())
                }
                Place::Wkt(column) => wkt::is_one_geometry(&row.cells[column]),
            }
    }

    /// A row that is short or long has lost a cell or gained one, and there is no telling where.
    fn check_width(&self, row: &Row<'_>) -> Result<(), FormatError> {
        let (count, width) = (row.cells.len(), self.fields.len());
        if count >= self.width && row.cells.iter().skip(width).all(|cell| cell.trim().is_empty()) {
            return Ok(());
        }
        let hint = if count > width { "; quote a field that holds the separator" } else { "" };
        Err(FormatError::new(format!("the row has {count} fields, and the table {width}{hint}")))
    }

    /// The first cell of the geometry that is empty, or a word such as `n/a`.
    fn missing(&self, row: &Row<'_>) -> Option<usize> {
        let lacks = |i: usize, sign: fn(&str) -> bool| !row.cells.get(i).is_some_and(|c| sign(c));
        match self.layout.place {
            Place::Coordinates(pair) => pair.into_iter().find(|&i| {
                lacks(i, |cell| cell.contains(char::is_numeric) && !cell.starts_with('#'))
            }),
            Place::Wkt(i) => lacks(i, |cell| cell.contains('(')).then_some(i),
        }
    }

    fn read_row(&self, row: &Row<'_>, layer: &mut Layer) -> Result<(), FormatError> {
        let within = |i: usize, error: FormatError| match self.layout.names[i].trim() {
            "" => error.within(format_args!("column {}", i + 1)),
            name => error.within(format_args!("column {}", quoted(name))),
        };
        if let Some(column) = self.missing(row) {
            if !layer.options.skips_missing {
                let cause = match row.cells.get(column).map_or("", |cell| cell.trim()) {
                    "" => "the value is missing".into(),
                    word if self.is_wkt(column) => format!("{} has no position", quoted(word)),
                    word => format!("{} is not a number", quoted(word)),
                };
                let error = FormatError::new(cause + "; --skip-missing leaves such rows out");
                return Err(within(column, error));
            }
            layer.skip(format_args!("line {}", row.line));
            if self.is_wkt(column) {
                layer.records.start_record();
                layer.shapes.push(Shape::default());
            }
            return Ok(());
        }
        self.check_width(row)?;
        layer.records.start_record();
        for (i, (&field, cell)) in self.fields.iter().zip(&row.cells).enumerate() {
            if !(self.is_wkt(i) || (cell.is_empty() && self.layout.names[i].is_empty())) {
                layer.records.push(field, Value::Text(cell));
            }
        }
        match self.layout.place {
            Place::Wkt(i) => wkt::read_cell(&row.cells[i], layer).map_err(|error| within(i, error)),
            Place::Coordinates(pair) => {
                let [x, y] = pair.map(|i| {
                    let value = layer.style.number(&row.cells[i]).and_then(text::in_range);
                    value.map_err(|error| within(i, error))
                });
                layer.push_point(Point::new(x?, y?))
            }
        }
    }

    fn is_wkt(&self, column: usize) -> bool {
        matches!(self.layout.place, Place::Wkt(i) if i == column)
    }
}
